"""What the menu does to show a result: a live section, or a 3-D view."""

from __future__ import annotations

import itertools
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsLayerTreeModel, QgsMapLayer, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtWidgets import QAction, QApplication, QWidget

from ..forms import after_success, show_form
from ..translation import tr
from .elevation import IN_PROFILES
from .result import holds_boreholes, models_among, result_of, ticked_layers
from .scene import EXAGGERATION, open_view

_NEW_PROFILE = ("mActionElevationProfile", "mActionNewElevationProfile")  # in QGIS 3 and 4
_FEW_LINES = 24


def draw_section(iface: Any) -> None:
    """Open the Elevation Profile, ready for a line. A QGIS that is too old for that gets the form of `section`."""
    if not (inputs := _inputs(iface)):
        return
    if not hasattr(QgsApplication, "profileSourceRegistry"):
        show_form("section", {"LINE": inputs.pop("LINES", None), **inputs})
        return
    uncover(inputs["INPUT"])
    if not _profile_canvases():
        for action in filter(None, (iface.mainWindow().findChild(QAction, name) for name in _NEW_PROFILE)):
            action.trigger()
    capture = QCoreApplication.translate("QgsElevationProfileWidget", "Capture Curve")
    for canvas in _profile_canvases()[:1]:
        for action in _panel_of(canvas).findChildren(QAction):
            if action.text() == capture:
                action.trigger()
    iface.messageBar().pushMessage("Terraquilt", tr("Click along the section on the map, and right-click to end it."))


def uncover(layer: QgsMapLayer) -> None:
    """Tick a result, and untick those of the same area that lie over it."""
    root = QgsProject.instance().layerTreeRoot()
    if node := root.findLayer(layer):
        node.setItemVisibilityCheckedParentRecursive(True)
        for other in itertools.takewhile(lambda other: other is not layer, ticked_layers(QgsProject.instance())):
            if result_of(other) and other.extent() == layer.extent():
                root.findLayer(other).setItemVisibilityChecked(False)


def refresh_sections() -> None:
    """Draw the open live sections again. QGIS watches only its own layers for them."""
    for canvas in _profile_canvases():
        canvas.refresh()


def untick_in_profiles(added: list[str]) -> None:
    """A profile that is already open ticks every new layer, also one that asks to be kept out."""
    layers = filter(None, map(QgsProject.instance().mapLayer, added))
    unwanted = [layer for layer in layers if layer.customProperty(IN_PROFILES) in (False, "false")]
    for canvas in _profile_canvases() if unwanted else ():
        for tree in _panel_of(canvas).findChildren(QgsLayerTreeModel):
            for node in filter(None, map(tree.rootGroup().findLayer, unwanted)):
                node.setItemVisibilityChecked(False)


def show_in_3d(iface: Any) -> None:
    """Open a 3-D view of the project's scene. If it has none, or a result is selected, first offer to make one."""
    if _scene_layers() and not models_among([iface.activeLayer()]):
        open_view(iface, _scene_layers())
    elif inputs := _inputs(iface):
        form, before = show_form("scene", inputs), set(QgsProject.instance().mapLayers())

        def go_on() -> None:
            if made := [layer for layer in _scene_layers() if layer.id() not in before]:
                form.close()
                iface.setActiveLayer(made[0])
                open_view(iface, made)

        after_success(form, go_on)


def _profile_canvases() -> list[Any]:
    if not hasattr(QgsApplication, "profileSourceRegistry"):
        return []
    from qgis.gui import QgsElevationProfileCanvas

    found = (window.findChildren(QgsElevationProfileCanvas) for window in QApplication.topLevelWidgets())
    return [canvas for canvas in dict.fromkeys(itertools.chain(*found)) if canvas.isVisible()]


def _panel_of(canvas: QWidget) -> QWidget:
    while canvas.parentWidget() and not canvas.inherits("QgsElevationProfileWidget"):
        canvas = canvas.parentWidget()
    return canvas


def _scene_layers() -> list[QgsMapLayer]:
    return [layer for layer in ticked_layers(QgsProject.instance()) if layer.customProperty(EXAGGERATION)]


def _inputs(iface: Any) -> dict[str, Any]:
    """Return the selected 3-D result or else the uppermost, with the uppermost ticked boreholes and lines on it."""
    project = QgsProject.instance()
    ticked = ticked_layers(project)
    models = models_among([iface.activeLayer(), *ticked, *project.layerTreeRoot().layerOrder()])
    if not models:
        message = tr("The project has no 3-D result. Simulate in 3-D first, or open the 3-D example from this menu.")
        iface.messageBar().pushMessage("Terraquilt", message, Qgis.MessageLevel.Warning)
        return {}
    inputs = {"INPUT": models[0][0]}
    for layer in reversed(ticked):
        if holds_boreholes(layer):
            inputs["BOREHOLES"] = layer
        elif _holds_section_lines(layer):
            inputs["LINES"] = layer
    return inputs


def _holds_section_lines(layer: QgsMapLayer) -> bool:
    """Whether a layer has a few lines without Z. Many would rather be rivers or roads."""
    if not isinstance(layer, QgsVectorLayer) or QgsWkbTypes.hasZ(layer.wkbType()):
        return False
    return layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry and 0 < layer.featureCount() <= _FEW_LINES
