"""The distinct values of an image, and the guess whether they are classes or measurements."""

import logging
from typing import NamedTuple

import numpy as np

from .sampling import even_indices, even_sample

log = logging.getLogger(__name__)

MAX_CLASSES = 255
# So many whole numbers may be classes. More are classes only if they lie in patches, as in a land-cover map.
_MAX_GUESSED_CLASSES = 32
_MAX_GUESSED_FRACTIONS = 12  # such as 0, 1/255 and 2/255
_MIN_GRADED_LEVELS = 8  # fewer are often facies in their natural order, as truncated Gaussian fields give them
_MIN_DOUBTFUL_LEVELS = 6  # with fewer, ordered facies are so usual that a warning would be noise
_NEIGHBOURS_SAMPLED = 20_000  # along each axis
_MIN_CONTACTS = 30  # fewer changes of value say nothing of their size
# The share of the changes that go to the next level. Gentle ground rounded to metres gives 1. With a lower limit, maps
# of a few classes would be taken for measurements.
_GRADED_SINGLE_STEPS = 0.9
_GRADED_STEP = 0.4  # admits rough ground, which skips levels; codes without an order give about 1
# With a lower limit, an enlarged satellite image would be taken for classes.
_UNORDERED_STEP = 0.6
_PATCHY = 0.7  # the share of equal neighbours; in measurements of over 32 levels it is far lower


def listing(values: np.ndarray, most: int = 20) -> str:
    """Return `values` as text for a message."""
    shown = ", ".join(number_text(value) for value in values[:most])
    return shown + (f" and {len(values) - most} more" if len(values) > most else "")


def number_text(value: float) -> str:
    """Return the shortest text that reads back as `value`, in single precision if it is one."""
    if float(value).is_integer():
        return str(int(value))
    return str(np.float32(value)) if float(np.float32(value)) == float(value) else repr(float(value))


def sample_of(values: np.ndarray, size: int = 8192) -> np.ndarray:
    """Return an evenly spread sample of the known values: about `size`, or all where most are unknown."""
    flat = values.ravel()
    sample = flat if flat.size <= size else even_sample(flat, size)
    if np.count_nonzero(np.isnan(sample)) > 0.9 * size:
        sample = flat
    return sample[~np.isnan(sample)]


def distinct_values(values: np.ndarray, most: int) -> np.ndarray | None:
    """Return the known values in ascending order, or None if there are more than `most`."""
    found = np.unique(sample_of(values, 1024))
    if len(found) <= most:
        rare = values[~np.isin(values, found)]
        found = np.union1d(found, rare[~np.isnan(rare)])
    return found if len(found) <= most else None


def looks_categorical(values: np.ndarray) -> bool:
    """Guess whether `values` are classes. Given as (..., y, x), their neighbours count too. Warn where it is close."""
    found = distinct_values(values, MAX_CLASSES)
    if found is None:
        return False
    if (found == np.round(found)).all():
        return _are_codes(values, found)
    if len(found) > 5 and np.allclose(100 * found, np.round(100 * found), rtol=1e-6, atol=0):
        return False  # measurements that were rounded, such as 0, 0.1 ... 1
    return len(found) <= _MAX_GUESSED_FRACTIONS and 4 * len(found) <= int(np.count_nonzero(~np.isnan(values)))


class _Contacts(NamedTuple):
    """How the values change from a cell to its neighbour, counted in ranks."""

    equal: float  # the share of neighbours that are equal
    single_steps: float  # the share of the changes that go to the next level
    step: float  # the mean change, over that between two unequal cells drawn at random


def _are_codes(values: np.ndarray, levels: np.ndarray) -> bool:
    """Tell class codes from whole measurements, which pass through every level on the way from one to another."""
    few = len(levels) <= _MAX_GUESSED_CLASSES
    contacts = _contacts(values, levels) if len(levels) > 3 else None
    if contacts is None:
        return few
    spacing = np.diff(levels.astype(float))
    evenly_spaced = np.mean(spacing == spacing.min()) >= 0.75
    graded = evenly_spaced and (contacts.single_steps >= _GRADED_SINGLE_STEPS or contacts.step <= _GRADED_STEP)
    span = f"The {len(levels)} whole values from {number_text(levels[0])} to {number_text(levels[-1])}"
    if not few:
        patchy = contacts.equal >= _PATCHY and contacts.step >= _UNORDERED_STEP
        if patchy:
            log.warning("%s lie in patches, so they are read as classes. If they are not, set the variable type.", span)
        return patchy
    if graded and len(levels) >= _MIN_GRADED_LEVELS:
        log.warning(
            "%s change gradually, as elevations do, so they are read as continuous. "
            "If they are classes, set the variable type to categorical.",
            span,
        )
        return False
    if graded and (len(levels) >= _MIN_DOUBTFUL_LEVELS or levels[0] not in (0, 1)):
        log.warning(
            "%s are read as classes, but change gradually, as elevations do. "
            "If they are measurements, set the variable type to continuous.",
            span,
        )
    return True


def _contacts(values: np.ndarray, levels: np.ndarray) -> _Contacts | None:
    """Measure a sample of the horizontal neighbours. Return None if there are too few to tell."""
    if values.ndim < 2:
        return None
    sampled = np.unravel_index(even_indices(values.size, min(values.size, _NEIGHBOURS_SAMPLED)), values.shape)
    *others, row, column = sampled
    south = values[(*others, np.minimum(row + 1, values.shape[-2] - 1), column)]
    east = values[(*others, row, np.minimum(column + 1, values.shape[-1] - 1))]
    pairs = np.stack([np.tile(values[sampled], 2), np.concatenate([south, east])])
    ranks = np.searchsorted(levels, pairs[:, ~np.isnan(pairs).any(axis=0)])
    steps = abs(ranks[0] - ranks[1])
    changes = steps[steps > 0]
    if len(changes) < _MIN_CONTACTS:
        return None
    # Each level counts by its contacts, not by its area, so that a wide sea or background does not decide.
    shares = np.bincount(ranks[:, steps > 0].ravel(), minlength=len(levels)) / (2 * len(changes))
    apart = abs(np.subtract.outer(np.arange(len(levels)), np.arange(len(levels))))
    random_step = shares @ apart @ shares / (1 - shares @ shares)
    return _Contacts(
        equal=1 - len(changes) / len(steps),
        single_steps=float(np.mean(changes == 1)),
        step=float(changes.mean() / random_step),
    )
