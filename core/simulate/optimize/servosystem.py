"""The servosystem, which holds a field to target shares that vary over the grid (after Strebelle 2002).

A bias b on the E-step's target t favours patterns p with more of a class, since `(t + b - p)**2` falls by `2 b p`.
So b is a Lagrange multiplier. There is one for each of a few levels of the target share, and it grows for as long as
the cells at that level lack the class. A bias for each cell would instead make the field a copy of its first guess.
"""

import numpy as np

LEVELS = 9
MAX_BIAS = 255  # a whole class. More would wind up where the image has no pattern with the share
_MIN_RANGE = 8.0  # of the levels, in bytes
_MIN_CELLS = 0.002  # of the grid. The mean of a smaller level is mostly chance, so it is mended more slowly


class Servosystem:
    """The levels of `target`, the wanted mean (z, y, x, channel) at one scale, in the cells `inside`."""

    def __init__(self, target: np.ndarray, inside: np.ndarray) -> None:
        self.target = target = np.ascontiguousarray(target, np.float32)
        cells = target.reshape(-1, target.shape[3])
        low = cells.min(0)
        self._places = (cells - low) * ((LEVELS - 1) / np.maximum(cells.max(0) - low, _MIN_RANGE))
        nearest = np.rint(self._places).astype(np.int16) + LEVELS * np.arange(cells.shape[1], dtype=np.int16)
        self._counted = inside.ravel() if inside.size else slice(None)
        self._levels = nearest[self._counted].ravel()
        counts = np.bincount(self._levels, minlength=LEVELS * cells.shape[1])
        self._cells = np.maximum(counts, _MIN_CELLS * len(self._levels) / cells.shape[1])

    def means(self, field: np.ndarray) -> np.ndarray:
        """Return the means (channel, level) of `field` (z, y, x, channel)."""
        values = field.reshape(self._places.shape)[self._counted].ravel()
        return (np.bincount(self._levels, values, len(self._cells)) / self._cells).reshape(-1, LEVELS)

    def bias(self, multipliers: np.ndarray) -> np.ndarray:
        """Return the bias (z, y, x, channel) that runs linearly through the `multipliers` (channel, level)."""
        bias = np.empty(self._places.shape, np.float32)
        for channel, own in enumerate(multipliers):
            bias[:, channel] = np.interp(self._places[:, channel], np.arange(LEVELS), own)
        return bias.reshape(self.target.shape)
