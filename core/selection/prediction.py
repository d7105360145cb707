"""How well an image predicts each sample from its neighbours: the method `auto`.

The chance of all the samples is a product, over a sweep of the field, of each sample's chance given those
before it. A few neighbours stand for all of those (Vecchia's approximation), and the image gives the chance
as a frequency: among the places that show the neighbours, the share that shows the sample too. Two sweeps take
the nearest neighbours. Two more take those that the image ties most closely to the sample, such as the ones
along its channels. Neither choice looks at the value that is predicted.
"""

import numpy as np
from scipy.spatial import cKDTree

from ..kernels.jit import kernel
from .coding import RANK_STEPS
from .events import SampleCells, evenly
from .planes import KNOWN, WORD, count, narrow, pack, reset

# Samples that predict each sample. With more, an image has too few places that match them all.
NEIGHBOURS = 4
# A small survey needs all the evidence there is. In a large one the extra effort changes little.
_SMALL_SURVEY = 100  # samples
# The nearest samples, among which a sweep looks for neighbours that it has already visited.
_SEARCHED = 20
_SEARCHED_IF_SMALL = 32
# Events are also tried smaller and larger, which averages out the accidents of one image.
_SCALES_IF_SMALL = (1, 0.7, 1.3)
_MAX_PREDICTED = 5000
_MAX_PLACES = 2**19
# South, east, north and west. The small terms order the samples of one row, or of one borehole.
_SWEEPS = np.array([[1e-9, 1, 1e-4], [-1e-9, -1e-4, 1], [-1e-9, -1, -1e-4], [1e-9, 1e-4, -1]])
_BY_DISTANCE = 2  # this many sweeps, the first, choose neighbours by distance alone
_CHANCE_CORRELATION = 0.1  # a small image shows this much at any lag
# A bonus on a neighbour's correlation for being near: this much at the usual distance between nearest samples.
_NEARNESS = 0.25
# The weight of the estimate without each neighbour, as a share of the places.
PRIOR_WEIGHTS = (0.001, 0.005, 0.025, 0.1)
NOISE = 0.1  # changes of a chance that are smaller than this many standard deviations are damped
FLOOR = 0.002  # no sample is impossible: it may be wrong
# How far a continuous value may lie from a neighbour's, and from the predicted sample's, in codes.
NEIGHBOUR_WINDOW = round(0.15 * RANK_STEPS)
SAMPLE_WINDOW = round(0.05 * RANK_STEPS)


