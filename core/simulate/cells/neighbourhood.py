"""The nearest informed cells, found along a spiral of lags. Near means well correlated in the image."""

import math

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import inlined
from ..structure.views import View
from .bank import in_image
from .structure import Structure

_MAX_LAGS = 2**17  # of a spiral
_ANISOTROPY = 0.6  # the power of the lengths' ratios. At 1, an event along a channel hardly sees its banks
_LENGTHS_IN_REACH = 4
_MIN_REACH = 6  # cells
_MAX_REACH = 96

LAG = np.dtype(
    [
        ("step", np.int32),  # in the flat grid
        ("z", np.int16),
        ("y", np.int16),
        ("x", np.int16),
        ("closeness", np.float32),  # 1 over the distance
        ("variogram", np.float32),  # as a share of the sill
    ],
    align=True,
)


def reach_of(lengths: np.ndarray, shape: Triple) -> Triple:
    """Return the longest lag along each axis. It is the same both ways in plan, where patterns may be turned."""
    vertical, horizontal = np.clip(
        _LENGTHS_IN_REACH * np.array([lengths[0], lengths[1:].max()]), _MIN_REACH, _MAX_REACH
    )
    reach = np.minimum([vertical, horizontal, horizontal], np.array(shape) - 1)
    while np.prod(2 * reach + 1) > 4 * _MAX_LAGS:
        reach *= 0.9
    return triple(np.ceil(reach))


def spirals(views: list[View], structures: list[Structure], reach: Triple, shape: Triple) -> np.ndarray:
    """Return the lags (view, lag) within `reach`, the nearest first. There is one of `structures` a zone."""
    z, y, x = (lags.ravel() for lags in np.meshgrid(*(np.arange(-n, n + 1) for n in reach), indexing="ij"))
    table = np.zeros((len(views), min(len(z) - 1, _MAX_LAGS)), LAG)
    for spiral, view in zip(table, views):
        lengths, power = np.maximum(structures[view.zone].lengths, 0.5), structures[view.zone].power
        middle = math.sqrt(lengths[1] * lengths[2])
        units = middle * (lengths / middle) ** _ANISOTROPY
        rows, columns = in_image(view, y, x)
        distances = np.sqrt((z / units[0]) ** 2 + (rows / units[1]) ** 2 + (columns / units[2]) ** 2)
        nearest = np.argsort(distances.astype(np.float32), kind="stable")[1 : len(spiral) + 1]
        spiral["z"], spiral["y"], spiral["x"] = z[nearest], y[nearest], x[nearest]
        spiral["step"] = ((z * shape[1] + y) * shape[2] + x)[nearest]
        spiral["closeness"] = 1 / distances[nearest]
        spiral["variogram"] = -np.expm1(-(distances[nearest] ** power))
    return table


def on_lattice(table: np.ndarray, strides: Triple) -> np.ndarray:
    """Return those lags of the spirals in `table` that lead from a node of a lattice to another."""
    wanted = np.logical_and.reduce([table[axis] % stride == 0 for axis, stride in zip("zyx", strides, strict=True)])
    if wanted.all():
        return table
    return np.take_along_axis(table, np.argsort(~wanted, 1, kind="stable")[:, : wanted.sum(1).min()], 1)


@inlined
def find_neighbours(
    informed: np.ndarray, shape: Triple, place: Triple, spiral: np.ndarray, wanted: int, found: np.ndarray
) -> int:
    """List in `found` the first `wanted` lags of `spiral` that lead from `place` to an informed cell. Count them."""
    z, y, x = place
    cell, count = (z * shape[1] + y) * shape[2] + x, 0
    for number in range(np.uint64(len(spiral))):
        lag = spiral[number]
        # As unsigned numbers, places before the grid's start lie beyond its end.
        inside = np.uint64(z + lag.z) < np.uint64(shape[0])
        inside &= np.uint64(y + lag.y) < np.uint64(shape[1])
        inside &= np.uint64(x + lag.x) < np.uint64(shape[2])
        if inside:
            found[np.uint64(count)] = number
            count += informed[np.uint64(cell + lag.step)] != 0
            if count == wanted:
                break
    return count
