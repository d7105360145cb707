"""One realization as a steady flow model: its properties and its boundaries, cell by cell."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..errors import TerraquiltError
from ..site.upscaling import Properties
from .boundaries import Boundaries, FixedHeads, Rivers, Wells
from .grid import FlowGrid, water_levels
from .layers import ModelLayers

DRYING = 0.1  # of a cell's thickness: a well's rate there falls to nothing as the water table falls through it
_STILL = 1e-6  # length: a difference in head that no float32 raster shows
_SEEPAGE_ONSET = 0.5  # length. Where seepage sets in at once, Newton's steps switch it on and off without end
_SEEPAGE_RISE = 0.01  # length above the ground at which a cell sheds all its recharge, however tight it is


class Stress(NamedTuple):
    """A list of cells, by flat index, with the columns of numbers of a MODFLOW package."""

    cells: np.ndarray
    values: tuple[np.ndarray, ...]
    owners: np.ndarray = np.zeros(0, np.int64)  # the well or river of each


NO_STRESS = Stress(np.zeros(0, np.int64), (np.zeros(0),))


class NoSolution(TerraquiltError):
    """A realization has no steady heads, though others may have."""


@dataclass(frozen=True)
class FlowModel:
    """Steady flow on a structured grid."""

    grid: FlowGrid  # without the pockets that have no outlet
    properties: Properties
    boundaries: Boundaries
    fixed: Stress  # head
    rivers: Stress  # stage, conductance and bottom
    wells: Stress  # rate
    recharge: Stress  # rate for each unit of area
    seepage: Stress  # elevation, conductance and, under a water table, the height over which that sets in
    start: np.ndarray  # the heads from which the solver starts

    @property
    def cell_size(self) -> tuple[float, float]:
        """The width and the height of a column."""
        width, height = self.grid.plan.boxes[-self.grid.shape[2], 2:]  # of the one at the origin
        return float(width), float(height)

    def is_at_rest(self, heads: np.ndarray) -> bool:
        """Whether all `heads` are at the one level that the boundaries have."""
        levels = np.r_[self.fixed.values[0], self.rivers.values[0]]
        if not len(levels) or np.ptp(levels):
            return False
        wet = heads[water_levels(self.grid, heads, self.boundaries.unconfined) > self.grid.bottoms]
        return bool(np.allclose(wet, levels[0], rtol=0, atol=_STILL))

    def shortfalls(self, heads: np.ndarray) -> np.ndarray:
        """Return the share of each well's rate that it fails to pump at these `heads`, as its cells run dry."""
        grid, cells, (rates,) = self.grid, self.wells.cells, self.wells.values
        saturation = (heads.flat[cells] - grid.bottoms.flat[cells]) / (grid.tops - grid.bottoms).flat[cells]
        wet = np.clip(saturation / DRYING, 0, 1) if self.boundaries.unconfined else np.ones(len(cells))
        lost = np.minimum(rates, 0) * (1 - wet**2 * (3 - 2 * wet))  # MODFLOW's own smooth step
        totals = np.bincount(self.wells.owners, rates)
        return np.asarray(np.bincount(self.wells.owners, lost) / np.where(totals == 0, 1, totals))

    def draws_like(self, other: "FlowModel", slack: float) -> bool:
        """Whether each well draws on the same cells as in `other`, at rates that differ by less than that share."""
        own, others = self.wells, other.wells
        return np.array_equal(own.cells, others.cells) and np.allclose(own.values, others.values, rtol=slack, atol=0)

    def in_longer_time(self, factor: float) -> "FlowModel":
        """Return the model in a unit of time that is `factor` times as long."""

        def scaled(stress: Stress, place: int) -> Stress:
            return stress._replace(
                values=tuple(own * factor if n == place else own for n, own in enumerate(stress.values))
            )

        k, k33, wells = self.properties.k * factor, self.properties.k33 * factor, self.boundaries.wells
        return replace(
            self,
            properties=self.properties._replace(k=k, k22=k, k33=k33),
            boundaries=replace(self.boundaries, wells=wells and replace(wells, rates=wells.rates * factor)),
            rivers=scaled(self.rivers, 1),
            wells=scaled(self.wells, 0),
            recharge=scaled(self.recharge, 0),
            seepage=scaled(self.seepage, 1),
        )

    def restarted(self, heads: np.ndarray) -> "FlowModel":
        """Return the model that starts from `heads`, and whose wells draw on what those leave wet of their screens."""
        levels = water_levels(self.grid, heads, self.boundaries.unconfined)
        wells = well_cells(self.grid, self.boundaries.wells, self.properties.k, levels)
        return replace(self, wells=wells, start=np.where(np.isnan(heads), self.start, heads))


