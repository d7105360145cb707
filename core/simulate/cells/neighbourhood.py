"""The nearest informed cells, found along a spiral of lags. Near means well correlated in the image."""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...grid import Triple, triple
from ...kernels.jit import inlined
from ...variable import UNKNOWN
from .bank import View, in_image
from .tuning import Tuning

_MAX_LAGS = 2**17  # of a spiral
_MIN_REACH = 6  # cells
_MAX_REACH = 96

LAG = np.dtype(
    [
        ("step", np.int32),  # in the flat grid
        ("z", np.int16),
        ("y", np.int16),
        ("x", np.int16),
        ("closeness", np.float32),  # the weight of a neighbour here, but for a factor
        ("variogram", np.float32),  # as a share of the sill
    ],
    align=True,
)


class Structure(NamedTuple):
    """A model of an image's variogram: 1 - exp(-(lag / length) ** power)."""

    lengths: np.ndarray  # along z, y and x
    power: float


def structure_of(codes: np.ndarray, categorical: bool) -> Structure:
    """Fit the model to the correlation lengths of `codes`, and to the misfit of cells side by side."""
    lengths = correlation_lengths(codes, categorical)
    axis = int(np.argmax(lengths))
    lines = np.moveaxis(codes, axis, -1)
    lines = lines[:: max(lines.shape[0] // 32, 1), :: max(lines.shape[1] // 32, 1)].astype(float)
    lines[lines == UNKNOWN] = np.nan
    gaps = np.diff(lines)
    gaps = gaps[~np.isnan(gaps)]
    if lengths[axis] < 2 or not gaps.any():
        return Structure(lengths, 1.0)
    share = np.mean(gaps != 0 if categorical else gaps**2) / max(sill_of(code_shares(codes), categorical), 1e-9)
    power = math.log(-math.log1p(-min(share, 0.6))) / -math.log(lengths[axis])
    return Structure(lengths, min(max(power, 0.25), 2.0))


def reach_of(lengths: np.ndarray, shape: Triple, tuning: Tuning) -> Triple:
    """Return the longest lag along each axis. It is the same both ways in plan, where patterns may be turned."""
    vertical, horizontal = np.clip(tuning.reach * np.array([lengths[0], lengths[1:].max()]), _MIN_REACH, _MAX_REACH)
    reach = np.minimum([vertical, horizontal, horizontal], np.array(shape) - 1)
    while np.prod(2 * reach + 1) > 4 * _MAX_LAGS:
        reach *= 0.9
    return triple(np.ceil(reach))


def spirals(views: list[View], structures: list[Structure], reach: Triple, shape: Triple, tuning: Tuning) -> np.ndarray:
    """Return the lags (view, lag) within `reach`, the nearest first. There is one of `structures` a zone."""
    z, y, x = (lags.ravel() for lags in np.meshgrid(*(np.arange(-n, n + 1) for n in reach), indexing="ij"))
    table = np.zeros((len(views), min(len(z) - 1, _MAX_LAGS)), LAG)
    for spiral, view in zip(table, views):
        lengths, power = structures[view.zone]
        lengths = np.maximum(lengths, 0.5)
        middle = math.sqrt(lengths[1] * lengths[2])
        units = middle * (lengths / middle) ** tuning.anisotropy_power
        rows, columns = in_image(view, y, x)
        distances = np.sqrt((z / units[0]) ** 2 + (rows / units[1]) ** 2 + (columns / units[2]) ** 2)
        nearest = np.argsort(distances.astype(np.float32), kind="stable")[1 : len(spiral) + 1]
        spiral["z"], spiral["y"], spiral["x"] = z[nearest], y[nearest], x[nearest]
        spiral["step"] = ((z * shape[1] + y) * shape[2] + x)[nearest]
        spiral["closeness"] = distances[nearest] ** -tuning.distance_power
        spiral["variogram"] = -np.expm1(-(distances[nearest] ** power))
    return table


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
