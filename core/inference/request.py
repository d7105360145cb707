"""What a fitted image is asked to be, and what comes back."""

import math
from typing import NamedTuple

import numpy as np

from ..geostats.rotation import Spacing, reach
from ..geostats.surveys.hole_variogram import Bins, PlanVariogram
from ..grid import Triple, triple
from .waves import Lengths

_LENGTHS_PER_SIDE = 12  # fewer show too few bodies for a training image
_SIDES_2D, _SIDES_3D, _LAYERS = (200, 500), (80, 150), (32, 64)  # the least and the most, in cells
_UNRESOLVED_CELLS = (3, 10)  # the least and the most that is taken for a length that the data don't show
DEFAULT_LAYERS = 2.0  # the vertical length, where no hole has two cells on each other


class FitRequest(NamedTuple):
    """The user's choices. Sizes are in the unit of `spacing`, and None leaves a choice to the data."""

    grid: Triple  # on which the data lie
    spacing: Spacing = (1, 1, 1)
    objects: str = "auto"
    shape: Triple | None = None
    width: float | None = None
    length: float | None = None
    thickness: float | None = None
    direction: float | None = None
    background: float | None = None

    def image_shape(self, lengths: Lengths, direction: float) -> Triple:
        """Return the shape that was asked for, or one that holds many bodies and is flat where the grid is."""
        if self.shape:
            return self.shape
        cells = np.array([lengths.vertical, *reach(lengths.along, lengths.across, direction)]) / self.spacing
        in_plan = _SIDES_3D if min(self.grid) > 1 else _SIDES_2D
        least, most = np.array([_LAYERS if min(self.grid) > 1 else _SIDES_2D, in_plan, in_plan]).T
        return triple(np.where(np.array(self.grid) > 1, np.clip(_LENGTHS_PER_SIDE * cells, least, most), 1))

    def unresolved_length(self, bins: Bins) -> float:
        """Return a length for bodies that the pairs don't show: too short to join most holes, yet some cells."""
        least, most = (cells * max(self.spacing[1:]) for cells in _UNRESOLVED_CELLS)
        return min(max(bins.spacing / 2, least), most)


class FittedImage(NamedTuple):
    """An image, with the evidence for it."""

    image: np.ndarray  # (z, y, x), in the data's codes or unit
    classes: np.ndarray | None  # None for continuous values
    objects: str  # the style, which is never "auto"
    sizes: Lengths  # of the bodies; of continuous values, the practical ranges
    direction: float
    background: float | None
    bins: Bins  # the data's variogram in plan
    variogram: PlanVariogram
    has_logs: bool  # whether holes show the vertical size
    request: FitRequest

    @property
    def plausible_widths(self) -> tuple[float, float]:
        """The least and the greatest width that the pairs of holes allow, if they show one and none was given."""
        least, most = (self.sizes.across * own / self.variogram.length for own in self.variogram.plausible)
        return (least, most) if self.variogram.resolved and self.request.width is None else (math.nan, math.nan)
