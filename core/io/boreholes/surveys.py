"""The directions of holes, from fields of dip and azimuth, whichever way the dip is counted."""

import contextlib
import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...site.minimum_curvature import HolePaths, Stations
from ..quantities.labels import label_words
from ..quantities.units import ANGLE, UnitSystem
from ..stated.field_units import read_quantity
from ..tables.fields import Table, bare, words_of
from ..tables.names import INCLINATION_NAMES
from .holes import NamedHoles, deepens, hole_names, numbered
from .log_fields import azimuth_field, dip_field, station_field
from .tables import hole_field
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

STEEP = 89.5  # degrees: without an azimuth such a hole is put under 1% of its length astray
_CLOSE = (30, 60)  # a typical inclination between these may count from the vertical or from the horizontal
_LEVEL = 10  # a typical dip below this more likely counts from the vertical, or stands for "not measured"
_SHARP_TURN = 30  # degrees between two stations; rods bend by a few
_REVERSAL = 170  # no arc joins two opposite directions
_ANGLES = ("angle", "angles", "angular")
_CONVENTION_WORDS = ("vert", "horiz", "hor", "below", "off", "down")
_ASK = "Set the dip convention of importboreholes (DIP_CONVENTION)."


class Directions(NamedTuple):
    """Degrees, for each row of a table."""

    azimuths: np.ndarray
    plunges: np.ndarray  # below the horizontal; NaN where the row gives no direction


def read_directions(table: Table, convention: str = "auto") -> Directions | None:
    """Return the directions that a table gives, if it has a field of dips."""
    azimuth = azimuth_field(table)
    if (field := dip_field(table)) is None:
        if azimuth is not None:
            log.warning(
                "The %s has the field %r but none of dips, so it is not used. For inclined holes, call one 'dip'.",
                table.label,
                table.names[azimuth],
            )
        return None
    dips = read_quantity(table, field, ANGLE, UnitSystem(), _ANGLES, understood=_CONVENTION_WORDS).round(9)
    if np.isnan(dips).all():
        return None
    where = f"Field {table.names[field]!r} of the {table.label}"
    if convention == "auto":
        convention = _stated_convention(table, field, dips, where) or _guess_convention(table, field, dips, where)
    plunges = {"negative_down": -dips, "positive_down": dips, "always_down": abs(dips), "from_vertical": 90 - dips}
    if (wrong := abs(plunges[convention]) > 90).any():
        row = int(wrong.argmax())
        raise TerraquiltError(f"The dip on {table.where(row)} is {dips[row]:g}, which is out of range. Mend it.")
    if azimuth is None and (abs(plunges[convention]) < STEEP).any():
        raise TerraquiltError(
            f"{where} gives inclined holes, but no field gives their azimuth. Call that field 'azimuth', "
            "or remove the dips if they are not the holes'."
        )
    if azimuth is None:
        return Directions(np.full(len(dips), np.nan), plunges[convention])
    return Directions(read_quantity(table, azimuth, ANGLE, UnitSystem(), _ANGLES).round(9), plunges[convention])


def _stated_convention(table: Table, field: int, dips: np.ndarray, where: str) -> str | None:
    """Return the convention of a field such as "Dip (deg from vertical)"."""
    words = " ".join(label_words(" ".join([table.names[field], *table.units[field : field + 1]])))
    if "vert" in words or "zenith" in words:
        log.info("%s is read as degrees from the vertical, as it says.", where)
        return "from_vertical"
    if "hor" in words.split() or "horiz" in words:
        if (dips < 0).any() and (dips > 0).any():
            return None
        log.info("%s is read as degrees below the horizontal, as it says.", where)
        return "always_down"
    return None


