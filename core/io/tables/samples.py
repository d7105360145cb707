"""Samples from a layer or table: points, or intervals of boreholes, in the grid's CRS."""

import dataclasses
import logging
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ...errors import TerraquiltError
from ...limits import require_points
from ..crs import crs_name, is_projected, parse_crs
from ..vector.layers import could_be_degrees, reproject
from .class_table import read_values
from .fields import LATITUDES, LONGITUDES, PLACE_NAMES, Z_NAMES, Table, bare
from .locations import locate
from .numerals import drop_missing_codes
from .table import read_table

log = logging.getLogger(__name__)

_ROLES = ("value", "x", "y", "z", "top", "bottom", "collar")
_VALUE_NAMES = ("value", "facies", "class", "code", "lithology", "litho", "category", "val", "var")
_INTERVAL_NAMES = [
    (pattern.format(top), pattern.format(bottom))
    for top, bottom in (("top", "bottom"), ("top", "base"), ("top", "bot"), ("from", "to"))
    for pattern in ("{}", "depth{}", "{}depth", "z{}")
]

Coordinates = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Samples:
    """Each sample has a place and a value. A point's top and bottom are one elevation; 2-D samples have neither."""

    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    top: np.ndarray | None = None
    bottom: np.ndarray | None = None
    names: dict[int, str] = field(default_factory=dict)
    crs: str | None = None
    label: str = "hard data"
    swapped: Callable[[], Coordinates] | None = None  # where reprojected samples would lie with x and y exchanged

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least and greatest coordinates, as (xmin, ymin, xmax, ymax)."""
        x, y = self.x[np.isfinite(self.x)], self.y[np.isfinite(self.y)]
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def read_samples(options: Namespace, crs: str | None = None, category_names: dict[int, str] | None = None) -> Samples:
    """Read `options.hard_data` as its field options say, and reproject it to `crs`."""
    asked = {role: name for role in _ROLES if (name := getattr(options, f"{role}_field", None))}
    table = read_table(options.hard_data, "hard data", (*asked.values(), *PLACE_NAMES, *Z_NAMES, *_VALUE_NAMES))
    if not len(table.places):
        raise TerraquiltError(f"The {table.label} has no rows. Check the file, and any selection or filter on it.")
    fields = {role: table.field(name, f"{role} field") for role, name in asked.items()}
    points = locate(table, fields.get("x"), fields.get("y"))
    if "value" not in fields:
        fields["value"] = _guess_value_field(table, {*fields.values(), *points.fields})
    values, names = read_values(table, fields["value"], getattr(options, "class_table", None), category_names or {})
    top, bottom = _elevations(table, fields, points.rows, points.z)
    values = values[points.rows]
    require_points(len(values), table.label)

    placed, unplaced = points.placed(table)
    kept = placed & ~np.isnan(values)
    for count, lack in ((unplaced, "location"), (np.count_nonzero(placed & ~kept), "value")):
        if count:
            log.warning("Hard data without a %s, left out: %d.", lack, count)
    if not kept.any():
        raise TerraquiltError(
            f"No row of the {table.label} has both a location and a value in {table.names[fields['value']]!r}. "
            f"Check the fields: {table.listing()}."
        )
    if top is not None and bottom is not None:
        top, bottom = top[kept], bottom[kept]
    source = parse_crs(given, "CRS of the data") if (given := getattr(options, "data_crs", None)) else table.crs
    samples = Samples(points.x[kept], points.y[kept], values[kept], top, bottom, names, None, table.label)
    in_degrees = any(bare(table.names[place]) in LONGITUDES + LATITUDES for place in points.fields)
    return _reprojected(samples, source, crs, in_degrees, is_layer=table.geometry is not None)


def _guess_value_field(table: Table, taken: set[int]) -> int:
    names = {place: bare(name) for place, name in enumerate(table.names) if place not in taken}
    free = [place for place, name in names.items() if name not in PLACE_NAMES and name != f"field{place + 1}"]
    for found in (
        [place for place in free if names[place] in _VALUE_NAMES],
        [place for place in free if names[place] not in Z_NAMES],
        free,
        [place for place, name in names.items() if name not in PLACE_NAMES],
    ):
        if len(found) == 1:
            log.info("The value field is %r.", table.names[found[0]])
            return found[0]
        if found:
            break
    raise TerraquiltError(f"Set the value field of the {table.label}. Its fields are: {table.listing()}.")


def _elevations(
    table: Table, fields: dict[str, int], rows: np.ndarray, heights: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray] | tuple[None, None]:
    """Return the top and the bottom of each sample; `heights` is the geometry's Z."""

    def read(place: int) -> np.ndarray:
        values = table.numbers(place)
        drop_missing_codes(values, f"field {table.names[place]!r}")
        return values[rows]

    if ("top" in fields) != ("bottom" in fields) or ("top" in fields and "z" in fields):
        raise TerraquiltError(
            "Give either a z field, for points, or both a top field and a bottom field, for intervals. "
            "The elevation of the ground goes in the collar field."
        )
    if "top" not in fields and "z" not in fields:
        if "collar" in fields:
            raise TerraquiltError("A collar field needs depths below it. Give a top and a bottom field, or a z field.")
        return _unnamed_elevations(table, fields["value"], heights, read)

    top = read(fields.get("top", fields.get("z", 0)))
    bottom = read(fields["bottom"]) if "bottom" in fields else top
    if "collar" in fields:
        if (bottom < 0).any() and not (bottom > 0).any():
            raise TerraquiltError(
                f"The depths of the {table.label} are negative. Depths count downward from the collar: "
                "drop their sign, or leave out the collar field if they are elevations."
            )
        collar = read(fields["collar"])
        top, bottom = collar - top, collar - bottom
    if (top < bottom).any():
        if (top > bottom).any():
            remedy = "Mend that row."
        elif "collar" in fields:
            remedy = "With a collar field they are read as depths; leave it out if they are elevations."
        else:
            remedy = "They are read as elevations; give a collar field if they are depths."
        raise TerraquiltError(
            f"The top lies below the bottom on {table.where(rows[(top < bottom).argmax()])}. {remedy}"
        )
    return top, bottom


