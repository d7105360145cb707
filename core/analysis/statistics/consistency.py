"""Consistency with the training image by local binary patterns (variance paper, section 5.3)."""

import math
from collections.abc import Iterator

import numpy as np

from .divergence import Shares, jensen_shannon, known_mean
from .encoding import Encoding, Field

RINGS = ((8, 1), (12, 2), (16, 3))  # neighbours, and radius in cells
_BINS = 10  # of a ring's standard deviation
_STRIP = 2**15  # cells worked on at once, so that they stay in the processor's cache


def _uniform_patterns(neighbours: int) -> np.ndarray:
    """Give each ring of bits its count of ones if it changes at most twice, and one further label if not."""
    rings = np.arange(2**neighbours)
    bits = [(rings >> place & 1).astype(np.int32) for place in range(neighbours)]
    changes = sum(bits[place] ^ bits[place - 1] for place in range(neighbours))
    return np.where(changes <= 2, sum(bits), neighbours + 1)


class Consistency:
    """Compares the texture of realizations with that of one image, layer by layer.

    A ring's bit says whether a neighbour is at least the centre. Classes have no order: their bit says
    whether the neighbour differs, and the centre's class is counted with the pattern.
    """

    def __init__(self, encoding: Encoding) -> None:
        self._categorical = encoding.categorical
        self._centres = encoding.class_count if encoding.categorical else 1
        self._labels = [_uniform_patterns(neighbours) for neighbours, _ in RINGS]
        self._edges = [self._bin_edges(encoding.image, *ring) for ring in RINGS]
        self._image = self._histograms(encoding.image)

    def __call__(self, field: Field) -> float:
        """Return the mean divergence over the rings: 0 is best. It is NaN where no ring fits."""
        pairs = zip(self._histograms(field), self._image)
        return float(known_mean(np.array([jensen_shannon(*pair) for pair in pairs])))

    def _bin_edges(self, image: Field, neighbours: int, radius: int) -> np.ndarray:
        if self._categorical:
            return np.linspace(0, 0.5, _BINS + 1, dtype=np.float32)[1:-1]
        rings = self._rings(image, neighbours, radius)
        deviations = np.concatenate([np.zeros(0, np.float32), *(deviation for _, _, deviation in rings)])
        return (
            np.quantile(deviations, np.arange(1, _BINS) / _BINS).astype(np.float32) if len(deviations) else deviations
        )

    def _histograms(self, field: Field) -> list[Shares]:
        histograms = []
        for (neighbours, radius), labels, edges in zip(RINGS, self._labels, self._edges):
            counts = np.zeros(self._centres * (neighbours + 2) * _BINS, np.int64)
            for centres, bits, deviations in self._rings(field, neighbours, radius):
                patterns = labels.take(bits)
                if self._categorical:
                    patterns += centres.astype(np.int32) * (neighbours + 2)
                bins = sum((deviations > edge).view(np.uint8) for edge in edges)
                counts += np.bincount(patterns * _BINS + bins, minlength=len(counts))
            histograms.append(Shares.of(counts))
        return histograms

    def _rings(self, field: Field, neighbours: int, radius: int) -> Iterator[tuple[np.ndarray, ...]]:
        """Yield the centre, the bits and the standard deviation of every ring of known cells, strip by strip."""
        _, rows, columns = field.scores.shape
        height = max(_STRIP // columns, 4 * radius)
        for layer in field.scores if columns > 2 * radius else ():
            for top in range(0, rows - 2 * radius, height):
                strip = layer[top : top + height + 2 * radius].ravel()
                margin = radius * (columns + 1)
                centres = strip[margin:-margin]
                bits = np.zeros(len(centres), np.uint16)
                sums, squares = np.zeros((2, len(centres)), np.float32)
                for place in range(neighbours):
                    angle = 2 * math.pi * place / neighbours
                    step = self._step(strip, margin, columns, radius * math.sin(angle), radius * math.cos(angle))
                    bits += bits
                    bits += step > 0 if self._categorical else step >= 0
                    sums += step
                    squares += step * step
                variances = squares / neighbours - (sums / neighbours) ** 2
                # The other cells' rings would wrap around to the next row.
                inside = np.resize(np.arange(columns) < columns - 2 * radius, len(centres))
                known = inside & ~np.isnan(variances)
                yield centres[known], bits[known], np.sqrt(np.maximum(variances[known], 0))

    def _step(self, strip: np.ndarray, margin: int, columns: int, y: float, x: float) -> np.ndarray:
        """Return the neighbour at (`y`, `x`) less the centre, interpolated; for classes, 1 where they differ."""

        def difference(row: int, column: int) -> np.ndarray:
            shift = row * columns + column
            return strip[margin + shift : len(strip) - margin + shift] - strip[margin:-margin]

        y, x = round(y, 6), round(x, 6)
        if self._categorical:
            return np.minimum(abs(difference(round(y), round(x))), 1)
        corners = [(row, column) for row in _around(y) for column in _around(x)]
        return sum(np.float32((1 - abs(y - r)) * (1 - abs(x - c))) * difference(r, c) for r, c in corners)  # type: ignore[return-value]


def _around(place: float) -> range:
    return range(math.floor(place), math.ceil(place) + 1)
