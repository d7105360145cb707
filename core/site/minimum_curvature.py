"""The paths of boreholes by minimum curvature: a circular arc joins each survey station to the next.

Along a length L over which the direction turns by the dogleg θ from t₁ to t₂, the hole moves by
L / 2 · (t₁ + t₂) · tan(θ / 2) / (θ / 2).
"""

from typing import NamedTuple

import numpy as np

_DOWN = (0.0, 0.0, -1.0)
_TURN_PER_PIECE = np.radians(1)  # a chord then strays from its arc by 0.2% of its length


class Stations(NamedTuple):
    """Surveyed directions, in any order, with each depth of a hole once."""

    holes: np.ndarray  # numbered from 0
    depths: np.ndarray  # along the hole
    azimuths: np.ndarray  # degrees clockwise from north
    plunges: np.ndarray  # degrees below the horizontal

    def subset(self, chosen: np.ndarray) -> "Stations":
        """Return some of the stations."""
        return Stations(self.holes[chosen], self.depths[chosen], self.azimuths[chosen], self.plunges[chosen])


class HolePaths:
    """A hole runs straight above its first station and below its last, and straight down if it has none."""

    def __init__(self, stations: Stations, count: int) -> None:
        order = np.lexsort((stations.depths, stations.holes))
        holes, depths = stations.holes[order], stations.depths[order]
        azimuths, plunges = np.radians(stations.azimuths[order]), np.radians(stations.plunges[order])
        across = np.where(abs(stations.plunges[order]) == 90, 0, np.cos(plunges))
        directions = np.column_stack([across * np.sin(azimuths), across * np.cos(azimuths), -np.sin(plunges)])

        at_collars = np.tile(_DOWN, (count, 1))
        surveyed, first = np.unique(holes, return_index=True)
        at_collars[surveyed] = directions[first]
        below = depths > 0
        keys = np.concatenate([_keys(np.arange(count), np.zeros(count)), _keys(holes[below], depths[below])])
        order = np.argsort(keys)
        self._keys = keys[order]
        self._directions = np.concatenate([at_collars, directions[below]])[order]

        # Each station's arc leads to the next. A hole's last one is straight and endless.
        is_last = np.append(np.diff(self._keys.real) != 0, True)
        self._next = np.where(is_last[:, None], self._directions, np.roll(self._directions, -1, axis=0))
        self._lengths = np.where(is_last, np.inf, np.append(np.diff(self._keys.imag), 0))
        chords = np.linalg.norm(self._next - self._directions, axis=1)
        self._doglegs = 2 * np.arcsin(np.minimum(chords / 2, 1))
        steps = self._along(np.arange(len(keys)), np.where(is_last, 0, self._lengths))
        travelled = np.cumsum(steps, axis=0) - steps
        self._offsets = travelled - travelled[np.searchsorted(self._keys, self._keys.real)]

    def dogleg_above(self, holes: np.ndarray, depths: np.ndarray) -> np.ndarray:
        """Return the degrees by which the hole turns on its way to each station from the one above."""
        above = np.searchsorted(self._keys, _keys(holes, depths)) - 1
        return np.where(depths > 0, np.degrees(self._doglegs[above]), 0)

    def offsets(self, holes: np.ndarray, depths: np.ndarray) -> np.ndarray:
        """Return the (east, north, up) from the collar to each depth, in the depths' unit."""
        station = np.searchsorted(self._keys, _keys(holes, np.maximum(depths, 0)), "right") - 1
        return self._offsets[station] + self._along(station, depths - self._keys.imag[station])

    def vertices(self, holes: np.ndarray, tops: np.ndarray, bottoms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the interval and the depth of each vertex: its top, as many as its bends need, and its bottom."""
        curved = np.flatnonzero(self._doglegs > 1e-9)
        pieces = np.ceil(self._doglegs[curved] / _TURN_PER_PIECE).astype(np.int64)
        arc, step = ranges(pieces + 1)
        bends = self._keys[curved[arc]] + 1j * self._lengths[curved[arc]] * step / pieces[arc]
        bends = np.unique(bends.round(6))
        first = np.searchsorted(bends, _keys(holes, tops + 1e-6), "right")
        inner = np.maximum(np.searchsorted(bends, _keys(holes, bottoms - 1e-6)) - first, 0)
        interval, place = ranges(inner + 2)
        depths = np.where(place == 0, tops[interval], bottoms[interval])
        is_inner = (place > 0) & (place <= inner[interval])
        depths[is_inner] = bends.imag[(first[interval] + place - 1)[is_inner]]
        return interval, depths

    def _along(self, station: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """Return the move over `lengths` down from each station."""
        start, dogleg = self._directions[station], self._doglegs[station][:, None]
        share = np.maximum(lengths / self._lengths[station], 0)[:, None]
        # The direction turns at a steady rate. sinc keeps the weights finite where the hole is straight.
        end = (1 - share) * _sinc((1 - share) * dogleg) * start + share * _sinc(share * dogleg) * self._next[station]
        end /= _sinc(dogleg)
        half_turn = share * dogleg / 2
        return lengths[:, None] / 2 * (start + end) * _sinc(half_turn) / np.cos(half_turn)


def ranges(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return, for `range(count)` of each count laid end to end, each entry's owner and its place in its range."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def _keys(holes: np.ndarray, depths: np.ndarray) -> np.ndarray:
    """Complex numbers sort by their real part and then their imaginary one: by hole, then by depth."""
    return holes + 1j * depths


def _sinc(angle: np.ndarray) -> np.ndarray:
    return np.sinc(angle / np.pi)
