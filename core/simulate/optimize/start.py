"""The first guess at the coarsest scale."""

import math

import numpy as np

from ...geostats.conjugate_gradients import conjugate_gradients
from .histogram import histograms
from .pyramid import Scale

_AXES = (1, 2, 3)
_SOLVER_STEPS = 30
_SOLVER_TOLERANCE = 0.02
_MIN_NUGGET = 0.02
_MAX_DEVIATIONS = 2.5  # a rare class's indicator would otherwise reach far beyond its bodies
_SCORES = np.linspace(-4, 4, 1025)


class NoiseStart:
    """The papers' start: values drawn from the image cell by cell, and the data where there are some."""

    def __init__(self, scale: Scale) -> None:
        self.scale, self.values = scale, scale.patterns.cells[scale.known]

    def __call__(self, generator: np.random.Generator) -> np.ndarray:
        field, data = self.values[generator.integers(len(self.values), size=self.scale.shape)], self.scale.data
        return np.where(data.known, data.values, field) if data.known.size else field


class GaussianStart:
    """A Gaussian field with the image's covariances and histogram, conditioned by simple kriging.

    Patches see only nearby data, and settle in the local minimum nearest to their start. This start
    carries what the data say over longer distances, and the uncertainty that they leave.
    `places` (3, n) are the data's cells on the finest grid, and `channels` (n, channel) their values.
    """

    def __init__(self, scale: Scale, finest: Scale, places: np.ndarray, channels: np.ndarray, noise: float) -> None:
        self.shape = scale.shape
        known = scale.patterns.cells[scale.known]
        mean, deviation = known.mean(0), np.maximum(known.std(0), 1e-3)
        image = np.moveaxis((scale.patterns.cells - mean) / deviation * scale.known[..., None], 3, 0)
        self.padded = tuple(_fast_length(a + b - 1) for a, b in zip(image.shape[1:], self.shape, strict=True))
        self.spectrum = np.fft.rfftn(image / math.sqrt(len(known)), self.padded, _AXES)
        ranks = (1 + np.array([math.erf(score / math.sqrt(2)) for score in _SCORES])) / 2
        self.quantiles = [np.searchsorted(counts.cumsum(), ranks * len(known)) for counts in histograms(known)]
        self.data = np.zeros((len(mean), 0))
        if len(channels):
            counts = self._locate(scale, places, (channels - mean) / deviation)
            # A datum tells of a coarse cell with the variance that the scale has averaged away.
            fine = finest.patterns.cells[finest.known]
            within = np.maximum(fine[:: len(fine) // 2**16 | 1].var(0) + noise**2 - deviation**2, 0) / deviation**2
            self.nuggets = _MIN_NUGGET + within[:, None] / counts
            self._embed_covariances()

    def __call__(self, generator: np.random.Generator) -> np.ndarray:
        white = np.fft.rfftn(generator.standard_normal(self.padded))
        field = self._cropped(np.fft.irfftn(self.spectrum * white, self.padded, _AXES))
        if self.data.size:
            errors = generator.standard_normal(self.data.shape) * np.sqrt(self.nuggets)
            field = field + self._spread(self._solve(self.data - self._at_data(field) - errors))
        steps = (field - _SCORES[0]) / (_SCORES[1] - _SCORES[0]) + 0.5
        steps = steps.astype(int).clip(0, len(_SCORES) - 1)
        return np.stack([table[step] for table, step in zip(self.quantiles, steps, strict=True)], -1).astype(np.uint8)

    def _locate(self, scale: Scale, places: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Merge the data of each coarse cell, and note how to interpolate at their centre. Return their counts."""
        factor, last = np.array(scale.factor)[:, None], np.array(self.shape)[:, None] - 1
        cells = np.ravel_multi_index(tuple(places // factor), self.shape)
        _, owner, counts = np.unique(cells, return_inverse=True, return_counts=True)
        means = np.array([np.bincount(owner, column) / counts for column in (*places, *scores.T)])
        self.data = means[3:].clip(-_MAX_DEVIATIONS, _MAX_DEVIATIONS)
        centres = ((means[:3] + 0.5) / factor - 0.5).clip(0, last)
        corners = np.indices([min(side, 2) for side in self.shape]).reshape(3, -1, 1) + centres.astype(int)[:, None]
        self.corner_weights = (1 - abs(corners - centres[:, None])).prod(0)
        self.corners = np.ravel_multi_index(tuple(np.minimum(corners, last[..., None])), self.shape)
        return counts

    def _embed_covariances(self) -> None:
        """Keep the covariances at the lags that the grid has, as the spectrum of a smaller circulant."""
        covariances = np.fft.irfftn(abs(self.spectrum) ** 2, self.padded, _AXES)
        self.circle = tuple(min(_fast_length(2 * n - 1), m) for n, m in zip(self.shape, self.padded, strict=True))
        for axis, side in zip(_AXES, self.circle, strict=True):
            covariances = covariances.take((np.arange(side) + side // 2) % side - side // 2, axis, mode="wrap")
        self.power = np.fft.rfftn(covariances, axes=_AXES).real

    def _cropped(self, fields: np.ndarray) -> np.ndarray:
        return fields[:, : self.shape[0], : self.shape[1], : self.shape[2]]

    def _at_data(self, fields: np.ndarray) -> np.ndarray:
        return (fields.reshape(len(fields), -1)[:, self.corners] * self.corner_weights).sum(1)

    def _spread(self, weights: np.ndarray) -> np.ndarray:
        """Return the sum, over the data, of their weight times their covariance with each cell."""
        cells = math.prod(self.shape)
        spikes = [np.bincount(self.corners.ravel(), (row * self.corner_weights).ravel(), cells) for row in weights]
        spectrum = np.fft.rfftn(np.reshape(spikes, (-1, *self.shape)), self.circle, _AXES)
        return self._cropped(np.fft.irfftn(spectrum * self.power, self.circle, _AXES))

    def _solve(self, residuals: np.ndarray) -> np.ndarray:
        """Solve each channel's kriging system by conjugate gradients, whose cost does not grow with the data."""

        def product(weights: np.ndarray) -> np.ndarray:
            return self._at_data(self._spread(weights)) + self.nuggets * weights

        return conjugate_gradients(product, residuals, _SOLVER_STEPS, _SOLVER_TOLERANCE)


def _fast_length(minimum: int) -> int:
    """Return the first length from `minimum` on that has no prime factor above 5."""
    length = minimum
    while pow(30, length.bit_length(), length):
        length += 1
    return length
