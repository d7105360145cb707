"""A zone holds only the classes of its own image, though a patch that lies across a border comes from one image."""

from dataclasses import replace

import numpy as np

from ...grid import box_between
from ..conditions.shares import classes_by_zone
from ..problem import Problem
from ..windows import box_around, window_of
from .inpainting import Inpainting


class ZoneBorders:
    """Draws anew, from the zone's own image, the cells to which a patch has brought a class that this image lacks."""

    def __init__(self, problem: Problem) -> None:
        self._zones: dict[int, tuple[np.ndarray, Inpainting]] = {}
        if problem.zones is not None and problem.primary.categorical:
            for zone, present in enumerate(classes_by_zone(problem)):
                if not present.all() and (problem.zones == zone).any():
                    alone = replace(problem, zones=np.full((1, 1, 1), zone, problem.zones.dtype))
                    self._zones[zone] = problem.primary.coding.levels[~present], Inpainting(alone)

    def __call__(
        self,
        window: Problem,
        fields: list[np.ndarray],
        generator: np.random.Generator,
        origin: tuple[int, ...] = (0, 0, 0),
    ) -> list[np.ndarray]:
        """Return the `fields`, which may be overwritten, of the problem or of its `window` that starts at `origin`."""
        for zone, (foreign, inpainting) in self._zones.items():
            strays = np.isin(fields[0], foreign) & (window.zones == zone)
            strays &= True if window.mask is None else window.mask
            if strays.any():
                box = box_around(strays, inpainting.margin)
                in_grid = box_between(
                    np.add([part.start for part in box], origin), np.add([part.stop for part in box], origin)
                )
                drawn = inpainting(
                    window_of(window, box), in_grid, [field[box] for field in fields], strays[box], generator
                )
                for field, part in zip(fields, drawn, strict=True):
                    field[box] = part
        return fields
