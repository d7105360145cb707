"""What is known of the run that made a stack. Realizations are judged against what it was asked for."""

import math
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy import ndimage

from ..grid import HardData, Triple
from ..targets import Targets

if TYPE_CHECKING:
    from ..site.layering import StratigraphicGrid

BOREHOLES = "boreholes"  # as the proportions of a run: the shares of its hard data by layer
_NOTHING: Mapping[str, Any] = MappingProxyType({})
_MAX_ENLARGED = 2**22  # cells of a scaled image


class Run(NamedTuple):
    """A run's tool and settings. All are empty for a stack from other software."""

    tool: str = ""
    parameters: Mapping[str, Any] = _NOTHING
    steered: tuple[str, ...] = ()  # the inputs that move the histogram or the patterns off the image's
    shares: np.ndarray | None = None  # the target share of each class
    blocks: np.ndarray | None = None  # the same as (class, z, y, x) on blocks, with NaN where none is simulated
    conditions: Mapping[str, Any] = _NOTHING  # those of `steered` that are at hand, as keywords of a method
    strata: "StratigraphicGrid | None" = None  # of its layering, if the stack keeps the surfaces
    # If its image was fitted to the data, this fits it again to fewer, which lie on a grid of the given shape.
    refit: Callable[[HardData, Triple], np.ndarray] | None = None

    @property
    def lost(self) -> list[str]:
        """The inputs that steered the run, and cannot be given to another."""
        return [
            name for name in self.steered if name not in self.conditions and not (name == "layering" and self.strata)
        ]

    def aiming_at(self, targets: Targets | None) -> "Run":
        """Return the run with the `targets` that a stack records."""
        if not targets:
            return self
        return self._replace(
            steered=targets.steered,
            shares=np.array(targets.shares, float) if targets.shares else None,
            blocks=np.array(targets.blocks, float) if targets.blocks else None,
        )

    def uniform(self, name: str) -> float | None:
        """Return the rotation or the scaling, if it is one number for the whole grid."""
        value = self.conditions.get(name) if name in ("rotation", "scaling") else None
        return float(value) if value is not None and np.ndim(value) == 0 else None

    def seen_image(self, image: np.ndarray) -> np.ndarray:
        """Return the (z, y, x) `image` as the run used it: turned and scaled, with NaN in the new corners."""
        angle = math.radians(self.uniform("rotation") or 0)
        scaling = self.uniform("scaling") or 1
        if angle == 0 and scaling == 1:
            return image
        # From a step (row, column) of the result to one of the image. Rounding keeps right angles exact.
        back = np.round([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]], 12)
        sides = np.maximum(np.round(scaling * abs(back) @ image.shape[1:]), 1)
        sides = np.ceil(sides * min(math.sqrt(max(_MAX_ENLARGED, 2 * image.size) / len(image) / sides.prod()), 1))
        offset = (np.array(image.shape[1:]) - 1) / 2 - back @ (sides - 1) / (2 * scaling)
        plan = {"output_shape": tuple(sides.astype(int)), "order": 0, "mode": "grid-constant", "cval": np.nan}
        layers = image.astype(np.result_type(image.dtype, np.float32))
        return np.stack([ndimage.affine_transform(layer, back / scaling, offset, **plan) for layer in layers])
