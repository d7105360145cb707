"""The tutorial, walked through the dialogs of the QGIS desktop. Run by `qgis --code`, from a clean profile.

WALK names a folder that holds terraquilt.zip, and in boreholes.json the inputs of a 3-D site. The pictures and
seen.json are written there.
"""

import faulthandler
import json
import os
import sys
import time
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from processing.core.ProcessingConfig import ProcessingConfig
from processing.core.ProcessingResults import resultsList
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import (
    QgsApplication,
    QgsCategorizedSymbolRenderer,
    QgsDoubleRange,
    QgsMarkerSymbol,
    QgsProject,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsVectorLayer,
)
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QGroupBox, QMessageBox, QTextEdit, QToolBar
from qgis.utils import iface

FOLDER = Path(os.environ["WALK"])
PATIENCE_SECONDS = 900  # a set-up on a busy machine
window, project, registry = iface.mainWindow(), QgsProject.instance(), QgsApplication.processingRegistry()
seen = {"questions": [], "logs": {}, "styles": {}}


def wait(condition=lambda: True):
    for _ in range(10):
        QApplication.processEvents()
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "QGIS did not get there"
        QApplication.processEvents()
        time.sleep(0.02)


def picture(widget, name):
    wait(lambda: not iface.mapCanvas().isDrawing())
    widget.grab().save(str(FOLDER / f"{name}.png"))


def dismiss_questions():
    box = QApplication.activeModalWidget()
    if isinstance(box, QMessageBox):
        seen["questions"].append(box.text())
        box.reject()


def form(name, **values):
    dialog = processing.createAlgorithmDialog(name if ":" in name else f"terraquilt:{name}", values)
    dialog.resize(980, 800)
    dialog.show()
    wait()
    return dialog


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def run(name, layer_name=None, **values):
    """Fill a form, press Run, and return the layer that QGIS loads."""
    dialog, before, outcome = form(name, **values), set(project.mapLayers()), []
    picture(dialog, f"form-{name.rpartition(':')[2]}")
    dialog.algorithmFinished.connect(lambda ok, results: outcome.append(ok))
    dialog.runButton().click()
    wait(lambda: outcome or dialog.runButton().isEnabled())
    picture(dialog, f"log-{name.rpartition(':')[2]}")
    seen["logs"][name] = {"ok": outcome == [True], "text": log_of(dialog)}
    dialog.close()
    loaded = [layer for key, layer in project.mapLayers().items() if key not in before]
    for layer in loaded:
        seen["styles"][f"{name}: {layer.name()}"] = layer.renderer() and layer.renderer().type()
    if layer_name:
        loaded[0].setName(layer_name)
    return loaded[0] if loaded else None


def show_map(name, *layers):
    root = project.layerTreeRoot()
    for node in root.findLayers():
        node.setItemVisibilityChecked(node.layer() in layers)
        node.setExpanded(False)
        node.setExpanded(node.layer() in layers)
    root.setCustomLayerOrder([*layers, *(layer for layer in root.layerOrder() if layer not in layers)])
    root.setHasCustomLayerOrder(True)
    iface.mapCanvas().setExtent(layers[-1].extent().buffered(40))
    iface.mapCanvas().refresh()
    ready = time.monotonic() + 0.5
    wait(lambda: time.monotonic() > ready)
    iface.messageBar().clearWidgets()
    picture(window, name)


def install():
    window.resize(1240, 720)
    for bar in window.findChildren(QToolBar):
        bar.setVisible(bar.parent() is not window)
    window.findChild(QDockWidget, "Browser").hide()
    pyplugin_installer.instance().installFromZipFile(str(FOLDER / "terraquilt.zip"))
    seen["has_setting"] = "TERRAQUILT_PYTHON" in ProcessingConfig.settings
    toolbox = window.findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    window.resizeDocks([toolbox, window.findChild(QDockWidget, "Layers")], [360, 320], Qt.Orientation.Horizontal)
    toolbox.findChild(QgsFilterLineEdit).setText("terraquilt")
    if "TERRAQUILT_PYTHON" in os.environ:
        sys.path.append(os.environ["WALK_SCRIPTS"])
        from qgis_launch import share_kernels

        share_kernels(Path(sys.modules["terraquilt"].__file__).parent)
    else:
        run("makeimage")
        run("setupengine")


def open_every_form():
    seen["unfolded"] = []
    for algorithm in registry.providerById("terraquilt").algorithms():
        dialog = form(algorithm.name())
        picture(dialog, f"empty-{algorithm.name()}")
        box = dialog.findChild(QGroupBox, "grpAdvanced")
        if box.isVisible() and not box.property("collapsed"):
            seen["unfolded"].append(algorithm.name())
        dialog.close()


def tutorial():
    channels = {"WIDTH": 70, "CELL_SIZE": 10}
    area = "510000,512000,5000000,5002000 [EPSG:32633]"
    image = run("makeimage", "Training image", **channels, EXTENT="500000,503000,5000000,5003000 [EPSG:32633]", SEED=1)
    show_map("map-image", image)
    ground = run("makeimage", "Ground", **channels, EXTENT=area, SEED=2)
    sites = run("native:randompointsinextent", EXTENT=area, POINTS_NUMBER=100, TARGET_CRS="EPSG:32633")
    boreholes = run("native:rastersampling", "Boreholes", INPUT=sites, RASTERCOPY=ground, COLUMN_PREFIX="facies")
    symbols = [QgsMarkerSymbol.createSimple({"color": colour, "size": "2.4"}) for colour in ("white", "#d55e00")]
    kinds = [QgsRendererCategory(code, symbols[code], name) for code, name in enumerate(("background", "channel"))]
    boreholes.setRenderer(QgsCategorizedSymbolRenderer("facies1", kinds))

    data = {"TRAINING_IMAGE": image, "HARD_DATA": boreholes, "VALUE_FIELD": "facies1"}
    stack = run("quilt", **data, LIKE=ground, REALIZATIONS=100, SEED=1)
    seen["bands"] = stack.bandCount()
    show_map("map-realization", boreholes, stack)
    show_map("map-probability", boreholes, run("summarize", INPUT=stack))
    run("validate", INPUT=stack, **data)
    seen["reports"] = [result.name for result in resultsList.getResults()]
    run(
        "selectandsimulate",
        CANDIDATES=[image, ground],
        HARD_DATA=boreholes,
        VALUE_FIELD="facies1",
        EXTENT=area,
        CELL_SIZE=40,
        METHODS=[0],
        REALIZATIONS=3,
    )
    return image


