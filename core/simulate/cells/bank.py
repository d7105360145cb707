"""The images that are searched: one for each zone, turned and scaled as the grid asks.

Turning an event's lags and rounding them frays the edges of bodies. So the image itself is turned, in steps, and only
the rest of the angle is applied to the lags, where it moves none of the nearest. An image too large to be held many
times gets fewer steps.
"""

import math
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import Triple, triple
from ...kernels.references import by_reference
from ...limits import require_memory
from ...search.data_event import BLOCK, EventImage, noise_table
from ...variable import UNKNOWN
from ..problem import Problem, Variable
from ..structure.views import View, rounded, trace, view_shape, without_blocks

_MAX_CELLS = 2**24  # of all turned images together
_MAX_IMAGES = 96
_TURN_STEP = 15.0  # degrees
_OCTAVES_PER_DEGREE = 1 / 30  # the step in scaling that goes with a step in rotation
_RUN = 2  # blocks that stay together in the order of a scan, since they share lines of the processor's cache

LAYOUT = np.dtype(
    [(name, np.int64) for name in ("start", "stop", "layer_step", "row_step", "first_block", "end_block")]
)


@by_reference
class Orientation(NamedTuple):
    """On the grid: the view that a cell searches, and what is left to do to its lags."""

    views: np.ndarray
    cosines: np.ndarray  # of the angle that is left, over the scaling that is left
    sines: np.ndarray


@by_reference
class Bank(NamedTuple):
    """All views, laid out for the search."""

    image: EventImage
    layouts: np.ndarray  # a view: `LAYOUT`
    origins: np.ndarray  # a position: its cell in the zones' images, laid end to end
    margin: Triple  # no lag is longer


def choose_views(problem: Problem, margin: Triple) -> tuple[list[View], Orientation]:
    """Return the views that serve the grid, `_TURN_STEP` apart if there is room."""
    zones, rotation, scaling = np.broadcast_arrays(
        _filled(problem.zones, 0), _filled(problem.rotation, 0), _filled(problem.scaling, 1)
    )
    octaves, turn_step = np.log2(scaling), _TURN_STEP
    everywhere = np.ones(zones.shape, bool)
    while True:
        turns, sizes = (
            rounded(rotation % 360, turn_step, everywhere),
            rounded(octaves, turn_step * _OCTAVES_PER_DEGREE, everywhere),
        )
        if turn_step > 360:
            turns = sizes = np.zeros(zones.shape)
        keys = (zones * 360 + turns % 360) + 1j * sizes  # complex numbers sort as pairs do, and much faster than rows
        _, first, index = np.unique(keys, return_index=True, return_inverse=True)
        views = [View(int(zones.flat[i]), float(turns.flat[i]), float(2 ** sizes.flat[i])) for i in first]
        cells = sum(math.prod(_sides(problem.primary.images[view.zone].shape, view, margin)) for view in views)
        if turn_step > 360 or (cells <= _MAX_CELLS and len(views) <= _MAX_IMAGES):
            break
        turn_step *= 2
    require_memory(cells * (4 + 10 * len(problem.variables)), "the search of the training image", "Crop the image.")
    angle, factor = np.radians(rotation - turns), 2 ** (sizes - octaves)
    cosines, sines = (np.ascontiguousarray(factor * part(angle), np.float32) for part in (np.cos, np.sin))
    return views, Orientation(np.ascontiguousarray(index.reshape(zones.shape), np.int32), cosines, sines)


