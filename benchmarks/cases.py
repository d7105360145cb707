"""The cases that every method is put to, at default settings. Speed and quality are apart: only speed needs quiet."""

import functools
import statistics
import time
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .measuring import is_trial, yardstick
from .quality import score
from .quality.images import Image, images, public_file, read

FIGURES = ("histogram", "variogram", "patterns", "connectivity", "verbatim", "spread")
PREDICTION = ("honoured", "neighbours", "error", "prior", "patterns")
SPEED = ("ms a realization", "× the yardstick")
_TURNS = 3
_SCORED_FOR_PATTERNS = 10


def speed(
    method: Callable, image: Image, count: int = 10, shape: Sequence[int] | None = None, **settings: object
) -> tuple[float, float]:
    """Return `SPEED` on one thread, of a call for `count` realizations that includes preparing the image.

    The method and the yardstick take turns, so that a change in the machine's pace meets both.
    """
    shape = shape or image.values.shape
    run = functools.partial(method, image.values, shape, image.categorical, seed=0, threads=1, **settings)
    run(realizations=min(count, 2))  # loads the kernels
    times, ratios = [], []
    for _ in range(1 if is_trial() else _TURNS):
        start = time.perf_counter()
        run(realizations=count)
        times.append((time.perf_counter() - start) / count)
        ratios.append(yardstick(image.values, shape) / times[-1])
    return 1000 * statistics.median(times), statistics.median(ratios)


def unconditional(method: Callable, image: Image, count: int = 50, **settings: object) -> tuple[float, ...]:
    """Return `FIGURES` of `count` realizations on the image's own grid."""
    fields = method(image.values, image.values.shape, image.categorical, None, count, seed=0, threads=1, **settings)
    return tuple(map(score.score(image.values, fields, image.categorical).get, FIGURES))


def conditional(
    method: Callable, image: Image, hard_data: np.ndarray, truth: np.ndarray, count: int = 50, **settings: object
) -> tuple[float, ...]:
    """Return `PREDICTION` of `count` realizations. `truth` must share nothing with the image."""
    fields = method(image.values, truth.shape, image.categorical, hard_data, count, seed=0, threads=1, **settings)
    figures = score.prediction(image.values, fields, truth, hard_data, image.categorical)
    figures["patterns"] = score.patterns(image.values, fields[:_SCORED_FOR_PATTERNS], image.categorical)
    return tuple(map(figures.get, PREDICTION))


def sites() -> Iterator[tuple[str, Image, np.ndarray, np.ndarray]]:
    """Yield the conditional cases: a name, the image, the hard data and the true field."""
    for name, count in (("channels", 100), ("channels", 2000), ("pebbles", 100)):
        (image,) = images(name)
        yield f"{name}, {count} data", image, score.sample(image.truth, count), image.truth
    (image,) = images("channels_3d")
    yield "channels_3d, 10 boreholes", image, score.boreholes(image.truth, 10), image.truth
    if folder := public_file("walker-lake"):  # 15 of its 100 samples differ from the true field
        truth = read(folder / "A_WLreferenceCAT.sgems")
        x, y, _, classes = np.loadtxt(folder / "B_WLCATsamples.sgems", skiprows=6, dtype=int).T
        hard_data = np.full(truth.shape, np.nan)
        hard_data[len(truth) - 1 - y, x] = classes
        yield "Walker Lake, 100 data", Image("Walker Lake", read(folder / "C_WLTICAT.sgems"), True), hard_data, truth


def data_for_timing(image: Image, count: int) -> np.ndarray:
    """Return `count` hard data, or boreholes in 3-D. A public image gives its own, turned: judge no error on it."""
    truth = image.values[..., ::-1, ::-1] if image.truth is None else image.truth
    return score.sample(truth, count) if truth.ndim == 2 else score.boreholes(truth, count)
