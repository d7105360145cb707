"""Open an example: a project with a made-up site, and the form that is ready to run on it."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsHillshadeRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QMessageBox

from .engine import run_engine
from .folders import private_environment
from .forms import run_form, show_form
from .interpreter import engine_python
from .tags import read_tags
from .translation import tr
from .views.styling import STYLED, new_styler

_REALIZATIONS_IN_3D = 20  # which take about as long as the 50 of the 2-D example


def open_example(iface: Any, is_3d: bool) -> None:
    """Open the example in place of the current project. If the engine is not set up, offer that first."""
    try:
        python = engine_python()
    except QgsProcessingException as error:
        _offer_set_up(iface, str(error), is_3d)
        return
    folder = _new_folder()
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        run_engine(python, ["--bridge", "example", str(folder), *(["3-D"] if is_3d else [])], QgsProcessingFeedback())
    except QgsProcessingException as error:
        iface.messageBar().pushCritical("Terraquilt", str(error))
        return
    finally:
        QApplication.restoreOverrideCursor()
    if not iface.newProject(True):  # which asks whether to save the current one
        return
    inputs = _fill_3d_project(folder) if is_3d else _fill_project(folder)
    iface.setActiveLayer(inputs["LIKE" if is_3d else "TRAINING_IMAGE"])  # results load above it, under the boreholes
    iface.mapCanvas().zoomToFullExtent()
    QgsProject.instance().write(str(folder / "example.qgz"))
    show_form("probabilitymap", inputs)


def _offer_set_up(iface: Any, cause: str, is_3d: bool) -> None:
    offer = tr("Set it up now? That downloads Python packages, takes a few minutes, and needs about 800 MB of disk.")
    if QMessageBox.question(iface.mainWindow(), "Terraquilt", f"{cause}\n\n{offer}") != QMessageBox.StandardButton.Yes:
        return
    run_form("setupengine", {}, then=lambda: open_example(iface, is_3d))


def _new_folder() -> Path:
    """Return a folder in the profile. An earlier example stays, since the user may have worked on it."""
    folders = (private_environment().with_name(f"example-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not (folder / "example.qgz").exists())


def _fill_project(folder: Path) -> dict[str, Any]:
    """Add the example's layers, and return the values of the form."""
    image = QgsRasterLayer(str(folder / "training_image.tif"), tr("Training image"))
    new_styler().postProcessLayer(image, QgsProcessingContext(), QgsProcessingFeedback())
    area = QgsVectorLayer(str(folder / "study_area.gpkg"), tr("Study area"))
    area.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"style": "no", "outline_width": "0.5"})))
    boreholes = QgsVectorLayer(str(folder / "boreholes.gpkg"), tr("Boreholes"))
    categories = [
        QgsRendererCategory(entry["name"], _dot(entry["colour"]), entry["name"])
        for entry in read_tags(image.source())["classes"]
    ]
    boreholes.setRenderer(QgsCategorizedSymbolRenderer("facies", categories))
    _add(image, area, boreholes)
    return {"TRAINING_IMAGE": image, "MASK": area, "HARD_DATA": boreholes, "VALUE_FIELD": "facies"}


def _fill_3d_project(folder: Path) -> dict[str, Any]:
    """Add the layers of the 3-D example, and return the values of the form."""
    names = {"training_image": tr("Training image"), "bedrock": tr("Bedrock"), "ground": tr("Ground")}
    image, bedrock, ground = (QgsRasterLayer(str(folder / f"{file}.tif"), name) for file, name in names.items())
    lines = QgsVectorLayer(str(folder / "section_lines.gpkg"), tr("Section lines"))
    lines.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({"color": "#d55e00", "width": "0.5"})))
    boreholes = QgsVectorLayer(str(folder / "boreholes.gpkg"), tr("Boreholes"))
    for layer in (image, boreholes):
        new_styler().postProcessLayer(layer, QgsProcessingContext(), QgsProcessingFeedback())
    for surface in (bedrock, ground):
        surface.setRenderer(QgsHillshadeRenderer(surface.dataProvider(), 1, 315, 45))
        surface.setCustomProperty(STYLED, True)
    _add(image, bedrock, ground, lines, boreholes)
    for layer in (image, bedrock, ground):
        node = QgsProject.instance().layerTreeRoot().findLayer(layer)
        node.setItemVisibilityChecked(layer is ground)
        node.setExpanded(False)
    site = {"HARD_DATA": boreholes, "VALUE_FIELD": "value", "TOP_SURFACE": ground, "BOTTOM_SURFACE": bedrock}
    return {"TRAINING_IMAGE": image, "LIKE": ground, **site, "REALIZATIONS": _REALIZATIONS_IN_3D}


def _add(*layers: QgsMapLayer) -> None:
    """Add `layers` to the project from the bottom up, and give it their CRS."""
    project = QgsProject.instance()
    project.setCrs(layers[0].crs())
    for layer in layers:
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)


def _dot(colour: str) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white", "size": "2.6"})
