"""`terraquilt section`: cut a 3-D result along a line."""

import logging
import math
from typing import Any

import numpy as np
import shapely

from ....definitions.view.section import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.output import replacing
from ...io.raster.volume import Volume, open_volume
from ...io.raster.writer import writing
from ...io.vector.shapes import read_line, read_shapes
from ...options import SectionOptions
from ...report.cuts import Overlay, draw_section, round_exaggeration
from ...site.section import Trace, trace_line
from ..settings import recorded
from .cutting import cut_header, ground_scale, panel_of, shown_fields, surface_on, unit_of_distance
from .section_logs import logs_near

log = logging.getLogger(__name__)

# Boreholes further off the line than this share of its length seldom look like the section, and crowd it.
_NEAR_SHARE = 0.02
_NEAR_CELLS = 2
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def run(options: SectionOptions) -> None:
    """Write the section of every field, and the picture of some."""
    with open_volume(options.input) as volume:
        grid = volume.grid
        shown = shown_fields(volume, options)
        if options.exaggeration == 0:
            raise TerraquiltError("The vertical exaggeration is 0. Give 1 for true scale, or leave it out.")
        scale = ground_scale(grid)
        vertices = read_line(options.line, grid)
        trace = trace_line(vertices, grid, scale)
        if (trace.rows < 0).any() or trace.start > 0:
            log.info("Part of the line lies outside the grid. Distances count from the start of the line.")
        cuts = _write(options, volume, trace, shown)
    if options.picture:
        _draw(options, options.picture, volume, trace, cuts, shapely.linestrings(vertices * scale), scale)


def _section_grid(grid: Grid, trace: Trace) -> Grid:
    top = grid.z_origin + grid.shape[0] * grid.z_size
    return Grid((1, grid.shape[0], len(trace.x)), trace.start, top, cell_width=trace.step, cell_height=grid.z_size)


def _write(options: SectionOptions, volume: Volume, trace: Trace, shown: list[int]) -> dict[int, np.ndarray]:
    """Write the raster, and return the fields that are `shown`."""
    cuts = {}
    has_values = False
    header = cut_header(volume, TOOL.name, recorded(options, TOOL))
    with writing(options.output, _section_grid(volume.grid, trace), header, volume.dtype) as writer:
        for field in range(volume.fields):
            values = volume.columns(field, trace.rows, trace.columns)[::-1]
            has_values = has_values or not np.isnan(values).all()
            writer.write_window(field + 1, values, 0, 0)
            if field in shown:
                cuts[field] = values
            progress.report((field + 1) / volume.fields)
        if not has_values:
            raise TerraquiltError(
                f"The line crosses only nodata in the {volume.label}. Draw it inside the area that was simulated."
            )
    return {field: cuts[field] for field in shown}


def _draw(
    options: SectionOptions,
    path: str,
    volume: Volume,
    trace: Trace,
    cuts: dict[int, np.ndarray],
    line: Any,
    scale: tuple[float, float],
) -> None:
    grid = volume.grid
    length = trace.stop - trace.start
    exaggeration = options.exaggeration or round_exaggeration(length, grid.shape[0] * grid.z_size)
    caption = f"Vertical exaggeration {exaggeration:g}."
    unit = unit_of_distance(grid)
    logs = None
    if options.boreholes:
        reach = options.borehole_distance
        if reach is None:
            reach = float(f"{max(_NEAR_SHARE * length, _NEAR_CELLS * trace.step):.2g}")
        boreholes = read_shapes(options.boreholes, grid, "boreholes", "LineString")
        logs = logs_near(boreholes, volume.header, line, scale, reach)
        caption += f" Boreholes up to {reach:g}{unit and ' '}{unit} from the line." if logs else ""
    log.info("%s", caption)
    (first_x, first_y), *_, (last_x, last_y) = shapely.get_coordinates(line)
    heading = round(math.degrees(math.atan2(last_x - first_x, last_y - first_y)) / 45)
    overlay = Overlay(
        distances=trace.distances,
        unit=unit,
        surfaces=_surfaces(options, grid, trace, next(iter(cuts.values()))),
        bends=trace.bends,
        ends=("", "") if line.is_closed else (_COMPASS[(heading + 4) % 8], _COMPASS[heading % 8]),
        logs=logs,
    )
    panels = [panel_of(volume.header, field, values) for field, values in cuts.items()]
    with replacing(path) as draft:
        draw_section(draft, panels, _section_grid(grid, trace).bounds, overlay, exaggeration, caption)


def _surfaces(options: SectionOptions, grid: Grid, trace: Trace, cut: np.ndarray) -> list[np.ndarray]:
    """Return the top and the bottom along the line: the surfaces given, or the outline of the cells with values."""
    known = ~np.isnan(cut)
    top = grid.z_origin + grid.z_size * (grid.shape[0] - known.argmax(axis=0))
    bottom = grid.z_origin + grid.z_size * known[::-1].argmax(axis=0)
    lines = [np.where(known.any(axis=0), outline, np.nan) for outline in (top, bottom)]
    for place, (path, name) in enumerate(((options.top_surface, "top"), (options.bottom_surface, "bottom"))):
        if path:
            lines[place] = np.where(trace.rows < 0, np.nan, surface_on(path, grid, name)[trace.rows, trace.columns])
    if options.top_surface and options.bottom_surface and (crossed := lines[1] - lines[0] > grid.z_size / 2).any():
        raise TerraquiltError(
            f"The surfaces cross: the top lies below the bottom along {crossed.mean():.0%} of the section, first at "
            f"distance {trace.distances[crossed][0]:g}. Check that they are not exchanged, and are both elevations."
        )
    return lines
