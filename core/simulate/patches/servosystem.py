"""A gentle pull towards the training image's histogram and roughness.

Choosing the best match favours plain patches of the commonest values, which match most easily. The
servo keeps a running account of what the pasted patches held too much of, and leans the draw against it.
"""

from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import inlined, kernel, step
from ...kernels.simd import FLOAT_LANES, add, all_floats, load, multiply, store, subtract, total
from ...search.image import SearchImage, cell_at, offset_of
from ...variable import UNKNOWN, misfit

GROUPS = 5  # features: the shares of five groups of codes, then the roughness along z, y and x
_MAX_BLOCKS = 2**14
_EVERY = 3  # rows of a block, of which one is read
_GAIN = 0.02
_MEMORY = 0.98  # of the account, from one patch to the next
_SHARE_SLACK, _ROUGHNESS_SLACK = 0.015, 0.03  # what the account may drift by unopposed; the second is relative
_CONTINUOUS_SLACK = 0.3


class Servosystem(NamedTuple):
    table: np.ndarray  # flat summed-area table (z, y, x, feature) of deviations from the image's mean, by block
    blocks: Triple  # the table's shape
    block: Triple  # cells in a block
    slack: np.ndarray


class HistogramDrift(NamedTuple):
    excess: np.ndarray  # by feature
    pull: np.ndarray  # the excess beyond the slack
    patches: np.ndarray  # how many the excess is the sum of


def new_drift() -> HistogramDrift:
    """Return the account of an empty realization."""
    return HistogramDrift(np.zeros(FLOAT_LANES, np.float32), np.zeros(FLOAT_LANES, np.float32), np.zeros(1))


