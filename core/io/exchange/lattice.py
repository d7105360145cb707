"""Grids whose records carry their own coordinates, which say better than their order where each cell lies."""

from typing import NamedTuple

import numpy as np

from ..tables.fields import bare
from ..tables.locations import coordinate_fields
from ..tables.names import Z_NAMES

_UNEVEN = 0.02  # of a cell: what printing a coordinate with few digits may move it by


class Lattice(NamedTuple):
    """A full, regular grid of cell centres. Vectors are (x, y, z)."""

    order: np.ndarray  # the records, with x running fastest, then y northward, then z upward
    first_centre: tuple[float, ...]
    cell_size: tuple[float, ...]  # NaN along an axis of one cell
    variables: tuple[int, ...]  # those that hold the coordinates


def sides_of(records: np.ndarray, names: list[str]) -> tuple[int, int, int] | None:
    """Return the (nx, ny, nz) of the grid that the (record, variable) array's coordinates fill, if they fill one."""
    if (plan := coordinate_fields(names)) is None:
        return None
    nx, ny = (len(np.unique(records[:, variable])) for variable in plan)
    if min(nx, ny) < 2 or len(records) % (nx * ny):
        return None
    sides = nx, ny, len(records) // (nx * ny)
    lattice = lattice_of(records, names, sides)
    return sides if lattice and (sides[2] == 1 or len(lattice.variables) == 3) else None


def lattice_of(records: np.ndarray, names: list[str], sides: tuple[int, int, int]) -> Lattice | None:
    """Return the grid of `sides` that the (record, variable) array's coordinates fill, if they do."""
    variables = list(coordinate_fields(names) or ())
    if not variables:
        return None
    variables += [place for place, name in enumerate(names) if bare(name) in Z_NAMES][:1]
    if len(variables) == 3 and sides[2] == 1 and np.ptp(records[:, variables[2]]) != 0:
        del variables[2]  # a surface's elevation is a value
    layers = np.arange(len(records)) // (sides[0] * sides[1])  # where no variable gives them
    axes = [*records[:, variables].T.astype(float), layers][:3]
    cells = np.zeros(len(records), np.int64)
    firsts: list[float] = []
    sizes: list[float] = []
    for values, side in zip(axes[::-1], sides[::-1], strict=True):
        size = np.ptp(values) / (side - 1) if side > 1 else np.nan
        if np.isnan(values).any() or (size == 0 if side > 1 else np.ptp(values) != 0):
            return None
        position = (values - values.min()) / size if side > 1 else np.zeros(len(values))
        if (abs(position - position.round()) > _UNEVEN).any():
            return None
        cells = cells * side + position.round().astype(np.int64)
        firsts.insert(0, float(values.min()))
        sizes.insert(0, float(size))
    if np.bincount(cells).max() > 1:
        return None
    return Lattice(np.argsort(cells), tuple(firsts[: len(variables)]), tuple(sizes[: len(variables)]), tuple(variables))
