"""The shapes of an object-based image. Each function yields bodies of one kind without end."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..geostats.rotation import Spacing, reach, turned
from ..grid import Triple

MAX_STRETCH = 1.25  # the most by which all objects swell or shrink at the end, to meet the proportion
_SIZES = (0.85, 1.15)  # the range of an object's size, as a multiple of the mean
_LEVEE_SHALLOWING = 1.6  # a channel's depth over its levee's
# A channel's line is one main bend, a longer drift and a shorter wobble. Each varies between channels.
_WAVELENGTHS, _WAVELENGTH_RANGE = np.array([1, 2.7, 0.55]), (0.75, 1.3)  # of the length
_AMPLITUDES, _AMPLITUDE_RANGE = np.array([0.8, 0.7, 0.2]), (0.6, 1.3)  # of the amplitude
# Irrational steps, across and up, spread channels evenly; the scatter around them hides their lattice.
_PLACING = {False: ((0.6180339887, 0.0), 0.01), True: ((0.7548776662, 0.5698402910), 0.05)}  # by whether it is 3-D
_MEANDER_ANGLES = (70, 110)  # the most by which a bend turns from the valley, in degrees. From 120, loops touch
# The amplitude, as a share of the length, below which the bends turn by smaller angles.
_MEANDER_AMPLITUDE = 1 / 7
_FAN_WIDTHS, _FAN_REACH = (
    (1.7, 0.45),
    (0.45, 1.3),
)  # a fan's channel at its head and its tip; its length, of the image's
_LOBE_FLARE = 0.55  # a lobe's front is wider, and its root narrower, by this share
_BED_PINCH = 0.45  # the standard deviation of a bed's thickness, as a share
_BLOCK = 8  # cells are looked for near a line in squares of this side


class Body(NamedTuple):
    """The cells in and around one object."""

    cells: tuple[Any, ...]
    radius: np.ndarray  # 1 at the object's surface
    levee_radius: np.ndarray  # 1 at the outside of its levee


@dataclass(frozen=True)
class Design:
    """The grid, and the mean size of a body in the unit of `spacing`."""

    shape: Triple
    spacing: Spacing
    direction: float
    width: float
    length: float
    thickness: float
    levee_width: float
    amplitude: float
    scatter: float = 0  # the standard deviation of the direction, in degrees. Channels and ellipses have none
    fines_downstream: bool = False  # as on a fan, where channels thin out and lobes take over

    def plan(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the coordinates of each (y, x) cell along and across the direction."""
        _, rows, columns = self.shape
        return turned(np.arange(columns) * self.spacing[2], -np.arange(rows)[:, None] * self.spacing[1], self.direction)


