"""Read candidate training images and samples, and bring them to one cell size."""

import functools
import logging
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid, HardData
from ...io.crs import cell_in_metres, same_crs
from ...io.hard_data.placement import place_samples
from ...io.hard_data.samples import Samples, read_samples
from ...io.raster.image import Raster, read_grid, read_raster
from ...io.raster.resample import resampled
from ...limits import require_cells, shape_text
from ...options import SelectimageOptions
from ...selection.coding import guess_categorical
from ...selection.select import require_rivals
from ..reading.grid import require_sizes
from ..settings import categorical_of
from .names import distinct_names

log = logging.getLogger(__name__)

_NEAR = 300_000  # metres: farther from an image, its projection may turn and stretch the samples' pattern


@dataclass(frozen=True)
class Contest:
    """The candidates and the samples, on one grid that just covers the samples."""

    names: list[str]
    rasters: list[Raster]  # as read
    images: list[np.ndarray]  # at the grid's cell size
    categorical: bool
    class_names: dict[int, str]
    grid: Grid
    hard_data: HardData
    account: str  # what became of the rows of the hard data


def read_contest(options: SelectimageOptions) -> Contest:
    """Read what `selectimage` compares."""
    require_rivals(len(options.candidates))
    require_sizes(options.cell_size, options.z_size)
    if options.like and options.cell_size:
        raise TerraquiltError("The cells are given twice: by a raster (LIKE) and by a cell size. Leave one out.")
    names = distinct_names(options.candidates)
    rasters = [read_raster(path, "candidate", options.bands, categorical_of(options)) for path in options.candidates]
    categorical = _are_classes(rasters, names)
    for raster, name in zip(rasters, names, strict=True):
        kind = "categorical" if categorical else "continuous"
        log.info("Candidate %s: %s cells, read as %s.", name, shape_text(raster.values.shape), kind)
    class_names = _class_names(rasters, names) if categorical else {}
    model = read_grid(options.like, "grid raster (LIKE)") if options.like else _coarsest(r.grid for r in rasters)
    pooled = np.concatenate([raster.values.ravel() for raster in rasters])
    read = functools.partial(read_samples, options, categorical=categorical, image=pooled)
    namings = [class_names, *(class_names | raster.legend.names for raster in rasters if categorical)]
    samples, model = _samples_near(options, model, functools.partial(_in_any_naming, read, namings))
    grid = _with_layers(_around(samples, model, options.cell_size), samples, rasters, model, options)
    require_cells(grid.shape, "grid around the samples", "Check the cell size, and the samples for stray coordinates.")
    log.info("The images are compared on cells of %g x %g.", grid.cell_width, grid.cell_height)
    images = [resampled(r, grid, categorical, f"candidate {n}").values for r, n in zip(rasters, names, strict=True)]
    placement = place_samples(samples, grid, categorical)
    return Contest(
        names,
        rasters,
        images,
        categorical,
        class_names=samples.names,
        grid=grid,
        hard_data=placement.data,
        account=placement.summary,
    )


def _are_classes(rasters: Sequence[Raster], names: Sequence[str]) -> bool:
    stated = {r.categorical: name for r, name in zip(rasters, names, strict=True) if r.categorical is not None}
    if len(stated) > 1:
        raise TerraquiltError(
            f"The candidate {stated[True]} holds classes, but {stated[False]} holds continuous values. "
            "Give images of one variable, or set the variable type."
        )
    return next(iter(stated)) if stated else guess_categorical([raster.values for raster in rasters])


def _class_names(rasters: Sequence[Raster], names: Sequence[str]) -> dict[int, str]:
    """Merge the legends. Images are compared by code, so a class must have one code in all of them."""
    first: dict[object, tuple[int, str]] = {}
    for raster, name in zip(rasters, names, strict=True):
        present = set(np.unique(raster.values).tolist()) if raster.legend.colours else set()
        colours = {code: colour for code, colour in raster.legend.colours.items() if code in present}
        for code, label in (*raster.legend.names.items(), *colours.items()):
            other_code, other = first.setdefault(label, (code, name))
            if other_code != code and other != name:
                clash = f"has the code {other_code} in {other}, but {code} in {name}."
                if isinstance(label, str):
                    raise TerraquiltError(f"The class {label!r} {clash} Recode one of the images.")
                log.warning("The colour #%02x%02x%02x %s If it is one class, recode an image.", *label[:3], clash)
    return {code: label for label, (code, _) in first.items() if isinstance(label, str)}


