"""The step to the inequality data. A value that keeps its bounds stays, and one that breaks them is drawn anew."""

import numpy as np

from ...geostats.covariance import covariances_between, within
from ...geostats.gaussian.bounds import Bounds
from ...geostats.gaussian.conditional import Anchors, narrow_as_data
from ...geostats.gaussian.truncated import folded
from ...geostats.table_sums import TableSums
from ...grid import HardData
from ..conditions.arrays import at_cells
from ..problem import Problem
from .exact_conditioning import MIN_NUGGET, correlations, normal_scores, value_range

_ROUNDS = 3  # kriging towards one bound may break the next
_MOST_POINTS = 2000  # that are drawn in a round
_MOST_OF_AREAS = 300
_NEIGHBOURS, _MOST_HELD = 8, 2000  # of the data around the drawn cells
_STEADY = 3  # cells, for each one that is drawn
_ROOM = 0.5  # of the image's standard deviation: how far values may go past a bound that lies beyond the image's


class Bounding:
    """Brings the first variable, which is continuous, within its bounds. Threads may share it.

    The cells that break a bound are drawn from the truncated law of a Gaussian field with the image's histogram and
    covariance, given the data. Their change is kriged in normal scores, so the patterns around them rise or sink
    whole. In an area of bounds only the worst cell of each block is drawn. What is left is folded back.
    """

    def __init__(self, problem: Problem, lengths: np.ndarray) -> None:
        variable, self._shape = problem.primary, problem.shape
        self._data = variable.hard_data.cells
        bounds = Bounds.from_sides(problem.lower, problem.upper)
        bounds = bounds if variable.data_error else bounds.without(self._data)
        if problem.mask is not None:
            bounds = bounds.subset(at_cells(problem.mask, bounds.cells, problem.shape))
        self._bounds = bounds = bounds._replace(lower=np.minimum(bounds.lower, bounds.upper))
        self._are_points = bounds.are_points(problem.shape)
        self._lengths = np.maximum(lengths, 1)

        room = _ROOM * float(np.nanstd(variable.image))
        low, high = problem.from_images(value_range, 0)
        low = min(low, variable.hard_data.values.min(initial=low), bounds.upper.min(initial=np.inf) - room)
        high = max(high, variable.hard_data.values.max(initial=high), bounds.lower.max(initial=-np.inf) + room)
        self._scores = problem.from_images(normal_scores, 0, (float(low), float(high)))
        self._in_scores = bounds.mapped(self._scores.of)  # where a side has no bound, that of the limits
        table = problem.from_images(correlations, 0, tuple(lengths), problem.shape[0] > 1)
        self._table = within(table, np.array(problem.shape) - 1)

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return `field`, a (z, y, x) array that is overwritten, within its bounds."""
        bounds, held = self._bounds, self._data
        for done in range(_ROUNDS + 1):
            values = field.flat[bounds.cells]
            broken = np.flatnonzero((values < bounds.lower) | (values > bounds.upper))
            if not len(broken):
                return field
            if done < _ROUNDS and len(new := broken[~np.isin(bounds.cells[broken], held)]):
                drawn = self._worst(new, values, self._are_points[new] if done else None)
                # Cells of an area that keep their bounds hold the rest down, or all would rise with the worst.
                keeping = np.delete(bounds.cells, np.union1d(broken, np.flatnonzero(self._are_points)))
                steady = generator.choice(keeping, min(len(keeping), _STEADY * len(drawn.cells), _MOST_HELD), False)
                self._redraw(field, drawn, held, np.setdiff1d(steady, held), generator)
                held = np.union1d(held, drawn.cells)
        scores = folded(self._scores.of(values), self._in_scores.lower, self._in_scores.upper)
        field.flat[bounds.cells[broken]] = self._scores.values_of(scores[broken])
        bounds.keep(field)
        return field

    def _worst(self, broken: np.ndarray, values: np.ndarray, chosen: np.ndarray | None) -> Bounds:
        """Return the bounds to draw in, in scores: the broken points, and the worst cells of the broken areas."""
        broken = broken if chosen is None else broken[chosen]
        own, points = self._in_scores.subset(broken), self._are_points[broken]
        scores = self._scores.of(values[broken])
        is_low = values[broken] < self._bounds.lower[broken]
        misses = Bounds(
            own.cells, np.where(is_low, own.lower - scores, -np.inf), np.where(is_low, np.inf, own.upper - scores)
        )
        of_areas = misses.subset(~points).thinned(self._shape, _MOST_OF_AREAS, smallest=int(self._lengths[1:].min()))
        cells = np.union1d(misses.subset(points).thinned(self._shape, _MOST_POINTS).cells, of_areas.cells)
        return own.subset(np.searchsorted(own.cells, cells))

    def _redraw(
        self, field: np.ndarray, drawn: Bounds, held: np.ndarray, steady: np.ndarray, generator: np.random.Generator
    ) -> None:
        """Draw the cells of `drawn`, and krige their change into `field`. `held` cells stay, `steady` ones nearly."""
        if not len(drawn.cells):
            return
        kept = field.flat[held]
        near = self._nearest(np.concatenate([held[~np.isnan(kept)], steady]), drawn.cells)
        data, drawn = narrow_as_data(HardData(near, self._scores.of(field.flat[near])), drawn)
        places = np.array(np.unravel_index(np.concatenate([data.cells, drawn.cells]), self._shape))
        anchors = Anchors(covariances_between(self._table, places, places), data, drawn, MIN_NUGGET)
        weights = anchors.weights(self._scores.of(field.flat[anchors.cells]), generator)
        for box, shifts in TableSums(self._table, self._shape, places).by_box(weights):
            field[box] = self._scores.shifted(field[box], shifts)
        field.flat[anchors.cells] = self._scores.shifted(field.flat[anchors.cells], MIN_NUGGET * weights)
        field.flat[held] = kept

    def _nearest(self, cells: np.ndarray, others: np.ndarray) -> np.ndarray:
        """Return the `cells`, or if they are too many to krige with, those nearest to the `others`."""
        if len(cells) <= _MOST_HELD:
            return cells
        from scipy import spatial

        places, around = (np.transpose(np.unravel_index(own, self._shape)) / self._lengths for own in (cells, others))
        distances, found = spatial.KDTree(places).query(around, _NEIGHBOURS)
        by_distance = found.ravel()[np.argsort(distances, axis=None, kind="stable")]
        return cells[by_distance[np.sort(np.unique(by_distance, return_index=True)[1])[:_MOST_HELD]]]
