"""The ground at the collars: it gives an elevation to those without one, and is a check on the others."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ..crs import reproject, span_text
from ..quantities.heights import Heights
from ..quantities.references import require_one_datum
from ..quantities.units import FOOT, ratio
from ..tables.fields import Table
from .collars import Collars, CollarSystem, say_unit_stays
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

_FAR_FROM_DEM = 5.0  # metres: a national DEM and a hand-held GPS differ by less


def on_ground(collars: Collars, table: Table, dem: str | None, warnings: HoleWarnings) -> Collars:
    """Give the DEM's elevation to collars without one, and warn of those that lie far from it."""
    frame, system = collars
    z = ground = frame["elevation"].to_numpy()
    if dem:
        ground, heights, label = _dem_at(dem, frame.geometry.x.to_numpy(), frame.geometry.y.to_numpy(), system.crs)
        datum = require_one_datum({f"the {table.label}": system.datum, f"the {label}": heights.datum})
        system = _with_unit_of_dem(system._replace(datum=datum), z, ground, heights)
        ground = heights.converted(ground, system.elevation_unit, label)
        if np.isnan(z).all():
            system = system._replace(elevation_name="DEM")
    elif np.isnan(z).all():
        raise TerraquiltError(
            f"The {table.label} has no elevations. Give a DEM, or set the collar field to one of: {table.listing()}."
        )
    far = abs(z - ground) > _FAR_FROM_DEM / (system.elevation_unit or 1)
    if 2 * far.sum() > np.count_nonzero(~np.isnan(z + ground)):
        with np.errstate(all="ignore"):
            factor = np.nanmedian(z / ground)
        if min(abs(factor * FOOT - 1), abs(factor / FOOT - 1)) < 0.05:
            raise TerraquiltError(
                f"The elevations of the {table.label} are {factor:.2f} times the DEM's, so one is in feet and the "
                "other in metres. Add the unit to the field's name, as in 'elevation (ft)', and set the unit of the "
                "elevations to the DEM's."
            )
    names, rows = frame["hole"].to_numpy(), frame["row"].to_numpy()
    for hole in np.flatnonzero(far):
        text = f"its elevation, {z[hole]:.6g}, is kept, but the DEM has {ground[hole]:.6g}"
        warnings.add("collars far from the DEM", names[hole], table, rows[hole], text)
    for hole in np.flatnonzero(np.isnan(ground)):
        if np.isnan(z[hole]):
            text = f"it has no elevation{', nor has the DEM there' * bool(dem)}, so its intervals are left out"
            warnings.add("collars without an elevation", names[hole], table, rows[hole], text)
        else:
            warnings.add("collars off the DEM", names[hole], table, rows[hole], "its elevation is kept, unchecked")
    if len(taken := np.flatnonzero(np.isnan(z) & ~np.isnan(ground))):
        log.info(
            "Collars that take their elevation from the DEM: %d. See %s.", len(taken), table.rows_text(rows[taken])
        )
    return Collars(frame.assign(elevation=np.where(np.isnan(z), ground, z)), system)


def _with_unit_of_dem(system: CollarSystem, z: np.ndarray, ground: np.ndarray, heights: Heights) -> CollarSystem:
    """Collars that state no unit have the DEM's, unless their own elevations fit it better once it is converted."""
    if system.is_unit_stated or not heights.unit:
        return system
    both = ~np.isnan(z + ground)
    converted = ground * ratio(heights.unit, system.elevation_unit)
    if both.any() and np.median(abs(z - converted)[both]) < np.median(abs(z - ground)[both]):
        return system
    say_unit_stays(heights.unit, system.horizontal_unit)
    return system._replace(elevation_unit=heights.unit, is_unit_stated=True)


def _dem_at(path: str, x: np.ndarray, y: np.ndarray, crs: str | None) -> tuple[np.ndarray, Heights, str]:
    """Interpolate between the four cells around each point, reading no others. A point in a void has no ground."""
    from ..raster.source import open_source
    from ..stated.band_units import stated_heights

    with open_source(path, "DEM") as source:
        grid = source.grid
        heights = stated_heights(source.unit(), grid.crs, source.label)
        if crs and grid.crs:
            x, y = reproject(x, y, crs, grid.crs, "collar table")
        own_rows, own_columns = grid.locate(x, y)
        inside = np.flatnonzero(own_rows >= 0)
        if len(x) and not len(inside):
            raise TerraquiltError(
                f"No collar lies on the {source.label}. They span {span_text((x.min(), y.min(), x.max(), y.max()))}; "
                f"it spans {span_text(grid.bounds)}. Check both, and set the CRS of the collars."
            )
        ground = np.full(len(x), np.nan)
        source.find_voids(are_elevations=True)
        for point in inside:
            row = np.clip((grid.north - y[point]) / grid.cell_height - 0.5, 0, grid.shape[1] - 1)
            column = np.clip((x[point] - grid.west) / grid.cell_width - 0.5, 0, grid.shape[2] - 1)
            window = slice(int(row), int(row) + 2), slice(int(column), int(column) + 2)
            cells = source.read([1], *window)[0]
            weights = np.outer([1 - row % 1, row % 1], [1 - column % 1, column % 1])[: len(cells), : cells.shape[1]]
            known = np.isfinite(cells) & (weights > 0)
            if known[own_rows[point] - int(row), own_columns[point] - int(column)]:
                ground[point] = np.average(cells[known], weights=weights[known])
    return ground, heights, source.label