def _in_any_naming(read: Callable[..., Samples], namings: list[dict[int, str]], crs: str | None) -> Samples:
    """Read the samples by the first candidate's names that fit them: one's sand may be another's channel."""
    refusals = []
    for naming in [own for place, own in enumerate(namings) if own not in namings[:place]]:
        try:
            return read(crs=crs, category_names=naming)
        except TerraquiltError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _coarsest(grids: Iterable[Grid]) -> Grid:
    """Return the grid with the largest cells: the others lose detail, and none is made up."""

    def coarseness(grid: Grid) -> tuple[object, ...]:
        size = cell_in_metres(grid) if grid.crs else (grid.cell_width, grid.cell_height)
        return grid.georeferenced, math.prod(size), grid.crs or "", grid.bounds  # the order given must not matter

    return max(grids, key=coarseness)


def _samples_near(options: SelectimageOptions, model: Grid, read: Callable[..., Samples]) -> tuple[Samples, Grid]:
    """Read the samples in the CRS of `model`. If that is an analogue from elsewhere, move it to them instead."""
    samples = read(crs=model.crs)
    if not model.georeferenced and samples.crs and not options.cell_size:
        log.warning(
            "No candidate is georeferenced, so a cell is 1 unit of the samples' CRS. If not, set the cell size."
        )
    if not model.crs or not samples.swapped or options.like:  # only reprojected samples have `swapped`
        return samples, replace(model, crs=model.crs or samples.crs)
    width, height = cell_in_metres(model)
    east = (samples.x - model.west) / model.cell_width
    north = (samples.y - model.north) / model.cell_height
    if np.hypot(east * width, north * height).min() < _NEAR:
        return samples, model
    samples = read(crs=None)
    if not samples.crs or same_crs(samples.crs, model.crs):
        return samples, model
    west, south, far_east, far_north = samples.bounds
    unit = Grid((1, 1, 1), (west + far_east) / 2 - 0.5, (south + far_north) / 2 + 0.5, crs=samples.crs)
    across, along = cell_in_metres(unit)
    return samples, replace(unit, cell_width=width / across, cell_height=height / along)


def _span(low: float, high: float, origin: float, step: float) -> tuple[float, int]:
    """Return the start and the number of the cells, in line with `origin`, that cover a span with one to spare."""
    first, last = (math.floor(min(max((end - origin) / step, -1e18), 1e18)) for end in (low, high))
    return origin + (first - 1) * step, last - first + 3


def _around(samples: Samples, model: Grid, cell_size: float | None) -> Grid:
    width, height = (cell_size, cell_size) if cell_size else (model.cell_width, model.cell_height)
    west, south, east, north = samples.bounds
    west, columns = _span(west, east, model.west, width)
    south, rows = _span(south, north, model.north if model.georeferenced else 0, height)
    return Grid((1, rows, columns), west, south + rows * height, width, height, model.crs)


def _with_layers(
    grid: Grid, samples: Samples, rasters: Sequence[Raster], model: Grid, options: SelectimageOptions
) -> Grid:
    flat = all(len(raster.values) == 1 for raster in rasters)
    if flat or samples.top is None or samples.bottom is None or np.isnan(samples.top + samples.bottom).all():
        if not flat:
            log.warning("The samples have no elevations, so only the horizontal patterns of the images are judged.")
        return grid
    layered = [model] if options.like and model.shape[0] > 1 else [r.grid for r in rasters if r.has_elevations]
    thickness, origin = max(((own.z_size, own.z_origin) for own in layered), default=(1.0, 0.0))
    thickness = options.z_size or thickness
    origin, layers = _span(float(np.nanmin(samples.bottom)), float(np.nanmax(samples.top)), origin, thickness)
    log.info("The images are compared on layers %g thick.", thickness)
    return replace(grid, shape=(layers, *grid.shape[1:]), z_origin=origin, z_size=thickness)