def _guess_convention(table: Table, field: int, dips: np.ndarray, where: str) -> str:
    """Most holes start steeply, wherever they go from there, so the angle at their top shows how it is counted."""
    if (dips < 0).any() and (dips > 0).any():
        raise TerraquiltError(f"{where} has dips of both signs, so some holes may go upward. {_ASK}")
    typical = np.median(abs(_at_the_top(table, dips)))
    spellings = {bare(table.names[field]), *words_of(table.names[field])}
    if not spellings.isdisjoint(INCLINATION_NAMES) and not (dips < 0).any():
        if typical <= _CLOSE[0]:
            log.info("%s is read as degrees from the vertical.", where)
            return "from_vertical"
        if typical < _CLOSE[1]:
            raise TerraquiltError(f"{where} may count from the vertical or from the horizontal. {_ASK}")
        if np.nanmax(dips) > 90:  # only an angle from the vertical can exceed 90°
            log.info("%s passes 90, and is read as degrees from the vertical.", where)
            return "from_vertical"
        if table.has(["md"]) and typical < STEEP:  # the survey of an oil well may start where it is already flat
            raise TerraquiltError(f"{where} may count from the vertical or from the horizontal. {_ASK}")
    elif typical < _LEVEL:
        raise TerraquiltError(
            f"{where} makes most holes start nearly horizontal, unless it counts from the vertical. {_ASK}"
        )
    log.info("%s is read as degrees below the horizontal.", where)
    return "always_down"


def _at_the_top(table: Table, dips: np.ndarray) -> np.ndarray:
    """Return each hole's shallowest dip, or every dip if the table does not show the holes."""
    rows = np.flatnonzero(~np.isnan(dips))
    with contextlib.suppress(TerraquiltError):  # where these fields matter, they are read again
        hole, station = hole_field(table, None), station_field(table)
        if station is not None:
            depths = abs(table.numbers(station))
            if hole is None:  # a hole starts where the depths start again
                return dips[rows[~deepens(depths[rows])]]
            rows = rows[np.argsort(depths[rows], kind="stable")]
            return dips[rows[np.unique(numbered(hole_names(table, hole)).numbers[rows], return_index=True)[1]]]
    return dips[rows]


def usable_stations(
    table: Table,
    rows: np.ndarray,
    holes: NamedHoles,
    depths: np.ndarray,
    directions: Directions,
    warnings: HoleWarnings,
) -> Stations:
    """Return the stations of `rows`, whose `holes` and `depths` are given, and warn of those that cannot be used."""
    azimuths, plunges = directions.azimuths[rows], directions.plunges[rows]
    azimuths = np.where(np.isnan(azimuths) & (abs(plunges) >= STEEP), 0, azimuths)
    usable = (depths >= 0) & (abs(azimuths) <= 360) & ~np.isnan(plunges)
    for entry in np.flatnonzero(~usable & ~np.isnan(plunges)):
        lack = "depth" if abs(azimuths[entry]) <= 360 else "azimuth"
        warnings.add("unusable surveys", holes.name(entry), table, rows[entry], f"no valid {lack}, so it is left out")
    entries = np.flatnonzero(usable)
    _, first, twin = np.unique(holes.numbers[entries] + 1j * depths[entries], return_index=True, return_inverse=True)
    kept = entries[first]
    for entry, other in zip(entries, kept[twin], strict=True):
        if (azimuths[entry], plunges[entry]) != (azimuths[other], plunges[other]):
            text = f"{table.place_word} {table.places[rows[other]]} gives another direction there, which is used"
            warnings.add("surveys at one depth", holes.name(entry), table, rows[entry], text)
    stations = Stations(holes.numbers[kept], depths[kept], azimuths[kept], plunges[kept])
    with np.errstate(all="ignore"):
        turns = HolePaths(stations, len(holes.names)).dogleg_above(stations.holes, stations.depths)
    for entry, turn in zip(kept[turns > _SHARP_TURN], turns[turns > _SHARP_TURN], strict=True):
        if turn > _REVERSAL:
            raise TerraquiltError(f"The hole turns back on itself on {table.where(rows[entry])}. Mend that survey.")
        warnings.add("sharp turns", holes.name(entry), table, rows[entry], f"the hole turns by {turn:.0f} degrees")
    return stations
