"""What is measured on a training image, and gathered from an ensemble one realization at a time."""

import logging
import math
from typing import NamedTuple

import numpy as np

from .. import progress
from ..analysis.statistics.anodi import PatternClusters, divergences
from ..analysis.statistics.consistency import Consistency
from ..analysis.statistics.curves import Curves
from ..analysis.statistics.data_fit import DataFit
from ..analysis.statistics.divergence import Shares
from ..analysis.statistics.encoding import Encoding, Field
from ..analysis.statistics.innovation import CopiedPieces, Innovation
from ..errors import TerraquiltError
from ..grid import HardData, Triple, triple
from ..variable import UNKNOWN
from .targets import Trend
from .views import MeanMaps, views_through

log = logging.getLogger(__name__)

MAX_SAMPLED = 20  # realizations whose patterns and texture are measured. Those cost most, and vary little
_SHOWN = 3  # realizations that are kept for pictures
_MAX_TALLIES = 2**22  # cells times classes, for the spread


class Measures(NamedTuple):
    """The statistics of one field. Those of an ensemble have a first axis more, for the realizations."""

    cells: np.ndarray  # the number of cells with a value
    counts: np.ndarray  # see `Curves.histogram`
    bars: np.ndarray
    variogram: np.ndarray
    connectivity: np.ndarray


class ReferenceImage:
    """A training image, prepared for comparison with realizations of `shape`."""

    def __init__(
        self, image: np.ndarray, shape: Triple, categorical: bool | None, classes: np.ndarray | None = None
    ) -> None:
        self.encoding = encoding = Encoding(image, categorical, classes)
        self.curves = Curves(encoding, shape)
        self.patterns = PatternClusters(encoding, shape)
        self.consistency = Consistency(encoding)
        self.innovation = Innovation(encoding, shape)
        self.image = self.measure(encoding.image)
        self.image_patterns = self.patterns(encoding.image)
        # The image's cells in random order show how bad a divergence can get.
        values = image.copy()
        known = encoding.image.codes != UNKNOWN
        values[known] = np.random.default_rng(0).permutation(values[known])
        shuffled = encoding.field(values)
        self.shuffled_within = divergences(self.patterns(shuffled), self.image_patterns)
        self.shuffled_consistency = self.consistency(shuffled)

    def measure(self, field: Field) -> Measures:
        """Return the histogram and the curves of `field`."""
        counts, bars = self.curves.histogram(field)
        variogram = self.curves.variogram(field)
        return Measures(bars.sum(), counts, bars, variogram, self.curves.connectivity(field, variogram))


class Spread:
    """The variance between realizations, cell by cell. A large grid is sampled."""

    def __init__(self, encoding: Encoding, shape: Triple) -> None:
        self._encoding = encoding
        cells = math.prod(shape)
        rows = encoding.class_count if encoding.categorical else 2
        most = _MAX_TALLIES // rows
        self._cells = slice(None) if cells <= most else np.random.default_rng(0).integers(cells, size=most)
        self._counts = np.zeros(min(cells, most))
        self._sums = np.zeros((rows, min(cells, most)))  # of each class's indicator; or of the scores, and of squares

    def add(self, field: Field) -> None:
        """Count one realization."""
        scores = field.scores.ravel()[self._cells]
        known = ~np.isnan(scores)
        self._counts += known
        if self._encoding.categorical:
            self._sums += scores == np.arange(len(self._sums), dtype=np.float32)[:, None]
        else:
            self._sums += np.where(known, [scores, scores.astype(float) ** 2], 0)

    def figure(self) -> float:
        """Return the mean variance over the image's, or NaN if no cell is known twice."""
        twice = self._counts > 1
        if not twice.any() or not self._encoding.variance:
            return math.nan
        counts = self._counts[twice]
        sums = self._sums[:, twice]
        squares, totals = (counts, sums) if self._encoding.categorical else (sums[1], sums[:1])
        variances = (squares - (totals**2).sum(0) / counts) / (counts - 1)
        return max(float(variances.mean()), 0.0) / self._encoding.variance


class Ensemble:
    """Realizations, from the `first` on, of which only the statistics and a few planes are kept.

    `name` is for messages, and `blocks` are the run's target shares by place.
    """

    def __init__(
        self, reference: ReferenceImage, first: np.ndarray, data: HardData, name: str, blocks: np.ndarray | None
    ) -> None:
        self.reference = reference
        self.shape = shape = triple(first.shape)
        self._name = name
        self._measures: list[Measures] = []
        self.patterns: list[list[Shares]] = []
        self.within: list[np.ndarray] = []  # by level
        self.consistency: list[float] = []
        self.innovation: list[tuple[float, float, int]] = []  # for each layer: with the share copied, and the points
        self.spread = Spread(reference.encoding, shape)
        self.fit = DataFit(reference.encoding, shape, data) if len(data.cells) else None
        self.trend = Trend(blocks) if blocks is not None and Trend.is_in(blocks) else None
        self.views = views_through(first, data)
        self.means = [MeanMaps(reference.encoding, view) for view in self.views]
        self.shown: list[list[np.ndarray]] = []  # the first realizations, on each view
        self.pieces: dict[int, CopiedPieces] = {}  # of their middle layers
        self._warned = False
        self.add(first)

    def __len__(self) -> int:
        return len(self._measures)

    def add(self, values: np.ndarray) -> None:
        """Measure one (z, y, x) realization."""
        reference = self.reference
        index = len(self)
        field = reference.encoding.field(values, self._name)
        self._check(values)
        progress.report(0)
        self._measures.append(reference.measure(field))
        progress.report(0.4)
        if index < MAX_SAMPLED:
            self._add_texture(field, index)
        self.spread.add(field)
        if self.fit:
            self.fit.add(field)
        if self.trend:
            self.trend.add(field)
        for mean in self.means:
            mean.add(field.scores if reference.encoding.categorical else field.values)
        if index < _SHOWN:
            self.shown.append([view.of(field.values) for view in self.views])

    def _add_texture(self, field: Field, index: int) -> None:
        reference = self.reference
        self.patterns.append(reference.patterns(field))
        self.within.append(divergences(self.patterns[-1], reference.image_patterns))
        progress.report(0.6)
        self.consistency.append(reference.consistency(field))
        progress.report(0.8)
        pieces = reference.innovation(field)
        self.innovation += [(layer.innovation, layer.copied, layer.points) for layer in pieces]
        if index < _SHOWN and pieces:
            self.pieces[index] = pieces[len(pieces) // 2]

    def measures(self) -> Measures:
        """Return the statistics of all realizations so far."""
        return Measures(*map(np.array, zip(*self._measures)))

    def _check(self, values: np.ndarray) -> None:
        extremes = [float(extreme.reduce(values, axis=None)) for extreme in (np.fmin, np.fmax)]
        if math.isnan(extremes[0]):
            raise TerraquiltError(
                f"Number {len(self) + 1} of the {self._name} has no known cell. "
                "Check the nodata value, or leave it out."
            )
        if math.inf in map(abs, extremes):
            raise TerraquiltError(f"There are infinite values in the {self._name}. Set them to nodata.")
        low, high = self.reference.encoding.limits
        far = [value for value in extremes if not low - 2 * (high - low) <= value <= high + 2 * (high - low)]
        if far and not self._warned:
            self._warned = True
            log.warning(
                "The %s have cells of %g, and the image only %g to %g. If those cells are unknown, make that value "
                "nodata. If not, check the units.",
                self._name,
                far[0],
                low,
                high,
            )
