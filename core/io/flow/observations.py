"""Read observed heads, and write their residuals."""

import itertools
import logging
from collections.abc import Callable, Sequence

import numpy as np

from ...errors import TerraquiltError
from ...flow.observations import HeadFit, ObservedHeads
from ...grid import Grid
from ..crs import span_text
from ..stated.field_units import read_elevations
from ..vector.features import write_features
from .boundaries import HEAD_NAMES
from .features import names_of, read_features, read_screens, well_places

log = logging.getLogger(__name__)

Ground = Callable[[np.ndarray, np.ndarray], np.ndarray]  # the model's top at points of the map, NaN outside it


def read_observations(
    source: str, field_name: str | None, box: Grid, ground: Ground, unit: float | None
) -> ObservedHeads:
    """Read points with a head, and perhaps a screen. Those outside the model, or without a head, are left out."""
    table = read_features(source, "layer of observed heads", box, HEAD_NAMES)
    field = table.find(field_name, HEAD_NAMES, "field of the observed heads")
    if field is None:
        raise TerraquiltError(
            f"The {table.label} needs a field 'head', with the water's elevation. It has: {table.listing()}. "
            "Name the field (--head-field)."
        )
    heads = read_elevations(table, field, unit, is_main=True)
    places = np.array(well_places(table))
    x, y = _moved_inside(places, box, ground)
    elevations = ground(x, y)
    tops, bottoms = read_screens(table, elevations, unit)
    for cause, rows in (("have no head", np.isnan(heads)), ("lie outside the model", np.isnan(elevations))):
        if rows.all():
            span = span_text((x.min(), y.min(), x.max(), y.max()))
            raise TerraquiltError(
                f"The points of the {table.label} all {cause}. They span {span}"
                f", and the realizations {span_text(box.bounds)}. Check the field {table.names[field]!r} and the CRS."
            )
        if rows.any():
            log.warning("Observations that %s, left out: %s.", cause, table.rows_text(np.flatnonzero(rows)))
    kept = np.flatnonzero(~np.isnan(heads + elevations))
    if not len(kept):
        raise TerraquiltError(f"No point of the {table.label} both lies in the model and has a head. Check it.")
    log.info("%d observed heads are read from the field %r.", len(kept), table.names[field])
    return ObservedHeads(x, y, tops, bottoms, heads, names_of(table, "observation"), places).chosen(kept)


def _moved_inside(places: np.ndarray, box: Grid, ground: Ground) -> np.ndarray:
    """Move each point that lies less than a cell outside the model into it: wells line the edges of a valley."""
    moved = places.copy()
    for share, angle in itertools.product((0.25, 0.5, 0.75, 1), np.arange(8) * np.pi / 4):
        outside = np.flatnonzero(np.isnan(ground(*moved)))
        step = share * np.array([[box.cell_width * np.cos(angle)], [box.cell_height * np.sin(angle)]])
        found = outside[~np.isnan(ground(*(places[:, outside] + step)))]
        moved[:, found] += step
    if count := np.count_nonzero((moved != places).any(axis=0)):
        log.info("%d observation(s) lie less than a cell outside the model, and take the cell beside them.", count)
    return moved


def write_residuals(
    path: str, observations: ObservedHeads, fit: HeadFit, numbers: Sequence[int], crs: str | None
) -> None:
    """Write a point for each observation in each of the realizations that have these `numbers`."""
    import shapely

    def for_each(values: np.ndarray) -> np.ndarray:
        return np.tile(values, len(numbers))

    columns = {
        "name": for_each(np.array(observations.names, object)),
        "realization": np.repeat(numbers, len(observations.names)).astype(np.int32),
        "observed": for_each(observations.heads),
        "simulated": fit.simulated.ravel(),
        "residual": fit.residuals.ravel(),
        "spanned": for_each(fit.spanned).astype(np.int32),
    }
    write_features(path, list(for_each(shapely.points(*observations.places))), columns, crs, "Point")
