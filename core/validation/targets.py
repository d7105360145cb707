"""How realizations meet what a run was asked for beside its image: a trend in the shares, and joint variables."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..analysis.statistics.encoding import Encoding, Field
from ..geostats.indicators import indicators
from ..sampling import even_indices
from ..variable import UNKNOWN, Coding

_MIN_TREND = 0.02  # by which target shares must differ between blocks: less is judged by the histogram alone
_MAX_SAMPLED = 2**16  # cells of each realization, for joint variables
_MAX_CLASSES = 4  # of a variable, whose indicators are correlated
_LEVELS = np.linspace(0.02, 0.98, 49)  # the quantiles at which distributions are compared


class Trend:
    """Compares the class shares on blocks of the grid with their `targets` (class, z, y, x)."""

    def __init__(self, targets: np.ndarray) -> None:
        self._targets = targets.reshape(len(targets), -1).T
        self._blocks = targets.shape[1:]
        self._shares: list[np.ndarray] = []
        self._cells = np.zeros(len(self._targets))

    @staticmethod
    def is_in(targets: np.ndarray) -> bool:
        """Whether the targets vary over the grid."""
        by_class = targets.reshape(len(targets), -1)
        return bool((np.fmax.reduce(by_class, axis=1) - np.fmin.reduce(by_class, axis=1) > _MIN_TREND).any())

    def add(self, field: Field) -> None:
        """Count one realization."""
        blocks = [field.classes]
        for axis, count in enumerate(self._blocks):
            blocks = [part for block in blocks for part in np.array_split(block, count, axis)]
        classes = self._targets.shape[1]
        counts = np.array([np.bincount(block.ravel(), minlength=UNKNOWN)[:classes] for block in blocks])
        self._shares.append(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))
        self._cells += counts.sum(axis=1)

    def figure(self) -> float:
        """Return the worst class's root mean square gap, less what so few realizations leave by chance."""
        shares = np.array(self._shares)
        used = (self._cells > 0) & ~np.isnan(self._targets).any(axis=1)
        if len(shares) < 2 or not used.any():
            return math.nan
        squares = (shares.mean(axis=0) - self._targets) ** 2 - shares.var(axis=0, ddof=1) / len(shares)
        return math.sqrt(max(np.average(squares[used], axis=0, weights=self._cells[used]).max(), 0))


class JointLaw:
    """Compares the histograms and the correlations of joint variables with those of their (z, y, x) `images`."""

    def __init__(self, names: Sequence[str], images: Sequence[np.ndarray], kinds: Sequence[bool | None]) -> None:
        self._names = names
        self._encodings = [Encoding(image, kind) for image, kind in zip(images, kinds, strict=True)]
        self._image = _sampled(images)
        self._cuts = [np.nanquantile(values, _LEVELS) for values in self._image]
        self._image_sums = self._sums(self._image)
        self._totals = [np.zeros_like(sums) for sums in self._image_sums]

    def add(self, variables: Sequence[np.ndarray]) -> None:
        """Count one realization."""
        for total, sums in zip(self._totals, self._sums(_sampled(variables)), strict=True):
            total += sums

    def figures(self) -> dict[str, Any]:
        """Return each variable's histogram error, and for each pair the correlation that is farthest off."""
        own, image = _correlations(self._totals[0]), _correlations(self._image_sums[0])
        owners = np.concatenate([np.full(len(self._channels(v, self._image[v])), v) for v in range(len(self._names))])
        pairs = {}
        for first, second in itertools.combinations(range(len(self._names)), 2):
            between = np.ix_(owners == first, owners == second)
            worst = abs(own[between] - image[between]).argmax()
            name = f"{self._names[first]} and {self._names[second]}"
            pairs[name] = {"realizations": own[between].flat[worst], "image": image[between].flat[worst]}
        gaps = (
            abs(counts / max(self._totals[0][0, 0], 1) - wanted / self._image_sums[0][0, 0]).max()
            for counts, wanted in zip(self._totals[1:], self._image_sums[1:], strict=True)
        )
        return {"histograms": dict(zip(self._names, gaps)), "correlations": pairs}

    def _sums(self, sample: np.ndarray) -> list[np.ndarray]:
        """Return the products of a constant and all channels, and then each variable's histogram."""
        channels = np.concatenate([np.ones((1, sample.shape[1])), *map(self._channels, itertools.count(), sample)])
        histograms = [
            indicators(_codes(encoding.variable, values), np.arange(encoding.class_count), float).sum(axis=1)
            if encoding.categorical
            else np.searchsorted(np.sort(values), cuts, "right").astype(float)
            for encoding, values, cuts in zip(self._encodings, sample, self._cuts, strict=True)
        ]
        return [channels @ channels.T, *histograms]

    def _channels(self, variable: int, values: np.ndarray) -> np.ndarray:
        encoding = self._encodings[variable]
        if not encoding.categorical:
            return ((values - encoding.mean) / encoding.deviation)[None]
        classes = np.array([1]) if encoding.class_count == 2 else encoding.commonest(_MAX_CLASSES)
        return indicators(_codes(encoding.variable, values), classes, float)


def _codes(coding: Coding, values: np.ndarray) -> np.ndarray:
    return coding.encode(coding.match_classes(values, "realizations"))


def _sampled(variables: Sequence[np.ndarray]) -> np.ndarray:
    """Return (variable, cell) for an even sample of the cells in which all variables are known."""
    known = np.flatnonzero(np.all([~np.isnan(values) for values in variables], axis=0))
    cells = known if len(known) <= _MAX_SAMPLED else known[even_indices(len(known), _MAX_SAMPLED)]
    return np.array([np.take(values, cells) for values in variables], float)


def _correlations(products: np.ndarray) -> np.ndarray:
    moments = products / max(products[0, 0], 1)
    covariances = moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:])
    deviations = np.sqrt(np.maximum(np.diag(covariances), 1e-12))
    return covariances / np.outer(deviations, deviations)
