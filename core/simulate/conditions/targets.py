"""What a problem asks for beside its training image's patterns, in the few figures that a stack records."""

from collections.abc import Collection

import numpy as np

from ...site.layering import StratigraphicGrid
from ...targets import Targets
from ..problem import Problem
from .arrays import at_cells, sample_cells
from .shares import image_shares

_BLOCKS = 5  # along each axis
_DIGITS = 4


def targets_of(
    problem: Problem,
    given: Collection[str] = (),
    strata: StratigraphicGrid | None = None,
    inside: np.ndarray | None = None,
) -> Targets | None:
    """Return the targets of a problem, or None if it aims at its training image alone.

    `given` names the keywords that it was made with. If it lies on `strata`, the targets are those of the cells
    `inside` their box.
    """
    is_steering = {
        "auxiliary": bool(problem.auxiliary),
        "soft_data": "soft_data" in given,
        "proportions": "proportions" in given or (problem.target_shares is not None and "soft_data" not in given),
        "rotation": problem.rotation is not None,
        "scaling": problem.scaling is not None,
        "zones": problem.zones is not None,
        "layering": strata is not None,
    }
    steered = tuple(name for name, steers in is_steering.items() if steers)
    if not problem.primary.categorical or (problem.target_shares is None and problem.zones is None):
        return Targets(steered) if steered else None
    shape = strata.box.shape if strata else problem.shape
    cells = sample_cells(shape, inside if strata else problem.mask)
    own = strata.cells_of(cells) if strata else cells
    shares = at_cells(image_shares(problem), own, problem.shape).astype(float)
    if problem.target_shares is not None:
        stated = at_cells(problem.target_shares, own, problem.shape)
        shares = np.where(np.isnan(stated), shares, stated)
    overall = tuple(shares.mean(axis=1).round(_DIGITS).tolist())
    return Targets(steered, overall, _block_means(shares, cells, shape))


def _block_means(shares: np.ndarray, cells: np.ndarray, shape: tuple[int, ...]) -> list:
    """Return the mean of `shares` (class, cell) in each block, as lists (class, z, y, x) with None for no cell."""
    counts = [min(side, _BLOCKS) for side in shape]
    places = []
    for index, side, count in zip(np.unravel_index(cells, shape), shape, counts, strict=True):
        starts = [part[0] for part in np.array_split(np.arange(side), count)]
        places.append(np.searchsorted(starts, index, "right") - 1)
    block = np.ravel_multi_index(places, counts)
    sizes = np.bincount(block, minlength=np.prod(counts))
    sums = np.array([np.bincount(block, share, len(sizes)) for share in shares])
    means = (sums / np.maximum(sizes, 1)).round(_DIGITS).astype(object)
    means[:, sizes == 0] = None
    return list(means.reshape(-1, *counts).tolist())