def new_servosystem(image: SearchImage, shares: np.ndarray, size: Triple) -> Servosystem:
    """Tabulate the features of `image`, whose codes have `shares`, for patches of about `size`."""
    block = np.maximum(np.array(size) // 6, 1)
    while np.prod(-(-np.array(image.shape) // block)) > _MAX_BLOCKS and (3 * block < size).any():
        block += 3 * block < size
    blocks, cells = triple(-(-np.array(image.shape) // block) + 1), triple(block)
    sums = np.zeros((*blocks, FLOAT_LANES + 1))
    _sum_features(image, _groups(shares, image.categorical), cells, sums)
    whole, in_a_block = sums[-1, -1, -1], block[0] * -(-block[1] // _EVERY) * block[2]
    means = whole[:-1] / max(whole[-1], 1)
    table = (sums[..., :-1] - sums[..., -1:] * means) / in_a_block
    unit = _patch_deviation(table, np.maximum(np.array(size) // block, 1))
    slack = np.minimum(_ROUGHNESS_SLACK * means, [_SHARE_SLACK] * GROUPS + [np.inf] * 3)
    slack *= 1 if image.categorical else _CONTINUOUS_SLACK
    return Servosystem((table / unit).astype(np.float32).ravel(), blocks, cells, (slack / unit).astype(np.float32))


def _groups(shares: np.ndarray, categorical: bool) -> np.ndarray:
    """Return each code's group: the four commonest classes and the rest, or quintiles."""
    if categorical:
        return np.minimum(np.argsort(np.argsort(-shares, kind="stable")), GROUPS - 1)
    return np.minimum((np.cumsum(shares) - shares / 2) * GROUPS, GROUPS - 1).astype(np.int64)


def _patch_deviation(table: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """Return each feature's standard deviation between patches of `blocks`."""
    for axis in (1, 2, 0):
        side, before = min(blocks[axis], table.shape[axis] - 1), (slice(None),) * axis
        stride = max(side // 2, 1)
        table = (table[(*before, slice(side, None, stride))] - table[(*before, slice(0, -side, stride))]) / side
    deviation = np.sqrt((table**2).mean((0, 1, 2)))
    return np.where(deviation > 1e-6, deviation, np.inf)


@kernel
def _sum_features(image: SearchImage, groups: np.ndarray, block: Triple, sums: np.ndarray) -> None:
    """Make `sums` the summed-area table by block of the features, and last of the count of cells, on some rows."""
    layers, rows, columns = image.shape
    for z in range(layers):
        for y in range(rows):
            if y % block[1] % _EVERY:
                continue
            row = image.origin + offset_of(image, z, y, 0)
            up, down = image.strides[1] * (z + 1 < layers), image.strides[2] * (y + 1 < rows)
            for column in range(sums.shape[2] - 1):
                features = sums[z // block[0] + 1, y // block[1] + 1, column + 1]
                known, along_z, along_y, along_x = 0, 0.0, 0.0, 0.0
                for at in range(row + column * block[2], row + min((column + 1) * block[2], columns)):
                    code = image.cells[np.uint64(at)]
                    if code != UNKNOWN:
                        known, along_z = known + 1, along_z + _change(image, code, at + up)
                        along_y, along_x = (
                            along_y + _change(image, code, at + down),
                            along_x + _change(image, code, at + 1),
                        )
                        features[np.uint64(groups[code])] += 1
                for feature, amount in enumerate((along_z, along_y, along_x, float(known))):
                    features[GROUPS + feature] += amount
    for axis in range(3):
        for z in range(1, sums.shape[0]):
            for y in range(1, sums.shape[1]):
                for x in range(1, sums.shape[2]):
                    here, before = sums[z, y, x], sums[z - (axis == 0), y - (axis == 1), x - (axis == 2)]
                    for feature in range(FLOAT_LANES + 1):
                        here[feature] += before[feature]


@inlined
def _change(image: SearchImage, code: int, at: int) -> float:
    beside = image.cells[np.uint64(at)]
    return misfit(image.categorical, code, beside) * (beside != UNKNOWN)


@inlined
def _block_span(start: int, length: int, block: int, blocks: int) -> tuple[int, int]:
    first = min((start + block // 2) // block, blocks - 2)
    return first, min(max((start + length + block // 2) // block, first + 1), blocks - 1)


@inlined
def _deviations(servosystem: Servosystem, image: SearchImage, position: int, size: Triple) -> np.ndarray:
    """Return the vector of a patch's features, in standard deviations from the image's."""
    z, y, x = cell_at(image, position)
    bottom, top = _block_span(z, size[0], servosystem.block[0], servosystem.blocks[0])
    north, south = _block_span(y, size[1], servosystem.block[1], servosystem.blocks[1])
    west, east = _block_span(x, size[2], servosystem.block[2], servosystem.blocks[2])
    result = all_floats(0)
    for corner in range(4):
        row = (
            (top if corner & 1 else bottom) * servosystem.blocks[1] + (south if corner & 2 else north)
        ) * servosystem.blocks[2]
        strip = subtract(
            load(servosystem.table, (row + east) * FLOAT_LANES), load(servosystem.table, (row + west) * FLOAT_LANES)
        )
        result = add(result, strip) if corner in (0, 3) else subtract(result, strip)
    return multiply(result, all_floats(1 / ((top - bottom) * (south - north) * (east - west))))


@step
def penalty(servosystem: Servosystem, drift: HistogramDrift, image: SearchImage, position: int, size: Triple) -> float:
    """Return how much a patch would add to the excess, as a share of a typical distance."""
    return total(multiply(_deviations(servosystem, image, position, size), load(drift.pull, 0)))


@step
def record_patch(
    servosystem: Servosystem, drift: HistogramDrift, image: SearchImage, position: int, size: Triple
) -> None:
    """Enter a pasted patch in the account."""
    remembered = multiply(load(drift.excess, 0), all_floats(_MEMORY))
    store(drift.excess, 0, add(remembered, _deviations(servosystem, image, position, size)))
    drift.patches[0] = _MEMORY * drift.patches[0] + 1
    for feature in range(FLOAT_LANES):
        excess, slack = drift.excess[feature], servosystem.slack[feature] * drift.patches[0]
        drift.pull[feature] = _GAIN * (excess - min(max(excess, -slack), slack))
