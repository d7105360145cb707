"""A wall of long beds, predicted from five logs: how well, how surely, and with how many upright seams."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from .calibration import sureness
from .images import public_file, read
from .score import ranked_probability_score

_SEAM = 6  # cells of an upright, straight contact


class Predicted(NamedTuple):
    over: float  # the score over that of interpolating between the logs
    sureness: float
    seams: float


def beds(seed: int, shape: tuple[int, int] = (100, 240), classes: int = 6) -> np.ndarray:
    """Return a section of beds that swell and pinch out. All seeds have the same succession, as nearby walls do."""
    generator, count = np.random.default_rng(seed), shape[0] // 4
    succession = np.random.default_rng(0).integers(1, classes, count + 1).cumsum() % classes
    swell = ndimage.gaussian_filter1d(generator.standard_normal((count, shape[1] + 200)), 35)[:, 100:-100]
    bases = np.maximum(5 + 2.5 * swell / swell.std(), 0).cumsum(0)
    return succession[(bases[:, None] < np.arange(shape[0])[:, None]).sum(0)].astype(float)


def walls() -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """Yield a name, a training image and a true wall."""
    yield "generated", beds(1), beds(2)
    if folder := public_file("herten"):
        first, fourth = (read(folder / f"wall_{number}.tif") for number in (1, 4))
        yield "Herten 4 from 1", first, fourth
        yield "Herten 1 from 4", fourth, first


def seams(fields: np.ndarray) -> float:
    """Return the number of upright, straight contacts of `_SEAM` cells or more in a field of (field, y, x)."""
    contacts = np.pad(np.diff(fields) != 0, ((0, 0), (1, 1), (0, 0))).transpose(0, 2, 1).ravel()
    ends = np.flatnonzero(np.diff(contacts))
    return np.count_nonzero(ends[1::2] - ends[::2] >= _SEAM) / len(fields)


def predicted(method: Callable, image: np.ndarray, truth: np.ndarray, count: int = 12) -> Predicted:
    """Judge `count` realizations through five evenly spaced columns of `truth`."""
    columns = np.arange(truth.shape[1])
    logs = np.linspace(truth.shape[1] / 16, truth.shape[1] * 15 / 16, 5).round().astype(int)
    fields = method(image, truth.shape, True, np.where(np.isin(columns, logs), truth, np.nan), count, 1, 1)
    true_shares = (truth == np.union1d(image, truth)[:, None, None]).astype(float)
    smoothed = ndimage.gaussian_filter1d(true_shares[..., logs], 2, axis=1, mode="nearest")
    interpolated = smoothed @ np.array([np.interp(columns, logs, log) for log in np.eye(len(logs))])
    rival = np.square(interpolated - true_shares).sum(0).mean() / 2
    draws = fields.reshape(count, -1)
    score = ranked_probability_score(draws, truth.ravel(), True)
    return Predicted(score / rival, sureness(draws, truth.ravel(), True), seams(fields))
