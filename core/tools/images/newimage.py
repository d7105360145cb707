"""`terraquilt newimage`: make a training image from drawn polygons."""

import itertools
import logging
import math

import numpy as np
import shapely

from ....definitions.colours import class_colours
from ....definitions.images.newimage import TOOL
from ...classes import MAX_CLASSES
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import parse_crs
from ...io.raster.header import Legend, colour_of
from ...io.raster.writer import write_image
from ...io.tables import names as usual
from ...io.tables.class_names import find_name, name_key
from ...io.tables.class_table import ClassTable, holds_names, read_class_table, read_values
from ...io.tables.fields import Table, cell_text
from ...io.tables.numerals import MISSING_WORDS
from ...io.vector.polygons import Polygons, in_crs_of, placed, read_outlines
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...options import NewimageOptions
from ..reading.grid import announced, require_sizes, spelled_out
from ..settings import recorded

log = logging.getLogger(__name__)

_CELLS_ACROSS = 250
_BYTES_PER_CELL = 24
_SLIVERS = 0.01  # a background with a smaller share is most likely the gaps between polygons that should touch


def run(options: NewimageOptions) -> None:
    """Burn the polygons into a raster of classes, and write it."""
    shapes, table = read_outlines(options.polygons, "layer of polygons")
    grid = announced(_grid(options, shapes, table))
    require_memory(_BYTES_PER_CELL * grid.cells, f"an image of {shape_text(grid.shape)} cells", SMALLER_GRID)
    polygons = placed(table, grid)
    if len(lost := np.setdiff1d(np.arange(len(table.places)), polygons.rows)):
        log.warning("Left out of the %s, for lack of a polygon: %s.", table.label, table.rows_text(lost))
    class_table = read_class_table(options.class_table)
    codes, names = _classes(polygons, options.value_field, class_table)
    background = _background(options.background, codes, names, class_table)
    image = _burnt(polygons, codes, background)
    shown = _checked_classes(image, codes, background, names)
    colours = {code: colour_of(text) for code, text in zip(shown, class_colours(shown), strict=True)}
    legend = Legend({code: names[code] for code in shown if code in names}, colours)
    write_image(options.output, image[None], grid, True, legend, TOOL.name, recorded(options, TOOL))


def _grid(options: NewimageOptions, shapes: np.ndarray, table: Table) -> Grid:
    require_sizes(options.cell_size)
    crs = parse_crs(options.crs) if options.crs else table.crs
    nowhere = Grid((1, 1, 1), 0.0, 1.0, 1.0, 1.0, crs)
    west, south, east, north = options.extent or map(float, shapely.total_bounds(in_crs_of(nowhere, shapes, table)))
    cell = options.cell_size or float(f"{max(east - west, north - south, 0) / _CELLS_ACROSS:.1g}") or 1.0
    return spelled_out((west, south, east, north), cell, crs, nowhere)


def _classes(polygons: Polygons, field_name: str | None, class_table: ClassTable) -> tuple[np.ndarray, dict[int, str]]:
    """Return each polygon's code, NaN where the class table ignores it, and the names by code."""
    table, rows = polygons.table, polygons.rows
    field = table.find(field_name, (*usual.CLASS_NAMES, *usual.VALUE_NAMES), "class field")
    others = [place for place, name in enumerate(table.names) if name.lower() not in ("id", "fid")]
    if field is None and len(others) > 1:
        raise TerraquiltError(f"Set the class field (VALUE_FIELD) of the {table.label} to one of: {table.listing()}.")
    if field is None and not others:
        log.info("The %s has no class field: all its polygons are class 1.", table.label)
        return np.ones(len(rows)), {}
    field = others[0] if field is None else field
    log.info("The classes are in field %r.", table.names[field])
    if not class_table.codes and holds_names(table.columns[field]):
        class_table = _numbered(table.columns[field])
    class_table = class_table.applied_to(table.columns[field])
    values, ignored = read_values(table, field, class_table.lookup({}))
    codes = values[rows]
    if (wrong := ~ignored[rows] & (np.isnan(codes) | (codes % 1 > 0))).any():
        raise TerraquiltError(
            f"Field {table.names[field]!r} holds no class on {table.where(rows[wrong.argmax()])}. Give each polygon a "
            "name or a whole number."
        )
    return codes, class_table.names({})


def _numbered(cells: list[object]) -> ClassTable:
    """Give names the codes from 1. Words that differ only in case or spaces are one."""
    spellings = {name_key(text): text.strip() for text in map(cell_text, reversed(cells))}
    keys = sorted(
        (key for key in spellings if key.casefold() not in MISSING_WORDS), key=lambda key: (key.casefold(), key)
    )
    return ClassTable({spellings[key]: code for code, key in enumerate(keys, 1)})


def _background(asked: str | None, codes: np.ndarray, names: dict[int, str], class_table: ClassTable) -> int:
    """Return the background's code, and enter its name in `names`."""
    name = (asked or "background").strip()
    if name.removeprefix("-").isdecimal():
        code, name = int(name), "background"
    else:
        known = find_name(name, class_table.lookup(names))
        free = next(code for code in itertools.count() if code not in codes and code not in names)
        code = free if known is None or math.isnan(known) else int(known)
    if code not in codes:
        names.setdefault(code, name)
    return code


def _burnt(polygons: Polygons, codes: np.ndarray, background: int) -> np.ndarray:
    image = np.full(polygons.grid.shape[1:], background, np.float64)
    order = np.argsort(polygons.rows, kind="stable")
    order = order[~np.isnan(codes[order])]
    for run_of_one_class in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        part = polygons.part(run_of_one_class)
        if len(part.shapes):
            left, top, right, bottom = shapely.total_bounds(part.shapes).clip(0).astype(int)
            window = slice(top, bottom + 1), slice(left, right + 1)
            image[window][part.cover(*window)] = codes[run_of_one_class[0]]
    return image


def _checked_classes(image: np.ndarray, codes: np.ndarray, background: int, names: dict[int, str]) -> list[int]:
    """Log the share of each class that the image shows, and return their codes."""
    shown, counts = np.unique(image, return_counts=True)
    shares = dict(zip(map(int, shown), counts / image.size, strict=True))
    if len(shares) > MAX_CLASSES:
        raise TerraquiltError(f"The polygons have over {MAX_CLASSES} classes. Choose the field that holds their class.")
    if len(shares) == 1:
        raise TerraquiltError(
            "The image would hold one class, which shows no pattern. Give the polygons different classes, leave room "
            "between them for the background, or use smaller cells."
        )
    for code, share in shares.items():
        log.info("Class %d%s: %.1f%%.", code, f", {names[code]}" if code in names else "", 100 * share)
    for code in sorted(set(map(int, codes[~np.isnan(codes)])) - set(shares)):
        log.warning("Class %s is lost: it is thinner than a cell, hidden or outside the extent.", names.get(code, code))
    if background not in codes and 0 < shares.get(background, 0) < _SLIVERS:
        log.warning("The background is only slivers. If the polygons should touch, name one of their classes for it.")
    return list(shares)
