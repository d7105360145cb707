"""The styles of what the flow tools write: capture zones, their outlines, paths and residuals."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeatureRenderer,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRasterLayer,
    QgsRasterRange,
    QgsRendererCategory,
    QgsRendererRange,
    QgsVectorLayer,
)

from ..translation import tr

_ZONE_OPACITY = 0.7  # a zone is read against the map under it
_OUTLINE = "#d55e00"
_RECEPTORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")  # Okabe and Ito's
_RESIDUALS = ("#ca0020", "#f4a582", "#f7f7f7", "#92c5de", "#0571b0")  # from too low to too high, as in the plot


def clear_around_zone(layer: QgsRasterLayer) -> None:
    """Let the map show where the probability is 0, and through the zone."""
    for band in range(1, layer.bandCount() + 1):
        layer.dataProvider().setUserNoDataValue(band, [QgsRasterRange(0, 0)])
    layer.renderer().setOpacity(_ZONE_OPACITY)


def flow_renderer(layer: QgsVectorLayer) -> QgsFeatureRenderer | None:
    """Return the renderer of a layer that has the fields of outlines, of paths or of residuals."""
    fields = {name[:10] for name in layer.fields().names()}  # as a Shapefile cuts them
    if not layer.isSpatial():
        return None
    if fields >= {"probabilit", "area", "meaning"}:
        return _outlines(layer)
    if fields >= {"realizatio", "source", "receptor", "time"}:
        return _paths(layer)
    return _residuals(layer) if fields >= {"realizatio", "observed", "residual"} else None


def _outlines(layer: QgsVectorLayer) -> QgsFeatureRenderer:
    """The surer an outline, the bolder."""
    name = next(name for name in layer.fields().names() if name.startswith("probabilit"))
    categories = []
    for level in sorted(layer.uniqueValues(layer.fields().indexOf(name))):
        line = {"outline_width": f"{0.25 + 0.6 * level:.2f}", "outline_style": "solid" if level >= 0.5 else "dash"}
        symbol = QgsFillSymbol.createSimple({"style": "no", "outline_color": _OUTLINE, **line})
        categories.append(QgsRendererCategory(level, symbol, f"≥ {100 * level:g}%"))
    return QgsCategorizedSymbolRenderer(name, categories)


def _paths(layer: QgsVectorLayer) -> QgsFeatureRenderer:
    receptors = sorted(name for name in layer.uniqueValues(layer.fields().indexOf("receptor")) if name)
    colours = [_RECEPTORS[place % len(_RECEPTORS)] for place in range(len(receptors))]
    categories = []
    for receptor, colour in zip([*receptors, ""], [*colours, "#777777"]):
        symbol = QgsLineSymbol.createSimple({"color": colour, "width": "0.3"})
        symbol.setOpacity(0.6)
        categories.append(QgsRendererCategory(receptor, symbol, receptor or tr("on its way")))
    return QgsCategorizedSymbolRenderer("receptor", categories)


def _residuals(layer: QgsVectorLayer) -> QgsFeatureRenderer:
    field = layer.fields().indexOf("residual")
    limit = max(abs(layer.minimumValue(field) or 0), abs(layer.maximumValue(field) or 0)) or 1
    edges = [limit * share for share in (-1, -0.4, -0.1, 0.1, 0.4, 1)]
    ranges = []
    for low, high, colour in zip(edges, edges[1:], _RESIDUALS):
        symbol = QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "black", "size": "2.6"})
        ranges.append(QgsRendererRange(low, high, symbol, f"{low:.3g} … {high:.3g}"))
    return QgsGraduatedSymbolRenderer("residual", ranges)
