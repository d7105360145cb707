"""What every method is asked: variables with their training images and data, on a grid.

An array *on the grid* has the axes (z, y, x), each of the grid's length or of length 1, where it does not vary.
"""

import enum
from dataclasses import dataclass, replace

import numpy as np

from ..grid import NO_DATA, HardData, Triple
from ..variable import Coding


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
    def field_shape(self) -> tuple[int, ...]:
        """The shape of a realization: the grid's, behind an axis of variables if there are several."""
        count = len(self.simulated)
        return self.shape if count == 1 else (count, *self.shape)

    def with_primary(self, variable: Variable) -> "Problem":
        """Return the problem with another first variable."""
        return replace(self, variables=(variable, *self.variables[1:]))
