"""Fields of direction, from drawn lines or a DEM. An azimuth is in degrees, clockwise from north."""

import logging
import math
from collections.abc import Sequence

import numpy as np

from .. import progress

log = logging.getLogger(__name__)

MARGIN = 0.3  # of the grid's longer side: lines count this far beyond it, so that the field stays true at its edge

_MAX_NODES = 320  # along a side of the lattice between the lines: finer takes seconds, and shows nothing more
_OPPOSED = -0.7  # the cosine below which a line runs against its neighbour; the flanks of a fan stay above it
_FLAT = 1e-6  # of the steepest slope: below this, a direction is rounding noise


def azimuths_along(lines: Sequence[np.ndarray], shape: tuple[int, int]) -> np.ndarray:
    """Return (y, x) azimuths that follow `lines`, and change as evenly as they can in between.

    Each line is (vertex, 2) as column and row, and lies within the `MARGIN`. The two components of the direction are
    harmonic between the lines, as the direction in a fan is.
    """
    margin = math.ceil(MARGIN * max(shape))
    step = max((max(shape) + 2 * margin) / _MAX_NODES, 1)
    nodes = (math.ceil((shape[0] + 2 * margin) / step), math.ceil((shape[1] + 2 * margin) / step))
    traces = [_trace((line + margin) / step, nodes) for line in lines]
    places, headings = (np.concatenate(part) for part in zip(*traces))
    owners = np.repeat(np.arange(len(traces)), [len(own) for own, _ in traces])
    headings = headings * _senses(places, headings, owners, nodes)[owners]
    sums = np.zeros(math.prod(nodes), complex)
    np.add.at(sums, places, headings)
    lattice = _harmonic(sums.reshape(nodes) / np.maximum(abs(sums), 1e-30).reshape(nodes))
    north, east = (_enlarged(part.astype(np.float32), shape, step, margin) for part in (lattice.real, lattice.imag))
    return np.asarray(np.degrees(np.arctan2(east, north)))


def azimuths_downhill(dem: np.ndarray, smoothing: float, aspect: float = 1.0) -> np.ndarray:
    """Return the (y, x) azimuths of the steepest descent, NaN where the DEM is unknown or nowhere slopes.

    Slopes are averaged over a Gaussian window with a sigma of `smoothing` cells, and flat ground takes the direction
    of the nearest slope. `aspect` is a cell's width over its height on the ground.
    """
    from scipy.ndimage import distance_transform_edt

    southward = _blurred(np.nan_to_num(np.gradient(dem, axis=0)), smoothing)
    progress.report(0.3)
    eastward = _blurred(np.nan_to_num(np.gradient(dem, axis=1)), smoothing)
    progress.report(0.6)
    azimuths = np.degrees(np.arctan2(-eastward / aspect**2, southward))
    slopes = np.hypot(southward, eastward)
    flat = slopes <= _FLAT * slopes.max()
    progress.report(0.8)
    if flat.all():
        return np.full(dem.shape, np.nan, np.float32)
    if flat.any():
        azimuths = azimuths[tuple(distance_transform_edt(flat, return_distances=False, return_indices=True))]
    return np.where(np.isnan(dem), np.float32(np.nan), azimuths)


def main_azimuth(image: np.ndarray, categorical: bool) -> tuple[float, float]:
    """Return the azimuth, from 0 to 180, along which `image` (z, y, x) changes least, and its coherence, from 0 to 1.

    Both come from the structure tensor (Bigün and Granlund 1987), summed over the image and over its classes.
    """
    from scipy.ndimage import gaussian_filter

    unknown = np.where(np.isnan(image), np.float32(np.nan), np.float32(0))
    channels = (image == code for code in np.unique(image[~np.isnan(image)])) if categorical else [image]
    doubled, energy = 0j, 0.0
    for channel in channels:
        southward, eastward = (gaussian_filter(channel + unknown, (0, 1, 1), order) for order in ((0, 1, 0), (0, 0, 1)))
        gradients = np.nan_to_num(-southward + 1j * eastward)
        doubled += complex((gradients**2).sum())
        energy += float((abs(gradients) ** 2).sum())
    return (math.degrees(np.angle(doubled)) / 2 + 90) % 180, abs(doubled) / (energy or 1)


