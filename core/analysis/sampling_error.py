"""Whether there are enough realizations: how much their maps would change with another seed."""

import math

import numpy as np

# Standard errors of a probability. At 0.05, nineteen cells in twenty are right to within 0.1.
ENOUGH = 0.05
TOO_FEW = 0.1
# The largest standard deviation of an indicator. It puts the error of a mean on the scale of a probability's.
_WIDEST_DEVIATION = 0.5


class SamplingError:
    """Gathers, window by window, the standard error of maps from `count` independent realizations.

    That of a probability p is √(p (1 − p) / (n − 1)), and that of a mean is s / √(n − 1). Both are averaged, as
    squares, over the cells in which the realizations differ. That of the standard deviation s is s / √(2 (n − 1)).
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self._probabilities = _Mean()
        self._variances = _Mean()  # of the values in each cell that varies
        # Subtracted from the values, so that their squares lose no precision.
        self._origin = math.nan
        self._values = _Mean()
        self._squares = _Mean()

    def add_probabilities(self, probabilities: np.ndarray) -> None:
        """Count the probability of each cell's likeliest class, or of exceeding a threshold."""
        variances = probabilities * (1 - probabilities)
        self._probabilities.add(variances[variances > 0])

    def add_values(self, means: np.ndarray, deviations: np.ndarray) -> None:
        """Count each cell's mean and standard deviation."""
        varying = deviations > 0
        if varying.any():
            if math.isnan(self._origin):
                self._origin = float(means[varying][0])
            variances = deviations[varying] ** 2
            centred = means[varying] - self._origin
            self._variances.add(variances)
            self._values.add(centred)
            self._squares.add(centred**2 + variances)

    @property
    def of_probability(self) -> float:
        """The standard error of a probability; NaN for one realization."""
        return self._standard_error(self._probabilities.value)

    @property
    def of_mean(self) -> float:
        """The standard error of the mean, in the unit of the values; NaN for one realization."""
        return self._standard_error(self._variances.value)

    @property
    def of_deviation(self) -> float:
        """The standard error of a standard deviation, as a share of it; 0 if no values vary."""
        return self._standard_error(0.5) if self._variances.value else 0

    @property
    def figure(self) -> float:
        """The largest of the three, with the last two put on the scale of a probability."""
        deviation = math.sqrt(max(self._squares.value - self._values.value**2, 0))
        share = max(self.of_mean / deviation if deviation else 0, self.of_deviation)
        return max(self.of_probability, _WIDEST_DEVIATION * share)

    @property
    def needed(self) -> int:
        """How many realizations are `ENOUGH`. Where they show no spread, it is the worst case's number."""
        variance = self.figure**2 * (self.count - 1) if self.figure > 0 else _WIDEST_DEVIATION**2
        return math.ceil(round(variance / ENOUGH**2, 6)) + 1

    def text(self) -> str:
        """Say whether the realizations are enough."""
        if self.count == 1:
            return "There is one realization, so the maps show no uncertainty. Make 50 or more."
        if not self.figure:
            return "The realizations are all the same, so the maps show no uncertainty. Make them with other seeds."
        errors = {"a probability": self.of_probability, "the mean": self.of_mean}
        found = ", and ".join(f"{name} has a sampling error of {error:.2g}" for name, error in errors.items() if error)
        found += f", and the standard deviation one of {self.of_deviation:.0%} of itself" if self.of_deviation else ""
        start = f"Where the {self.count} realizations differ, {found}."
        if self.figure <= ENOUGH:
            return f"{start} They are enough."
        verdict = "They are too few" if self.figure > TOO_FEW else "They do for a first look"
        return f"{start} {verdict}: make {-(-self.needed // 10) * 10} for maps to rely on."

    def _standard_error(self, variance: float) -> float:
        return math.sqrt(variance / (self.count - 1)) if self.count > 1 else math.nan


class _Mean:
    def __init__(self) -> None:
        self._sum = 0.0
        self._count = 0

    def add(self, values: np.ndarray) -> None:
        self._sum += float(values.sum(dtype=float))
        self._count += values.size

    @property
    def value(self) -> float:
        return self._sum / max(self._count, 1)
