"""Samples cut into the cells of a grid, and the value that each cell takes from its pieces."""

from typing import NamedTuple

import numpy as np

from ...grid import Grid, HardData
from ...limits import require_memory
from ...site.minimum_curvature import ranges
from ...site.segments import cut_at_faces
from ..crs import is_projected
from .samples import Samples

_DIGITS = 6  # of a layer: an interval that ends this near to its centre covers it
_SLIVER = 1e-5  # of a layer: less of a line in a cell is the rounding of its end
_METRES_PER_DEGREE = 111_000


class Pieces(NamedTuple):
    """Each sample in each cell that it reaches."""

    sample: np.ndarray
    cell: np.ndarray  # flat
    weight: np.ndarray  # its length in the cell; points weigh alike
    informs: np.ndarray  # all but a vertical interval that misses the layer's centre
    off_centre: np.ndarray  # its squared distance from the cell's centre, in cells

    def subset(self, chosen: np.ndarray) -> "Pieces":
        """Return some of the pieces."""
        return Pieces(*(part[chosen] for part in self))

    def in_informed_cells(self) -> "Pieces":
        """Return the pieces of the cells that some piece informs."""
        return self if self.informs.all() else self.subset(np.isin(self.cell, self.cell[self.informs]))


class Cut(NamedTuple):
    """The pieces, and for each sample what lies outside them."""

    pieces: Pieces
    in_plan: np.ndarray  # whether any of it lies in the grid, seen from above
    share_inside: np.ndarray  # of its length


def cut_samples(samples: Samples, grid: Grid, flat: bool) -> Cut:
    """Cut the samples. On a `flat` grid elevations only give lengths."""
    if samples.are_segments:
        return _cut_lines(samples, grid, flat)
    row, column = grid.locate(samples.x, samples.y)
    in_plan = row >= 0
    length = np.zeros(len(row)) if samples.top is None or samples.bottom is None else samples.top - samples.bottom
    if flat:
        sample = np.flatnonzero(in_plan)
        layer, off_level, informs = np.zeros_like(sample), np.zeros(len(sample)), np.ones(len(sample), bool)
        weight = np.nan_to_num(length[sample]) + 1e-9 if (length > 0).any() else np.ones(len(sample))
        share = in_plan.astype(float)
    else:
        sample, layer, weight, off_level = _in_layers(samples, grid, np.flatnonzero(in_plan & ~np.isnan(length)))
        informs = (length[sample] == 0) | (off_level == 0)
        inside = np.bincount(sample, weight * grid.z_size, len(row))
        share = np.divide(inside, length, out=(inside > 0).astype(float), where=length > 0)
    row, column = row[sample], column[sample]
    off_centre = _off_centre(samples.x[sample], samples.y[sample], row, column, grid) + off_level
    cell = np.ravel_multi_index((layer, row, column), grid.shape)
    return Cut(Pieces(sample, cell, weight, informs, off_centre), in_plan, share)


def _off_centre(x: np.ndarray, y: np.ndarray, row: np.ndarray, column: np.ndarray, grid: Grid) -> np.ndarray:
    across = (x - grid.west) / grid.cell_width - column - 0.5
    down = (grid.north - y) / grid.cell_height - row - 0.5
    return across**2 + down**2


def _in_layers(samples: Samples, grid: Grid, chosen: np.ndarray) -> tuple[np.ndarray, ...]:
    """Return, for each layer that a point or interval reaches: it, the layer, its thickness there, and `off_level`."""
    count, bottom, top = grid.shape[0], np.asarray(samples.bottom)[chosen], np.asarray(samples.top)[chosen]
    low, high = (np.round(np.clip((z - grid.z_origin) / grid.z_size, -1, count + 1), _DIGITS) for z in (bottom, top))
    is_point = top == bottom
    first = np.where(is_point, grid.layer_of(top), np.maximum(np.floor(low), 0)).astype(np.int64)
    reached = np.where(is_point, first >= 0, np.maximum(np.minimum(np.ceil(high), count) - first, 0)).astype(np.int64)
    require_memory(150 * reached.sum(), f"the {reached.sum():,} cells along the boreholes", "Use thicker layers.")
    each, step = ranges(reached)
    layer = first[each] + step
    low, high = low[each] - layer, high[each] - layer
    thickness = np.maximum(np.minimum(high, 1) - np.maximum(low, 0), 10.0**-_DIGITS)
    return chosen[each], layer, thickness, (np.clip(0.5, low, high) - 0.5) ** 2


