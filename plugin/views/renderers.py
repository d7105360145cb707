"""The renderers of results, in the colours that pictures and reports have too."""

from __future__ import annotations

import functools
import math
from typing import Any, Callable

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

from ...definitions.colours import PALETTE, RAMP, class_colours
from .elevation import some_of
from .result import Place, Result

_CELLS_SAMPLED = 250_000
_SHADES = 1000  # of a ramp in a live section, which is more than the eye tells apart
_CLEAR = bytes(4)

Colouring = Callable[[float], bytes]  # a value's red, green, blue and alpha. It may be called on any thread


def suited(layer: QgsRasterLayer, result: Result, place: Place) -> Any:
    """Return the renderer of one band: a palette for classes, and else one ramp for all the layers of its field."""
    if result.holds_classes(place.variable):
        return palette(layer, result.band(place), result.classes(place.variable))
    ends = (0, 1) if result.is_chance(place.variable) else value_range(layer, result.bands(place))
    return ramp(layer, result.band(place), *ends)


def moved(layer: QgsRasterLayer, band: int) -> Any:
    """Return the layer's renderer for another band, or None if it is neither a palette nor a ramp."""
    own = layer.renderer()
    if isinstance(own, QgsPalettedRasterRenderer):
        renderer = QgsPalettedRasterRenderer(layer.dataProvider(), band, own.classes())
        renderer.copyCommonProperties(own)
        return renderer
    if not isinstance(own, QgsSingleBandPseudoColorRenderer):
        return None
    renderer = own.clone()
    (renderer.setInputBand if hasattr(renderer, "setInputBand") else renderer.setBand)(band)
    return renderer


def colouring(layer: QgsRasterLayer, result: Result, place: Place) -> Colouring:
    """Return the colours that the layer has on the map, or its usual ones if it is drawn in another way."""
    renderer = moved(layer, result.band(place)) or suited(layer, result, place)
    if isinstance(renderer, QgsPalettedRasterRenderer):
        return _by_code({entry.value: entry.color for entry in renderer.classes()})
    shader = renderer.shader() and renderer.shader().rasterShaderFunction()
    if not isinstance(shader, QgsColorRampShader):
        return _by_code({})
    shader = QgsColorRampShader(shader)
    step = abs(shader.maximumValue() - shader.minimumValue()) / _SHADES
    is_smooth = step > 0 and shader.colorRampType() == QgsColorRampShader.Type.Interpolated and not shader.clip()

    @functools.lru_cache(None)
    def shade(value: float) -> bytes:
        has_colour, *channels = shader.shade(value)
        return bytes(channels) if has_colour else _CLEAR

    return lambda value: shade(round(value / step) * step if is_smooth else value) if math.isfinite(value) else _CLEAR


def class_colouring(classes: list[dict[str, Any]]) -> Colouring:
    """Return the colours of `classes`, as a tag lists them. Without any, small codes have their usual colours."""
    own = {entry["code"]: entry.get("colour") for entry in classes} or dict.fromkeys(range(len(PALETTE)))
    return _by_code({code: QColor(colour) for code, colour in zip(own, class_colours(list(own), own))})


def _by_code(colours: dict[float, QColor]) -> Colouring:
    channels = {code: bytes(colour.getRgb()) for code, colour in colours.items()}
    return lambda value: channels.get(value, _CLEAR)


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
