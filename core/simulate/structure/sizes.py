"""The size of a patch and of its overlap: checked where the user gives them, else drawn from the image."""

import logging
import math
from typing import Any

import numpy as np

from ...checks import whole_number
from ...errors import TerraquiltError
from ...grid import Triple, triple
from ...search.image import known_patches

log = logging.getLogger(__name__)

_LONGEST_SIDE = 512
_AMPLE_PATCHES = 20_000  # wholly known ones
_MAX_STRETCH = 2.0
_SQUARE_UP_TO = 4.5  # the ratio of the lengths in plan. Channels, which wander, need square patches
_FEEBLE = 6  # a side too short to hold a pattern


def sides_text(sides: Triple, shape: Triple) -> str:
    """Return `sides` as the user gives them: x, y and, on a 3-D grid, z."""
    return "x".join(str(side) for side in sides[::-1][: 2 + (shape[0] > 1)])


def given_sides(value: Any, name: str, least: int) -> Triple:
    """Return (z, y, x) from one number, a (y, x) or (z, y, x) sequence, or the text '30x20x8', which has x first."""
    if isinstance(value, str):
        words = value.lower().replace("×", " ").replace("x", " ").replace(",", " ").split()
        if not all(word.isdecimal() for word in words) or not 1 <= len(words) <= 3:
            raise TerraquiltError(
                f"The {name} must be a number of cells, such as 30, or 30x20x8 for x, y and z, not {value!r}."
            )
        value = [int(word) for word in reversed(words)]
    sides = list(value) if isinstance(value, tuple | list) or np.ndim(value) == 1 else [value]
    if not 1 <= len(sides) <= 3:
        raise TerraquiltError(f"The {name} must be one number, (y, x) or (z, y, x), not {value!r}.")
    sides = [whole_number(side, name, least, _LONGEST_SIDE) for side in sides]
    return triple([min(sides)] * (3 - len(sides)) + sides)


def given_patch(patch_size: Any, grid: Triple) -> Triple:
    """Return the patch that the user asks for. On a 2-D grid it has one layer."""
    layers, rows, columns = given_sides(patch_size, "patch size", 2)
    return layers if grid[0] > 1 else 1, rows, columns


def automatic_patch(lengths: np.ndarray, image: Triple, grid: Triple, scale: float = 1.0) -> Triple:
    """Return a patch that holds the image's structures, yet is too small a part of it to copy it."""
    sides = np.array(image)
    if grid[0] == 1:
        wanted = np.array([1, *[np.clip(6.5 * math.sqrt(lengths[1] * lengths[2]), 28, 48)] * 2])
        most = np.maximum(sides / 5.5, np.minimum(sides / 2, 12))
    else:
        wanted = np.clip(4 * lengths, (10, 20, 20), (16, 32, 32))
        most = np.maximum(sides / 3, np.minimum(sides / 1.5, 6))
        if grid[0] <= image[0] <= wanted[0]:  # thin slabs cut from a thin image would fray
            most[0] = image[0]
    patch = np.clip(np.round(scale * np.minimum(wanted, most) * elongation(lengths)), 1, sides)
    return triple([patch[0] if grid[0] > 1 else 1, *patch[1:]])


def round_in_plan(lengths: np.ndarray) -> np.ndarray:
    """Return the correlation `lengths` (z, y, x) with their geometric mean along both axes in plan."""
    return np.array([lengths[0], *[math.sqrt(lengths[1] * lengths[2])] * 2])


def elongation(lengths: np.ndarray) -> np.ndarray:
    """Return the factors (z, y, x) that stretch a pattern along an image's beds, in a section or a map of stripes.

    A square one spans too little of a bed to follow it, and too many beds to match them all: it leaves upright seams.
    """
    along, across = lengths[2] / lengths[1], lengths[1] / lengths[2]
    stretch = np.clip(along / _SQUARE_UP_TO, 1, _MAX_STRETCH) / np.clip(across / _SQUARE_UP_TO, 1, _MAX_STRETCH)
    return np.array([1, 1 / stretch, stretch])


def scaled(patch: Triple, factor: float) -> Triple:
    """Return `patch` shrunk in plan by `factor`, as far as it still holds a pattern."""
    return triple([patch[0], *(max(round(factor * side), min(side, 2 * _FEEBLE)) for side in patch[1:])])


def gap_patch(lengths: np.ndarray, grid: Triple) -> Triple:
    """Return a patch for filling gaps: smaller, since it must fit known cells on every side."""
    side = round(np.clip(4 * math.sqrt(lengths[1] * lengths[2]), 15, 35))
    return round(np.clip(3 * lengths[0], 5, 12)) if grid[0] > 1 else 1, side, side


def fitted_patch(patch: Triple, unknown: np.ndarray, share: float) -> Triple:
    """Shrink `patch` until the places where it is wholly known in the image are that `share` of the known cells."""
    sides, count = np.minimum(patch, unknown.shape), known_patches(unknown) if unknown.any() else None
    enough = max(min(share * np.count_nonzero(~unknown), _AMPLE_PATCHES), 1)
    while sides.max() > 1 and (count(triple(sides)) if count else np.prod(unknown.shape - sides + 1)) < enough:
        sides = np.where(2 * sides > sides.max(), np.maximum(sides * 0.85, 1), sides).astype(int)
    return triple(sides)


def patch_sides(patch_size: Any, automatic: Triple, unknown: np.ndarray, grid: Triple) -> Triple:
    """Return the patch asked for, or else the `automatic` one, as far as an image with `unknown` cells holds it."""
    asked = automatic if patch_size is None else given_patch(patch_size, grid)
    patch = fitted_patch(asked, unknown, 0.1 if patch_size is None else 0)
    if patch != asked:
        say = log.warning if patch_size is not None or max(patch) < _FEEBLE else log.info
        say(
            "The training image has too few wholly known patches of %s cells: the patch size is cut to %s.",
            *(sides_text(asked, grid), sides_text(patch, grid)),
        )
    return patch


def overlap_sides(overlap: Any, patch: Triple, patch_size: Any, share: float) -> Triple:
    """Return the overlap asked for, or that `share` of the patch. `patch_size` is what the user asked for."""
    most = np.array(patch) - 1
    if overlap is None:
        return triple(np.clip(np.round(np.array(patch) * share), np.minimum(2, most), most))
    sides = given_sides(overlap, "overlap", 1)
    limit = patch if patch_size is None else given_sides(patch_size, "patch size", 2)
    if any(side >= bound > 1 for side, bound in zip(sides[1:], limit[1:])):
        raise TerraquiltError(
            f"The overlap, {sides_text(sides, patch)}, must be smaller than the patch size, "
            f"{sides_text(limit, patch)}. A sixth to a quarter of it works well."
        )
    return triple(np.where(sides > most, np.array(patch) // 3, sides))
