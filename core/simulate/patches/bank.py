"""The training images that a problem needs: each zone's, turned and scaled as the grid asks.

A patch search loads whole rows, so its offsets cannot be turned. Instead the image is turned beforehand, to each angle
that occurs. The images lie one south of another in one mosaic, and a patch is sought in the image of its centre.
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
_MAX_BANK_CELLS = 2**26  # beyond this, the steps widen
_MAX_COARSENING = 4
_BYTES_PER_CELL = 12  # of the mosaic, and 8 more a variable
_NODE = 4  # cells: the side of a node of the layout
_GAP_ROWS = 8  # between two images of the mosaic, so that no block of the servosystem has cells of both


@by_reference
class Layout(NamedTuple):
    """Which image of the mosaic holds where on the grid."""

    views: np.ndarray  # (z, y, x) by node
    step: Triple  # cells in a node
    boxes: np.ndarray  # (view, 4): its first row in the mosaic, then its layers, rows and columns


def single_layout(shape: Triple) -> Layout:
    """Return the layout of one image of `shape`."""
    return Layout(np.zeros((1, 1, 1), np.int64), (2**31, 2**31, 2**31), np.array([[0, *shape]], np.int64))


@inlined
def region_for(layout: Layout, corner: Triple, size: Triple) -> Region:
    """Return where in the mosaic the patch for a box of the grid may start."""
    z, y, x = corner[0] + size[0] // 2, corner[1] + size[1] // 2, corner[2] + size[2] // 2
    box = layout.boxes[layout.views[z // layout.step[0], y // layout.step[1], x // layout.step[2]]]
    zero = np.int64(0)
    return (zero, box[0], zero), (box[1] - size[0], box[0] + box[2] - size[1], box[3] - size[2])  # type: ignore[return-value]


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
        shapes = [view_shape(problem.primary.images[view.zone].shape, view) for view in self.views]
        tops = np.cumsum([0, *(shape[1] + _GAP_ROWS for shape in shapes)])
        self.layout = Layout(nodes, step, np.c_[tops[:-1], shapes].astype(np.int64))
        self.shape = triple([max(s[0] for s in shapes), tops[-1] - _GAP_ROWS, max(s[2] for s in shapes)])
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
        size = (_BYTES_PER_CELL + 8 * len(self.variables)) * math.prod(self.shape)
        require_memory(size, f"{len(self.views)} turned and scaled training images", "Crop the training image.")
        if len(self.views) > 1:
            log.info("The rotations, scales and zones take %d version(s) of the training image.", len(self.views))
        self.codes = np.full((len(self.variables), *self.shape), UNKNOWN, np.uint8)
        self.unknown = np.ones(self.shape, bool)
        self._sources = []
        for view, box in zip(self.views, self.boxes(), strict=True):
            codes = self._zone_codes[view.zone]
            sources = np.empty(self.unknown[box].shape, np.int32)
            beyond = np.empty(sources.shape[1:], bool)
            angle = math.radians(view.angle)
            smoothed = self.problem.primary.categorical and view.scale > 1
            trace(codes[0], math.cos(angle) / view.scale, math.sin(angle) / view.scale, smoothed, sources, beyond)
            traced = codes.reshape(len(codes), -1).take(sources, 1)
            self.codes[(slice(None), *box)] = traced
            self.unknown[box] = (traced == UNKNOWN).any(0) | beyond
            self._sources.append(sources)

    def known_codes(self) -> np.ndarray:
        """Return the first variable's codes, with `UNKNOWN` wherever no patch may lie."""
        return np.where(self.unknown, np.uint8(UNKNOWN), self.codes[0]) if self.unknown.any() else self.codes[0]

    def boxes(self) -> list[tuple[slice, slice, slice]]:
        """Return each view's part of the mosaic."""
        return [np.s_[:layers, top : top + rows, :columns] for top, layers, rows, columns in self.layout.boxes]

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
        mosaic = np.zeros(self.shape, dtype)
        for view, box, sources in zip(self.views, self.boxes(), self._sources, strict=True):
            image = variable.images[view.zone]
            mosaic[box] = image.ravel().take(sources)
            if view.scale > 1 and len(self.problem.simulated) == 1:
                mosaic[box] = without_blocks(mosaic[box], view.scale)
        return with_margin(mosaic, margin).ravel()


def image_gradients(problem: Problem) -> np.ndarray:
    """Return the gradients (axis, z, y, x) of the first variable on the problem's mosaic."""
    return gradients_of(problem.from_images(ImageBank).codes[0], problem.primary.categorical)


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
    for coarsening in range(1, _MAX_COARSENING + 1):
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
        if sum(math.prod(view_shape(problem.primary.images[v.zone].shape, v)) for v in views) <= _MAX_BANK_CELLS:
            break
    if coarsening > 1 and len(views) > len(problem.primary.images):
        log.warning(
            "The training image is large, so it is turned in steps of %g degrees. Crop it for finer ones.",
            coarsening * _ANGLE_STEP,
        )
    numbers = np.zeros(zones.shape, np.int64)
    numbers[wanted] = np.unique(keys[wanted], axis=0, return_inverse=True)[1].ravel()
    if not wanted.all():  # a patch on the study area's edge may have its centre outside
        from scipy import ndimage

        numbers = numbers[tuple(ndimage.distance_transform_edt(~wanted, return_distances=False, return_indices=True))]
    return views, np.ascontiguousarray(numbers), step
