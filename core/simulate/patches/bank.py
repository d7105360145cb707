"""The training images that a problem needs: each zone's, turned and scaled as the grid asks.

A patch search loads whole rows, so its offsets cannot be turned. Instead the image is turned beforehand, to each angle
that occurs. The images lie side by side in one mosaic, and a patch is sought in the image of its centre.
"""

import logging
import math
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...grid import Triple, triple
from ...kernels.jit import inlined
from ...kernels.references import by_reference
from ...limits import require_memory
from ...search.gradients import gradients_of
from ...search.image import MAX_CHANNELS, SearchImage, search_image, with_margin
from ...search.screen import Region
from ...variable import UNKNOWN
from ..problem import Problem, Variable
from ..structure.views import View, rounded, trace, view_shape, without_blocks

log = logging.getLogger(__name__)

_ANGLE_STEP = 8.0  # degrees between the images of a bank
_SCALES_PER_DOUBLING = 5
# Both steps widen by the first of these factors at which the bank takes no more megabytes than stand beside it. Steps
# that would show in the maps are taken only to save much.
_MEGABYTES_BY_COARSENING = {1: 230, 1.25: 230, 1.5: 230, 1.75: 280, 2: 700, 3: 1000, 4: math.inf}
_NOTICEABLE_COARSENING = 2
_NODE = 4  # cells: the side of a node of the layout
_GAP = 8  # cells between two images of the mosaic, so that no block of the servosystem has cells of both


@by_reference
class Layout(NamedTuple):
    """Which image of the mosaic holds where on the grid."""

    views: np.ndarray  # (z, y, x) by node
    step: Triple  # cells in a node
    boxes: np.ndarray  # (view, 5): its first row and column in the mosaic, then its layers, rows and columns


def single_layout(shape: Triple) -> Layout:
    """Return the layout of one image of `shape`."""
    return Layout(np.zeros((1, 1, 1), np.int64), (2**31, 2**31, 2**31), np.array([[0, 0, *shape]], np.int64))


