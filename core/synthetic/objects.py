"""Object-based training images: sinuous channels or ellipses, with optional levees."""

import logging
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .. import progress
from ..checks import real_number
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing, length_of, reach, turned
from ..grid import Triple
from ..limits import SMALLER_GRID, require_memory, shape_text
from ..simulate.arguments import sides_of
from ..simulate.runner import settle_seed
from .spacing import checked_spacing

log = logging.getLogger(__name__)

BACKGROUND, BODY, LEVEE = 0, 1, 2

_BYTES_PER_CELL = 64
# Default sizes. Larger objects show too few times for a training image; smaller ones lose their shape to the cells.
_WIDTHS_PER_SIDE, _WIDTHS_PER_SIDE_IN_3D, _WIDTH_RANGE = 30, 12, (4, 12)  # the range is in cells
_BODIES_PER_HEIGHT, _THICKNESS_RANGE = 6, (2, 8)  # the range is in layers
_LENGTH_IN_WIDTHS = {"channels": 10, "ellipses": 3}  # a river's meanders are about ten widths long
_AMPLITUDES_PER_LENGTH = 7
_MAX_STRETCH = 1.25  # the most by which all objects swell or shrink at the end, to meet the proportion
_SIZES = (0.85, 1.15)  # of one object against the mean
_MAX_PASSED = 30  # objects passed over because they would overshoot the proportion
_MIN_FILL, _MAX_FILL = 0.98, 1.04  # of the proportion. `_MAX_STRETCH` can make up what lies between
_LEVEE_SHALLOWING = 1.6  # a channel's depth over its levee's
# A channel's line is one main bend, a longer drift and a shorter wobble. Each varies between channels.
_WAVELENGTHS, _WAVELENGTH_RANGE = np.array([1, 2.7, 0.55]), (0.75, 1.3)  # of the length
_AMPLITUDES, _AMPLITUDE_RANGE = np.array([0.8, 0.7, 0.2]), (0.6, 1.3)  # of the amplitude
# Irrational steps, across and up, spread channels evenly; the scatter around them hides their lattice.
_PLACING = {False: ((0.6180339887, 0.0), 0.01), True: ((0.7548776662, 0.5698402910), 0.05)}  # by whether it is 3-D


class Body(NamedTuple):
    """The cells in and around one object."""

    cells: tuple[Any, ...]
    radius: np.ndarray  # 1 at the object's surface
    levee_radius: np.ndarray  # 1 at the outside of its levee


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
    *,
    width: float | None = None,
    direction: float = 90,
    levee_width: float = 0,
    length: float | None = None,
    amplitude: float | None = None,
    thickness: float | None = None,
    seed: int | None = None,
    spacing: Spacing = (1, 1, 1),
) -> np.ndarray:
    """Draw an object-based training image.

    Objects are added until they fill about `proportion` of the cells, then all swell or shrink a little to fill
    just that.

    Parameters
    ----------
    shape : tuple
        (y, x) or (z, y, x), in cells.
    objects : 'channels' or 'ellipses'
    proportion : float
        The share of the cells that the objects fill, without their levees.
    width, length, thickness, amplitude : float, optional
        Of an object, in the unit of `spacing`. A channel's length is the wavelength of its bends, and its amplitude
        how far it swings to each side. Drawn from the image's size if None.
    direction : float
        Of the long axis, in degrees clockwise from north.
    levee_width : float
        On each side of an object.
    seed : int, optional
        The same seed gives the same image.
    spacing : tuple
        The size of a cell in (z, y, x), or in (y, x).

    Returns
    -------
    array of `shape`
        0 for the background, 1 for the objects and 2 for their levees.
    """
    if objects not in ("channels", "ellipses"):
        raise TerraquiltError(f"The objects must be 'channels' or 'ellipses', not {objects!r}.")
    proportion = real_number(proportion, "proportion", 0.01, 0.95)
    layers, rows, columns = sides = sides_of(shape)
    require_memory(_BYTES_PER_CELL * math.prod(sides), f"an image of {shape_text(sides)} cells", SMALLER_GRID)
    spacing = checked_spacing(spacing)
    cell, span = max(spacing[1:]), max(rows * spacing[1], columns * spacing[2])
    widths_per_side = _WIDTHS_PER_SIDE if layers == 1 else _WIDTHS_PER_SIDE_IN_3D
    width = length_of(width, "width", _clipped(min(rows, columns) / widths_per_side, _WIDTH_RANGE) * cell, cell)
    length = length_of(length, "length", width * _LENGTH_IN_WIDTHS[objects], cell)
    usual_thickness = _clipped(layers / _BODIES_PER_HEIGHT, _THICKNESS_RANGE) * spacing[0]
    thickness = length_of(thickness, "thickness", usual_thickness, spacing[0])
    amplitude = length / _AMPLITUDES_PER_LENGTH if amplitude is None else real_number(amplitude, "amplitude", 0, length)
    if width > span or length > 100 * span or thickness > 10 * layers * spacing[0]:
        raise TerraquiltError(
            f"Objects {width:g} wide, {length:g} long and {thickness:g} thick are too large for an image {span:g} "
            "across. Give their size in the grid's unit, or make the image larger."
        )
    design = _Design(
        shape=sides,
        spacing=spacing,
        direction=real_number(direction, "direction", -360, 360),
        width=width,
        length=length,
        thickness=thickness,
        levee_width=real_number(levee_width, "levee", 0, span),
        amplitude=amplitude,
    )
    log.info("Drawing %s %g wide, %g long%s.", objects, width, length, f", {thickness:g} thick" if layers > 1 else "")

    generator = np.random.default_rng(settle_seed(seed))
    bodies = _channels(design, generator) if objects == "channels" else _ellipses(design, generator)
    image = _fill(sides, bodies, proportion, design.levee_width)
    reached = np.count_nonzero(image == BODY) / image.size
    if abs(reached - proportion) > 0.01:
        log.warning("The objects fill %.3f of the image, not %g: they are large for its size.", reached, proportion)
    return image.reshape(tuple(map(int, shape)))


