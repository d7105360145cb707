"""Cell-by-cell statistics of realizations. Each cell's are over the realizations that know it."""

import numpy as np

PERCENTILES = (10, 50, 90)


def class_counts(fields: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Return how many of the fields (realization, ...) have each class, as (class, ...)."""
    return np.stack([(fields == code).sum(axis=0, dtype=np.int32) for code in classes.astype(fields.dtype)])


def class_maps(counts: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Return each class's probability, the most likely class (the lowest code of a tie), and the entropy in bits."""
    known = counts.sum(axis=0)
    maps = np.empty((len(classes) + 2, *known.shape))
    whole = np.arange(known.max() + 1)
    terms = whole * np.log2(np.maximum(whole, 1))  # n H = n log n - Σ c log c, which is 0 exactly for one class
    maps[:-2] = counts
    maps[-1] = terms.take(known) - terms.take(counts).sum(axis=0)
    maps /= np.maximum(known, 1)
    maps[-2] = classes[counts.argmax(axis=0)]
    maps[:, known == 0] = np.nan
    return maps


def value_maps(fields: np.ndarray, threshold: float | None = None, below: bool = False) -> np.ndarray:
    """Return the mean, the standard deviation (about n), the percentiles, and the chance past `threshold`."""
    ordered = np.moveaxis(fields, 0, -1).copy()
    ordered.sort()  # NaN goes last
    is_known = ~np.isnan(ordered)
    known = is_known.sum(axis=-1)
    count = np.maximum(known, 1)
    mean = ordered.sum(axis=-1, dtype=float, where=is_known) / count
    squares = np.zeros(mean.shape)
    # A few realizations at a time, since their copies are in double precision.
    for first in range(0, len(fields), step := len(fields) // 8 + 1):
        part = np.s_[..., first : first + step]
        squares += np.square(ordered[part] - mean[..., None]).sum(axis=-1, where=is_known[part])
    maps = [mean, np.sqrt(squares / count), *(_percentile(ordered, count, percent) for percent in PERCENTILES)]
    if threshold is not None:
        maps.append((ordered < threshold if below else ordered > threshold).sum(axis=-1) / count)
    return np.where(known, maps, np.nan)


def totals_by_realization(
    fields: np.ndarray,
    classes: np.ndarray | None,
    threshold: float | None,
    sizes: np.ndarray,
    inside: np.ndarray | None = None,
    below: bool = False,
) -> np.ndarray:
    """Return (total, realization): the size of each class, or of what passes `threshold`, and last of all known cells.

    `fields` are (realization, y, x), a cell's `sizes` vary by row, and only the cells `inside` count.
    """

    def total(cells: np.ndarray) -> np.ndarray:
        return (cells if inside is None else cells & inside).sum(axis=2, dtype=np.int32) @ sizes

    if classes is not None:
        totals = [total(fields == code) for code in classes.astype(fields.dtype)]
    else:
        totals = [] if threshold is None else [total(fields < threshold if below else fields > threshold)]
    return np.array([*totals, total(~np.isnan(fields))])


def _percentile(ordered: np.ndarray, count: np.ndarray, percent: int) -> np.ndarray:
    """Interpolate linearly between ranks, as `numpy.percentile` does."""
    rank = (count - 1) * percent / 100
    below, above = (
        np.take_along_axis(ordered, index.astype(np.intp)[..., None], -1)[..., 0].astype(float)
        for index in (np.floor(rank), np.ceil(rank))
    )
    return below + (above - below) * (rank % 1)
