"""Style a result from its tags, so that it never loads as three realizations in red, green and blue."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer

from . import renderers
from .elevation import fullest_layer, step_by_elevation
from .tags import read_tags

_BOREHOLE_FIELDS = {"hole", "from_depth", "to_depth"}
_CHANCES = ("probability", "exceedance")


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer when QGIS has loaded it."""

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsRasterLayer):
            style(layer)
            _hide_beside_its_summary(layer, context)
        elif (
            isinstance(layer, QgsVectorLayer) and layer.isSpatial() and set(layer.fields().names()) >= _BOREHOLE_FIELDS
        ):
            layer.setRenderer(renderers.boreholes())
        layer.triggerRepaint()


# QGIS calls back after the algorithm has gone, and finds the Python method only on a referenced object.
_referenced: list[Styler] = []


def new_styler() -> Styler:
    """Return a post-processor for one layer. QGIS takes it over."""
    _referenced.append(Styler())
    return _referenced[-1]


def style(layer: QgsRasterLayer) -> None:
    """Show one field, and in 3-D one of its layers: classes in a palette, values and probabilities on a ramp."""
    tags = read_tags(layer.source())
    if _is_picture(tags, layer):
        return
    kinds, layers = [entry["kind"] for entry in tags.get("maps") or ()], tags.get("layers", 1)
    field = _most_telling(kinds)
    bands = range(field * layers + 1, (field + 1) * layers + 1)
    band = fullest_layer(layer, bands)
    if kinds and kinds[field] in _CHANCES:
        layer.setRenderer(renderers.ramp(layer, band, 0, 1))
    elif not kinds and tags.get("variable_type") == "categorical" and tags.get("classes"):
        layer.setRenderer(renderers.palette(layer, band, tags["classes"]))
    else:
        layer.setRenderer(renderers.ramp(layer, band, *renderers.value_range(layer, bands)))
    if layers > 1:
        step_by_elevation(layer, bands, tags["z_origin"], tags["z_size"])


def _hide_beside_its_summary(layer: QgsRasterLayer, context: QgsProcessingContext) -> None:
    """Untick realizations that load together with maps made from them, which they might otherwise cover."""
    project, key = context.project(), layer.id()
    paths = [path for path in context.layersToLoadOnCompletion() if path.lower().endswith((".tif", ".tiff"))]
    if not project or read_tags(layer.source()).get("maps") or not any(read_tags(path).get("maps") for path in paths):
        return

    def untick() -> None:
        if node := project.layerTreeRoot().findLayer(key):
            node.setItemVisibilityChecked(False)

    QTimer.singleShot(0, untick)  # some releases of QGIS make the node only later


def _is_picture(tags: dict[str, Any], layer: QgsRasterLayer) -> bool:
    """Whether the first bands are a filled scene's own, which QGIS shows in red, green and blue as it did the scene."""
    is_plain = not tags.get("maps") and not tags.get("joint") and tags.get("layers", 1) == 1
    return is_plain and tags.get("variables", layer.bandCount()) >= 3


def _most_telling(kinds: list[str]) -> int:
    """Choose the exceedance if one was asked for, else the probability of the first class after the background."""
    if "exceedance" in kinds:
        return kinds.index("exceedance")
    return 1 if kinds[:2] == ["probability", "probability"] else 0
