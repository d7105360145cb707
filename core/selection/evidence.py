"""What each method makes of the samples: how much each data event supports each image."""

import logging
from typing import NamedTuple

import numpy as np

from .. import progress
from .coding import Codes
from .confidence import block_sums
from .contours import contour_events, thresholds, triangulate
from .events import Events, SampleCells, events_at_nodes
from .matching import TOLERANCE, class_rates, first_matches, value_rates
from .prediction import Predictor

log = logging.getLogger(__name__)

# With fewer boreholes, most resamplings would be the same as the whole set.
_MIN_BOREHOLES = 5
_MIN_MATCHED = 0.5  # the least share of the events that an image must match to fit
# How far an image's mean log probability may fall below that of a prediction without an image, and still fit.
_WORST_SHORTFALL = 0.1
# The shortfall must also exceed this many standard errors, so that a few samples raise no false alarm.
_STANDARD_ERRORS = 3


class EventSearch(NamedTuple):
    """How data events are drawn and matched. None is automatic."""

    method: str = "auto"
    radius: float | None = None  # r of the paper, in cells
    triangles: int | None = None  # its N
    tolerance: float | None = None  # its ε


class Evidence(NamedTuple):
    """A method's findings."""

    members: np.ndarray  # (event, point): samples, or -1
    shares: np.ndarray  # (event, image); a row sums to 1, or to 0 if the event matches nowhere
    support: np.ndarray  # (sample or block, image): the sums of the columns decide, and the rows are resampled
    compatibility: np.ndarray
    informative: int  # events that could tell images apart
    fits: bool  # whether any image does


def _normalised(weights: np.ndarray) -> np.ndarray:
    """Scale the last axis to sum to 1. Adding in ascending order leaves no trace of the images' order."""
    return weights / np.maximum(np.sort(weights).sum(axis=-1, keepdims=True), 1e-300)


def by_prediction(codes: Codes, samples: SampleCells, radius: float | None) -> Evidence:
    """Weigh each image by the geometric mean of the chances that it gives the samples."""
    predictor = Predictor(samples, codes.samples, codes.classes is not None, radius)
    scores = np.empty((len(codes.images), len(predictor.predicted)))
    for number, image in enumerate(codes.images):
        scores[number] = predictor.scores(image)
        progress.report((number + 1) / len(codes.images))
    means = scores.mean(axis=1)
    shortfall = predictor.scores_without_image() - scores[means.argmax()]
    fits = shortfall.mean() <= max(_WORST_SHORTFALL, _STANDARD_ERRORS * shortfall.std() / np.sqrt(len(shortfall)))
    members = predictor.members()
    informative = int(np.count_nonzero(members[:, 1:].max(axis=1) >= 0))
    return Evidence(
        members,
        shares=_normalised(np.exp(scores.T)),
        support=_by_borehole(scores.T, samples.cells[predictor.predicted]),
        compatibility=_normalised(np.exp(means)),
        informative=informative,
        fits=fits,
    )


def _by_borehole(scores: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Add up the (sample, image) `scores` of each column: a borehole's samples are alike, and are resampled as one."""
    if not np.ptp(cells[:, 0]):
        return scores
    columns, owners = np.unique(cells[:, 1:], axis=0, return_inverse=True)
    if len(columns) < _MIN_BOREHOLES:
        return scores
    return np.column_stack([np.bincount(owners.ravel(), own) for own in scores.T])


def by_matching(codes: Codes, samples: SampleCells, search: EventSearch) -> Evidence | None:
    """Weigh each image by its share of each event's matches (equations 4 to 6). None if there is no contour."""
    images = codes.images
    wanted = codes.samples
    categorical = codes.classes is not None
    method = search.method
    tolerance = (0.0 if categorical else TOLERANCE) if search.tolerance is None else search.tolerance
    if method == "contours":
        events = _along_contours(samples, wanted if categorical else None, search)
        if events is None or not len(events.members):
            return None
    else:
        events = events_at_nodes(samples, search.radius, partial=method == "partial")
    members = events.members
    log.info("There are %d data events, with a radius of %.3g cells.", len(members), events.radius)
    found = np.empty((len(members), len(images)))
    fewest_tries = np.full(len(members), np.inf)
    for number, image in enumerate(images):
        if method == "direct":
            found[:, number] = first_matches(image, samples.cells, wanted, members, tolerance, fewest_tries)
            fewest_tries = np.minimum(fewest_tries, found[:, number])
        elif categorical:
            found[:, number] = class_rates(image, samples.cells, wanted, members)
        else:
            found[:, number] = value_rates(image, samples.cells, wanted, members, tolerance)
        progress.report((number + 1) / len(images))
    if method == "direct":  # the paths through the images advance together, and the first match takes the event
        found = (np.isfinite(found) & (found == fewest_tries[:, None])).astype(float)
    shares = _normalised(found)
    matched = found.any(axis=1)
    support = block_sums(shares, samples.positions, members[:, 0].copy(), 2 * events.radius)
    totals = support.sum(axis=0) if len(support) else np.ones(len(images))
    informative = len(set(members[matched, 0].tolist()))  # events around one sample are near copies
    fits = int(np.count_nonzero(matched)) >= _MIN_MATCHED * len(members)
    return Evidence(members, shares, support, _normalised(totals), informative, fits)


def _along_contours(samples: SampleCells, classes: np.ndarray | None, search: EventSearch) -> Events | None:
    triangulation = triangulate(samples.positions)
    if triangulation is None:
        return None
    if classes is None:
        cuts = thresholds(samples, triangulation)
        log.info("Contours are drawn at the values %s.", [float(f"{cut:.4g}") for cut in cuts])
        classes = np.searchsorted(cuts, samples.values).astype(np.uint8)
    return contour_events(samples, triangulation, classes, radius=search.radius, triangles=search.triangles)
