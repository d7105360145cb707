"""`terraquilt exportgslib`: write a raster or points as GSLIB, or a raster as VTK."""

import collections
import logging
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.exchange import gslib
from ...io.exchange.gslib_writer import grid_title, write_gslib
from ...io.exchange.vtk import write_vtk
from ...io.raster.image import layered_grid, warn_of_control_points
from ...io.raster.source import Source, open_source
from ...io.tables.fields import bare
from ...io.tables.locations import locate
from ...io.tables.names import PLACE_NAMES, Z_NAMES
from ...io.tables.numerals import drop_missing_codes
from ...io.tables.table import read_table
from ...io.vector.features import holds_features
from ...options import ExportgslibOptions

log = logging.getLogger(__name__)

_VALUES_AT_ONCE = 2**19


def run(options: ExportgslibOptions) -> None:
    """Export the raster or the points."""
    path = options.input or options.points
    if not path or (options.input and options.points):
        raise TerraquiltError("Give one thing to export: either a raster (--input) or points (--points).")
    suffix = Path(options.output).suffix.lower()
    is_points = options.points or _holds_points(path)
    if suffix not in gslib.SUFFIXES and (is_points or suffix != ".vti"):
        raise TerraquiltError(
            f"The output '{options.output}' names no format for {'points' if is_points else 'a grid'}. "
            f"End it with .gslib, .sgems, .dat or .zip{'' if is_points else ', or with .vti for VTK'}."
        )
    if is_points:
        _export_points(path, options.output, options.missing_value)
        return
    with open_source(path, "raster") as source:
        warn_of_control_points(source)
        if source.rotated:
            log.warning("The %s is rotated: it is turned north-up, and the corners are missing.", source.label)
        grid = layered_grid(source, _layers(source, options.layers))
        names = _names(source, grid.shape[0])
        if suffix == ".vti":
            dtype = source.read([1], slice(1), slice(1)).dtype
            arrays = (_blocks(source, grid, range(place, place + 1), len(names)) for place in range(len(names)))
            write_vtk(options.output, grid, names, dtype, arrays)
        else:
            blocks = _blocks(source, grid, range(len(names)), len(names))
            write_gslib(options.output, grid_title(grid), names, blocks, options.missing_value)


def _holds_points(path: str) -> bool:
    """Whether the input is a layer or table. A GeoPackage may be either."""
    if not holds_features(path.partition("|")[0]):
        return False
    try:
        with open_source(path, "raster") as source:
            return bool(source.dataset.driver == "XYZ")
    except TerraquiltError:
        return True


def _layers(source: Source, asked: int | None) -> int:
    stated = source.layering.layers if source.layering else None
    layers = asked or stated or 1
    if source.count % layers or stated not in (None, layers):
        fact = f"says that it has {stated} layer(s)" if stated else f"has {source.count} bands"
        raise TerraquiltError(f"The {source.label} {fact}, which does not fit {layers} layers. Check their number.")
    if not stated and not asked and source.count > 1:
        log.info("Each of the %d bands is a variable. If they are layers, set the number of layers.", source.count)
    return layers


def _names(source: Source, layers: int) -> list[str]:
    """Name each variable after its first band, in one word and unlike the others."""
    header = source.header
    if header and header.variables > 1 and header.content == "realizations" and source.layering:
        variables = ["_".join(header.variable_name(number).split()) for number in range(header.variables)]
        if len(set(variables)) == len(variables):  # as SGeMS numbers realizations
            return [f"{name}__real{number}" for number in range(header.realizations) for name in variables]
    descriptions = source.dataset.descriptions[: source.count : layers]
    names = [
        "_".join(re.sub(r", layer \d+, z = \S+$|,", "", text or "").split()) or f"band_{place * layers + 1}"
        for place, text in enumerate(descriptions)
    ]
    counts = collections.Counter(names)
    return [name if counts[name] == 1 else f"{name}_{number}" for number, name in enumerate(names, 1)]


def _blocks(source: Source, grid: Grid, variables: range, total: int) -> Iterator[np.ndarray]:
    """Yield (cell, variable) from the south-west bottom corner on."""
    layers, rows, columns = grid.shape
    step = max(_VALUES_AT_ONCE // (columns * len(variables)), 1)
    for layer in range(layers):
        bands = [variable * layers + layer + 1 for variable in variables]
        for stop in range(rows, 0, -step):
            start = max(stop - step, 0)
            yield source.read(bands, slice(start, stop))[:, ::-1].reshape(len(bands), -1).T
            progress.report((variables.start + len(variables) * (layer + 1 - start / rows) / layers) / total)


def _export_points(source: str, output: str, missing: float) -> None:
    table = read_table(source, "points", PLACE_NAMES)
    points = locate(table)
    placed, unplaced = points.placed(table)
    if not placed.any():
        raise TerraquiltError(f"The {table.label} has no point. Check the file, and any selection or filter on it.")
    if unplaced:
        log.warning("Rows without a location, left out: %d.", unplaced)
    columns = [("X", points.x), ("Y", points.y), *([] if points.z is None else [("Z", points.z)])]
    for place, name in enumerate(table.names):
        if place in points.fields or name == "fid":  # QGIS shows a GeoPackage's row numbers as a field
            continue
        try:
            values = table.numbers(place, remedy="A GSLIB file holds only numbers.")[points.rows]
        except TerraquiltError as error:
            log.warning("%s The field is left out.", error)
            continue
        drop_missing_codes(values, f"field {name!r}")
        twin = next((own for title, own in columns[:3] if bare(title) == bare(name)), None)
        if twin is None or not np.array_equal(twin, values, equal_nan=True):
            columns.append((name if twin is None else f"{name}_field", values))
    if points.z is None:  # SGeMS and most GSLIB programs expect the elevation third
        columns[2:] = sorted(columns[2:], key=lambda column: bare(column[0]) not in Z_NAMES)
    records = np.column_stack([values for _, values in columns])[placed]
    step = max(_VALUES_AT_ONCE // len(columns), 1)
    blocks = (records[start : start + step] for start in range(0, len(records), step))
    write_gslib(output, str(len(records)), [name for name, _ in columns], blocks, missing)
