"""Healing of seams: a small window across a seam is replaced by the image's pattern that is most like all of it.

The image has no seams, so that pattern has none, and it differs from the window little but along the seam.
"""

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import kernel, step
from ...search.template import add_point, read_template, scale_points
from ...variable import UNKNOWN
from ..problem import Problem
from ..structure.sizes import elongation
from .bank import ImageBank
from .canvas import clipped, index_of, paste, spare_held
from .cut import cut
from .hard_data import add_data
from .ranking import find_candidates, rank
from .state import PatchState
from .tuning import PatchTuning

_OVERLAP = 0.25  # of a window's side, within which it is cut in


@step
def _add_rim(state: PatchState, corner: Triple, size: Triple) -> None:
    """Add the held cells that touch a free one to the template once more: unlike the rest, they cannot give way."""
    canvas, template = state.canvas, state.template
    strides, first = (canvas.shape[1] * canvas.shape[2], canvas.shape[2], np.int64(1)), template.point_count[0]
    for z in range(size[0] if len(canvas.held) else 0):
        for y in range(size[1]):
            for x in range(size[2]):
                place, on_rim = (z, y, x), False
                cell = index_of(canvas, corner[0] + z, corner[1] + y, corner[2] + x)
                for axis in range(3 * canvas.held[cell]):
                    on_rim |= place[axis] > 0 and not canvas.held[cell - strides[axis]]
                    on_rim |= place[axis] < size[axis] - 1 and not canvas.held[cell + strides[axis]]
                if on_rim and canvas.codes[cell] != UNKNOWN:
                    add_point(template, state.model.image, 0, place, canvas.codes[cell], 1.0)
    scale_points(template, first, state.model.settings.steering.rim_weight / max(template.point_count[0] - first, 1))


@kernel
def heal(state: PatchState, centres: np.ndarray, sides: Triple) -> None:
    """Heal the windows of `sides` around the `centres` (window, 3), in turn."""
    canvas, image = state.canvas, state.model.image
    depths = int(_OVERLAP * sides[0]), int(_OVERLAP * sides[1]), int(_OVERLAP * sides[2])
    for centre in centres:
        z, y, x = centre[0], centre[1], centre[2]
        corner, size = clipped(canvas.shape, (z - sides[0] // 2, y - sides[1] // 2, x - sides[2] // 2), sides)
        read_template(state.template, image, canvas.codes, canvas.shape, corner, size, (size, size))
        add_data(state, corner, size)
        _add_rim(state, corner, size)
        find_candidates(state, corner, size)
        rank(state, corner, size)
        position = state.ranked.positions[0]
        cut(state.seam, canvas, image, position, corner, size, (depths, depths), state.random_state)
        spare_held(canvas, corner, size, state.seam.taken)
        paste(canvas, image, position, corner, size, state.seam.taken)


class UprightSeams:
    """Heals the straight contacts across the beds that are longer than the image's, where its beds are elongated."""

    def __init__(self, problem: Problem, patch: Triple, tuning: PatchTuning) -> None:
        bank = problem.from_images(ImageBank)
        stretch = elongation(bank.lengths)
        self._across = int(stretch.argmin())
        self._passes = tuning.healing_passes if problem.primary.categorical and stretch.max() > 1 else 0
        self._sides = triple(np.maximum(np.round(tuning.healing_scale * np.array(patch)), 1))
        if self._passes:
            lengths = _straight_contacts(bank.known_codes(), self._across)[1]
            self._longest = np.quantile(lengths, tuning.usual_contacts) if len(lengths) else 0

    def __call__(self, state: PatchState) -> None:
        """Heal the canvas of `state`."""
        for _ in range(self._passes):
            middles, lengths = _straight_contacts(state.canvas.channel(0), self._across)
            heal(state, np.ascontiguousarray(middles[lengths > self._longest]), self._sides)


def _straight_contacts(codes: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the middles (contact, 3) and the lengths of the straight contacts that run along `axis`, 1 or 2."""
    lines = np.swapaxes(codes, axis, 2)
    before, after = lines[:, :-1], lines[:, 1:]
    contacts = (before != after) & (before != UNKNOWN) & (after != UNKNOWN)
    ends = np.argwhere(np.diff(contacts, axis=2, prepend=False, append=False))
    middles = (ends[::2] + ends[1::2]) // 2
    return middles[:, [0, 2, 1] if axis == 1 else [0, 1, 2]], ends[1::2, 2] - ends[::2, 2]
