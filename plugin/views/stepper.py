"""A panel that steps through the selected result: by map, by realization, and by elevation or depth."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDockWidget,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QWidget,
)

from ..translation import tr
from .actions import uncover
from .depths import follow_the_ground
from .elevation import move_controller
from .result import Place, Result, result_of
from .styling import show


class _Steps(QWidget):
    """A slider that says where it stands."""

    def __init__(self, name: str, on_move: Callable[[], None]) -> None:
        super().__init__()
        self.slider, self.reading = QSlider(Qt.Orientation.Horizontal), QLabel()
        self.slider.setObjectName(name)
        self.slider.setPageStep(1)
        self.slider.valueChanged.connect(lambda _: on_move())
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("8888 – 8888"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.slider, 1)
        row.addWidget(self.reading)

    def stand(self, place: int, count: int, reading: str) -> None:
        self.slider.setRange(0, count - 1)
        self.slider.setValue(place)
        self.reading.setText(reading)


class Stepper(QDockWidget):
    """Follows the layer that is selected. While that is no result, it keeps the last one."""

    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Step through a result"), iface.mainWindow())
        self.setObjectName("terraquilt_stepper")
        self._iface, self._layer_id, self._is_filling = iface, "", False
        self._name, self._level_label, self._maps = QLabel(), QLabel(), QComboBox()
        self._name.setTextFormat(Qt.TextFormat.PlainText)
        self._name.setWordWrap(True)
        self._maps.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._maps.currentIndexChanged.connect(lambda _: self._step())
        self._realizations, self._levels = _Steps("realization", self._step), _Steps("level", self._step)
        self._by_depth = QPushButton(tr("Follow the ground"))
        self._by_depth.setObjectName("by_depth")
        self._by_depth.setToolTip(tr("Add a copy of this result whose slices lie at even depths below its top."))
        self._by_depth.clicked.connect(lambda: follow_the_ground(iface, self._layer()))
        self.setWidget(QWidget())
        self._form = QFormLayout(self.widget())
        self._form.addRow(self._name)
        self._form.addRow(tr("Map"), self._maps)
        self._form.addRow(tr("Realization"), self._realizations)
        self._form.addRow(self._level_label, self._levels)
        self._form.addRow(self._by_depth)
        iface.currentLayerChanged.connect(self.take)
        QgsProject.instance().layersRemoved.connect(self.fill)
        self.take(iface.activeLayer())

    def release(self) -> None:
        """Stop following the desktop."""
        self._iface.currentLayerChanged.disconnect(self.take)
        QgsProject.instance().layersRemoved.disconnect(self.fill)

    def take(self, layer: Any) -> None:
        """Turn to `layer`, if it is a result."""
        if result_of(layer):
            self._layer_id = layer.id()
        self.fill()

    def fill(self, *_: object) -> None:
        """Set the controls to what the layer shows."""
        layer, self._is_filling = self._layer(), True
        result = result_of(layer)
        self._name.setText(layer.name() if result else tr("Select a result of Terraquilt in the Layers panel."))
        if result:
            self._stand_at(result, result.shown(layer))
        counts = (result.variables, result.realizations, result.layers) if result else (0, 0, 0)
        for control, count in zip((self._maps, self._realizations, self._levels), counts):
            control.setVisible(count > 1)
            self._form.labelForField(control).setVisible(count > 1)
        self._by_depth.setVisible(bool(result and result.has_elevations))
        self._is_filling = False

    def _layer(self) -> QgsRasterLayer:
        return QgsProject.instance().mapLayer(self._layer_id)

    def _stand_at(self, result: Result, place: Place) -> None:
        if [self._maps.itemText(row) for row in range(self._maps.count())] != result.names():
            self._maps.clear()
            self._maps.addItems(result.names())
        self._maps.setCurrentIndex(place.variable)
        number = place.realization + result.tags.get("first_realization", 1)
        self._realizations.stand(place.realization, result.realizations, str(number))
        bottom = result.z_origin + place.layer * result.z_size
        ends = (abs(bottom + result.z_size), -bottom) if result.is_by_depth else (bottom, bottom + result.z_size)
        self._level_label.setText(tr("Depth") if result.is_by_depth else tr("Elevation"))
        self._levels.stand(self._level_of(result, place.layer), result.layers, "{:.6g} – {:.6g}".format(*ends))

    @staticmethod
    def _level_of(result: Result, layer: int) -> int:
        """Turn a layer into the slider's place, or back. Depths grow to the right, as elevations do."""
        return result.layers - 1 - layer if result.is_by_depth else layer

    def _step(self) -> None:
        layer = self._layer()
        if self._is_filling or not (result := result_of(layer)):
            return
        before, level = result.shown(layer), self._level_of(result, self._levels.slider.value())
        place = Place(self._realizations.slider.value(), self._maps.currentIndex(), level)
        show(layer, result, place, keeps_colours=place.variable == before.variable)
        uncover(layer)
        if result.has_elevations:
            move_controller(self._iface.mapCanvas(), result, place.layer)
        self.fill()
