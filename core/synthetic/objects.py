"""Object-based training images: bodies of one or several kinds, drawn until they fill their share."""

import logging
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import real_number
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing, length_of
from ..limits import SMALLER_GRID, require_memory, shape_text
from ..simulate.arguments import sides_of
from ..simulate.runner import settle_seed
from .bodies import MAX_STRETCH, Body, Design
from .recipes import DEFAULT_PROPORTION, Population, recipe_of
from .spacing import checked_spacing

log = logging.getLogger(__name__)

BACKGROUND, BODY, LEVEE = 0, 1, 2

_BYTES_PER_CELL = 64
# Default sizes. Larger objects show too few times for a training image; smaller ones lose their shape to the cells.
_WIDTHS_PER_SIDE, _WIDTHS_PER_SIDE_IN_3D, _WIDTH_RANGE = 30, 12, (4, 12)  # the range is in cells
_BODIES_PER_HEIGHT, _THICKNESS_RANGE = 6, (2, 8)  # the range is in layers
_MAX_PASSED = 30  # objects passed over because they would overshoot the proportion
_MAX_FRUITLESS = 300  # objects in a row that add nothing: there is then no room for more
_MIN_FILL, _MAX_FILL = 0.98, 1.04  # of the proportion. `MAX_STRETCH` can make up what lies between


def make_image(
    shape: Any,
    objects: str = "channels",
    proportion: float = DEFAULT_PROPORTION,
    *,
    width: float | None = None,
    direction: float = 90,
    levee_width: float = 0,
    length: float | None = None,
    amplitude: float | None = None,
    thickness: float | None = None,
    seed: int | None = None,
    spacing: Spacing = (1, 1, 1),
    other_objects: Mapping[str, float] | None = None,
    preset: str = "none",
) -> np.ndarray:
    """Draw an object-based training image.

    Objects are added until they fill about `proportion` of the cells, then all swell or shrink a little to fill
    just that.

    Parameters
    ----------
    shape : tuple
        (y, x) or (z, y, x), in cells.
    objects : 'channels', 'ellipses', 'lobes', 'beds' or 'meanders'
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
    other_objects : dict, optional
        Further kinds, each with the share that it fills of all the cells. They lie in the background.
    preset : 'none', 'braided-river', 'meandering-river', 'alluvial-fan' or 'buried-valleys'
        A setting, which gives the kinds and their shapes. Arguments that are not at their defaults still hold.

    Returns
    -------
    array of `shape`
        0 for the background, 1 for the objects, 2 for their levees, and from 3 for the other objects.

    Examples
    --------
    >>> from terraquilt.core import make_image
    >>> image = make_image((100, 150), "ellipses", 0.25, width=8, length=20, direction=45, seed=1)
    >>> round(float((image == 1).mean()), 2)
    0.25
    """
    main, *others = recipe_of(preset, objects, proportion, other_objects).populations
    sides = sides_of(shape)
    require_memory(_BYTES_PER_CELL * math.prod(sides), f"an image of {shape_text(sides)} cells", SMALLER_GRID)
    blank = Design(sides, checked_spacing(spacing), real_number(direction, "direction", -360, 360), 0, 0, 0, 0, 0)
    design = _sized(blank, main, width, length, thickness, amplitude, levee_width)

    generator = np.random.default_rng(settle_seed(seed))
    image = np.full(sides, BACKGROUND, np.uint8)
    for number, population in enumerate([main, *others]):
        own = design if not number else _beside(design, main, population)
        thick = f", {own.thickness:g} thick" if sides[0] > 1 else ""
        log.info("Drawing %s %g wide, %g long%s.", population.plural, own.width, own.length, thick)
        with progress.part(number / (1 + len(others)), (number + 1) / (1 + len(others))):
            inside, levee = fill(image == BACKGROUND, population.bodies(own, generator), population.proportion)
        if own.levee_width:
            image[levee] = LEVEE
        image[inside] = LEVEE + number if number else BODY
        if abs(inside.mean() - population.proportion) > 0.01:
            log.warning(
                "The %s fill %.3f of the image, not %g: they are large for its size%s.",
                population.plural,
                inside.mean(),
                population.proportion,
                ", or find no room" if number else "",
            )
    return image.reshape(tuple(map(int, shape)))


