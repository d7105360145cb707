"""The raster path of image quilting (Mahmud et al. 2014, §2.1): rows of patches, each cut to fit those before it."""

from dataclasses import dataclass

import numpy as np

from .... import progress
from ....grid import Triple
from ....kernels.jit import inlined, kernel, step
from ....kernels.random import integer_below
from ....search.screen import search_exhaustively, whole_image
from ....search.template import Overlap, read_template
from ..canvas import paste
from ..cut import cut
from ..data_index import data_in
from ..hard_data import add_data, add_targets, is_missed
from ..ranking import draw, find_candidates, rank, rank_by_cut_error
from ..state import PatchState
from .study_area import StudyArea

_PATCHES_PER_REPORT = 4096
_SIZE_RANGE = 0.1  # the patch varies by this share either way, between realizations (§2.5)
_MIN_SPLIT_SIDE = 3
_START, _LENGTH, _NEAR, _FAR = range(4)  # of a patch along one axis; the last two are its overlaps


@dataclass(frozen=True)
class RasterPath:
    """The path over a grid of `shape`. It begins in a random corner, at a random offset: else the mean shows a grid."""

    shape: Triple
    patch: Triple
    overlap: Triple
    largest: Triple
    area: StudyArea

    def lay(self, state: PatchState, generator: np.random.Generator) -> None:
        """Cover the canvas with patches."""
        patches = self.patches(generator.random(), offsets=generator.random(3), backward=generator.random(3) < 0.5)
        for first in range(0, len(patches), _PATCHES_PER_REPORT):
            progress.report(first / len(patches))
            _quilt(state, patches[first : first + _PATCHES_PER_REPORT])

    def patches(self, size: float, *, offsets: np.ndarray, backward: np.ndarray) -> np.ndarray:
        """Return (patch, axis, 4) in the order of the path. `size` and the `offsets` lie between 0 and 1."""
        spans = []
        for axis, length in enumerate(self.shape):
            overlap = self.overlap[axis]
            side = round((1 + _SIZE_RANGE * (2 * size - 1)) * self.patch[axis])
            side = min(max(side, overlap + 1), self.largest[axis])
            side = max(side, length) if self.patch[axis] >= length else side  # it needs no seam
            spans.append(_spans(length, side, overlap, offsets[axis], backward[axis]))
        touched = self.area.touched([span[:, _START] for span in spans], [span[:, _LENGTH] for span in spans])
        return np.stack([span[index] for span, index in zip(spans, np.nonzero(touched), strict=True)], 1)


@dataclass(frozen=True)
class PublishedRasterPath(RasterPath):
    """The paper's own path, search and draw. If `splitting`, a patch that misses a datum is split (§3.2)."""

    splitting: bool

    def lay(self, state: PatchState, generator: np.random.Generator) -> None:
        """Cover the canvas with patches, from its first corner."""
        patches = self.patches(generator.random(), offsets=np.zeros(3), backward=np.zeros(3, bool))
        for done, patch in enumerate(patches):
            progress.report(done / len(patches))
            pending = [patch]
            while pending:
                patch = pending.pop()
                if _quilt_as_published(state, patch) and self.splitting:
                    pending += _split(patch, self.patch, self.overlap)[::-1]


def _spans(length: int, side: int, overlap: int, offset: float, backward: bool) -> np.ndarray:
    """Return the patches along one axis, in the order of the path."""
    stride = side - overlap
    first = -int(offset * stride) if length > side else 0
    spans = []
    for start in range(first, max(length - overlap, first + 1), stride):
        begin = max(start, 0)
        end = min(start + side, length)
        shared = overlap if start > first else 0
        spans.append((length - end, end - begin, 0, shared) if backward else (begin, end - begin, shared, 0))
    return np.array(spans, np.int64)


def _split(patch: np.ndarray, usual: Triple, overlap: Triple) -> list[np.ndarray]:
    """Return the four or eight overlapping parts of `patch`, or none if it is too small."""
    if patch[:, _LENGTH].max() <= _MIN_SPLIT_SIDE:
        return []
    halves = []
    for (start, length, near, _), side, shared in zip(patch.tolist(), usual, overlap, strict=True):
        shared = min(max(round(length * shared / (2 * side)), 1), length // 3)
        half = (length + shared + 1) // 2
        second = start + length - half, half, min(2 * half - length, half - 1), 0
        first = start, half, min(near, shared), 0
        halves.append([first, second] if length > _MIN_SPLIT_SIDE else [(start, length, min(near, length // 2), 0)])
    return [np.array([z, y, x], np.int64) for z in halves[0] for y in halves[1] for x in halves[2]]


@inlined
def _along_axes(patch: np.ndarray, entry: int) -> Triple:
    return patch[0, entry], patch[1, entry], patch[2, entry]


@step
def _read_patch(state: PatchState, patch: np.ndarray) -> tuple[Triple, Triple, Overlap]:
    """Fill the template for `patch`, and return its corner, size and overlap."""
    corner, size = _along_axes(patch, _START), _along_axes(patch, _LENGTH)
    overlap = _along_axes(patch, _NEAR), _along_axes(patch, _FAR)
    read_template(state.template, state.model.image, state.canvas.codes, state.canvas.shape, corner, size, overlap)
    add_data(state, corner, size)
    add_targets(state, corner, size, np.bool_(False))
    return corner, size, overlap


@kernel
def _quilt(state: PatchState, patches: np.ndarray) -> None:
    for patch in patches:
        corner, size, overlap = _read_patch(state, patch)
        find_candidates(state, corner, size)
        mean = rank(state, corner, size)
        rank_by_cut_error(state, corner, size, overlap)
        position = draw(state, corner, size, mean)
        cut(state.seam, state.canvas, state.model.image, position, corner, size, overlap, state.random_state)
        paste(state.canvas, state.model.image, position, corner, size, state.seam.taken)


@kernel
def _quilt_as_published(state: PatchState, patch: np.ndarray) -> bool:
    """Lay one patch, and tell whether it misses a datum."""
    image, best = state.model.image, state.best
    corner, size, overlap = _read_patch(state, patch)
    search_exhaustively(state.template, image, size, whole_image(image, size), best, state.random_state)
    count = 1
    while count < state.model.settings.candidates and best.positions[count] >= 0:
        count += 1
    position = best.positions[integer_below(state.random_state, count)]
    cut(state.seam, state.canvas, image, position, corner, size, overlap, state.random_state)
    paste(state.canvas, image, position, corner, size, state.seam.taken)
    missed = False
    for datum in state.found[: data_in(state.model.data, corner, size, state.found)]:
        missed |= is_missed(state, datum)
    return missed
