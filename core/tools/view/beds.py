"""The beds of boreholes, to draw in a section, on a slice or in a scene."""

import logging
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...errors import TerraquiltError
from ...io.raster.header import Header, Legend
from ...io.raster.stacks.volume import Volume
from ...io.tables.class_names import find_name
from ...io.tables.fields import Table, cell_text
from ...io.tables.numerals import readings
from ...io.vector.shapes import read_shapes, single_parts
from ...report.view.panels import Key
from .cutting import key_of

log = logging.getLogger(__name__)

_LISTED = 8  # lithologies, in a warning


@dataclass(frozen=True)
class Beds:
    """Straight pieces of holes. A point is a piece whose ends are one."""

    ends: np.ndarray  # (piece, top or bottom, x y z)
    values: np.ndarray  # NaN for a bed that is ignored, or has no class
    holes: np.ndarray  # the name of each piece's hole, or ''
    key: Key  # empty where the values are no classes

    def subset(self, kept: np.ndarray) -> "Beds":
        return replace(self, ends=self.ends[kept], values=self.values[kept], holes=self.holes[kept])

    def collars(self) -> "Beds":
        """Return the highest piece of each hole. Without names, each place is a hole."""
        order = np.argsort(-self.ends[:, 0, 2], kind="stable")
        labels = [self.holes[piece] or str(self.ends[piece, 0, :2].tolist()) for piece in order]
        return self.subset(order[np.unique(labels, return_index=True)[1]])


def read_beds(source: str, volume: Volume, needs_elevations: bool = True) -> Beds:
    """Read boreholes in the CRS of `volume`, and in its classes."""
    table = read_shapes(source, volume.grid, "boreholes", "LineString")
    parts, owners = single_parts(np.asarray(table.geometry))
    if (shapely.get_dimensions(parts) > 1).any() or (needs_elevations and not shapely.has_z(parts).all()):
        raise TerraquiltError(
            f"The {table.label} must be lines or points with elevations (Z). Make them with importboreholes."
        )
    corners, places = shapely.get_coordinates(parts, include_z=True, return_index=True)
    points = np.flatnonzero(shapely.get_dimensions(parts)[places] == 0)
    starts = np.flatnonzero(places[:-1] == places[1:])
    ends = corners[np.c_[np.r_[starts, points], np.r_[starts + 1, points]]]
    rows = owners[places[np.r_[starts, points]]]
    values = _values(table, volume.header, is_needed=needs_elevations)
    ignored_ends, ignored_rows = _ignored(table, ends, rows)
    ends = np.concatenate([ends, ignored_ends])
    hole_field = table.guess(["hole", "well", "borehole"], "hole")
    names = [""] * len(values) if hole_field is None else list(map(cell_text, table.columns[hole_field]))
    return Beds(
        ends=ends,
        values=np.r_[values[rows], np.full(len(ignored_rows), np.nan)],
        holes=np.array(names, object)[np.r_[rows, ignored_rows]],
        key=key_of(volume.header) or _own_key(table, values),
    )


def _ignored(table: Table, ends: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the ends and the rows of the ignored beds that importboreholes notes above and below an interval."""
    found, owners = [np.zeros((0, 2, 3))], [np.zeros(0, int)]
    for name, side in (("ignored_above", 0), ("ignored_below", 1)):
        if name not in table.names:
            continue
        is_outer = np.r_[rows[1:] != rows[:-1], True] if side else np.r_[True, rows[1:] != rows[:-1]]
        lengths = np.asarray(table.columns[table.names.index(name)], float)[rows]
        outward = ends[:, side] - ends[:, 1 - side]
        kept = is_outer & (lengths > 0) & outward.any(axis=1)
        start, direction = ends[kept, side], outward[kept] / np.linalg.norm(outward[kept], axis=1, keepdims=True)
        pieces = np.stack([start, start + direction * lengths[kept, None]], axis=1)
        found.append(pieces if side else pieces[:, ::-1])
        owners.append(rows[kept])
    return np.concatenate(found), np.concatenate(owners)


def _values(table: Table, header: Header, is_needed: bool) -> np.ndarray:
    """Return each feature's value. A lithology in words is the class of that name."""
    field = table.guess(["value"], "value")
    if field is None:
        if is_needed:
            log.warning("The %s have no field called 'value', so they are drawn without colours.", table.label)
        return np.full(len(table.places), np.nan)
    codes = {name: code for code, name in header.legend.names.items()}
    cells = table.columns[field]
    words = {cell for cell in set(cells) if isinstance(cell, str) and cell.strip() and not readings(cell)}
    found = {word: find_name(word, codes) for word in words}
    if unknown := sorted(word for word in words if found[word] is None):
        log.warning(
            "Lithologies of the %s that name no class are drawn grey: %s. To colour them, import the boreholes with "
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
