"""All slices of a volume across one axis, with their matches in that direction's image, on one scale."""

import numpy as np

from ..grid import Triple
from ..kernels.random import new_random_state
from .channels import RANKS, resized
from .plane_search import NO_PATTERN, STRIDE, PlanePatterns, add_votes, improve_matches, lattice_shape

# What a pattern costs at its fair usage, in distances between two patches taken at random. Without it the smoothest
# patterns take over; from about 1 on, matches fit so badly that bodies break up.
_USAGE_PENALTY = 0.4
_TAPER = 2.0  # cells: a patch's vote fades from its centre, which keeps outlines sharp
_ROBUSTNESS = 0.6  # the power of its distance that a match's vote falls with, as in Kopf et al. (2007)
# Matches closer than this share of the distance between random patches all get the same weight.
_CLOSE = 0.05


def other_axes(axis: int) -> tuple[int, int]:
    """Return the axes along the rows and the columns of a slice across `axis`."""
    return (1, 2) if axis == 0 else (0, 3 - axis)


class SliceFamily:
    """The slices across `axis` of a volume of `shape`, which is `factors` times coarser than the `image`."""

    def __init__(
        self,
        axis: int,
        image: np.ndarray,
        known: np.ndarray,
        shape: Triple,
        factors: np.ndarray,
        patch: np.ndarray,
        generator: np.random.Generator,
    ) -> None:
        axes = list(other_axes(axis))
        sides = np.round(known.shape / factors[axes]).astype(int).tolist()
        cover = resized(known[..., None].astype(np.float32), sides)
        image = resized((image * known[..., None]).astype(np.float32), sides) / np.maximum(cover, 1e-6)
        image, known = image.round().astype(np.uint8), cover[..., 0] > 0.5
        cells = image[known] if known.any() else image[0]
        self._axis = axis
        self._shape = np.array(shape)[[axis, *axes]]
        self._random_state = new_random_state(generator)
        self._passes = 0
        self.patterns = PlanePatterns.of(image, known, (int(patch[axes[0]]), int(patch[axes[1]])))
        self.quantiles = np.quantile(cells, RANKS, axis=0)
        self._random_distance = max(2 * float(cells.var(axis=0).sum()), 1) * self.patterns.height * self.patterns.width
        lattice = lattice_shape(tuple(self._shape), self.patterns)
        self._matches = generator.integers(max(len(self.patterns.cells), 1), size=lattice, dtype=np.int32)

    def inherit(self, coarser: "SliceFamily") -> None:
        """Start from the matches of the scale before."""
        ratios = self._shape / coarser._shape
        planes = ((np.arange(len(self._matches)) + 0.5) / ratios[0]).astype(int)
        halves = self.patterns.height / 2, self.patterns.width / 2
        nearest, offsets = [], []
        for axis, half in enumerate(halves, 1):
            centres = (STRIDE * np.arange(self._matches.shape[axis]) + half) / ratios[axis]
            nearest.append(np.round((centres - half) / STRIDE).astype(int).clip(0, coarser._matches.shape[axis] - 1))
            offsets.append(centres - STRIDE * nearest[-1])
        corners = coarser.patterns.corners[coarser._matches[np.ix_(planes, *nearest)]]
        rows = np.round((corners[..., 0] + offsets[0][:, None]) * ratios[1] - halves[0]).astype(int)
        columns = np.round((corners[..., 1] + offsets[1]) * ratios[2] - halves[1]).astype(int)
        at = self.patterns.at
        found = at[rows.clip(0, at.shape[0] - 1), columns.clip(0, at.shape[1] - 1)]
        np.copyto(self._matches, found, where=found != NO_PATTERN)

    def match_and_vote(self, volume: np.ndarray, passes: int) -> np.ndarray:
        """Improve the matches, and return their weighted sums as (z, y, x, channel), with the weights' sum last."""
        patterns, matches = self.patterns, self._matches
        slices = np.ascontiguousarray(np.moveaxis(volume, self._axis, 0))
        usage = np.bincount(matches.ravel(), minlength=len(patterns.cells))
        # With more patterns than patches, the fair usage would be under one. It is then taken as one.
        penalty = _USAGE_PENALTY * self._random_distance * min(len(usage) / matches.size, 1.0)
        distances = np.empty(matches.shape, np.float32)
        patch = np.empty(patterns.cells.shape[1], np.uint8)
        for _ in range(passes):
            self._passes += 1
            backwards = self._passes % 2 == 0
            improve_matches(slices, patterns, matches, distances, usage, penalty, backwards, patch, self._random_state)
        weights = ((distances / self._random_distance + _CLOSE) ** -_ROBUSTNESS).astype(np.float32)
        down, across = (np.arange(side) - (side - 1) / 2 for side in (patterns.height, patterns.width))
        taper = np.exp(-(down[:, None] ** 2 + across**2) / (2 * _TAPER**2)).astype(np.float32)
        sums = np.zeros((*slices.shape[:3], slices.shape[3] + 1), np.float32)
        add_votes(patterns, matches, weights, taper, sums)
        return np.moveaxis(sums, 0, self._axis)
