"""NetCDF variables by their own axes.

GDAL takes a variable's last two dimensions for y and x, whatever they are, and drops their unit and the vertical axis.
Where that would misread a variable, it is copied to a GeoTIFF in our order.
"""

import contextlib
import logging
import math
import re
import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...limits import require_memory, shape_text
from .. import gdal
from ..crs import is_projected, length_unit, vertical_axis
from ..quantities.labels import read_qualifier
from ..quantities.references import VerticalReference
from ..quantities.units import FOOT, LENGTH, length_name, ratio
from ..raster.header import TAG, Header, encode

log = logging.getLogger(__name__)

# An axis is told as the CF conventions tell it: by its attribute `axis`, its standard name or its unit. Else by name.
_AXES = {
    "X": r"x|xc|east(ing)?|lon(gitude)?|(projection_x_coordinate|grid_longitude)|degrees?_?e(ast)?",
    "Y": r"y|yc|north(ing)?|lat(itude)?|(projection_y_coordinate|grid_latitude)|degrees?_?n(orth)?",
    "Z": r"z|zc|elev(ation)?|altitude|(height|depth)(_.*)?",
}
_UNEVEN = 0.01  # of a step: coordinates in single precision differ by less
_MAX_COPIED = 2**28  # values: a larger variable is left to GDAL, if that has its rows and columns right
_CROP = "Crop it to the area that you need."


@dataclass(frozen=True)
class _Axis:
    name: str
    place: int  # among the variable's dimensions
    centres: np.ndarray | None  # None without a coordinate variable
    unit: str
    downward: bool

    @property
    def step(self) -> float | None:
        """The spacing with its sign, or None if it is uneven or unknown."""
        if self.centres is None or len(self.centres) < 2:
            return None
        step = float(self.centres[-1] - self.centres[0]) / (len(self.centres) - 1)
        rounding = 2 * float(np.spacing(np.float32(abs(self.centres).max())))
        return step if step and (abs(np.diff(self.centres) - step) <= _UNEVEN * abs(step) + rounding).all() else None

    @property
    def size(self) -> float | None:
        """The metres in its unit, if that is a length."""
        unit = read_qualifier(self.unit, LENGTH).unit
        return unit.size if unit and unit.dimension == LENGTH else None

    @property
    def rises(self) -> bool:
        """Whether it is stored from the west, the south or the bottom."""
        return self.centres is None or bool(self.centres[-1] >= self.centres[0]) != self.downward


@contextlib.contextmanager
def by_own_axes(dataset: Any, label: str) -> Iterator[Any]:
    """Yield an open raster as it is or, for a NetCDF variable that GDAL misreads, a temporary copy."""
    if dataset.driver != "netCDF" or not dataset.count or TAG in dataset.tags():
        yield dataset
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "variable.tif")
        with _variable(dataset, label) as variable:
            is_copied = variable is not None and _copied(variable, dataset, copy, label)
        if not is_copied:
            yield dataset
            return
        with gdal.open_dataset(copy) as copied:
            yield copied


