"""Object-based training images: sinuous channels or ellipses, with optional levees."""

import logging
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import progress
from ..checks import real_number
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing, length_of, reach, turned
from ..grid import Triple
from ..simulate.arguments import sides_of
from ..simulate.runner import settle_seed

log = logging.getLogger(__name__)

BACKGROUND, BODY, LEVEE = 0, 1, 2
BYTES_PER_CELL = 64

_STRETCH = 1.25  # the most by which all objects swell or shrink at the end, to meet the proportion
_SIZES = (0.85, 1.15)  # of one object against the mean
_TRIES = 30  # objects passed over because they would overshoot the proportion
# Irrational steps, across and up, spread channels evenly; the scatter around them hides their lattice.
_PLACING = {False: ((0.6180339887, 0.0), 0.01), True: ((0.7548776662, 0.5698402910), 0.05)}  # by whether it is 3-D

# An object's cells, their radius (1 at its surface), and their radius against the outside of its levee.
Body = tuple[tuple[Any, ...], np.ndarray, np.ndarray]


@dataclass(frozen=True)
class _Design:
    shape: Triple
    spacing: Spacing
    direction: float
    width: float
    length: float
    thickness: float
    levee_width: float
    amplitude: float


def make_image(
    shape: Any,
    objects: str = "channels",
    proportion: float = 0.3,
    width: float | None = None,
    direction: float = 90,
    levee_width: float = 0,
    length: float | None = None,
    amplitude: float | None = None,
    thickness: float | None = None,
    seed: int | None = None,
    spacing: Spacing = (1, 1, 1),
) -> np.ndarray:
    """Return an image of `shape`: 0 for the background, 1 for the objects and 2 for their levees.

    Lengths are in the unit of `spacing`, and `direction` is in degrees clockwise from north. Objects are added
    until they fill about `proportion` of the cells, then all swell or shrink a little to fill just that.
    """
    if objects not in ("channels", "ellipses"):
        raise TerraquiltError(f"The objects must be 'channels' or 'ellipses', not {objects!r}.")
    proportion = real_number(proportion, "proportion", 0.01, 0.95)
    layers, rows, columns = sides = sides_of(shape)
    cell, span = max(spacing[1:]), max(rows * spacing[1], columns * spacing[2])
    width = length_of(width, "width", min(max(min(rows, columns) / (30 if layers == 1 else 12), 4), 12) * cell, cell)
    length = length_of(length, "length", width * (10 if objects == "channels" else 3), cell)
    thickness = length_of(thickness, "thickness", min(max(layers / 6, 2), 8) * spacing[0], spacing[0])
    amplitude = length / 7 if amplitude is None else real_number(amplitude, "amplitude", 0, length)
    if width > span or length > 100 * span or thickness > 10 * layers * spacing[0]:
        raise TerraquiltError(
            f"Objects {width:g} wide, {length:g} long and {thickness:g} thick are too large for an image {span:g} "
            "across. Give their size in the grid's unit, or make the image larger."
        )
    direction, levee_width = real_number(direction, "direction", -360, 360), real_number(levee_width, "levee", 0, span)
    design = _Design(sides, spacing, direction, width, length, thickness, levee_width, amplitude)
    log.info("Drawing %s %g wide, %g long%s.", objects, width, length, f", {thickness:g} thick" * (layers > 1))

    generator = np.random.default_rng(settle_seed(seed))
    image = _fill(
        sides, (_channels if objects == "channels" else _ellipses)(design, generator), proportion, levee_width
    )
    reached = np.count_nonzero(image == BODY) / image.size
    if abs(reached - proportion) > 0.01:
        log.warning("The objects fill %.3f of the image, not %g: they are large for its size.", reached, proportion)
    return image.reshape(tuple(map(int, shape)))


