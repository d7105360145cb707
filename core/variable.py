"""The kind of a variable, classes or continuous values, and its one-byte codes in the search."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .classes import MAX_CLASSES, distinct_values, listing, looks_categorical, sample_of
from .classes import number_text as number_text
from .errors import TerraquiltError

log = logging.getLogger(__name__)

UNKNOWN = 255  # the code of a cell without a value
_FEW_LEVELS = 4  # comparing with each is then faster than a search
_PIECE = 2**15
_VALUES_PER_SLOT, _MAX_SLOTS = 16, 2**14  # of the table that narrows the search


@dataclass(frozen=True)
class Coding:
    """Classes take their rank among `levels` as their code. Continuous values are cut at `levels`."""

    categorical: bool
    levels: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, categorical: bool | None, name: str = "training image") -> "Coding":
        """Describe `values`, guessing their kind if `categorical` is None."""
        if categorical is None:
            categorical = looks_categorical(values)
            log.info("The %s is read as %s.", name, "categorical" if categorical else "continuous")
        if not categorical:
            return cls(False, _cuts(sample_of(values)))
        classes = distinct_values(values, MAX_CLASSES)
        if classes is None:
            raise TerraquiltError(
                f"The {name} has more than {MAX_CLASSES} distinct values, which is too many for classes. "
                "Set the variable type to continuous, or merge classes."
            )
        return cls(True, classes)

    def encode(self, values: np.ndarray) -> np.ndarray:
        """Return the byte code of each value, and `UNKNOWN` for NaN."""
        codes, flat, levels = np.empty(values.shape, np.uint8), values.ravel(), self.levels.astype(float)
        rank = _rank_by_comparing if len(levels) <= _FEW_LEVELS else _ranking_by_search(levels, flat.size)
        for start in range(0, flat.size, _PIECE):
            piece = slice(start, start + _PIECE)
            rank(flat[piece].astype(float), levels, codes.reshape(-1)[piece])
        return codes

    def match_classes(self, values: np.ndarray, name: str) -> np.ndarray:
        """Return `values` as this coding's classes, allowing for fractions rounded in a text file."""
        levels = self.levels.astype(float)
        nearest = levels[np.searchsorted((levels[1:] + levels[:-1]) / 2, values)]
        slack = min(1e-3 * np.diff(levels).min(initial=1), 1e-6)
        foreign = abs(values - nearest) > np.where(nearest == np.round(nearest), 0, slack + 1e-7 * abs(nearest))
        if foreign.any():
            raise TerraquiltError(
                f"The {name} hold classes that the training image lacks: {listing(np.unique(values[foreign]))}. "
                f"The {name} have {listing(np.unique(values))}; the image has {listing(self.levels)}. "
                "Recode one of them, or set the variable type to continuous."
            )
        return nearest


def _rank_by_comparing(values: np.ndarray, levels: np.ndarray, codes: np.ndarray) -> None:
    np.multiply(np.isnan(values), np.uint8(UNKNOWN), out=codes)
    for level in levels:
        codes += (values > level).view(np.uint8)


def _ranking_by_search(levels: np.ndarray, count: int) -> Callable[[np.ndarray, np.ndarray, np.ndarray], None]:
    """Return the like of `_rank_by_comparing` for many levels, with a table that suits so many values."""
    from .kernels.codes import rank_among

    slots = min(count // _VALUES_PER_SLOT + 1, _MAX_SLOTS)
    width = (levels[-1] - levels[0]) / slots or 1.0
    below = np.searchsorted(levels, levels[0] + width * (np.arange(slots + 1) - 0.01)).astype(np.uint8)
    above = np.searchsorted(levels, levels[0] + width * (np.arange(slots + 1) + 1.01), "right").astype(np.uint8)
    return lambda values, levels, codes: rank_among(values, levels, width, below, above, codes)


def _cuts(sample: np.ndarray) -> np.ndarray:
    """Space 254 cuts halfway between even in value and even in rank, so that skewed values stay apart."""
    ranks = np.linspace(0, 1, 257)
    quantiles = np.sort(sample.astype(float))[(ranks * (len(sample) - 1)).round().astype(int)]
    scale = (ranks + (quantiles - quantiles[0]) / ((quantiles[-1] - quantiles[0]) or 1)) / 2
    return np.interp((np.arange(UNKNOWN - 1) + 0.5) / (UNKNOWN - 1), scale, quantiles)