class Predictor:
    """The samples with their neighbours in each sweep, ready to be sought in any image."""

    def __init__(self, samples: SampleCells, codes: np.ndarray, categorical: bool, radius: float | None) -> None:
        self.cells = samples.cells
        self.codes = codes.astype(np.int64)
        positions = samples.positions
        self.predicted = evenly(len(codes), _MAX_PREDICTED)
        searched, scales = (_SEARCHED_IF_SMALL, _SCALES_IF_SMALL) if len(codes) <= _SMALL_SURVEY else (_SEARCHED, [1])
        self.scales = np.array(scales, float)
        ranks = range(2, min(searched + 1, len(codes)) + 1)
        distances, self.around = cKDTree(positions).query(positions[self.predicted], ranks)
        advance = positions @ _SWEEPS.T
        before = (advance[self.around] < advance[self.predicted, None]) & (distances <= (radius or np.inf))[..., None]
        self.before = np.ascontiguousarray(before.transpose(0, 2, 1))  # (sample, sweep, around)
        self.nearness = _NEARNESS * np.median(distances[:, 0]) / distances
        self.nearest = _best_neighbours(self.around, self.before, self.nearness)

        # The planes: one for each window of codes, after `KNOWN`.
        levels, level_of = np.unique(self.codes, return_inverse=True)
        self.as_neighbour = self.as_sample = as_indicator = level_of + 1
        self.lowest = levels
        self.highest = levels
        self.window = 0
        if not categorical:
            self.lowest = np.concatenate((levels - NEIGHBOUR_WINDOW, levels - SAMPLE_WINDOW, [0]))
            self.highest = np.concatenate((levels + NEIGHBOUR_WINDOW, levels + SAMPLE_WINDOW, [int(np.median(codes))]))
            self.as_sample = self.as_neighbour + len(levels)
            self.window = SAMPLE_WINDOW
            as_indicator = np.full(len(codes), len(self.lowest))  # the lower half of the values
        self.lags, self.lag_of = _distinct_lags(self.cells, self.predicted, self.around, as_indicator)

    def counts(self, image: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the neighbours as (sample, sweep, neighbour), and shares of the image's places.

        The shares are (neighbours used, 2, sample, sweep): of places with the neighbours, and with the sample too.
        """
        planes, strips = pack(image, self.lowest, self.highest)
        strips = strips[evenly(len(strips), max(1, _MAX_PLACES // (WORD * image.shape[1])))]
        places = np.empty((len(strips), image.shape[1]), np.uint64)
        correlations = np.empty(len(self.lags))
        _correlate(planes, strips, self.lags, places, correlations)
        correlated = np.maximum(correlations - _CHANCE_CORRELATION, 0)[self.lag_of]
        neighbours = _best_neighbours(self.around, self.before, self.nearness + correlated)
        neighbours[:, :_BY_DISTANCE] = self.nearest[:, :_BY_DISTANCE]
        counts = np.zeros((NEIGHBOURS + 1, 2, *neighbours.shape[:2]))
        _count_events(
            planes,
            strips,
            self.cells,
            self.predicted,
            neighbours,
            self.as_neighbour,
            self.as_sample,
            self.scales,
            places,
            counts,
        )
        return neighbours, counts / counts[0, 0, 0, 0]

    def chances(self, image: np.ndarray) -> np.ndarray:
        """Return (sample, sweep): the chance that the image gives the sample, revised by one neighbour at a time."""
        counts = self.counts(image)[1]
        chance = counts[0, 1]
        for (around, matches), weight in zip(counts[1:], PRIOR_WEIGHTS, strict=True):
            change = (matches - chance * around) / (around + weight)
            chance = chance + change * change**2 / (change**2 + NOISE**2 * chance * (1 - chance) + 1e-12)
        return chance

    def scores(self, image: np.ndarray) -> np.ndarray:
        """Return the log chance of each predicted sample."""
        return np.log(self.chances(image) + FLOOR).mean(axis=1)

    def scores_without_image(self) -> np.ndarray:
        """Return the scores of the best blend of the samples' histogram and the nearest neighbour's value."""
        own = self.codes[self.predicted]
        nearest = self.nearest[:, :, 0]
        ordered = np.sort(self.codes)
        alike = np.searchsorted(ordered, own + self.window, "right") - np.searchsorted(ordered, own - self.window)
        share = (alike[:, None] - 0.5) / len(ordered)
        repeats = np.where(nearest < 0, share, abs(self.codes[nearest] - own[:, None]) <= self.window)
        blends = np.linspace(0, 0.9, 7)[:, None, None]
        scores = np.log((1 - blends) * share + blends * repeats + FLOOR).mean(axis=2)
        return scores[scores.sum(axis=1).argmax()]

    def members(self) -> np.ndarray:
        """Return each predicted sample followed by its nearest neighbours, as the rows of `Events.members`."""
        nearest = self.nearest.transpose(0, 2, 1).reshape(len(self.predicted), -1)
        return np.column_stack((self.predicted, nearest))


def _distinct_lags(
    cells: np.ndarray, predicted: np.ndarray, around: np.ndarray, plane_of: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct (plane, dz, dy, dx) from a sample to one around it, and each pair's place among them."""
    _, rows, columns = 2 * np.ptp(cells, axis=0) + 1
    flat = cells @ np.array([rows * columns, columns, 1]) * 256
    keys = flat[around] - flat[predicted, None] + plane_of[around]
    distinct, lag_of = np.unique(keys.ravel(), return_inverse=True)
    pair = np.empty(len(distinct), np.int64)
    pair[lag_of] = np.arange(len(lag_of))
    other = around.ravel()[pair]
    lags = np.column_stack((plane_of[other], cells[other] - cells[predicted[pair // around.shape[1]]]))
    return lags, lag_of.reshape(around.shape)


def _best_neighbours(around: np.ndarray, before: np.ndarray, relevance: np.ndarray) -> np.ndarray:
    """Return (sample, sweep, neighbour): the samples before that have the most `relevance`, then -1."""
    chosen = np.empty((*before.shape[:2], NEIGHBOURS), np.int64)
    _choose(around, before, relevance, np.empty(NEIGHBOURS), chosen)
    return chosen


@kernel
def _choose(
    around: np.ndarray, before: np.ndarray, relevance: np.ndarray, best: np.ndarray, chosen: np.ndarray
) -> None:
    for number in range(len(chosen)):
        for sweep in range(chosen.shape[1]):
            kept = chosen[number, sweep]
            for place in range(len(kept)):
                kept[place] = -1
                best[place] = 0.0
            for rank in range(around.shape[1]):
                sample = around[number, rank]
                value = relevance[number, rank] * before[number, sweep, rank]
                place = len(kept)
                while place and value > best[place - 1]:
                    place -= 1
                    if place + 1 < len(kept):
                        kept[place + 1] = kept[place]
                        best[place + 1] = best[place]
                    kept[place] = sample
                    best[place] = value


@kernel
def _correlate(
    planes: np.ndarray, strips: np.ndarray, lags: np.ndarray, places: np.ndarray, correlations: np.ndarray
) -> None:
    """Fill in the correlation of a plane with itself at each lag. One that few places show is drawn towards 0."""
    for number in range(len(lags)):
        plane = planes[lags[number, 0]]
        reset(places, strips, planes[KNOWN])
        known, marked = count(places, strips, plane)
        narrow(places, strips, plane, lags[number, 1], lags[number, 2], lags[number, 3])
        around, both = count(places, strips, plane)
        share = marked / known
        correlations[number] = (both - share * around) / ((around + 0.05 * marked) * (1 - share) + 1e-9)


@kernel
def _count_events(
    planes: np.ndarray,
    strips: np.ndarray,
    cells: np.ndarray,
    predicted: np.ndarray,
    neighbours: np.ndarray,
    as_neighbour: np.ndarray,
    as_sample: np.ndarray,
    scales: np.ndarray,
    places: np.ndarray,
    counts: np.ndarray,
) -> None:
    for number in range(len(predicted)):
        centre = cells[predicted[number]]
        own = planes[as_sample[predicted[number]]]
        reset(places, strips, planes[KNOWN])
        known, alike = count(places, strips, own)
        for sweep in range(neighbours.shape[1]):
            counts[0, 0, number, sweep] = known * len(scales)
            counts[0, 1, number, sweep] = alike * len(scales)
            for scale in scales:
                reset(places, strips, planes[KNOWN])
                for used in range(neighbours.shape[2]):
                    neighbour = neighbours[number, sweep, used]
                    if neighbour < 0:
                        break
                    cell = cells[neighbour]
                    dz = int(np.rint(scale * (cell[0] - centre[0])))
                    dy = int(np.rint(scale * (cell[1] - centre[1])))
                    dx = int(np.rint(scale * (cell[2] - centre[2])))
                    narrow(places, strips, planes[as_neighbour[neighbour]], dz, dy, dx)
                    around, matches = count(places, strips, own)
                    counts[used + 1, 0, number, sweep] += around
                    counts[used + 1, 1, number, sweep] += matches