def _fill(shape: Triple, bodies: Iterator[Body], proportion: float, levee_width: float) -> np.ndarray:
    radius, outer = np.full(shape, np.inf, np.float32), np.full(shape, np.inf, np.float32)
    target, filled, passed = max(round(proportion * radius.size), 1), 0, 0
    for cells, own, own_outer in bodies:
        before = radius[cells]
        gain = int(np.count_nonzero((own <= 1) & (before > 1)))
        if filled + gain > 1.04 * target and (passed < _TRIES or filled + gain / 2 > target > 0 < filled):
            passed += 1
        else:
            radius[cells], outer[cells] = np.minimum(before, own), np.minimum(outer[cells], own_outer)
            filled += gain
            progress.report(min(filled / target, 1))
        if filled >= 0.98 * target or (passed > _TRIES and filled):
            break
    surface = np.clip(np.partition(radius.ravel(), target - 1)[target - 1], 1 / _STRETCH, _STRETCH)
    image = np.full(shape, BACKGROUND, np.uint8)
    if levee_width:
        image[outer <= surface] = LEVEE
    image[radius <= surface] = BODY
    return image


def _channels(design: _Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield channels with a flat top and a rounded bed. Their levees are wider and shallower."""
    layers, rows, columns = design.shape
    rise, height, width = design.spacing
    along, across = (
        axis.ravel()
        for axis in turned(np.arange(columns) * width, -np.arange(rows)[:, None] * height, design.direction)
    )
    order = np.argsort(across, kind="stable")  # a channel then touches one run of the cells
    along, across = along[order], across[order]
    step = min(height, width) / 2
    stations = np.arange(along.min() - step, along.max() + 2 * step, step)
    margin = design.amplitude + design.width / 2
    position, (stride, scatter) = generator.random(2), _PLACING[layers > 1]
    while True:
        position += stride
        side, level = (position + generator.normal(0, scatter, 2)) % 1
        # One main bend, a longer drift and a shorter wobble.
        waves = 2 * np.pi / (design.length * np.array([1, 2.7, 0.55]) * generator.uniform(0.75, 1.3, 3))
        sizes = design.amplitude * np.array([0.8, 0.7, 0.2]) * generator.uniform(0.6, 1.3, 3)
        line = sizes @ np.sin(waves[:, None] * stations + generator.uniform(0, 2 * np.pi, (3, 1)))
        line += across[0] - margin + side * (across[-1] - across[0] + 2 * margin)
        slant = np.hypot(1, np.gradient(line, stations))
        size = generator.uniform(*_SIZES)
        half, thickness = design.width * size / 2, design.thickness * size
        outside = half + design.levee_width
        far = _STRETCH * outside * slant.max()
        run = slice(*np.searchsorted(across, [line.min() - far, line.max() + far]))
        distance = abs(across[run] - np.interp(along[run], stations, line)) / np.interp(along[run], stations, slant)
        near = distance <= _STRETCH * outside
        deep = math.ceil(_STRETCH * thickness / rise)
        top = int(level * (layers + deep - 1)) if layers > 1 else 0
        reached = np.arange(max(top - deep + 1, 0), min(top + 1, layers))[:, None]
        depth = (top - reached + 0.5) * rise / thickness * (layers > 1)
        cells = (reached, *np.divmod(order[run][near], columns))
        yield cells, np.hypot(distance[near] / half, depth), np.hypot(distance[near] / outside, 1.6 * depth)


def _ellipses(design: _Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield ellipses, or ellipsoids. Their centres may lie outside the grid, so that its border is like the rest."""
    sides, spacing = np.array(design.shape), np.array(design.spacing)
    solid = design.shape[0] > 1
    while True:
        size = generator.uniform(*_SIZES)
        long, wide, thick = (size * axis / 2 for axis in (design.length, design.width, design.thickness))
        rim = design.levee_width
        box = np.array([thick * solid, *reach(long, wide, design.direction)]) / spacing
        centre = generator.uniform(-box - 0.5, sides + box - 0.5) * (solid, 1, 1)
        box = _STRETCH * (box + rim / spacing * (0, 1, 1))
        first, last = np.clip(np.ceil(centre - box), 0, sides), np.clip(np.floor(centre + box) + 1, 0, sides)
        cells = tuple(slice(int(start), int(stop)) for start, stop in zip(first, last, strict=True))
        up, south, east = ((axis - centre[i]) * spacing[i] for i, axis in enumerate(np.ogrid[cells]))
        along, across = turned(east, -south, design.direction)
        level = (up / thick) ** 2
        yield (
            cells,
            np.sqrt((along / long) ** 2 + (across / wide) ** 2 + level),
            np.sqrt((along / (long + rim)) ** 2 + (across / (wide + rim)) ** 2 + level),
        )
