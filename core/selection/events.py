"""Samples, and data events: the groups of samples that are sought in the images."""

import logging
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..sampling import even_fractions

log = logging.getLogger(__name__)

MAX_EVENT_POINTS = 32  # of one event
MAX_EVENTS = 50_000
_PARTIAL_SHARE = 0.01
_MIN_PARTIAL = 100
# The automatic radius reaches this many neighbours. With fewer an event matches everywhere, and with many more nowhere.
_NEIGHBOUR_AT_RADIUS = 5


class SampleCells(NamedTuple):
    """The known cells."""

    cells: np.ndarray  # (sample, 3) int64: z, y, x
    values: np.ndarray
    positions: np.ndarray  # the cells with z from 0 and stretched: neighbours and radii are measured on these
    stretch: float

    @classmethod
    def at(cls, cells: np.ndarray, values: np.ndarray) -> "SampleCells":
        """Make samples from cells in ascending order, which come once each."""
        stretch = _stretch(cells) if cells[0, 0] != cells[-1, 0] else 1.0
        return cls(cells, values, (cells - (cells[0, 0], 0, 0)) * np.array([stretch, 1.0, 1.0]), stretch)


def _stretch(cells: np.ndarray) -> float:
    """Return the factor on z that makes boreholes as dense across as along (the paper's section 2.2)."""
    by_hole = cells[np.lexsort(cells.T)]
    same_hole = (by_hole[1:, 1:] == by_hole[:-1, 1:]).all(axis=1)
    if same_hole.all() or same_hole.mean() < 0.5:
        return 1.0
    holes = by_hole[np.append(True, ~same_hole), 1:]
    across = np.median(cKDTree(holes).query(holes, [2])[0])
    return max(1.0, float(across / np.median(np.diff(by_hole[:, 0])[same_hole])))


class Events(NamedTuple):
    """Each row of `members` lists an event's samples, and is filled with -1. The first is the most central."""

    members: np.ndarray
    radius: float


def evenly(count: int, most: int) -> np.ndarray:
    """Return at most `most` ascending indices below `count`, spread evenly but with no period."""
    if count <= most:
        return np.arange(count)
    edges = np.arange(most + 1) * (count / most)
    return np.unique((edges[:-1] + even_fractions(most) * np.diff(edges)).astype(np.int64))


def events_at_nodes(samples: SampleCells, radius: float | None, partial: bool) -> Events:
    """Return the samples within `radius` of every node between the samples, or of a random 1% of the nodes."""
    tree = cKDTree(samples.positions)
    if radius is None:
        nearest = min(_NEIGHBOUR_AT_RADIUS + 1, len(samples.cells))
        radius = float(np.median(tree.query(samples.positions, [nearest])[0]))
    corner = samples.cells.min(axis=0)
    sides = samples.cells.max(axis=0) - corner + 1
    count = int(sides.prod())
    wanted = min(count, MAX_EVENTS, max(round(count * _PARTIAL_SHARE), _MIN_PARTIAL) if partial else count)
    if wanted < count:
        log.info("Data events are taken at %d of the %d nodes.", wanted, count)
    nodes = np.random.default_rng(0).choice(count, wanted, replace=False) if partial else evenly(count, wanted)
    centres = (np.column_stack(np.unravel_index(nodes, sides)) + corner * (0, 1, 1)) * [samples.stretch, 1, 1]
    members = tree.query(centres, MAX_EVENT_POINTS, distance_upper_bound=radius + 1e-9)[1].astype(np.int64)
    members[members == len(samples.cells)] = -1
    return Events(members[members[:, 1] >= 0], radius)  # a lone sample is no pattern
