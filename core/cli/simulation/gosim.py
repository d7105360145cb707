"""The gosim command."""

import argparse

from ....definitions.simulation.gosim import TOOL
from ...simulate.gosim import Gosim
from .command import simulate


def run(options: argparse.Namespace) -> None:
    """Simulate, and write the stack."""
    simulate(options, TOOL, Gosim)