@inlined
def region_for(layout: Layout, corner: Triple, size: Triple) -> Region:
    """Return where in the mosaic the patch for a box of the grid may start."""
    z, y, x = corner[0] + size[0] // 2, corner[1] + size[1] // 2, corner[2] + size[2] // 2
    box = layout.boxes[layout.views[z // layout.step[0], y // layout.step[1], x // layout.step[2]]]
    last = box[2] - size[0], box[0] + box[3] - size[1], box[1] + box[4] - size[2]
    return (np.int64(0), box[0], box[1]), last  # type: ignore[return-value]


class ImageBank:
    """The mosaic of a problem's images, and what the automatic settings are drawn from."""

    def __init__(self, problem: Problem) -> None:
        if len(problem.variables) > MAX_CHANNELS:
            raise TerraquiltError(
                f"There are {len(problem.variables)} variables, and the limit is {MAX_CHANNELS}. Leave some out."
            )
        self.problem = problem
        self.variables = (*problem.simulated, *problem.auxiliary)
        self._zone_codes = [
            np.stack([variable.coding.encode(variable.images[zone]) for variable in self.variables])
            for zone in range(len(problem.primary.images))
        ]
        self.views, nodes, step = _chosen_views(problem)
        boxes, self.shape = _packed(problem, self.views)
        self.layout = Layout(nodes, step, boxes)
        self.is_plain = self.views == [View(0, 0.0, 1.0)]
        if self.is_plain:
            self.codes = self._zone_codes[0]
            self.unknown = np.asarray((self.codes == UNKNOWN).any(0))
        else:
            self._assemble()
        first = self._zone_codes[self.views[0].zone][0]
        usual_scale = float(np.median([view.scale for view in self.views]))
        self.lengths = correlation_lengths(first, problem.primary.categorical) * [1, usual_scale, usual_scale]
        self.image_shape = triple(np.multiply(first.shape, [1, usual_scale, usual_scale]).clip(1))
        self.shares = self._shares(0)
        self.sill = sill_of(self.shares, problem.primary.categorical) + 1e-9

    def _shares(self, channel: int) -> np.ndarray:
        return np.mean([code_shares(codes[channel]) for codes in self._zone_codes], 0)

    def _assemble(self) -> None:
        size = _bytes_per_cell(self.problem) * math.prod(self.shape)
        require_memory(size, f"{len(self.views)} turned and scaled training images", "Crop the training image.")
        if len(self.views) > 1:
            log.info("The rotations, scales and zones take %d version(s) of the training image.", len(self.views))
        self.codes = np.full((len(self.variables), *self.shape), UNKNOWN, np.uint8)
        self.unknown = np.ones(self.shape, bool)
        for view, box in zip(self.views, self.boxes(), strict=True):
            codes = self._zone_codes[view.zone]
            sources, beyond = self._traced(view)
            traced = codes.reshape(len(codes), -1).take(sources, 1)
            self.codes[(slice(None), *box)] = traced
            self.unknown[box] = (traced == UNKNOWN).any(0) | beyond

    def _traced(self, view: View) -> tuple[np.ndarray, np.ndarray]:
        """Return the flat cell of its image that each cell of `view` shows, and which (y, x) lie beyond that image."""
        codes, angle = self._zone_codes[view.zone][0], math.radians(view.angle)
        sources = np.empty(view_shape(codes.shape, view), np.int32)
        beyond = np.empty(sources.shape[1:], bool)
        smoothed = self.problem.primary.categorical and view.scale > 1
        trace(codes, math.cos(angle) / view.scale, math.sin(angle) / view.scale, smoothed, sources, beyond)
        return sources, beyond

    def known_codes(self) -> np.ndarray:
        """Return the first variable's codes, with `UNKNOWN` wherever no patch may lie."""
        return np.where(self.unknown, np.uint8(UNKNOWN), self.codes[0]) if self.unknown.any() else self.codes[0]

    def boxes(self) -> list[tuple[slice, slice, slice]]:
        """Return each view's part of the mosaic."""
        return [
            np.s_[0:layers, top : top + rows, left : left + columns]
            for top, left, layers, rows, columns in self.layout.boxes
        ]

    def tightest_unknown(self) -> np.ndarray:
        """Return the unknown cells of the view that has least room for a patch."""

        def room(view: View) -> float:
            angle = math.radians(view.angle)
            side = min(self._zone_codes[view.zone].shape[2:])
            return side * view.scale / (abs(math.cos(angle)) + abs(math.sin(angle)))

        return self.unknown[self.boxes()[self.views.index(min(self.views, key=room))]]

    def search_image(self, margin: Triple, auxiliary_weight: float) -> SearchImage:
        """Return the mosaic laid out for the search. Each channel's weight puts its misfit in the first one's unit."""
        kinds = [variable.categorical for variable in self.variables]
        sills = [sill_of(self._shares(channel), kind) + 1e-9 for channel, kind in enumerate(kinds)]
        weights = [
            variable.weight * sills[0] / sill if sill > 1e-6 or variable is self.problem.primary else 0.0
            for variable, sill in zip(self.variables, sills, strict=True)
        ]
        simulated = len(self.problem.simulated)
        weights[simulated:] = [auxiliary_weight * weight for weight in weights[simulated:]]
        return search_image(self.codes, kinds, margin, weights=weights, simulated=simulated, unknown=self.unknown)

    def values(self, variable: Variable, margin: Triple, dtype: np.dtype) -> np.ndarray:
        """Return the values of `variable` by position in the search image."""
        if self.is_plain:
            return with_margin(variable.image, margin).astype(dtype, copy=False).ravel()
        padded = with_margin(np.broadcast_to(np.zeros((), dtype), self.shape), margin, filler=0)
        mosaic = padded[margin[0] :, margin[1] :, margin[2] :]
        for view, box in zip(self.views, self.boxes(), strict=True):
            mosaic[box] = variable.images[view.zone].ravel().take(self._traced(view)[0])
            if view.scale > 1 and len(self.problem.simulated) == 1:
                mosaic[box] = without_blocks(mosaic[box], view.scale)
        return padded.ravel()


def image_gradients(problem: Problem) -> np.ndarray:
    """Return the gradients (axis, z, y, x) of the first variable on the problem's mosaic."""
    return gradients_of(problem.from_images(ImageBank).codes[0], problem.primary.categorical)


def _bytes_per_cell(problem: Problem) -> int:
    """Return the memory for a cell of the mosaic: what marks it unknown, three codes a variable, and the values."""
    with_values = sum(not variable.categorical for variable in problem.simulated)
    return 6 + 3 * len(problem.variables) + problem.dtype.itemsize * with_values


def _packed(problem: Problem, views: list[View]) -> tuple[np.ndarray, Triple]:
    """Return the `Layout.boxes` of a mosaic that is about square, and its shape. Rows are filled from the tallest."""
    shapes = np.array([view_shape(problem.primary.images[view.zone].shape, view) for view in views], np.int64)
    width = max(shapes[:, 2].max(), math.isqrt(np.prod(shapes[:, 1:] + _GAP, axis=1).sum()))
    corners = np.zeros((len(views), 2), np.int64)
    top = left = next_top = 0
    for view in np.argsort(-shapes[:, 1], kind="stable"):
        _, rows, columns = shapes[view]
        if left + columns > width:
            top, left = next_top, 0
        corners[view] = top, left
        left, next_top = left + columns + _GAP, max(next_top, top + rows + _GAP)
    return np.hstack([corners, shapes]), triple([shapes[:, 0].max(), *(corners + shapes[:, 1:]).max(axis=0)])


def _chosen_views(problem: Problem) -> tuple[list[View], np.ndarray, Triple]:
    """Return the views, each node's number among them, and the cells in a node."""
    given = (problem.zones, 0), (problem.rotation, 0.0), (problem.scaling, 1.0)
    grids = [np.full((1, 1, 1), default) if values is None else values for values, default in given]
    varying = np.broadcast_shapes(*(values.shape for values in grids))
    step = triple([_NODE if side > 1 else 2**31 for side in varying])
    nodes = np.ix_(*(np.minimum(np.arange(0, side, _NODE) + _NODE // 2, side - 1) for side in varying))
    zones, angles, scales = (np.broadcast_to(values, varying)[nodes].astype(float) for values in grids)
    wanted = np.ones(zones.shape, bool)
    if problem.mask is not None and problem.mask.shape[1:] == varying[1:]:
        inside = np.asarray(problem.mask.any(0))[nodes[1][0], nodes[2][0]]
        wanted &= inside if inside.any() else True
    for coarsening, megabytes in _MEGABYTES_BY_COARSENING.items():
        keys = np.stack(
            [
                zones,
                rounded(angles % 360, coarsening * _ANGLE_STEP, wanted) % 360,
                2 ** rounded(np.log2(scales), coarsening / _SCALES_PER_DOUBLING, wanted),
            ],
            -1,
        )
        found = np.unique(keys[wanted], axis=0)
        views = [View(int(zone), angle, scale) for zone, angle, scale in found.tolist()]
        if _bytes_per_cell(problem) * math.prod(_packed(problem, views)[1]) <= 1e6 * megabytes:
            break
    if coarsening > 1 and len(views) > len(problem.primary.images):
        log.log(
            logging.WARNING if coarsening >= _NOTICEABLE_COARSENING else logging.INFO,
            "To save memory, the training image is turned in steps of %g degrees, and scaled in steps of %.0f%%. "
            "Crop it for finer ones.",
            coarsening * _ANGLE_STEP,
            100 * (2 ** (coarsening / _SCALES_PER_DOUBLING) - 1),
        )
    numbers = np.zeros(zones.shape, np.int64)
    numbers[wanted] = np.unique(keys[wanted], axis=0, return_inverse=True)[1].ravel()
    if not wanted.all():  # a patch on the study area's edge may have its centre outside
        from scipy import ndimage

        numbers = numbers[tuple(ndimage.distance_transform_edt(~wanted, return_distances=False, return_indices=True))]
    return views, np.ascontiguousarray(numbers), step
