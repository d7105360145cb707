"""The maps that inform a pile: the ground, a geological map, and the user's own bases."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.header import Header, Legend
from ...io.raster.warp import read_elevation_map
from ...io.tables.fields import cell_text
from ...io.vector.polygons import read_polygons
from ...options import SimulateunitsOptions
from ...site.layering import Surfaces
from ...strata.logs import ColumnLogs
from ...strata.pile import NO_UNIT, Pile
from ..site.variables import named_classes
from .pile_logs import PileReader

log = logging.getLogger(__name__)

_MAP_FIELDS = ("unit", "code", "name", "formation", "value", "lithology", "geology")


def ground_between_collars(logs: ColumnLogs, plan: Grid) -> Surfaces:
    """Return the ground as the top of each log, and linear between them."""
    from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator
    from scipy.spatial import QhullError

    log.warning("There is no ground (TOP_SURFACE), so it is interpolated between the tops of the logs. Give a DEM.")
    order = np.lexsort((-logs.top, logs.hole))
    collars = logs.subset(order[np.unique(logs.hole[order], return_index=True)[1]])
    columns, place = np.unique(collars.column, return_inverse=True)
    tops = np.full(len(columns), -np.inf)
    np.maximum.at(tops, place, collars.top)
    cells = np.indices(plan.shape[1:]).reshape(2, -1).T * (plan.cell_height, plan.cell_width)
    ground = NearestNDInterpolator(cells[columns], tops)(cells)
    try:
        linear = LinearNDInterpolator(cells[columns], tops)(cells)
    except QhullError:  # the holes lie in one line
        linear = ground
    ground = np.where(np.isnan(linear), ground, linear).reshape(plan.shape[1:]).astype(np.float32)
    return Surfaces(ground, np.full(ground.shape, -np.inf, np.float32))


def read_outcrops(options: SimulateunitsOptions, reader: PileReader, grid: Grid) -> np.ndarray | None:
    """Return the place in the pile of the unit that the map shows in each column, or `NO_UNIT`."""
    if not options.geological_map:
        return None
    polygons = read_polygons(options.geological_map, grid, "geological map")
    table = polygons.table
    field = table.field(options.map_field, "unit field") if options.map_field else None
    texts = [list(map(cell_text, column)) for column in table.columns]
    if field is None and (usual := [place for place, name in enumerate(table.names) if name.lower() in _MAP_FIELDS]):
        field = max(usual, key=lambda place: sum(reader.rank_of(text) != NO_UNIT for text in set(texts[place])))
    if field is None:
        if not reader.is_over_rock:
            raise TerraquiltError(f"Set the unit field (MAP_FIELD) of the {table.label}. It has: {table.listing()}.")
        log.info("The %s has no field of units: all its polygons are outcrops of the bedrock.", table.label)
        return np.where(polygons.cover(), 1, NO_UNIT).astype(np.uint8)
    known = {text: reader.rank_of(text) for text in set(texts[field])}
    ranks = np.array([known[text] for text in texts[field]])[polygons.rows]
    if foreign := sorted(text for text, rank in known.items() if rank == NO_UNIT):
        units = ", ".join(f"{unit.code} ({unit.name})" for unit in reader.pile.units)
        said = f"Field {table.names[field]!r} of the {table.label} holds {', '.join(map(repr, foreign[:20]))}"
        if (ranks == NO_UNIT).all():
            raise TerraquiltError(f"{said}, and no unit of the pile: {units}. Choose its unit field (MAP_FIELD).")
        log.warning("%s, which the pile lacks, so those polygons say nothing. The pile has %s.", said, units)
    outcrops = np.full(grid.shape[1:], NO_UNIT, np.uint8)
    for rank in np.unique(ranks[ranks != NO_UNIT])[::-1]:  # where polygons overlap, the younger unit lies on top
        outcrops[polygons.part(ranks == rank).cover()] = rank
    return outcrops


def read_own_bases(options: SimulateunitsOptions, pile: Pile, grid: Grid) -> dict[int, np.ndarray]:
    """Return the user's surfaces by the place in the pile of the unit whose base each is."""
    paths = options.known_surfaces or ()
    bases = list(range(pile.bases))[-len(paths) :] if paths else []
    if options.known_units:
        names = {own.code: own.name for own in pile.units}
        codes = named_classes(options.known_units, Header(classes=tuple(names), legend=Legend(names)), "pile")
        bases = [list(names).index(int(code)) for code in codes]
    if len(set(bases)) != len(paths) or len(bases) != len(paths) or pile.bases in bases:
        raise TerraquiltError(
            f"{len(paths)} surface(s) are given (KNOWN_SURFACES) for the bases of "
            f"{', '.join(pile.units[base].name for base in bases) or 'no unit'}. List one unit for each (KNOWN_UNITS). "
            f"The last unit, {pile.units[-1].name}, has no base: its top is the base of the one above."
        )
    given = {}
    for base, path in zip(bases, paths, strict=True):
        given[base] = read_elevation_map(path, f"base of {pile.units[base].name}", grid)
        log.info("The base of %s is given in %d columns.", pile.units[base].name, np.isfinite(given[base]).sum())
    return given
