"""The default colours of classes and values, which QGIS, pictures and reports share."""

from __future__ import annotations

import colorsys
from collections.abc import Mapping, Sequence
from typing import Any

# Okabe and Ito's colours, and viridis: both stay apart for colour-blind readers.
PALETTE = ("#0072b2", "#f0e442", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#e69f00", "#999999")
RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")
NO_CLASS = "#c8c8c8"  # of a logged bed that is ignored, or that names no class
_HUE_STEP = 0.618034  # the golden ratio, whose multiples keep any number of hues apart


def class_colours(codes: Sequence[float], legend: Mapping[Any, Any] | None = None) -> list[str]:
    """Return '#rrggbb' for each of a raster's class `codes`, which ascend.

    `legend` holds the raster's own colours by code, as text or as (red, green, blue, ...), and they win.
    """
    # Small codes keep their colour in a raster that lacks some of the classes.
    by_code = all(code in range(len(PALETTE)) for code in codes)
    colours = []
    for rank, code in enumerate(codes):
        own = (legend or {}).get(code)
        if own:
            colours.append(own if isinstance(own, str) else _text(own[:3]))
        elif len(codes) <= len(PALETTE):
            colours.append(PALETTE[int(code) if by_code else rank])
        else:
            channels = colorsys.hsv_to_rgb(rank * _HUE_STEP % 1, 0.65, 0.7 if rank % 2 else 0.95)
            colours.append(_text([round(255 * channel) for channel in channels]))
    return colours


def _text(channels: Sequence[int]) -> str:
    return "#" + bytes(channels).hex()
