"""Open an example: a project with a made-up site, and the form that is ready to run on it."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import Any

import processing
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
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
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog, QMessageBox

from .engine import run_engine
from .folders import private_environment
from .interpreter import engine_python
from .styling import new_styler
from .tags import read_tags
from .translation import tr

_open_forms: list[QDialog] = []  # Python would otherwise collect them


def open_example(iface: Any) -> None:
    """Open the example in place of the current project. If the engine is not set up, offer that first."""
    try:
        python = engine_python()
    except QgsProcessingException as error:
        _offer_set_up(iface, str(error))
        return
    folder = _new_folder()
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        run_engine(python, ["--bridge", "example", str(folder)], QgsProcessingFeedback())
    except QgsProcessingException as error:
        iface.messageBar().pushCritical("Terraquilt", str(error))
        return
    finally:
        QApplication.restoreOverrideCursor()
    if not iface.newProject(True):  # which asks whether to save the current one
        return
    inputs = _fill_project(folder)
    iface.setActiveLayer(inputs["TRAINING_IMAGE"])  # results load above it, and so under the boreholes
    iface.mapCanvas().zoomToFullExtent()
    QgsProject.instance().write(str(folder / "example.qgz"))
    _show_form("probabilitymap", {**inputs, "VALUE_FIELD": "facies"})


def _offer_set_up(iface: Any, cause: str) -> None:
    offer = tr("Set it up now? That downloads Python packages, takes a few minutes, and needs about 800 MB of disk.")
    if QMessageBox.question(iface.mainWindow(), "Terraquilt", f"{cause}\n\n{offer}") != QMessageBox.StandardButton.Yes:
        return
    form = _show_form("setupengine", {})

    def go_on() -> None:
        form.close()
        open_example(iface)

    form.algorithmFinished.connect(lambda succeeded, results: succeeded and QTimer.singleShot(0, go_on))
    form.runButton().click()


def _new_folder() -> Path:
    """Return a folder in the profile. An earlier example stays, since the user may have worked on it."""
    folders = (private_environment().with_name(f"example-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not (folder / "example.qgz").exists())


def _fill_project(folder: Path) -> dict[str, QgsMapLayer]:
    """Add the example's layers, and return them by the parameters that take them."""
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
    project = QgsProject.instance()
    project.setCrs(image.crs())
    for layer in (image, area, boreholes):
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
    return {"TRAINING_IMAGE": image, "MASK": area, "HARD_DATA": boreholes}


def _dot(colour: str) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white", "size": "2.6"})


def _show_form(name: str, values: dict[str, Any]) -> Any:
    form = processing.createAlgorithmDialog(f"terraquilt:{name}", values)
    _open_forms[:] = [form]
    form.show()
    return form
