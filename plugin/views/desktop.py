"""Keep the desktop in step with the results in its project: their styles, the elevation controller, live sections."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QObject, Qt, QTimer
from qgis.PyQt.QtWidgets import QAction

_SETTLING_MS = 150  # several changes in a row redraw the live sections once


class Desktop(QObject):
    """Its signals end with it. It imports the rest only once a project has layers."""

    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow())
        self._iface, self._is_reading_project, self._had_models = iface, False, False
        self._stepper: Any = None
        self._added: list[str] = []  # the layers that are new since the last change
        self._redraw = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._redraw.timeout.connect(self._after_change)
        project, canvas = QgsProject.instance(), iface.mapCanvas()
        self._links = [
            (project.layerLoaded, self._on_reading),
            (project.readProject, self._on_read),
            (project.cleared, self._on_read),
            (project.layersAdded, self._on_added),
            (canvas.layersChanged, self._on_change),
        ]
        controller = iface.mainWindow().findChild(QAction, "mActionElevationController")
        self._has_controller = controller is not None
        if controller is not None:
            self._links += [(controller.toggled, self._on_controller), (canvas.zRangeChanged, self._on_elevation)]
        for signal, slot in self._links:
            signal.connect(slot)

    def close(self) -> None:
        """Take back the panel and the signals."""
        self._redraw.stop()
        for signal, slot in self._links:
            signal.disconnect(slot)
        if self._stepper is not None:
            self._stepper.release()
            self._iface.removeDockWidget(self._stepper)
            self._stepper.deleteLater()
        self.deleteLater()

    def show_stepper(self) -> Any:
        """Show the panel that steps through a result, and return it."""
        from .stepper import Stepper

        if self._stepper is None:
            self._stepper = Stepper(self._iface)
            self._iface.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self._stepper)
        self._stepper.show()
        return self._stepper

    def _on_reading(self, done: int, total: int) -> None:
        self._is_reading_project = True

    def _on_read(self, *_: object) -> None:
        """A project that was saved with a range of elevations keeps it."""
        self._is_reading_project = False
        project = QgsProject.instance()
        if self._has_controller and project.count() and project.elevationProperties().elevationRange().isInfinite():
            from .elevation import cover_in_project
            from .result import models_among

            for _, result in models_among(list(project.mapLayers().values()))[:1]:
                cover_in_project(result)

    def _on_added(self, layers: list[QgsMapLayer]) -> None:
        """Style a result that is opened from its file, unless it brings a style: a project's, a copy's or a file's."""
        from .result import holds_boreholes, result_of
        from .styling import STYLED, style, style_boreholes

        self._added += [layer.id() for layer in layers]
        self._redraw.start()
        for layer in layers:
            result = result_of(layer)
            if not result and not holds_boreholes(layer):
                continue
            if not (self._is_reading_project or layer.customProperty(STYLED) or _has_stored_style(layer)):
                (style if result else style_boreholes)(layer)
            if result and result.has_elevations:
                self._take_model(layer, result)

    def _take_model(self, layer: QgsRasterLayer, result: Any) -> None:
        from .elevation import cover_in_project, step_by_elevation

        step_by_elevation(layer, result, result.shown(layer))
        if not self._is_reading_project:
            cover_in_project(result)
        layer.rendererChanged.connect(self._on_change)
        if self._stepper is None:
            self.show_stepper().take(layer)

    def _on_change(self) -> None:
        self._redraw.start()

    def _after_change(self) -> None:
        """Follow a band that was chosen in Layer Styling, and draw the live sections anew."""
        from .actions import refresh_sections, untick_in_profiles
        from .elevation import step_by_elevation
        from .result import models_among, ticked_layers

        models = models_among(ticked_layers(QgsProject.instance()))
        for layer, result in models:
            step_by_elevation(layer, result, result.shown(layer))
        untick_in_profiles(self._added)
        self._added = []
        if self._stepper is not None:
            self._stepper.fill()
        if models or self._had_models:
            refresh_sections()
        self._had_models = bool(models)

    def _on_controller(self, is_on: bool) -> None:
        if is_on:
            QTimer.singleShot(0, self._place_controller)  # QGIS has yet to make it

    def _place_controller(self) -> None:
        """It opens on its whole range, of which a raster shows the top layer: mostly air. Put it on the one shown."""
        from .elevation import move_controller
        from .result import models_among, ticked_layers

        for layer, result in models_among(ticked_layers(QgsProject.instance()))[:1]:
            move_controller(self._iface.mapCanvas(), result, result.shown(layer).layer)

    def _on_elevation(self) -> None:
        """Show the band that the controller has chosen, so that the legend and the panel name it."""
        from .result import models_among, ticked_layers
        from .styling import show

        chosen = self._iface.mapCanvas().zRange()
        for layer, result in () if chosen.isInfinite() else models_among(ticked_layers(QgsProject.instance())):
            band, place = layer.elevationProperties().bandForElevationRange(layer, chosen), result.shown(layer)
            if band in result.bands(place) and band != result.band(place):
                show(layer, result, place._replace(layer=result.bands(place).index(band)), keeps_colours=True)


def _has_stored_style(layer: QgsMapLayer) -> bool:
    """Whether a style lies beside the layer's file, or in its GeoPackage."""
    is_listed = not isinstance(layer, QgsRasterLayer) and layer.listStylesInDatabase()[0] > 0
    return is_listed or os.path.exists(layer.styleURI())
