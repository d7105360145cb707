"""The size of a cell, as the Python functions take it."""

from typing import Any

import numpy as np

from ..checks import real_number
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing


def checked_spacing(spacing: Any) -> Spacing:
    """Return sizes in (y, x) or (z, y, x) as (z, y, x)."""
    if not isinstance(spacing, tuple | list | np.ndarray) or len(spacing) not in (2, 3):
        raise TerraquiltError(f"The spacing must be a cell's size in (y, x) or (z, y, x), not {spacing!r}.")
    *_, thickness, height, width = (1.0, *(real_number(size, "size of a cell", 1e-30, 1e30) for size in spacing))
    return thickness, height, width
