"""Auxiliary variables: each is known on the grid and over the image, and the two halves are put in one unit."""

import logging
from typing import Any

import numpy as np

from ...checks import as_volume, real_number
from ...errors import TerraquiltError
from ...grid import Triple
from ...variable import Coding, distinct_values, listing, sample_of
from ..problem import Role, Variable
from .arrays import as_list, at_cells, on_grid, report_holes, require_known, sample_cells, stretched, with_holes_filled
from .derived import DERIVATIONS, derived_half
from .variables import pooled

log = logging.getLogger(__name__)

MATCHINGS = ("auto", "value", "rank", "class")
MAX_CLASSES = 16  # of an auxiliary of classes, such as a geological map. More whole numbers are steps of a trend
_MAX_OUTSIDE = 0.2  # the share of the grid's values that may lie beyond the image's, if both have one unit
_MIN_SPAN = 0.05  # of the image's range: the grid's values span less if they are fractions, and those percentages
_QUANTILES = 1024


def auxiliary_variables(
    auxiliary: Any,
    image_auxiliary: Any,
    *,
    primary: Variable,
    shape: Triple,
    mask: np.ndarray | None,
    matching: str | None,
    weight: Any,
) -> tuple[Variable, ...]:
    """Pair the arrays on the grid with those over the images, in order."""
    on_the_grid, halves = as_list(auxiliary), as_list(image_auxiliary)
    count, zones = len(on_the_grid), len(primary.images)
    if len(halves) not in (count, count * zones):
        raise TerraquiltError(
            f"There are {count} auxiliary variable(s) on the grid, but {len(halves)} over the training image. "
            "They are paired in order: give each its partner (IMAGE_AUXILIARY), or have that derived from the image "
            f"(DERIVE_AUXILIARY; in Python, put one of these words in its place: {', '.join(DERIVATIONS)})."
        )
    if matching not in (None, *MATCHINGS):
        raise TerraquiltError(f"The auxiliary matching must be one of {', '.join(MATCHINGS)}, not {matching!r}.")
    weight = 1.0 if weight is None else real_number(weight, "auxiliary weight", 0)
    variables = []
    for index, given in enumerate(on_the_grid):
        name = f"auxiliary {index + 1}"
        values = on_grid(given, shape, name)
        require_known(values, mask, name)
        report_holes(values, mask, name, "where it says nothing")
        images = _over_images(halves[index::count], primary, values, name)
        inside = at_cells(values, sample_cells(shape, mask), shape)
        sample = sample_of(values if np.isnan(inside).all() else inside, inside.size)
        categorical = matching == "class" or (matching in (None, "auto") and _are_classes(values, pooled(images)))
        if categorical:
            values = _in_classes_of(pooled(images), values, name)
        elif _needs_ranks(sample, sample_of(pooled(images)), matching, name):
            values = _by_rank(values, sample, sample_of(pooled(images)))
        coding = Coding.of(pooled(images), categorical, name)
        unaligned = values if matching in (None, "auto") and not categorical else None
        variables.append(Variable(name, coding, images, Role.AUXILIARY, weight, values=values, unaligned=unaligned))
    return tuple(variables) if weight else ()


def _over_images(halves: list[Any], primary: Variable, values: np.ndarray, name: str) -> tuple[np.ndarray, ...]:
    """Return the half over each zone's image. `halves` has one for each zone, or one for all."""
    images: list[np.ndarray] = []
    for zone, image in enumerate(primary.images):
        half = halves[zone % len(halves)]
        if isinstance(half, str):
            half = derived_half(half, primary, zone, values, name)
        elif zone < len(halves):
            half = _fitted(half, image.shape, f"image's half of the {name}")
        else:
            log.info("The image of zone %d has no half of the %s: the training image's is laid over it.", zone, name)
            half = stretched(images[0], image.shape)
        report_holes(half, ~np.isnan(image), f"image's half of the {name}", "which take that of the nearest cell")
        images.append(with_holes_filled(half))
    if np.ptp(pooled(images)) == 0:
        raise TerraquiltError(
            f"The image's half of the {name} has one value, so it tells no part of the image from another. "
            "Give one that varies as the image's patterns do."
        )
    return tuple(images)


def _fitted(half: Any, shape: tuple[int, ...], name: str) -> np.ndarray:
    volume = as_volume(half, name)
    if any(side not in (1, length) for side, length in zip(volume.shape, shape, strict=True)):
        raise TerraquiltError(
            f"The {name} has the shape {np.shape(half)}, but the image has {shape[shape[0] == 1 :]}. "
            "Give it on the image's cells, and check that the two halves are not exchanged."
        )
    if np.isnan(volume).all():
        raise TerraquiltError(f"The {name} has no known cell. Check its nodata value.")
    return np.broadcast_to(volume, shape).astype(np.float32, order="C")


def _are_classes(values: np.ndarray, image: np.ndarray) -> bool:
    """Whether both halves are a few whole numbers, and most of the grid's are the image's too."""
    classes = distinct_values(image, MAX_CLASSES)
    if classes is None or (classes % 1).any():
        return False
    own = distinct_values(values, MAX_CLASSES)
    return own is not None and not (own % 1).any() and bool(np.isin(own, classes).mean() > 0.5)


def _in_classes_of(image: np.ndarray, values: np.ndarray, name: str) -> np.ndarray:
    """Return `values`, unknown where the image's half lacks their class."""
    foreign = ~np.isin(values, np.unique(image)) & ~np.isnan(values)
    if (foreign | np.isnan(values)).all():
        raise TerraquiltError(f"The {name} shares no class with its image's half. Give both the same codes.")
    log.info("The %s is matched with its image's half by class.", name)
    if foreign.any():
        lacking = listing(np.unique(values[foreign]))
        log.warning("The %s says nothing in the classes that its image's half lacks: %s.", name, lacking)
    return np.where(foreign, np.float32(np.nan), values)


def _needs_ranks(sample: np.ndarray, image: np.ndarray, matching: str | None, name: str) -> bool:
    """Whether to match by rank: as the user says, or else if the halves seem to have different units."""
    if matching == "rank":
        return True
    low, high = float(image.min()), float(image.max())
    slack = 0.1 * (high - low)
    outside = np.mean((sample < low - slack) | (sample > high + slack))
    differ = outside > _MAX_OUTSIDE or 0 < np.ptp(sample) < _MIN_SPAN * (high - low)
    spans = f"The {name} spans {sample.min():.4g} to {sample.max():.4g}, and its image's half {low:.4g} to {high:.4g}"
    if matching == "value":
        if differ:
            log.warning("%s. They are matched by value, as asked: check that they have one unit.", spans)
        return False
    log.info("%s: they are matched by %s.", spans, "rank, since their units seem to differ" if differ else "value")
    return bool(differ)


def _by_rank(values: np.ndarray, sample: np.ndarray, image: np.ndarray) -> np.ndarray:
    """Give each value the image's value of the same rank. Equal values take the middle of their ranks."""
    ordered = np.sort(sample)
    knots = np.unique(ordered[np.linspace(0, len(ordered) - 1, _QUANTILES).astype(int)])
    ranks = (np.searchsorted(ordered, knots, "left") + np.searchsorted(ordered, knots, "right")) / (2 * len(ordered))
    targets = np.quantile(image, ranks)
    matched = np.stack([np.interp(layer, knots, targets).astype(np.float32) for layer in values])
    return np.where(np.isnan(values), values, matched)
