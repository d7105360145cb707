"""`terraquilt buildimage`: a 3-D training image from a plan view and sections."""

import logging
from dataclasses import replace

import numpy as np
from scipy import ndimage, stats

from ....definitions.images.buildimage import TOOL
from ...classes import looks_categorical
from ...errors import TerraquiltError
from ...grid import Grid, triple
from ...io.crs import cell_in_metres, is_projected
from ...io.exchange.gslib import is_gslib
from ...io.raster.header import Colour, Legend, code_of
from ...io.raster.image import Raster, read_raster
from ...io.raster.picture import brightness, read_picture
from ...io.raster.resample import resampled
from ...io.raster.writer import write_image
from ...io.tables.class_names import name_key
from ...options import BuildimageOptions
from ...simulate.runner import settle_seed
from ...synthetic.solid import NAMES, build_image
from ..reading.grid import require_thickness
from ..settings import categorical_of, recorded

log = logging.getLogger(__name__)

_QUANTILES = 1000  # of each image, for a photograph's histogram


def run(options: BuildimageOptions) -> None:
    """Build the image and write it."""
    require_thickness(options.z_size)
    categorical = categorical_of(options)
    rasters, photographs = _read_images(options, categorical)
    categorical = _one_kind(rasters)
    legend = Legend()
    if categorical:
        rasters, legend = _with_one_legend(rasters)
    rasters |= {axis: _like(photograph, rasters, categorical, NAMES[axis]) for axis, photograph in photographs.items()}
    heights = [raster.grid.cell_height for axis, raster in rasters.items() if axis and raster.grid.georeferenced]
    z_size = options.z_size or min(heights, default=None)
    plan = rasters[0].grid
    if plan.georeferenced and z_size:
        rasters |= {axis: _on_our_cells(rasters[axis], axis, plan, z_size, categorical) for axis in rasters if axis}
    seed = settle_seed(options.seed)
    images = [np.squeeze(rasters[axis].values) if axis in rasters else None for axis in range(3)]
    shape = options.layers, options.rows, options.columns
    volume = build_image(images[0], images[1], images[2], shape, categorical, seed, options.threads)
    grid = Grid.plain(triple(volume.shape))
    if plan.georeferenced and z_size:
        grid = replace(plan, shape=grid.shape, z_origin=0.0, z_size=z_size)
    elif plan.georeferenced or z_size:
        lack = "the height of the sections' rows is unknown" if plan.georeferenced else "the plan has no cell size"
        log.warning("The image will map cell to cell in a simulation, since %s.", lack)
    write_image(options.output, volume, grid, categorical, legend, TOOL.name, recorded(options, TOOL), seed)


def _read_images(options: BuildimageOptions, categorical: bool | None) -> tuple[dict[int, Raster], dict[int, Raster]]:
    """Return, by the axis that they lie across, the images that have values of their own, and the photographs."""
    rasters, photographs = {}, {}
    for axis, path in enumerate((options.plan, options.west_east, options.north_south)):
        picture = read_picture(path, NAMES[axis], categorical) if path and not is_gslib(path) else None
        if picture and picture.is_photograph:
            photographs[axis] = picture.raster
        elif picture:
            rasters[axis] = picture.raster
        elif path:
            rasters[axis] = read_raster(path, NAMES[axis], None, categorical)
    if not rasters:
        if categorical:
            raise TerraquiltError(
                "All the images are photographs, which have no classes. Classify one, and the others will follow it; "
                "or set the variable type to continuous."
            )
        log.info("All the images are photographs: the result holds the brightness of the plan view.")
        rasters[0] = photographs.pop(0)
    return rasters, photographs


