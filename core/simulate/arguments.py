"""From the arguments that all methods share to a checked `Problem`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..checks import whole_number
from ..errors import TerraquiltError
from ..grid import HardData, Triple
from ..limits import require_cells
from .collective.checks import with_collective
from .conditions.alignment import aligned
from .conditions.arrays import as_list
from .conditions.auxiliary import auxiliary_variables
from .conditions.bounds import checked_bounds
from .conditions.geometry import checked_mask, checked_rotation, checked_scaling, checked_zones
from .conditions.local import is_local, with_local_target
from .conditions.shares import target_shares, within_zones
from .conditions.variables import dtype_of, listed_data, simulated_variables, with_hard_data
from .problem import Problem

__all__ = ["listed_data", "make_problem", "sides_of", "without_cells", "without_data"]


def make_problem(
    training_image: Any,
    shape: Any,
    categorical: Any = None,
    hard_data: Any = None,
    earlier: Problem | None = None,
    *,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
    rotation: Any = None,
    scaling: Any = None,
    other_images: Any = None,
    zones: Any = None,
    multiband: bool = False,
    variable_names: Sequence[str] = (),
) -> Problem:
    """Check a method's shared arguments, which `function.py` describes. Hard data may be a `HardData` too.

    An `earlier` problem, made with the same arguments but for the hard data, lends all that does not depend on those.
    """
    grid = sides_of(shape)
    require_cells(grid, "grid", "Ask for a smaller shape.")
    if earlier is None:
        images = [training_image, *as_list(other_images)]
        simulated = simulated_variables(
            images, grid, categorical=categorical, multiband=multiband, names=variable_names
        )
        inside = checked_mask(mask, grid)
        auxiliaries = auxiliary_variables(
            auxiliary,
            image_auxiliary,
            primary=simulated[0],
            shape=grid,
            mask=inside,
            matching=auxiliary_matching,
            weight=auxiliary_weight,
        )
        earlier = Problem(
            grid,
            (*simulated, *auxiliaries),
            dtype_of(simulated),
            mask=inside,
            rotation=checked_rotation(rotation, grid, inside),
            scaling=checked_scaling(scaling, grid, inside),
            zones=checked_zones(zones, len(images), grid, inside),
        )
    simulated = with_hard_data(earlier.simulated, grid, hard_data, data_error, multiband)
    geometry = {name: getattr(earlier, name) for name in ("mask", "rotation", "scaling", "zones")}
    problem = Problem(grid, (*simulated, *earlier.auxiliary), dtype_of(simulated), **geometry)
    problem = replace(problem, **checked_bounds(lower, upper, simulated[0], grid))  # type: ignore[arg-type]
    problem = with_collective(problem, bodies, blocks)
    local = is_local(proportions)
    problem = aligned(replace(problem, target_shares=target_shares(problem, soft_data, None if local else proportions)))
    problem = with_local_target(problem, exact=np.array_equal(data_error, 0)) if local else problem
    return within_zones(problem).sharing_images_with(earlier)


def sides_of(shape: Any) -> Triple:
    """Return a (y, x) or (z, y, x) shape as (z, y, x)."""
    if not isinstance(shape, tuple | list | np.ndarray) or len(shape) not in (2, 3):
        raise TerraquiltError(f"The shape must be (y, x) or (z, y, x), not {shape!r}.")
    *_, layers, rows, columns = (1, *(whole_number(side, "side of the grid", 1) for side in shape))
    return layers, rows, columns


def without_cells(data: HardData, cells: np.ndarray) -> HardData:
    """Return the data that lie in none of the flat `cells`."""
    kept = ~np.isin(data.cells, cells)
    return HardData(data.cells[kept], data.values[kept])


def without_data(problem: Problem, cells: np.ndarray) -> Problem:
    """Return the problem with the hard data of the flat `cells` hidden, in every variable."""
    variables = [replace(own, hard_data=without_cells(own.hard_data, cells)) for own in problem.variables]
    return replace(problem, variables=tuple(variables))
