"""Cells without data that no nodata tag declares: they hold a usual code, far from all other values."""

import logging
import math

import numpy as np

from ..tables.numerals import MISSING_CODES

log = logging.getLogger(__name__)

# The highest numbers of the whole types, and nines, are ordinary values of many quantities, but of no elevation.
HIGH_CODES = (9999, 99999, 999999, 32767, 65535)
HUGE = 1e20  # 1e20 is the fill value of climate models, 1.7e38 Surfer's, and others use the largest float
_INTEGER_ENDS = (-(2**31), 1 - 2**31, 2**31 - 1, 2**32 - 1)
_NEAR = 0.1  # of a code: values this close show it to be one of them, as -999 among the depths of a sea


def is_usual_code(value: float, high_too: bool = False) -> bool:
    """Whether programs write `value` where they have none."""
    codes = (*MISSING_CODES, *_INTEGER_ENDS, *(HIGH_CODES if high_too else ()))
    return HUGE * 0.99 <= abs(value) < math.inf or any(math.isclose(value, code, rel_tol=1e-7) for code in codes)


class Voids:
    """Finds the codes in the windows of one raster, and warns of each once."""

    def __init__(self, label: str, are_elevations: bool = False) -> None:
        self._label = label
        self._are_elevations = are_elevations
        self._found: set[float] = set()

    def cleared(self, values: np.ndarray) -> np.ndarray:
        """Return `values` with NaN in the voids."""
        while values.size and (codes := self._codes(values)):
            values = np.where(np.isin(values, codes), np.nan, values)
            for code in sorted(set(codes) - self._found):
                log.warning("The %s has cells of %g, which are taken for nodata.", self._label, code)
            self._found.update(codes)
        return values

    def _codes(self, values: np.ndarray) -> list[float]:
        extremes = {float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None))}
        codes = [value for value in extremes if is_usual_code(value, self._are_elevations)]
        return [code for code in codes if abs(code) > HUGE / 2 or not self._has_neighbours(values, code)]

    @staticmethod
    def _has_neighbours(values: np.ndarray, code: float) -> bool:
        near = np.unique(values[(values != code) & (abs(values / code - 1) < _NEAR)])[:3]
        return not all(is_usual_code(float(value), high_too=True) for value in near)
