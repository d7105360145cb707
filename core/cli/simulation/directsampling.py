"""The command of direct sampling."""

import argparse

from ....definitions.simulation.directsampling import TOOL
from ...simulate.direct_sampling import DirectSampling
from .command import simulate


def run(options: argparse.Namespace) -> None:
    """Write the realizations."""
    simulate(options, TOOL, DirectSampling)
