"""The varmax command."""

from ....definitions.simulation.varmax import TOOL
from ...options import VarmaxOptions
from ...simulate.varmax import Varmax
from .simulate import simulate


def run(options: VarmaxOptions) -> None:
    """Simulate, and write the stack."""
    simulate(options, TOOL, Varmax)
