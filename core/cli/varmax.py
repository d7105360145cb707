"""The varmax command."""

import argparse

from ...definitions.varmax import TOOL
from ..simulate.varmax import Varmax
from .simulation import simulate


def run(options: argparse.Namespace) -> None:
    """Simulate, and write the stack."""
    simulate(options, TOOL, Varmax)
