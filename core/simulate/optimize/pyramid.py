"""The scales of a problem: at each, the image's patterns, the grid and the data (Yang et al. 2016, section 3.3)."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...geostats.blocks import block_means
from ...grid import Triple, triple
from ...kernels.jit import kernel
from ...search.image import known_patches
from ..problem import Problem
from .channels import Channels
from .plan import Plan
from .steps.matches import ALL_ACTIVE
from .steps.patterns import MAX_VALUES, Patterns, patch_sums, patterns_of
from .steps.scale_data import NO_SCALE_DATA, ScaleData, class_examples, data_in_place, relocated
from .trend import AuxiliaryScaling, auxiliary_scalings, grid_auxiliary, image_auxiliary
from .tuning import OptimizationTuning

_MIN_PATTERNS, _ENOUGH_PATTERNS = 16, 1000
_LOBES = 3  # of the Lanczos filter
_KNOWN_ENOUGH = 0.7  # the share of a coarse cell that makes it known


@dataclass(frozen=True)
class Scale:
    """One level of the pyramid. The image's and the field's channels are the simulated ones, then the auxiliary."""

    shape: Triple  # of the grid
    factor: Triple  # how many of the finest cells a cell spans
    known: np.ndarray  # (z, y, x) of the image
    patterns: Patterns
    data: ScaleData
    auxiliary: np.ndarray  # (z, y, x, channel) of the grid: bytes, or -1 where unknown
    inside: np.ndarray  # (z, y, x) of the grid: which cells hold some of the mask. Empty if all do
    active: np.ndarray  # the same of patches, by their start

    @property
    def simulated(self) -> int:
        """The number of channels that are not auxiliary."""
        return self.patterns.cells.shape[3] - self.auxiliary.shape[3]

    @property
    def simulated_cells(self) -> np.ndarray:
        """The simulated channels (n, channel) of the image's known cells."""
        return self._known_cells()[:, : self.simulated]

    @property
    def auxiliary_cells(self) -> np.ndarray:
        """The auxiliary channels of the same cells."""
        return self._known_cells()[:, self.simulated :]

    @property
    def local_window(self) -> Triple:
        """The part of a field that local histogram matching takes at a time."""
        return triple(np.maximum(np.array(self.known.shape) // 2, 2 * np.array(self.patterns.size)))

    def _known_cells(self) -> np.ndarray:
        cells = self.patterns.cells
        return cells.reshape(-1, cells.shape[3]) if self.known.all() else cells[self.known]


class ImageScale(NamedTuple):
    """The training image at one level of the pyramid."""

    factor: Triple
    known: np.ndarray
    patterns: Patterns


def image_channels(problem: Problem, ordinal: bool, rank_scaled: bool) -> tuple[Channels, np.ndarray]:
    """Return how the problem's values become channels, and the image's (z, y, x, channel)."""
    channels = Channels(problem.primary.coding, problem.primary.image, ordinal=ordinal, rank_scaled=rank_scaled)
    return channels, channels.of(problem.primary.image)


def build_pyramid(problem: Problem, plan: Plan) -> list[Scale]:
    """Return the scales from coarse to fine, as many as the image can fill."""
    channels = problem.from_images(image_channels, plan.ordinal, plan.tuning.rank_scaled)[0]
    images = problem.from_images(_image_scales, plan.ordinal, plan.tuning, tuple(plan.factors), plan.size)
    auxiliary = np.zeros((*problem.shape, 0), np.float32)
    if problem.auxiliary:
        auxiliary = grid_auxiliary(problem, problem.from_images(_auxiliary_scalings, plan.ordinal, plan.tuning))
    inside = ALL_ACTIVE
    if problem.mask is not None and not problem.mask.all():
        inside = np.broadcast_to(problem.mask, problem.shape).copy()
    hard_data = _HardData(problem, channels, with_examples=plan.tuning.examples > 0)
    scales = []
    for factor, known, patterns in images:
        shape = triple(-(-np.array(problem.shape) // factor))
        within = block_means(inside, factor) > 0 if inside.size else inside
        data = hard_data.at_scale(shape, factor, patterns.cells) if np.any(plan.data_weight) else NO_SCALE_DATA
        scales.append(
            Scale(
                shape=shape,
                factor=factor,
                known=known,
                patterns=patterns,
                data=data,
                auxiliary=np.nan_to_num(shrunk_known(auxiliary, factor).round(), nan=-1).astype(np.int16, "C"),
                inside=within,
                active=np.ascontiguousarray(patch_sums(within, patterns.size) > 0) if inside.size else ALL_ACTIVE,
            )
        )
    return scales[::-1]


def _auxiliary_scalings(problem: Problem, ordinal: bool, tuning: OptimizationTuning) -> list[AuxiliaryScaling]:
    values = problem.from_images(image_channels, ordinal, tuning.rank_scaled)[1]
    return auxiliary_scalings(problem, values, tuning.auxiliary_contrast)


def _image_scales(
    problem: Problem, ordinal: bool, tuning: OptimizationTuning, factors: tuple[Triple, ...], patch: Triple
) -> list[ImageScale]:
    """Return the image from fine to coarse, for as long as it holds patterns of about the size `patch`."""
    known, values = (
        ~np.isnan(problem.primary.image),
        problem.from_images(image_channels, ordinal, tuning.rank_scaled)[1],
    )
    if problem.auxiliary:
        on_image = image_auxiliary(problem, problem.from_images(_auxiliary_scalings, ordinal, tuning))
        known &= ~np.isnan(on_image).any(3)
        if not known.any():
            raise TerraquiltError("No cell of the training image has all its auxiliary values. Check their nodata.")
        values = np.where(known[..., None], np.concatenate([values, on_image], 3), 0)
    shares = None if known.all() else known[..., None].astype(np.float32)
    scales: list[ImageScale] = []
    for factor in factors:
        shape = triple(-(-np.array(problem.shape) // factor))
        image = values
        if scales:
            ratio = triple(np.array(factor) // scales[-1].factor)
            image = values = shrink(values, ratio)
            if shares is None:
                known = np.ones(values.shape[:3], bool)
            else:
                shares = shrink(shares, ratio)
                known = shares[..., 0] > min(_KNOWN_ENOUGH, _KNOWN_ENOUGH * shares.max())
                image = values / np.maximum(shares, 1e-3)
        size = fitting_patch(known, shape, patch, values.shape[3]) if known.any() else (1, 1, 1)
        if scales and 4 * math.prod(size) <= math.prod(np.minimum(patch, shape)):
            break
        cells = image if image.dtype == np.uint8 else as_bytes(image)
        scales.append(ImageScale(factor, known, patterns_of(cells, known, size, weighted=tuning.weighted_update)))
    return scales


class _HardData:
    """Lists the data for each scale: moved to its cells and averaged there, as the papers do.

    Classes stay in their own cells where they have several channels, or where `examples` of them are sought.
    """

    def __init__(self, problem: Problem, channels: Channels, with_examples: bool) -> None:
        variable = problem.primary
        cells, values = variable.hard_data
        self.places = np.array(np.unravel_index(cells, problem.shape))
        self.channels = channels.of(values)
        self.by_class = variable.categorical and (with_examples or self.channels.shape[1] > 1)
        if self.by_class and len(cells):
            self.codes = variable.coding.encode(values)
            self.image_codes = variable.coding.encode(variable.image)
            self.examples = class_examples(self.codes, self.image_codes)
            self.mismatch = 255.0**2 * min(self.channels.shape[1], 2)

    def at_scale(self, shape: Triple, factor: Triple, image: np.ndarray) -> ScaleData:
        """Return the data for a grid of `shape`, given the `image` at that scale, as bytes."""
        if not len(self.channels):
            return NO_SCALE_DATA
        if self.by_class:
            data = data_in_place(self.places, self.codes, self.image_codes, shape=shape, factor=factor)
            return data._replace(mismatch=self.mismatch, examples=self.examples)
        cells, means, _ = relocated(self.places, self.channels, shape=shape, factor=factor)
        return data_in_place(cells, as_bytes(means[:, 0]), image[..., 0], shape=shape, factor=(1, 1, 1))


def fitting_patch(known: np.ndarray, shape: Triple, size: Triple, channels: int) -> Triple:
    """Return `size`, cut down to the grid's `shape` and until the image holds a choice of patterns."""
    sides = np.minimum(np.minimum(size, shape), -(-2 * np.array(known.shape) // 3))
    while channels * sides.prod() > MAX_VALUES:
        sides[sides.argmax()] -= 1
    cells = int(np.count_nonzero(known))
    wanted = max(min(cells // 8, _MIN_PATTERNS), min(cells // 100, _ENOUGH_PATTERNS), 1)
    count = None if known.all() else known_patches(~known)
    while sides.max() > 1 and (count(triple(sides)) if count else np.prod(known.shape - sides + 1)) < wanted:
        sides[sides.argmax()] -= 1
    return triple(sides)


def shrink(values: np.ndarray, ratio: Triple) -> np.ndarray:
    """Return `values` (z, y, x, channel) on cells `ratio` times as wide."""
    return resample(values, triple(-(-np.array(values.shape[:3]) // ratio)), ratio)


def shrunk_known(values: np.ndarray, ratio: Triple) -> np.ndarray:
    """Return the means of `values` (z, y, x, channel) over blocks of `ratio` cells, leaving out NaN."""
    return np.moveaxis(block_means(np.moveaxis(values, 3, 0), ratio), 0, 3)


def resample(values: np.ndarray, shape: Triple, spacing: tuple[float, ...], bilinear: bool = False) -> np.ndarray:
    """Return `values` (z, y, x, channel) on `shape` cells, each `spacing` old cells wide, by Lanczos's filter."""
    values = np.ascontiguousarray(values, np.float32)
    # The x axis has no vector loop, so it is done while the array is small.
    for axis in (0, 1, 2) if max(spacing) > 1 else (2, 1, 0):
        if spacing[axis] != 1:
            cells, weights = _taps(values.shape[axis], shape[axis], spacing[axis], bilinear)
            result = np.zeros((*values.shape[:axis], shape[axis], *values.shape[axis + 1 :]), np.float32)
            outer = math.prod(values.shape[:axis])
            _filter(
                values.reshape(outer, values.shape[axis], -1), cells, weights, result.reshape(outer, shape[axis], -1)
            )
            values = result
    return values


def as_bytes(values: np.ndarray) -> np.ndarray:
    """Round `values` to the range of a byte."""
    return np.clip(values + np.float32(0.5), 0, 255).astype(np.uint8)


@functools.lru_cache(maxsize=64)
def _taps(old: int, new: int, spacing: float, bilinear: bool) -> tuple[np.ndarray, np.ndarray]:
    width = max(spacing, 1)
    centres = (np.arange(new)[:, None] + 0.5) * spacing - 0.5
    reach = math.ceil(_LOBES * width)
    cells = np.floor(centres).astype(np.int64) + np.arange(1 - reach, reach + 1)
    distances = (cells - centres) / width
    if bilinear:
        weights = np.maximum(1 - abs(distances), 0)
    else:
        weights = np.sinc(distances) * np.sinc(distances / _LOBES) * (abs(distances) < _LOBES)
    return cells.clip(0, old - 1).astype(np.uint64), (weights / weights.sum(1, keepdims=True)).astype(np.float32)


@kernel
def _filter(values: np.ndarray, cells: np.ndarray, weights: np.ndarray, result: np.ndarray) -> None:
    for outer in range(len(result)):
        for new in range(len(cells)):
            if result.shape[2] < 8:
                for inner in range(result.shape[2]):
                    total = np.float32(0)
                    for tap in range(cells.shape[1]):
                        total += weights[new, tap] * values[outer, cells[new, tap], inner]
                    result[outer, new, inner] = total
            else:
                for tap in range(cells.shape[1]):
                    weight, old = weights[new, tap], cells[new, tap]
                    for inner in range(result.shape[2]):
                        result[outer, new, inner] += weight * values[outer, old, inner]
