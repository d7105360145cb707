"""The steady heads of a model of our own, by MODFLOW's equations, without starting MODFLOW.

The cells are numbered across the grid's short sides first, so that the matrix is a narrow band, and Cholesky's method
solves it. Rivers, seepage and a water table are met by Picard's iteration, from the heads of the last solution.
"""

import numpy as np
from scipy.linalg import LinAlgError, solveh_banded

from .grid import FlowGrid, water_levels
from .model import FlowModel, Stress

_WIDEST_BAND = 400  # cells. Beyond it, MODFLOW's iterations cost less than a direct solution
_MOST_ENTRIES = 2**25
_ITERATIONS = 40
_LEAST_SATURATION = 1e-6  # a dry cell keeps this much of its conductance, so that it has a head
_SHORTFALL = 0.01  # of a well's rate. MODFLOW must say what becomes of a well that loses more


class SteadySolver:
    """Solves models on one `grid`, to within `tolerance` of head. It keeps its last heads: one to a thread."""

    def __init__(self, grid: FlowGrid, tolerance: float) -> None:
        self._tolerance = tolerance
        self._heads: np.ndarray | None = None
        active = grid.active.reshape(grid.shape)
        cells = np.arange(active.size).reshape(grid.shape)
        in_order = cells.transpose(np.argsort(grid.shape)[::-1])
        self._cells = in_order[active.ravel()[in_order]]
        self._numbers = np.zeros(active.size, np.int64)
        self._numbers[self._cells] = np.arange(len(self._cells))
        self._pairs = []  # along each axis: the flat cells on either side of each face
        for axis in range(3):
            own, places = np.moveaxis(active, axis, 0), np.moveaxis(cells, axis, 0)
            both = own[:-1] & own[1:]
            self._pairs.append((places[:-1][both], places[1:][both]))
        self._first, self._second = (np.concatenate(side) for side in zip(*self._pairs, strict=True))
        self._gaps = self._numbers[self._second] - self._numbers[self._first]
        self._band = int(self._gaps.max(initial=0)) + 1

    @property
    def is_quick(self) -> bool:
        """Whether the grid is narrow enough for this to beat MODFLOW."""
        return self._band <= _WIDEST_BAND and self._band * len(self._cells) <= _MOST_ENTRIES

    def __call__(self, model: FlowModel) -> np.ndarray | None:
        """Return the heads (layer, column), or None if they do not settle or a well runs dry."""
        unconfined, grid = model.boundaries.unconfined, model.grid
        saturated = self._conductances(model)
        heads = np.array(model.start if self._heads is None else self._heads, float)
        heads.flat[model.fixed.cells] = model.fixed.values[0]
        step, last_change = 1.0, np.inf
        for _ in range(_ITERATIONS):
            conductances = saturated * self._saturations(model, heads) if unconfined else saturated
            try:
                new = self._solved(model, conductances, heads)
            except LinAlgError:
                break
            change = abs(new - heads)[grid.active].max()
            is_exact = not unconfined and all(map(np.array_equal, _running(model, heads), _running(model, new)))
            if is_exact or change <= self._tolerance:
                if unconfined and model.boundaries.wells and model.shortfalls(new).max() > _SHORTFALL:
                    break
                self._heads = new
                return new
            swings = unconfined and change > last_change
            step = max(step / 2, 0.25) if swings else min(1.3 * step, 1.0)
            heads, last_change = heads + step * (new - heads), change
        self._heads = None
        return None

    def _conductances(self, model: FlowModel) -> np.ndarray:
        """Return the conductance of each face between saturated cells: that of two half cells in series."""
        grid, properties, (width, height) = model.grid, model.properties, model.cell_size
        thickness = grid.tops - grid.bottoms
        with np.errstate(divide="ignore", invalid="ignore"):
            resistances = (
                thickness / (properties.k33 * width * height),
                height / (properties.k22 * thickness * width),
                width / (properties.k * thickness * height),
            )
        pairs = zip(resistances, self._pairs, strict=True)
        return np.concatenate([2 / (own.take(first) + own.take(second)) for own, (first, second) in pairs])

    def _saturations(self, model: FlowModel, heads: np.ndarray) -> np.ndarray:
        """Return the wet share of each face: that of the cell upstream, as in MODFLOW's Newton formulation."""
        grid = model.grid
        upstream = np.where(heads.take(self._first) >= heads.take(self._second), self._first, self._second)
        bottoms = grid.bottoms.take(upstream)
        shares = (water_levels(grid, heads, True).take(upstream) - bottoms) / (grid.tops.take(upstream) - bottoms)
        shares[: len(self._pairs[0][0])] = 1  # water passes down through dry cells
        return np.asarray(np.maximum(shares, _LEAST_SATURATION))

    def _solved(self, model: FlowModel, conductances: np.ndarray, last: np.ndarray) -> np.ndarray:
        count, size = len(self._cells), len(self._numbers)
        first, second = self._first, self._second
        is_fixed, known = np.zeros(size, bool), np.zeros(size)
        is_fixed[model.fixed.cells], known[model.fixed.cells] = True, model.fixed.values[0]

        stages, beds, bottoms = (*model.rivers.values, *[np.zeros(0)] * 2)[:3]
        joined, (seeping, slopes) = _running(model, last)[0], _seepage(model.seepage, last)
        diagonal = _summed(
            size,
            (first, conductances),
            (second, conductances),
            (model.rivers.cells, beds * joined),
            (model.seepage.cells, slopes),
        )
        inflow = _summed(
            size,
            (first, conductances * known[second]),
            (second, conductances * known[first]),
            (model.rivers.cells, beds * np.where(joined, stages, stages - bottoms)),
            (model.seepage.cells, slopes * last.take(model.seepage.cells) - seeping),
            (model.wells.cells, model.wells.values[0]),
            (model.recharge.cells, model.recharge.values[0] * np.prod(model.cell_size)),
        )
        bands = np.zeros((self._band, count), order="F")
        bands[self._gaps, self._numbers[first]] = np.where(is_fixed[first] | is_fixed[second], 0, -conductances)
        bands[0] = np.where(is_fixed, 1, diagonal)[self._cells]
        heads = np.full(model.grid.active.shape, np.nan)
        right = np.where(is_fixed, known, inflow)[self._cells]
        heads.flat[self._cells] = solveh_banded(bands, right, overwrite_ab=True, lower=True, check_finite=False)
        return heads


def _running(model: FlowModel, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return which reaches are joined to the aquifer, and which cells seep."""
    rivers, seepage = model.rivers, model.seepage
    return heads.take(rivers.cells) > rivers.values[-1], heads.take(seepage.cells) > seepage.values[0]


def _seepage(seepage: Stress, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return what seeps from each cell at these `heads`, and how fast that grows with the head.

    Where it has an onset, it sets in over that height by MODFLOW's cubic, 2x² - x³.
    """
    grounds, leakances, *onset = (*seepage.values, np.zeros(0)) if len(seepage.values) == 1 else seepage.values
    rise = np.maximum(heads.take(seepage.cells) - grounds, 0)
    if not onset:
        return leakances * rise, leakances * (rise > 0)
    x = np.minimum(rise / onset[0], 1)
    return leakances * rise * x**2 * (2 - x), leakances * np.where(x < 1, x**2 * (6 - 4 * x), 1)


def _summed(size: int, *terms: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
    return np.asarray(np.sum([np.bincount(cells, values, size) for cells, values in terms], axis=0))