def _sized(
    blank: Design,
    kind: Population,
    width: float | None,
    length: float | None,
    thickness: float | None,
    amplitude: float | None,
    levee_width: float,
) -> Design:
    """Return the design with the sizes that are given, and the others drawn from the image's."""
    (layers, rows, columns), spacing = blank.shape, blank.spacing
    cell, span = max(spacing[1:]), max(rows * spacing[1], columns * spacing[2])
    widths_per_side = _WIDTHS_PER_SIDE if layers == 1 else _WIDTHS_PER_SIDE_IN_3D
    usual_width = kind.width * _clipped(min(rows, columns) / widths_per_side, _WIDTH_RANGE) * cell
    width = length_of(width, "width", usual_width if kind.width <= 1 else min(usual_width, span), cell)
    length = length_of(length, "length", width * kind.length, cell)
    usual_thickness = kind.thickness * _clipped(layers / _BODIES_PER_HEIGHT, _THICKNESS_RANGE) * spacing[0]
    thickness = length_of(thickness, "thickness", usual_thickness, spacing[0])
    if width > span or length > 100 * span or thickness > 10 * layers * spacing[0]:
        raise TerraquiltError(
            f"Objects {width:g} wide, {length:g} long and {thickness:g} thick are too large for an image {span:g} "
            "across. Give their size in the grid's unit, or make the image larger."
        )
    return replace(
        blank,
        width=width,
        length=length,
        thickness=thickness,
        levee_width=real_number(levee_width, "levee", 0, span) or kind.levee_width * width,
        amplitude=length / kind.amplitudes if amplitude is None else real_number(amplitude, "amplitude", 0, length),
        scatter=kind.scatter,
        fines_downstream=kind.fines_downstream,
    )


def _beside(design: Design, main: Population, other: Population) -> Design:
    """Return the design of `other` objects, whose sizes keep their usual ratio to the `main` ones'."""
    width = max(design.width * other.width / main.width, *design.spacing[1:])
    return replace(
        design,
        width=width,
        length=width * other.length,
        thickness=max(design.thickness * other.thickness / main.thickness, design.spacing[0]),
        levee_width=0,
        amplitude=width * other.length / other.amplitudes,
        scatter=other.scatter,
        fines_downstream=other.fines_downstream,
    )


def _clipped(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])


def fill(free: np.ndarray, bodies: Iterator[Body], proportion: float) -> tuple[np.ndarray, np.ndarray]:
    """Return which of the `free` cells the bodies fill, and which their levees reach."""
    radius = np.full(free.shape, np.inf, np.float32)
    levee_radius = radius.copy()
    target = max(round(proportion * radius.size), 1)
    filled = passed = fruitless = 0
    for body in bodies:
        before = radius[body.cells]
        gain = int(np.count_nonzero((body.radius <= 1) & (before > 1) & free[body.cells]))
        fruitless = 0 if gain else fruitless + 1
        overshoots = filled + gain > _MAX_FILL * target
        is_nearer_without = filled > 0 and filled + gain / 2 > target
        if overshoots and (passed < _MAX_PASSED or is_nearer_without):
            passed += 1
        else:
            radius[body.cells] = np.minimum(before, body.radius)
            levee_radius[body.cells] = np.minimum(levee_radius[body.cells], body.levee_radius)
            filled += gain
            progress.report(min(filled / target, 1))
        if filled >= _MIN_FILL * target or (passed > _MAX_PASSED and filled) or fruitless > _MAX_FRUITLESS:
            break
    radius[~free] = np.inf
    surface = np.clip(np.partition(radius.ravel(), target - 1)[target - 1], 1 / MAX_STRETCH, MAX_STRETCH)
    return radius <= surface, free & (levee_radius <= surface)
