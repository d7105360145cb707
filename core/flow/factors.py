"""The factors by which matching changed a realization's conductivities and its recharge."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..site.upscaling import Properties
from .boundaries import Boundaries

TAG = "factors"  # among a stack's parameters: those of each realization


class Factors(NamedTuple):
    """`conductivity` has (code, factor) for classes, or (None, factor) for continuous values."""

    conductivity: tuple[tuple[float | None, float], ...] = ()
    recharge: float = 1.0

    @classmethod
    def stored(cls, parameters: Mapping[str, Any], index: int) -> "Factors":
        """Return those of a realization, from the `parameters` of its stack."""
        return cls(**parameters[TAG][index]) if parameters.get(TAG) else cls()

    def on_properties(self, fine: Properties, field: np.ndarray) -> Properties:
        """Return the properties of `field`, with the conductivities changed."""
        if not self.conductivity:
            return fine
        scale = np.ones(field.shape)
        for code, factor in self.conductivity:
            scale[... if code is None else field == code] = factor
        k = fine.k * scale
        return fine._replace(k=k, k22=k if fine.k22 is fine.k else fine.k22 * scale, k33=fine.k33 * scale)

    def on_boundaries(self, boundaries: Boundaries) -> Boundaries:
        """Return the boundaries with the recharge changed."""
        if boundaries.recharge is None or self.recharge == 1:
            return boundaries
        return replace(boundaries, recharge=boundaries.recharge * self.recharge)