def _clipped(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _fill(shape: Triple, bodies: Iterator[Body], proportion: float, levee_width: float) -> np.ndarray:
    radius = np.full(shape, np.inf, np.float32)
    levee_radius = radius.copy()
    target = max(round(proportion * radius.size), 1)
    filled = passed = 0
    for body in bodies:
        before = radius[body.cells]
        gain = int(np.count_nonzero((body.radius <= 1) & (before > 1)))
        overshoots = filled + gain > _MAX_FILL * target
        is_nearer_without = filled > 0 and filled + gain / 2 > target
        if overshoots and (passed < _MAX_PASSED or is_nearer_without):
            passed += 1
        else:
            radius[body.cells] = np.minimum(before, body.radius)
            levee_radius[body.cells] = np.minimum(levee_radius[body.cells], body.levee_radius)
            filled += gain
            progress.report(min(filled / target, 1))
        if filled >= _MIN_FILL * target or (passed > _MAX_PASSED and filled):
            break
    surface = np.clip(np.partition(radius.ravel(), target - 1)[target - 1], 1 / _MAX_STRETCH, _MAX_STRETCH)
    image = np.full(shape, BACKGROUND, np.uint8)
    if levee_width:
        image[levee_radius <= surface] = LEVEE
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
    position = generator.random(2)
    stride, scatter = _PLACING[layers > 1]
    while True:
        position += stride
        side, level = (position + generator.normal(0, scatter, 2)) % 1
        waves = 2 * np.pi / (design.length * _WAVELENGTHS * generator.uniform(*_WAVELENGTH_RANGE, 3))
        sizes = design.amplitude * _AMPLITUDES * generator.uniform(*_AMPLITUDE_RANGE, 3)
        line = sizes @ np.sin(waves[:, None] * stations + generator.uniform(0, 2 * np.pi, (3, 1)))
        line += across[0] - margin + side * (across[-1] - across[0] + 2 * margin)
        slant = np.hypot(1, np.gradient(line, stations))
        size = generator.uniform(*_SIZES)
        half, thickness = design.width * size / 2, design.thickness * size
        outside = half + design.levee_width
        far = _MAX_STRETCH * outside * slant.max()
        run = slice(*np.searchsorted(across, [line.min() - far, line.max() + far]))
        distance = abs(across[run] - np.interp(along[run], stations, line)) / np.interp(along[run], stations, slant)
        near = distance <= _MAX_STRETCH * outside
        deep = math.ceil(_MAX_STRETCH * thickness / rise)
        top = int(level * (layers + deep - 1)) if layers > 1 else 0
        reached = np.arange(max(top - deep + 1, 0), min(top + 1, layers))[:, None]
        depth = (top - reached + 0.5) * rise / thickness * (layers > 1)
        yield Body(
            cells=(reached, *np.divmod(order[run][near], columns)),
            radius=np.hypot(distance[near] / half, depth),
            levee_radius=np.hypot(distance[near] / outside, _LEVEE_SHALLOWING * depth),
        )


def _ellipses(design: _Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield ellipses, or ellipsoids. Their centres may lie outside the grid, so that its border is like the rest."""
    sides, spacing = np.array(design.shape), np.array(design.spacing)
    solid = design.shape[0] > 1
    while True:
        size = generator.uniform(*_SIZES)
        long, wide, thick = (size * axis / 2 for axis in (design.length, design.width, design.thickness))
        levee = design.levee_width
        box = np.array([thick * solid, *reach(long, wide, design.direction)]) / spacing
        centre = generator.uniform(-box - 0.5, sides + box - 0.5) * (solid, 1, 1)
        box = _MAX_STRETCH * (box + levee / spacing * (0, 1, 1))
        first, last = np.clip(np.ceil(centre - box), 0, sides), np.clip(np.floor(centre + box) + 1, 0, sides)
        cells = tuple(slice(int(start), int(stop)) for start, stop in zip(first, last, strict=True))
        up, south, east = ((axis - centre[i]) * spacing[i] for i, axis in enumerate(np.ogrid[cells]))
        along, across = turned(east, -south, design.direction)
        level = (up / thick) ** 2
        yield Body(
            cells=cells,
            radius=np.sqrt((along / long) ** 2 + (across / wide) ** 2 + level),
            levee_radius=np.sqrt((along / (long + levee)) ** 2 + (across / (wide + levee)) ** 2 + level),
        )
