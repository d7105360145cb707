"""The best few candidates of a search, in order."""

from typing import NamedTuple

import numpy as np

from ..kernels.jit import inlined


class Shortlist(NamedTuple):
    distances: np.ndarray  # ascending; infinite for a free place
    positions: np.ndarray


def new_shortlist(length: int) -> Shortlist:
    """Return a shortlist of `length` places."""
    return Shortlist(np.full(length, np.inf), np.full(length, -1, np.int64))


@inlined
def clear(shortlist: Shortlist) -> None:
    """Free every place."""
    for place in range(len(shortlist.distances)):
        shortlist.distances[place], shortlist.positions[place] = np.inf, -1


@inlined
def worst(shortlist: Shortlist) -> float:
    """Return the distance that a candidate must beat."""
    return shortlist.distances[len(shortlist.distances) - 1]


@inlined
def offer(shortlist: Shortlist, distance: float, position: int) -> None:
    """Keep a candidate if it is among the best. Of equals the first stays, so offer in random order."""
    distances, positions = shortlist
    place = len(distances) - 1
    if distance < distances[place]:
        while place > 0 and distances[place - 1] > distance:
            distances[place], positions[place] = distances[place - 1], positions[place - 1]
            place -= 1
        distances[place], positions[place] = distance, position


@inlined
def holds(shortlist: Shortlist, position: int) -> bool:
    """Tell whether `position` is listed."""
    listed = False
    for place in range(len(shortlist.positions)):
        listed |= shortlist.positions[place] == position
    return listed
