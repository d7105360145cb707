"""`terraquilt slice`: a map of a 3-D result at an elevation, or at a depth below its top."""

import logging
from dataclasses import replace

import numpy as np

from ....definitions.view.slice import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...io.output import replacing
from ...io.raster.stacks.volume import Volume, open_volume
from ...io.raster.writer import writing
from ...options import SliceOptions
from ...report.view.maps import MapWells, draw_maps
from ...site.section import layers_at_depth
from ..settings import recorded
from .beds import read_beds
from .cutting import caveat_of, cut_header, frame_of, panel_of, shown_fields, surface_on

log = logging.getLogger(__name__)


def run(options: SliceOptions) -> None:
    """Write the slice of every field, and the picture of some."""
    levels = (options.elevation is not None) + (options.depth is not None)
    if levels > 1:
        raise TerraquiltError("An elevation and a depth are both given. Give one of them (--elevation or --depth).")
    if levels and options.every_depth:
        raise TerraquiltError("Slicing at every depth takes no elevation and no depth. Leave it out.")
    with open_volume(options.input, may_be_flat=not (levels or options.every_depth)) as volume:
        shown = shown_fields(volume, options)
        if options.every_depth:
            cuts, caption = _write_every_depth(options, volume, shown), "At the top."
        else:
            cuts, caption = _write_level(options, volume, shown)
        if options.picture:
            wells = None
            if options.boreholes:
                collars = read_beds(options.boreholes, volume, needs_elevations=False).collars()
                wells = MapWells(collars.ends[:, 0, :2], list(collars.holes))
            panels = [panel_of(volume.header, field, cuts[field]) for field in shown]
            with replacing(options.picture) as draft:
                draw_maps(
                    draft,
                    panels,
                    frame_of(volume.grid),
                    (caption + caveat_of(volume.header)).strip(),
                    wells,
                    options.title,
                )


def _write_level(options: SliceOptions, volume: Volume, shown: list[int]) -> tuple[dict[int, np.ndarray], str]:
    """Write one slice. Return the fields that are `shown`, and the words for where they lie."""
    grid = replace(volume.grid, shape=(1, *volume.grid.shape[1:]))
    layers: np.ndarray | int = 0
    place = ""
    if options.elevation is not None:
        layers = _layer_at(volume, options.elevation)
        grid = replace(grid, z_origin=grid.z_origin + layers * grid.z_size)
        place = f"elevation {options.elevation:g}"
        if options.top_surface:
            log.warning("The top surface is used only with a depth.")
    elif options.depth is not None:
        layers = layers_at_depth(volume.grid, volume.highest_layers(), options.depth, _top(options, volume))
        place = f"depth {options.depth:g} below the top"
    elif volume.grid.shape[0] > 1:
        raise TerraquiltError("Neither an elevation nor a depth is given. Give one of them (--elevation or --depth).")
    cuts, has_values = {}, False
    with writing(options.output, grid, cut_header(volume, TOOL.name, recorded(options, TOOL)), volume.dtype) as writer:
        for field, values in enumerate(volume.sheets(layers)):
            has_values = has_values or not np.isnan(values).all()
            writer.write_window(field + 1, values, 0, 0)
            if options.picture and field in shown:
                cuts[field] = values
            progress.report((field + 1) / volume.fields)
        if place and not has_values:
            raise TerraquiltError(
                f"The {volume.label} has no value at {place}. {_span(volume)} "
                "Choose a level between its surfaces, in the unit of its elevations."
            )
    return cuts, place and f"At {place}."


def _write_every_depth(options: SliceOptions, volume: Volume, shown: list[int]) -> dict[int, np.ndarray]:
    """Write the slices at the middle of each layer's thickness of depth, and return the top of the fields `shown`."""
    source, highest, top = volume.grid, volume.highest_layers(), _top(options, volume)
    known = ~np.isnan(volume.whole(0))
    if not known.any():
        raise TerraquiltError(f"The {volume.label} has no value in its first field. Check its nodata value.")
    uppermost = highest + 1 if top is None else (top - source.z_origin) / source.z_size
    count = int(np.ceil(np.nanmax(np.where(highest >= 0, uppermost - known.argmax(axis=0), 1)).clip(1)))
    depths = (np.arange(count)[::-1] + 0.5) * source.z_size
    layers = np.array([layers_at_depth(source, highest, depth, top).astype(np.int32) for depth in depths])
    grid = replace(source, shape=(count, *source.shape[1:]), z_origin=-count * source.z_size)
    cuts = {}
    with writing(options.output, grid, cut_header(volume, TOOL.name, recorded(options, TOOL)), volume.dtype) as writer:
        for field in range(volume.fields):
            values = np.take_along_axis(volume.whole(field), layers, axis=0)
            values[layers < 0] = np.nan
            writer.write_window(range(field * count + 1, (field + 1) * count + 1), values, 0, 0)
            if field in shown:
                cuts[field] = values[-1].copy()
            progress.report((field + 1) / volume.fields)
    return cuts


def _top(options: SliceOptions, volume: Volume) -> np.ndarray | None:
    return surface_on(options.top_surface, volume.grid, "top surface") if options.top_surface else None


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
