"""Pictures of a vertical section and of a slice, as files."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..grid import Extent
from .figures import RAMP, colour_bar, styled
from .page import short

_WIDTH = 9.0  # inches, of a section or a row of maps
_MAX_HEIGHT = 5.0  # inches, of one panel
_GAP = (1.5, 0.55)  # inches between panels, across and down: room for a colour bar, and for a title
_DPI = 130
_SECTION_SHAPE = 0.3  # the most height for its length that an automatic exaggeration gives a section
_MAX_NAMED_HOLES = 40  # more names would overlap
_MAX_PIXELS = 4000  # along a side, which is more than the picture has
_UNVALUED = "#ffffff"

Key = Mapping[float, tuple[str, str]]  # the name and the colour of each class, in ascending order of code


@dataclass(frozen=True)
class Panel:
    """One map or section in a picture."""

    title: str
    values: np.ndarray  # the top row is up, or north
    key: Key = field(default_factory=dict)  # empty for values on a ramp
    limits: tuple[float, float] | None = None  # of the ramp; without them, those of the values
    like_boreholes: bool = False  # whether the ramp suits the boreholes' values too


@dataclass(frozen=True)
class Logs:
    """Borehole intervals, projected onto a section."""

    segments: np.ndarray  # (interval, top or bottom, distance or elevation)
    values: np.ndarray  # NaN where an interval has none
    holes: Sequence[str]  # the name of each interval's hole, or ''
    key: Key  # empty where the values are no classes


@dataclass(frozen=True)
class Overlay:
    """What is drawn over a section."""

    distances: np.ndarray
    unit: str  # of the distances, or ''
    surfaces: Sequence[np.ndarray]  # each an elevation at each distance
    bends: np.ndarray
    ends: tuple[str, str]  # the points of the compass
    logs: Logs | None


def round_exaggeration(length: float, height: float) -> float:
    """Return the vertical exaggeration, of 1, 2 or 5 times a power of ten, that best fills a page's width."""
    most = max(_SECTION_SHAPE * length / height, 1)
    power = 10 ** math.floor(math.log10(most))
    return float(max(digit * power for digit in (1, 2, 5) if digit * power <= most))


def draw_section(
    path: Path, panels: Sequence[Panel], bounds: Extent, overlay: Overlay, exaggeration: float, caption: str
) -> None:
    """Save `panels` one above the other. `bounds` are the first distance, the bottom, the last and the top."""
    start, bottom, stop, top = bounds
    elevations = [*overlay.surfaces, *([overlay.logs.segments[..., 1].ravel()] if overlay.logs else [])]
    # Collars stand on the ground, above the grid. Whatever lies further off is cut, or it would dwarf the section.
    highest = min(np.nanmax(np.concatenate([[top], *elevations])), top + (top - bottom) / 2)
    with styled():
        figure, grid = _lay_out(len(panels), 1, exaggeration * (highest - bottom) / (stop - start))
        for axes, panel in zip(grid, panels, strict=True):
            ramp = _draw_panel(axes, panel, bounds)
            for surface in overlay.surfaces:
                axes.plot(np.r_[start, overlay.distances, stop], np.pad(surface, 1, "edge"), color="black", linewidth=1)
            for distance in overlay.bends if len(overlay.bends) <= _MAX_NAMED_HOLES else ():
                axes.axvline(distance, color="#555555", linewidth=0.6, linestyle="--")
            if overlay.logs:
                _draw_logs(axes, overlay.logs, ramp if panel.like_boreholes else None)
            axes.set(xlim=(start, stop), ylim=(bottom, highest), ylabel="Elevation")
        if overlay.logs and _name_holes(grid[0], overlay.logs):
            grid[0].set_title(short(panels[0].title, 70), loc="left", pad=_room_for_names(overlay.logs))
        for side, name in enumerate(overlay.ends):
            place = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": ("left", "right")[side]}
            grid[-1].annotate(name, (side, 0), (0, -30), weight="bold", **place)
        unit = f" ({overlay.unit})" if overlay.unit else ""
        grid[-1].set_xlabel(f"Distance along the line{unit}\n{caption}")
        _save(figure, path)


