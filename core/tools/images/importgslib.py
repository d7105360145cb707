"""`terraquilt importgslib`: convert a GSLIB grid to a GeoTIFF, or a point set to a layer."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np

from ....definitions.images.importgslib import TOOL
from ... import progress
from ...classes import looks_categorical
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import parse_crs
from ...io.exchange import gslib
from ...io.exchange.gslib_header import GslibHeader
from ...io.exchange.matrix import is_matrix, read_matrix
from ...io.raster.header import Band, Header
from ...io.raster.writer import layer_names, writing
from ...io.tables.fields import Table, folded
from ...io.tables.locations import locate_by_name, names_by_position
from ...io.tables.numerals import drop_missing_codes
from ...io.vector.features import check_format, holds_features, write_features
from ...limits import shape_text
from ...options import ImportgslibOptions
from ...variable import Coding
from ..settings import categorical_of, recorded

log = logging.getLogger(__name__)


def run(options: ImportgslibOptions) -> None:
    """Write whichever output the file calls for."""
    label = f"GSLIB file {Path(options.input).name!r}"
    crs = parse_crs(options.crs) if options.crs else None
    if is_matrix(options.input):
        _import_matrix(options, crs)
        return
    header = gslib.header_of(options.input, label)
    sides = _sides(options, header)
    as_raster = options.output and not holds_features(options.output)
    is_grid = sides and sides[1:] != (1, 1) and as_raster  # some programs head a point set with "n 1 1"
    is_numbered = not sides and (options.points or not as_raster) and names_by_position(header.names) is not None
    if options.x_field or options.y_field or is_numbered or (gslib.has_coordinates(header) and not is_grid):
        if not (layer := options.points or (None if as_raster else options.output)):
            raise TerraquiltError(
                f"The {label} is a point set. Name a vector file for it, such as points.gpkg (--points). "
                "If it lists every cell of a grid, give the numbers of columns, rows and layers instead."
            )
        _import_points(options, layer, label, crs)
    elif not options.output or not options.output.lower().endswith((".tif", ".tiff")):
        names = ", ".join(map(repr, header.names[:30]))
        if sides and sides[1:] != (1, 1):
            raise TerraquiltError(f"The {label} is a grid. Name a GeoTIFF for it, such as image.tif (--output).")
        raise TerraquiltError(
            f"The {label} has no variables with the usual names of coordinates. For a point set, set the x field and "
            f"the y field to two of: {names}. For a grid, give its columns and rows, and a GeoTIFF to write."
        )
    else:
        found = gslib.read_grid(options.input, sides, options.missing_value, lambda share: progress.report(0.9 * share))
        _import_grid(options, options.output, found, crs)


def _import_matrix(options: ImportgslibOptions, crs: str | None) -> None:
    label = f"matrix {Path(options.input).name!r}"
    values = read_matrix(options.input, label, options.missing_value)
    rows, columns = values.shape
    layers = options.layers or 1
    if (
        not options.output
        or rows % layers
        or options.columns not in (None, columns)
        or options.rows not in (None, rows // layers)
    ):
        raise TerraquiltError(
            f"The {label} is a grid of {columns} columns and {rows} rows. Name a GeoTIFF for it (--output), and leave "
            "out the numbers of columns, rows and layers unless they agree."
        )
    log.info("The %s is read with its first row to the north%s.", label, ", from the bottom layer up" * (layers > 1))
    grid = Grid.plain((layers, rows // layers, columns))
    found = gslib.GslibGrid(values.reshape(1, *grid.shape), ["value"], grid, realizations=1)
    _import_grid(options, options.output, found, crs)


def _sides(options: ImportgslibOptions, header: GslibHeader) -> tuple[int, int, int] | None:
    """Return nx, ny and nz: the user's, and the header's for those left out."""
    nx, ny, nz = header.sides or (0, 0, 1)
    sides = options.columns or nx, options.rows or ny, options.layers or nz
    if header.sides and sides != header.sides:
        log.info("The header's sides, %d x %d x %d, are replaced by %d x %d x %d.", *header.sides, *sides)
    return sides if all(sides) else None


def _import_grid(options: ImportgslibOptions, output: str, found: gslib.GslibGrid, crs: str | None) -> None:
    values, names, count = found.values, found.names, found.realizations
    if options.variable:
        chosen = _chosen(names, options.variable)
        values, names, count = values[chosen], [names[place] for place in chosen], len(chosen)
    if np.isnan(values).all():
        raise TerraquiltError(f"Every value of '{options.input}' is missing. Check the missing-value code.")
    grid = _placed(found.grid, options, crs)
    variables, asked = len(names) // count, categorical_of(options)
    bands = [_band(gslib.variable_of(names[place]), values[place::variables], asked) for place in range(variables)]
    kinds = " and ".join(dict.fromkeys("categorical" if band.categorical else "continuous" for band in bands))
    log.info(
        "%s cells, %d variable(s) and %d realization(s), read as %s.", shape_text(grid.shape), variables, count, kinds
    )
    if variables > 1:
        log.info("To import one alone, set the variable to one of: %s.", ", ".join(map(repr, names[:variables][:30])))
    is_joint = variables > 1 and (count > 1 or len({band.categorical for band in bands}) > 1)
    first = bands[0] if is_joint or variables == 1 else _band("", values, bands[0].categorical)
    header = Header(
        content="realizations" if count > 1 else "image",
        categorical=first.categorical,
        classes=first.classes,
        realizations=count,
        variables=variables,
        tool=TOOL.name,
        parameters=recorded(options, TOOL),
        joint=tuple(bands) if is_joint else (),
    )
    if len(set(names)) < len(names) and count > 1:
        names = [f"{name}, realization {place // variables + 1}" for place, name in enumerate(names)]
    descriptions = [description for name in names for description in layer_names(name, grid)]
    with writing(output, grid, header, values.dtype, descriptions=descriptions) as writer:
        for index, realization in enumerate(np.split(values, count)):
            writer.write(index, realization)


def _band(name: str, values: np.ndarray, categorical: bool | None) -> Band:
    if categorical is None:
        categorical = looks_categorical(values)
    classes = tuple(Coding.of(values, True, "GSLIB file").levels.tolist()) if categorical else ()
    return Band(name, categorical, classes)


def _chosen(names: list[str], asked: str) -> list[int]:
    """Return the places of a variable: one in each realization."""
    distinct = list(dict.fromkeys(names))
    found = [asked] if asked in distinct else [name for name in distinct if folded(name) == folded(asked)]
    if not found and (realized := [place for place, name in enumerate(names) if gslib.variable_of(name) == asked]):
        return realized
    if not found and asked.isdecimal() and 1 <= int(asked) <= len(distinct):
        found = [distinct[int(asked) - 1]]
    if len(found) != 1:
        listed = ", ".join(f"{number} or {name!r}" for number, name in enumerate(distinct[:30], 1))
        raise TerraquiltError(f"The file has no variable {asked!r}. Choose one of: {listed}.")
    return [place for place, name in enumerate(names) if name == found[0]]


def _placed(grid: Grid, options: ImportgslibOptions, crs: str | None) -> Grid:
    """Return the header's grid, with what the user has entered in its stead."""
    if 0 in (options.cell_size, options.z_size):
        raise TerraquiltError("The cell size or the layer thickness is 0. Give a size above 0, or leave it out.")
    entered = (options.cell_size, options.x_origin, options.y_origin, crs)
    if any(value is not None for value in entered):
        width, height = (options.cell_size or size for size in (grid.cell_width, grid.cell_height))
        west = grid.west if options.x_origin is None else options.x_origin
        south = grid.south if options.y_origin is None else options.y_origin
        grid = Grid(grid.shape, west, south + grid.shape[1] * height, width, height, crs, grid.z_origin, grid.z_size)
    z_origin = grid.z_origin if options.z_origin is None else options.z_origin
    return replace(grid, z_origin=z_origin, z_size=options.z_size or grid.z_size)


def _import_points(options: ImportgslibOptions, output: str, label: str, crs: str | None) -> None:
    import shapely

    check_format(output, geometry=True)
    table = gslib.read_point_set(options.input, label, any_names=True)
    for name, values in zip(table.names, table.columns, strict=True):
        if options.missing_value is None:
            drop_missing_codes(values, f"variable {name!r}")
        else:
            values[values == options.missing_value] = np.nan
    points = locate_by_name(table, options.x_field, options.y_field)
    shapes = np.where(np.isnan(points.x + points.y), None, shapely.points(points.x, points.y))
    log.info("%d points with %d variables.", len(shapes), len(table.names))
    write_features(output, shapes, _fields(table), crs, "Point")


def _fields(table: Table) -> dict[str, np.ndarray]:
    """Number the names that a layer, which ignores their case, could not tell apart."""
    fields: dict[str, np.ndarray] = {}
    for number, (name, values) in enumerate(zip(table.aliases or table.names, table.columns, strict=True), 1):
        fields[f"{name}_{number}" if name.lower() in map(str.lower, fields) else name] = values
    return fields