def in_image(view: View, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return lags of the grid as rows and columns of the image that `view` shows."""
    cosine, sine = _cosine_and_sine(view)
    return cosine * rows - sine * columns, cosine * columns + sine * rows


def new_bank(variables: tuple[Variable, ...], views: list[View], margin: Triple) -> Bank:
    """Return `views` of the images of `variables`."""
    shapes = [image.shape for image in variables[0].images]
    zone_starts = np.cumsum([0, *map(math.prod, shapes)])
    codes, known = _encoded(variables)
    layouts, origins, inside, order = np.zeros(len(views), LAYOUT), [], [], []
    start = first_block = 0
    for number, view in enumerate(views):
        image = codes[0, zone_starts[view.zone] : zone_starts[view.zone + 1]].reshape(shapes[view.zone])
        cells, within = _view_cells(image, view, margin, variables[0].categorical)
        spare = (BLOCK, -cells.size % BLOCK + BLOCK)  # a block reaches past the first and the last candidate
        origins.append(np.pad(cells.ravel(), spare) + np.int32(zone_starts[view.zone]))
        inside.append(np.pad(within.ravel(), spare) & known[origins[-1]])
        order.append(_shuffled(np.flatnonzero(inside[-1].reshape(-1, BLOCK).any(1))) + start // BLOCK)
        if not len(order[-1]):
            raise TerraquiltError(
                f"The training image of zone {view.zone} has no cell where all its variables are known, at a scaling "
                f"of {view.scale:g}. Check the nodata of the image and of its auxiliary rasters."
            )
        stop, end_block = start + len(origins[-1]), first_block + len(order[-1])
        layouts[number] = start, stop, cells[0].size, cells.shape[2], first_block, end_block
        start, first_block = stop, end_block
    all_origins = np.concatenate(origins)
    planes = codes.take(all_origins, axis=1).ravel()
    candidates = np.packbits(np.concatenate(inside), bitorder="little").view("<i8")
    searched = EventImage(planes, candidates, np.concatenate(order).astype(np.int32), noise_table())
    return Bank(searched, layouts, all_origins, margin)


def values_by_position(bank: Bank, views: list[View], variable: Variable, smoothed: bool) -> np.ndarray:
    """Return the value of `variable` at each position. Enlarged views are interpolated if `smoothed`."""
    values = np.concatenate([image.ravel() for image in variable.images])[bank.origins]
    for view, layout in zip(views, bank.layouts, strict=True):
        if smoothed and view.scale > 1:
            values = values.astype(np.result_type(values, np.float32), copy=False)
            sides = _sides(variable.images[view.zone].shape, view, bank.margin)
            part = values[layout["start"] + BLOCK :][: math.prod(sides)].reshape(sides)
            part[...] = without_blocks(part, view.scale)
    return values


def _filled(values: np.ndarray | None, default: float) -> np.ndarray:
    return np.full((1, 1, 1), float(default)) if values is None else np.nan_to_num(values.astype(float), nan=default)


def _sides(shape: tuple[int, ...], view: View, margin: Triple) -> Triple:
    """Return the shape of a view, with its margins."""
    return triple(np.add(view_shape(shape, view), 2 * np.array(margin)))


def _view_cells(codes: np.ndarray, view: View, margin: Triple, categorical: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return the cell of the image `codes` at each position of a view, and whether the position lies within it.

    Beyond an edge its cells are repeated, so that one near the edge is copied as often as any other. A mirror would
    show channels that turn back.
    """
    border = math.ceil(math.hypot(*margin[1:]) / max(view.scale, 1))
    widths = [(margin[0],) * 2, (border,) * 2, (border,) * 2]
    cells = np.pad(np.arange(codes.size, dtype=np.int32).reshape(codes.shape), widths, "edge")
    sources = np.empty(_sides(codes.shape, view, margin), np.int32)
    beyond = np.empty(sources.shape[1:], bool)
    trace(codes.take(cells), *_cosine_and_sine(view), categorical and view.scale > 1, sources, beyond)
    return cells.take(sources), np.pad(np.ones(codes.shape, bool), widths).take(sources) & ~beyond


def _cosine_and_sine(view: View) -> tuple[float, float]:
    """Over the scale, and rounded, so that a right angle maps cell to cell."""
    angle = math.radians(view.angle)
    return round(math.cos(angle), 12) / view.scale, round(math.sin(angle), 12) / view.scale


def _encoded(variables: tuple[Variable, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Return the codes (variable, cell) of the zones' images, and which cells are known for all variables.

    An unknown cell is never copied. Under a lag it reads as the nearest known one.
    """
    planes, known = [], []
    for variable in variables:
        images = [variable.coding.encode(image) for image in variable.images]
        known.append(np.concatenate([image.ravel() != UNKNOWN for image in images]))
        planes.append(np.concatenate([_without_gaps(image).ravel() for image in images]))
    return np.stack(planes), np.logical_and.reduce(known)


def _without_gaps(codes: np.ndarray) -> np.ndarray:
    unknown = codes == UNKNOWN
    if unknown.all() or not unknown.any():
        return codes
    from scipy import ndimage

    return codes[tuple(ndimage.distance_transform_edt(unknown, return_distances=False, return_indices=True))]


def _shuffled(blocks: np.ndarray) -> np.ndarray:
    runs = np.random.default_rng(0).permutation(-(-len(blocks) // _RUN))
    places = (runs[:, None] * _RUN + np.arange(_RUN)).ravel()
    return blocks[places[places < len(blocks)]]
