"""The variance paper's experiments: Gaussian fields against their exact model (5.1), and the Lena delta (5.4)."""

import math

import numpy as np

from terraquilt.core import gosim, varmax
from terraquilt.core.analysis.uphill import uphill_effort
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.optimize.diversity import DIVERSITIES, tune
from terraquilt.core.synthetic.gaussian import gaussian_field

from ..measuring import image, score, table

SHAPE, LENGTH, DATA, REALIZATIONS, SEEDS = (200, 200), 40, 32, 100, range(5)
TUNING_REALIZATIONS = 20  # as tunevarmax has by default


def divergence(exact: np.ndarray, simulated: np.ndarray) -> float:
    """Return the Kullback–Leibler divergence between normal fits to two samples (equation 14)."""
    misfit = exact.var(ddof=1) + (exact.mean() - simulated.mean()) ** 2
    return math.log(simulated.std(ddof=1) / exact.std(ddof=1)) + misfit / (2 * simulated.var(ddof=1)) - 0.5


def local_variance(fields: np.ndarray) -> float:
    """Return the variance between `fields`, as a mean over the cells."""
    return float(fields.var(0, ddof=1).mean())


def gaussian_case(seed: int) -> tuple[float, np.ndarray]:
    """Return the tuned λ, and (variance over the exact one, divergence) at each λ and then at the tuned one."""
    training_image, truth = gaussian_field(SHAPE, correlation_length=LENGTH, realizations=2, seed=seed)
    data = score.sample(truth, DATA, seed)
    exact = gaussian_field(SHAPE, correlation_length=LENGTH, hard_data=data, realizations=REALIZATIONS, seed=seed + 99)

    def ensemble(diversity: float, count: int) -> np.ndarray:
        return varmax(training_image, SHAPE, False, data, count, seed, diversity=diversity)

    problem = make_problem(training_image, SHAPE, False, data)
    tuned = tune(problem, lambda diversity: iter(ensemble(diversity, TUNING_REALIZATIONS)[:, None])).diversity
    efforts, figures = uphill_effort(exact)[0], {}
    for diversity in {*DIVERSITIES.tolist(), tuned}:
        fields = ensemble(diversity, REALIZATIONS)
        figures[diversity] = (
            local_variance(fields) / local_variance(exact),
            divergence(efforts, uphill_effort(fields)[0]),
        )
    return tuned, np.array([figures[diversity] for diversity in (*DIVERSITIES.tolist(), tuned)])


def gaussian() -> None:
    """Print section 5.1's figures."""
    tuned, figures = zip(*map(gaussian_case, SEEDS))
    names = [*(f"{diversity:g}" for diversity in DIVERSITIES), f"tuned: {', '.join(map(str, tuned))}"]
    table(
        ("Gaussian fields: λ", "Variance over the exact one, median", "KL divergence, median", "KL by seed"),
        (
            (name, *np.median(row, 0).tolist(), ", ".join(f"{value:.2f}" for value in row[:, 1]))
            for name, row in zip(names, np.swapaxes(figures, 0, 1))
        ),
    )


def lena() -> None:
    """Print section 5.4's figures: 36 values of the image at random cells."""
    training_image, generator = image("delta_lena")[:256, :256], np.random.default_rng(0)
    data = np.full(training_image.shape, np.nan)
    data.flat[generator.choice(data.size, 36, replace=False)] = generator.choice(training_image.ravel(), 36)
    cases = [(f"varmax, λ = {diversity:g}", varmax, {"diversity": diversity}) for diversity in (0, 0.2, 0.5)]
    cases += [(f"with 3 scales, λ = {value:g}", varmax, {"diversity": value, "scales": 3}) for value in (0, 0.2)]

    def row(name: str, method, parameters: dict) -> tuple:
        fields = method(training_image, data.shape, False, data, REALIZATIONS, 0, **parameters)
        figures = score.score(training_image, fields[:10], False)
        return name, local_variance(fields) / training_image.var(), figures["patterns"], figures["verbatim"]

    header = ("Lena delta", "Variance over the image's", "Patterns", "Verbatim")
    table(header, (row(*case) for case in (*cases, ("gosim", gosim, {}))))


def main() -> None:
    """Print both experiments."""
    gaussian()
    lena()
