"""The iteration of both methods, whole in one kernel so that threads run side by side: E-step, M-step, histogram."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel, step
from ...kernels.padding import padded_zeros
from .e_step import MAX_TARGET, Search, e_step
from .histogram import match_histograms
from .m_step import m_step
from .matches import Matches, shift
from .patterns import Patterns
from .relocate import ScaleData
from .usage import PatternUsage, adjust_penalties


class Repulsion(NamedTuple):
    """What pushes a field away from the others."""

    mean: np.ndarray  # of all the fields, flat
    diversity: float  # λ; below 0 it pulls the field towards `mean`
    contrast_kept: bool  # whether the target is scaled to the field's own variance


NO_REPULSION = Repulsion(np.zeros(0, np.float32), 0.0, False)


class Workspace(NamedTuple):
    """Scratch arrays. The first three have the field's shape."""

    target: np.ndarray
    sums: np.ndarray
    weights: np.ndarray
    counts: np.ndarray
    table: np.ndarray


def new_workspace(shape: tuple[int, ...]) -> Workspace:
    """Return room to iterate on a field of `shape` (z, y, x, channel)."""
    by_cell = padded_zeros(shape, np.uint16), padded_zeros(shape, np.float32), padded_zeros(shape, np.float32)
    return Workspace(*by_cell, np.zeros((shape[3], 256), np.int64), np.zeros((shape[3], 256)))


@kernel
def iterate(
    field: np.ndarray,
    matches: Matches,
    usage: PatternUsage,
    patterns: Patterns,
    data: ScaleData,
    reference: np.ndarray,
    repulsion: Repulsion,
    search: Search,
    workspace: Workspace,
    random_state: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Take the iterations from `first` to `end` on `field`, bytes (cell, channel). An empty `reference` is ignored."""
    for iteration in range(first, end):
        variance_target(field, repulsion, workspace.target)
        shift(matches, random_state)
        e_step(search, patterns, workspace.target, data, matches, usage, random_state, iteration % 2 == 1)
        adjust_penalties(usage, matches.gains.size)
        m_step(patterns, matches, workspace.sums, workspace.weights, field)
        if len(reference):
            match_histograms(field, reference, workspace.counts, workspace.table)


@step
def variance_target(field: np.ndarray, repulsion: Repulsion, target: np.ndarray) -> None:
    """Fill `target`, signed 16-bit values, so that its nearest pattern has the least energy by equation 9.

    `(p - x)**2 - λ (x - m)**2` is `(1 - λ) (t - x)**2` and a constant, with `t = (p - λ m) / (1 - λ)`.
    """
    cells, channels = field.shape
    if not repulsion.diversity:
        for value in range(np.uint64(field.size)):
            target.flat[value] = field.flat[value]
        return
    for channel in range(channels):
        scale, level = 1 / (1 - repulsion.diversity), 0.0
        if repulsion.contrast_kept:
            own = own_squares = pushed = pushed_squares = 0.0
            for cell in range(cells):
                here = np.uint64(cell * channels + channel)
                before = np.float64(field.flat[here])
                after = before - repulsion.diversity * repulsion.mean[here]
                own, own_squares = own + before, own_squares + before * before
                pushed, pushed_squares = pushed + after, pushed_squares + after * after
            scale = np.sqrt(max(own_squares - own**2 / cells, 0.0) / max(pushed_squares - pushed**2 / cells, 1e-3))
            level = (own - scale * pushed) / cells
        for cell in range(cells):
            here = np.uint64(cell * channels + channel)
            value = level + scale * (field.flat[here] - repulsion.diversity * repulsion.mean[here])
            target.flat[here] = np.int64(np.rint(min(max(value, -MAX_TARGET), MAX_TARGET)))
