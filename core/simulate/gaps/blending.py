"""Conditioning by kriging: a copied fill keeps its own kriging errors, and takes the rest from the rim of the gap.

The gap's cells are visited on ever finer lattices, as in sequential simulation with multiple grids. Each is kriged from
its informed neighbours, and then takes the error that the same weights make at the place it was copied from:

    z(u) = Σ λⱼ z(u + hⱼ) + [image(s) − Σ λⱼ image(s + hⱼ)]

So the fill has no step at the rim or between patches, the ensemble's mean is close to kriging's, and its spread is
what kriging really misses in this image (Journel and Huijbregts 1978). That is exact for Gaussian fields, but puts a
glow on sharp shapes. So the correction to a copied value is damped where kriging explains little of the variance.
"""

import itertools
import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel, step
from .variogram import NestedModel, covariance

if TYPE_CHECKING:  # or the kernels would be compiled anew when a number changes
    from .tuning import GapTuning

_TABLE_REACH = (6, 24, 24)  # covariances at longer lags are rarely needed, and are computed each time
_RAY_LENGTH = 3  # lattice spacings
_RAYS_PER_SPACING = 4  # the few cells of a coarse lattice can afford many, and all finer ones depend on them


class Neighbourhood(NamedTuple):
    """Where a cell's neighbours are sought."""

    offsets: np.ndarray  # (offset, 3), nearest first
    rays: np.ndarray  # (direction, 3), along which the rim is sought between the nodes of a lattice
    nearest: int  # informed nodes of the cell's own lattice


class Weights(NamedTuple):
    """The kriging of the cells of a path. Those of number i run from `starts[i]` to `starts[i + 1]`."""

    path: np.ndarray  # (cell, 3)
    starts: np.ndarray
    lags: np.ndarray  # (neighbour, 3)
    weights: np.ndarray
    pulls: np.ndarray  # by cell: the share of the correction that it takes


