"""The iteration of both methods, whole in one kernel so that threads run side by side: E-step, M-step, histogram."""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import kernel, step
from ....kernels.padding import padded_zeros
from ....kernels.references import by_reference
from .e_step import Search, e_step
from .histogram import match_histograms
from .m_step import m_step
from .matches import UNMATCHED, PatchMatches, shift
from .patterns import Patterns
from .scale_data import ScaleData
from .usage import PatternUsage, adjust_penalties


@by_reference
class Push(NamedTuple):
    """How the E-step's target departs from the field: it is `scale * (field + offsets)`.

    Equation 9 of Abdollahifard et al. (2019), `(p - x)**2 - λ (x - m)**2`, is `(1 - λ) (t - x)**2` and a constant,
    with `t = (p - λ m) / (1 - λ)`. So a pattern nearest to that target has the least energy.
    """

    offsets: np.ndarray  # (cell, simulated channel); empty for no push
    scale: float
    contrast_kept: bool  # whether the target gets the field's own mean and variance, whatever the `scale`


NO_PUSH = Push(np.zeros((0, 0), np.float32), scale=1.0, contrast_kept=False)


@by_reference
class Constraints(NamedTuple):
    """What a field is held to after each M-step. An empty array holds nothing."""

    histograms: np.ndarray  # (simulated channel, 256)
    inside: np.ndarray  # (cell,): the cells that the histograms count
    auxiliary: np.ndarray  # (cell, channel): the field's last channels, negative where they are unknown


@by_reference
class Workspace(NamedTuple):
    """Scratch arrays. The first three have the field's shape."""

    target: np.ndarray
    sums: np.ndarray
    weights: np.ndarray
    counts: np.ndarray
    table: np.ndarray


def new_workspace(shape: tuple[int, ...]) -> Workspace:
    """Return room to iterate on a field of `shape` (z, y, x, channel)."""
    return Workspace(
        target=padded_zeros(shape, np.uint16),
        sums=padded_zeros(shape, np.float32),
        weights=padded_zeros(shape, np.float32),
        counts=np.zeros((shape[3], 256), np.int64),
        table=np.zeros((shape[3], 256)),
    )


@kernel
def iterate(
    field: np.ndarray,
    matches: PatchMatches,
    usage: PatternUsage,
    patterns: Patterns,
    data: ScaleData,
    constraints: Constraints,
    push: Push,
    search: Search,
    workspace: Workspace,
    random_state: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Take the iterations from `first` to `end` on `field`, bytes (cell, channel)."""
    for iteration in range(first, end):
        variance_target(field, push, search.max_target, workspace.target)
        shift(matches, random_state)
        if search.passes > 1:
            for index in range(matches.offsets.size):
                matches.offsets.flat[index] = UNMATCHED
        for turn in range(iteration, iteration + search.passes):
            e_step(search, patterns, workspace.target, data, matches, usage, random_state, turn % 2 == 1)
        adjust_penalties(usage)
        m_step(patterns, matches, workspace.sums, workspace.weights, field)
        if len(constraints.histograms):
            match_histograms(field, constraints.inside, constraints.histograms, workspace.counts, workspace.table)
        _restore_auxiliary(field, constraints.auxiliary)


@step
def variance_target(field: np.ndarray, push: Push, limit: int, target: np.ndarray) -> None:
    """Fill `target`, signed 16-bit values within `limit`, with what the patches are to match."""
    cells, channels = field.shape
    for index in range(np.uint64(field.size)):
        target.flat[index] = field.flat[index]
    for channel in range(push.offsets.shape[1]):
        scale, level = push.scale, 0.0
        if push.contrast_kept:
            own = own_squares = pushed = pushed_squares = 0.0
            for cell in range(np.uint64(cells)):
                before = np.float64(field[cell, channel])
                after = before + push.offsets[cell, channel]
                own += before
                own_squares += before * before
                pushed += after
                pushed_squares += after * after
            scale = np.sqrt(max(own_squares - own**2 / cells, 0.0) / max(pushed_squares - pushed**2 / cells, 1e-3))
            level = (own - scale * pushed) / cells
        for cell in range(cells):
            value = level + scale * (field[np.uint64(cell), channel] + push.offsets[np.uint64(cell), channel])
            clipped = min(max(value, -limit), limit)
            target.flat[np.uint64(cell * channels + channel)] = np.int64(np.rint(clipped))


@step
def _restore_auxiliary(field: np.ndarray, auxiliary: np.ndarray) -> None:
    first = field.shape[1] - auxiliary.shape[1]
    for cell in range(len(auxiliary)):
        for channel in range(auxiliary.shape[1]):
            if auxiliary[cell, channel] >= 0:
                field[cell, first + channel] = auxiliary[cell, channel]
