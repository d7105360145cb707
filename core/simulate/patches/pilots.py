"""The target shares that a patch method must be given, for its realizations to have those that the user gave.

How closely patches follow a map depends on the image and on the map's detail. So pilot realizations without data
measure the ensemble's miss at each level of the target, and the target is moved against it.
"""

import math
from collections.abc import Callable

import numpy as np

from ... import progress
from ..conditions.arrays import at_cells, sample_cells
from ..problem import Problem

_KNOTS = np.linspace(0, 1, 8)  # target shares at which the correction is fitted
_ROUNDS = 3
_CELLS_A_ROUND = 600_000
_MAX_PILOTS = 24  # in a round
_MAX_CELLS = 2**22  # on a larger grid, three more realizations are too dear, and the guide has time to adapt
_MAX_CORRECTION = 0.2  # a share that needs more is beyond the image, and insisting only tears the patterns
_PRIOR_SHARE = 0.003  # of the cells. A knot with fewer moves less


def corrected_shares(problem: Problem, pilots: Callable[[np.ndarray, range], list[np.ndarray]]) -> np.ndarray | None:
    """Return the target shares to aim at, or None if the problem's own stand.

    `pilots` takes target shares and the numbers of some realizations, and returns their codes (z, y, x).
    """
    asked, size = problem.target_shares, math.prod(problem.shape)
    if asked is None or asked[0].size == 1 or size > _MAX_CELLS:
        return None
    cells = sample_cells(problem.shape, problem.mask)
    wanted = at_cells(asked, cells, problem.shape)
    stated = ~np.isnan(wanted[0])
    cells, wanted = cells[stated], wanted[:, stated]
    if not len(cells):
        return None
    nearness = np.array([[np.interp(own, _KNOTS, knot) for knot in np.eye(len(_KNOTS))] for own in wanted])
    count = min(math.ceil(_CELLS_A_ROUND / size), _MAX_PILOTS)
    corrections, aim = np.zeros(nearness.shape[:2]), asked
    for number in range(_ROUNDS):
        progress.report(0)  # lets the user cancel
        codes = np.array([field.ravel()[cells] for field in pilots(aim, range(number * count, (number + 1) * count))])
        misses = wanted - np.array([(codes == code).mean(axis=0) for code in range(len(wanted))])
        steps = (nearness * misses[:, None]).sum(2) / (nearness.sum(2) + _PRIOR_SHARE * len(cells))
        corrections = np.clip(corrections + steps / (1 + number / 2), -_MAX_CORRECTION, _MAX_CORRECTION)
        aim = _moved(asked, corrections)
    return aim


def _moved(asked: np.ndarray, corrections: np.ndarray) -> np.ndarray:
    """Return the shares with their `corrections` (class, knot). What is certain stays so."""
    moved = np.array([own + np.interp(own, _KNOTS, curve) for own, curve in zip(asked, corrections, strict=True)])
    moved = np.where((asked == 0) | (asked == 1), asked, np.clip(moved, asked / 10, 1))
    return np.asarray(moved / moved.sum(axis=0), asked.dtype)
