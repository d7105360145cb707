"""The picture of vertical sections, all at one scale, with a small map of where they lie."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ....definitions.colours import NO_CLASS
from ...grid import Extent
from ..figures import GREY, RAMP, VERMILION, styled
from ..page import short
from .maps import BEHIND_NAME, MapFrame, add_scale_and_north
from .panels import Key, Panel, draw_cells, explain, new_figure, save, swatches

_WIDTH = 9.0  # inches, of the longest section
_MAX_HEIGHT = 5.0  # inches, of one panel
_GAP = 0.9  # inches between sections that stand side by side
_MIN_ROOM = 2.6  # inches that a section's heading and the label of its axis take
_HEADING_LETTER = 0.085  # inches
_MAP_SIDE = 2.4  # inches
_NAME_WIDTH = 0.11  # inches that a hole's name takes, written upwards
_MAX_NAME_SHIFT = 0.6  # inches from its hole
_MAX_BENDS = 40  # more dashes would hide the section
_MARGIN = 0.03  # of the ground's height, above and below it
_MAX_REACH = 0.25  # of the ground's height: how far holes and water levels may widen the frame
_WATER = "#00b4ff"
_WATER_LEVEL: dict[str, Any] = {"marker": "v", "linestyle": "", "color": _WATER, "markeredgecolor": "black"}


@dataclass(frozen=True)
class ProjectedLogs:
    """Borehole intervals, projected onto a section."""

    segments: np.ndarray  # (interval, top or bottom, distance or elevation)
    values: np.ndarray  # NaN where an interval has none
    holes: Sequence[str]  # the name of each interval's hole, or ''
    key: Key  # empty where the values are no classes


@dataclass(frozen=True)
class SectionDrawing:
    """The panels along one line, and what is drawn over them."""

    name: str
    line: np.ndarray  # (vertex, x or y)
    ends: tuple[str, str]  # the points of the compass
    panels: Sequence[Panel]
    bounds: Extent  # of the panels' cells: the first distance, the bottom, the last distance and the top
    elevation_unit: str  # or ''
    distances: np.ndarray  # of the columns
    surfaces: Sequence[np.ndarray]  # each an elevation at each distance, or NaN
    bends: np.ndarray
    logs: ProjectedLogs | None
    water_table: np.ndarray | None  # an elevation at each distance
    water_levels: np.ndarray | None  # (well, distance or elevation)

    def view(self) -> Extent:
        """Return the frame that fits the cells with values, and what is drawn close above and below them."""
        known = ~np.isnan(self.panels[0].values)
        start, bottom, stop, top = MapFrame(self.bounds, (1, 1), "", "").around(known)
        marks = [
            np.where(known.any(axis=0), line, np.nan) for line in (*self.surfaces, self.water_table) if line is not None
        ]
        marks += [self.logs.segments[..., 1].ravel()] if self.logs else []
        marks += [] if self.water_levels is None else [self.water_levels[:, 1]]
        height, elevations = top - bottom, np.concatenate([[bottom, top], *marks])
        bottom = max(np.nanmin(elevations), bottom - _MAX_REACH * height)
        top = min(np.nanmax(elevations), top + _MAX_REACH * height)
        return start, bottom - _MARGIN * height, stop, top + _MARGIN * height


@dataclass(frozen=True)
class Location:
    """What the small map shows beside the lines."""

    frame: MapFrame
    modelled: np.ndarray  # (y, x): whether a column has any value
    collars: np.ndarray  # (hole, x or y)


def draw_sections(
    path: Path,
    sections: Sequence[SectionDrawing],
    location: Location,
    exaggeration: float,
    caption: str,
    title: str | None,
) -> None:
    """Save `sections` one below the other, and short ones side by side. The first has the legends."""
    sizes = np.array([np.subtract(section.view()[2:], section.view()[:2]) for section in sections]) * (1, exaggeration)
    sizes *= min(_WIDTH / sizes[:, 0].max(), _MAX_HEIGHT / sizes[:, 1].max())
    unit = f" ({location.frame.unit})" if location.frame.unit else ""
    with styled():
        figure, shelves = new_figure(), _Shelves()
        for place, (section, (width, height)) in enumerate(zip(sections, sizes)):
            left, top = shelves.room_for(_WIDTH if place == 0 else max(width, _MIN_ROOM))
            drawn = _draw_section(figure, section, (left, top, width, height), is_named=len(sections) > 1)
            for axes, panel in zip(drawn, section.panels) if place == 0 else ():
                has_classes = any(other.logs and other.logs.key for other in sections)
                explain(axes, panel, _marks(sections, panel), "Boreholes" if has_classes else None)
            foot = drawn[-1].get_position().y0 - 0.4
            for side, end in enumerate(section.ends):
                figure.text(left + side * width, foot, end, weight="bold", ha=("left", "right")[side], va="center")
            if place == sizes[:, 0].argmax():
                foot -= 0 if width > _MIN_ROOM else 0.2
                figure.text(left + width / 2, foot, f"Distance along the line{unit}", ha="center", va="center")
            shelves.reach(foot - 0.15)
        shelves.reach(_draw_location(figure, sections, location, shelves))
        figure.text(
            0, shelves.bottom, textwrap.fill(f"{caption} On the map, a dot marks where a line starts.", 120), va="top"
        )
        save(figure, path, title)


class _Shelves:
    """Hands out room on the page in inches, from left to right and then downwards."""

    def __init__(self) -> None:
        self._left, self._top, self.bottom = 0.0, 0.0, 0.0

    def room_for(self, width: float) -> tuple[float, float]:
        """Return the left and the top of a place that is so wide."""
        if self._left and self._left + width > _WIDTH + _GAP:
            self._left, self._top = 0.0, self.bottom
        left, self._left = self._left, self._left + width + _GAP
        return left, self._top

    def reach(self, bottom: float) -> None:
        """Note how far down the last place was filled."""
        self.bottom = min(self.bottom, bottom)


def _draw_section(figure: Any, section: SectionDrawing, box: Extent, is_named: bool) -> list[Any]:
    """Draw a section's panels from the left and the top of `box` down, each of its width and height."""
    left, level, width, height = box
    drawn: list[Any] = []
    for panel in section.panels:
        names = [] if drawn else _placed_names(section, width)
        headroom = 0.2 + 0.065 * max(len(name) for name, _, _ in names) if names else 0.08
        level -= height + headroom + (0.6 if drawn else 0.25)
        drawn.append(axes := figure.add_axes((left, level, width, height)))
        _draw_panel(axes, section, panel)
        _write_names(axes, names)
        heading = f"{short(section.name, 40)}: {panel.title}" if is_named else panel.title
        letters = int((max(width, _MIN_ROOM) + _GAP - 0.2) / _HEADING_LETTER) if is_named else 70
        figure.text(left, level + height + headroom, short(heading, letters), size=11)
    return drawn


