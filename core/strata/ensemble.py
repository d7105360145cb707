"""What the realizations of a pile say together, gathered one at a time."""

import numpy as np

from ..grid import Grid
from .units import UnitModel


class PileSummary:
    """The units' volumes, and the mean and the spread of each base, under the `ground` of the study area."""

    def __init__(self, model: UnitModel, ground: np.ndarray, grid: Grid, vertical_scale: float) -> None:
        self._vertical_scale = vertical_scale  # which brings a height to the unit of x and y
        self.model, self.ground, self.grid = model, ground, grid
        self.volumes: list[np.ndarray] = []  # of each unit but the last, by realization
        self._sums = np.zeros((2, model.pile.bases, *ground.shape))  # of the depths, and of their squares

    def add(self, bases: np.ndarray) -> None:
        """Count one realization (base, y, x)."""
        depths = self.ground - bases.astype(float)
        self._sums += depths, depths**2
        above = np.nansum(depths, axis=(1, 2)) * self.grid.cell_width * self.grid.cell_height * self._vertical_scale
        self.volumes.append(np.diff(above, prepend=0))

    def volume_percentiles(self) -> np.ndarray:
        """Return the P10, P50 and P90 of the volume of each unit but the last, as (unit, 3)."""
        return np.percentile(self.volumes, (10, 50, 90), axis=0).T

    def depths(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the mean depth of each base below the ground, and its standard deviation, as (base, y, x)."""
        mean, square = self._sums / len(self.volumes)
        return mean, np.sqrt(np.maximum(square - mean**2, 0))
