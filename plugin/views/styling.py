"""Style a result from its tags, so that it never loads as three realizations in red, green and blue."""

from __future__ import annotations

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface

from ..tags import read_tags
from . import renderers
from .elevation import fullest_layer, keep_out_of_profiles, step_by_elevation
from .flow_renderers import clear_around_zone, flow_renderer
from .result import Place, Result, holds_boreholes, result_of, ticked_layers

STYLED = "terraquilt/styled"  # a custom property of the layers that were styled here


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer when QGIS has loaded it."""

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsRasterLayer):
            style(layer)
            _hide_beside_its_summary(layer, context)
        elif holds_boreholes(layer):
            style_boreholes(layer)
        elif isinstance(layer, QgsVectorLayer) and (renderer := flow_renderer(layer)):
            layer.setRenderer(renderer)
        elif "|layername=" in layer.source():
            layer.loadDefaultStyle()  # a scene's, which Processing leaves unread
        layer.triggerRepaint()


# QGIS calls back after the algorithm has gone, and finds the Python method only on a referenced object.
_referenced: list[Styler] = []


def new_styler() -> Styler:
    """Return a post-processor for one layer. QGIS takes it over."""
    _referenced.append(Styler())
    return _referenced[-1]


def style(layer: QgsRasterLayer) -> None:
    """Show one field, and in 3-D one of its layers: classes in a palette, values and probabilities on a ramp."""
    result = result_of(layer)
    if result is None:
        if layer.bandCount() < 3:
            layer.setRenderer(renderers.ramp(layer, 1, *renderers.value_range(layer, range(1, 2))))
        return
    layer.setCustomProperty(STYLED, True)
    if not _is_picture(result):
        place = Place(0, _most_telling(result), 0)
        bands = result.bands(place)
        show(layer, result, place._replace(layer=bands.index(fullest_layer(layer, bands))))
    if result.tags.get("tool") == "capturezone":
        clear_around_zone(layer)


def style_boreholes(layer: QgsMapLayer) -> None:
    """Mark each hole on the map. Live sections draw the holes themselves."""
    layer.setRenderer(renderers.boreholes())
    layer.setCustomProperty(STYLED, True)
    keep_out_of_profiles(layer)


def show(layer: QgsRasterLayer, result: Result, place: Place, keeps_colours: bool = False) -> None:
    """Show one band, in the colours that the layer has now or else in those that suit its variable."""
    band = result.band(place)
    if not (keeps_colours and (renderer := renderers.moved(layer, band))):
        renderer = renderers.suited(layer, result, place)
    layer.setRenderer(renderer)
    if result.has_elevations:
        step_by_elevation(layer, result, place)
    layer.triggerRepaint()


def _hide_beside_its_summary(layer: QgsRasterLayer, context: QgsProcessingContext) -> None:
    """Untick realizations that load together with maps made from them, which they might otherwise cover."""
    project, key = context.project(), layer.id()
    paths = [path for path in context.layersToLoadOnCompletion() if path.lower().endswith((".tif", ".tiff"))]
    if not project or read_tags(layer.source()).get("maps") or not any(read_tags(path).get("maps") for path in paths):
        return

    def untick() -> None:
        if node := project.layerTreeRoot().findLayer(key):
            node.setItemVisibilityChecked(False)
            if iface and iface.activeLayer() is node.layer():
                iface.setActiveLayer(next(filter(result_of, ticked_layers(project)), None))

    QTimer.singleShot(0, untick)  # some releases of QGIS make the node only later


def _is_picture(result: Result) -> bool:
    """Whether the first bands are a filled scene's own, which QGIS shows in red, green and blue as it did the scene."""
    return not result.tags.get("maps") and not result.tags.get("joint") and result.layers == 1 and result.variables >= 3


def _most_telling(result: Result) -> int:
    """Choose the exceedance if one was asked for, else the probability of the first class after the background."""
    kinds = [entry["kind"] for entry in result.tags.get("maps") or ()]
    if "exceedance" in kinds:
        return kinds.index("exceedance")
    return 1 if kinds[:2] == ["probability", "probability"] else 0
