"""The alignment of an auxiliary variable with its half over the image, by what the hard data say.

A trend is often drawn by eye: the image may turn from fan to plain at 0.25, and the site at 0.1. The image gives the
chance of each class at each value. The grid's values are shifted, by one amount at the low end of the image's range and
another at the high end, so that the data's classes are likeliest, if that is clearly better than no shift.
"""

import logging
from dataclasses import replace

import numpy as np

from ...sampling import even_indices
from ...variable import UNKNOWN
from ..problem import Problem, Variable
from .arrays import at_cells

log = logging.getLogger(__name__)

_BINS = 40
_SHIFTS = np.linspace(-0.25, 0.25, 21)  # of the image's range
_USUAL_SHIFT = 0.12  # the standard deviation of the prior
_SURPRISE = 0.05  # the share of the data that may follow no rule, so that one stray datum moves nothing
_MIN_GAIN = 3.0  # of the log likelihood: odds of 20 to 1
_MAX_DATA, _MAX_CELLS = 2000, 2**18


def aligned(problem: Problem) -> Problem:
    """Return the problem with those auxiliary variables aligned that may be. Earlier alignments are forgotten."""
    if not problem.primary.categorical or problem.zones is not None:
        return problem
    return replace(problem, variables=tuple(_aligned(variable, problem) for variable in problem.variables))


def _aligned(variable: Variable, problem: Problem) -> Variable:
    given, primary = variable.unaligned, problem.primary
    if given is None:
        return variable
    low, span = float(variable.image.min()), float(np.ptp(variable.image))
    cells, classes = primary.hard_data
    places = (at_cells(given, cells, problem.shape) - low) / span
    used = np.flatnonzero(~np.isnan(places))
    if not len(used):
        return replace(variable, values=given)
    holes = len(np.unique(cells[used] % (problem.shape[1] * problem.shape[2])))  # a borehole counts once
    used = used[:: len(used) // _MAX_DATA + 1]
    chances, codes = _log_chances(primary, (variable.image - low) / span), primary.coding.encode(classes[used])
    at_low, at_high = (shifts.reshape(-1, 1) for shifts in np.meshgrid(_SHIFTS, _SHIFTS))
    likelihoods = holes * chances[codes, _bin(_shifted(places[used], at_low, at_high))].mean(axis=1)
    scores = likelihoods - (at_low**2 + at_high**2)[:, 0] / (2 * _USUAL_SHIFT**2)
    best, unshifted = int(scores.argmax()), len(scores) // 2
    if scores[best] - scores[unshifted] < _MIN_GAIN:
        return replace(variable, values=given)
    shifts = float(at_low[best, 0]), float(at_high[best, 0])
    log.info(
        "The hard data fit the image better with the %s shifted, by %+.3g at its low end and %+.3g at its high end, so "
        "it is. To keep it as it is, have it matched by value or by rank.",
        variable.name,
        *(span * shift for shift in shifts),
    )
    return replace(variable, values=(low + span * _shifted((given - low) / span, *shifts)).astype(np.float32))


def _shifted(places: np.ndarray, at_low: float | np.ndarray, at_high: float | np.ndarray) -> np.ndarray:
    return np.asarray(places + at_low + (at_high - at_low) * np.clip(places, 0, 1))


def _bin(places: np.ndarray) -> np.ndarray:
    return np.asarray(np.clip(places * _BINS, 0, _BINS - 1).astype(int))


def _log_chances(primary: Variable, places: np.ndarray) -> np.ndarray:
    """Return the log chance (class, bin) of each class in the image, by the auxiliary's place in its range."""
    from scipy.ndimage import gaussian_filter1d

    sample = even_indices(places.size, min(places.size, _MAX_CELLS))
    codes = primary.coding.encode(primary.image.ravel()[sample]).astype(int)
    counts = np.bincount(codes * _BINS + _bin(places.ravel()[sample]), minlength=(UNKNOWN + 1) * _BINS)
    counts = gaussian_filter1d(counts.reshape(-1, _BINS)[: len(primary.coding.levels)].astype(float), 1.0, axis=1)
    shares = (counts.sum(axis=1, keepdims=True) + 1) / (counts.sum() + len(counts))
    chances = (counts + shares) / (counts.sum(axis=0) + 1)
    return np.asarray(np.log((1 - _SURPRISE) * chances + _SURPRISE * shares))
