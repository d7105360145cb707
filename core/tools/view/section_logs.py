"""The boreholes near a section, projected onto it."""

import logging
from typing import Any

import numpy as np
import shapely

from ...errors import TerraquiltError
from ...io.raster.header import Header, Legend
from ...io.tables.class_names import find_name
from ...io.tables.fields import Table, cell_text
from ...io.tables.numerals import readings
from ...io.vector.shapes import single_parts
from ...report.cuts import Key, Logs
from .cutting import key_of

log = logging.getLogger(__name__)

_LISTED = 8  # lithologies, in a warning


def logs_near(table: Table, header: Header, line: Any, scale: tuple[float, float], reach: float) -> Logs | None:
    """Project the intervals whose middle is within `reach` of the line onto it."""
    parts, owners = single_parts(np.asarray(table.geometry))
    if (shapely.get_dimensions(parts) > 1).any() or not shapely.has_z(parts).all():
        raise TerraquiltError(
            f"The {table.label} must be lines or points with elevations (Z). Make them with importboreholes."
        )
    corners, places = shapely.get_coordinates(parts, include_z=True, return_index=True)
    corners[:, :2] *= scale
    points = np.flatnonzero(shapely.get_dimensions(parts)[places] == 0)
    starts = np.flatnonzero(places[:-1] == places[1:])
    ends = corners[np.c_[np.r_[starts, points], np.r_[starts + 1, points]]]
    near = shapely.distance(line, shapely.points(ends[..., :2].mean(axis=1))) <= reach
    if not near.any():
        log.warning("No borehole lies within %g of the line. Raise the borehole distance to show some.", reach)
        return None
    ends, rows = ends[near], owners[places[np.r_[starts, points]]][near]
    distances = shapely.line_locate_point(line, shapely.points(ends[..., :2]))
    values = _values(table, header)
    hole_field = table.guess(["hole"], "hole")
    return Logs(
        segments=np.stack([distances, ends[..., 2]], axis=-1),
        values=values[rows],
        holes=["" if hole_field is None else cell_text(table.columns[hole_field][row]) for row in rows],
        key=key_of(header) or _own_key(table, values),
    )


def _values(table: Table, header: Header) -> np.ndarray:
    """Return each feature's value. A lithology in words is the class of that name."""
    field = table.guess(["value"], "value")
    if field is None:
        log.warning("The %s have no field called 'value', so they are drawn without colours.", table.label)
        return np.full(len(table.places), np.nan)
    codes = {name: code for code, name in header.legend.names.items()}
    cells = table.columns[field]
    words = {cell for cell in set(cells) if isinstance(cell, str) and cell.strip() and not readings(cell)}
    found = {word: find_name(word, codes) for word in words}
    if unknown := sorted(word for word in words if found[word] is None):
        log.warning(
            "Lithologies of the %s that name no class are drawn white: %s. To colour them, import the boreholes with "
            "a class table.",
            table.label,
            ", ".join(map(repr, unknown[:_LISTED])),
        )
    return table.numbers(field, [found[cell] if cell in words else cell for cell in cells])


def _own_key(table: Table, values: np.ndarray) -> Key:
    """Return the classes that importboreholes named, for a section that has none, such as one of heads."""
    field = table.guess(["classname"], "class name")
    if field is None:
        return {}
    names = {code: cell_text(name) for code, name in zip(values.tolist(), table.columns[field]) if not np.isnan(code)}
    return key_of(Header(categorical=True, classes=tuple(sorted(names)), legend=Legend(names)))
