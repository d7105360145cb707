"""The rule of a truncated plurigaussian model (Armstrong et al. 2011), fitted to the contacts between classes.

The fields are independent, and are taken in turn. Each is cut into its own classes, in order, and passes its highest
part on to the next field; the last passes it to the last class. Classes of one field touch only their neighbours in it,
as a levee lies between channel and floodplain. Classes of different fields cut across each other.
"""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

_STEPS = 96
_ANGLES = np.linspace(0, np.pi / 2, _STEPS + 1)  # the arccosine of the correlation between two cells
_LAGS = np.sqrt(-np.log(np.cos(_ANGLES)))  # in lengths, for the correlation exp(-h²)
_STRAY = 1e-4  # the share of pairs that follow no rule, so that one odd contact does not forbid an order
_ORDER_COST = 3.0  # of the log likelihood, for each class that shares a field: without evidence, none does
_MAX_SEARCHED = 10  # classes. The search grows with about the fourth power of their number

Layout = tuple[tuple[int, ...], ...]  # the classes of each field. The last holds the last class alone, and is no field


class TruncatedField:
    """A Gaussian field that is cut into `classes`, and the `rest` that it passes on. Both are ranks among `shares`."""

    def __init__(self, classes: Sequence[int], rest: Sequence[int], shares: np.ndarray) -> None:
        self.classes, self.rest = list(classes), list(rest)
        own = np.r_[shares[self.classes], shares[self.rest].sum()]
        self.shares = own / own.sum()  # of its parts, among the cells that reach it
        self.parts = np.zeros((len(own), len(shares)))  # (part, class): 1 where the class belongs to the part
        self.parts[np.arange(len(classes)), self.classes] = 1
        self.parts[-1, self.rest] = 1
        self._joint = _joint_chances(self.shares)
        self._changes = 1 - np.trace(self._joint, axis1=1, axis2=2)

    def variogram(self, lags: np.ndarray) -> np.ndarray:
        """Return the chance that two cells lie in different parts, over that of two far apart. Lags are in lengths."""
        return np.interp(lags, _LAGS, self._changes) / self._changes[-1]

    def joint(self, lag: float) -> np.ndarray:
        """Return the chance of each pair of parts, in two cells at that lag."""
        step = min(float(np.interp(lag, _LAGS, np.arange(_STEPS + 1))), _STEPS - 1e-9)
        return np.asarray(self._joint[int(step)] * (1 - step % 1) + self._joint[int(step) + 1] * (step % 1))

    def lag_of(self, contacts: np.ndarray) -> float:
        """Return the lag, in lengths, at which its parts change as often as in the pairs `contacts` (class, class)."""
        counts = self.parts @ contacts @ self.parts.T
        # Half a contact is added: logs that never change show thick beds, not endless ones.
        changes = (counts.sum() - np.trace(counts) + 0.5) / (counts.sum() + 1)
        return float(np.interp(changes, self._changes, _LAGS))


