"""The gosim command."""

from ....definitions.simulation.gosim import TOOL
from ...options import GosimOptions
from ...simulate.gosim import Gosim
from .simulate import simulate


def run(options: GosimOptions) -> None:
    """Simulate, and write the stack."""
    simulate(options, TOOL, Gosim)
