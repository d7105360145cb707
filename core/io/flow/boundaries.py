"""Fixed heads, rivers, wells and recharge, from GIS layers onto the columns of a flow grid, in the model's units."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...flow.boundaries import FixedHeads, Rivers, Wells
from ...flow.grid import Screens
from ...flow.layers import ModelLayers
from ..crs import span_text
from ..quantities.units import FLOW, LENGTH, TRANSMISSIVITY, VELOCITY, YEAR, Dimension, UnitSystem
from ..raster.warp import only_field, open_maps
from ..stated.band_units import band_factor
from ..stated.field_units import read_elevations, read_quantity
from ..tables.fields import Table
from .features import FeaturePoints, names_of, read_features, read_screens, sampled, well_places

log = logging.getLogger(__name__)

HEAD_NAMES = ("head", "heads", "hydraulichead", "waterlevel", "wl", "groundwaterlevel", "gwl", "gwe", "level", "h")
_STAGE_NAMES = ("stage", *HEAD_NAMES)
_BED_NAMES = ("bottom", "rbot", "bed", "bedbottom", "riverbottom")
_RATE_NAMES = ("rate", "q", "pumpingrate", "flowrate")
_RIVER_WIDTH = 10.0  # metres, where none is given
_RIVER_DEPTH = 1.0  # metres from the stage to the bottom of the bed, likewise
_SNAP = 0.75  # cells: a boundary that is drawn along the aquifer's outline runs in and out of it by about this much
_WETTEST = 10.0  # metres of recharge a year: more than falls on almost any place
_IMPOSSIBLE = 1000.0  # likewise, for a whole aquifer


class _Reaches(NamedTuple):
    """The parts of features that lie in one column each."""

    rows: np.ndarray
    columns: np.ndarray
    levels: np.ndarray
    falls: np.ndarray  # from the level at the start of each one's line
    sizes: np.ndarray
    dimensions: np.ndarray


def read_fixed_heads(source: str, layers: ModelLayers, units: UnitSystem) -> FixedHeads:
    """Read points, lines or polygons with a head. They hold in every layer, or between a top and a bottom."""
    table = read_features(source, "layer of fixed heads", layers.box, HEAD_NAMES)
    reaches = _reaches(table, HEAD_NAMES, layers, units)
    ground = np.full(len(table.places), np.nan)
    ground[reaches.rows] = layers.ground[reaches.columns]
    tops, bottoms = read_screens(table, ground, units.length, by_z=False)[:, reaches.rows]
    screens = Screens(reaches.columns, tops, bottoms)
    if not layers.grid.lengths_in(screens).any():
        raise TerraquiltError(f"The tops and bottoms of the {table.label} lie outside the aquifer. Check their datum.")
    _log_levels(table, reaches, "heads")
    return FixedHeads(screens, reaches.levels)


def read_rivers(source: str, layers: ModelLayers, units: UnitSystem) -> Rivers:
    """Read lines or polygons with a stage, and perhaps a bottom, a width and a conductance."""
    table = read_features(source, "layer of rivers", layers.box, _STAGE_NAMES)
    reaches = _reaches(table, _STAGE_NAMES, layers, units)
    metre = 1 / (units.length or 1)
    bed = table.guess(_BED_NAMES, "bottom of the bed")
    bottoms = np.nan if bed is None else read_elevations(table, bed, units.length)[reaches.rows] - reaches.falls
    bottoms = np.where(np.isnan(bottoms), reaches.levels - _RIVER_DEPTH * metre, bottoms)
    for row in reaches.rows[bottoms > reaches.levels]:
        raise TerraquiltError(
            f"The river on {table.where(row)} has its bottom above its stage. Give both as elevations."
        )
    widths = _positive(table, ("width",), LENGTH, units)[reaches.rows]
    usual_width = min(_RIVER_WIDTH * metre, layers.box.cell_width, layers.box.cell_height)
    areas = reaches.sizes * np.where(np.isnan(widths), usual_width, widths) ** (2 - reaches.dimensions)
    if len(set(reaches.dimensions)) > 1 and table.has(("conductance", "cond")):
        raise TerraquiltError(f"The {table.label} mixes kinds of shapes, whose conductances differ in unit. Keep one.")
    per_size = Dimension(TRANSMISSIVITY.length - int(reaches.dimensions[0]), -1)
    conductances = _positive(table, ("conductance", "cond"), per_size, units)[reaches.rows] * reaches.sizes
    _log_levels(table, reaches, "stages")
    if np.isnan(conductances).any():
        log.info("A river without a conductance has no bed to resist it, and without a width is %g wide.", usual_width)
    names = names_of(table, "river")
    return Rivers(reaches.columns, reaches.levels, bottoms, areas, conductances, reaches.rows, names)


def read_wells(source: str, layers: ModelLayers, units: UnitSystem) -> Wells:
    """Read points with a rate, and perhaps a screen."""
    table = read_features(source, "layer of wells", layers.box, _RATE_NAMES)
    rates = read_quantity(
        table, _needed(table, _RATE_NAMES, "which is negative where a well pumps"), FLOW, units, (), True
    )
    _require_values(table, rates, "rate")
    names, grid = names_of(table, "well"), layers.grid
    x, y = well_places(table)
    columns = grid.columns_at(x, y)
    for row in np.flatnonzero(columns < 0).tolist():
        raise TerraquiltError(
            f"The well {names[row]!r}, at ({x[row]:.10g}, {y[row]:.10g}), lies outside the aquifer: no cell there has "
            f"a value. The grid spans {span_text(layers.box.bounds)}. Check the well's place and CRS, or leave it out."
        )
    screens = Screens(columns, *read_screens(table, layers.ground[columns], units.length))
    if layers.box.shape[0] == 1 and not grid.lengths_in(screens).all():
        log.warning("The model has one layer, which some screens of the %s miss: all wells draw on it.", table.label)
        screens = replace(screens, tops=np.full(len(x), np.inf), bottoms=np.full(len(x), -np.inf))
    for row in np.flatnonzero(~grid.lengths_in(screens).any(axis=0)).tolist():
        cells = grid.active[:, columns[row]]
        raise TerraquiltError(
            f"The screen of the well {names[row]!r} lies outside the aquifer. It reaches from {screens.tops[row]:g} to "
            f"{screens.bottoms[row]:g}, and the aquifer there from {grid.tops[cells, columns[row]].max():g} to "
            f"{grid.bottoms[cells, columns[row]].min():g}. Check its unit and datum."
        )
    if not (rates < 0).any():
        log.warning("No well of the %s pumps: a rate above 0 injects water. To pump, make it negative.", table.label)
    pumped = -rates[rates < 0].sum()
    log.info("The %s has %d well(s), which pump %.4g %s.", table.label, len(x), pumped, _symbol(units, FLOW))
    return Wells(screens, rates, names)


def read_recharge(source: float | str, unit: str | None, layers: ModelLayers, units: UnitSystem) -> np.ndarray:
    """Return the recharge of each column, from a number or a raster. A `unit` that is given wins over the raster's."""
    used = np.asarray(layers.grid.active.any(axis=0))
    if isinstance(source, str):
        with open_maps(source, "recharge") as maps:
            plan = replace(layers.box, shape=(1, *layers.box.shape[1:]))
            rates, unit, label = only_field(maps, plan)[0].ravel().astype(float), unit or maps.unit, maps.label
        if (unknown := np.isnan(rates[used])).all():
            raise TerraquiltError(f"The {label} misses the aquifer, or has only nodata there. Check its extent.")
        if unknown.any():
            log.warning("The %s is unknown in %d of %d columns, which get none.", label, unknown.sum(), used.sum())
    else:
        rates, label = np.full(len(used), float(source)), "recharge"
    rates = np.nan_to_num(rates) * band_factor(unit or "", VELOCITY, units, label)
    mean = float(rates[used].mean())
    a_year = mean * units.size(VELOCITY) * YEAR
    said = f"The recharge is {mean:.4g} {_symbol(units, VELOCITY)} on average, which is {1000 * a_year:,.0f} mm a year."
    if abs(a_year) > _IMPOSSIBLE:
        raise TerraquiltError(f"{said} No aquifer gets as much. Say which unit it is in (--recharge-unit).")
    if abs(a_year) > _WETTEST:
        log.warning("%s That is more than it rains: check its unit (--recharge-unit).", said)
    else:
        log.info("%s", said)
    return rates