def _draw_panel(axes: Any, section: SectionDrawing, panel: Panel) -> None:
    ramp = draw_cells(axes, panel, section.bounds)
    along = np.r_[section.bounds[0], section.distances, section.bounds[2]]
    for surface in section.surfaces:
        axes.plot(along, np.pad(surface, 1, "edge"), color="black", linewidth=1)
    for distance in section.bends if len(section.bends) <= _MAX_BENDS else ():
        axes.axvline(distance, color="#555555", linewidth=0.6, linestyle="--")
    if section.logs:
        _draw_logs(axes, section.logs, ramp if panel.like_boreholes else None)
    if section.water_table is not None:
        axes.plot(along, np.pad(section.water_table, 1, "edge"), color="white", linewidth=2.8)
        axes.plot(along, np.pad(section.water_table, 1, "edge"), color=_WATER)
    if section.water_levels is not None:
        axes.plot(*section.water_levels.T, zorder=6, **_WATER_LEVEL)
    start, bottom, stop, top = section.view()
    axes.set(
        xlim=(start, stop),
        ylim=(bottom, top),
        ylabel="Elevation" + (section.elevation_unit and f" ({section.elevation_unit})"),
    )
    box = axes.get_position()
    axes.xaxis.set_major_locator(MaxNLocator(max(int(box.width / 0.8), 2), steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(max(int(box.height / 0.3), 1), steps=[1, 2, 5, 10]))


def _marks(sections: Sequence[SectionDrawing], panel: Panel) -> list[tuple[Any, str]]:
    """Return the legend's entries for what is drawn over any of the sections."""
    logs = [section.logs for section in sections if section.logs]
    marks = swatches(logs[0].key) if logs and not panel.key else []
    if any(np.isnan(own.values).any() for own in logs):
        marks += swatches({0: ("ignored, or no class", NO_CLASS)})
    if sections[0].water_table is not None:
        marks.append((Line2D([], [], color=_WATER), "water table"))
    if sections[0].water_levels is not None:
        marks.append((Line2D([], [], **_WATER_LEVEL), "water level"))
    return marks


def _draw_logs(axes: Any, logs: ProjectedLogs, ramp: Normalize | None) -> None:
    colours: Any = [logs.key.get(value, ("", NO_CLASS))[1] for value in logs.values.tolist()]
    if ramp and not logs.key:
        colours = matplotlib.colormaps[RAMP].with_extremes(bad=NO_CLASS)(ramp(np.ma.masked_invalid(logs.values)))
    segments = list(logs.segments)
    axes.add_collection(LineCollection(segments, colors="black", linewidths=5.5, capstyle="butt", zorder=3))
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=3.5, capstyle="butt", zorder=4))
    if (points := (logs.segments[:, 0] == logs.segments[:, 1]).all(axis=1)).any():
        axes.scatter(*logs.segments[points, 0].T, 20, np.array(colours)[points], edgecolors="black", zorder=5)