def channels(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield channels with a flat top and a rounded bed. Their levees are wider and shallower."""
    along, across = (axis.ravel() for axis in design.plan())
    order = np.argsort(across, kind="stable")  # a channel then touches one run of the cells
    along, across = along[order], across[order]
    step = min(design.spacing[1:]) / 2
    stations = np.arange(along.min() - step, along.max() + 2 * step, step)
    margin = design.amplitude + design.width / 2
    for side, level in _placings(design, generator):
        line = _swings(design, stations, generator)
        line += across[0] - margin + side * (across[-1] - across[0] + 2 * margin)
        slant = np.hypot(1, np.gradient(line, stations))
        size = generator.uniform(*_SIZES)
        half, thickness = design.width * size / 2, design.thickness * size
        outside = half + design.levee_width
        far = MAX_STRETCH * outside * slant.max()
        run = slice(*np.searchsorted(across, [line.min() - far, line.max() + far]))
        distance = abs(across[run] - np.interp(along[run], stations, line)) / np.interp(along[run], stations, slant)
        near = distance <= MAX_STRETCH * outside
        yield _incised(design, order[run][near], distance[near], half, thickness, level)


def meanders(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield channels that loop: their direction is a sine of the distance along them (Langbein and Leopold 1966)."""

    def course(span: float) -> np.ndarray:
        step = design.width / 8
        stations = np.arange(0, 4 * span, step)
        knots = np.arange(0, stations[-1] + design.length, design.length)
        pace = np.interp(stations, knots, generator.uniform(*_WAVELENGTH_RANGE, len(knots)))
        swing = np.interp(stations, knots, np.radians(generator.uniform(*_MEANDER_ANGLES, len(knots))))
        swing = np.minimum(
            swing * design.amplitude / (_MEANDER_AMPLITUDE * design.length), np.radians(_MEANDER_ANGLES[1])
        )
        # A loop's own length is about twice the wavelength along the valley.
        angles = swing * np.sin(generator.uniform(0, 2 * np.pi) + np.cumsum(np.pi * step * pace / design.length))
        line = np.cumsum(step * np.exp(1j * angles))
        line *= np.exp(-1j * np.angle(line[-1]))
        return np.asarray(line[line.real < span])

    return _along_courses(design, generator, course)


def streams(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield sinuous channels that each have a direction of their own, so that they cross, and may thin out."""

    def course(span: float) -> np.ndarray:
        stations = np.arange(0, span, design.width / 16)
        return np.asarray(stations + 1j * _swings(design, stations, generator))

    return _along_courses(design, generator, course)


def ellipses(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield ellipses, or ellipsoids. Their centres may lie outside the grid, so that its border is like the rest."""
    sides, spacing = np.array(design.shape), np.array(design.spacing)
    solid = design.shape[0] > 1
    while True:
        size = generator.uniform(*_SIZES)
        long, wide, thick = (size * axis / 2 for axis in (design.length, design.width, design.thickness))
        levee = design.levee_width
        box = np.array([thick * solid, *reach(long, wide, design.direction)]) / spacing
        centre = generator.uniform(-box - 0.5, sides + box - 0.5) * (solid, 1, 1)
        box = MAX_STRETCH * (box + levee / spacing * (0, 1, 1))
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


def lobes(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield tongues that widen downstream, with a flat base and a domed top."""
    along, across = design.plan()
    finder = _Finder(along, across, design)
    while True:
        size = generator.uniform(*_SIZES)
        long, wide, thickness = size * design.length / 2, size * design.width / 2, size * design.thickness
        share = generator.random() ** (0.3 if design.fines_downstream else 1)
        start = along.min() - long + share * (np.ptp(along) + 2 * long)
        centre = complex(start, generator.uniform(across.min() - wide, across.max() + wide))
        cells = finder.near(np.array([centre]), MAX_STRETCH * (max(long, 2 * wide) + design.levee_width))[0]
        own = (finder.places[cells] - centre) * np.exp(1j * np.radians(generator.normal(0, design.scatter)))
        flare = 1 + _LOBE_FLARE * np.clip(own.real / long, -1, 1)
        layers, depth = _layers(design, thickness, generator.random())
        height = depth[::-1]
        yield Body(
            cells=(layers, *np.divmod(cells, design.shape[2])),
            radius=np.hypot(np.hypot(own.real / long, own.imag / (wide * flare)), height),
            levee_radius=np.hypot(
                np.hypot(own.real / (long + design.levee_width), own.imag / (wide * flare + design.levee_width)), height
            ),
        )


def beds(design: Design, generator: np.random.Generator) -> Iterator[Body]:
    """Yield beds that swell and pinch out, and all share one undulation. In 2-D they are bands, as in a section."""
    along, across = design.plan()
    solid = design.shape[0] > 1

    def waves() -> np.ndarray:
        """Return a smooth (y, x) field with a variance of 1."""
        headings = generator.uniform(0, np.pi, 6) * solid
        paces = 2 * np.pi / (design.length * np.tile(_WAVELENGTHS, 2) * generator.uniform(*_WAVELENGTH_RANGE, 6))
        parts = zip(headings, paces, generator.uniform(0, 2 * np.pi, 6), strict=True)
        sines = [np.sin(pace * (along * np.cos(to) + across * np.sin(to)) + at) for to, pace, at in parts]
        return np.asarray(np.sum(sines, axis=0) / math.sqrt(3))

    mean = design.thickness if solid else design.width
    heights = np.arange(design.shape[0])[:, None, None] * design.spacing[0] if solid else across[None]
    heights = heights - waves() * design.amplitude * mean / design.width / 2
    lowest, span = heights.min(), np.ptp(heights)
    for side, _ in _placings(design, generator):
        half = mean * generator.uniform(*_SIZES) / 2 * np.maximum(1 + _BED_PINCH * waves(), 1e-3)
        distance = abs(heights - lowest - side * span)
        outside = half + design.levee_width * mean / design.width
        cells = np.nonzero(distance <= MAX_STRETCH * outside)
        yield Body(cells, distance[cells] / half[cells[1:]], distance[cells] / outside[cells[1:]])


def _placings(design: Design, generator: np.random.Generator) -> Iterator[np.ndarray]:
    """Yield places across and up the image, each from 0 to 1."""
    position = generator.random(2)
    stride, scatter = _PLACING[design.shape[0] > 1]
    while True:
        position += stride
        yield (position + generator.normal(0, scatter, 2)) % 1


def _swings(design: Design, stations: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """Return how far a sinuous line lies to the side at each station."""
    waves = 2 * np.pi / (design.length * _WAVELENGTHS * generator.uniform(*_WAVELENGTH_RANGE, 3))
    sizes = design.amplitude * _AMPLITUDES * generator.uniform(*_AMPLITUDE_RANGE, 3)
    return np.asarray(sizes @ np.sin(waves[:, None] * stations + generator.uniform(0, 2 * np.pi, (3, 1))))


def _layers(design: Design, thickness: float, level: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the layers of a body at `level`, and the depth of each below its top as a share, both as columns."""
    layers, rise = design.shape[0], design.spacing[0]
    deep = math.ceil(MAX_STRETCH * thickness / rise)
    top = int(level * (layers + deep - 1)) if layers > 1 else 0
    reached = np.arange(max(top - deep + 1, 0), min(top + 1, layers))[:, None]
    return reached, (top - reached + 0.5) * rise / thickness * (layers > 1)


def _incised(
    design: Design, cells: np.ndarray, distance: np.ndarray, half: float | np.ndarray, thickness: float, level: float
) -> Body:
    """Return a channel, given the flat plan `cells` near it, their `distance` from its line, and its `half` width."""
    layers, depth = _layers(design, thickness, level)
    return Body(
        cells=(layers, *np.divmod(cells, design.shape[2])),
        radius=np.hypot(distance / half, depth),
        levee_radius=np.hypot(distance / (half + design.levee_width), _LEVEE_SHALLOWING * depth),
    )


def _along_courses(
    design: Design, generator: np.random.Generator, course: Callable[[float], np.ndarray]
) -> Iterator[Body]:
    """Yield channels along lines. `course` draws one from 0 to a real number, as complex numbers."""
    along, across = design.plan()
    finder = _Finder(along, across, design)
    span = math.hypot(np.ptp(along), np.ptp(across)) + 2 * design.length
    margin = design.amplitude + design.width / 2
    for side, level in _placings(design, generator):
        middle = complex(along.mean(), across.min() - margin + side * (np.ptp(across) + 2 * margin))
        line = middle + (course(span) - span / 2) * np.exp(1j * np.radians(generator.normal(0, design.scatter)))
        size = generator.uniform(*_SIZES)
        halves = np.full(len(line), size * design.width / 2)
        if design.fines_downstream:
            run = (line.real - along.min()) / (max(np.ptp(along), design.width) * generator.uniform(*_FAN_REACH))
            line, halves = line[run < 1], (halves * np.interp(run, (0, 1), _FAN_WIDTHS))[run < 1]
        cells, distance, nearest = finder.near(line, MAX_STRETCH * (halves.max() + design.levee_width))
        yield _incised(design, cells, distance, halves[nearest], size * design.thickness, level)


class _Finder:
    """Finds the cells near a line without measuring from them all."""

    def __init__(self, along: np.ndarray, across: np.ndarray, design: Design) -> None:
        places = along + 1j * across
        self.places, self._shape = places.ravel(), places.shape
        self._corners = places[::_BLOCK, ::_BLOCK]
        self._diagonal = _BLOCK * math.hypot(*design.spacing[1:])

    def near(self, line: np.ndarray, within: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the flat cells `within` reach of the points of `line`, their distance, and the nearest point."""
        tree = KDTree(np.c_[line.real, line.imag])

        def nearest(places: np.ndarray, bound: float) -> tuple[np.ndarray, np.ndarray]:
            return tree.query(np.stack([places.real, places.imag], -1), distance_upper_bound=bound)

        blocks = np.isfinite(nearest(self._corners, within + self._diagonal)[0])
        cells = np.flatnonzero(blocks.repeat(_BLOCK, 0).repeat(_BLOCK, 1)[: self._shape[0], : self._shape[1]])
        distance, points = nearest(self.places[cells], within)
        found = np.isfinite(distance)
        return cells[found], distance[found], points[found]
