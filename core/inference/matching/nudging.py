"""Bodies are moved aside by a few cells, smoothly, so that what is joined stays joined."""

import numpy as np

from ...grid import Box
from ...simulate.problem import Problem

_LEAST_SMOOTHED = 0.4  # of the greatest shift. It spares the window's rim, and the data


class Nudging:
    """Nudges the classes of a problem's fields. It leaves the data, and the cells within `lengths` of them, in place.

    A nudge knows nothing of what else varies over the grid, so a problem with any of that allows none.
    """

    def __init__(self, problem: Problem, lengths: np.ndarray, slope: float) -> None:
        from scipy.ndimage import distance_transform_edt

        self._slope, self._classes = slope, problem.primary.coding.levels
        is_steered = problem.auxiliary or problem.zones is not None or problem.target_shares is not None
        self.is_allowed = all(own.categorical for own in problem.simulated) and not (
            is_steered or problem.has_collective
        )
        free = np.ones(problem.shape, bool)
        for data in (problem.noisy_data, *(own.hard_data for own in problem.simulated)):
            free.flat[data.cells] = False
        self._freedom = np.broadcast_to(np.float32(1), problem.shape)
        if self.is_allowed and not free.all():
            self._freedom = np.minimum(distance_transform_edt(free, 1 / lengths), 1).astype(np.float32)

    def __call__(self, fields: np.ndarray, window: Box, generator: np.random.Generator) -> np.ndarray:
        """Return a copy of `fields` (variable, z, y, x) that is shifted most in the middle of the `window`."""
        shape = fields.shape[1:]
        sides = np.array([part.stop - part.start for part in window])
        places = np.ogrid[
            tuple(slice(part.start, min(part.stop, side)) for part, side in zip(window, shape, strict=True))
        ]
        weight = self._freedom[window]
        for along, part, side in zip(places, window, sides, strict=True):
            # At the grid's edge there is nothing to join, so the shift need not fade there.
            start = part.start or -side / 2
            weight = weight * np.sin(np.pi * (along + 0.5 - start) / (part.stop - start))
        shifts = self._slope * generator.uniform(-1, 1, 3) * np.where(np.array(shape) > 1, sides, 0)
        sources = [
            np.clip(np.rint(along - shift * weight).astype(np.intp), 0, side - 1)
            for along, shift, side in zip(places, shifts, shape, strict=True)
        ]
        nudged, within = fields.copy(), (slice(None), *window)
        moved = fields[(slice(None), *sources)]
        if len(fields) == 1 and generator.random() < 0.5:
            moved = np.where(weight > _LEAST_SMOOTHED, _majority(moved[0], self._classes), moved)
        nudged[within] = np.where(np.isnan(moved) | np.isnan(fields[within]), fields[within], moved)
        return nudged


def _majority(field: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Return the class that prevails around each cell. Shifts by whole cells would else fray the outlines in time."""
    from scipy.ndimage import gaussian_filter

    shares = [gaussian_filter((field == code).astype(np.float32), (0, 1, 1), mode="nearest") for code in classes]
    return np.asarray(classes[np.argmax(shares, axis=0)], field.dtype)
