"""How well an image predicts each sample from its neighbours: the method `auto`.

The chance of all the samples is a product, over a sweep of the field, of each sample's chance given those
before it. The nearest few stand for all of those (Vecchia's approximation), and the image gives the chance
as a frequency: among the places that show the neighbours, the share that shows the sample too.
"""

import numpy as np
from scipy.spatial import cKDTree

from ..jit import kernel
from .coding import RANK_STEPS
from .events import Samples, evenly
from .planes import KNOWN, WORD, count, narrow, pack, reset

NEIGHBOURS = 4
_SEARCHED = 24  # nearest samples, among which each sweep finds those before
_MOST_PREDICTED = 5000
_MOST_PLACES = 2**19
# North, east, south and west. The small terms order the samples of one row, or of one borehole.
_SWEEPS = np.array([[1e-9, 1, 1e-4], [-1e-9, -1e-4, 1], [-1e-9, -1, -1e-4], [1e-9, 1e-4, -1]])
# (scale, turn in radians). Pooling slightly deformed events evens out the accidents of a small image.
DEFORMATIONS = np.array([(1, 0), (0.7, 0), (1.3, 0), (1, 0.2), (1, -0.2)])
# The weight of the estimate without each neighbour, as a share of the places.
PRIOR_WEIGHTS = (0.001, 0.005, 0.025, 0.1)
NOISE = 0.1  # changes of a chance that are smaller than this many standard deviations are damped
FLOOR = 0.002  # no sample is impossible: it may be wrong
# How far a continuous value may lie from a neighbour's, and from the predicted sample's, in codes.
NEIGHBOUR_WINDOW, SAMPLE_WINDOW = round(0.15 * RANK_STEPS), round(0.05 * RANK_STEPS)


class Predictor:
    """The samples with their neighbours in each sweep, ready to be sought in any image."""

    def __init__(self, samples: Samples, codes: np.ndarray, categorical: bool, radius: float | None) -> None:
        self.cells, self.codes = samples.cells, codes.astype(np.int64)
        self.predicted = evenly(len(codes), _MOST_PREDICTED)
        self.neighbours = _neighbours_before(samples.positions, self.predicted, radius)  # (sample, sweep, nearest)
        levels, level_of = np.unique(self.codes, return_inverse=True)
        self.windows = np.array([0] if categorical else [NEIGHBOUR_WINDOW, SAMPLE_WINDOW])
        self.lowest, self.highest = ((levels + sign * self.windows[:, None]).ravel() for sign in (-1, 1))
        self.as_neighbour = level_of + 1
        self.as_sample = self.as_neighbour + len(self.lowest) - len(levels)
        scale, cosine, sine = DEFORMATIONS[:, 0], np.cos(DEFORMATIONS[:, 1]), np.sin(DEFORMATIONS[:, 1])
        self.deformations = np.column_stack((scale, scale * cosine, scale * sine))

    def counts(self, image: np.ndarray) -> np.ndarray:
        """Return (neighbours used, 2, sample, sweep): the shares of places with the neighbours, and the sample too."""
        planes, strips = pack(image, self.lowest, self.highest)
        strips = strips[evenly(len(strips), max(1, _MOST_PLACES // (WORD * image.shape[1])))]
        counts = np.zeros((self.neighbours.shape[2] + 1, 2, *self.neighbours.shape[:2]))
        places = np.empty((len(strips), image.shape[1]), np.uint64)
        events = (self.cells, self.predicted, self.neighbours, self.as_neighbour, self.as_sample, self.deformations)
        _count_events(planes, strips, *events, places, counts)
        return counts / counts[0, 0, 0, 0]

    def scores(self, image: np.ndarray) -> np.ndarray:
        """Return the log chance that the image gives each predicted sample."""
        counts = self.counts(image)
        chance = counts[0, 1]
        for (around, matches), weight in zip(counts[1:], PRIOR_WEIGHTS, strict=False):
            change = (matches - chance * around) / (around + weight)
            chance = chance + change * change**2 / (change**2 + NOISE**2 * chance * (1 - chance) + 1e-12)
        return np.log(chance + FLOOR).mean(axis=1)

    def scores_without_image(self) -> np.ndarray:
        """Return the scores of the best blend of the samples' histogram and the nearest neighbour's value."""
        own, nearest = self.codes[self.predicted], self.neighbours[:, :, 0]
        ordered, window = np.sort(self.codes), self.windows[-1]
        alike = np.searchsorted(ordered, own + window, "right") - np.searchsorted(ordered, own - window)
        share = (alike[:, None] - 0.5) / len(ordered)
        repeats = np.where(nearest < 0, share, abs(self.codes[nearest] - own[:, None]) <= window)
        blends = np.linspace(0, 0.9, 7)[:, None, None]
        scores = np.log((1 - blends) * share + blends * repeats + FLOOR).mean(axis=2)
        return scores[scores.sum(axis=1).argmax()]

    def members(self) -> np.ndarray:
        """Return each predicted sample followed by its neighbours, as the rows of `Events.members`."""
        return np.column_stack((self.predicted, self.neighbours.reshape(len(self.predicted), -1)))


def _neighbours_before(positions: np.ndarray, predicted: np.ndarray, radius: float | None) -> np.ndarray:
    distances, nearest = cKDTree(positions).query(
        positions[predicted], range(2, min(_SEARCHED + 1, len(positions)) + 1)
    )
    progress = _SWEEPS @ positions.T
    before = (progress[:, nearest] < progress[:, predicted, None]) & (distances <= (radius or np.inf))
    first = np.argsort(~before, axis=2, kind="stable")[:, :, :NEIGHBOURS]
    chosen = np.where(np.take_along_axis(before, first, 2), np.take_along_axis(nearest[None], first, 2), -1)
    return np.ascontiguousarray(chosen.transpose(1, 0, 2), np.int64)


@kernel
def _count_events(
    planes: np.ndarray,
    strips: np.ndarray,
    cells: np.ndarray,
    predicted: np.ndarray,
    neighbours: np.ndarray,
    as_neighbour: np.ndarray,
    as_sample: np.ndarray,
    deformations: np.ndarray,
    places: np.ndarray,
    counts: np.ndarray,
) -> None:
    for number in range(len(predicted)):
        centre, own = cells[predicted[number]], planes[as_sample[predicted[number]]]
        reset(places, strips, planes[KNOWN])
        known, alike = count(places, strips, own)
        for sweep in range(neighbours.shape[1]):
            counts[0, 0, number, sweep] = known * len(deformations)
            counts[0, 1, number, sweep] = alike * len(deformations)
            for deformation in range(len(deformations)):
                scale, cosine, sine = (
                    deformations[deformation, 0],
                    deformations[deformation, 1],
                    deformations[deformation, 2],
                )
                reset(places, strips, planes[KNOWN])
                for used in range(neighbours.shape[2]):
                    neighbour = neighbours[number, sweep, used]
                    if neighbour < 0:
                        break
                    cell = cells[neighbour]
                    z, y, x = cell[0] - centre[0], cell[1] - centre[1], cell[2] - centre[2]
                    dz, dy, dx = np.rint(scale * z), np.rint(cosine * y - sine * x), np.rint(sine * y + cosine * x)
                    narrow(places, strips, planes[as_neighbour[neighbour]], int(dz), int(dy), int(dx))
                    around, matches = count(places, strips, own)
                    counts[used + 1, 0, number, sweep] += around
                    counts[used + 1, 1, number, sweep] += matches