def _like(photograph: Raster, rasters: dict[int, Raster], categorical: bool, name: str) -> Raster:
    """Give a photograph the histogram of the other images: its brightness says nothing but the order of its cells."""
    ranks = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    pool = np.sort([np.nanquantile(raster.values, ranks, method="nearest") for raster in rasters.values()], axis=None)
    colours = next(iter(rasters.values())).legend.colours
    if categorical and all(code in colours for code in np.unique(pool)):
        pool = pool[np.argsort([brightness(np.array(colours[code][:3])) for code in pool], kind="stable")]
    known = ~np.isnan(photograph.values)
    shades = photograph.values[known]
    if categorical:  # a photograph's grain would become specks of another class
        shades = ndimage.median_filter(np.where(known, photograph.values, np.median(shades)), (1, 3, 3))[known]
    values = np.full(known.shape, np.nan, pool.dtype)
    values[known] = pool[((stats.rankdata(shades) - 0.5) * len(pool) / len(shades)).astype(int)]
    log.warning(
        "The %s is a photograph. It takes the other images' histogram, from %g where it is darkest to %g where it is "
        "lightest. If that is wrong, invert it, or paint each class in one colour.",
        name,
        pool[0],
        pool[-1],
    )
    return replace(photograph, values=values, categorical=categorical)


def _one_kind(rasters: dict[int, Raster]) -> bool:
    kinds = {
        axis: looks_categorical(raster.values) if raster.categorical is None else raster.categorical
        for axis, raster in rasters.items()
    }
    if len(set(kinds.values())) > 1:
        found = ", ".join(f"the {NAMES[axis]} as {'classes' if kind else 'values'}" for axis, kind in kinds.items())
        raise TerraquiltError(f"The images are read differently: {found}. Check them, or set the variable type.")
    categorical = all(kinds.values())
    log.info("The images are read as %s.", "categorical" if categorical else "continuous")
    return categorical


def _with_one_legend(rasters: dict[int, Raster]) -> tuple[dict[int, Raster], Legend]:
    """Give a class one code in all images. Pictures number their own colours, so theirs may differ."""
    by_name, by_colour = {}, {}
    for axis, raster in rasters.items():
        codes = list(map(code_of, np.unique(raster.values[~np.isnan(raster.values)])))
        by_name[axis] = {code: name_key(raster.legend.names.get(code, "")) for code in codes}
        by_colour[axis] = {code: raster.legend.colours.get(code, ())[:3] for code in codes}
    recoded = dict(rasters)
    for marks in (by_name, by_colour):
        distinct = all(all(own.values()) and len(set(own.values())) == len(own) for own in marks.values())
        if distinct and len(set.intersection(*(set(own.values()) for own in marks.values()))) >= 2:
            common: dict[object, float] = {mark: code for code, mark in marks[min(marks)].items()}
            recoded = {axis: _recoded(raster, marks[axis], common, NAMES[axis]) for axis, raster in rasters.items()}
            break
    names: dict[float, str] = {}
    colours: dict[float, Colour] = {}
    for raster in reversed(recoded.values()):
        names |= raster.legend.names
        colours |= raster.legend.colours
    return recoded, Legend(names, colours)


def _recoded(raster: Raster, marks: dict, common: dict[object, float], name: str) -> Raster:
    """Return `raster` in the `common` codes of its classes' names or colours, to which new ones are added."""
    values = raster.values.copy()
    new = {}
    for code, mark in marks.items():
        new[code] = common.setdefault(mark, max(common.values()) + 1 if code in common.values() else code)
        values[raster.values == code] = new[code]
    if changes := [f"{old} to {code}" for old, code in new.items() if old != code]:
        log.info("Classes of the %s are recoded to match by name or colour: %s.", name, ", ".join(changes))
    names = {new[code]: name for code, name in raster.legend.names.items() if code in new}
    colours = {new[code]: colour for code, colour in raster.legend.colours.items() if code in new}
    return replace(raster, values=values, legend=Legend(names, colours))


def _on_our_cells(section: Raster, axis: int, plan: Grid, z_size: float, categorical: bool) -> Raster:
    """Bring a section that states its cell size to the plan's cells, and to the layers' thickness."""
    width, height = plan.cell_width, plan.cell_height
    if plan.crs and not is_projected(plan.crs):
        width, height = cell_in_metres(plan)
    cells = Grid((1, 1, 1), 0, 0, cell_width=width if axis == 1 else height, cell_height=z_size)
    return resampled(replace(section, grid=replace(section.grid, crs=None)), cells, categorical, NAMES[axis])
