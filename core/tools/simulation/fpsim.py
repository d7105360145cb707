"""The command of FPSIM."""

from ....definitions.simulation.fpsim import TOOL
from ...options import FpsimOptions
from ...simulate.fpsim import Fpsim
from .simulate import simulate


def run(options: FpsimOptions) -> None:
    """Write the realizations."""
    simulate(options, TOOL, Fpsim)
