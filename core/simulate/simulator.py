"""A method that is prepared once, and then asked for realizations, for parts of them, and for other data."""

import copy
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..checks import whole_number
from ..errors import TerraquiltError
from .collective.mending import Mending
from .function import blanked, make_method
from .problem import Problem
from .resimulation import Resimulation
from .runner import seed_of, settle_seed


class Simulator:
    """A simulation method, made ready for one training image, grid and set of conditions.

    It can be pickled, and threads may share it.

    Parameters
    ----------
    method : function
        `quilt`, `fpsim`, `gosim` or `direct_sampling`. The realizations of `varmax` depend on each other.
    training_image, shape, categorical, hard_data, **settings
        As for that function.

    Examples
    --------
    >>> import numpy as np
    >>> from terraquilt.core import Simulator, make_image, quilt
    >>> simulator = Simulator(quilt, make_image((120, 120), seed=1), (60, 80))
    >>> field = simulator.realize(seed=1)
    >>> where = np.zeros((60, 80), bool)
    >>> where[15:45, 25:55] = True
    >>> bool((simulator.resimulate(field, where, seed=2) == field)[~where].all())
    True
    """

    def __init__(
        self,
        method: Callable[..., np.ndarray],
        training_image: Any,
        shape: Any,
        categorical: Any = None,
        hard_data: Any = None,
        **settings: Any,
    ) -> None:
        self._method_type = getattr(method, "method_type", None)
        if self._method_type is None or hasattr(self._method_type, "realize_together"):
            raise TerraquiltError(
                "A Simulator takes a method whose realizations are independent: the function quilt, fpsim, gosim or "
                f"direct_sampling, not {getattr(method, '__name__', method)!r}."
            )
        self._arguments, self._settings = (training_image, shape, categorical), settings
        self._method = make_method(self._method_type, *self._arguments, hard_data, **settings)

    @classmethod
    def of(cls, method: Any) -> "Simulator":
        """Return the simulator of a method that a tool has made ready. It is for Terraquilt's own use."""
        simulator, problem = cls.__new__(cls), method.problem
        simulator._method, simulator._arguments = method, (None, problem.shape, None)
        simulator._settings = {"mask": problem.mask, "multiband": len(problem.simulated) > 1}
        return simulator

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of a realization: the grid's, behind an axis of variables if they are joint."""
        problem = self._method.problem
        variables = [len(problem.simulated)] if self._settings.get("multiband") else []
        return (*variables, *self.grid_shape)

    @property
    def grid_shape(self) -> tuple[int, ...]:
        """The shape of the grid, as it was given."""
        return tuple(self._method.problem.shape[-len(self._arguments[1]) :])

    @property
    def problem(self) -> Problem:
        """The checked images, data and conditions. It is for Terraquilt's own use, and may change between releases."""
        return self._method.problem  # type: ignore[no-any-return]

    @property
    def settings(self) -> dict[str, Any]:
        """Each of the method's parameters, with the value that was chosen where it was automatic."""
        return dict(self._method.settings)

    def realize(self, seed: int | None = None, index: int = 0) -> np.ndarray:
        """Return the realization that the method's function gives at `index`, counted from 0, for this `seed`."""
        field = self._method.realize(seed_of(settle_seed(seed), whole_number(index, "index", 0)))
        return self._as_given(field)

    def resimulate(self, field: Any, where: Any, seed: int | None = None) -> np.ndarray:
        """Return a copy of the realization `field` that is drawn anew in the cells in which `where` is true.

        The new part joins what surrounds it, and holds the data and all conditions. It does not depend on what `field`
        had there, which may be NaN. On a 3-D grid, `where` may be one map (y, x).
        Where a few tries give no new part that keeps the bodies and blocks, the old one stays.
        """
        cells = self._checked_cells(where)
        fields = self._checked_fields(field)
        if cells.any():
            self._resimulation(fields, cells, np.random.default_rng(settle_seed(seed)))
        return self._as_given(fields)

    def with_data(self, hard_data: Any) -> "Simulator":
        """Return the simulator with other hard data, or with none. What was prepared from the images is shared."""
        other = copy.copy(self)
        vars(other).pop("_resimulation", None)
        other._method = make_method(
            self._method_type, *self._arguments, hard_data, self._method.problem, **self._settings
        )
        return other

    @functools.cached_property
    def _resimulation(self) -> Callable[[np.ndarray, np.ndarray, np.random.Generator], None]:
        problem = self._method.problem
        return Mending(problem).resimulate if problem.has_collective else Resimulation(problem)

    def _as_given(self, field: np.ndarray) -> np.ndarray:
        """Return a field with the axes that the caller's shape has, and with NaN outside a mask."""
        if self._settings.get("mask") is not None:
            field = blanked(field, self._method.problem.mask)
        return field.reshape(self.shape)

    def _checked_cells(self, where: Any) -> np.ndarray:
        """Return the cells (z, y, x) of `where` that lie in the study area."""
        problem, cells = self._method.problem, np.asarray(where)
        if cells.shape not in (self.grid_shape, problem.shape[1:]):
            raise TerraquiltError(
                f"The cells to draw anew have the shape {cells.shape}, but the grid has {self.grid_shape}."
            )
        if cells.dtype != bool and not np.isin(cells, (0, 1)).all():
            raise TerraquiltError("Give the cells to draw anew as true and false, or as 1 and 0.")
        cells = np.broadcast_to(cells.astype(bool, copy=False), problem.shape)
        return cells if problem.mask is None else cells & problem.mask

    def _checked_fields(self, field: Any) -> np.ndarray:
        """Return a copy of `field` as (variable, z, y, x), in a type that holds the images' values and the data."""
        problem, values = self._method.problem, np.asarray(field)
        if values.shape != self.shape or values.dtype.kind not in "buif":
            raise TerraquiltError(
                f"The field must be numbers of the shape {self.shape}, as a realization is. "
                f"It is {values.dtype} of the shape {values.shape}."
            )
        return values.astype(np.result_type(values, problem.dtype), order="C").reshape(-1, *problem.shape)