def aquifer():
    """Run the workflow for boreholes on layers of the project, and go through the summary's layers."""
    values = json.loads((FOLDER / "boreholes.json").read_text())
    for key, path in values.items():
        if os.path.isfile(str(path)):
            layer_type = QgsRasterLayer if path.endswith(".tif") else QgsVectorLayer
            values[key] = project.addMapLayer(layer_type(path, Path(path).stem.lower()))
    before = set(project.mapLayers())
    run("boreholestosection", **values)
    loaded = {layer.name(): layer for key, layer in project.mapLayers().items() if key not in before}
    summary = loaded["Summary"]
    seen["opening_band"] = summary.bandName(summary.renderer().usesBands()[0])
    show_map("map-aquifer", loaded["Borehole lines"], summary)
    show_map("map-aquifer-classes", loaded["Borehole lines"], loaded["Realizations"])
    if hasattr(iface.mapCanvas(), "setZRange") and hasattr(summary.elevationProperties(), "fixedRangePerBand"):
        iface.mapCanvas().setZRange(QgsDoubleRange(43, 43))
        show_map("map-aquifer-top", loaded["Borehole lines"], summary)
        iface.mapCanvas().setZRange(QgsDoubleRange())
    seen["pictures"] = [result.name for result in resultsList.getResults() if result.filename.endswith(".png")]


def forms_with_layers():
    """Fill the advanced fields that take layers, and note what the form hands on."""
    named = {layer.name(): layer for layer in project.mapLayers().values()}
    zones = QgsVectorLayer("Polygon?crs=EPSG:32633&field=name:string&field=number:integer", "Zones", "memory")
    given = {
        "TRAINING_IMAGE": named["Training image"].id(),
        "AUXILIARY": [named["top"].source(), named["bottom"].source()],
        "ROTATION": named["top"].id(),
        "SCALING_VALUE": 2.0,
        "PROPORTIONS_VALUE": "1=0.3",
        "ZONES": project.addMapLayer(zones).id(),
        "ZONE_FIELD": "number",
    }
    dialog = form("quilt", **given)
    handed = dialog.createProcessingParameters()
    seen["handed_on"] = {key: [given.get(key), handed[key]] for key in (*given, "ROTATION_VALUE", "SOFT_DATA")}
    box = dialog.findChild(QGroupBox, "grpAdvanced")
    box.setProperty("collapsed", False)
    picture(box, "form-advanced")
    box.setProperty("collapsed", True)
    dialog.close()


def batch(image, rows, cancel=False):
    dialog = BatchAlgorithmDialog(registry.createAlgorithmById("terraquilt:quilt"), window)
    dialog.resize(1200, 400)
    dialog.show()
    panel, before = dialog.mainWidget(), set(project.mapLayers())
    panel.addRow(len(rows) - panel.batchRowCount())
    for wrappers, values in zip(panel.wrappers, rows):
        for wrapper in filter(None, wrappers):
            key = wrapper.parameterDefinition().name()
            if key in values or key == "TRAINING_IMAGE":
                wrapper.setParameterValue(values.get(key, image.id()), processing.tools.dataobjects.createContext())
    for row, values in enumerate(rows, 1):
        panel.tblParameters.cellWidget(row, panel.parameter_to_column["OUTPUT"]).setValue(values["OUTPUT"])
    panel.checkLoadLayersOnCompletion.setChecked(True)
    picture(dialog, "batch")
    if cancel:
        QTimer.singleShot(300, dialog.cancelButton().click)
    dialog.runButton().click()
    wait(dialog.runButton().isEnabled)
    dialog.close()
    loaded = [layer for key, layer in project.mapLayers().items() if key not in before]
    return {"styles": [layer.renderer().type() for layer in loaded], "log": log_of(dialog)}


def walk():
    try:
        install()
        open_every_form()
        image = tutorial()
        aquifer()
        forms_with_layers()
        seen["batch"] = batch(image, [{"SEED": seed, "OUTPUT": str(FOLDER / f"batch{seed}.tif")} for seed in (1, 2)])
        endless = {"REALIZATIONS": 20_000, "OUTPUT": str(FOLDER / "cancelled.tif")}
        seen["cancelled"] = batch(image, [endless], cancel=True)
        pyplugin_installer.instance().uninstallPlugin("terraquilt", quiet=True)
        seen["left_behind"] = (
            bool(registry.providerById("terraquilt")) or "TERRAQUILT_PYTHON" in ProcessingConfig.settings
        )
    except Exception:
        seen["failure"] = traceback.format_exc()
    (FOLDER / "seen.json").write_text(json.dumps(seen, indent=1, default=str))
    project.setDirty(False)
    os._exit(0)


faulthandler.enable(2)
watchman = QTimer(interval=200, timeout=dismiss_questions)
watchman.start()
QTimer.singleShot(0, walk)
