"""Top and bottom surfaces that are stacks, with one surface a realization."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.source import Source
from ...io.raster.warp import Maps, field_on_grid, open_maps
from ...options import SiteOptions

log = logging.getLogger(__name__)


def surface_numbers(options: SiteOptions) -> range | None:
    """Return the numbers, from 0, of the realizations that both surfaces have, or None if neither is a stack."""
    stacks = []
    for side in ("top", "bottom"):
        if path := getattr(options, f"{side}_surface"):
            with open_maps(path, f"{side} surface", are_elevations=True) as maps:
                stacks += [numbers] if len(numbers := _numbers(maps)) > 1 else []
    if not stacks:
        return None
    shared = range(max(own.start for own in stacks), min(own.stop for own in stacks))
    if len(shared) < 2:
        raise TerraquiltError(
            "The stacks of the top and the bottom surface hold different realizations. Make both anew."
        )
    return shared


def surface_on(maps: Maps, plan: Grid, side: str, number: int | None) -> np.ndarray:
    """Return the surface (y, x) of the realization with this `number`, or else the outermost of all."""
    numbers = _numbers(maps)
    if len(numbers) == 1 or number is not None:
        return field_on_grid(maps, 0 if len(numbers) == 1 else numbers.index(number or 0), plan)[0]
    log.info("The %s holds %d realizations.", maps.label, len(numbers))
    outermost = field_on_grid(maps, 0, plan)[0]
    for field in range(1, len(numbers)):
        (np.fmax if side == "top" else np.fmin)(outermost, field_on_grid(maps, field, plan)[0], out=outermost)
    return outermost


def _numbers(maps: Maps) -> range:
    header = maps.header
    if maps.grid.shape[0] > 1:
        raise TerraquiltError(
            f"The {maps.label} has {maps.grid.shape[0]} layers, but a map of elevations is needed. A 3-D stack of "
            "units goes in UNITS."
        )
    if header and header.variables > 1:
        remedy = "Give a raster with one: in QGIS, Rearrange bands extracts it."
        if header.tool == "simulateunits":
            remedy = "Give the units themselves (UNITS), and leave empty those that you don't want (UNIT_FILLS)."
        raise TerraquiltError(f"The {maps.label} holds {header.variables} different maps. {remedy}")
    if maps.count > 1 and isinstance(maps.source, Source) and maps.source.dataset.colorinterp[0].name == "red":
        raise TerraquiltError(f"The {maps.label} is a picture with {maps.count} bands. Give a raster of elevations.")
    return header.numbers if header else range(maps.count)
