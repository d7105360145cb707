"""The one best fill of an ensemble, and its uncertainty. Ensembles are (realization, band, cell)."""

import numpy as np

from ...classes import distinct_values

_MAX_CODES = 32


def holds_codes(band: np.ndarray) -> bool:
    """Tell whether a band has so few values that they may be codes, as those of a scene's quality band are."""
    return distinct_values(band, _MAX_CODES) is not None


def central_values(fills: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean of the middle half of the realizations, and their standard deviation.

    The plain mean would be drawn towards the few fills that put a river or a roof on the cell. A band of codes
    takes its median, which is one of them.
    """
    quarter = len(fills) // 4
    middle = np.sort(fills, axis=0)[quarter : len(fills) - quarter]
    best = middle.mean(0, dtype=float)
    for band in range(len(best)):
        if holds_codes(fills[:, band]):
            best[band] = middle[len(middle) // 2, band]
    return best, fills.std(0, dtype=float, ddof=1)


def likeliest_classes(fills: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the most likely class, and the share of the realizations with another.

    Several bands take the realization that agrees most with the others, so that their combination is a real one.
    """
    count, _, cells = fills.shape
    agreeing = np.empty(fills.shape, np.int32)
    for band, classes in enumerate(fills.swapaxes(0, 1)):
        ranks = np.unique(classes, return_inverse=True)[1].reshape(count, cells)
        _, kinds, sizes = np.unique(ranks * cells + np.arange(cells), return_inverse=True, return_counts=True)
        agreeing[:, band] = sizes[kinds].reshape(count, cells)
    chosen = agreeing.sum(1).argmax(0)[None, None]
    return np.take_along_axis(fills, chosen, 0)[0], 1 - np.take_along_axis(agreeing, chosen, 0)[0] / count