def draw_slice(path: Path, panels: Sequence[Panel], bounds: Extent, caption: str, stretch: float = 1.0) -> None:
    """Save `panels` as maps. One unit of y is `stretch` times as long on the ground as one of x."""
    west, south, east, north = bounds
    with styled():
        shape = stretch * (north - south) / (east - west)
        figure, grid = _lay_out(len(panels), min(len(panels), 2), shape)
        for axes, panel in zip(grid, panels, strict=True):
            _draw_panel(axes, panel, bounds)
            axes.set(xticks=_inner_ticks(west, east), yticks=_inner_ticks(south, north))
            axes.tick_params("y", labelrotation=90)
            for label in axes.get_yticklabels():
                label.set_verticalalignment("center")
        grid[(len(grid) - 1) // 2 * 2].set_xlabel(caption, loc="left")
        _save(figure, path)


def _inner_ticks(low: float, high: float) -> np.ndarray:
    """Return round coordinates, but none so near a corner that its long label would meet the other axis's."""
    ticks = MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    return np.array([tick for tick in ticks if 0.08 < (tick - low) / (high - low) < 0.92])


def _lay_out(count: int, across: int, shape: float) -> tuple[Figure, list[Any]]:
    """Return a figure with `count` axes, `across` in a row, each `shape` times as high as it is wide."""
    width = min(_WIDTH / across, _MAX_HEIGHT / shape)
    height = width * shape
    down = math.ceil(count / across)
    size = across * (width + _GAP[0]), down * (height + _GAP[1])
    figure = Figure(size, dpi=_DPI)
    places = itertools.islice(itertools.product(reversed(range(down)), range(across)), count)
    boxes = ((column / across, row / down, width / size[0], height / size[1]) for row, column in places)
    return figure, [figure.add_axes(box) for box in boxes]


def _draw_panel(axes: Any, panel: Panel, bounds: Extent) -> Normalize | None:
    """Draw the cells and their legend, and return the ramp if they have one."""
    west, south, east, north = bounds
    values = panel.values[tuple(slice(None, None, -(-side // _MAX_PIXELS)) for side in panel.values.shape)]
    options = {"extent": (west, east, south, north), "aspect": "auto", "interpolation": "nearest"}
    axes.set_title(short(panel.title, 70), loc="left")
    axes.ticklabel_format(useOffset=False, style="plain")
    if panel.key:
        ranks = np.where(np.isin(values, list(panel.key)), np.searchsorted(list(panel.key), values), np.nan)
        colours = ListedColormap([colour for _, colour in panel.key.values()])
        axes.imshow(ranks, cmap=colours, vmin=-0.5, vmax=len(panel.key) - 0.5, **options)
        _explain(axes, panel.key, 1.01)
        return None
    known = values[np.isfinite(values)]
    ramp = Normalize(*(panel.limits or ((known.min(), known.max()) if known.size else (0, 1))))
    colour_bar(axes, axes.imshow(values, cmap=RAMP, norm=ramp, **options), "")
    return ramp


def _explain(axes: Any, key: Key, left: float, title: str | None = None) -> None:
    handles = [Patch(facecolor=colour, edgecolor="black", linewidth=0.5) for _, colour in key.values()]
    names = [short(name) for name, _ in key.values()]
    place = {"loc": "upper left", "bbox_to_anchor": (left, 1), "borderaxespad": 0}
    axes.legend(handles, names, title=title, ncols=math.ceil(len(key) / 12), alignment="left", **place)


def _draw_logs(axes: Any, logs: Logs, ramp: Normalize | None) -> None:
    colours: Any = [logs.key.get(value, ("", _UNVALUED))[1] for value in logs.values.tolist()]
    if ramp and not logs.key:
        colours = matplotlib.colormaps[RAMP].with_extremes(bad=_UNVALUED)(ramp(np.ma.masked_invalid(logs.values)))
    segments = list(logs.segments)
    axes.add_collection(LineCollection(segments, colors="black", linewidths=5.5, capstyle="butt", zorder=3))
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=3.5, capstyle="butt", zorder=4))
    if (points := (logs.segments[:, 0] == logs.segments[:, 1]).all(axis=1)).any():
        axes.scatter(*logs.segments[points, 0].T, 20, np.array(colours)[points], edgecolors="black", zorder=5)
    if logs.key and not axes.get_legend():
        _explain(axes, logs.key, 1.13, "Boreholes")


def _name_holes(axes: Any, logs: Logs) -> bool:
    """Write each hole's name above the section, where its highest interval is. Return whether there was room."""
    order = np.argsort(logs.segments[..., 1].max(axis=1))
    collars = {logs.holes[place]: logs.segments[place, 0, 0] for place in order if logs.holes[place]}
    start, stop = axes.get_xlim()
    collars = {name: distance for name, distance in collars.items() if start <= distance <= stop}
    if not 0 < len(collars) <= _MAX_NAMED_HOLES:
        return False
    for name, distance in collars.items():
        place = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points", "ha": "center", "va": "bottom"}
        axes.annotate(short(name, 14), (distance, 1), (0, 3), rotation=90, fontsize=7, **place)
    return True


def _room_for_names(logs: Logs) -> float:
    """Return the height of the longest name, in points."""
    return 10 + 4.8 * max(len(short(name, 14)) for name in logs.holes)


def _save(figure: Figure, path: Path) -> None:
    undated = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(path.suffix.lower())
    figure.savefig(path, bbox_inches="tight", pad_inches=0.1, metadata=undated)
