"""Put samples in the cells of a grid."""

import logging
from argparse import Namespace
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import NO_DATA, Grid, HardData
from ...limits import require_memory
from ..crs import is_projected
from ..vector.layers import could_be_degrees, span_text
from .class_table import class_names, read_class_table
from .samples import Samples, read_samples

log = logging.getLogger(__name__)

_DIGITS = 6  # of a layer: an interval that ends this near to its centre covers it


def read_hard_data(
    options: Namespace, grid: Grid, categorical: bool, category_names: dict[int, str] | None = None
) -> tuple[HardData, dict[int, str]]:
    """Return the cells that `options.hard_data` informs, and the names of the classes."""
    if getattr(options, "hard_data", None) is None:
        return NO_DATA, class_names(read_class_table(getattr(options, "class_table", None)), category_names or {})
    samples = read_samples(options, grid.crs, category_names)
    return place(samples, grid, categorical), samples.names


def place(samples: Samples, grid: Grid, categorical: bool) -> HardData:
    """Give each informed cell the majority class or the mean of its samples; intervals count by thickness."""
    row, column = grid.locate(samples.x, samples.y)
    inside = row >= 0
    _check_position(samples, grid, inside)
    flat = grid.shape[0] == 1 and (samples.top is None or (grid.z_origin, grid.z_size) == (0, 1))
    usable = np.flatnonzero(inside) if flat else _with_elevation(samples, grid, inside)
    index, layer, weight, informs, off_level = _in_plan(samples, usable) if flat else _in_layers(samples, grid, usable)
    cells = (layer * grid.shape[1] + row[index]) * grid.shape[2] + column[index]
    kept = informs if informs.all() else np.isin(cells, cells[informs])
    index, cells, weight = index[kept], cells[kept], weight[kept]
    if not len(cells):
        raise TerraquiltError(
            f"No interval of the {samples.label} covers the centre of a cell. Use thinner layers, "
            "or give the samples as points with a z field."
        )
    used = np.count_nonzero(np.bincount(index))
    if unused := len(usable) - used:
        log.warning("Hard data that lie above, below or between the centres of the layers, left out: %d.", unused)

    informed, group, counts = np.unique(cells, return_inverse=True, return_counts=True)
    if categorical:
        values = np.empty(len(informed))
        values[group] = samples.values[index]
        rival = counts[group] > 1
        at = index[rival]
        across = (samples.x[at] - grid.west) / grid.cell_width - column[at] - 0.5
        down = (grid.north - samples.y[at]) / grid.cell_height - row[at] - 0.5
        off_centre = across**2 + down**2 + off_level[kept][rival]
        values[counts > 1] = _majority(group[rival], samples.values[at], weight[rival], off_centre)
    else:
        values = _mean(group, samples.values[index], weight)
    log.info("Hard data: %d samples inform %d cells.", used, len(informed))
    if shared := np.count_nonzero(counts > 1):
        rule = "majority class" if categorical else "mean"
        log.info(
            "Hard data sharing a cell: %d, in %d cells, which take the %s.", counts[counts > 1].sum(), shared, rule
        )
    return HardData(informed.astype(np.int64), values)


def _check_position(samples: Samples, grid: Grid, inside: np.ndarray) -> None:
    """Count the samples outside the grid, and name the likely cause."""
    if inside.all():
        return
    row, _ = grid.locate(*(samples.swapped() if samples.swapped else (samples.y, samples.x)))
    swapped = np.count_nonzero(row >= 0)
    if inside.any():
        hint = " All would be inside with x and y swapped: check the fields." if swapped == len(inside) else ""
        log.warning("Hard data outside the grid, left out: %d of %d.%s", (~inside).sum(), len(inside), hint)
        return
    if swapped:
        remedy = f"With x and y swapped, {swapped} would be inside: exchange the x field and the y field."
    elif grid.crs and is_projected(grid.crs) and could_be_degrees(samples.x, samples.y):
        remedy = "They look like longitude and latitude: set the CRS of the data, such as EPSG:4326 (--data-crs)."
    elif not grid.georeferenced:
        remedy = "The grid has no place on the map: give it an extent and a cell size, or a raster to be like."
    else:
        remedy = "Check the grid's extent, and the CRS of the data and of the grid."
    raise TerraquiltError(
        f"All {len(inside)} points of the {samples.label} lie outside the grid. They span "
        f"{span_text(samples.bounds)}; the grid spans {span_text(grid.bounds)}. {remedy}"
    )


