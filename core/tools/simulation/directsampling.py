"""The command of direct sampling."""

from ....definitions.simulation.directsampling import TOOL
from ...options import DirectsamplingOptions
from ...simulate.direct_sampling import DirectSampling
from .simulate import simulate


def run(options: DirectsamplingOptions) -> None:
    """Write the realizations."""
    simulate(options, TOOL, DirectSampling)
