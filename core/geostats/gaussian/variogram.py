"""Variogram models. A length is a practical range: the correlation there is 0.05, or 0 for the spherical model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..rotation import turned

_MATERN_RANGE = 4.744  # solves (1 + h) exp(-h) = 0.05


class Model(NamedTuple):
    """The shape of a correlation function."""

    correlation: Callable[[np.ndarray], np.ndarray]  # at a distance in practical ranges
    tail: float  # the distance at which it is down to 0.001


MODELS = {
    "gaussian": Model(lambda h: np.exp(-3 * h**2), 2.0),  # further still: a cut-off tail would roughen the field
    "exponential": Model(lambda h: np.exp(-3 * h), 2.3),
    "spherical": Model(lambda h: np.where(h < 1, 1 - 1.5 * h + 0.5 * h**3, 0), 1.0),
    "matern": Model(lambda h: (1 + _MATERN_RANGE * h) * np.exp(-_MATERN_RANGE * h), 2.0),  # of smoothness 3/2
}


@dataclass(frozen=True)
class Variogram:
    """One structure with geometric anisotropy, and a nugget."""

    model: str
    major: float  # the length along the direction
    minor: float
    vertical: float = 1.0
    direction: float = 90.0  # in degrees clockwise from north
    deviation: float = 1.0  # the square root of the sill, which includes the nugget
    nugget: float = 0.0  # as a share of the sill

    def distance(self, east: Any, north: Any, up: Any) -> np.ndarray:
        """Return the length of each lag, in practical ranges."""
        along, across = turned(east, north, self.direction)
        return np.sqrt((along / self.major) ** 2 + (across / self.minor) ** 2 + (up / self.vertical) ** 2)

    def correlation(self, distance: np.ndarray) -> np.ndarray:
        """Return the correlation between two different places at each `distance`, in practical ranges."""
        return (1 - self.nugget) * MODELS[self.model].correlation(distance)

    def text(self, has_layers: bool = False) -> str:
        """Describe the variogram for the log."""
        lengths = f"range {self.major:.4g}"
        if self.minor != self.major:
            lengths += f" towards {self.direction:.0f}° and {self.minor:.4g} across"
        if has_layers:
            lengths += f", {self.vertical:.4g} up"
        return f"{self.model}, {lengths}, standard deviation {self.deviation:.4g}, nugget {self.nugget:.0%}"
