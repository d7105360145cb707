"""The command of conditional image quilting."""

import argparse

from ....definitions.simulation.quilt import TOOL
from ...simulate.quilt import Quilt
from .command import simulate


def run(options: argparse.Namespace) -> None:
    """Write the realizations."""
    simulate(options, TOOL, Quilt)
