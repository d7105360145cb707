"""Where to simulate, from which image, and how its patterns are turned and scaled."""

import logging
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...grid import Triple
from ...variable import listing
from .arrays import on_grid, report_holes, require_known, with_holes_filled

log = logging.getLogger(__name__)

MAX_ZONES = 255  # their numbers are bytes
MAX_SCALING = 10.0  # beyond this either way, a pattern is one cell or larger than the image
_MAX_RADIANS = 6.284
_MAX_DEGREES = 720.0  # larger angles are another quantity, or untagged nodata


def checked_mask(mask: Any, shape: Triple) -> np.ndarray | None:
    """Return which cells to simulate, or None for all."""
    if mask is None:
        return None
    is_ready = isinstance(mask, np.ndarray) and mask.dtype == bool and mask.shape == shape
    inside = mask if is_ready and not np.ma.is_masked(mask) else np.nan_to_num(on_grid(mask, shape, "mask")) != 0
    if not inside.any():
        raise TerraquiltError("The mask leaves no cell to simulate. It must be true, or not 0, inside the study area.")
    return None if inside.all() else np.ascontiguousarray(inside)


def checked_rotation(rotation: Any, shape: Triple, mask: np.ndarray | None) -> np.ndarray | None:
    """Return the clockwise angles in degrees, or None if nothing is turned."""
    if rotation is None:
        return None
    angles = _complete(rotation, shape, mask, "rotation")
    if (extreme := float(angles.flat[abs(angles).argmax()])) and abs(extreme) > _MAX_DEGREES:
        raise TerraquiltError(
            f"The rotation reaches {extreme:g}. Give degrees clockwise, from -360 to 360, and nodata where unknown."
        )
    if np.ptp(angles) > 0 and abs(extreme) <= _MAX_RADIANS:
        log.warning("The rotation stays within %.2g degrees. If it is in radians, convert it to degrees.", abs(extreme))
    return angles if angles.any() else None


def checked_scaling(scaling: Any, shape: Triple, mask: np.ndarray | None) -> np.ndarray | None:
    """Return the factors by which patterns are enlarged, or None if all are 1."""
    if scaling is None:
        return None
    factors = _complete(scaling, shape, mask, "scaling")
    for extreme in (factors.min(), factors.max()):
        if not np.float32(1 / MAX_SCALING) <= extreme <= MAX_SCALING:
            raise TerraquiltError(
                f"The scaling reaches {extreme:g}. Give factors from {1 / MAX_SCALING:g} to {MAX_SCALING:g}, "
                "where 1 keeps the patterns' size and 2 doubles it, and nodata where unknown."
            )
    return None if (factors == 1).all() else factors


def _complete(values: Any, shape: Triple, mask: np.ndarray | None, name: str) -> np.ndarray:
    """Return values on the grid without holes. Those outside the mask give way too, since they may be anything."""
    values = on_grid(values, shape, name)
    require_known(values, mask, name)
    if mask is not None:
        values = np.where(_needed(mask, values.shape), values, np.float32(np.nan))
    report_holes(values, mask, name, "which take that of the nearest cell")
    return with_holes_filled(values)


def _needed(mask: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Return which cells of an array on the grid stand for any cell inside the mask."""
    return np.asarray(mask.any(axis=tuple(axis for axis, side in enumerate(shape) if side == 1), keepdims=True))


def checked_zones(zones: Any, images: int, shape: Triple, mask: np.ndarray | None) -> np.ndarray | None:
    """Return the number of each cell's image, or None if there is one image."""
    if zones is None:
        if images > 1:
            raise TerraquiltError("There are other images, but no zones. Give the zones in which each image holds.")
        return None
    if images > MAX_ZONES:
        raise TerraquiltError(f"There are {images} images, and the limit is {MAX_ZONES}. Merge zones.")
    numbers = on_grid(zones, shape, "zones")
    require_known(numbers, mask, "zone")
    needed = np.broadcast_to(True if mask is None else _needed(mask, numbers.shape), numbers.shape)
    numbers = np.nan_to_num(numbers)
    present = np.unique(numbers[needed])
    if len(orphans := np.setdiff1d(present, np.arange(images))):
        raise TerraquiltError(
            f"The zones {listing(orphans)} have no image. Zone 0 takes the training image, zone 1 the first of the "
            f"other images, and so on; there are {images - 1} other image(s). Add images, or renumber the zones."
        )
    if len(idle := np.setdiff1d(np.arange(images), present)):
        log.warning("No cell lies in the zones %s, so their images are not used.", listing(idle))
    return np.where(np.isin(numbers, present), numbers, present[0]).astype(np.uint8) if images > 1 else None
