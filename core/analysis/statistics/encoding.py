"""The forms in which the statistics read a training image and its realizations."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import helmert

from ...errors import TerraquiltError
from ...geostats.indicators import centred_indicators
from ...variable import UNKNOWN, Coding

_MAX_CHANNELS = 8


class Field(NamedTuple):
    """An image or a realization. Every array is (z, y, x)."""

    values: np.ndarray  # as given
    classes: np.ndarray  # uint8: the rank of the class, or the image's tercile; `UNKNOWN` for NaN
    codes: np.ndarray  # uint8: `Coding.encode`
    scores: np.ndarray  # float32: the class's rank, or the value in standard deviations of the image; NaN is kept


class Encoding:
    """Turns values into a `Field`, on the scale of one training image. Fields may have other `classes` too."""

    def __init__(self, image: np.ndarray, categorical: bool | None, classes: np.ndarray | None = None) -> None:
        known = image[~np.isnan(image)].astype(float)
        if not len(known):
            raise TerraquiltError("The training image has no known cell. Check its nodata value.")
        self.variable = Coding.of(image, categorical)
        self.categorical = self.variable.categorical
        if self.categorical and classes is not None:
            self.variable = Coding(categorical=True, levels=np.union1d(self.variable.levels, classes))
        self.class_count = len(self.variable.levels) if self.categorical else 3
        self.mean = 0.0 if self.categorical else float(known.mean())
        self.deviation = 1.0 if self.categorical else float(known.std()) or 1.0
        self.limits = float(known.min()), float(known.max())
        low, high = np.quantile(known, [0.01, 0.99]).tolist()
        # The range of a picture's colours. It leaves out outliers, which would flatten the picture.
        self.usual = (low, high) if low < high else self.limits
        self.terciles = np.zeros(0) if self.categorical else np.quantile(known, [1 / 3, 2 / 3])
        self.image = self.field(image)
        classes = self.image.classes
        self.shares = np.bincount(classes[classes != UNKNOWN], minlength=self.class_count) / len(known)
        # The variance of the scores, or for classes the sum of their indicators' variances.
        self.variance = float(1 - self.shares @ self.shares if self.categorical else known.var() / self.deviation**2)

    def field(self, values: np.ndarray, name: str = "realizations") -> Field:
        """Encode (z, y, x) `values`. A class that the image lacks is an error."""
        codes = self.variable.encode(values)
        unknown = codes == UNKNOWN
        if self.categorical:
            if not (unknown | (self.variable.levels.take(codes, mode="clip") == values)).all():
                values = values.astype(float)
                values[~unknown] = self.variable.match_classes(values[~unknown], name)
                codes = self.variable.encode(values)
            return Field(values, codes, codes, np.where(unknown, np.float32(np.nan), codes))
        exact = values.astype(float)
        classes = self.classes_of(exact)
        classes[unknown] = UNKNOWN
        # The limit keeps squares finite where a nodata value has no tag.
        scores = np.clip((exact - self.mean) / self.deviation, -1e9, 1e9).astype(np.float32)
        return Field(values, classes, codes, scores)

    def classes_of(self, values: np.ndarray) -> np.ndarray:
        """Return the rank of each value's class, or its third of the image's values."""
        if self.categorical:
            return self.variable.encode(values)
        return (values >= self.terciles[0]).view(np.uint8) + (values >= self.terciles[1])

    def commonest(self, count: int) -> np.ndarray:
        """Return the ranks of the `count` commonest classes."""
        return np.argsort(-self.shares, kind="stable")[:count]

    def channels(self, scores: np.ndarray) -> list[np.ndarray]:
        """Return `scores` as centred quantities that can be averaged.

        Class indicators are turned into the corners of a regular simplex: as far apart as before, in one
        channel less. The rarest of many classes share a corner.
        """
        if not self.categorical:
            return [scores]
        count = min(max(self.class_count, 2), _MAX_CHANNELS + 1)
        ranks = np.arange(self.class_count)
        corner_of = np.minimum(np.argsort(self.commonest(self.class_count)), count - 1)
        by_rank = helmert(count)[:, corner_of] @ centred_indicators(ranks, ranks, self.shares)
        ranks = np.fmin(scores, self.class_count).astype(np.intp)  # NaN takes the place after the last class
        return [np.append(channel, np.nan).astype(np.float32).take(ranks) for channel in by_rank]
