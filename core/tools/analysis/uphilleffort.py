"""`terraquilt uphilleffort`: the least climb across each realization."""

import logging

import numpy as np

from ... import progress
from ...analysis.uphill import uphill_effort
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.stacks.stack import VALUES_AT_ONCE, Stack, open_stack
from ...io.vector.features import check_format, write_features, write_table
from ...limits import require_memory, shape_text
from ...options import UphilleffortOptions

log = logging.getLogger(__name__)


def run(options: UphilleffortOptions) -> dict[str, float]:
    """Write the efforts and the paths, and return the mean effort."""
    check_format(options.output, geometry=False)
    if options.paths:
        check_format(options.paths, geometry=True)
    with open_stack(options.input, "stack", categorical=False) as stack:
        efforts, rows = _cross(stack, _layer(stack, options.layer))
    crossed = ~np.isnan(efforts)
    if not crossed.any():
        raise TerraquiltError(f"Nodata blocks every path across the {stack.label}. Fill its gaps, or crop it.")
    if not crossed.all():
        log.warning("Realizations that nodata blocks, whose effort is left empty: %d.", (~crossed).sum())
    columns = {"realization": np.arange(1, len(efforts) + 1, dtype=np.int32), "effort": efforts}
    if options.paths:
        lines = [_line(stack.grid, path) for path in rows[crossed]]
        write_features(
            options.paths, lines, {name: column[crossed] for name, column in columns.items()}, stack.grid.crs
        )
    write_table(options.output, columns)
    return {"mean_effort": float(efforts[crossed].mean())}


def _layer(stack: Stack, asked: int | None) -> int:
    layers = stack.grid.shape[0]
    if (asked is None and layers > 1) or (asked or 1) > layers:
        raise TerraquiltError(
            f"The {stack.label} has {layers} layer(s). Set the layer to cross (--layer), from 1 to {layers}."
        )
    if stack.header.variables > 1:
        log.info("The %s has %d variables: the first is crossed.", stack.label, stack.header.variables)
    return (asked or 1) - 1


def _cross(stack: Stack, layer: int) -> tuple[np.ndarray, np.ndarray]:
    count = stack.header.realizations
    cells = stack.grid.cells // stack.grid.shape[0]
    require_memory(12 * cells, f"a field of {shape_text(stack.grid.shape[1:])} cells", f"Crop the {stack.label}.")
    step = max(VALUES_AT_ONCE // cells, 1)
    parts = []
    for first in range(0, count, step):
        parts.append(uphill_effort(stack.read(range(first, min(first + step, count)), layer)))
        progress.report(min((first + step) / count, 1))
    efforts, rows = zip(*parts, strict=True)
    return np.concatenate(efforts), np.concatenate(rows)


def _line(grid: Grid, rows: np.ndarray) -> object:
    import shapely

    _, y, x = grid.centres()
    points = np.c_[x, y[rows]][rows >= 0]
    return shapely.LineString(points if len(points) > 1 else points[[0, 0]])