def _trace(line: np.ndarray, nodes: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
    """Return the flat indices of the nodes that a line crosses, and its short steps there, as north + i east."""
    distances = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    along = np.linspace(0, distances[-1], math.ceil(2 * distances[-1]) + 1)
    columns, rows = (np.interp(along, distances, part) for part in line.T)
    middles = [((part[1:] + part[:-1]) / 2).astype(int) for part in (rows, columns)]
    return np.ravel_multi_index(middles, nodes, mode="clip"), -np.diff(rows) + 1j * np.diff(columns)


def _senses(places: np.ndarray, headings: np.ndarray, owners: np.ndarray, nodes: tuple[int, int]) -> np.ndarray:
    """Return -1 for each line that was drawn against its neighbours, or else 1: between them, patterns would spin."""
    from scipy import sparse
    from scipy.ndimage import distance_transform_edt
    from scipy.sparse import csgraph

    steps = np.full(nodes, -1)
    steps.flat[places] = np.arange(len(places))
    nearest = steps[tuple(distance_transform_edt(steps < 0, return_distances=False, return_indices=True))]
    first = np.r_[nearest[1:].ravel(), nearest[:, 1:].ravel()]
    second = np.r_[nearest[:-1].ravel(), nearest[:, :-1].ravel()]
    count = owners.max() + 1

    def summed_along_borders(values: np.ndarray) -> sparse.csr_matrix:
        sums = sparse.csr_matrix((values, (owners[first], owners[second])), (count, count))
        return sums + sums.T

    borders = summed_along_borders(np.ones(len(first)))
    cosines = summed_along_borders(np.cos(np.angle(headings[first]) - np.angle(headings[second])))
    lengths = np.bincount(owners, abs(headings), count)
    # A line's sense is compared with the neighbours with which it has the longest borders.
    tree = csgraph.minimum_spanning_tree(-borders)
    order, parents = csgraph.breadth_first_order(tree, owners[nearest.flat[0]], directed=False)
    senses = np.ones(count)
    for line in order[1:]:
        parent = parents[line]
        agreement = senses[parent] * cosines[line, parent] / borders[line, parent]
        senses[line] = -1 if agreement < _OPPOSED else senses[parent] if agreement < -_OPPOSED else 1
    senses *= 1 if senses @ lengths >= 0 else -1
    if reversed_lines := np.count_nonzero(senses < 0):
        log.warning("Lines that run against their neighbours, and are followed backwards: %d.", reversed_lines)
    return senses


def _harmonic(values: np.ndarray) -> np.ndarray:
    """Return `values` with each zero replaced so that it is the mean of its neighbours."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    free = values.ravel() == 0
    if free.all() or not free.any():
        return values
    paths = [sparse.csgraph.laplacian(sparse.eye(side, k=1) + sparse.eye(side, k=-1)) for side in values.shape]
    laplacian = sparse.kronsum(paths[1], paths[0], "csr")[free]
    known = -laplacian @ values.ravel()
    solved = splu(laplacian[:, free].tocsc(), "MMD_AT_PLUS_A").solve(np.c_[known.real, known.imag])
    result = values.copy()
    result.ravel()[free] = solved @ [1, 1j]
    return result


def _enlarged(lattice: np.ndarray, shape: tuple[int, ...], step: float, margin: int = 0) -> np.ndarray:
    """Interpolate nodes that each stand for `step` cells a side, and start `margin` cells before the first."""
    from scipy.ndimage import affine_transform

    offset = (margin + 0.5) / step - 0.5
    return np.asarray(affine_transform(lattice, np.eye(2) / step, offset, shape, order=1, mode="nearest"))


def _blurred(values: np.ndarray, sigma: float) -> np.ndarray:
    """A Gaussian filter. A wide one runs on blocks, so that its cost does not grow with its width."""
    from scipy.ndimage import gaussian_filter

    step = max(int(sigma / 4), 1)
    if step == 1:
        return np.asarray(gaussian_filter(values, sigma, mode="constant"))
    blocks = values
    for axis, side in enumerate(values.shape):
        blocks = np.add.reduceat(blocks, np.arange(0, side, step), axis)
    return _enlarged(gaussian_filter(blocks, sigma / step, mode="constant"), values.shape, step)
