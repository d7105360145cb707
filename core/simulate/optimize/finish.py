"""From the last matches back to classes or values."""

import numpy as np

from ...sampling import even_sample
from ..problem import Problem
from .channels import MAX_INDICATORS, Channels
from .pyramid import Scale, as_bytes
from .steps.histogram import histograms, match_locally, transport
from .steps.m_step import compose
from .steps.matches import PatchMatches

_STEPS = 128  # of the table of values, in each step of a channel
_MAX_VALUES = 2**18
_CLUSTERED_CELLS = 4096


class ClassFinish:
    """Each cell takes the class with most votes or, with `ordinal`, that of its k-means++ cluster."""

    def __init__(self, problem: Problem, channels: Channels, scale: Scale, *, ordinal: bool) -> None:
        self.problem = problem
        self.words = channels.words
        self.scale = scale
        self.ordinal = ordinal

    def __call__(
        self,
        field: np.ndarray,
        matches: PatchMatches,
        *,
        reference: np.ndarray,
        matching: str,
        generator: np.random.Generator,
    ) -> np.ndarray:
        levels = self.problem.primary.coding.levels
        if self.ordinal:
            return levels[self._clusters(field[..., 0], generator)][field[..., 0]]
        if len(levels) <= 2:
            return np.where(field[..., 0] > 127, levels[-1], levels[0])
        if len(levels) <= MAX_INDICATORS:
            return levels[field.argmax(3)]
        # A mean of words may be nearest to a class that had no vote.
        unused = np.zeros(self.problem.primary.image.shape, np.float32)
        return self.problem.primary.image.ravel()[compose(self.scale.patterns, matches, self.scale.shape, unused)[1]]

    def _clusters(self, values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return the class of each byte (Yang et al. 2016, section 3.4). A cluster takes the class nearest to it."""
        from scipy.cluster import vq

        present = np.flatnonzero(histograms(values[..., None])[0])
        sample = np.r_[present, generator.choice(values.ravel(), _CLUSTERED_CELLS)].astype(float)[:, None]
        count = min(len(self.words), len(present))
        seeds = vq.kmeans2(sample, count, 1, minit="++", seed=generator)[0]
        centres = vq.kmeans(sample, seeds)[0]
        return vq.vq(centres, self.words.astype(float))[0][vq.vq(np.arange(256.0)[:, None], centres)[0]]


class ValueFinish:
    """A mean of patterns is blurred, and a mosaic of them has seams.

    So the smooth part of the image is averaged, and its cell-to-cell detail comes from the one pattern
    that weighs most. Each result then moves to the nearest value that the image has. `heights` are its channel.
    """

    def __init__(
        self, problem: Problem, channels: Channels, heights: np.ndarray, scale: Scale, *, detail_kept: bool
    ) -> None:
        self.scale = scale
        self.smooth = np.ascontiguousarray(heights)
        if detail_kept and scale.known.all():
            self.smooth = _blurred(heights)
        elif detail_kept:
            known = scale.known.astype(np.float32)
            self.smooth = _blurred(heights * known) / np.maximum(_blurred(known), np.float32(1e-3))
        self.detail = (heights - self.smooth).ravel()
        known_values = problem.primary.image[scale.known]
        sample = even_sample(known_values, _MAX_VALUES) if len(known_values) > _MAX_VALUES else known_values
        values = np.union1d(sample, np.array([known_values.min(), known_values.max()]))
        steps = np.interp(np.arange(255 * _STEPS + 1) / _STEPS, np.arange(256), channels.cuts)
        self.values = values[np.searchsorted(values[:-1] + np.diff(values.astype(float)) / 2, steps)]

    def __call__(
        self,
        field: np.ndarray,
        matches: PatchMatches,
        *,
        reference: np.ndarray,
        matching: str,
        generator: np.random.Generator,
    ) -> np.ndarray:
        heights, sources = compose(self.scale.patterns, matches, self.scale.shape, self.smooth)
        heights += self.detail.take(sources)
        values = self.values
        if matching == "local":
            rounded = as_bytes(heights)[..., None]
            heights += match_locally(rounded, reference, self.scale.local_window)[..., 0]
            heights -= rounded[..., 0]
        if matching != "off":
            counts = histograms(as_bytes(heights)[..., None], self.scale.inside)
            met = np.flatnonzero(counts[0])
            moved = np.interp(np.arange(len(values)) / _STEPS, met, transport(counts, reference)[0, met])
            values = values[(moved * _STEPS + 0.5).astype(int)]
        return values.take((heights * _STEPS + 0.5).astype(np.int32), mode="clip")


def _blurred(values: np.ndarray) -> np.ndarray:
    """Return `values` (z, y, x) under weights of 1, 2 and 1 along each axis. A cell at an edge is its own neighbour."""
    for axis in np.flatnonzero(np.array(values.shape) > 1):
        lines = np.moveaxis(values, axis, 0)
        sums = 2 * lines
        sums[1:] += lines[:-1]
        sums[:-1] += lines[1:]
        sums[[0, -1]] += lines[[0, -1]]
        sums /= 4
        values = np.moveaxis(sums, 0, axis)
    return np.ascontiguousarray(values)
