"""Bodies swell and shrink until their class has its target share.

Each cell gets a *depth*: its signed distance to the outline of the class's bodies, on a logarithmic scale. A cell whose
target share is p takes the class if it is among the deepest share p of its *peers*: the cells with a like target. Where
a field has its shares already, nothing moves. Shares are held as *levels*: bytes that are closer together near 0 and 1.
"""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import inlined, kernel
from ...kernels.references import by_reference
from .distances import FAR

NEVER, ALWAYS, UNSTATED = 0, 254, 255  # the levels of the shares 0 and 1, and of a cell without a target
SHARES = np.sin(np.pi / 2 * np.arange(ALWAYS + 1) / ALWAYS) ** 2  # by level
LEVELS_PER_GROUP = 8
GROUPS = 256 // LEVELS_PER_GROUP
STEPS_PER_OCTAVE = 28
_OUTLINE = 512  # the depth between the outside and the inside
_HELD_OUT, _HELD_IN = 0, 2 * _OUTLINE - 1  # the depths of cells that must not change
_STENCIL = 8  # the sum of the weights by which a distance is smoothed
_LOG_DISTANCES = (64 + STEPS_PER_OCTAVE * np.log2(np.arange(FAR + 1).clip(1))).astype(np.int16)


def levels_of(shares: np.ndarray) -> np.ndarray:
    """Return the level of each share. Only 0 and 1 themselves become `NEVER` and `ALWAYS`."""
    levels = np.rint(np.arcsin(np.sqrt(shares.clip(0, 1))) * np.float32(2 * ALWAYS / np.pi))
    levels = levels.clip(shares > 0, ALWAYS - (shares < 1))
    return np.nan_to_num(levels, nan=UNSTATED).astype(np.uint8)


@by_reference
class Swelling(NamedTuple):
    """One class's turn. Arrays are (z, y, x); `levels` and `zones` are on the grid, with whole rows."""

    distances: np.ndarray  # to the nearest cell of a later class, less that to the nearest of this one
    freedom: np.ndarray  # the outline passes no cell that is further from it than this. Empty if it may pass all
    roughness: np.ndarray  # a periodic tile of noise on the depth, which breaks ties and keeps far outlines irregular
    levels: np.ndarray
    zones: np.ndarray  # each has thresholds of its own
    shares: np.ndarray  # by level: what this realization aims at
    peers: np.ndarray  # (level, group of levels): how much the group's cells count when that level's are ranked
    free: np.ndarray  # whether no earlier class has taken a cell


def swell(swelling: Swelling, code: int, codes: np.ndarray) -> None:
    """Give the class `code` its cells in `codes`, and strike them off `swelling.free`."""
    depths = np.empty(codes.shape, np.int16)
    zones = int(swelling.zones.max()) + 1
    counts = np.zeros((zones, GROUPS, 2 * _OUTLINE), np.int32)
    thresholds = np.zeros((zones, 256), np.int16)
    _measure_depths(swelling, depths, counts)
    _find_thresholds(swelling, counts, thresholds)
    thresholds[:, [NEVER, UNSTATED]], thresholds[:, ALWAYS] = _HELD_IN + 1, _HELD_OUT
    _take_deepest(swelling, depths, thresholds, code, codes)


@inlined
def _row_of(values: np.ndarray, z: int, y: int) -> tuple[int, int]:
    """Return the row of an array on the grid that holds at the grid's row (z, y)."""
    return min(z, values.shape[0] - 1), min(y, values.shape[1] - 1)


@kernel
def _measure_depths(swelling: Swelling, depths: np.ndarray, counts: np.ndarray) -> None:
    """Fill `depths`, and count the free cells by (zone, group of levels, depth).

    Distances are smoothed first, or a swollen outline would show the steps of the grid.
    """
    layers, rows, columns = depths.shape
    distances, tile = swelling.distances, swelling.roughness
    for z in range(layers):
        for y in range(rows):
            row, own = distances[z, y], depths[z, y]
            under, above = distances[max(z - 1, 0), y], distances[min(z + 1, layers - 1), y]
            north, south = distances[z, max(y - 1, 0)], distances[z, min(y + 1, rows - 1)]
            noise = tile[z % tile.shape[0], y % tile.shape[1]]
            for column in range(columns):
                x, west, east = (
                    np.uint64(column),
                    np.uint64(max(column - 1, 0)),
                    np.uint64(min(column + 1, columns - 1)),
                )
                beside = row[west] + row[east] + north[x] + south[x] + under[x] + above[x]
                summed = max((2 * row[x] + beside) * (1 if row[x] > 0 else -1), 0)
                away = (
                    _LOG_DISTANCES[np.uint64(summed) // np.uint64(_STENCIL)] + noise[np.uint64(column & len(noise) - 1)]
                )
                away = min(max(away, 1), _OUTLINE - 2)
                own[x] = _OUTLINE + away if row[x] > 0 else _OUTLINE - away
            if len(swelling.freedom):
                freedom = swelling.freedom[z, y]
                for cell in range(np.uint64(columns)):
                    own[cell] = (
                        own[cell] if abs(row[cell]) <= freedom[cell] else _HELD_IN if row[cell] > 0 else _HELD_OUT
                    )
            levels, zones = (
                swelling.levels[_row_of(swelling.levels, z, y)],
                swelling.zones[_row_of(swelling.zones, z, y)],
            )
            free = swelling.free[z, y]
            for cell in range(np.uint64(columns)):
                if free[cell] and NEVER < levels[cell] < ALWAYS:
                    group = np.uint64(levels[cell] // LEVELS_PER_GROUP)
                    counts[zones[cell], group, np.uint64(own[cell])] += 1


@inlined
def _quantile(deeper: np.ndarray, peers: np.ndarray, share: float) -> int:
    """Return the depth from which on lies that `share` of the `peers`. `deeper` counts the cells at a depth or more."""
    wanted = 0.0
    for group in range(GROUPS):
        wanted += share * peers[group] * deeper[group, 0]
    low, high = _HELD_OUT + 1, _HELD_IN
    while low < high:
        middle, taken = (low + high) // 2, 0.0
        for group in range(GROUPS):
            if peers[group]:
                taken += peers[group] * (deeper[group, middle] + deeper[group, middle + 1]) / 2
        low, high = (middle + 1, high) if taken > wanted else (low, middle)
    return low


@kernel
def _find_thresholds(swelling: Swelling, counts: np.ndarray, thresholds: np.ndarray) -> None:
    """Fill `thresholds` (zone, level) with the least depth that the class takes. The `counts` are summed in place."""
    for zone in range(len(counts)):
        deeper = counts[zone]
        for group in range(GROUPS):
            for depth in range(_HELD_IN - 1, -1, -1):
                deeper[group, depth] += deeper[group, depth + 1]
        for level in range(ALWAYS):
            thresholds[zone, level] = _quantile(deeper, swelling.peers[level], swelling.shares[level])


@kernel
def _take_deepest(swelling: Swelling, depths: np.ndarray, thresholds: np.ndarray, code: int, codes: np.ndarray) -> None:
    layers, rows, columns = depths.shape
    for z in range(layers):
        for y in range(rows):
            levels, zones = (
                swelling.levels[_row_of(swelling.levels, z, y)],
                swelling.zones[_row_of(swelling.zones, z, y)],
            )
            free, own, row = swelling.free[z, y], depths[z, y], codes[z, y]
            for x in range(np.uint64(columns)):
                taken = free[x] & (own[x] >= thresholds[zones[x], levels[x]])
                row[x] = code if taken else row[x]
                free[x] ^= taken