def _placed_names(section: SectionDrawing, width: float) -> list[tuple[str, tuple[float, float], float]]:
    """Return the holes that are named: each name, its collar, and where the name stands, as a share of the width.

    Names move apart until none overprints. Where that takes one too far from its hole, the shorter holes go unnamed.
    """
    if not (logs := section.logs):
        return []
    start, _, stop, _ = section.view()
    collars, lengths = {}, dict.fromkeys(logs.holes, 0.0)
    for interval in np.argsort(logs.segments[..., 1].max(axis=1)):
        collars[logs.holes[interval]] = logs.segments[interval, 0]
        lengths[logs.holes[interval]] += np.ptp(logs.segments[interval, :, 1])
    inches = {hole: (at[0] - start) / (stop - start) * width for hole, at in collars.items()}
    named: list[str] = []
    for hole in sorted((hole for hole in collars if hole and 0 <= inches[hole] <= width), key=lambda h: -lengths[h]):
        tried = sorted([*named, hole], key=inches.__getitem__)
        wanted = np.array([inches[each] for each in tried])
        if abs(_spread(wanted, width) - wanted).max() <= _MAX_NAME_SHIFT and len(tried) * _NAME_WIDTH <= width:
            named = tried
    places = _spread(np.array([inches[hole] for hole in named]), width) if named else ()
    return [(short(hole, 14), tuple(collars[hole]), place / width) for hole, place in zip(named, places)]


def _spread(wanted: np.ndarray, width: float) -> np.ndarray:
    """Return the places nearest to the ascending `wanted` that are a name's width apart, and within the frame."""
    from scipy.optimize import isotonic_regression

    offsets = _NAME_WIDTH * np.arange(len(wanted))
    return np.asarray(np.clip(isotonic_regression(wanted - offsets).x, 0, width - offsets[-1]) + offsets)


def _write_names(axes: Any, names: list[tuple[str, tuple[float, float], float]]) -> None:
    (start, stop), (bottom, top), height = axes.get_xlim(), axes.get_ylim(), axes.get_position().height
    for name, (distance, elevation), place in names:
        own, collar = (distance - start) / (stop - start), np.clip((elevation - bottom) / (top - bottom), 0, 1)
        leader = {"color": "#888888", "linewidth": 0.4, "transform": axes.transAxes, "clip_on": False}
        axes.add_line(Line2D([own, own, place], [collar, 1, 1 + 0.1 / height], **leader))
        axes.text(
            place, 1 + 0.12 / height, name, transform=axes.transAxes, rotation=90, size=7, ha="center", va="bottom"
        )


def _draw_location(figure: Any, sections: Sequence[SectionDrawing], location: Location, shelves: _Shelves) -> float:
    """Draw the small map, and return how far down it reaches."""
    frame = location.frame
    view = frame.around(location.modelled)
    width = min(_MAP_SIDE / frame.shape(view), 1.5 * _MAP_SIDE)
    height = width * frame.shape(view)
    left, top = shelves.room_for(width)
    axes = figure.add_axes((left, top - 0.25 - height, width, height), xticks=[], yticks=[])
    west, south, east, north = frame.bounds
    area = np.where(location.modelled, 0, np.nan)
    axes.imshow(area, cmap=ListedColormap([GREY]), extent=(west, east, south, north), aspect="auto")
    axes.scatter(*location.collars.T, 2, "#555555", linewidths=0)
    for section in sections:
        axes.plot(*section.line.T, color=VERMILION, linewidth=1.3)
        start = np.clip(section.line[0], view[:2], view[2:])
        axes.plot(*start, "o", color=VERMILION, markersize=3.5, clip_on=False)
        if len(sections) > 1:
            axes.annotate(short(section.name, 20), start, (3, 3), textcoords="offset points", size=7, bbox=BEHIND_NAME)
    axes.set(xlim=view[::2], ylim=view[1::2])
    axes.spines[:].set_visible(True)
    add_scale_and_north(axes, frame, below=0.25)
    return float(top - height - 0.8)
