"""The inequality data of a problem."""

from typing import Any

from ...errors import TerraquiltError
from ...geostats.gaussian.bounds import Bounds
from ...grid import NO_DATA, HardData, Triple
from ..problem import Variable


def checked_bounds(lower: Any, upper: Any, primary: Variable, shape: Triple) -> dict[str, HardData]:
    """Return a problem's `lower` and `upper`. They come as arrays or numbers, or as lists of cells that are checked."""
    if lower is None and upper is None:
        return {}
    if primary.categorical:
        raise TerraquiltError(
            "Bounds are for continuous values, but the image's (first) variable holds classes. Leave them out, or "
            "set the variable type to continuous."
        )
    if isinstance(lower, HardData) or isinstance(upper, HardData):
        return {"lower": lower or NO_DATA, "upper": upper or NO_DATA}
    bounds = Bounds.of(lower, upper, shape)
    bounds.check(primary.hard_data, shape)
    return bounds.sides()
