"""Even samples of a large array, which are the same on every run."""

import numpy as np

# Its multiples, modulo 1, spread evenly, and do not fall in step with the rows of an image.
GOLDEN_RATIO = 0.6180339887498949


def even_fractions(count: int) -> np.ndarray:
    """Return `count` numbers from 0 to 1, of which any run is evenly spread."""
    multiples = np.arange(count) * GOLDEN_RATIO
    return multiples - np.floor(multiples)  # as `% 1`, which is several times slower


def even_indices(length: int, count: int) -> np.ndarray:
    """Return `count` indices below `length`, evenly spread."""
    return (even_fractions(count) * length).astype(np.int64)


def even_sample(values: np.ndarray, count: int) -> np.ndarray:
    """Return `count` of `values`, evenly spread."""
    return values[even_indices(len(values), count)]


def even_cells(wanted: np.ndarray, most: int) -> np.ndarray:
    """Return the flat indices at which `wanted` is true or, if they are more than `most`, so many evenly spread."""
    if wanted.size > most and wanted.all():
        return even_indices(wanted.size, most)
    cells = np.flatnonzero(wanted)
    return even_sample(cells, most) if len(cells) > most else cells
