"""The vertical proportion curve of boreholes: each class's share by layer."""

import numpy as np

from ..grid import HardData, Triple

_SMOOTHING = 1.0  # layers, as the sigma of a Gaussian filter: more would blur a thin, wide bed away
_PRIOR_DATA = 2.0  # the overall shares count as so many data in every layer, so that one with few is not certain


def proportion_curve(data: HardData, classes: np.ndarray, shape: Triple) -> np.ndarray:
    """Return (class, z): the shares of `classes`, which ascend, among the data in and near each layer."""
    from scipy.ndimage import gaussian_filter1d

    counts = np.zeros((len(classes), shape[0]))
    np.add.at(counts, (np.searchsorted(classes, data.values), data.cells // (shape[1] * shape[2])), 1)
    overall = counts.sum(axis=1, keepdims=True) / counts.sum()
    counts = gaussian_filter1d(counts, _SMOOTHING, axis=1) + _PRIOR_DATA * overall
    return np.asarray(counts / counts.sum(axis=0))