def _symbol(units: UnitSystem, dimension: Dimension) -> str:
    return units.or_else(UnitSystem(1, 1)).symbol(dimension)


def _needed(table: Table, names: Sequence[str], meaning: str) -> int:
    field = table.guess(names, names[0])
    if field is None:
        raise TerraquiltError(
            f"The {table.label} needs a field {names[0]!r}, {meaning}. It has: {table.listing()}. Add or rename one."
        )
    return field


def _require_values(table: Table, values: np.ndarray, name: str) -> None:
    if len(empty := np.flatnonzero(np.isnan(values))):
        raise TerraquiltError(f"The {table.label} has no {name} on {table.rows_text(empty)}. Fill that in.")


def _positive(table: Table, names: Sequence[str], dimension: Dimension, units: UnitSystem) -> np.ndarray:
    field = table.guess(names, names[0])
    values = np.full(len(table.places), np.nan) if field is None else read_quantity(table, field, dimension, units)
    for row in np.flatnonzero(values <= 0).tolist():
        raise TerraquiltError(f"The {names[0]} on {table.where(row)} is {values[row]:g}. Give more than 0, or none.")
    return values


def _reaches(table: Table, names: Sequence[str], layers: ModelLayers, units: UnitSystem) -> _Reaches:
    """Cut the features at the columns. A level is that of a field, which may fall to another's along a line, or Z."""
    samples = sampled(table, layers.box)
    if table.has(names) or not np.nan_to_num(samples.z).any():
        field = _needed(table, names, "an elevation, or else shapes with Z")
        starts = read_elevations(table, field, units.length, is_main=True)
        _require_values(table, starts, names[0])
        last = table.guess([f"{name}end" for name in names], f"{names[0]} at the end of a line")
        ends = starts if last is None else read_elevations(table, last, units.length, is_main=True)
        falls = np.nan_to_num(starts - ends)[samples.rows] * samples.along
        levels = starts[samples.rows] - falls
    else:
        log.info("The %s has no field %r, so the Z of its shapes is used.", table.label, names[0])
        levels, falls = samples.z, np.zeros(len(samples.z))
        _require_values(table, np.bincount(samples.rows, levels, len(table.places)), "Z")
    columns = _snapped_columns(samples, layers)
    if not (inside := columns >= 0).any():
        raise TerraquiltError(
            f"The {table.label} lies outside the aquifer: it meets no cell with a value. The grid spans "
            f"{span_text(layers.box.bounds)}. Check its CRS, or draw it on the aquifer."
        )
    if len(missed := np.setdiff1d(np.arange(len(table.places)), samples.rows[inside])):
        log.warning(
            "Features of the %s that lie outside the aquifer, left out: %s.", table.label, table.rows_text(missed)
        )
    keys = np.c_[samples.rows, columns, samples.dimensions][inside]
    (rows, columns, dimensions), places = (own.T for own in np.unique(keys, axis=0, return_inverse=True))

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(places.ravel(), values[inside])

    counts = total(np.ones(len(inside)))
    return _Reaches(rows, columns, total(levels) / counts, total(falls) / counts, total(samples.sizes), dimensions)


def _snapped_columns(samples: FeaturePoints, layers: ModelLayers) -> np.ndarray:
    """Return the column of each sample. One of a point or a line that lies just outside takes the column beside it."""
    box = layers.box
    columns = layers.grid.columns_at(samples.x, samples.y)
    for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        lost = (columns < 0) & (samples.dimensions < 2)
        x, y = samples.x[lost] + _SNAP * east * box.cell_width, samples.y[lost] + _SNAP * north * box.cell_height
        columns[lost] = layers.grid.columns_at(x, y)
    return columns


def _log_levels(table: Table, reaches: _Reaches, what: str) -> None:
    columns, levels = len(set(reaches.columns.tolist())), reaches.levels
    log.info(
        "The %s takes %d column(s), with %s from %g to %g.", table.label, columns, what, levels.min(), levels.max()
    )
