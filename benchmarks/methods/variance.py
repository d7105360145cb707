"""What the diversity λ of `varmax` does, in the experiments of its paper, with 50 realizations each.

As in section 5.1, the image is a Gaussian field of 200 × 200 cells with a practical range of 40, and 32 data come from
a second such field. The reference is exact conditional simulation. The divergence is Kullback and Leibler's, between
the uphill efforts of the two ensembles. Figures are medians over three sites; the tuned λ is that of the first.

As in section 5.4, the image is a part of the Lena delta, and the data are 36 of its values at random cells.
"""

import math
from collections.abc import Iterator

import numpy as np

from terraquilt.core import gaussian_field, uphill_effort, varmax
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.optimize.diversity import tune

from ..measuring import table
from ..quality import score
from ..quality.images import images

TIMED = False
_SHAPE = (200, 200)
_RANGE = 40
_DATA = 32
_REALIZATIONS = 50
_TUNING_REALIZATIONS = 20  # as tunevarmax has by default
_SITES = 3
_PAPER = {0.0: 3.75, 0.1: 0.41, 0.2: 0.16, 0.3: 0.23, 0.5: 0.66}  # its divergences, by λ
_PAPER_TUNED = 0.16


def divergence(exact: np.ndarray, simulated: np.ndarray) -> float:
    """Return the Kullback–Leibler divergence between normal fits to two samples (equation 14)."""
    misfit = exact.var(ddof=1) + (exact.mean() - simulated.mean()) ** 2
    return math.log(simulated.std(ddof=1) / exact.std(ddof=1)) + misfit / (2 * simulated.var(ddof=1)) - 0.5


def local_variance(fields: np.ndarray) -> float:
    """Return the variance between `fields`, as a mean over the cells."""
    return float(fields.var(0, ddof=1).mean())


class GaussianSite:
    """An image, data from another field, and the exact ensemble's figures."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.image, truth = gaussian_field(_SHAPE, correlation_length=_RANGE, realizations=2, seed=seed, threads=1)
        self.data = score.sample(truth, _DATA, seed)
        exact = gaussian_field(
            _SHAPE, correlation_length=_RANGE, hard_data=self.data, realizations=100, seed=seed + 99, threads=1
        )
        self.variance = local_variance(exact)
        self.efforts = uphill_effort(exact)[0]

    def ensemble(self, diversity: float, count: int) -> np.ndarray:
        return varmax(self.image, _SHAPE, False, self.data, count, self.seed, threads=1, diversity=diversity)

    def figures(self, diversity: float) -> tuple[float, float]:
        fields = self.ensemble(diversity, _REALIZATIONS)
        return local_variance(fields) / self.variance, divergence(self.efforts, uphill_effort(fields)[0])

    def tuned(self) -> float:
        problem = make_problem(self.image, _SHAPE, False, self.data)
        return tune(problem, lambda value: iter(self.ensemble(value, _TUNING_REALIZATIONS)[:, None])).diversity


def _gaussian() -> Iterator[tuple]:
    sites = [GaussianSite(seed) for seed in range(_SITES)]
    for diversity, published in _PAPER.items():
        yield diversity, *np.median([site.figures(diversity) for site in sites], 0), published
    tuned = sites[0].tuned()
    yield f"tuned: {tuned:g}", *sites[0].figures(tuned), _PAPER_TUNED


def _lena() -> Iterator[tuple]:
    for image in images("delta_lena"):
        part = image.values[:256, :256]
        generator = np.random.default_rng(0)
        data = np.full(part.shape, np.nan)
        data.flat[generator.choice(data.size, 36, replace=False)] = generator.choice(part.ravel(), 36)
        for diversity in (0.0, 0.2, 0.5):
            fields = varmax(part, data.shape, False, data, _REALIZATIONS, 0, threads=1, diversity=diversity)
            errors = (figure(part, fields[:8], False) for figure in (score.patterns, score.verbatim))
            yield diversity, local_variance(fields) / part.var(), *errors


def main() -> None:
    table(("Gaussian fields: λ", "Variance over the exact one", "Divergence", "The paper's"), _gaussian())
    table(("Lena delta: λ", "Variance over the image's", "patterns", "verbatim"), _lena())
