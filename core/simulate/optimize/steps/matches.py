"""The patches of a field, on a lattice, and the pattern that each is matched to."""

from typing import NamedTuple

import numpy as np

from ....grid import Triple
from ....kernels.jit import inlined, step
from ....kernels.random import integer_below
from ....kernels.references import by_reference

UNMATCHED = 2**28  # an offset beyond any image
ALL_ACTIVE = np.zeros((0, 0, 0), bool)


@by_reference
class PatchMatches(NamedTuple):
    """Arrays are indexed by the lattice's (z, y, x)."""

    z: np.ndarray  # where the lattice's patches start in the field, along each axis
    y: np.ndarray
    x: np.ndarray
    stride: Triple
    offsets: np.ndarray  # (z, y, x, 3): from a patch's start to its pattern's
    gains: np.ndarray  # what the pattern is multiplied by
    misfits: np.ndarray  # mean squared difference that is left, the data's included
    active: np.ndarray  # by a patch's start in the field: whether it holds a cell of the mask. Empty if all do


def lattice(shape: Triple, size: Triple, stride: Triple, active: np.ndarray = ALL_ACTIVE) -> PatchMatches:
    """Cover a field with patches `stride` apart, with enough of them to be shifted."""
    z, y, x = (
        np.minimum(np.arange(0, cells - side + 2 * gap - 1 if cells > side else 1, gap), cells - side)
        for cells, side, gap in zip(shape, size, stride, strict=True)
    )
    counts = len(z), len(y), len(x)
    return PatchMatches(
        z=z,
        y=y,
        x=x,
        stride=stride,
        offsets=np.full((*counts, 3), UNMATCHED, np.int32),
        gains=np.ones(counts, np.float32),
        misfits=np.zeros(counts, np.float32),
        active=active,
    )


def inherit(matches: PatchMatches, old: PatchMatches, *, size: Triple, old_size: Triple, ratio: Triple) -> None:
    """Start each patch from the match of the nearest patch in `old`, whose cells are `ratio` times as wide."""
    offsets = np.minimum(old.offsets * np.array(ratio, np.int32), UNMATCHED)
    for axis, (starts, old_starts) in enumerate(zip(matches[:3], old[:3], strict=True)):
        centres = (old_starts + old_size[axis] / 2) * ratio[axis]
        offsets = offsets.take(np.searchsorted((centres[1:] + centres[:-1]) / 2, starts + size[axis] / 2), axis)
    matches.offsets[...] = offsets


@inlined
def is_active(matches: PatchMatches, k: int, j: int, i: int) -> bool:
    """Tell whether a patch of the lattice holds a cell that is to be simulated."""
    return len(matches.active) == 0 or matches.active[matches.z[k], matches.y[j], matches.x[i]]


@step
def shift(matches: PatchMatches, random_state: np.ndarray) -> None:
    """Move the lattice to a random origin, so that no grid shows. Each patch keeps its offset."""
    _shift_axis(matches.z, matches.stride[0], random_state)
    _shift_axis(matches.y, matches.stride[1], random_state)
    _shift_axis(matches.x, matches.stride[2], random_state)


@inlined
def _shift_axis(starts: np.ndarray, stride: int, random_state: np.ndarray) -> None:
    back = integer_below(random_state, stride)
    last = starts[len(starts) - 1]
    for node in range(len(starts)):
        starts[node] = min(max(node * stride - back, 0), last)
