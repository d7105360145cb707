"""Boreholes as intervals in the columns of a grid."""

import numpy as np

from ...grid import Grid
from ...io.hard_data.samples import Samples
from ...strata.logs import Logs


def logs_in_columns(samples: Samples, grid: Grid) -> Logs:
    """Return the `samples`, which have elevations, in each column that they pass through."""
    starts = np.column_stack([samples.x, samples.y, np.asarray(samples.top)])
    ends = np.column_stack([*samples.ends, np.asarray(samples.bottom)])
    return Logs.along(starts, ends, np.asarray(samples.holes), samples.values, grid)