def build_model(layers: ModelLayers, boundaries: Boundaries, fine: Properties) -> FlowModel:
    """Return the model of the properties `fine`, which lie on the box of the `layers`."""
    grid = layers.grid
    properties = fine.mapped(layers.from_box)
    if boundaries.are_made_up:
        fixed = _gradient_cells(layers, boundaries.gradient)
        start = np.full(grid.active.shape, (fixed.values[0].min() + fixed.values[0].max()) / 2)
        return FlowModel(grid, properties, boundaries, fixed, NO_STRESS, NO_STRESS, NO_STRESS, NO_STRESS, start)

    grid = replace(grid, active=drained_cells(layers, boundaries))
    area = layers.box.cell_width * layers.box.cell_height
    fixed = _fixed_cells(grid, boundaries.fixed_heads, boundaries.unconfined)
    rivers = _river_cells(grid, boundaries.rivers, properties.k33)
    columns = np.flatnonzero(grid.active.any(axis=0))
    highest = grid.cells_at(columns, np.inf)
    rates = np.zeros(len(columns)) if boundaries.recharge is None else boundaries.recharge[columns]
    recharge = Stress(highest[rates != 0], (rates[rates != 0],))
    seepage = NO_STRESS
    if boundaries.seepage:
        leakance = np.maximum(_leakance(grid, highest, properties.k33), rates / _SEEPAGE_RISE)
        ground = np.maximum(layers.ground[columns], grid.bottoms.flat[highest])
        onset = [np.full(len(ground), _SEEPAGE_ONSET)] if boundaries.unconfined else []
        seepage = Stress(highest, (ground, area * leakance, *onset))
    start = _starting_heads(layers, boundaries, np.r_[fixed.values[0], rivers.values[0]])
    wells = well_cells(grid, boundaries.wells, properties.k)
    return FlowModel(grid, properties, boundaries, fixed, rivers, wells, recharge, seepage, start)


def drained_cells(layers: ModelLayers, boundaries: Boundaries) -> np.ndarray:
    """Return the active cells in bodies that have steady heads. Refuse a model, or a well, that has none."""
    grid, wells = layers.grid, boundaries.wells
    bodies, count = layers.bodies()
    held = np.zeros(count + 1, bool)
    held[bodies.flat[_fixed_cells(grid, boundaries.fixed_heads, boundaries.unconfined).cells]] = True
    if boundaries.rivers:
        held[bodies.flat[grid.cells_at(boundaries.rivers.columns, boundaries.rivers.bottoms)]] = True
    columns = np.flatnonzero(grid.active.any(axis=0))
    at_ground = bodies.flat[grid.cells_at(columns, np.inf)]
    gain = np.zeros(count + 1)
    if boundaries.recharge is not None:
        gain += np.bincount(at_ground, boundaries.recharge[columns], count + 1)
        gain *= layers.box.cell_width * layers.box.cell_height
    pumped = well_cells(grid, wells, np.ones(grid.active.shape))
    gain += np.bincount(bodies.flat[pumped.cells], pumped.values[0], count + 1)
    if boundaries.seepage:
        held[at_ground] |= gain[at_ground] > 0
    held[0] = False
    if not held.any():
        raise TerraquiltError(_lack_of_outlet(boundaries.seepage, float(gain.sum())))
    if wells:
        for owner in pumped.owners[~held[bodies.flat[pumped.cells]]]:
            raise TerraquiltError(
                f"The well {wells.names[owner]!r} lies in a part of the aquifer that no fixed head or river reaches, "
                "and that has no recharge to spare, so it has no steady head. Give that part a boundary, or move it."
            )
    return np.asarray(held[bodies])


def _lack_of_outlet(seepage: bool, gain: float) -> str:
    if seepage:
        return (
            "The model has no source of water: its only outlet is seepage, and its recharge is no more than its wells "
            "pump, so it has no steady heads. Give more recharge, or fixed heads or rivers."
        )
    lack = "no outlet" if gain >= 0 else "no outlet or inlet that sets its level"
    return (
        f"The model has {lack}: recharge and wells alone give no steady heads. "
        "Give fixed heads or rivers in the aquifer, or let it seep at the ground."
    )


