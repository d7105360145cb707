"""Reasons not to trust a ranking, in plain words."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..kernels.jit import kernel
from ..variable import listing, number_text
from .coding import Codes
from .events import SampleCells
from .evidence import Evidence

SURE = 0.8  # the confidence under which a win is a near tie
_MIN_EVENTS = 15
NO_FIT = (
    "No candidate fits the samples, so the first is only the least bad. Check that the samples and the images "
    "have the same classes or unit, cell size and orientation, or try other images."
)


def about_images(codes: Codes, names: Sequence[str], samples: SampleCells, members: np.ndarray) -> Iterator[str]:
    """Say which candidates cannot show what the samples show."""
    classes = [] if codes.classes is None else codes.classes.tolist()
    for image, name in zip(codes.images, names, strict=True):
        present = image.tobytes() if classes else b""
        if lacking := [level for code, level in enumerate(classes) if code not in present]:
            yield (
                f"{name} lacks the sampled {'classes' if len(lacking) > 1 else 'class'} {listing(np.array(lacking))}. "
                "That counts against it, and a simulation from it cannot honour those samples."
            )
        if 2 * _too_long(samples.cells, members, image.shape) > len(members):
            yield (
                f"{name} is too small for the distances between the samples, so its patterns cannot be judged. "
                "Use a larger image, or check the cell sizes."
            )


def about_ranges(images: Sequence[np.ndarray], names: Sequence[str], samples: SampleCells) -> Iterator[str]:
    """Say which continuous candidates seem to be in another unit."""
    for image, name in zip(images, names, strict=True):
        low = np.fmin.reduce(image, None)
        high = np.fmax.reduce(image, None)
        if 2 * np.count_nonzero((samples.values < low) | (samples.values > high)) > len(samples.values):
            yield (
                f"Most samples lie outside the values of {name}, which run from {low:.4g} to {high:.4g}. "
                "That counts against it. If it is in another unit, convert it."
            )


@kernel
def _too_long(cells: np.ndarray, members: np.ndarray, shape: tuple[int, int, int]) -> int:
    """Count the events whose first two samples lie half the image apart, or more."""
    count = 0
    for event in members:
        long = False
        for axis in range(3):
            long |= event[1] >= 0 and 2 * abs(cells[event[1], axis] - cells[event[0], axis]) >= shape[axis]
        count += long
    return count


def about_result(
    evidence: Evidence, confidence: np.ndarray, names: Sequence[str], samples: SampleCells
) -> Iterator[str]:
    """Say why the data cannot tell the candidates apart."""
    if (samples.values == samples.values[0]).all():
        yield (
            f"Every sample has the value {number_text(samples.values[0])}, so the ranking says only which image "
            "has the most of it. Check the value field, or add samples."
        )
    if not evidence.fits:
        yield NO_FIT
    if evidence.informative < _MIN_EVENTS:
        yield (
            f"There are too few data events to rely on: {evidence.informative} could be used, and about "
            f"{_MIN_EVENTS} are needed. Add samples, or change the radius if you set one."
        )
    first, *others = sorted(range(len(names)), key=lambda image: (-evidence.compatibility[image], names[image]))
    if confidence[first] < SURE:
        rival = max(others, key=lambda image: confidence[image])
        yield (
            f"It is a near tie: {names[first]} wins {confidence[first]:.0%} of the resamplings, and {names[rival]} "
            f"{confidence[rival]:.0%}. The samples cannot tell them apart: simulate with both, or add samples."
        )