class _Pieces(NamedTuple):
    """Each sample in each layer that it reaches."""

    sample: np.ndarray
    layer: np.ndarray
    weight: np.ndarray
    informs: np.ndarray  # whether it is a point, or covers the layer's centre
    off_level: np.ndarray  # its squared distance from that centre, in layers


def _in_plan(samples: Samples, index: np.ndarray) -> _Pieces:
    weight = np.ones(len(index))
    if samples.top is not None and samples.bottom is not None and (samples.top > samples.bottom).any():
        log.info("The grid is 2-D, so each borehole counts over its whole length.")
        weight = np.nan_to_num(samples.top - samples.bottom)[index] + 1e-9
    return _Pieces(index, np.zeros_like(index), weight, np.ones(len(index), bool), np.zeros(len(index)))


def _with_elevation(samples: Samples, grid: Grid, inside: np.ndarray) -> np.ndarray:
    known = inside & (False if samples.top is None else ~np.isnan(samples.top + samples.bottom))
    if not known.any():
        raise TerraquiltError(
            f"The grid has {grid.shape[0]} layer(s), but the {samples.label} has no elevations. "
            "Set its z field, or its top and bottom fields."
        )
    if lacking := np.count_nonzero(inside & ~known):
        log.warning("Hard data without an elevation, left out: %d.", lacking)
    return np.flatnonzero(known)


def _in_layers(samples: Samples, grid: Grid, index: np.ndarray) -> _Pieces:
    count, bottom, top = grid.shape[0], np.asarray(samples.bottom)[index], np.asarray(samples.top)[index]
    low, high = (np.round(np.clip((z - grid.z_origin) / grid.z_size, -1, count + 1), _DIGITS) for z in (bottom, top))
    point = top == bottom
    first = np.where(point, grid.layer_of(top), np.maximum(np.floor(low), 0)).astype(np.int64)
    reached = np.where(point, first >= 0, np.maximum(np.minimum(np.ceil(high), count) - first, 0)).astype(np.int64)
    if not reached.any():
        raise TerraquiltError(
            f"The {samples.label} lies above or below the grid: its elevations span {bottom.min():.10g} to "
            f"{top.max():.10g}, and the layers {grid.z_origin:.10g} to {grid.z_origin + count * grid.z_size:.10g}. "
            "Check the z origin and the z size, and give a collar field if the data are depths."
        )
    require_memory(150 * reached.sum(), f"the {reached.sum():,} cells along the boreholes", "Use thicker layers.")
    each = np.repeat(np.arange(len(index)), reached)
    layer = first[each] + np.arange(len(each)) - (np.cumsum(reached) - reached)[each]
    low, high, point = low[each] - layer, high[each] - layer, point[each]
    thickness = np.maximum(np.minimum(high, 1) - np.maximum(low, 0), 10.0**-_DIGITS)
    off_level = (np.clip(0.5, low, high) - 0.5) ** 2
    return _Pieces(index[each], layer, thickness, point | (off_level == 0), off_level)


def _majority(group: np.ndarray, values: np.ndarray, weight: np.ndarray, off_centre: np.ndarray) -> np.ndarray:
    """Return each group's heaviest class. A tie goes to the class nearest the centre, then to the lowest code."""
    classes, rank = np.unique(values, return_inverse=True)
    pairs, pair = np.unique(group * len(classes) + rank, return_inverse=True)
    nearest = np.full(len(pairs), np.inf)
    np.minimum.at(nearest, pair, off_centre)
    owner = pairs // len(classes)
    order = np.lexsort((nearest.round(9), -np.bincount(pair, weight).round(9), owner))
    return classes[pairs[order[np.unique(owner[order], return_index=True)[1]]] % len(classes)]


def _mean(group: np.ndarray, values: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """Average around each group's least value, so that a lone value comes back to the last bit."""
    least = np.full(group.max() + 1, np.inf)
    np.minimum.at(least, group, values)
    return least + np.bincount(group, weight * (values - least[group])) / np.bincount(group, weight)
