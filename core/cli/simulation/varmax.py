"""The varmax command."""

import argparse

from ....definitions.simulation.varmax import TOOL
from ...simulate.varmax import Varmax
from .command import simulate


def run(options: argparse.Namespace) -> None:
    """Simulate, and write the stack."""
    simulate(options, TOOL, Varmax)
