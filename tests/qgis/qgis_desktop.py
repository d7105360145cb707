"""The tutorial, walked through the dialogs of the QGIS desktop. Run by `qgis --code`, from a clean profile.

WALK names a folder that holds terraquilt.zip, and in boreholes.json the inputs of a 3-D site. The pictures and
seen.json are written there.
"""

import json
import os
import sys
from pathlib import Path

import processing
import pyplugin_installer
from processing.core.ProcessingConfig import ProcessingConfig
from processing.core.ProcessingResults import resultsList
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import (
    QgsDoubleRange,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QGroupBox
from qgis.utils import iface

sys.path.append(os.environ["WALK_SCRIPTS"])
from qgis_walking import (
    FOLDER,
    hide_results_viewer,
    log_of,
    picture,
    project,
    registry,
    seen,
    settle,
    shown_forms,
    start,
    tidy_window,
    wait,
    window,
)


def form(name, **values):
    dialog = processing.createAlgorithmDialog(name if ":" in name else f"terraquilt:{name}", values)
    dialog.resize(980, 800)
    dialog.show()
    wait()
    return dialog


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
    settle()
    picture(window, name)


def install():
    tidy_window(1240, 720)
    pyplugin_installer.instance().installFromZipFile(str(FOLDER / "terraquilt.zip"))
    seen["has_setting"] = "TERRAQUILT_PYTHON" in ProcessingConfig.settings
    toolbox = window.findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    window.resizeDocks([toolbox, window.findChild(QDockWidget, "Layers")], [360, 320], Qt.Orientation.Horizontal)
    toolbox.findChild(QgsFilterLineEdit).setText("terraquilt")
    if "TERRAQUILT_PYTHON" in os.environ:
        from qgis_launch import share_kernels

        share_kernels(Path(sys.modules["terraquilt"].__file__).parent)


def open_every_form():
    seen["unfolded"], seen["subjects"] = [], {}
    for algorithm in registry.providerById("terraquilt").algorithms():
        dialog = form(algorithm.name())
        picture(dialog, f"empty-{algorithm.name()}")
        boxes = [box for box in dialog.findChildren(QGroupBox) if box.isVisible()]
        seen["subjects"][algorithm.name()] = [box.title() for box in boxes]
        if not all(box.property("collapsed") for box in boxes):
            seen["unfolded"].append(algorithm.name())
        dialog.close()


def example():
    """Take the tutorial's steps, from the menu on. Nothing is typed."""
    window.findChild(QDockWidget, "ProcessingToolbox").hide()
    window.findChild(QAction, "terraquilt_example").trigger()
    wait(lambda: project.mapLayers() and shown_forms())
    (dialog,), outcome = shown_forms(), []
    dialog.resize(900, 760)
    picture(dialog, "tutorial-form")
    settle()
    picture(window, "tutorial-example")
    dialog.algorithmFinished.connect(lambda ok, results: outcome.append(ok))
    dialog.runButton().click()
    wait(lambda: outcome)
    seen["logs"]["example"] = {"ok": outcome == [True], "text": log_of(dialog)}
    dialog.close()
    hide_results_viewer()
    settle()
    iface.mapCanvas().zoomToFullExtent()
    settle()
    picture(window, "tutorial-probability")
    nodes = {node.name(): node for node in project.layerTreeRoot().findLayers()}
    seen["example"] = [[name, node.layer().renderer().type()] for name, node in nodes.items() if node.isVisible()]
    for name in ("Summary", "Realizations"):
        nodes[name].setItemVisibilityChecked(name == "Realizations")
    settle()
    picture(window, "tutorial-realization")
    return [nodes[name].layer() for name in ("Training image", "Boreholes", "Study area", "Realizations")]


def single_tools(image, boreholes, area, stack):
    data = {"TRAINING_IMAGE": image, "HARD_DATA": boreholes, "VALUE_FIELD": "facies"}
    run("validate", INPUT=stack, **data)
    seen["reports"] = [result.name for result in resultsList.getResults()]
    stack = run("quilt", **data, MASK=area)
    seen["bands"] = stack.bandCount()
    run("summarize", INPUT=stack)
    other = run("makeimage", "Valleys", PRESET=4, CELL_SIZE=10, CRS="EPSG:32633", SEED=2)
    run(
        "selectandsimulate",
        CANDIDATES=[image, other],
        HARD_DATA=boreholes,
        VALUE_FIELD="facies",
        MASK=area,
        CELL_SIZE=40,
        METHODS=[0],
        REALIZATIONS=3,
    )
    kept = str(FOLDER / "kept.tif")
    first = run("quilt", "Kept", **data, MASK=area, REALIZATIONS=2, OUTPUT=kept)
    run("quilt", **data, MASK=area, REALIZATIONS=3, OUTPUT=kept)
    seen["rerun"] = [first.isValid(), first.bandCount(), first.renderer().type()]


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
    box = next(box for box in dialog.findChildren(QGroupBox) if box.title() == "Directions and zones")
    box.setProperty("collapsed", False)
    picture(box, "form-advanced")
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


def other_tools(image, *layers):
    open_every_form()
    single_tools(image, *layers)
    aquifer()
    forms_with_layers()
    rows = [{"SEED": seed, "REALIZATIONS": 1, "OUTPUT": str(FOLDER / f"batch{seed}.tif")} for seed in (1, 2)]
    seen["batch"] = batch(image, rows)
    endless = {"REALIZATIONS": 20_000, "OUTPUT": str(FOLDER / "cancelled.tif")}
    seen["cancelled"] = batch(image, [endless], cancel=True)


def walk():
    install()
    layers = example()
    if not os.environ["WALK_ONLY_EXAMPLE"]:
        other_tools(*layers)
    pyplugin_installer.instance().uninstallPlugin("terraquilt", quiet=True)
    seen["menu_left"] = [action.text() for action in iface.pluginMenu().actions() if action.text() == "Terraquilt"]
    seen["left_behind"] = bool(registry.providerById("terraquilt")) or "TERRAQUILT_PYTHON" in ProcessingConfig.settings


start(walk)
