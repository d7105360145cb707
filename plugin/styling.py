"""Style a result from its tags, so that it never loads as three realizations in red, green and blue."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsColorRampShader,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsMapLayer,
    QgsPalettedRasterRenderer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from .tags import read_tags

# Okabe and Ito's colours, and viridis: both stay apart for colour-blind readers.
_PALETTE = ("#0072b2", "#f0e442", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#e69f00", "#999999")
_RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")
_CELLS_SAMPLED = 250_000


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer when QGIS has loaded it."""

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsRasterLayer):
            style(layer)


# QGIS calls back after the algorithm has gone, and finds the Python method only on a referenced object.
_referenced: list[Styler] = []


def new_styler() -> Styler:
    """Return a post-processor for one layer. QGIS takes it over."""
    _referenced.append(Styler())
    return _referenced[-1]


def style(layer: QgsRasterLayer) -> None:
    """Show one band: classes in a palette, values and probabilities on a ramp."""
    tags = read_tags(layer.source())
    maps = [entry["kind"] for entry in tags.get("maps") or ()]
    if maps:
        shown = _most_telling(maps)
        band = shown * tags.get("layers", 1) + 1
        is_chance = maps[shown] in ("probability", "exceedance")
        renderer = _ramp(layer, band, *((0, 1) if is_chance else _range(layer, band)))
    elif tags.get("variables", 1) >= 3 and tags.get("layers") == 1:
        return  # a filled picture: QGIS's red, green and blue are the first realization's own bands
    elif tags.get("variable_type") == "categorical" and tags.get("classes"):
        renderer = _palette(layer, tags["classes"])
    else:
        renderer = _ramp(layer, 1, *_range(layer, 1))
    layer.setRenderer(renderer)
    layer.triggerRepaint()


def _most_telling(maps: list[str]) -> int:
    """Choose the exceedance if one was asked for, else the probability of the first class after the background."""
    if "exceedance" in maps:
        return maps.index("exceedance")
    return 1 if maps.count("probability") > 1 else 0


def _range(layer: QgsRasterLayer, band: int) -> tuple[float, float]:
    wanted = QgsRasterBandStats.Stats.Min | QgsRasterBandStats.Stats.Max
    found = layer.dataProvider().bandStatistics(band, wanted, layer.extent(), _CELLS_SAMPLED)
    low, high = found.minimumValue, found.maximumValue
    if not (math.isfinite(high - low) and low <= high):
        return 0, 1
    return low, high if high > low else low + 1


def _palette(layer: QgsRasterLayer, classes: list[dict[str, Any]]) -> QgsPalettedRasterRenderer:
    def colour(place: int, given: str | None) -> QColor:
        if given or len(classes) <= len(_PALETTE):
            return QColor(given or _PALETTE[place])
        return QColor.fromHsvF(place * 0.618034 % 1, 0.65, 0.95 - 0.25 * (place % 2))

    entries = [
        QgsPalettedRasterRenderer.Class(
            entry["code"], colour(place, entry.get("colour")), entry.get("name") or f"{entry['code']:.10g}"
        )
        for place, entry in enumerate(classes)
    ]
    return QgsPalettedRasterRenderer(layer.dataProvider(), 1, entries)


def _ramp(layer: QgsRasterLayer, band: int, low: float, high: float) -> QgsSingleBandPseudoColorRenderer:
    stops = [(place / (len(_RAMP) - 1), QColor(name)) for place, name in enumerate(_RAMP)]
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
