"""The first guess at the coarsest scale."""

import math
from statistics import NormalDist

import numpy as np

from ...geostats.covariance import amplitudes, main_lobe, positive_definite, within
from ...geostats.kriging import MAX_DIRECT, SimpleKriging
from ...grid import triple
from .pyramid import Scale
from .steps.histogram import histograms
from .steps.scale_data import relocated
from .trend import regression

_MIN_NUGGET = 0.02
_PILOTS = 16  # draws that measure the variance that the data leave
_SCORES = np.linspace(-4, 4, 1025)
_RANKS = np.array([NormalDist().cdf(score) for score in _SCORES])
_DENSITIES = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_SHIFTS = np.linspace(-4, 4, 65)


class NoiseStart:
    """The papers' start: values drawn from the image cell by cell, and the data where there are some."""

    def __init__(self, scale: Scale, places: np.ndarray, data: np.ndarray) -> None:
        self.shape = scale.shape
        self.values = scale.simulated_cells
        self.cells, self.data, _ = relocated(places, data, shape=scale.shape, factor=scale.factor)

    def __call__(self, generator: np.random.Generator) -> np.ndarray:
        field = self.values[generator.integers(len(self.values), size=self.shape)]
        field[tuple(self.cells)] = self.data.round()
        return field


class GaussianStart:
    """Gaussian fields with the image's covariances and histograms, that follow the data and the trend.

    Patches see only what is near, and settle in the local minimum nearest to their start. This start carries what
    the data say over longer distances, the uncertainty that they leave, and how much totals vary between sites.
    `places` (3, n) are the data's cells on the finest grid, `data` (n, channel) their values, and `noise` (channel,)
    their variance about the coarse cell that holds them. `target` (z, y, x, channel) is the mean to aim at, or NaN.
    Unless the fields are `correlated`, they are noise about that mean.
    """

    def __init__(
        self,
        scale: Scale,
        places: np.ndarray,
        data: np.ndarray,
        *,
        noise: np.ndarray,
        target: np.ndarray,
        categorical: bool,
        correlated: bool = True,
    ) -> None:
        cells, means, counts = relocated(places, data, shape=scale.shape, factor=scale.factor)
        self.channels = [
            _ChannelStart(
                scale,
                values,
                cells=cells,
                data=means[:, channel],
                noise=noise[channel] / counts,
                target=target[..., channel],
                categorical=categorical,
                correlated=correlated,
            )
            for channel, values in enumerate(scale.simulated_cells.T)
        ]
        reach = np.max([channel.table.shape for channel in self.channels], 0) // 2
        self.torus = triple([_fast_length(max(side, lag + 1) + lag) for side, lag in zip(scale.shape, reach)])
        self.amplitudes = [amplitudes(channel.latent_table, self.torus).astype(np.float32) for channel in self.channels]
        self.mixing = _mixing(scale.simulated_cells)
        self.shape = scale.shape
        if categorical and len(counts):
            self._measure_deviations()

    def __call__(self, generator: np.random.Generator) -> np.ndarray:
        residuals = self._residuals(generator)
        return np.stack([channel.bytes_of(field) for channel, field in zip(self.channels, residuals)], -1)

    def _residuals(self, generator: np.random.Generator) -> list[np.ndarray]:
        """Draw by FFT-MA (Le Ravalec et al. 2000), and take away what the data would tell of each field."""
        from scipy import fft

        white = generator.standard_normal((len(self.channels), *self.torus), np.float32)
        residuals = []
        for channel, spectrum, weights in zip(self.channels, self.amplitudes, self.mixing, strict=True):
            mixed = np.einsum("c,czyx->zyx", weights, white)
            field = fft.irfftn(fft.rfftn(mixed) * spectrum, self.torus)[tuple(map(slice, self.shape))]
            residuals.append(channel.less_kriged(field, generator))
        return residuals

    def _measure_deviations(self) -> None:
        from scipy import ndimage

        generator = np.random.default_rng(0)
        squares = sum(np.square(self._residuals(generator)) for _ in range(_PILOTS))
        for channel, variances in zip(self.channels, np.divide(squares, _PILOTS), strict=True):
            channel.stretch = 1 / np.sqrt(ndimage.uniform_filter(variances, 3).clip(_MIN_NUGGET, 1))


