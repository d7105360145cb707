"""Data events along the contours between samples (Abdollahifard, Baharvand and Mariéthoz 2019, section 2)."""

import logging
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay, QhullError

from ..kernels.jit import inlined, kernel
from .events import MAX_EVENT_POINTS, MAX_EVENTS, Events, SampleCells, evenly

log = logging.getLogger(__name__)

_LONGEST_SIDE = 4  # times the median side
# The automatic radius is so many cells plus so many median sides, which is near the paper's best radii.
_RADIUS_CELLS = 1.5
_RADIUS_SIDES = 0.9
_LEVELS = 256  # the number of levels at which equation 3 is evaluated
_CLOSEST_THRESHOLDS = 25  # levels
_WEAKEST_THRESHOLD = 0.1  # of the strongest


class Triangulation(NamedTuple):
    """Triangles, or tetrahedra in 3-D."""

    corners: np.ndarray  # (triangle, corner): samples
    across: np.ndarray  # the triangle that faces each corner, or -1
    kept: np.ndarray  # False where a side is too long for its ends to be neighbours
    spacing: float  # the median side


def triangulate(positions: np.ndarray) -> Triangulation | None:
    """Return the pruned Delaunay triangulation, or None if the samples lie on one line."""
    delaunay = _delaunay(positions)
    if delaunay is None:
        return None
    corners = delaunay.simplices
    sides = np.empty((len(corners), 3 * (corners.shape[1] - 2)))
    _measure(positions, corners, sides)
    spacing = float(np.partition(sides, sides.size // 2, axis=None)[sides.size // 2])
    return Triangulation(corners, delaunay.neighbors, sides.max(axis=1) <= _LONGEST_SIDE * spacing, spacing)


def _delaunay(positions: np.ndarray) -> Delaunay | None:
    if positions[0, 0] == positions[-1, 0]:
        flat = positions[:, 1:]
    else:  # the samples may still lie in one plane, as on a section
        centred = positions - positions.mean(axis=0)
        _, spread, axes = np.linalg.svd(centred, full_matrices=False)
        flat = centred @ axes[spread > 1e-9 * spread[0]].T
    try:
        return Delaunay(flat) if flat.shape[1] > 1 else None
    except QhullError:
        return None


@inlined
def _distance(positions: np.ndarray, sample: int, z: float, y: float, x: float) -> float:
    dz, dy, dx = positions[sample, 0] - z, positions[sample, 1] - y, positions[sample, 2] - x
    return np.sqrt(dz * dz + dy * dy + dx * dx)


@kernel
def _measure(positions: np.ndarray, corners: np.ndarray, sides: np.ndarray) -> None:
    for triangle in range(len(corners)):
        side = 0
        for first in range(corners.shape[1]):
            end = positions[corners[triangle, first]]
            for second in range(first):
                sides[triangle, side] = _distance(positions, corners[triangle, second], end[0], end[1], end[2])
                side += 1


def thresholds(samples: SampleCells, triangulation: Triangulation) -> np.ndarray:
    """Return the values at which the samples change most sharply: the maxima of equation 3, ascending."""
    low = samples.values.min()
    span = np.ptp(samples.values)
    if span == 0:
        return np.zeros(0)
    corners = triangulation.corners[triangulation.kept].astype(np.int64)
    first, second = (corners[:, ends].ravel() for ends in np.triu_indices(corners.shape[1], 1))
    count = len(samples.values)
    first, second = np.divmod(np.unique(np.minimum(first, second) * count + np.maximum(first, second)), count)
    sharpness = np.zeros(_LEVELS + 2)  # with a zero at either end
    _add_links(samples.positions, (samples.values - low) * ((_LEVELS - 1) / span), first, second, sharpness[1:-1])
    inner = sharpness[1:-1]
    peaks = np.flatnonzero(
        (inner > sharpness[:-2]) & (inner >= sharpness[2:]) & (inner >= _WEAKEST_THRESHOLD * inner.max())
    )
    chosen: list[int] = []
    for peak in peaks[np.argsort(-inner[peaks], kind="stable")].tolist():
        if all(abs(peak - higher) >= _CLOSEST_THRESHOLDS for higher in chosen):
            chosen.append(peak)
    return low + np.sort(chosen) * (span / (_LEVELS - 1))


@kernel
def _add_links(
    positions: np.ndarray, levels: np.ndarray, first: np.ndarray, second: np.ndarray, sharpness: np.ndarray
) -> None:
    for link in range(len(first)):
        one = levels[first[link]]
        other = levels[second[link]]
        end = positions[second[link]]
        if one != other:
            middle = (one + other) / 2  # equation 1
            rise = abs(one - other)
            slope = rise / _distance(positions, first[link], end[0], end[1], end[2])  # equation 2
            for level in range(max(0, int(middle - rise)), min(len(sharpness), int(middle + rise) + 2)):  # 4 sigma
                sharpness[level] += slope * np.exp(-8 * ((level - middle) / rise) ** 2)


def contour_events(
    samples: SampleCells,
    triangulation: Triangulation,
    classes: np.ndarray,
    radius: float | None,
    triangles: int | None = None,
) -> Events:
    """Return an event for each triangle that the contour of a class crosses. `classes` count from 0.

    It follows the contour for (N - 1) / 2 triangles on either side, N being `triangles`, and within `radius` (§2.2).
    """
    radius = _RADIUS_CELLS + _RADIUS_SIDES * triangulation.spacing if radius is None else radius
    corners, across, kept, _ = triangulation
    sizes = np.bincount(classes)
    members = np.empty((len(corners) * min(len(sizes) - 1, corners.shape[1]), MAX_EVENT_POINTS), np.int64)
    queue = np.empty(len(corners), np.int64)
    visited = np.full(len(corners), -1)
    # One class can be left out: its contour is made of pieces of the others'.
    redundant = sizes.argmax()
    steps = len(corners) if triangles is None else min((triangles - 1) // 2, len(corners))
    count = _trace(samples.positions, classes, redundant, corners, across, kept, radius, steps, queue, visited, members)
    if count > MAX_EVENTS:
        log.info("Data events are taken at %d of the %d triangles on contours.", MAX_EVENTS, count)
        return Events(members[evenly(count, MAX_EVENTS)], radius)
    return Events(members[:count], radius)


@inlined
def _crossed(classes: np.ndarray, inside: int, corners: np.ndarray, but: int) -> bool:
    """Whether the corners, less the one at `but`, lie on both sides of the contour of class `inside`."""
    within, without = False, False
    for corner in range(len(corners)):
        if corner != but:
            within |= classes[corners[corner]] == inside
            without |= classes[corners[corner]] != inside
    return within and without


@kernel
def _trace(
    positions: np.ndarray,
    classes: np.ndarray,
    redundant: int,
    corners: np.ndarray,
    across: np.ndarray,
    kept: np.ndarray,
    radius: float,
    steps: int,
    queue: np.ndarray,
    visited: np.ndarray,
    members: np.ndarray,
) -> int:
    count = 0
    for start in range(len(corners)):
        for corner in range(corners.shape[1]):
            inside = classes[corners[start, corner]]
            new = kept[start] and inside != redundant
            for earlier in range(corner):
                new &= classes[corners[start, earlier]] != inside
            if new and _crossed(classes, inside, corners[start], -1):
                queue[0] = start
                visited[start] = count
                event = members[count]
                _grow(positions, classes, inside, corners, across, kept, radius, steps, queue, visited, event)
                count += 1
    return count


@inlined
def _grow(
    positions: np.ndarray,
    classes: np.ndarray,
    inside: int,
    corners: np.ndarray,
    across: np.ndarray,
    kept: np.ndarray,
    radius: float,
    steps: int,
    queue: np.ndarray,
    visited: np.ndarray,
    event: np.ndarray,
) -> None:
    """Walk the dual graph from the triangle `queue[0]`, for `steps` links or to a corner beyond the radius."""
    size = corners.shape[1]
    mark = visited[queue[0]]
    z, y, x = 0.0, 0.0, 0.0
    for place in range(len(event)):
        event[place] = corners[queue[0], place] if place < size else -1
    for sample in event[:size]:
        z, y, x = z + positions[sample, 0], y + positions[sample, 1], x + positions[sample, 2]
    z, y, x = z / size, y / size, x / size
    for place in range(1, size):
        if _distance(positions, event[place], z, y, x) < _distance(positions, event[0], z, y, x):
            event[0], event[place] = event[place], event[0]
    done, queued = 0, 1
    ring_end = 0  # the queue holds the triangles ring by ring, each one link farther out
    while done < queued:
        if done == ring_end:
            if steps == 0:
                break
            steps -= 1
            ring_end = queued
        triangle = queue[done]
        done += 1
        for side in range(corners.shape[1]):
            beyond = across[triangle, side]
            if beyond < 0 or not kept[beyond] or visited[beyond] == mark:
                continue
            if not _crossed(classes, inside, corners[triangle], side):
                continue
            added = -1
            for sample in corners[beyond]:
                new = True
                for member in event[:size]:
                    new &= member != sample
                added = sample if new else added
            if added >= 0:
                if size == len(event) or _distance(positions, added, z, y, x) > radius:
                    continue
                event[size] = added
                size += 1
            queue[queued] = beyond
            visited[beyond] = mark
            queued += 1


def contour_segments(samples: SampleCells, categorical: bool) -> dict[float, np.ndarray]:
    """Return (segment, end, (y, x)) lines across the samples of one layer, for each class or threshold."""
    triangulation = triangulate(samples.positions) if len(samples.values) >= 3 else None
    if triangulation is None:
        return {}
    corners = triangulation.corners[triangulation.kept]
    following = np.roll(corners, 1, axis=1)
    middles = (samples.cells[corners, 1:] + samples.cells[following, 1:]) / 2
    segments = {}
    for level in np.unique(samples.values) if categorical else thresholds(samples, triangulation):
        inside = samples.values == level if categorical else samples.values > level
        segments[float(level)] = middles[inside[corners] != inside[following]].reshape(-1, 2, 2)
    return segments
