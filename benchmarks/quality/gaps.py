"""Cut gaps from an image, fill them, and judge the fill by what was cut."""

from typing import NamedTuple

import numpy as np
from rasterio.fill import fillnodata
from scipy import ndimage
from scipy.spatial import distance

from terraquilt.core import fill_gaps
from terraquilt.core.simulate.gaps.best import central_values

from .calibration import coverage, sureness
from .score import ranked_probability_score


class Judged(NamedTuple):
    sureness: float
    coverage: float
    error: float  # the ranked probability score, in standard deviations of the image
    best: float  # the mean absolute error of the best fill, over that of GDAL's fillnodata
    single: float  # and that of one realization
    roughness: float  # of the realizations, over the truth's
    patterns: float


def discs(shape: tuple[int, ...], radius: int = 15) -> np.ndarray:
    """Return discs that are 5 radii apart."""
    rows, columns = np.indices(shape) % (5 * radius) - 2 * radius
    return np.hypot(rows, columns) <= radius


def stripes(shape: tuple[int, ...]) -> np.ndarray:
    """Return 6 rows in every 32, as a failed scanner leaves them, and a disc of radius 25."""
    rows, columns = np.indices(shape)
    return (rows % 32 < 6) | (np.hypot(rows - shape[0] / 2, columns - shape[1] / 2) < 25)


def other_date(image: np.ndarray, seed: int = 0) -> np.ndarray:
    """Return a copy whose values are bent by a power, and that has haze and noise of 0.5 and 0.2 deviations."""
    generator = np.random.default_rng(seed)
    bent = ((image - image.min()) / np.ptp(image)) ** 0.6
    haze = ndimage.gaussian_filter(generator.standard_normal(image.shape), 30)
    return bent / bent.std() + 0.5 * haze / haze.std() + 0.2 * generator.standard_normal(image.shape)


def gdal_error(image: np.ndarray, gap: np.ndarray) -> float:
    """Return the mean absolute error of GDAL's inverse distance fill."""
    return float(abs(fillnodata(np.where(gap, 0, image).astype(np.float32), ~gap) - image)[gap].mean())


def regression_error(image: np.ndarray, gap: np.ndarray, auxiliary: np.ndarray) -> float:
    """Return the mean absolute error of a straight line on the auxiliary raster, over GDAL's."""
    line = np.polyfit(auxiliary[~gap], image[~gap], 1)
    return float(abs(np.polyval(line, auxiliary[gap]) - image[gap]).mean()) / gdal_error(image, gap)


def roughness(fields: np.ndarray, gap: np.ndarray) -> float:
    """Return the mean absolute difference between adjacent cells of the gap."""
    down, across = np.diff(fields, axis=-2)[..., gap[1:] & gap[:-1]], np.diff(fields)[..., gap[:, 1:] & gap[:, :-1]]
    return float(abs(np.concatenate([down, across], -1)).mean())


def patterns(image: np.ndarray, fields: np.ndarray, gap: np.ndarray) -> float:
    """Return the Jensen–Shannon divergence, in bits, between the image's patterns and those centred in the gaps.

    A pattern is the tercile of a cell and of its four diagonal neighbours, 3 cells away.
    """
    terciles = np.searchsorted(np.quantile(image, [1 / 3, 2 / 3]), np.concatenate([image[None], fields]))
    lags = [(0, 0), (3, 3), (3, -3), (-3, 3), (-3, -3)]
    numbers = sum(3**digit * np.roll(terciles, lag, (1, 2)) for digit, lag in enumerate(lags))
    counts = [np.bincount(part.ravel(), minlength=3 ** len(lags)) for part in (numbers[0], numbers[1:, gap])]
    return float(distance.jensenshannon(*counts, base=2) ** 2)


def judged(image: np.ndarray, gap: np.ndarray, count: int = 40, **settings: object) -> Judged:
    """Return the figures of `count` fills of a continuous `image`."""
    fields = fill_gaps(np.where(gap, np.nan, image), None, False, count, seed=0, threads=1, **settings)
    draws, truth, gdal = fields[:, gap].astype(float), image[gap], gdal_error(image, gap)
    return Judged(
        sureness=sureness(draws, truth),
        coverage=coverage(draws, truth),
        error=float(ranked_probability_score(draws, truth) / image.std()),
        best=float(abs(central_values(draws[:, None])[0] - truth).mean() / gdal),
        single=float(abs(draws - truth).mean() / gdal),
        roughness=roughness(fields, gap) / roughness(image, gap),
        patterns=patterns(image, fields, gap),
    )
