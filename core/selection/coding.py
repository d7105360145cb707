"""One-byte codes for the candidates and the samples, the same for all of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import TerraquiltError
from ..kernels.jit import inlined, kernel
from ..variable import UNKNOWN, Coding, looks_categorical

# The codes that span a continuous range. A tenth or a fiftieth of the range is then a whole number of them.
STEPS = 250
RANK_STEPS = 80  # between the lowest and the highest sample, on the scale of `rank_codes`
_UNSAMPLED = UNKNOWN - 1  # the code of every class that no sample has
_FIT_SINGLE = tuple(map(np.dtype, ("f4", "u1", "i1", "u2", "i2")))


class Codes(NamedTuple):
    """The images and the samples as bytes, with `UNKNOWN` for NaN."""

    images: list[np.ndarray]
    samples: np.ndarray
    classes: np.ndarray | None  # the class of each code, or None for continuous values


def guess_categorical(images: Sequence[np.ndarray]) -> bool:
    """Guess whether the images hold classes: a simulation would take each of them so."""
    return all(looks_categorical(image) for image in images)


def class_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Give each sampled class its rank as its code.

    A `Coding` lists an image's classes. Here the samples' count, and all that an image has besides share one code.
    """
    classes = np.array(sorted(set(values.tolist())))
    if len(classes) > _UNSAMPLED:
        raise TerraquiltError(
            f"The hard data have {len(classes)} distinct values, which is too many for classes. "
            "Set the variable type to continuous, or check the value field."
        )
    coded = [np.empty(image.shape, np.uint8) for image in images]
    for image, codes in zip(images, coded, strict=True):
        # Two types only, so that the kernel is compiled at most twice.
        flat = np.require(image, np.float32 if image.dtype in _FIT_SINGLE else float, ["C", "W"])
        _code_classes(flat.ravel(), classes, codes.ravel())
    return Codes(coded, classes.searchsorted(values).astype(np.uint8), classes)


@kernel
def _code_classes(values: np.ndarray, classes: np.ndarray, codes: np.ndarray) -> None:
    last = np.nan
    code = UNKNOWN
    for cell in range(len(values)):
        value = values[cell]
        if value != last:  # neighbours are mostly of one class, so the last look-up is kept
            last = value
            code = UNKNOWN if np.isnan(value) else _nearest_class(value, classes)
        codes[cell] = code


@inlined
def _nearest_class(value: float, classes: np.ndarray) -> int:
    code = _UNSAMPLED
    least = np.inf
    for rank in range(len(classes)):
        level = classes[rank]
        slack = 0.0 if level == np.floor(level) else 1e-6 + 1e-7 * abs(level)  # fractions are rounded in text files
        if abs(value - level) <= min(slack, least):
            code = rank
            least = abs(value - level)
    return code


def range_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Code continuous values in `STEPS` even steps over the range of the samples and the images.

    The range ends one span of the samples beyond them, so that a stray image cannot make everything match.
    """
    least = float(values.min())
    most = float(values.max())
    reach = (most - least) or np.inf
    low = max(min(least, *(float(np.fmin.reduce(image, None)) for image in images)), least - reach)
    high = min(max(most, *(float(np.fmax.reduce(image, None)) for image in images)), most + reach)
    cuts = low + (np.arange(STEPS) + 0.5) * ((high - low) or 1) / STEPS
    return _cut_at(np.nextafter(cuts, -np.inf), images, values)  # a value halfway between two steps rounds up


def rank_codes(images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    """Code continuous values halfway between even in value and even in the samples' ranks, so skew does no harm."""
    levels, counts = np.unique(values, return_counts=True)
    span = (levels[-1] - levels[0]) or abs(levels[0]) or 1.0
    scale = ((counts.cumsum() - counts / 2) / len(values) + (levels - levels[0]) / span) / 2
    steps = (np.arange(UNKNOWN - 1) - (UNKNOWN - RANK_STEPS) // 2 + 0.5) / RANK_STEPS
    # The codes left over reach two spans beyond the samples, on either side.
    beyond = np.concatenate(([levels[0] - 2 * span], levels, [levels[-1] + 2 * span]))
    return _cut_at(np.interp(steps, np.concatenate(([-1.2], scale, [2.2])), beyond), images, values)


def _cut_at(cuts: np.ndarray, images: Sequence[np.ndarray], values: np.ndarray) -> Codes:
    coding = Coding(categorical=False, levels=cuts)
    return Codes([coding.encode(image) for image in images], coding.encode(values), classes=None)
