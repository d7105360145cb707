"""What pictures of sections and maps share: panels of cells with their legends, and the page that holds them."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import ListedColormap, Normalize, to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...grid import Extent
from ..figures import RAMP, undated
from ..page import short

DPI = 130
_MAX_PIXELS = 4000  # along a side, which is more than the picture has
_RAMP_STEPS = 10
_BAR = (0.12, 0.16)  # inches from a panel to its colour bar, and across the bar

Key = Mapping[float, tuple[str, str]]  # the name and the colour of each class, in ascending order of code


@dataclass(frozen=True)
class Panel:
    """One map or section in a picture."""

    title: str
    values: np.ndarray  # the top row is up, or north
    key: Key = field(default_factory=dict)  # empty for values on a ramp
    limits: tuple[float, float] | None = None  # of the ramp; without them, those of the values
    like_boreholes: bool = False  # whether the ramp suits the boreholes' values too

    def value_range(self) -> tuple[float, float]:
        """Return the ends of the ramp."""
        known = self.values[np.isfinite(self.values)]
        return self.limits or ((float(known.min()), float(known.max())) if known.size else (0, 1))


def ramp_steps(low: float, high: float) -> tuple[Key, np.ndarray]:
    """Part the ramp into about ten round steps. Return their key, by middle value, and the borders between them."""
    edges = np.asarray(MaxNLocator(_RAMP_STEPS).tick_values(low, high if high > low else low + (abs(low) or 1)))
    colours = matplotlib.colormaps[RAMP](np.linspace(0, 1, len(edges) - 1))
    steps = zip(itertools.pairwise(edges.tolist()), colours)
    key = {(start + stop) / 2: (f"{start:.8g} to {stop:.8g}", to_hex(colour)) for (start, stop), colour in steps}
    return key, edges[1:-1]


def new_figure() -> Figure:
    """Return a figure of one inch, so that axes are placed in inches. Saving widens it to all that they hold."""
    return Figure((1, 1), dpi=DPI)


def draw_cells(axes: Any, panel: Panel, bounds: Extent) -> Normalize | None:
    """Draw the cells, and return their ramp if they have one."""
    west, south, east, north = bounds
    values = panel.values[tuple(slice(None, None, -(-side // _MAX_PIXELS)) for side in panel.values.shape)]
    options = {"extent": (west, east, south, north), "aspect": "auto", "interpolation": "nearest"}
    axes.ticklabel_format(useOffset=False, style="plain")
    if panel.key:
        ranks = np.where(np.isin(values, list(panel.key)), np.searchsorted(list(panel.key), values), np.nan)
        colours = ListedColormap([colour for _, colour in panel.key.values()])
        axes.imshow(ranks, cmap=colours, vmin=-0.5, vmax=len(panel.key) - 0.5, **options)
        return None
    ramp = Normalize(*panel.value_range())
    axes.imshow(values, cmap=RAMP, norm=ramp, **options)
    return ramp


def explain(axes: Any, panel: Panel, marks: Sequence[tuple[Any, str]] = (), marks_title: str | None = None) -> None:
    """Put the panel's classes or colour bar to its right, and then the `marks` that are drawn on it."""
    width, left = axes.get_position().width, _BAR[0]
    if not panel.key:
        bar = axes.inset_axes((1 + _BAR[0] / width, 0, _BAR[1] / width, 1))
        axes.figure.colorbar(axes.images[0], cax=bar)
        left += 0.85
    if entries := [*swatches(panel.key), *marks]:
        place = {"loc": "upper left", "bbox_to_anchor": (1 + left / width, 1), "borderaxespad": 0, "borderpad": 0}
        title = None if panel.key else marks_title
        axes.legend(*zip(*entries), title=title, ncols=math.ceil(len(entries) / 12), alignment="left", **place)


def swatches(key: Key) -> list[tuple[Any, str]]:
    """Return the entries of a legend of classes."""
    return [(Patch(facecolor=colour, edgecolor="black", linewidth=0.5), short(name)) for name, colour in key.values()]


def save(figure: Figure, path: Path, title: str | None) -> None:
    """Write the picture, under its `title` if it has one."""
    if title:
        box = figure.get_tightbbox()
        figure.text(box.x0, box.y1 + 0.15, short(title, 110), size=13, weight="bold")
    figure.savefig(path, bbox_inches="tight", pad_inches=0.1, metadata=undated(path))
