"""The command of FPSIM."""

import argparse

from ....definitions.simulation.fpsim import TOOL
from ...simulate.fpsim import Fpsim
from .command import simulate


def run(options: argparse.Namespace) -> None:
    """Write the realizations."""
    simulate(options, TOOL, Fpsim)
