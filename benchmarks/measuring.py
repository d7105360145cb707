"""What the benchmarks share: the yardstick, the clock and the tables."""

import itertools
import math
import os
import statistics
import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy import signal

TRIAL_VARIABLE = "TERRAQUILT_BENCHMARK_TRIAL"


def is_trial() -> bool:
    """Whether the benchmarks are only being checked for errors."""
    return bool(os.environ.get(TRIAL_VARIABLE))


def seconds(function: Callable[[], object], repeats: int = 3) -> float:
    """Return the median time of `function`, after one call to warm it."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def yardstick(training_image: np.ndarray, shape: Sequence[int]) -> float:
    """Return the seconds that plain image quilting searches for one realization of `shape`.

    Each patch (side 30 and overlap 8; in 3-D 20 and 5) costs two float32 convolutions and one partition.
    """
    side, overlap = (30, 8) if training_image.ndim == 2 else (20, 5)
    values = np.nan_to_num(training_image).astype(np.float32)
    squares, patch = values**2, values[(slice(side),) * values.ndim].copy()
    mask = np.ones_like(patch)

    def search() -> None:
        errors = signal.fftconvolve(squares, mask, "valid") - 2 * signal.fftconvolve(values, patch, "valid")
        np.argpartition(errors.ravel(), 10)

    return seconds(search, 25) * math.prod(math.ceil(max(n - overlap, 1) / (side - overlap)) for n in shape)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known. A table without rows is left out."""
    for number, row in enumerate(itertools.islice(rows, 1 if is_trial() else None)):
        if not number:
            print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
        print("| " + " | ".join(_text(value) for value in row) + " |", flush=True)


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, float | np.floating):
        return str(value)
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
