"""The one best fill of an ensemble, and its uncertainty. Ensembles are (realization, band, cell)."""

import numpy as np


def central_values(fills: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean of the middle half of the realizations, and their standard deviation.

    The plain mean would be drawn towards the few fills that put a river or a roof on the cell.
    """
    quarter = len(fills) // 4
    middle = np.sort(fills, axis=0)[quarter : len(fills) - quarter]
    return middle.mean(0, dtype=float), fills.std(0, dtype=float, ddof=1)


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
