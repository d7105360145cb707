"""Logged intervals along boreholes: their missing ends, overlaps and gaps. Depths grow down the hole."""

import numpy as np

# Two ends this close count as touching. Single precision rounds a depth of 1,000 by as much.
TOUCHING = 1e-4


def previous_in_hole(holes: np.ndarray, depths: np.ndarray) -> np.ndarray:
    """Return the interval above each, or -1. One without a depth stays below the interval listed before it."""
    listed = np.argsort(holes, kind="stable")
    starts = np.append(True, np.diff(holes[listed]) != 0)
    known = np.maximum.accumulate(np.where(starts | ~np.isnan(depths[listed]), np.arange(len(holes)), 0))
    order = listed[np.lexsort((np.nan_to_num(depths[listed][known], nan=-np.inf), holes[listed]))]
    previous = np.empty(len(holes), np.int64)
    previous[order] = np.where(starts, -1, np.roll(order, 1))
    return previous


def tops_from_bases(holes: np.ndarray, bases: np.ndarray) -> np.ndarray:
    """Return each bed's top: the base of the bed above, or the collar."""
    previous = previous_in_hole(holes, bases)
    return np.where(previous < 0, 0, bases[previous])


def bases_from_tops(holes: np.ndarray, tops: np.ndarray) -> np.ndarray:
    """Return each bed's base: the top of the bed below, or NaN for the last."""
    previous = previous_in_hole(holes, tops)
    bases = np.full(len(holes), np.nan)
    bases[previous[previous >= 0]] = tops[previous >= 0]
    return bases


def deepest_above(holes: np.ndarray, tops: np.ndarray, bottoms: np.ndarray) -> np.ndarray:
    """Return, of the hole's intervals that start above each, the one that reaches deepest, or -1.

    An interval overlaps that one if it starts above its bottom, and leaves a gap if it starts below.
    """
    order = np.lexsort((-bottoms, tops, holes))
    by_reach = np.lexsort((bottoms, holes))
    rank = np.empty(len(holes), np.int64)
    rank[by_reach] = np.arange(len(holes))
    deepest = np.roll(by_reach[np.maximum.accumulate(rank[order])], 1)
    above = np.empty(len(holes), np.int64)
    above[order] = np.where(np.diff(holes[order], prepend=-1) == 0, deepest, -1)
    return above
