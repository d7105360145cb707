"""The command of FPSIM."""

import argparse

from ...definitions.fpsim import TOOL
from ..simulate.fpsim import Fpsim
from .simulation import simulate


def run(options: argparse.Namespace) -> None:
    """Write the realizations."""
    simulate(options, TOOL, Fpsim)
