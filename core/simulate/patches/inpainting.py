"""Patches over a part of a finished field, by whichever method it was made: to draw that part anew, or to mend it."""

import math

import numpy as np

from ...grid import Box, Triple, triple
from ...search.gradients import gradients_of
from ...search.image import with_margin
from ...variable import UNKNOWN
from ..conditions.arrays import in_box
from ..problem import Problem
from ..structure.sizes import automatic_patch, fitted_patch, scaled
from .bank import ImageBank, image_gradients
from .canvas import Canvas, new_canvas
from .data_index import data_index
from .healing import heal
from .method import PatchMethod, repair_canvas
from .paths.front import new_front
from .paths.growth import grow, new_growth
from .reach import data_scale
from .repair import repair_plan
from .state import PatchState, new_patch_state
from .tuning import InpaintingTuning, PatchTuning


def _patch_method(problem: Problem, tuning: PatchTuning, with_sources: bool) -> PatchMethod:
    """Return a method with quilting's automatic patch."""
    bank = problem.from_images(ImageBank)
    automatic = automatic_patch(bank.lengths, bank.image_shape, problem.shape)
    patch = fitted_patch(scaled(automatic, data_scale(problem, automatic, tuning)), bank.tightest_unknown(), 0.1)
    return PatchMethod(
        problem, patch=patch, candidates=None, data_weight=None, tuning=tuning, with_sources=with_sources
    )


class Mender:
    """Quilts over the missed data of a field of classes, and over its dead ends and islands near data."""

    def __init__(self, problem: Problem) -> None:
        self._method = _patch_method(problem, PatchTuning(kriged_target=False), with_sources=False)

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return `field` (z, y, x) mended. Its data are not yet set: a datum that no patch reaches stays missed."""
        method = self._method
        state = method.new_state(generator)
        state.canvas.channel(0)[...] = method.problem.primary.coding.encode(field)
        repair_canvas(state, method.repair_plan)
        method.upright_seams(state)
        return method.fields(state.canvas)[0]


class Inpainting:
    """Fills some cells of a field from their rim inward, and repairs the joins. Threads may share it."""

    tuning = InpaintingTuning()

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._method = method = _patch_method(problem, self.tuning.search, with_sources=True)
        gradients = with_margin(problem.from_images(image_gradients), method.model.settings.look_ahead)
        self._gradients = gradients.reshape(3, -1)

    @property
    def margin(self) -> Triple:
        """How many cells around the empty ones a window must hold."""
        return triple(-(-np.array(self._method.patch) // 2))

    def restoring_offset(self, field: np.ndarray, box: Box) -> np.ndarray:
        """Return the `offset` that works against what the `field` in a `box` of the grid lacks.

        Plain patches join a rim most easily. Left alone, a long chain of windows would lose its bodies and edges.
        """
        return self.tuning.restoring_gain * self._method.targets.shortfall(field, box)

    def __call__(
        self,
        window: Problem,
        box: Box,
        fields: list[np.ndarray],
        empty: np.ndarray,
        generator: np.random.Generator,
        offset: np.ndarray | float = 0.0,
    ) -> list[np.ndarray]:
        """Return each variable's field with its `empty` cells drawn anew. What they held counts for nothing.

        `fields` and `empty` cover a `box` of the grid, and `window` is the problem there. NaN is outside the mask.
        The patches aim at the ensemble's features plus `offset`.
        """
        method, tuning = self._method, self.tuning
        canvas = self._canvas(box, fields, empty)
        model = method.model._replace(data=data_index(window))
        state = new_patch_state(model, canvas, method.largest, generator, tuning=tuning.search, target_offset=offset)
        self._grow(state, empty)
        for scale in tuning.healing_scales:
            sides = triple(np.maximum(np.round(scale * np.array(method.patch)), 1))
            steps = np.maximum(np.array(sides) // 2, 1)
            first = generator.integers(steps)
            centres = (
                np.argwhere(empty[first[0] :: steps[0], first[1] :: steps[1], first[2] :: steps[2]]) * steps + first
            )
            heal(state, np.ascontiguousarray(generator.permutation(centres)), sides)
        if window.primary.categorical or len(fields) > 1:
            patches = math.ceil(np.count_nonzero(empty) / math.prod(method.patch))
            repair_canvas(state, repair_plan(self._problem, patches, method.patch, method.largest, tuning.search))
        return [np.where(empty, new, old) for new, old in zip(method.fields(canvas), fields, strict=True)]

    def _canvas(self, box: Box, fields: list[np.ndarray], empty: np.ndarray) -> Canvas:
        problem = self._problem
        canvas = new_canvas(triple(empty.shape), True, len(problem.variables))
        for channel, (variable, field) in enumerate(zip(problem.simulated, fields, strict=True)):
            canvas.channel(channel)[...] = np.where(empty, UNKNOWN, variable.coding.encode(field))
        for channel, codes in enumerate(self._method.auxiliary_codes, len(fields)):
            canvas.channel(channel)[...] = in_box(codes, box)
        return canvas._replace(origin=triple([part.start for part in box]), held=~empty.ravel())

    def _grow(self, state: PatchState, empty: np.ndarray) -> None:
        patch, tuning = self._method.patch, self.tuning
        own = gradients_of(state.canvas.channel(0), self._problem.primary.categorical).reshape(3, -1)
        front = new_front(empty, patch, self._gradients, own)
        grow(new_growth(front, patch, depth=tuning.depth, edge_weight=tuning.edge_weight), state, 0, empty.size + 1)
