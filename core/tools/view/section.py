"""`terraquilt section`: cut a 3-D result along lines."""

import logging
from typing import NamedTuple

import numpy as np

from ....definitions.view.section import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.stacks.volume import Volume, open_volume
from ...io.raster.writer import writing
from ...io.vector.shapes import read_section_lines
from ...options import SectionOptions
from ...site.section import Trace, trace_line
from ..settings import recorded
from .cutting import checked_exaggeration, cut_header, ground_scale, line_names, shown_fields
from .section_picture import MAX_LINES, LineFields, draw

log = logging.getLogger(__name__)


class _Strip(NamedTuple):
    """The columns of all lines, end to end, with an empty one between two lines."""

    rows: np.ndarray
    columns: np.ndarray
    spans: list[slice]  # of each line


def run(options: SectionOptions) -> None:
    """Write the sections of every field, and the picture of some."""
    checked_exaggeration(options.exaggeration)
    with open_volume(options.input) as volume:
        shown = shown_fields(volume, options)
        lines = read_section_lines(options.line, volume.grid)
        if options.picture and len(lines) > MAX_LINES:
            raise TerraquiltError(
                f"The layer holds {len(lines):,} separate lines, and a picture has room for {MAX_LINES}. Select some "
                "and tick 'Selected features only', or leave the picture out."
            )
        names = line_names(lines)
        traces = [trace_line(line.vertices, volume.grid, ground_scale(volume.grid)) for line in lines]
        if any((trace.rows < 0).any() or trace.start > 0 for trace in traces):
            log.info("Part of the line lies outside the grid. Distances count from the start of the line.")
        strip = _strip(traces)
        fields = _write(options, volume, names, traces, strip, shown)
        if options.picture:
            by_line = ({field: values[:, span] for field, values in fields.items()} for span in strip.spans)
            draw(options, options.picture, volume, [LineFields(*own) for own in zip(names, traces, by_line)])


def _strip(traces: list[Trace]) -> _Strip:
    stops = np.cumsum([len(trace.x) + 1 for trace in traces]) - 1
    return _Strip(
        rows=np.concatenate([np.r_[trace.rows, -1] for trace in traces])[:-1],
        columns=np.concatenate([np.r_[trace.columns, -1] for trace in traces])[:-1],
        spans=[slice(int(stop) - len(trace.x), int(stop)) for trace, stop in zip(traces, stops)],
    )


def _write(
    options: SectionOptions, volume: Volume, names: list[str], traces: list[Trace], strip: _Strip, shown: list[int]
) -> dict[int, np.ndarray]:
    """Write the raster, and return the fields that are `shown`."""
    source, start, step = volume.grid, traces[0].start, traces[0].step
    top = source.z_origin + source.shape[0] * source.z_size
    grid = Grid((1, source.shape[0], len(strip.rows)), start, top, cell_width=step, cell_height=source.z_size)
    parameters = recorded(options, TOOL)
    if len(traces) > 1:
        parameters["sections"] = []
        for name, trace, span in zip(names, traces, strip.spans):
            first, last = start + step * span.start, start + step * span.stop
            parameters["sections"].append({"name": name, "x": [first, last], "distance": [trace.start, trace.stop]})
            log.info("In the raster, %s lies from x = %.10g to %.10g.", name, first, last)
    kept, has_values = {}, False
    with writing(options.output, grid, cut_header(volume, TOOL.name, parameters), volume.dtype) as writer:
        for field in range(volume.fields):
            values = volume.columns(field, strip.rows, strip.columns)[::-1]
            has_values = has_values or not np.isnan(values).all()
            writer.write_window(field + 1, values, 0, 0)
            if field in shown:
                kept[field] = values
            progress.report((field + 1) / volume.fields)
        if not has_values:
            raise TerraquiltError(
                f"The line crosses only nodata in the {volume.label}. Draw it inside the area that was simulated."
            )
    return {field: kept[field] for field in shown}
