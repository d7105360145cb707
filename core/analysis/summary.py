"""`summarize`: the maps and the totals of realizations that are in memory."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..checks import as_volume, real_number
from ..errors import TerraquiltError
from ..variable import Coding
from .ensemble import PERCENTILES, class_counts, class_maps, totals_by_realization, value_maps
from .sampling_error import SamplingError

_VALUE_MAPS = ("mean", "deviation", *(f"p{percent}" for percent in PERCENTILES), "exceedance")


@dataclass(frozen=True)
class Summary:
    """What `summarize` finds."""

    classes: np.ndarray | None  # ascending; None for continuous values
    maps: dict[str, np.ndarray]
    totals: np.ndarray  # (class, 3): P10, P50 and P90 of its number of cells. Values have a row for the threshold
    sampling_error: float  # the standard error of a probability, or of the mean; NaN for one realization
    realizations_needed: int  # how many would make the sampling error small enough


def summarize(realizations: Any, categorical: bool | None = None, threshold: float | None = None) -> Summary:
    """Turn realizations into maps of probability, or of mean and spread.

    Parameters
    ----------
    realizations : array (realization, y, x) or (realization, z, y, x)
        NaN is unknown, and counts nowhere. Of joint variables, give one at a time.
    categorical : bool, optional
        Whether the values are classes. Guessed if None.
    threshold : float, optional
        For continuous values: adds the probability of exceeding it, and the total above it.

    Returns
    -------
    Summary
        Its `maps` have the shape of a realization. For classes they are ``probability``, with a first axis for the
        `classes`, ``most_likely`` and ``entropy`` (bits). For values they are ``mean``, ``deviation``, ``p10``,
        ``p50``, ``p90`` and, with a threshold, ``exceedance``.

    Examples
    --------
    >>> from terraquilt.core import summarize
    >>> realizations = [[[0, 1]], [[1, 1]], [[0, 1]], [[0, 1]]]  # four, of one row of two cells
    >>> summary = summarize(realizations, categorical=True)
    >>> summary.maps["probability"][1].tolist()  # of the class 1
    [[0.25, 1.0]]
    """
    fields = _as_fields(realizations)
    planes = fields.reshape(-1, *fields.shape[-2:])
    coding = Coding.of(planes, categorical, "stack")
    error = SamplingError(len(fields))
    rows = fields.reshape(len(fields), -1, fields.shape[-1])
    if coding.categorical:
        if threshold is not None:
            raise TerraquiltError(
                "The realizations hold classes, and a threshold applies to continuous values. "
                "Leave it out, or pass categorical=False."
            )
        classes = coding.levels
        found = class_maps(class_counts(fields, classes), classes)
        maps = {"probability": found[:-2], "most_likely": found[-2], "entropy": found[-1]}
        error.add_probabilities(found[:-2].max(axis=0))
    else:
        classes = None
        threshold = None if threshold is None else real_number(threshold, "threshold", -np.inf)
        maps = dict(zip(_VALUE_MAPS, value_maps(fields, threshold)))
        error.add_values(maps["mean"], maps["deviation"])
        if threshold is not None:
            error.add_probabilities(maps["exceedance"])
    totals = totals_by_realization(rows, classes, threshold, sizes=np.ones(rows.shape[1]))[:-1]
    return Summary(
        classes=classes,
        maps=maps,
        totals=np.array([np.percentile(total, PERCENTILES) for total in totals]).reshape(-1, len(PERCENTILES)),
        sampling_error=error.of_probability if coding.categorical else error.of_mean,
        realizations_needed=error.needed,
    )


def _as_fields(realizations: Any) -> np.ndarray:
    try:
        stack = np.ma.asanyarray(realizations)
    except ValueError as error:
        raise TerraquiltError("The realizations must all have one shape.") from error
    if stack.ndim not in (3, 4) or not stack.size:
        raise TerraquiltError(
            f"The realizations must have the shape (realization, y, x) or (realization, z, y, x), not {stack.shape}."
        )
    fields = as_volume(stack.reshape(-1, *stack.shape[-2:]), "realizations").reshape(stack.shape)
    if np.isnan(fields.flat[0]) and np.isnan(fields).all():
        raise TerraquiltError("The realizations have no known cell. Check their nodata value.")
    return fields
