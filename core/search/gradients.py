"""FPSIM's search: only patches whose centre has a like gradient are compared (Abdollahifard 2016, §2.2)."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined, step
from ..kernels.random import uniform
from ..kernels.references import by_reference
from ..variable import UNKNOWN
from .image import SearchImage, cell_at, holds_patch, offset_of
from .shortlist import Shortlist, offer, worst
from .template import Template, distance

FULL = 127  # a gradient's component of 1
_LISTED = 2**18  # cells, about: a much larger image lists a lattice of its cells
_STRIP = 2**17  # cells worked on at once, so that they stay in the processor's cache
_LEVELS = 6  # of a continuous value
_SPAN = 3.0  # root mean squares of a continuous gradient that make a component of 1


@by_reference
class GradientLists(NamedTuple):
    """The image's cells, sorted by level and then by the bins of their gradient along z, y and x.

    Bins are 1 / k wide, so the paper's list L{i, j} is the two bins on either side of i and of j.
    """

    levels: np.ndarray  # by code: its class, or its rank among a few spans of continuous values
    bins: Triple
    starts: np.ndarray  # of each bin in `positions`
    positions: np.ndarray
    min_length: int  # a shorter list widens to its neighbours
    max_length: int  # a longer one is sampled


NO_LISTS = GradientLists(np.zeros(0, np.int64), (1, 1, 1), np.zeros(0, np.int64), np.zeros(0, np.int32), 0, 0)


def gradients_of(codes: np.ndarray, categorical: bool) -> np.ndarray:
    """Return the Prewitt gradient (axis, z, y, x) of `codes`, from -`FULL` to `FULL` (equations 8 and 9).

    For classes it is the gradient of "not this cell's class", which does not depend on the codes.
    """
    reach = [int(side > 1) for side in codes.shape]
    padded = np.pad(codes, [(r, r) for r in reach], "edge")
    height = max(_STRIP // (codes.shape[0] * codes.shape[2]), 8)
    strips = [slice(top, top + height) for top in range(0, codes.shape[1], height)]
    sums = np.zeros((3, *codes.shape), np.int16)
    for rows in strips:
        _add_changes(padded[:, rows.start : rows.stop + 2 * reach[1]], categorical, sums[:, :, rows])
    largest = 3 ** max(sum(reach) - 1, 0)
    if not categorical:
        sample = sums.reshape(3, -1)[:, :: max(codes.size // 8191, 1) | 1].astype(float)
        largest = _SPAN * np.sqrt((sample**2).mean(1).max()) + 1
    gradients = np.zeros(sums.shape, np.int8)
    for axis, rows in itertools.product(np.flatnonzero(reach), strips):
        scaled = sums[axis, :, rows] * np.float32(FULL / largest)
        gradients[axis, :, rows] = np.clip(scaled, -FULL, FULL, out=scaled)
    return gradients


def _add_changes(padded: np.ndarray, categorical: bool, sums: np.ndarray) -> None:
    """Add to `sums` (axis, z, y, x) how each cell's neighbours differ from it. `padded` has a margin for them."""
    shape = sums.shape[1:]
    reach = [(whole - side) // 2 for whole, side in zip(padded.shape, shape, strict=True)]
    gaps, padded = bool((padded == UNKNOWN).any()), padded.astype(np.int16)

    def shifted(offset: tuple[int, ...]) -> np.ndarray:
        return padded[tuple(slice(r + o, r + o + side) for r, o, side in zip(reach, offset, shape, strict=True))]

    if not categorical and not gaps:  # the centre drops out, and the filter is one along each axis in turn
        for axis in np.flatnonzero(reach):
            filtered = padded
            for along in np.flatnonzero(reach):
                lines = np.moveaxis(filtered, along, 0)
                lines = lines[2:] - lines[:-2] if along == axis else lines[2:] + lines[1:-1] + lines[:-2]
                filtered = np.moveaxis(lines, 0, along)
            sums[axis] = filtered
        return
    centre = shifted((0, 0, 0))
    for offset in filter(any, itertools.product(*(range(-r, r + 1) for r in reach))):
        beside = shifted(offset)
        change = (beside != centre).astype(np.int16) if categorical else beside - centre
        if gaps:
            change *= (beside != UNKNOWN) & (centre != UNKNOWN)
        for summed, way in zip(sums, offset, strict=True):
            if way:
                (np.add if way > 0 else np.subtract)(summed, change, out=summed)


def code_levels(shares: np.ndarray, categorical: bool) -> np.ndarray:
    """Return the level of each code, given their `shares`: its class, or its rank among a few spans of values."""
    return np.arange(UNKNOWN) if categorical else ((np.cumsum(shares) - shares / 2) * _LEVELS).astype(np.int64)


def gradient_lists(
    image: SearchImage,
    codes: np.ndarray,
    gradients: np.ndarray,
    levels: np.ndarray,
    *,
    k: int,
    min_length: int,
    max_length: int,
) -> GradientLists:
    """Sort the known cells of `codes` into bins (equation 6). `levels` part them further, by code."""
    levels = np.append(levels, 0)
    bins: Triple = 2 * k if len(codes) > 1 else 1, 2 * k, 2 * k
    every = slice(None, None, max(round(math.sqrt(codes.size / _LISTED)), 1))
    sample = (..., every, every)
    keys, known = levels.astype(np.int32)[codes[sample]], codes[sample] != UNKNOWN
    for count, component in zip(bins, gradients[sample]):
        keys = keys * count + ((component.astype(np.int32) + 128) * count >> 8)
    keys, total = keys[known], int((levels[: int(codes.max()) + 1].max() + 1) * np.prod(bins))
    z, y, x = np.ix_(*(np.arange(side, dtype=np.int32) for side in codes.shape))
    positions = (image.origin + z * image.strides[1] + y[:, every] * image.strides[2] + x[..., every])[known]
    order = np.argsort(keys.astype(np.min_scalar_type(total)), kind="stable")
    counts = np.bincount(keys, minlength=total)
    return GradientLists(levels, bins, np.append(0, np.cumsum(counts)), positions[order], min_length, max_length)


@inlined
def _bins_around(component: int, bins: int, radius: int) -> tuple[int, int]:
    middle = ((component + 128) * bins + 128) >> 8  # equation 7
    return max(middle - radius, 0), min(middle + radius, bins)


@step
def search_lists(
    lists: GradientLists,
    template: Template,
    image: SearchImage,
    code: int,
    gradient: Triple,
    centre: Triple,
    size: Triple,
    best: Shortlist,
    random_state: np.ndarray,
) -> int:
    """Offer to `best` the patches with `code` and about `gradient` at their cell `centre`. Return how many."""
    radius = listed = compared = 0
    stride = 1.0
    place = 0.0
    for comparing in range(lists.bins[2] + 2):
        ready = listed >= lists.min_length or comparing > lists.bins[2]
        if ready:
            stride = max(listed / lists.max_length, 1.0)
            place = uniform(random_state) * stride
        else:
            radius += 1
        listed = 0
        west, east = _bins_around(gradient[2], lists.bins[2], radius)
        for z in range(*_bins_around(gradient[0], lists.bins[0], radius)):
            for y in range(*_bins_around(gradient[1], lists.bins[1], radius)):
                row = ((lists.levels[code] * lists.bins[0] + z) * lists.bins[1] + y) * lists.bins[2]
                first = lists.starts[row + west] - listed
                listed += lists.starts[row + east] - lists.starts[row + west]
                while ready and place < listed:
                    k, j, i = cell_at(image, lists.positions[first + int(place)])
                    k, j, i = k - centre[0], j - centre[1], i - centre[2]
                    place += stride
                    if holds_patch(image, k, j, i, size):
                        position = image.origin + offset_of(image, k, j, i)
                        compared += 1
                        found = distance(template, image, position, worst(best))
                        offer(best, found + 1e-9 * uniform(random_state), position)  # ties fall at random
        if ready:
            break
    return compared
