"""Matplotlib figures for a page, in colours that people with a colour vision deficiency can tell apart."""

import base64
import contextlib
import io
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator
from PIL import Image

from ...definitions.colours import class_colours
from .page import Picture

# Okabe and Ito's palette.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
VERMILION = "#d55e00"
SKY = "#56b4e9"
PURPLE = "#cc79a7"
BLACK = "#000000"
GREY = "#dddddd"
RAMP = "viridis"
_MAX_PIXELS = 600  # along a side of a map

_STYLE: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if not key.startswith("backend")},
    "text.parse_math": False,  # a name with $ in it is no formula
    "font.size": 10,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "axes.titley": 1.0,  # left to itself, it would measure every tick label once more
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=(BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, BLACK)),
    "svg.fonttype": "none",  # the browser sets the text, in any script
    "svg.hashsalt": "terraquilt",  # the same page from the same input
}


@contextlib.contextmanager
def styled() -> Iterator[None]:
    """Draw in the style of the reports, whatever the user's Matplotlib settings."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def picture(
    draw: Callable[[Any], object],
    caption: str,
    x_label: str = "",
    y_label: str = "",
    key: Sequence[tuple[str, str]] = (),
    size: tuple[float, float] = (4.0, 3.0),
) -> Picture:
    """Return what `draw(axes)` draws, `size` inches large: as PNG if it holds a raster of values, and otherwise as SVG.

    Names from users belong in `caption` and `key`. In a chart's own text, pass them through `short`.
    """
    with styled():
        figure = Figure(size, dpi=130)
        axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
        draw(axes)
        buffer = io.BytesIO()
        # Asked for as "tight", the box would cost a second drawing of the whole figure.
        options: dict[str, Any] = {
            "bbox_inches": figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer()).padded(0.06)
        }
        if any(image.get_interpolation() != "none" for image in axes.images):
            figure.savefig(buffer, format="png", pil_kwargs={"compress_level": 0}, **options)
            return Picture(_uri("png", _with_palette(buffer)), caption, key)
        figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None}, **options)
        return Picture(_uri("svg+xml", buffer.getvalue()), caption, key)


def draw_raster(
    axes: Any,
    values: np.ndarray,
    classes: np.ndarray | None = None,
    limits: tuple[float | None, float | None] = (None, None),
    legend: Mapping[Any, Any] | None = None,
    **options: Any,
) -> Any:
    """Draw (y, x) `values` with NaN blank: `classes` in the colours that QGIS gives them, or a ramp between `limits`.

    `legend` holds a raster's own colours, by code.
    """
    values = values[tuple(slice(None, None, -(-side // _MAX_PIXELS)) for side in values.shape)]
    if classes is None:
        return axes.imshow(values, cmap=RAMP, vmin=limits[0], vmax=limits[1], interpolation="nearest", **options)
    ranks = np.where(np.isnan(values), np.nan, np.searchsorted(classes, values))
    colours = ListedColormap(class_colours(classes.tolist(), legend))
    # Classes pack so well that their cells can go into an SVG as they are, which is faster than drawing them.
    return axes.imshow(ranks, cmap=colours, vmin=-0.5, vmax=len(classes) - 0.5, interpolation="none", **options)


def colour_bar(axes: Any, drawn: Any, label: str, open_ended: bool = False) -> None:
    """Explain the colours of what `draw_raster` has `drawn`, to the right of `axes`."""
    bar = axes.inset_axes((1.03, 0, 0.04, 1))
    axes.figure.colorbar(drawn, cax=bar, label=label, extend="both" if open_ended else "neither")


def tick_coordinates(axes: Any, across: Sequence[float], up: Sequence[float]) -> None:
    """Mark two coordinates of a map, written in full, between the ends of each axis."""
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.set(xticks=_two_ticks(*across), yticks=_two_ticks(*up))


def undated(path: Path) -> Any:
    """Return the metadata with which a picture's file is the same whenever it is saved."""
    return {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(path.suffix.lower())


def _two_ticks(start: float, stop: float) -> list[float]:
    """Return two round coordinates, far from each other and clear of the corners, since long ones would collide."""
    low = start + 0.1 * (stop - start)
    high = stop - 0.1 * (stop - start)
    ticks = [tick for tick in MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(low, high) if low <= tick <= high]
    return ticks[:1] + ticks[-1:]


def _with_palette(png: io.BytesIO) -> bytes:
    """Reduce a PNG to 256 colours, which makes it a third as large."""
    smaller = io.BytesIO()
    Image.open(png).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(smaller, "png")
    return smaller.getvalue()


def _uri(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