def _unnamed_elevations(
    table: Table, value_field: int, heights: np.ndarray | None, read: Callable[[int], np.ndarray]
) -> tuple[np.ndarray, np.ndarray] | tuple[None, None]:
    """Take the geometry's Z, or a field with a usual name. In a table of intervals either would be the collar's."""
    own = {bare(name): name for name in table.names}
    ends = next(((own[top], own[bottom]) for top, bottom in _INTERVAL_NAMES if top in own and bottom in own), None)
    if ends:
        log.warning("The %s seems to hold intervals, from %r to %r: set the top and bottom fields.", table.label, *ends)
    elif heights is None or not np.nan_to_num(heights).any():  # a flat Z often only fills the geometry type
        try:
            if (guess := table.guess(Z_NAMES, "z field")) not in (None, value_field):
                heights = read(guess)
                log.info("The z field is %r.", table.names[guess])
        except TerraquiltError as error:  # a 2-D job must not fail on a field that it does not use
            log.warning("%s No field is used as elevations.", error)
    return (None, None) if heights is None else (heights, heights)


def _reprojected(samples: Samples, source: str | None, target: str | None, in_degrees: bool, is_layer: bool) -> Samples:
    x, y, label = samples.x, samples.y, samples.label
    if source is None:
        if target and in_degrees and could_be_degrees(x, y) and is_projected(target):
            raise TerraquiltError(
                f"The {label} holds longitude and latitude, but the grid is projected. "
                "Set the CRS of the data, such as EPSG:4326 (--data-crs)."
            )
        if target:
            log.log(logging.WARNING if is_layer else logging.INFO, "The %s has no CRS: the grid's is used.", label)
        return dataclasses.replace(samples, crs=target)
    if target is None:
        return dataclasses.replace(samples, crs=source)
    if not is_projected(source) and not (abs(y) <= 90).any():
        cause = "x and y seem to be swapped" if could_be_degrees(x, y) else "its coordinates are not in degrees"
        raise TerraquiltError(
            f"The {label} should hold longitude and latitude ({crs_name(source)}), but {cause}: the first point is "
            f"({x[0]:.10g}, {y[0]:.10g}). Check the x and y fields, or set the CRS of the data (--data-crs)."
        )
    east, north = reproject(x, y, source, target, label)
    if not np.isfinite(east).any():
        raise TerraquiltError(
            f"No point of the {label} can be reprojected to the grid's CRS. Check the CRS of the data, "
            f"{crs_name(source)}, and that x and y are not swapped."
        )
    return dataclasses.replace(
        samples, x=east, y=north, crs=target, swapped=lambda: reproject(y, x, source, target, label)
    )