def _cut_lines(samples: Samples, grid: Grid, flat: bool) -> Cut:
    count = len(samples.x)
    starts = np.column_stack([samples.x, samples.y, np.asarray(samples.top)])
    ends = np.column_stack([*samples.ends, np.asarray(samples.bottom)])
    in_plan = grid.locate(samples.x, samples.y)[0] >= 0
    if flat:
        starts[:, 2], ends[:, 2] = np.nan_to_num([starts[:, 2], ends[:, 2]])
    known = np.flatnonzero(np.isfinite(starts).all(axis=1) & np.isfinite(ends).all(axis=1))
    segment, share, middle = cut_at_faces(starts[known], ends[known], grid, flat)
    sample = known[segment]
    across = _METRES_PER_DEGREE if grid.crs and not is_projected(grid.crs) else 1
    length = np.linalg.norm((ends[known] - starts[known]) * (across, across, 1), axis=1)[segment] * share
    row, column = grid.locate(middle[:, 0], middle[:, 1])
    layer = np.zeros_like(row) if flat else grid.layer_of(middle[:, 2])
    in_plan[sample[row >= 0]] = True
    kept = (row >= 0) & (layer >= 0) & ((length > _SLIVER * grid.z_size) | (share > 0.5))
    sample, middle, row, column, layer = sample[kept], middle[kept], row[kept], column[kept], layer[kept]
    off_centre = _off_centre(middle[:, 0], middle[:, 1], row, column, grid)
    if not flat:
        off_centre += ((middle[:, 2] - grid.z_origin) / grid.z_size - layer - 0.5) ** 2
    cell = np.ravel_multi_index((layer, row, column), grid.shape)
    weight = np.maximum(length[kept] / grid.z_size, 10.0**-_DIGITS)
    pieces = Pieces(sample, cell, weight, np.ones(len(sample), bool), off_centre)
    return Cut(pieces, in_plan, np.bincount(sample, share[kept], count))


def cell_values(pieces: Pieces, samples: Samples, categorical: bool) -> HardData:
    """Give each cell the class with most weight in it, or the weighted mean."""
    cells, group, counts = np.unique(pieces.cell, return_inverse=True, return_counts=True)
    values = samples.values[pieces.sample]
    if not categorical:
        return HardData(cells.astype(np.int64), _mean(group, values, pieces.weight, len(cells)))
    chosen = np.empty(len(cells))
    chosen[group] = values
    rival = counts[group] > 1
    extent = np.zeros(np.count_nonzero(rival))
    if samples.contested is not None and samples.contested.any():
        sample = pieces.sample[rival]
        thickness = np.nan_to_num(np.asarray(samples.top) - np.asarray(samples.bottom))
        by_row = np.bincount(np.asarray(samples.rows), thickness)[np.asarray(samples.rows)]
        extent = np.where(samples.contested, by_row, 0)[sample]
    chosen[counts > 1] = _majority(
        group[rival], values[rival], pieces.weight[rival], (pieces.off_centre[rival], extent)
    )
    return HardData(cells.astype(np.int64), chosen)


def _majority(group: np.ndarray, values: np.ndarray, weight: np.ndarray, ties: tuple[np.ndarray, ...]) -> np.ndarray:
    """Return each group's heaviest class. A tie goes to the least of each of `ties`, then to the lowest code."""
    classes, rank = np.unique(values, return_inverse=True)
    pairs, pair = np.unique(group * len(classes) + rank, return_inverse=True)
    least = np.full((len(ties), len(pairs)), np.inf)
    for own, tie in zip(least, ties, strict=True):
        np.minimum.at(own, pair, tie)
    owner = pairs // max(len(classes), 1)
    order = np.lexsort((*least.round(9)[::-1], -np.bincount(pair, weight).round(9), owner))
    return classes[pairs[order[np.unique(owner[order], return_index=True)[1]]] % max(len(classes), 1)]


def _mean(group: np.ndarray, values: np.ndarray, weight: np.ndarray, count: int) -> np.ndarray:
    """Average around each group's least value, so that a lone value comes back to the last bit."""
    least = np.full(count, np.inf)
    np.minimum.at(least, group, values)
    return least + np.bincount(group, weight * (values - least[group])) / np.bincount(group, weight)
