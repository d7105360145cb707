"""The least cumulative climb across a field (Abdollahifard, Mariethoz and Mohammadi 2019, section 5.1)."""

from typing import Any

import numpy as np

from ..checks import as_volume

_STEPS = (0, -1, 1)  # rows back to the previous column; the first wins a tie


def uphill_effort(realizations: Any) -> tuple[np.ndarray, np.ndarray]:
    """Find the least climb across each realization, from west to east.

    A step goes to one of the three nearest cells of the next column, and costs max(0, rise). NaN cannot be
    crossed, so a masked field is crossed from its first column with values to its last, and has the row -1 in
    the others. A field without any path has the effort NaN.

    Parameters
    ----------
    realizations : array (realization, y, x)
        Of heights. One field may be given as (y, x).

    Returns
    -------
    efforts : array (realization,)
    paths : array (realization, x)
        The path's row in each column.

    Examples
    --------
    >>> from terraquilt.core import uphill_effort
    >>> heights = [[0, 5, 0], [0, 2, 0]]  # a ridge, with a pass in its southern row
    >>> efforts, paths = uphill_effort(heights)
    >>> efforts.tolist(), int(paths[0, 1])
    ([2.0], 1)
    """
    fields = as_volume(realizations, "realizations")
    count, rows, columns = fields.shape
    filled = ~np.isnan(fields).all(axis=1)
    first = filled.argmax(axis=1)
    last = columns - 1 - filled[:, ::-1].argmax(axis=1)
    heights = np.full((count, rows + 2), np.nan)
    costs = np.full((count, rows + 2), np.inf)
    steps = np.zeros((columns, count, rows), np.int8)
    arrivals = np.empty((count, rows))
    for column in range(columns):
        here = fields[:, :, column].astype(float)
        best = np.where((first == column)[:, None] & ~np.isnan(here), 0, np.inf)
        for step in _STEPS:
            before = np.s_[:, 1 + step : 1 + step + rows]
            cost = costs[before] + np.maximum(here - heights[before], 0)
            better = cost < best  # never where it is NaN
            best[better] = cost[better]
            steps[column][better] = step
        heights[:, 1:-1] = here
        costs[:, 1:-1] = best
        arrivals[last == column] = best[last == column]

    efforts = arrivals.min(axis=1)
    row = arrivals.argmin(axis=1)
    crossed = np.isfinite(efforts)
    path = np.empty((count, columns), np.int64)
    for column in reversed(range(columns)):
        on_path = crossed & (first <= column) & (column <= last)
        path[:, column] = np.where(on_path, row, -1)
        row = row + steps[column, np.arange(count), row] * on_path
    return np.where(crossed, efforts, np.nan), path
