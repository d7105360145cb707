"""How much a site's totals, such as its share of sand, differ from those of other sites like the training image.

Whatever holds a realization to a histogram lets it depart from the ensemble's by this much. Otherwise volumes would
seem several times surer than they are.
"""

import functools
import math
from typing import cast

import numpy as np

from ...geostats.correlation_length import code_shares
from ...geostats.covariance import main_lobe, middle_part
from ...geostats.indicators import centred_indicators, commonest_classes
from ...variable import UNKNOWN
from ..problem import Problem

_MAX_CLASSES = 4  # the commonest, whose correlations are pooled
_SAMPLES_PER_LENGTH = 2
_MAX_SAMPLES = 2**14
_INDEPENDENT_LENGTHS = 2  # data this many correlation lengths apart count as independent


def mean_correlation(problem: Problem, lengths: np.ndarray, sides: np.ndarray) -> float:
    """Return the mean correlation within a box of `sides`: the variance of its mean, over that of one cell.

    `lengths` are the first variable's correlation lengths on the grid.
    """
    scale = 1.0 if problem.scaling is None else float(np.median(problem.scaling))
    in_image = np.array([1, scale, scale])
    steps = np.maximum(lengths / in_image // _SAMPLES_PER_LENGTH, 1).astype(int)
    table = problem.from_images(_sampled_correlations, tuple(steps))
    samples = np.maximum(sides / in_image / steps, 1)
    pairs = [np.maximum(1 - abs(np.arange(lags) - lags // 2) / count, 0) for lags, count in zip(table.shape, samples)]
    return float(np.einsum("zyx,z,y,x", table, *pairs) / samples.prod())


def site_sides(problem: Problem, inside: np.ndarray | None) -> np.ndarray:
    """Return the sides of a box that is shaped as the grid, and as large as its part `inside`."""
    narrowing = 1.0 if inside is None else math.sqrt(np.mean(inside))
    return np.array(problem.shape) * [1, narrowing, narrowing]


def declustering_weights(problem: Problem, lengths: np.ndarray) -> np.ndarray:
    """Return as how many independent data each of the first variable's counts, by cell declustering."""
    places = np.array(np.unravel_index(problem.primary.hard_data.cells, problem.shape))
    blocks = (places // np.maximum(_INDEPENDENT_LENGTHS * lengths, 1)[:, None]).astype(int)
    keys = np.ravel_multi_index(tuple(blocks), problem.shape)
    _, owners, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(1 / counts[owners])


def given_data(correlation: float, count: float) -> float:
    """Return what is left of a site's `mean_correlation`, once so many independent data are seen."""
    return correlation / (1 + correlation * count)


def departures(generator: np.random.Generator, count: int) -> np.ndarray:
    """Return `count` standard normal numbers for one realization. They depend on its seed alone.

    Over a run's realizations each follows a low-discrepancy sequence (Weyl's) from a random start. So even a small
    ensemble has nearly the right mean and spread of totals.
    """
    from scipy import special

    seed = cast(np.random.SeedSequence, generator.bit_generator.seed_seq)
    starts, steps = _weyl_sequences(seed.entropy, count)
    return np.asarray(special.ndtri((starts + sum(seed.spawn_key) * steps) % 1))


@functools.lru_cache(maxsize=4)
def _weyl_sequences(entropy: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    numbers = np.arange(1, count + 1)
    steps = np.sqrt(numbers + np.sqrt(numbers).round())  # the roots of the numbers that are no squares
    return np.random.default_rng(entropy).random(count), steps


def departed(shares: np.ndarray, correlation: float, departure: float) -> np.ndarray:
    """Return one site's `shares`, by the discrete Gaussian model of the change of support. Their mean is unchanged."""
    from scipy import special

    latent = min(
        math.sin(math.pi / 2 * correlation), 0.99
    )  # of the Gaussian field whose indicator has that correlation
    return np.asarray(special.ndtr((special.ndtri(shares) + math.sqrt(latent) * departure) / math.sqrt(1 - latent)))


def _sampled_correlations(problem: Problem, steps: tuple[int, ...]) -> np.ndarray:
    """Return the correlation table of the first image, on a lattice of cells that are `steps` apart."""
    variable = problem.primary
    sample = variable.image[:: steps[0], :: steps[1], :: steps[2]]
    codes = variable.coding.encode(sample[middle_part(sample.shape, _MAX_SAMPLES)])
    known, shares = codes != UNKNOWN, code_shares(codes)
    if variable.categorical:
        channels = centred_indicators(codes, commonest_classes(shares, _MAX_CLASSES), shares)
    else:
        channels = ((codes - shares @ np.arange(len(shares))) * known)[None]
    return main_lobe(channels, known) if known.any() else np.ones((1, 1, 1))
