"""What every method is asked: variables with their training images and data, on a grid.

An array *on the grid* has the axes (z, y, x), each of the grid's length or of length 1, where it does not vary.
"""

import enum
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..grid import NO_DATA, HardData, Triple
from ..variable import Coding

Part = TypeVar("Part")

_MAX_IMAGE_PARTS = 32


class Role(enum.Enum):
    """What a method does with a variable."""

    SIMULATED = "simulated"  # copied from the image, through its hard data
    AUXILIARY = "auxiliary"  # known on the grid: compared with the image, and never written


@dataclass(frozen=True)
class Variable:
    """One property of the ground, such as facies, porosity or a trend."""

    name: str
    coding: Coding  # its kind, and its codes in the search, which hold for all its images
    images: tuple[np.ndarray, ...]  # (z, y, x), one a zone. A zone's image has one shape for all variables
    role: Role = Role.SIMULATED
    weight: float = 1.0  # of its misfit in a distance, once that is divided by the misfit of unrelated cells
    hard_data: HardData = NO_DATA
    data_error: float = 0.0  # a standard deviation; 0 asks for exact data
    values: np.ndarray | None = None  # of an auxiliary variable: on the grid, in the image's unit, NaN where unknown
    unaligned: np.ndarray | None = None  # those values as they were given, if the hard data may shift them

    @property
    def categorical(self) -> bool:
        """Whether its values are classes."""
        return self.coding.categorical

    @property
    def image(self) -> np.ndarray:
        """The training image of the first zone."""
        return self.images[0]


class Block(NamedTuple):
    """Flat `cells` over which the first variable has a known mean."""

    cells: np.ndarray
    mean: float
    tolerance: float
    name: str


class _ImageParts(dict[Hashable, Any]):
    """What has been prepared from a problem's images, the oldest first. It is not sent to a cluster's workers."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _ImageParts, ()


@dataclass(frozen=True)
class Problem:
    """The variables, of which the first is simulated, and what varies over the grid.

    All simulated variables of a cell come from one cell of the image, which keeps their joint law.
    """

    shape: Triple
    variables: tuple[Variable, ...]
    dtype: np.dtype  # of the realizations: it holds the images' values and the data unchanged
    mask: np.ndarray | None = None  # on the grid: true inside. A method may leave anything in the cells outside
    # (class, z, y, x), on the grid: the chance of each class of the first variable before the hard data are seen,
    # in the order of its codes. It sums to 1, or is NaN for all classes where the image's own shares hold.
    target_shares: np.ndarray | None = None
    rotation: np.ndarray | None = None  # on the grid: the image's patterns are turned so many degrees clockwise
    scaling: np.ndarray | None = None  # on the grid: and enlarged in plan by this factor
    zones: np.ndarray | None = None  # on the grid: which of a variable's images holds
    target_mean: np.ndarray | None = None  # on the grid: the mean of a continuous first variable, if not the image's
    target_spread: float = 1.0  # of the values about that mean, over the image's
    # Classes of the first variable that are too noisy to steer a method. They are set in their own cells at the end.
    noisy_data: HardData = NO_DATA
    lower: HardData = NO_DATA  # the cells in which a continuous first variable is bounded, and their bounds
    upper: HardData = NO_DATA
    bodies: HardData = NO_DATA  # labels of hard data: those with one label are joined, and those with two are not
    blocks: tuple[Block, ...] = ()  # these and the bodies are met after a method, by `collective.method.honouring`
    _image_parts: _ImageParts = field(default_factory=_ImageParts, init=False, repr=False, compare=False)

    @property
    def primary(self) -> Variable:
        """The first simulated variable. Automatic settings and the target shares refer to it."""
        return self.variables[0]

    @property
    def simulated(self) -> tuple[Variable, ...]:
        """The variables that a realization holds."""
        return tuple(variable for variable in self.variables if variable.role is Role.SIMULATED)

    @property
    def auxiliary(self) -> tuple[Variable, ...]:
        """The variables that are known on the grid."""
        return tuple(variable for variable in self.variables if variable.role is Role.AUXILIARY)

    @property
    def has_collective(self) -> bool:
        """Whether there are bodies or blocks."""
        return bool(len(self.bodies.cells) or self.blocks)

    @property
    def field_shape(self) -> tuple[int, ...]:
        """The shape of a realization: the grid's, behind an axis of variables if there are several."""
        count = len(self.simulated)
        return self.shape if count == 1 else (count, *self.shape)

    def with_primary(self, variable: Variable) -> "Problem":
        """Return the problem with another first variable."""
        return replace(self, variables=(variable, *self.variables[1:]))

    def from_images(self, prepare: Callable[..., Part], *settings: Hashable) -> Part:
        """Return `prepare(self, *settings)`, which must not depend on the data. It is computed once, and kept."""
        parts, key = self._image_parts, (prepare, *settings)
        part = parts.pop(key, None)
        parts[key] = part = prepare(self, *settings) if part is None else part
        for stale in list(parts)[:-_MAX_IMAGE_PARTS]:
            parts.pop(stale, None)
        return part  # type: ignore[no-any-return]

    def forget_images(self) -> None:
        """Free what was prepared from the images now. It refers to the problem, so it would await the collector."""
        self._image_parts.clear()

    def sharing_images_with(self, other: "Problem") -> "Problem":
        """Return the problem with all that `other`, which has the same images, has prepared from them."""
        shared = replace(self)
        object.__setattr__(shared, "_image_parts", other._image_parts)
        return shared