def _gradient_cells(layers: ModelLayers, gradient: float) -> Stress:
    """Fix each row's westernmost and easternmost column, at heads that fall to the top of the box.

    A pocket that touches neither would have no solution, so one of its cells is fixed too. No water flows there.
    """
    box, active = layers.box, layers.grid.active
    plan = np.reshape(np.asarray(active.any(axis=0)), box.shape[1:])
    ends = (plan.cumsum(axis=1) == 1) | (plan[:, ::-1].cumsum(axis=1) == 1)[:, ::-1]
    fixed = active & ends.ravel()
    bodies, count = layers.bodies()
    pockets = np.setdiff1d(np.arange(1, count + 1), bodies[fixed])
    cells = np.flatnonzero(np.isin(bodies, pockets))
    fixed.flat[cells[np.unique(bodies.flat[cells], return_index=True)[1]]] = True
    cells = np.flatnonzero(fixed)
    top = box.z_origin + box.shape[0] * box.z_size
    return Stress(cells, (top + gradient * box.cell_width * (box.shape[2] - 1 - cells % box.shape[2]),))


def _fixed_cells(grid: FlowGrid, fixed: FixedHeads | None, unconfined: bool) -> Stress:
    """A cell that several heads share takes their mean. An unconfined one that lies above its head is left dry."""
    if fixed is None:
        return NO_STRESS
    layers, owners = np.nonzero(grid.lengths_in(fixed.screens))
    cells, heads = layers * grid.active.shape[1] + fixed.screens.columns[owners], fixed.heads[owners]
    if unconfined:
        wet = heads > grid.bottoms.flat[cells]
        cells, heads = cells[wet], heads[wet]
    cells, places = np.unique(cells, return_inverse=True)
    return Stress(cells, (np.bincount(places, heads) / np.bincount(places),))


def _river_cells(grid: FlowGrid, rivers: Rivers | None, k33: np.ndarray) -> Stress:
    if rivers is None:
        return NO_STRESS
    cells = grid.cells_at(rivers.columns, rivers.bottoms)
    bottoms = np.maximum(rivers.bottoms, grid.bottoms.flat[cells])
    stages = np.maximum(rivers.stages, bottoms)  # a river below the aquifer's base drains it at that base
    of_ground = rivers.areas * _leakance(grid, cells, k33)
    conductances = np.where(np.isnan(rivers.conductances), of_ground, rivers.conductances)
    kept = grid.active.flat[cells]
    return Stress(cells[kept], (stages[kept], conductances[kept], bottoms[kept]), rivers.owners[kept])


def _leakance(grid: FlowGrid, cells: np.ndarray, k33: np.ndarray) -> np.ndarray:
    """Return the conductance of a unit of area, from the centre of each cell to its top."""
    return np.asarray(2 * k33.flat[cells] / (grid.tops.flat[cells] - grid.bottoms.flat[cells]))


def well_cells(grid: FlowGrid, wells: Wells | None, k: np.ndarray, levels: np.ndarray | None = None) -> Stress:
    """Share each well's rate among the cells of its screen by their transmissivity."""
    if wells is None:
        return NO_STRESS
    lengths = grid.lengths_in(wells.screens, levels)
    dry = ~lengths.any(axis=0)
    for owner in np.flatnonzero(dry & (wells.rates < 0)):
        raise NoSolution(
            f"the well {wells.names[owner]!r} is dry: the water table lies below its screen. "
            "Check its screen and its rate, and the conductivity around it"
        )
    lengths[:, dry] = grid.lengths_in(wells.screens)[:, dry]  # water can be poured in above the water table
    transmissivity = np.where(lengths > 0, lengths * k[:, wells.screens.columns], 0)
    owners, layers = np.nonzero(transmissivity.T)
    shares = transmissivity[layers, owners] / transmissivity.sum(axis=0)[owners]
    cells = layers * grid.active.shape[1] + wells.screens.columns[owners]
    return Stress(cells, (wells.rates[owners] * shares,), owners)


def _starting_heads(layers: ModelLayers, boundaries: Boundaries, levels: np.ndarray) -> np.ndarray:
    """Start where every outlet runs and every cell is wet: from below, the solver meets a model without an outlet."""
    shape = layers.grid.active.shape
    if boundaries.seepage:
        return np.broadcast_to(layers.ground + _SEEPAGE_RISE, shape)
    if boundaries.unconfined:
        return np.broadcast_to(np.maximum(layers.ground, levels.max()), shape)
    return np.full(shape, levels.max() if boundaries.rivers else (levels.min() + levels.max()) / 2)
