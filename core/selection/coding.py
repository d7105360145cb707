"""One-byte codes for the candidates and the samples, the same for all of them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import TerraquiltError
from ..kernels.jit import inlined, kernel
from ..kernels.simd import LANES
from ..variable import UNKNOWN, Coding, looks_categorical

STEPS = 250  # between the ends of a continuous range: tenths and fiftieths of it stay exact
RANK_STEPS = 80  # between the lowest and the highest sample, on the scale of `rank_codes`
_UNSAMPLED = UNKNOWN - 1  # the code of every class that no sample has
_MAX_COUNTED = 64
_FIT_SINGLE = tuple(map(np.dtype, ("f4", "u1", "i1", "u2", "i2")))


class Codes(NamedTuple):
    """The images and the samples as bytes, with `UNKNOWN` for NaN."""

    images: list[np.ndarray]
    samples: np.ndarray
    classes: np.ndarray | None  # the class of each code, or None for continuous values


def with_spare_lanes(codes: np.ndarray) -> np.ndarray:
    """Return a copy of `codes` that a vector may read past the end of."""
    return np.concatenate((codes.ravel(), np.zeros(LANES, np.uint8)))[: codes.size].reshape(codes.shape)


def _flat(values: np.ndarray) -> np.ndarray:
    flat = np.ascontiguousarray(values, np.float32 if values.dtype in _FIT_SINGLE else float).ravel()
    return flat if flat.flags.writeable else flat.copy()  # a read-only array would compile the kernels again


def guess_categorical(images: Sequence[np.ndarray]) -> bool:
    """Guess whether the images, taken together, hold classes."""
    found, count = np.empty(_MAX_COUNTED), 0
    for image in images:
        count = _gather(_flat(image), found, count)
        if count == _MAX_COUNTED:
            return False
    few_and_whole = count <= 5 and all(
        level.is_integer() for level in found[:count].tolist()
    )  # the usual case, quickly
    return few_and_whole or looks_categorical(found[:count].repeat(4))


@kernel
def _gather(values: np.ndarray, found: np.ndarray, count: int) -> int:
    """Add the distinct known values to the first `count` of `found`, until it is full."""
    last = np.nan
    for value in values:
        if value != last and not np.isnan(value):
            last, new = value, True
            for place in range(count):
                new &= found[place] != value
            if new:
                found[count] = value
                count += 1
                if count == len(found):
                    break
    return count


def _coded(code: Callable[..., None], values: np.ndarray, *settings: Any) -> np.ndarray:
    codes = np.empty(values.shape, np.uint8)
    code(_flat(values), *settings, codes.ravel())
    return codes


def class_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Give each sampled class its rank as its code."""
    classes = np.array(sorted(set(values.tolist())))
    if len(classes) > _UNSAMPLED:
        raise TerraquiltError(
            f"The hard data have {len(classes)} distinct values, which is too many for classes. "
            "Set the variable type to continuous, or check the value field."
        )
    coded = [_coded(_code_classes, image, classes) for image in images]
    return Codes(coded, classes.searchsorted(values).astype(np.uint8), classes)


@kernel
def _code_classes(values: np.ndarray, classes: np.ndarray, codes: np.ndarray) -> None:
    last, code = np.nan, UNKNOWN
    for cell in range(len(values)):
        value = values[cell]
        if value != last:  # classes come in runs
            last, code = value, UNKNOWN if np.isnan(value) else _nearest_class(value, classes)
        codes[cell] = code


@inlined
def _nearest_class(value: float, classes: np.ndarray) -> int:
    code, least = _UNSAMPLED, np.inf
    for rank in range(len(classes)):
        level = classes[rank]
        slack = 0.0 if level == np.floor(level) else 1e-6 + 1e-7 * abs(level)  # fractions are rounded in text files
        if abs(value - level) <= min(slack, least):
            code, least = rank, abs(value - level)
    return code


def range_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Code continuous values in `STEPS` even steps over the range of the samples and the images.

    The range ends one span of the samples beyond them, so that a stray image cannot make everything match.
    """
    least, most = float(values.min()), float(values.max())
    reach = (most - least) or np.inf
    low = max(min(least, *(float(np.fmin.reduce(image, None)) for image in images)), least - reach)
    high = min(max(most, *(float(np.fmax.reduce(image, None)) for image in images)), most + reach)
    *coded, samples = (_coded(_code_range, array, low, STEPS / ((high - low) or 1)) for array in (*images, values))
    return Codes(coded, samples, None)


@kernel
def _code_range(values: np.ndarray, low: float, scale: float, codes: np.ndarray) -> None:
    for cell in range(len(values)):
        code = min(max((values[cell] - low) * scale + 0.5, 0.0), float(STEPS))
        codes[cell] = np.int32(float(UNKNOWN) if np.isnan(values[cell]) else code)


def rank_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Code continuous values halfway between even in value and even in the samples' ranks, so skew does no harm."""
    levels, counts = np.unique(values, return_counts=True)
    span = (levels[-1] - levels[0]) or abs(levels[0]) or 1.0
    scale = ((counts.cumsum() - counts / 2) / len(values) + (levels - levels[0]) / span) / 2
    steps = (np.arange(UNKNOWN - 1) - (UNKNOWN - RANK_STEPS) // 2 + 0.5) / RANK_STEPS
    beyond = np.concatenate(([levels[0] - 2 * span], levels, [levels[-1] + 2 * span]))
    variable = Coding(False, np.interp(steps, np.concatenate(([-1.2], scale, [2.2])), beyond))
    return Codes([variable.encode(image) for image in images], variable.encode(values), None)
