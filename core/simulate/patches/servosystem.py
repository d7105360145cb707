"""The servosystem (Strebelle 2002): a gentle pull towards a target histogram and roughness.

Choosing the best match favours plain patches of the commonest values, which match most easily. So the drift of the
pasted patches from their target is summed, and the draw leans against it. The *features* that it watches are the shares
of five groups of codes, and the roughness along z, y and x, each in standard deviations between the image's patches.
"""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.indicators import commonest_classes
from ...grid import Triple, triple
from ...kernels.codes import misfit
from ...kernels.jit import inlined, kernel, step
from ...kernels.references import by_reference
from ...kernels.simd import FLOAT_LANES, add, all_floats, load, multiply, store, subtract, total
from ...search.image import summed_area
from ...variable import UNKNOWN

GROUPS = 5
_BLOCKS_PER_PATCH = 6  # along a side
_MAX_BLOCKS = 2**14
_ROW_STEP = 3  # of a block's rows, one in so many is read


@by_reference
class FeatureTable(NamedTuple):
    """A summed-area table of features, by block."""

    sums: np.ndarray  # flat (z, y, x, feature)
    shape: Triple  # one more than the blocks along each axis
    block: Triple  # cells in a block


def feature_table(features: np.ndarray, block: Triple) -> FeatureTable:
    """Tabulate `features` (z, y, x, feature)."""
    sums = summed_area(features, float)
    return FeatureTable(sums.astype(np.float32).ravel(), triple(sums.shape), block)


NO_TARGET = feature_table(np.zeros((1, 1, 1, FLOAT_LANES)), (2**31, 2**31, 2**31))


@by_reference
class Servosystem(NamedTuple):
    """What each patch of the image holds beyond the image's mean, and what each box of the grid should."""

    image: FeatureTable
    target: FeatureTable
    patch_cells: int  # a patch that the grid's edge has cut counts for less


@by_reference
class HistogramDrift(NamedTuple):
    """One realization's departure from its target, by feature."""

    offset: np.ndarray  # of its own target from the ensemble's
    excess: np.ndarray  # of its patches so far


def new_drift(offset: np.ndarray | float = 0.0) -> HistogramDrift:
    """Return the drift of an empty realization."""
    return HistogramDrift(np.full(FLOAT_LANES, offset, np.float32), np.zeros(FLOAT_LANES, np.float32))


