"""Maps for a report: with a scale bar, a north arrow and the wells."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...grid import Extent
from ..figures import styled
from ..page import short
from .panels import Panel, draw_cells, explain, new_figure, save

_WIDTH = 9.0  # inches, of a row of maps
_MAX_HEIGHT = 6.0
_GAP = (2.3, 1.2)  # inches between maps, across and down: room for a legend, and for a scale bar and a title
_MAX_NAMED_WELLS = 60  # more names would hide the map
_LETTER = (0.06, 0.12)  # inches, the width and the height of a letter of a well's name
BEHIND_NAME = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}


@dataclass(frozen=True)
class MapFrame:
    """Where a map lies."""

    bounds: Extent  # of its cells
    scale: tuple[float, float]  # the length of one unit of x and of y
    unit: str  # of those lengths, or ''
    reference: str  # the name of the CRS, or '' if there is none, and so no north
    north: float = 0.0  # degrees clockwise from the map's up

    def shape(self, view: Extent) -> float:
        """Return how many times as high as wide `view` is on the ground."""
        west, south, east, north = view
        return self.scale[1] * (north - south) / (self.scale[0] * (east - west))

    def around(self, known: np.ndarray) -> Extent:
        """Return the extent of the (y, x) cells that are `known`."""
        west, south, east, north = self.bounds
        rows, columns = np.flatnonzero(known.any(axis=1)), np.flatnonzero(known.any(axis=0))
        if not len(rows):
            return self.bounds
        x, y = np.linspace(west, east, known.shape[1] + 1), np.linspace(north, south, known.shape[0] + 1)
        return x[columns[0]], y[rows[-1] + 1], x[columns[-1] + 1], y[rows[0]]


@dataclass(frozen=True)
class MapWells:
    """Places to mark on a map."""

    places: np.ndarray  # (well, x or y)
    names: Sequence[str]


def draw_maps(
    path: Path, panels: Sequence[Panel], frame: MapFrame, caption: str, wells: MapWells | None, title: str | None
) -> None:
    """Save `panels` as maps, cropped to the cells that have values."""
    view = frame.around(np.any([~np.isnan(panel.values) for panel in panels], axis=0))
    across = min(len(panels), 2 if frame.shape(view) < 1.5 else 3)
    width = min(_WIDTH / across, _MAX_HEIGHT / frame.shape(view))
    height = width * frame.shape(view)
    with styled():
        figure = new_figure()
        for place, panel in enumerate(panels):
            row, column = divmod(place, across)
            axes = figure.add_axes((column * (width + _GAP[0]), -row * (height + _GAP[1]), width, height))
            draw_cells(axes, panel, frame.bounds)
            axes.set_title(short(panel.title, 70), loc="left")
            axes.set(xlim=view[::2], ylim=view[1::2])
            _add_ticks(axes)
            marks = _mark_wells(axes, wells) if wells else []
            explain(axes, panel, marks if place == 0 else ())
            add_scale_and_north(axes, frame, below=0.5)
        foot = -((len(panels) - 1) // across) * (height + _GAP[1]) - 0.9
        figure.text(0, foot, caption, va="top")
        figure.text(0, foot - 0.2 * bool(caption), short(frame.reference, 80), va="top", size=8)
        save(figure, path, title)


def add_scale_and_north(axes: Any, frame: MapFrame, below: float) -> None:
    """Draw a scale bar of a round length and a north arrow, so many inches `below` a map."""
    box, (west, east) = axes.get_position(), axes.get_xlim()
    per_inch = (east - west) * frame.scale[0] / box.width
    most = min(0.45 * box.width, 2.0) * per_inch
    power = 10.0 ** math.floor(math.log10(most))
    length = max(digit * power for digit in (1, 2, 5) if digit * power <= most)
    label = f"{length / 1000:g} km" if frame.unit == "m" and length >= 1000 else f"{length:g} {frame.unit}".strip()
    figure, level = axes.figure, box.y0 - below
    figure.add_artist(Line2D([box.x0, box.x0 + length / per_inch], [level] * 2, c="black", lw=3, solid_capstyle="butt"))
    figure.text(box.x0 + length / per_inch + 0.06, level, label, va="center", size=9)
    if frame.reference:
        turn = math.radians(frame.north)
        middle, half = np.array([box.x1 - 0.05, level]), 0.15 * np.array([math.sin(turn), math.cos(turn)])
        arrow = {"arrowstyle": "-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", middle + half, middle - half, xycoords=figure.transFigure, arrowprops=arrow)
        figure.text(middle[0] - 0.1, level, "N", ha="right", va="center", size=9, weight="bold")


def _add_ticks(axes: Any) -> None:
    """Write round coordinates in full and upright, as many as there is room for."""
    box = axes.get_position()
    for axis, inches in ((axes.xaxis, box.width), (axes.yaxis, box.height)):
        low, high = axis.get_view_interval()
        ticks = MaxNLocator(max(int(inches / 0.8), 2), steps=[1, 2, 5, 10]).tick_values(low, high)
        axis.set_ticks([tick for tick in ticks if low <= tick <= high])
        axis.set_major_formatter(FuncFormatter(lambda tick, _: f"{tick:,.10g}".replace(",", "\u202f")))
    axes.tick_params(labelsize=8)
    axes.spines[:].set_visible(True)


def _mark_wells(axes: Any, wells: MapWells) -> list[tuple[Any, str]]:
    """Draw the wells, name those whose name would cover no other, and return their entry in the legend."""
    box = axes.get_position()
    shares = axes.transLimits.transform(wells.places)
    inside = np.flatnonzero(((shares >= 0) & (shares <= 1)).all(axis=1))
    is_few = len(inside) <= _MAX_NAMED_WELLS
    dots = axes.scatter(*wells.places[inside].T, 14 if is_few else 6, "white", edgecolors="black", linewidths=0.6)
    taken: list[Extent] = []
    for well in inside.tolist() if is_few else ():
        name, (x, y) = short(wells.names[well], 14), shares[well] * (box.width, box.height)
        right, top = x + _LETTER[0] * (len(name) + 1), y + _LETTER[1]
        is_free = not any(x < east and west < right and y < north and south < top for west, south, east, north in taken)
        if name and is_free and right < box.width and top < box.height:
            taken.append((x, y, right, top))
            axes.annotate(name, wells.places[well], (3, 2), textcoords="offset points", size=7, bbox=BEHIND_NAME)
    return [(dots, "borehole")] if len(inside) else []
