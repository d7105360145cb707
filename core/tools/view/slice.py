"""`terraquilt slice`: a map of a 3-D result at an elevation, or at a depth below its top."""

import logging
from dataclasses import replace

import numpy as np

from ....definitions.view.slice import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...io.output import replacing
from ...io.raster.volume import Volume, open_volume
from ...io.raster.writer import writing
from ...options import SliceOptions
from ...report.cuts import draw_slice
from ...site.section import layers_at_depth
from ..settings import recorded
from .cutting import cut_header, ground_scale, panel_of, shown_fields, surface_on

log = logging.getLogger(__name__)


def run(options: SliceOptions) -> None:
    """Write the slice of every field, and the picture of some."""
    if (options.elevation is None) == (options.depth is None):
        given = "Neither an elevation nor a depth is" if options.depth is None else "An elevation and a depth are both"
        raise TerraquiltError(f"{given} given. Give one of them (--elevation or --depth).")
    with open_volume(options.input) as volume:
        shown = shown_fields(volume, options)
        grid = replace(volume.grid, shape=(1, *volume.grid.shape[1:]))
        layers: np.ndarray | int
        if options.elevation is not None:
            layers = _layer_at(volume, options.elevation)
            grid = replace(grid, z_origin=grid.z_origin + layers * grid.z_size)
            place = f"elevation {options.elevation:g}"
            if options.top_surface:
                log.warning("The top surface is used only with a depth.")
        elif options.depth is not None:
            top = surface_on(options.top_surface, volume.grid, "top") if options.top_surface else None
            layers = layers_at_depth(volume.grid, volume.highest_layers(), options.depth, top)
            place = f"depth {options.depth:g} below the top"
        cuts = {}
        has_values = False
        header = cut_header(volume, TOOL.name, recorded(options, TOOL))
        with writing(options.output, grid, header, volume.dtype) as writer:
            for field, values in enumerate(volume.sheets(layers)):
                has_values = has_values or not np.isnan(values).all()
                writer.write_window(field + 1, values, 0, 0)
                if options.picture and field in shown:
                    cuts[field] = values
                progress.report((field + 1) / volume.fields)
            if not has_values:
                raise TerraquiltError(
                    f"The {volume.label} has no value at {place}. {_span(volume)} "
                    "Choose a level between its surfaces, in the unit of its elevations."
                )
    if options.picture:
        along_x, along_y = ground_scale(grid)
        panels = [panel_of(volume.header, field, cuts[field]) for field in shown]
        with replacing(options.picture) as draft:
            draw_slice(draft, panels, grid.bounds, f"At {place}.", stretch=along_y / along_x)


def _layer_at(volume: Volume, elevation: float) -> int:
    layer = int(volume.grid.layer_of(np.array(elevation)))
    if layer < 0:
        raise TerraquiltError(
            f"The elevation {elevation:g} is outside the {volume.label}. {_span(volume)} "
            "Choose one in that range, or give a depth instead."
        )
    log.info("Elevation %g is in layer %d of %d, counted from the bottom.", elevation, layer + 1, volume.grid.shape[0])
    return layer


def _span(volume: Volume) -> str:
    grid = volume.grid
    return f"Its layers reach from {grid.z_origin:.10g} to {grid.z_origin + grid.shape[0] * grid.z_size:.10g}."
