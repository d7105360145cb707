"""Read an image whose bands are variables, such as facies and porosity."""

from collections.abc import Sequence

import numpy as np

from ...errors import TerraquiltError
from ...limits import require_memory
from .header import Legend
from .image import Raster, check_range, read_raster
from .warp import Maps, open_maps

MAX_VARIABLES = 16  # more bands are layers or realizations


def read_variables(path: str, name: str, kinds: Sequence[bool | None]) -> dict[str, Raster]:
    """Return each variable by its name. `kinds` says of each, or once of all, whether it holds classes."""
    with open_maps(path, name) as maps:
        count = maps.header.variables if maps.header else maps.fields
        if not 2 <= count <= MAX_VARIABLES:
            raise TerraquiltError(
                f"The {maps.label} has {count} variable(s), and joint simulation takes 2 to {MAX_VARIABLES}. "
                "Give a raster with a band a variable, or change the bands setting (BANDS)."
            )
        if len(kinds) not in (1, count):
            raise TerraquiltError(
                f"The {maps.label} has {count} variables, but {len(kinds)} types are given. Give one for each band."
            )
        kinds = list(kinds) * (count // len(kinds))
        if maps.header or isinstance(maps.source, np.ndarray):
            rasters = [_layered(maps, variable, kind) for variable, kind in enumerate(kinds)]
        else:
            rasters = [read_raster(path, name, band, kind) for band, kind in enumerate(kinds, 1)]
        return dict(zip(_names(maps, count), rasters, strict=True))


def _layered(maps: Maps, variable: int, categorical: bool | None) -> Raster:
    """Read a variable of a raster of ours or of a GSLIB grid; of a stack, in its first realization."""
    require_memory(16 * maps.grid.cells, f"the {maps.label}", "Crop it to a typical part.")
    values = np.stack([maps.window(band, slice(None), slice(None)) for band in maps.bands(variable)])
    check_range(float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None)), maps.label)
    band = maps.header.joint[variable] if maps.header and maps.header.joint and not maps.header.maps else None
    categorical = band.categorical if band and categorical is None else categorical
    return Raster(values, maps.grid, categorical, band.legend if band else Legend(), has_elevations=len(values) > 1)


def _names(maps: Maps, count: int) -> list[str]:
    if maps.header and len(maps.header.joint) == count:
        names = [band.name for band in maps.header.joint]
    else:
        names = [maps.names[maps.bands(field)[0] - 1].partition(", layer 1")[0].strip() for field in range(count)]
        names = [name.removeprefix("image, ").removeprefix("realization 1, ") for name in names]
    usable = all(names) and len(set(names)) == count
    return names if usable else [f"band {number}" for number in range(1, count + 1)]
