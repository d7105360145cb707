"""Open a scene in QGIS's 3-D view, stretched and seen from the south-east."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateTransform, QgsMapLayer, QgsProject, QgsRectangle, QgsVector3D
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QDockWidget

from ..translation import tr

EXAGGERATION = "terraquilt/exaggeration"  # a custom property in the styles that `scene` stores
_IDENTIFY_PANEL = "IdentifyResultsDock"
_PITCH, _HEADING = 60, 30  # degrees: from straight down, and anticlockwise from looking north
_OUTLINE_STRENGTH = 150  # QGIS's own 1000 blackens a fence that is seen at a slant
_DISTANCE = 1.2  # of the camera, in diagonals of the scene


def open_view(iface: Any, layers: list[QgsMapLayer]) -> None:
    """Show the `layers` of a scene. Where a plugin cannot open the view, say how the user can."""
    project, exaggeration = QgsProject.instance(), float(layers[0].customProperty(EXAGGERATION))
    name = tr("{name}, heights × {times}").format(name="Terraquilt", times=f"{exaggeration:.3g}")
    can_open = hasattr(iface, "createNewMapCanvas3D") and not project.crs().isGeographic() and project.crs().isValid()
    if not (canvas := can_open and _new_canvas(iface, name)):
        message = tr(
            "Give the project a projected CRS, open a new 3D map view from the View menu, and set the vertical scale "
            "of its terrain to {times}."
        )
        iface.messageBar().pushMessage("Terraquilt", message.format(times=f"{exaggeration:g}"), duration=0)
        return
    extent, settings = _extent_of(layers, project), canvas.mapSettings()
    settings.setExtent(extent.buffered(0.02 * extent.width()))
    settings.setBackgroundColor(QColor("white"))
    settings.setTerrainRenderingEnabled(False)  # it would hide all that lies in the ground
    settings.setEyeDomeLightingEnabled(True)  # which outlines what stands in front
    settings.setEyeDomeLightingStrength(_OUTLINE_STRENGTH)
    if hasattr(settings, "terrainSettings"):  # the terrain's scale stretches every layer
        terrain = settings.terrainSettings().clone()
        terrain.setVerticalScale(exaggeration)
        settings.setTerrainSettings(terrain)
    else:
        settings.setTerrainVerticalScale(exaggeration)
    settings.setLayers([])  # which has them built anew, at that scale
    settings.setLayers(layers)
    middle = QgsVector3D(extent.center().x(), extent.center().y(), exaggeration * _middle_elevation(layers[0]))
    distance = _DISTANCE * (extent.width() ** 2 + extent.height() ** 2) ** 0.5
    canvas.cameraController().setLookingAtPoint(settings.mapToWorldCoordinates(middle), distance, _PITCH, _HEADING)


def _new_canvas(iface: Any, name: str) -> Any:
    try:
        import qgis._3d  # noqa: F401 - without it, the canvas comes as a plain window
    except ImportError:
        return None
    iface.closeMapCanvas3D(name)
    shown = [panel for panel in iface.mainWindow().findChildren(QDockWidget, _IDENTIFY_PANEL) if panel.isVisible()]
    canvas = iface.createNewMapCanvas3D(name)
    for panel in () if shown else iface.mainWindow().findChildren(QDockWidget, _IDENTIFY_PANEL):
        panel.hide()  # a new view opens it, empty, over half of the map
    return canvas


def _extent_of(layers: list[QgsMapLayer], project: QgsProject) -> QgsRectangle:
    boxes = [
        QgsCoordinateTransform(own.crs(), project.crs(), project).transformBoundingBox(own.extent()) for own in layers
    ]
    for box in boxes[1:]:
        boxes[0].combineExtentWith(box)
    return boxes[0]


def _middle_elevation(layer: QgsMapLayer) -> float:
    return float(layer.customProperty("terraquilt/elevation", 0))
