"""Maps of the columns of a 3-D realization (z, y, x), whose cells are NaN outside the ground.

Each is NaN where a column has no cell, and is in the unit of `z_size`.
"""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage


def thickness(field: np.ndarray, classes: Sequence[float], z_size: float) -> np.ndarray:
    """Return the summed thickness of the `classes`."""
    return _where_known(field, _among(field, classes).sum(axis=0) * z_size)


def depth(field: np.ndarray, classes: Sequence[float], z_size: float, layers: int = 1) -> np.ndarray:
    """Return the depth from the ground to the first bed of the `classes`, at least so many `layers` thick, or NaN."""
    above = _above_first_bed(_among(field, classes), layers)
    from_ground = np.logical_or.accumulate(~np.isnan(field[::-1]))[::-1]
    return np.where(above[0], np.nan, (above & from_ground).sum(axis=0) * z_size)


def cover(
    field: np.ndarray, classes: Sequence[float], z_size: float, layers: int = 1, aquifer: Sequence[float] = ()
) -> np.ndarray:
    """Return the thickness of the `classes` above the first bed of `aquifer`, which is by default any other class.

    A bed of fewer `layers` is no aquifer. Where there is none, the whole column counts.
    """
    covering = _among(field, classes)
    pervious = _among(field, aquifer) if len(aquifer) else ~covering & ~np.isnan(field)
    return _where_known(field, (covering & _above_first_bed(pervious, layers)).sum(axis=0) * z_size)


def transmissivity(conductivity: np.ndarray, z_size: float) -> np.ndarray:
    """Return the sum of the conductivity times the thickness, as if the whole column were saturated."""
    return _where_known(conductivity, np.nansum(conductivity, axis=0, dtype=float) * z_size)


def _among(field: np.ndarray, classes: Sequence[float]) -> np.ndarray:
    return np.isin(field, np.array(classes, field.dtype))


def _above_first_bed(members: np.ndarray, layers: int) -> np.ndarray:
    """Return the cells above the highest run of `members` that is so many `layers` thick."""
    if layers > 1:
        members = ndimage.binary_opening(members, np.ones((min(layers, len(members) + 1), 1, 1), bool))
    return ~np.logical_or.accumulate(members[::-1])[::-1]


def _where_known(field: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(field).all(axis=0), np.nan, values)
