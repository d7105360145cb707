"""Values as bytes that can be averaged: the channels in which a field is optimized."""

import numpy as np

from ...geostats.broken_line import broken_line
from ...geostats.indicators import indicators
from ...variable import UNKNOWN, Coding

MAX_INDICATORS = 8


class Channels:
    """Continuous values take one channel, from 0 to 255. Classes take an indicator each; two share one.

    More than `MAX_INDICATORS` classes get distinct words of 9 bits with an even number of ones, so that
    memory stays bounded. With `ordinal`, classes are spread over one channel, as Yang et al. (2016) have it.
    """

    def __init__(self, coding: Coding, image: np.ndarray, *, ordinal: bool = False, rank_scaled: bool = True) -> None:
        self.coding = coding
        count = len(coding.levels)
        if not coding.categorical:
            low, high = float(np.nanmin(image)), float(np.nanmax(image))
            ranked = np.r_[low, coding.levels.clip(low, high), high]
            self.cuts = ranked if rank_scaled else np.linspace(low, high, 256)  # the value at each byte
        elif ordinal or count <= 2:
            self.words = np.linspace(0, 255, count).round().astype(np.uint8)[:, None]
        elif count <= MAX_INDICATORS:
            self.words = 255 * indicators(np.arange(count), np.arange(count), np.uint8)
        else:
            bits = np.arange(512)[:, None] >> np.arange(9) & 1
            even = bits[bits.sum(1) % 2 == 0]
            self.words = 255 * even[np.argsort(abs(even.sum(1) - 2), kind="stable")[:count]].astype(np.uint8)

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return the channels of `values` along a new last axis: bytes for classes, else floats. NaN gives 0."""
        if self.coding.categorical:
            table = np.zeros((UNKNOWN + 1, self.words.shape[1]), np.uint8)
            table[: len(self.words)] = self.words
            return table.take(self.coding.encode(values), 0)
        # A frequent value, such as no rain, has a run of bytes to itself, and takes their middle.
        return broken_line(self.cuts, np.arange(256)).at(values, np.float32)[..., None]
