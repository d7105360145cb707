"""The size of a patch and of its overlap: checked where the user gives them, else drawn from the image."""

import logging
import math
from typing import Any

import numpy as np

from ..checks import whole_number
from ..errors import TerraquiltError
from ..grid import Triple
from ..search.image import known_patches

log = logging.getLogger(__name__)

_LONGEST_SIDE = 512
_ENOUGH_PATCHES = 200  # wholly known ones, for a choice worth the name


def triple(sides: Any) -> Triple:
    """Return three whole numbers as plain ints."""
    return int(sides[0]), int(sides[1]), int(sides[2])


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


def automatic_patch(lengths: np.ndarray, image: Triple, grid: Triple) -> Triple:
    """Return a patch that holds the image's structures, yet is too small a part of it to copy it."""
    if grid[0] == 1:
        side = np.clip(_PLAN * math.sqrt(lengths[1] * lengths[2]), 24, 48)
        sides = np.minimum(side, np.maximum(np.array(image) / 6.2, np.minimum(np.array(image) / 2, 12)))
    else:
        sides = np.minimum(
            np.clip(4 * lengths, (8, 16, 16), (16, 32, 32)),
            np.maximum(np.array(image) / 4, np.minimum(np.array(image) / 1.5, 6)),
        )
    return triple(np.maximum(np.round(sides), 1))


_PLAN = 6.5


def patch_sides(patch_size: Any, automatic: Triple, unknown: np.ndarray, grid: Triple) -> Triple:
    """Return the patch asked for, or the `automatic` one, shrunk until the image has such patches without `unknown`."""
    asked = automatic if patch_size is None else given_sides(patch_size, "patch size", 2)
    asked = (asked[0] if grid[0] > 1 else 1, asked[1], asked[2])
    sides = np.minimum(asked, unknown.shape)
    if unknown.any():
        enough = 1 if patch_size is not None else min(_ENOUGH_PATCHES, max(np.count_nonzero(~unknown) // 10, 1))
        count = known_patches(unknown)
        while sides.max() > 1 and count(triple(sides)) < enough:
            sides = np.where(2 * sides > sides.max(), np.maximum(sides * 0.85, 1), sides).astype(int)
    if triple(sides) != asked:
        (log.info if patch_size is None else log.warning)(
            "The training image has too few wholly known patches of %s cells: the patch size is cut to %s.",
            *(sides_text(asked, grid), sides_text(triple(sides), grid)),
        )
    return triple(sides)


def overlap_sides(overlap: Any, patch: Triple, lengths: np.ndarray, asked_patch: Any) -> Triple:
    """Return the overlap asked for, or about a quarter of the patch: more along the axis of the longer structures."""
    most = np.array(patch) - 1
    if overlap is None:
        stretch = lengths / np.exp(np.log(lengths[np.array(patch) > 1]).mean()) if max(patch) > 1 else 1
        return triple(np.minimum(np.maximum(np.round(patch * np.clip(_OVER * stretch**_STR, 0.2, 0.36)), 1), most))
    sides = given_sides(overlap, "overlap", 1)
    limit = patch if asked_patch is None else given_sides(asked_patch, "patch size", 2)
    if any(side >= bound > 1 for side, bound in zip(sides[1:], limit[1:])):
        raise TerraquiltError(
            f"The overlap, {overlap}, must be smaller than the patch size, {sides_text(limit, patch)}. "
            "About a quarter of it works well."
        )
    return triple(np.where(sides > most, np.array(patch) // 3, sides))


_OVER = 0.26
_STR = 0.4
