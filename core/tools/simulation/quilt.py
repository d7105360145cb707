"""The command of conditional image quilting."""

from ....definitions.simulation.quilt import TOOL
from ...options import QuiltOptions
from ...simulate.quilt import Quilt
from .simulate import simulate


def run(options: QuiltOptions) -> None:
    """Write the realizations."""
    simulate(options, TOOL, Quilt)