@contextlib.contextmanager
def _variable(dataset: Any, label: str) -> Iterator[Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of attributes that it cannot apply
        import netCDF4

        name = dataset.name.rpartition(":")[2] if re.match("netcdf:", dataset.name, re.IGNORECASE) else ""
        with contextlib.ExitStack() as files:
            try:
                file = files.enter_context(netCDF4.Dataset(dataset.files[0]))
                variable = file[name.strip('"') or dataset.tags(1)["NETCDF_VARNAME"]]
            except (OSError, LookupError, UnicodeError) as error:
                log.warning("The axes of the %s cannot be checked (%s): its last two are y and x.", label, error)
                variable = None
            yield variable


def _axes(variable: Any) -> dict[str, _Axis]:
    """Return those of the axes X, Y and Z that the variable's dimensions show themselves to be."""
    axes: dict[str, _Axis] = {}
    for place, dimension in enumerate(variable.get_dims()):
        own = dimension.group().variables.get(dimension.name)
        own = own if own is not None and own.ndim == 1 and np.dtype(own.dtype).kind in "iuf" else None
        said = {key: str(getattr(own, key, "")).strip() for key in ("axis", "standard_name", "units", "positive")}
        texts = (said["standard_name"], said["units"], dimension.name)
        named = (key for text in texts for key, pattern in _AXES.items() if re.fullmatch(pattern, text.lower()))
        kind = said["axis"].upper() or ("Z" if said["positive"] else next(named, ""))
        reference = read_qualifier(said["units"], LENGTH).reference
        is_depth = "depth" in (said["standard_name"] or dimension.name).lower() or reference in (
            VerticalReference.BELOW_DATUM,
            VerticalReference.BELOW_GROUND,
        )
        downward = kind == "Z" and (said["positive"].lower() == "down" if said["positive"] else is_depth)
        centres = None if own is None else np.ma.filled(own[:].astype(float), np.nan)
        axes.setdefault(kind, _Axis(dimension.name, place, centres, said["units"], downward))
    vertical = axes.get("Z")
    if vertical and (variable.shape[vertical.place] == 1 or (vertical.unit and not vertical.size)):
        del axes["Z"]  # one level, or pressures
    return {kind: axis for kind, axis in axes.items() if kind in _AXES}


def _copied(variable: Any, dataset: Any, copy: Path, label: str) -> bool:
    """Write the copy, and return True, if GDAL's own reading is wrong or drops something."""
    axes = _axes(variable)
    if "X" not in axes or "Y" not in axes:
        return False
    x, y, z = axes["X"], axes["Y"], axes.get("Z")
    in_order = (y.place, x.place) == (variable.ndim - 2, variable.ndim - 1)
    crs = dataset.crs.to_wkt() if dataset.crs else None
    if not x.step or not y.step:
        if not in_order and (x.centres is not None or y.centres is not None):
            raise TerraquiltError(
                f"The {label} is stored as ({', '.join(variable.dimensions)}), and its x or y is unevenly spaced. "
                "Resample it to a regular grid, stored as (z, y, x)."
            )
        if in_order and not z:
            return False
    grid = _plan(x, y, variable.shape, crs)
    is_placed = dataset.transform.almost_equals(grid.transform, 1e-3 * grid.cell_width) or not grid.georeferenced
    is_turned = (
        not dataset.transform.is_identity and not x.size
    )  # GDAL moves longitudes, and scales a satellite's angles
    if in_order and not z and (is_placed or is_turned):
        return False
    if in_order and variable.size > _MAX_COPIED:
        log.warning("The %s is too large to be placed by its axes, so their units and order are not used.", label)
        return False
    layered = _with_layers(grid, z, variable.shape[z.place], label) if z else None
    _write(
        variable, [axis for axis in (z, y, x) if axis], layered or grid, is_tagged=bool(layered), path=copy, label=label
    )
    return True


def _plan(x: _Axis, y: _Axis, shape: tuple[int, ...], crs: str | None) -> Grid:
    """Return the grid in the unit of the CRS or, without one, in metres or feet."""
    plan = (1, shape[y.place], shape[x.place])
    if x.centres is None or y.centres is None or not x.step or not y.step:
        return Grid.plain(plan)
    unit = length_unit(crs) if crs and is_projected(crs) else _usual(x.size)
    across, along = (float(ratio(axis.size, unit)) for axis in (x, y))
    width, height = abs(x.step) * across, abs(y.step) * along
    west, north = x.centres.min() * across - width / 2, y.centres.max() * along + height / 2
    return Grid(plan, float(west), float(north), width, height, crs)


def _usual(size: float | None) -> float:
    return FOOT if size and ratio(size, FOOT) == 1 else 1.0


def _with_layers(grid: Grid, z: _Axis, layers: int, label: str) -> Grid | None:
    """Return the grid with the layers' elevations, or None if the axis gives no layers of one thickness."""
    if z.centres is None or not z.step:
        if z.centres is not None:
            log.warning(
                "The levels of %r in the %s are unevenly spaced. They are read from the bottom up, without elevations.",
                *(z.name, label),
            )
        return None
    axis = vertical_axis(grid.crs)
    unit = (axis.unit if axis else None) or _usual(length_unit(grid.crs) or z.size)
    factor = float(ratio(z.size, unit))
    if z.size and factor != 1:
        log.info("The levels of the %s are converted from %s to %s.", label, length_name(z.size), length_name(unit))
    if z.downward:
        log.info("The axis %r of the %s holds depths, which are read as elevations below 0.", z.name, label)
    elevations, thickness = z.centres * (-factor if z.downward else factor), abs(z.step) * factor
    bottom = round(float(elevations.min() - thickness / 2), 9)
    return replace(grid, shape=(layers, *grid.shape[1:]), z_origin=bottom, z_size=round(thickness, 9))


def _write(variable: Any, axes: list[_Axis], grid: Grid, is_tagged: bool, path: Path, label: str) -> None:
    """Write the `axes` (perhaps z, then y and x) once for each step of the other dimensions, such as time."""
    places = [axis.place for axis in axes]
    others = [place for place in range(variable.ndim) if place not in places]
    sides, fields = [variable.shape[place] for place in places], [variable.shape[place] for place in others]
    require_memory(24 * math.prod(sides), f"the {label}, of {shape_text(tuple(sides))} cells", _CROP)
    layers = math.prod(sides[:-2])
    is_packed = hasattr(variable, "scale_factor") or hasattr(variable, "add_offset")
    dtype = np.dtype(float) if is_packed else np.result_type(variable.dtype, np.float32)
    profile = {"count": layers * math.prod(fields), "height": sides[-2], "width": sides[-1], "dtype": dtype}
    place = {"transform": grid.transform, "crs": grid.crs} if grid.georeferenced else {}
    storage = {"driver": "GTiff", "nodata": np.nan, "interleave": "band", "bigtiff": "if_safer"}
    with gdal.open_dataset(path, "w", **profile, **place, **storage) as output:
        for number, steps in enumerate(np.ndindex(*fields)):
            index = dict(zip(others, steps, strict=True))
            stored = variable[tuple(index.get(own, slice(None)) for own in range(variable.ndim))]
            values = np.ma.filled(stored.astype(dtype), np.nan).transpose(np.argsort(np.argsort(places)))
            values = values[tuple(slice(None, None, 1 if axis.rises else -1) for axis in axes)][..., ::-1, :]
            output.write(values.reshape(layers, *sides[-2:]), range(number * layers + 1, (number + 1) * layers + 1))
        if unit := getattr(variable, "units", ""):
            output.set_band_unit(1, str(unit))
        if is_tagged:
            count = math.prod(fields)
            header = Header("realizations" if count > 1 else "image", realizations=count)
            output.update_tags(**{TAG: encode(header, grid)})
