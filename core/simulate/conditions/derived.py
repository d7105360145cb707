"""The image's half of an auxiliary variable, for the user who has only the grid's."""

import logging
from collections.abc import Callable

import numpy as np

from ...classes import distinct_values
from ...errors import TerraquiltError
from ..problem import Variable

log = logging.getLogger(__name__)

# The axis along which the position grows, and whether it grows with the index. Row 0 is north.
_POSITIONS = {
    "eastward": (2, True),
    "westward": (2, False),
    "northward": (1, False),
    "southward": (1, True),
    "upward": (0, True),
    "downward": (0, False),
}
DERIVATIONS = ("smoothed", *_POSITIONS)

_MIN_SIGMA = 0.5  # cells: less is no smoothing
_MAX_SIGMA = 1 / 8  # of the image's side: more leaves too few independent values to tell places apart
_SEARCH_STEPS = 7  # halvings of the range of the logarithm of sigma, which leave it within 3%
_SEARCH_SIDES = (16, 512, 512)  # of the part of a large image on which sigma is sought


def derived_half(way: str, variable: Variable, zone: int, values: np.ndarray, name: str) -> np.ndarray:
    """Return the half of the auxiliary `values` over the image of `zone`, in one of the `DERIVATIONS`."""
    image = variable.images[zone]
    if way == "smoothed" and _is_map_of(variable, values):
        return _generalized_like(image, values, name)
    if way == "smoothed":
        if variable.categorical and len(variable.coding.levels) > 2:
            log.info("High values of the %s are taken to go with the classes of high codes.", name)
        return _smoothed_like(_as_numbers(image, variable), values, name)
    if way not in _POSITIONS:
        raise TerraquiltError(f"The image's half of the {name} cannot be '{way}'. Choose: {', '.join(DERIVATIONS)}.")
    axis, ascending = _POSITIONS[way]
    if image.shape[axis] == 1:
        raise TerraquiltError(
            f"The image's half of the {name} cannot grow {way}: the image is one cell thick that way. Choose another."
        )
    position = np.linspace(0, 1, image.shape[axis], dtype=np.float32)[:: 1 if ascending else -1]
    return np.broadcast_to(np.expand_dims(position, [other for other in range(3) if other != axis]), image.shape).copy()


def _is_map_of(variable: Variable, values: np.ndarray) -> bool:
    """Whether `values` are a map of the variable's own classes, such as a coarse one to downscale."""
    found = distinct_values(values, len(variable.coding.levels)) if variable.categorical else None
    return found is not None and len(found) > 1 and bool(np.isin(found, variable.coding.levels).all())


def _generalized_like(image: np.ndarray, values: np.ndarray, name: str) -> np.ndarray:
    """Return the image's prevailing class around each cell, in bodies as large as those of `values`."""
    classes = np.unique(image[~np.isnan(image)])
    wanted = _contacts(values)
    whole_columns = np.inf if len(values) == 1 else 0

    def prevailing(part: np.ndarray, sigma: float) -> np.ndarray:
        shares = [_smoothed((part == code).astype(np.float32), (whole_columns, sigma, sigma)) for code in classes]
        return np.broadcast_to(classes[np.argmax(shares, axis=0)], part.shape).astype(np.float32)

    part = _middle(image)
    sigma = _bisected(lambda sigma: _contacts(prevailing(part, sigma)) > wanted, max(image.shape[1:]))
    log.info("The image's half of the %s is its prevailing class within about %.0f cells.", name, max(3.5 * sigma, 1))
    return prevailing(image, sigma)


def _contacts(classes: np.ndarray) -> float:
    """Return the share of the known neighbours in plan that differ."""
    steps = np.concatenate([np.diff(classes, axis=axis).ravel() for axis in (1, 2)])
    return int(np.count_nonzero(abs(steps) > 0)) / max(int(np.count_nonzero(~np.isnan(steps))), 1)


def _as_numbers(image: np.ndarray, variable: Variable) -> np.ndarray:
    """Classes count by their order, from 0 to 1: with two, the smoothed image is the share of the second."""
    if not variable.categorical:
        return image.astype(np.float32)
    levels = variable.coding.levels
    return np.where(np.isnan(image), np.nan, np.searchsorted(levels, image) / max(len(levels) - 1, 1)).astype("f4")


def _smoothed_like(image: np.ndarray, values: np.ndarray, name: str) -> np.ndarray:
    """Smooth `image` until it is as smooth as `values`: in plan, and then from layer to layer."""
    if len(values) == 1 and len(image) > 1:  # a map tells of whole columns
        return np.repeat(_smoothed_like(_smoothed(image, (np.inf, 0, 0))[:1], values, name), len(image), axis=0)
    plan = _matching_sigma(image, values, axes=(1, 2))
    image = _smoothed(image, (0, plan, plan))
    if len(image) > 1:
        image = _smoothed(image, (_matching_sigma(image, values, axes=(0,)), 0, 0))
    log.info("The image's half of the %s is the image, smoothed over about %.0f cells.", name, max(3.5 * plan, 1))
    return image


def _matching_sigma(image: np.ndarray, values: np.ndarray, axes: tuple[int, ...]) -> float:
    """Return the width of the Gaussian filter along `axes` that gives `image` the roughness of `values`."""
    wanted = _roughness(values, axes)
    part = _middle(image)

    def is_too_rough(sigma: float) -> bool:
        return _roughness(_smoothed(part, tuple(sigma if axis in axes else 0 for axis in range(3))), axes) > wanted

    return _bisected(is_too_rough, max(image.shape[axis] for axis in axes))


def _middle(image: np.ndarray) -> np.ndarray:
    """Return the part of an image on which a sigma is sought."""
    sides = zip(image.shape, _SEARCH_SIDES)
    part = image[tuple(slice(max(side - most, 0) // 2, (side + most) // 2) for side, most in sides)]
    return image if np.isnan(part).mean() > 0.5 else part


def _bisected(is_too_rough: Callable[[float], bool], side: int) -> float:
    """Return the least sigma, for an image of `side` cells, that is smooth enough."""
    if not is_too_rough(0):
        return 0.0
    low, high = _MIN_SIGMA, max(_MAX_SIGMA * side, _MIN_SIGMA)
    for _ in range(_SEARCH_STEPS):
        middle = float(np.sqrt(low * high))
        low, high = (middle, high) if is_too_rough(middle) else (low, middle)
    return float(np.sqrt(low * high))


def _roughness(values: np.ndarray, axes: tuple[int, ...]) -> float:
    """Return the mean squared step between neighbours along `axes`, in variances."""
    steps = [np.diff(values, axis=axis) ** 2 for axis in axes]
    known = sum(np.count_nonzero(~np.isnan(step)) for step in steps)
    variance = float(np.nanvar(values, dtype=float))
    return sum(float(np.nansum(step, dtype=float)) for step in steps) / (known * variance) if known and variance else 0


def _smoothed(image: np.ndarray, sigmas: tuple[float, ...]) -> np.ndarray:
    """Return the Gaussian mean of the known cells around each cell. An infinite sigma takes the whole axis."""
    from scipy.ndimage import gaussian_filter

    def blurred(values: np.ndarray) -> np.ndarray:
        whole = tuple(axis for axis, sigma in enumerate(sigmas) if sigma == np.inf)
        return gaussian_filter(values.mean(whole, keepdims=True), [sigma if sigma < np.inf else 0 for sigma in sigmas])

    known = ~np.isnan(image)
    if known.all():
        return blurred(image)
    with np.errstate(invalid="ignore"):
        return blurred(np.nan_to_num(image)) / blurred(known.astype(np.float32))
