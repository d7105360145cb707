"""The renderers of results, in the colours that pictures and reports have too."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    Qgis,
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
)
from qgis.PyQt.QtGui import QColor

from ..definitions.colours import RAMP, class_colours
from .elevation import some_of

_CELLS_SAMPLED = 250_000


def palette(layer: QgsRasterLayer, band: int, classes: list[dict[str, Any]]) -> QgsPalettedRasterRenderer:
    """Return the renderer of `classes`, as a tag lists them."""
    own = {entry["code"]: entry.get("colour") for entry in classes}
    entries = [
        QgsPalettedRasterRenderer.Class(entry["code"], QColor(colour), entry.get("name") or f"{entry['code']:.10g}")
        for entry, colour in zip(classes, class_colours(list(own), own))
    ]
    return QgsPalettedRasterRenderer(layer.dataProvider(), band, entries)


def ramp(layer: QgsRasterLayer, band: int, low: float, high: float) -> QgsSingleBandPseudoColorRenderer:
    """Return the renderer of values from `low` to `high`."""
    stops = [(place / (len(RAMP) - 1), QColor(name)) for place, name in enumerate(RAMP)]
    gradient = QgsGradientColorRamp(stops[0][1], stops[-1][1], False, [QgsGradientStop(*stop) for stop in stops[1:-1]])
    colours = QgsColorRampShader(low, high, gradient)
    steps = [(low + share * (high - low), colour) for share, colour in stops]
    colours.setColorRampItemList([QgsColorRampShader.ColorRampItem(*step, f"{step[0]:.4g}") for step in steps])
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(colours)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    return renderer


def value_range(layer: QgsRasterLayer, bands: range) -> tuple[float, float]:
    """Return the lowest and highest value in a sample of `bands`, so that one ramp suits every layer."""
    ends = []
    for band in some_of(bands):
        found = layer.dataProvider().bandStatistics(band, extent=layer.extent(), sampleSize=_CELLS_SAMPLED)
        if math.isfinite(found.maximumValue - found.minimumValue) and found.minimumValue <= found.maximumValue:
            ends += [found.minimumValue, found.maximumValue]
    low, high = min(ends, default=0), max(ends, default=1)
    return low, high if high > low else low + 1


def boreholes() -> QgsSingleSymbolRenderer:
    """Return lines with a dot at the top of each, since a vertical hole has no length on a map."""
    dots = QgsMarkerLineSymbolLayer(False)
    dots.setSubSymbol(QgsMarkerSymbol.createSimple({"color": "white", "outline_color": "black", "size": "1.6"}))
    if Qgis.QGIS_VERSION_INT >= 32400:
        dots.setPlacements(Qgis.MarkerLinePlacement.FirstVertex)
    else:
        dots.setPlacement(QgsMarkerLineSymbolLayer.Placement.FirstVertex)
    symbol = QgsLineSymbol.createSimple({"color": "black"})
    symbol.appendSymbolLayer(dots)
    return QgsSingleSymbolRenderer(symbol)