class _ChannelStart:
    """One channel is the image's quantile of the normal score `location + stretch * residual`.

    For values, `location` is the kriged normal score: this is conditional Gaussian simulation. For classes it is
    set so that the channel's mean is the kriged probability: this is probability field simulation.
    """

    def __init__(
        self,
        scale: Scale,
        values: np.ndarray,
        *,
        cells: np.ndarray,
        data: np.ndarray,
        noise: np.ndarray,
        target: np.ndarray,
        categorical: bool,
        correlated: bool,
    ) -> None:
        counts = histograms(values[:, None])[0]
        self.quantiles = np.searchsorted(counts.cumsum(), _RANKS * len(values)).astype(np.uint8)
        kriged = values.astype(float)
        if not categorical:
            scores = np.interp((counts.cumsum() - counts / 2) / len(values), _RANKS, _SCORES)
            kriged = scores[values]
            data = np.interp(data, np.arange(256), scores)
            noise = noise / max(values.var(), 1e-3)
        fitted, mean = regression(kriged, scale.auxiliary_cells, scale.auxiliary)
        mean = np.where(np.isnan(target), mean, target)
        image = np.zeros(scale.known.shape)
        image[scale.known] = kriged - fitted
        variance = max(image[scale.known].var(), 1e-6)
        lobe = main_lobe(image[None], scale.known) if correlated else np.ones((1, 1, 1))
        self.table = within(positive_definite(lobe), np.array(scale.shape) - 1)
        self.latent_table = self._latent(self.table) if categorical else self.table
        self.kriging: SimpleKriging | None = None
        if len(data):
            nugget = _MIN_NUGGET + noise / variance
            most = int(MAX_DIRECT / math.sqrt(scale.simulated))  # each channel keeps a matrix of the data
            self.kriging = SimpleKriging(self.table, scale.shape, cells, nugget, max_direct=most)
            mean = mean + self.kriging.estimate(data - mean[tuple(cells)])
        self.location = (self._shifts(mean) if categorical else mean).astype(np.float32)
        self.stretch: np.ndarray | float = 1.0 if categorical else math.sqrt(variance)

    def less_kriged(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return an unconditional `field` less its kriging from the data's cells."""
        if self.kriging is None:
            return field
        errors = np.sqrt(self.kriging.nugget) * generator.standard_normal(len(self.kriging.nugget))
        return field - self.kriging.estimate(field[tuple(self.kriging.places)] + errors)

    def bytes_of(self, residuals: np.ndarray) -> np.ndarray:
        """Return the channel for one draw of the `residuals`."""
        return self._quantiles_at(self.location + self.stretch * residuals)

    def _quantiles_at(self, scores: np.ndarray) -> np.ndarray:
        steps = (scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0]) + 0.5
        return self.quantiles.take(steps.astype(np.int32), mode="clip")

    def _shifts(self, means: np.ndarray) -> np.ndarray:
        """Return by how much standard normal scores must be shifted for their quantiles to have these `means`."""
        expected = (self._quantiles_at(_SHIFTS[:, None] + _SCORES) * _DENSITIES).sum(1)
        return np.interp(means, expected + 1e-9 * _SHIFTS, _SHIFTS)

    def _latent(self, table: np.ndarray) -> np.ndarray:
        """Return the correlation that the scores need, for their quantiles to have that of `table`.

        The quantiles' is a series in the scores' (Hermite's), here cut to its linear term and a cubic for the rest.
        """
        centred = self.quantiles - (self.quantiles * _DENSITIES).sum()
        linear = (centred * _SCORES * _DENSITIES).sum() ** 2 / max((centred**2 * _DENSITIES).sum(), 1e-9)
        latent = np.linspace(-1, 1, 201)
        return np.interp(table, linear * latent + (1 - linear) * latent**3, latent)


def _mixing(cells: np.ndarray) -> np.ndarray:
    """Return the matrix that gives independent noises the correlations between the channels of `cells`."""
    sample = cells[:: len(cells) // 2**16 | 1].astype(float)
    sample = (sample - sample.mean(0)) / np.maximum(sample.std(0), 1e-9)
    correlations = np.einsum("na,nb->ab", sample, sample) / len(sample)
    np.fill_diagonal(correlations, 1 + 1e-6)
    return np.linalg.cholesky(correlations).astype(np.float32)


def _fast_length(minimum: int) -> int:
    from scipy import fft

    return int(fft.next_fast_len(int(minimum), real=True))
