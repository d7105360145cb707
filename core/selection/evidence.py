"""What each method makes of the samples: how much each data event supports each image."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import progress
from .coding import ClassCoding, RangeCoding, rank_coding
from .contours import contour_events, thresholds, triangulate
from .events import Events, Samples, events_at_nodes
from .matching import class_rates, first_matches, value_rates
from .prediction import Predictor

log = logging.getLogger(__name__)

_FEWEST_MATCHED = 0.5  # of the events, in an image that fits
_WORST_SHORTFALL = 0.1  # of a fitting image's mean log chance, against a prediction without any image
_STANDARD_ERRORS = 3


class Evidence(NamedTuple):
    """A method's findings."""

    members: np.ndarray  # (event, point): samples, or -1
    shares: np.ndarray  # (event, image); a row sums to 1, or to 0 if the event matches nowhere
    support: np.ndarray  # (sample, image): sums over the samples decide, and are resampled
    compatibility: np.ndarray
    informative: int  # events that could tell images apart
    fits: bool  # whether any image does


def _normalised(weights: np.ndarray) -> np.ndarray:
    """Scale the last axis to sum to 1. Adding in ascending order leaves no trace of the images' order."""
    return weights / np.maximum(np.sort(weights).sum(axis=-1, keepdims=True), 1e-300)


def by_prediction(images: Sequence[np.ndarray], samples: Samples, categorical: bool, radius: float | None) -> Evidence:
    """Weigh each image by the geometric mean of the chances that it gives the samples."""
    coding = ClassCoding(samples.values) if categorical else rank_coding(samples.values)
    predictor = Predictor(samples, coding.encode(samples.values), categorical, radius)
    scores = np.empty((len(images), len(predictor.predicted)))
    for number, image in enumerate(images):
        scores[number] = predictor.scores(coding.encode(image))
        progress.report((number + 1) / len(images))
    means = scores.mean(axis=1)
    shortfall = predictor.scores_without_image() - scores[means.argmax()]
    fits = shortfall.mean() <= max(_WORST_SHORTFALL, _STANDARD_ERRORS * shortfall.std() / np.sqrt(len(shortfall)))
    members = predictor.members()
    informative = np.count_nonzero(members[:, 1:].max(axis=1) >= 0)
    return Evidence(members, _normalised(np.exp(scores.T)), scores.T, _normalised(np.exp(means)), informative, fits)


def by_matching(
    images: Sequence[np.ndarray], samples: Samples, categorical: bool, radius: float | None, method: str
) -> Evidence | None:
    """Weigh each image by its share of each event's matches (equations 4 to 6). None if there is no contour."""
    coding = ClassCoding(samples.values) if categorical else RangeCoding(samples.values, images)
    wanted = coding.encode(samples.values)
    if method == "contours":
        events = _along_contours(samples, wanted if categorical else None, radius)
        if events is None or not len(events.members):
            return None
    else:
        events = events_at_nodes(samples, radius, partial=method == "partial")
    members = events.members
    log.info("There are %d data events, with a radius of %.3g cells.", len(members), events.radius)
    found = np.empty((len(members), len(images)))
    for number, image in enumerate(images):
        search = (coding.encode(image), samples.cells, wanted, members)
        if method == "direct":
            found[:, number] = 1 / first_matches(*search, categorical)
        else:
            found[:, number] = class_rates(*search) if categorical else value_rates(*search)
        progress.report((number + 1) / len(images))
    matched = found > 0
    if method == "direct":  # the paths through the images advance together, and the first match takes the event
        found = matched * (found == found.max(axis=1, keepdims=True)).astype(float)
    shares = _normalised(found)
    # Events around one sample are near copies of each other, so they are resampled as one.
    support = np.zeros((len(wanted), len(images)))
    np.add.at(support, members[:, 0], shares)
    support = support[support.any(axis=1)]
    totals = support.sum(axis=0) if len(support) else np.ones(len(images))
    fits = matched.sum(axis=0).max() >= _FEWEST_MATCHED * len(members)
    return Evidence(members, shares, support, _normalised(totals), len(support), fits)


def _along_contours(samples: Samples, classes: np.ndarray | None, radius: float | None) -> Events | None:
    triangulation = triangulate(samples.positions)
    if triangulation is None:
        return None
    if classes is None:
        cuts = thresholds(samples, triangulation)
        log.info("Contours are drawn at the values %s.", [float(f"{cut:.4g}") for cut in cuts])
        classes = np.searchsorted(cuts, samples.values).astype(np.uint8)
    return contour_events(samples, triangulation, classes, radius)