class TruncationRule(NamedTuple):
    """The fields in their order, and the share of each class."""

    fields: tuple[TruncatedField, ...]
    shares: np.ndarray

    @classmethod
    def fitted(cls, shares: np.ndarray, contacts: np.ndarray) -> "TruncationRule":
        """Return the rule under which `contacts`, the symmetric counts of classes in neighbours, are likeliest."""

        @functools.cache
        def field_likelihood(classes: tuple[int, ...], rest: frozenset[int]) -> float:
            return _log_likelihood(TruncatedField(classes, sorted(rest), shares), shares, contacts)

        def likelihood(layout: Layout) -> float:
            return sum(field_likelihood(classes, frozenset(rest)) for classes, rest in _with_rests(layout))

        apart = tuple((int(rank),) for rank in np.argsort(shares, kind="stable"))
        *ordered, last = _seriation(contacts)
        layouts = [apart, (tuple(ordered), (last,))]
        if len(shares) <= _MAX_SEARCHED:
            for index, layout in enumerate(layouts):
                while likelihood(best := max(_neighbours(layout), key=likelihood)) > likelihood(layout) + 1e-6:
                    layouts[index] = layout = best
        return cls(tuple(TruncatedField(*own, shares) for own in _with_rests(max(layouts, key=likelihood))), shares)

    def staying(self, lags: Sequence[float]) -> np.ndarray:
        """Return the chance that two cells both have each class, given their lag in the lengths of each field."""
        chances, reached = np.zeros(len(self.shares)), 1.0
        for field, lag in zip(self.fields, lags, strict=True):
            alike = reached * np.diag(field.joint(lag))
            chances[field.classes], reached = alike[:-1], alike[-1]
        chances[self.fields[-1].rest] = reached
        return chances

    def variogram(self, lags: np.ndarray) -> np.ndarray:
        """Return the variogram of the classes with a sill of 1, if all fields have one length."""
        changes = np.array([1 - self.staying([lag] * len(self.fields)).sum() for lag in _LAGS])
        return np.interp(lags, _LAGS, changes / changes[-1])

    def cut(self, values: Iterator[np.ndarray], size: int) -> np.ndarray:
        """Return the flat ranks of the classes, each with just its share, from the `values` of each field in turn."""
        ranks = np.full(size, self.fields[-1].rest[0], np.uint8)
        free = np.arange(size)
        for field, own in zip(self.fields, values, strict=True):
            counts = np.maximum(np.rint(self.shares[field.classes] * size).astype(int), 1)
            ends = np.minimum(np.cumsum(counts), len(free) - 1)
            *parts, free = np.split(free[np.argpartition(own.ravel()[free], ends)], ends)
            for rank, cells in zip(field.classes, parts, strict=True):
                ranks[cells] = rank
        return ranks


def _joint_chances(shares: np.ndarray) -> np.ndarray:
    """Return (angle, part, part), by integrating the bivariate normal density over ρ (Plackett 1954)."""
    below = np.r_[0, np.cumsum(shares[:-1]), 1]
    cuts = special.ndtri(below[1:-1].clip(1e-12, 1 - 1e-12))
    middles = ((_ANGLES[1:] + _ANGLES[:-1]) / 2)[:, None, None]
    exponent = np.add.outer(cuts**2, cuts**2) - 2 * np.outer(cuts, cuts) * np.cos(middles)
    both_below = np.tile(np.minimum.outer(below, below), (_STEPS + 1, 1, 1))
    both_below[1:, 1:-1, 1:-1] -= np.exp(-exponent / (2 * np.sin(middles) ** 2)).cumsum(axis=0) / (4 * _STEPS)
    return np.maximum(np.diff(np.diff(both_below, axis=1), axis=2), 0)


def _log_likelihood(field: TruncatedField, shares: np.ndarray, contacts: np.ndarray) -> float:
    """Return what one field adds to the log likelihood of the `contacts`, in which each pair stands twice."""
    chances = field.joint(field.lag_of(contacts)) + _STRAY * np.outer(field.shares, field.shares)
    within = (field.parts @ contacts @ field.parts.T * np.log(chances)).sum() / 2
    # Beside a class of this field, a cell that is passed on takes its class by the shares alone.
    passed = contacts[np.ix_(field.classes, field.rest)] @ np.log(shares[field.rest] / shares[field.rest].sum())
    return float(within + passed.sum() - _ORDER_COST * (len(field.classes) - 1))


def _with_rests(layout: Layout) -> list[tuple[tuple[int, ...], list[int]]]:
    return [(classes, list(itertools.chain(*layout[index + 1 :]))) for index, classes in enumerate(layout[:-1])]


def _seriation(contacts: np.ndarray) -> list[int]:
    """Return an order in which classes that touch are close: that of the Fiedler vector."""
    links = contacts + 1e-6
    return np.argsort(np.linalg.eigh(np.diag(links.sum(axis=1)) - links)[1][:, 1], kind="stable").tolist()


def _neighbours(layout: Layout) -> Iterator[Layout]:
    """Yield the layouts in which one class has moved to any place in any field, or to a field of its own."""
    for moved in itertools.chain(*layout):
        others = [own for classes in layout if (own := tuple(rank for rank in classes if rank != moved))]
        options = [[*others[:index], (moved,), *others[index:]] for index in range(len(others) + 1)]
        for index, classes in enumerate(others):
            for place in range(len(classes) + 1):
                options.append([*others[:index], (*classes[:place], moved, *classes[place:]), *others[index + 1 :]])
        for *fields, last in options:
            yield (*fields, last[:-1], last[-1:]) if len(last) > 1 else (*fields, last)