class SequentialKriging:
    """The simple kriging of the cells of `gap` (z, y, x) from the `known` ones. Threads may share it."""

    def __init__(self, gap: np.ndarray, known: np.ndarray, model: NestedModel, tuning: "GapTuning") -> None:
        nearest = tuning.neighbours
        cells = np.argwhere(gap)
        bits = np.bitwise_or.reduce(cells, axis=1) | 256
        spacings = bits & -bits  # of the coarsest lattice that holds each cell
        centres_first = -((cells // spacings[:, None]) & 1).sum(1)
        self.order = np.lexsort((centres_first, -spacings))
        spacings = spacings[self.order]
        neighbourhood = _neighbourhood(len(gap) > 1, nearest, tuning.rays)
        most = 2 * nearest + 2 * len(neighbourhood.rays)
        rays_by_cell = np.minimum(_RAYS_PER_SPACING * spacings, len(neighbourhood.rays))
        room = int(np.where(spacings > 1, 2 * nearest + 2 * rays_by_cell, nearest).sum())
        self.weights = Weights(
            path=cells[self.order],
            starts=np.zeros(len(cells) + 1, np.int64),
            lags=np.empty((room, 3), np.int16),
            weights=np.empty(room, np.float32),
            pulls=np.empty(len(cells), np.float32),
        )
        table = np.empty([2 * min(reach, side - 1) + 1 for reach, side in zip(_TABLE_REACH, gap.shape, strict=True)])
        system = np.empty((most + 1, most))
        _krige(self.weights, spacings, known.astype(np.uint8), neighbourhood, model, table, system)
        self.weights.pulls[:] = 1 - tuning.damping * (1 - self.weights.pulls)

    def estimate(self, field: np.ndarray) -> None:
        """Fill the gap in `field` (z, y, x, band), whose mean is 0, with its kriging estimate."""
        undamped = self.weights._replace(pulls=np.ones_like(self.weights.pulls))
        _blend(undamped, field, np.zeros_like(field[:1, :1, :1]), np.zeros((len(self.order), 3), np.int32))

    def blend(self, field: np.ndarray, image: np.ndarray, sources: np.ndarray) -> None:
        """Fill the gap in `field` from the `sources` (gap cell, 3) in `image`. Both are (z, y, x, band).

        The image has no unknown cell.
        """
        _blend(self.weights, field, image, sources[self.order].astype(np.int32, copy=False))


def _neighbourhood(layered: bool, nearest: int, rays: int) -> Neighbourhood:
    span = range(-3, 4)
    offsets = np.array([lag for lag in itertools.product(range(-2, 3) if layered else [0], span, span) if any(lag)])
    squares = (offsets**2).sum(1)
    turns = sorted(range(rays), key=lambda turn: -math.gcd(turn, rays))  # so that the first ones are evenly spread
    in_plan = [(0, math.sin(2 * math.pi * turn / rays), math.cos(2 * math.pi * turn / rays)) for turn in turns]
    directions = np.array([(1, 0, 0), (-1, 0, 0)] * layered + in_plan, float)
    return Neighbourhood(
        offsets=offsets[np.argsort(squares, kind="stable")[: np.count_nonzero(squares <= 10)]],
        rays=directions / abs(directions).max(1, keepdims=True),
        nearest=nearest,
    )


@inlined
def _state_at(informed: np.ndarray, cell: np.ndarray, lag: Triple) -> int:
    """Return 1 for a known cell, 2 for a kriged one, and 0 for any other place."""
    z, y, x = cell[0] + lag[0], cell[1] + lag[1], cell[2] + lag[2]
    inside = 0 <= z < informed.shape[0] and 0 <= y < informed.shape[1] and 0 <= x < informed.shape[2]
    return informed[z, y, x] if inside else 0


@inlined
def _scaled(offset: np.ndarray, factor: int) -> Triple:
    return offset[0] * factor, offset[1] * factor, offset[2] * factor


@inlined
def _along(ray: np.ndarray, length: int) -> Triple:
    return round(ray[0] * length), round(ray[1] * length), round(ray[2] * length)


@inlined
def _add(lags: np.ndarray, count: int, lag: Triple, check: bool) -> int:
    for other in range(count if check else 0):
        if lags[other, 0] == lag[0] and lags[other, 1] == lag[1] and lags[other, 2] == lag[2]:
            return count
    lags[count, 0], lags[count, 1], lags[count, 2] = lag
    return count + 1


@step
def _find_neighbours(
    informed: np.ndarray, cell: np.ndarray, spacing: int, neighbourhood: Neighbourhood, lags: np.ndarray
) -> int:
    """Put into `lags` the cell's nearest informed nodes and, on a coarse lattice, the rim. Return their number."""
    count: Any = np.int64(0)  # a literal 0 would compile its callees twice
    for scale in (spacing, np.int64(1)):
        limit = count + neighbourhood.nearest
        for offset in neighbourhood.offsets:
            if count < limit and _state_at(informed, cell, _scaled(offset, scale)):
                count = _add(lags, count, _scaled(offset, scale), scale != spacing)
        if spacing == 1:
            return count
    for ray in neighbourhood.rays[: _RAYS_PER_SPACING * spacing]:
        for length in range(1, _RAY_LENGTH * spacing + 1):
            if _state_at(informed, cell, _along(ray, length)) == 1:
                count = _add(lags, count, _along(ray, length), True)
                behind = _along(ray, length + 1 + length // 8)  # it gives the slope at the rim
                if _state_at(informed, cell, behind) == 1:
                    count = _add(lags, count, behind, True)
                break
    return count


@inlined
def _covariance_at(model: NestedModel, table: np.ndarray, z: int, y: int, x: int) -> float:
    up, down, across = table.shape[0] // 2, table.shape[1] // 2, table.shape[2] // 2
    if abs(z) <= up and abs(y) <= down and abs(x) <= across:
        return table[np.uint64(z + up), np.uint64(y + down), np.uint64(x + across)]
    return covariance(model, z, y, x)


@step
def _solve(model: NestedModel, table: np.ndarray, lags: np.ndarray, system: np.ndarray, weights: np.ndarray) -> float:
    """Solve the kriging system by Cholesky's method, and return the share of the variance that it explains.

    The right-hand side is factored as one more row.
    """
    count = len(weights)
    for row in range(count + 1):
        z, y, x = (lags[row, 0], lags[row, 1], lags[row, 2]) if row < count else (np.int16(0), np.int16(0), np.int16(0))
        for column in range(min(row + 1, count)):
            entry = _covariance_at(model, table, z - lags[column, 0], y - lags[column, 1], x - lags[column, 2])
            for inner in range(np.uint64(column)):
                entry -= system[row, inner] * system[column, inner]
            if column == row:  # the diagonal is kept as its reciprocal
                system[row, row] = 1 / math.sqrt(max(entry, model.nugget))
            else:
                system[row, column] = entry * system[column, column]
    side = system[count]
    explained = 0.0
    for column in range(count):
        explained += side[column] ** 2
    for row in range(count - 1, -1, -1):
        weight = side[row] * system[row, row]
        weights[row] = weight
        for column in range(np.uint64(row)):
            side[column] -= weight * system[row, column]
    return min(explained / _covariance_at(model, table, 0, 0, 0), 1.0)


@inlined
def _repeats(lags: np.ndarray, before: int, first: int, count: int) -> bool:
    if first - before != count:
        return False
    for index in range(count):
        for axis in range(3):
            if lags[before + index, axis] != lags[first + index, axis]:
                return False
    return True


@kernel
def _krige(
    kriging: Weights,
    spacings: np.ndarray,
    informed: np.ndarray,
    neighbourhood: Neighbourhood,
    model: NestedModel,
    table: np.ndarray,
    system: np.ndarray,
) -> None:
    layers, rows, columns = table.shape
    for z in range(layers):
        for y in range(rows):
            for x in range(columns):
                table[z, y, x] = covariance(model, z - layers // 2, y - rows // 2, x - columns // 2)
    before = 0
    explained = 0.0
    for number, cell in enumerate(kriging.path):
        first = kriging.starts[number]
        count = _find_neighbours(informed, cell, spacings[number], neighbourhood, kriging.lags[first:])
        if _repeats(kriging.lags, before, first, count):  # as most cells inside a wide gap do
            for index in range(count):
                kriging.weights[first + index] = kriging.weights[before + index]
        else:
            explained = _solve(model, table, kriging.lags[first:], system, kriging.weights[first : first + count])
        kriging.pulls[number] = explained
        before = first
        kriging.starts[number + 1] = first + count
        informed[cell[0], cell[1], cell[2]] = 2


@inlined
def _mirrored(index: int, side: int) -> int:
    if 0 <= index < side:
        return index
    period = max(2 * side - 2, 1)
    return min(index % period, -index % period)


@inlined
def _continued(image: np.ndarray, z: int, y: int, x: int, band: int) -> float:
    """Return a value of the image. Beyond an edge it is mirrored in the nearest cell, so that a slope runs on."""
    layers, rows, columns, _ = image.shape
    if 0 <= z < layers and 0 <= y < rows and 0 <= x < columns:
        return image[z, y, x, band]
    edge = image[min(max(z, 0), layers - 1), min(max(y, 0), rows - 1), min(max(x, 0), columns - 1), band]
    return edge + edge - image[_mirrored(z, layers), _mirrored(y, rows), _mirrored(x, columns), band]


@kernel
def _blend(kriging: Weights, field: np.ndarray, image: np.ndarray, sources: np.ndarray) -> None:
    for number, cell in enumerate(kriging.path):
        z, y, x = cell[0], cell[1], cell[2]
        k, j, i = sources[number, 0], sources[number, 1], sources[number, 2]
        for band in range(image.shape[3]):
            correction = 0.0
            for index in range(kriging.starts[number], kriging.starts[number + 1]):
                dz, dy, dx = kriging.lags[index, 0], kriging.lags[index, 1], kriging.lags[index, 2]
                copied = _continued(image, k + dz, j + dy, i + dx, band)
                correction += kriging.weights[index] * (field[z + dz, y + dy, x + dx, band] - copied)
            field[z, y, x, band] = image[k, j, i, band] + kriging.pulls[number] * correction
