"""Simple kriging on a lattice with a covariance table, trusted as far as the data bear it out."""

import numpy as np

from ...geostats.conjugate_gradients import conjugate_gradients

_NUGGET = 0.03  # of the variance: a datum stands for its whole node
_MAX_IN_A_MATRIX = 600
_TAPER = 6.0  # correlation lengths
_SIGNIFICANT = 1.0  # standard errors by which the table as it is must beat the tapered one
_FAITH = 0.3  # in the kriged map before cross-validation, as a sum of squared predictions in variances

Places = tuple[np.ndarray, ...]


def correlation_table(channels: np.ndarray, nodes: tuple[int, ...]) -> np.ndarray:
    """Return the centred channels' pooled correlation by lag, on a torus wide enough for them and for `nodes`."""
    from scipy import fft

    torus = [fft.next_fast_len(max(n, m) + n - 1, True) for n, m in zip(channels.shape[1:], nodes)]
    covariance = fft.irfftn(sum(abs(fft.rfftn(channel, torus)) ** 2 for channel in channels), torus)
    return covariance / max(covariance.flat[0], 1e-30)


def krige(
    correlation: np.ndarray, lengths: np.ndarray, nodes: tuple[int, ...], places: Places, residuals: np.ndarray,
    variance: float,
) -> tuple[np.ndarray, float]:  # fmt: skip
    """Return the kriged (channel, *nodes) from `residuals` (channel, datum), whose `variance` is summed over channels.

    An image's correlation at long lags may be its structure or its chance, and data may be noisy. So
    cross-validation chooses between the table as it is and tapered, and scales the map by the
    slope of the data on their predictions. That *trust* is returned too.
    """
    from scipy import fft

    lags = np.ix_(
        *(np.minimum(np.arange(n), n - np.arange(n)) / length for n, length in zip(correlation.shape, lengths))
    )
    tapered = correlation
    for lag in lags:
        tapered = tapered * np.exp(-((lag / _TAPER) ** 2)).astype(np.float32)
    central = np.argsort(sum((p - np.median(p)) ** 2 for p in places[1:]), kind="stable")[:_MAX_IN_A_MATRIX]
    near, actual = tuple(p[central] for p in places), residuals[:, central]
    trials = [(table, *_cross_validate(table, near, actual)) for table in (tapered, correlation)]
    gains = ((trials[0][2] - actual) ** 2 - (trials[1][2] - actual) ** 2).sum(0)
    table, weights, predicted = trials[int(gains.sum() > _SIGNIFICANT * np.sqrt((gains**2).sum()))]
    faith = _FAITH * variance
    trust = np.clip(((predicted * actual).sum() + faith) / ((predicted**2).sum() + faith), 0.2, 1.3)
    spectrum = fft.rfftn(table)

    def spread(places: Places, weights: np.ndarray) -> np.ndarray:
        spikes = np.zeros(table.shape, np.float32)
        spikes[places] = weights
        return fft.irfftn(fft.rfftn(spikes) * spectrum, table.shape)[: nodes[0], : nodes[1], : nodes[2]]

    def product(weights: np.ndarray) -> np.ndarray:
        return spread(places, weights)[places] + _NUGGET * weights

    if len(central) < len(places[0]):
        near, weights = places, np.stack([conjugate_gradients(product, row, 20, 0.05) for row in residuals])
    return np.stack([spread(near, trust * row) for row in weights]), float(trust)


def _cross_validate(table: np.ndarray, places: Places, residuals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the dual weights, and each datum's prediction from those outside its own borehole."""
    z, y, x = (p[:, None] - p for p in places)
    inverse = np.linalg.inv(table[z, y, x] + _NUGGET * np.eye(len(z)))
    weights = inverse @ residuals.T
    return weights.T, residuals - np.linalg.solve(inverse * ((y == 0) & (x == 0)), weights).T
