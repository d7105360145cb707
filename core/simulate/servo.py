"""A gentle pull towards the training image's histogram and roughness.

Choosing the best match favours plain patches of the commonest values, which match most easily. The
servo keeps a running account of what the pasted patches held too much of, and leans the draw against it.
"""

from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..jit import inlined, kernel, step
from ..search.image import SearchImage, cell_at, offset_of
from ..search.template import misfit
from ..search.vectors import FLOAT_LANES, add, all_floats, load, multiply, store, subtract, total
from ..variable import UNKNOWN

GROUPS = 5  # features: the shares of five groups of codes, then the roughness along z, y and x
_MOST_BLOCKS = 2**15
_MEMORY = 0.98  # of the account, from one patch to the next
_SHARE_SLACK, _ROUGHNESS_SLACK = 0.012, 0.03  # what the account may drift by unopposed; the second is relative
_CONTINUOUS_SLACK = 0.3


class Servo(NamedTuple):
    table: np.ndarray  # flat summed-area table (z, y, x, feature) of deviations from the image's mean, by block
    blocks: Triple  # the table's shape
    block: Triple  # cells in a block
    slack: np.ndarray


class Account(NamedTuple):
    excess: np.ndarray  # by feature
    pull: np.ndarray  # the excess beyond the slack
    patches: np.ndarray  # how many the excess is the sum of


def new_account() -> Account:
    """Return the account of an empty realization."""
    return Account(np.zeros(FLOAT_LANES, np.float32), np.zeros(FLOAT_LANES, np.float32), np.zeros(1))


def new_servo(image: SearchImage, shares: np.ndarray, size: Triple) -> Servo:
    """Tabulate the features of `image`, whose codes have `shares`, for patches of about `size`."""
    block = np.maximum(np.array(size) // 8, 1)
    while np.prod(-(-np.array(image.shape) // block)) > _MOST_BLOCKS * 8 and (2 * block < size).any():
        block += 2 * block < size
    layers, rows, columns = (int(n) for n in -(-np.array(image.shape) // block) + 1)
    sums, counts = np.zeros((layers, rows, columns, FLOAT_LANES)), np.zeros((layers, rows, columns, 1))
    cells: Triple = int(block[0]), int(block[1]), int(block[2])
    _sum_features(image, _groups(shares, image.categorical), cells, sums, counts)
    means = sums.sum((0, 1, 2)) / max(counts.sum(), 1)
    sums -= counts * means
    for axis in range(3):
        np.cumsum(sums, axis, out=sums)
    unit = _patch_deviation(sums, np.maximum(np.array(size) // block, 1)) * block.prod() / max(counts.max(), 1)
    slack = np.minimum(_ROUGHNESS_SLACK * means, [_SHARE_SLACK] * GROUPS + [np.inf] * 3)
    slack *= (1 if image.categorical else _CONTINUOUS_SLACK) * block.prod() / unit
    table = (sums * (block.prod() / max(counts.max(), 1) / unit)).astype(np.float32).ravel()
    return Servo(table, (layers, rows, columns), cells, slack.astype(np.float32))


def _groups(shares: np.ndarray, categorical: bool) -> np.ndarray:
    """Return each code's group: the four commonest classes and the rest, or quintiles."""
    if categorical:
        return np.minimum(np.argsort(np.argsort(-shares, kind="stable")), GROUPS - 1)
    return np.minimum((np.cumsum(shares) - shares / 2) * GROUPS, GROUPS - 1).astype(np.int64)


def _patch_deviation(table: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """Return each feature's standard deviation between patches, as a sum over one block."""
    for axis, side in enumerate(np.minimum(blocks, np.array(table.shape[:3]) - 1)):
        table, stride = np.moveaxis(table, axis, 0), max(side // 2, 1)
        table = np.moveaxis(table[side::stride] - table[:-side:stride], 0, axis) / side
    deviation = np.sqrt((table**2).mean((0, 1, 2)))
    return np.where(deviation > 1e-6, deviation, np.inf)


@kernel
def _sum_features(image: SearchImage, groups: np.ndarray, block: Triple, sums: np.ndarray, counts: np.ndarray) -> None:
    """Sum the features by block, on every other row of a block that has several."""
    layers, rows, columns = image.shape
    for z in range(layers):
        for y in range(rows):
            if y % block[1] % 2:
                continue
            row = image.origin + offset_of(image, z, y, 0)
            steps = (image.strides[1] * (z + 1 < layers), image.strides[2] * (y + 1 < rows), 1)
            for column in range(sums.shape[2] - 1):
                features, known = sums[z // block[0] + 1, y // block[1] + 1, column + 1], 0
                for x in range(column * block[2], min((column + 1) * block[2], columns)):
                    code = image.cells[np.uint64(row + x)]
                    if code != UNKNOWN:
                        known += 1
                        features[np.uint64(groups[code])] += 1
                        for axis in range(3):
                            beside = image.cells[np.uint64(row + x + steps[axis])]
                            features[GROUPS + axis] += misfit(image.categorical, code, beside) * (beside != UNKNOWN)
                counts[z // block[0] + 1, y // block[1] + 1, column + 1, 0] += known


@inlined
def _block_span(start: int, length: int, block: int, blocks: int) -> tuple[int, int]:
    first = min((start + block // 2) // block, blocks - 2)
    return first, min(max((start + length + block // 2) // block, first + 1), blocks - 1)


@inlined
def _deviations(servo: Servo, image: SearchImage, position: int, size: Triple) -> np.ndarray:
    """Return the vector of a patch's features, in standard deviations from the image's."""
    z, y, x = cell_at(image, position)
    bottom, top = _block_span(z, size[0], servo.block[0], servo.blocks[0])
    north, south = _block_span(y, size[1], servo.block[1], servo.blocks[1])
    west, east = _block_span(x, size[2], servo.block[2], servo.blocks[2])
    result = all_floats(0)
    for corner in range(4):
        row = ((top if corner & 1 else bottom) * servo.blocks[1] + (south if corner & 2 else north)) * servo.blocks[2]
        strip = subtract(load(servo.table, (row + east) * FLOAT_LANES), load(servo.table, (row + west) * FLOAT_LANES))
        result = add(result, strip) if corner in (0, 3) else subtract(result, strip)
    return multiply(result, all_floats(1 / ((top - bottom) * (south - north) * (east - west))))


@step
def penalty(servo: Servo, account: Account, image: SearchImage, position: int, size: Triple) -> float:
    """Return how much a patch would add to the excess, as a share of a typical distance."""
    return total(multiply(_deviations(servo, image, position, size), load(account.pull, 0)))


@step
def book(servo: Servo, account: Account, image: SearchImage, position: int, size: Triple, gain: float) -> None:
    """Enter a pasted patch in the account."""
    remembered = multiply(load(account.excess, 0), all_floats(_MEMORY))
    store(account.excess, 0, add(remembered, _deviations(servo, image, position, size)))
    account.patches[0] = _MEMORY * account.patches[0] + 1
    for feature in range(FLOAT_LANES):
        excess, slack = account.excess[feature], servo.slack[feature] * account.patches[0]
        account.pull[feature] = gain * (excess - min(max(excess, -slack), slack))