class BlockFeatures:
    """The features of an image of `codes`, whose `shares` are given, in blocks that suit a `patch`."""

    def __init__(self, codes: np.ndarray, shares: np.ndarray, categorical: bool, patch: Triple) -> None:
        block = np.maximum(np.array(patch) // _BLOCKS_PER_PATCH, 1)
        while np.prod(-(-np.array(codes.shape) // block)) > _MAX_BLOCKS and (3 * block < patch).any():
            block += 3 * block < patch
        self.block = triple(block)
        self.groups = _groups(shares, categorical)
        self.patch_blocks = np.maximum(np.array(patch) // block, 1)
        sums = np.zeros((*-(-np.array(codes.shape) // block), FLOAT_LANES + 1))
        _sum_features(codes, categorical, self.groups, self.block, sums)
        sums /= block[0] * -(-block[1] // _ROW_STEP) * block[2]
        self._sums = sums[..., :-1]
        self.known = sums[..., -1]  # the share of each block

    def means(self) -> np.ndarray:
        """Return the mean of each feature over the known cells."""
        return np.asarray(self._sums.sum((0, 1, 2)) / max(self.known.sum(), 1e-9))

    def deviations(self, strata: np.ndarray | int = 0) -> tuple[np.ndarray, np.ndarray]:
        """Return each block's features less the mean of its stratum, in standard deviations; and those deviations."""
        strata = np.broadcast_to(strata, self.known.shape)
        cells = np.maximum(np.bincount(strata.ravel(), self.known.ravel()), 1e-9)
        by_feature = self._sums.reshape(-1, FLOAT_LANES).T
        means = np.transpose([np.bincount(strata.ravel(), feature) / cells for feature in by_feature])
        deviations = self._sums - self.known[..., None] * means[strata]
        patches = window_means(deviations, self.patch_blocks, np.maximum(self.patch_blocks // 2, 1))
        unit = np.sqrt((patches**2).mean(0) / max(self.known.mean(), 1e-9))
        unit[unit < 1e-6] = np.inf
        return deviations / unit, unit


def window_means(blocks: np.ndarray, window: np.ndarray, stride: np.ndarray) -> np.ndarray:
    """Return the means (window, feature) of `blocks` (z, y, x, feature) in windows that are `stride` apart."""
    table = summed_area(blocks, float)
    for axis in (1, 2, 0):
        side = min(window[axis], table.shape[axis] - 1)
        before = (slice(None),) * axis
        table = table[(*before, slice(side, None, stride[axis]))] - table[(*before, slice(0, -side, stride[axis]))]
        table /= side
    return table.reshape(-1, table.shape[3])


def plain_servosystem(codes: np.ndarray, shares: np.ndarray, categorical: bool, patch: Triple) -> Servosystem:
    """Return the servosystem whose target is the mean of one image everywhere."""
    features = BlockFeatures(codes, shares, categorical, patch)
    return Servosystem(feature_table(features.deviations()[0], features.block), NO_TARGET, math.prod(patch))


def _groups(shares: np.ndarray, categorical: bool) -> np.ndarray:
    """Return each code's group: the four commonest classes and the rest, or quintiles."""
    if not categorical:
        return np.minimum((np.cumsum(shares) - shares / 2) * GROUPS, GROUPS - 1).astype(np.int64)
    groups = np.full(len(shares), GROUPS - 1, np.int64)
    commonest = commonest_classes(shares, GROUPS)
    groups[commonest] = np.arange(len(commonest))
    return groups


@kernel
def _sum_features(codes: np.ndarray, categorical: bool, groups: np.ndarray, block: Triple, sums: np.ndarray) -> None:
    """Add to `sums`, by block, the features and last the count of the known cells, on some rows."""
    layers, rows, columns = codes.shape
    for z in range(layers):
        for y in range(rows):
            if y % block[1] % _ROW_STEP:
                continue
            row, above, south = codes[z, y], codes[min(z + 1, layers - 1), y], codes[z, min(y + 1, rows - 1)]
            for column in range(sums.shape[2]):
                features = sums[z // block[0], y // block[1], column]
                known = along_z = along_y = along_x = 0.0
                for x in range(np.uint64(column * block[2]), np.uint64(min((column + 1) * block[2], columns))):
                    if row[x] != UNKNOWN:
                        features[np.uint64(groups[row[x]])] += 1
                        along_z += _change(categorical, row[x], above[x])
                        along_y += _change(categorical, row[x], south[x])
                        along_x += _change(categorical, row[x], row[min(np.int64(x) + 1, columns - 1)])
                        known += 1
                amounts = along_z, along_y, along_x, known
                for feature in range(4):
                    features[GROUPS + feature] += amounts[feature]


@inlined
def _change(categorical: bool, code: int, beside: int) -> float:
    return misfit(categorical, code, beside) * (beside != UNKNOWN)


@inlined
def _block_span(start: int, length: int, block: int, entries: int) -> tuple[int, int]:
    first = min((start + block // 2) // block, entries - 2)
    return first, min(max((start + length + block // 2) // block, first + 1), entries - 1)


@inlined
def _box_mean(table: FeatureTable, corner: Triple, size: Triple) -> np.ndarray:
    """Return the vector of a box's mean features."""
    bottom, top = _block_span(corner[0], size[0], table.block[0], table.shape[0])
    north, south = _block_span(corner[1], size[1], table.block[1], table.shape[1])
    west, east = _block_span(corner[2], size[2], table.block[2], table.shape[2])
    result = all_floats(0)
    for edge in range(4):
        row = ((top if edge & 1 else bottom) * table.shape[1] + (south if edge & 2 else north)) * table.shape[2]
        strip = subtract(load(table.sums, (row + east) * FLOAT_LANES), load(table.sums, (row + west) * FLOAT_LANES))
        result = add(result, strip) if edge in (0, 3) else subtract(result, strip)
    return multiply(result, all_floats(1 / ((top - bottom) * (south - north) * (east - west))))


@step
def drift_after(
    servosystem: Servosystem, drift: HistogramDrift, source: Triple, corner: Triple, size: Triple, lead: float
) -> float:
    """Return how much the image's patch at `source` would add to the drift, if it went to `corner`.

    The drift includes the target of `lead` patches to come: else a small grid would be full before it was felt.
    """
    target = add(_box_mean(servosystem.target, corner, size), load(drift.offset, 0))
    return total(
        multiply(
            _box_mean(servosystem.image, source, size),
            subtract(load(drift.excess, 0), multiply(target, all_floats(lead))),
        )
    )


@step
def record_patch(
    servosystem: Servosystem, drift: HistogramDrift, source: Triple, corner: Triple, size: Triple, memory: float
) -> None:
    """Add to the drift the image's patch at `source`, which is pasted at `corner`."""
    target = add(_box_mean(servosystem.target, corner, size), load(drift.offset, 0))
    share = all_floats(size[0] * size[1] * size[2] / servosystem.patch_cells)
    excess = multiply(subtract(_box_mean(servosystem.image, source, size), target), share)
    store(drift.excess, 0, add(multiply(load(drift.excess, 0), all_floats(memory)), excess))
