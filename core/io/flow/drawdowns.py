"""Read the drawdowns of pumping tests."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...flow.observations import ObservedHeads
from ...grid import Grid
from ..quantities.units import LENGTH, TIME, UnitSystem
from ..stated.field_units import read_quantity
from .features import names_of, read_features, read_screens, well_places
from .observations import Ground

log = logging.getLogger(__name__)

_TIMES = ("time", "elapsed", "elapsedtime", "t")
_DRAWDOWNS = ("drawdown", "ddn", "s")


def read_drawdowns(source: str, box: Grid, ground: Ground, units: UnitSystem) -> tuple[ObservedHeads, np.ndarray]:
    """Return the readings, with the drawdowns in place of heads, and the time of each."""
    table = read_features(source, "layer of drawdowns", box, (*_TIMES, *_DRAWDOWNS))
    time_field, field = table.guess(_TIMES, "field of the times"), table.guess(_DRAWDOWNS, "field of the drawdowns")
    if time_field is None or field is None:
        raise TerraquiltError(
            f"The {table.label} needs a row for each reading, with the fields 'time' and 'drawdown'. "
            f"It has: {table.listing()}."
        )
    times = read_quantity(table, time_field, TIME, units, _TIMES)
    drawdowns = read_quantity(table, field, LENGTH, units, _DRAWDOWNS, is_main=True)
    x, y = well_places(table)
    elevations = ground(x, y)
    tops, bottoms = read_screens(table, elevations, units.length)
    if (times < 0).any():
        raise TerraquiltError(
            f"The {table.label} has times below 0 on {table.rows_text(np.flatnonzero(times < 0))}. "
            "Count them from the start of the test."
        )
    for cause, rows in (("lack a value", np.isnan(times + drawdowns)), ("lie outside the model", np.isnan(elevations))):
        if rows.any():
            log.warning("Drawdowns that %s, left out: %s.", cause, table.rows_text(np.flatnonzero(rows)))
    if not len(kept := np.flatnonzero(~np.isnan(times + drawdowns + elevations))):
        raise TerraquiltError(f"No reading of the {table.label} both lies in the model and has values. Check its CRS.")
    wells = names_of(table, "reading")
    names = tuple(f"{wells[row]} at time {times[row]:g}" for row in kept)
    log.info("%d drawdowns are read, up to the time %g.", len(kept), times[kept].max())
    return ObservedHeads(x[kept], y[kept], tops[kept], bottoms[kept], drawdowns[kept], names), times[kept]
