"""The patches of a field, on a lattice, and the pattern that each is matched to."""

from typing import NamedTuple

import numpy as np

from ...grid import Triple


class Matches(NamedTuple):
    """Arrays are indexed by the lattice's (z, y, x)."""

    z: np.ndarray  # where the lattice's patches start in the field, along each axis
    y: np.ndarray
    x: np.ndarray
    offsets: np.ndarray  # (z, y, x, 3): from a patch's start to its pattern's
    gains: np.ndarray  # what the pattern is multiplied by
    misfits: np.ndarray  # mean squared difference that is left, the data's included


def lattice(shape: Triple, size: Triple, stride: Triple, generator: np.random.Generator) -> Matches:
    """Cover a field with patches `stride` apart, from a random origin so that no grid shows."""
    axes = []
    for cells, side, step in zip(shape, size, stride, strict=True):
        first = -int(generator.integers(step)) if cells > side else 0
        axes.append(np.minimum(np.maximum(np.arange(first, cells - side + step, step), 0), cells - side))
    counts = [len(axis) for axis in axes]
    offsets = np.full((*counts, 3), 2**28, np.int32)  # beyond any image: no match yet
    return Matches(axes[0], axes[1], axes[2], offsets, np.ones(counts, np.float32), np.zeros(counts, np.float32))


def inherit(matches: Matches, old: Matches, size: Triple, old_size: Triple, ratio: Triple) -> None:
    """Start each patch from the match of the nearest patch in `old`, whose cells are `ratio` times as wide."""
    offsets = old.offsets * np.array(ratio, np.int32)
    for axis in range(3):
        centres = (old[axis] + old_size[axis] / 2) * ratio[axis]
        nearest = np.searchsorted((centres[1:] + centres[:-1]) / 2, matches[axis] + size[axis] / 2)
        offsets = offsets.take(nearest, axis)
    matches.offsets[...] = offsets
