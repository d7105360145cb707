"""The 3-D example in the QGIS desktop: its steps, a live section and the 3-D view. Run by `qgis --code`."""

import os
import sys
import time

from qgis.core import Qgis, QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QComboBox, QDockWidget, QPushButton, QSlider
from qgis.utils import iface

sys.path.append(os.environ["WALK_SCRIPTS"])
from qgis_walking import (
    FOLDER,
    hide_results_viewer,
    log_of,
    picture,
    project,
    seen,
    settle,
    shown_forms,
    start,
    tidy_window,
    wait,
    window,
)

canvas = iface.mapCanvas()
HAS_PROFILES = Qgis.QGIS_VERSION_INT >= 33800


def choose(name):
    window.findChild(QAction, f"terraquilt_{name}").trigger()
    wait()


def press_run(name):
    wait(shown_forms)
    (form,), outcome = shown_forms(), []
    picture(form, f"form-{name}")
    form.algorithmFinished.connect(lambda ok, results: outcome.append((ok, log_of(form))))
    form.runButton().click()
    wait(lambda: outcome)
    assert outcome[0][0], outcome[0][1]
    return form


def named(name):
    (layer,) = project.mapLayersByName(name)
    return layer


def band_of(layer):
    return layer.bandName(layer.renderer().usesBands()[0])


def of_class(name):
    return [widget for widget in QApplication.allWidgets() if widget.inherits(name) and widget.isVisible()]


def share_in(image, colour):
    """Return the share of a sample of the pixels that has a colour."""
    places = [(x, y) for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)]
    return sum(image.pixelColor(x, y).name() == colour for x, y in places) / len(places)


def yellow_share(image):
    colours = [image.pixelColor(x, y) for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)]
    return sum(35 < colour.hue() < 55 and colour.saturation() > 100 for colour in colours) / len(colours)


def live_section(line):
    choose("section")
    if not HAS_PROFILES:
        press_run("section").close()
        return None
    (profile,) = of_class("QgsElevationProfileCanvas")
    settle()
    canvas.zoomToFullExtent()
    for x, y in line:
        pixel = canvas.getCoordinateTransform().transform(QgsPointXY(x, y))
        QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(int(pixel.x()), int(pixel.y())))
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton, pos=QPoint(int(pixel.x()), int(pixel.y())))
    wait(lambda: profile.visibleElevationRange().lower() > 700)
    settle()
    seen["profile_range"] = [profile.visibleElevationRange().lower(), profile.visibleElevationRange().upper()]
    picture(window, "views-section")
    return profile


def step(summary, profile):
    """Step through the summary's maps, through its elevations by either slider, and through its depths."""
    panel = window.findChild(QDockWidget, "terraquilt_stepper")
    iface.setActiveLayer(summary)
    panel.findChild(QComboBox).setCurrentText("most likely class")
    panel.findChild(QSlider, "level").setValue(10)
    settle()
    seen["stepped"] = [band_of(summary), summary.renderer().type()]
    picture(window, "views-classes")
    if profile:
        seen["sand_in_profile"] = share_in(profile.grab().toImage(), "#f5ce60")
        window.findChild(QAction, "mActionElevationController").trigger()
        settle()
        (controller,) = of_class("QgsElevationControllerWidget")
        seen["controller"] = [controller.rangeLimits().lower(), controller.rangeLimits().upper(), band_of(summary)]
        picture(window, "views-controller")
        slider = controller.slider()
        slider.setLowerValue(slider.minimum() + (slider.maximum() - slider.minimum()) * 6 // 10)
        settle()
        seen["controlled"] = [band_of(summary), panel.findChild(QSlider, "level").value()]
        seen["sand_on_map"] = share_in(canvas.grab().toImage(), "#f5ce60")
        window.findChild(QAction, "mActionElevationController").trigger()
    iface.setActiveLayer(named("Realizations"))
    panel.findChild(QSlider, "realization").setValue(6)
    seen["realization"] = band_of(named("Realizations"))
    iface.setActiveLayer(summary)
    panel.findChild(QPushButton, "by_depth").click()
    wait(lambda: project.mapLayersByName("Summary, by depth"))
    panel.findChild(QSlider, "level").setValue(2)
    seen["by_depth"] = band_of(named("Summary, by depth"))
    settle()
    picture(window, "views-depth")
    iface.setActiveLayer(summary)


def view_in_3d():
    choose("view_3d")
    press_run("scene")
    wait(lambda: not shown_forms())
    scene = [layer for layer in project.mapLayers().values() if layer.name().startswith("Scene")]
    seen["scene"] = {own.name(): [own.renderer().type(), own.renderer3D() and own.renderer3D().type()] for own in scene}
    if hasattr(iface, "mapCanvases3D"):
        (view,) = iface.mapCanvases3D()
        ready = time.monotonic() + 3
        wait(lambda: time.monotonic() > ready and not view.scene().totalPendingJobsCount())
        settle()
        seen["exaggeration"] = view.mapSettings().terrainVerticalScale()
        corner = view.mapToGlobal(QPoint(0, 0))
        shot = view.screen().grabWindow(0, corner.x(), corner.y(), view.width(), view.height())
        shot.save(str(FOLDER / "views-scene.png"))
        seen["in_profile"] = [
            layer.name()
            for layer in of_class("QgsElevationProfileCanvas")[0].layers()
            if layer.elevationProperties() and layer.elevationProperties().hasElevation()
        ]
        seen["sand_in_view"] = yellow_share(shot.toImage())


def walk():
    tidy_window(1240, 900)
    choose("example_3d")
    press_run("example").close()
    hide_results_viewer()
    settle()
    picture(window, "views-example")
    profile = live_section([(500_050, 5_002_250), (500_800, 5_002_420), (502_150, 5_002_200)])
    step(named("Summary"), profile)
    view_in_3d()


start(walk)
