"""A tool's dialog: QGIS's own, with its one list of advanced parameters parted by subject."""

from __future__ import annotations

import contextlib
from typing import Any

from qgis.core import QgsProcessingAlgorithm
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QBoxLayout, QGroupBox, QVBoxLayout, QWidget

from ..definitions.parameter import Tool
from ..definitions.subjects import SUBJECTS, subject_of
from ..plugin.translation import tr
from .form import typed_twin

_FEW = 5  # so many advanced parameters stay in one list


def new_dialog(algorithm: QgsProcessingAlgorithm, tool: Tool, parent: QWidget | None) -> QWidget | None:
    """Return the dialog, or None for the plain one where this QGIS builds its dialogs in another way."""
    dialog_type = _dialog_type()
    if dialog_type is None:
        return None
    dialog = dialog_type(algorithm.create(), parent=parent)
    panel = dialog.mainWidget()
    advanced = panel.findChild(QGroupBox, "grpAdvanced")
    widgets = _advanced_widgets(tool, getattr(panel, "wrappers", {}))
    if advanced is not None and isinstance(advanced.parentWidget().layout(), QBoxLayout):
        _regroup(advanced, widgets)
    return dialog


def _dialog_type() -> Any:
    with contextlib.suppress(ImportError):  # from QGIS 4.2
        from processing.gui.algorithm_widget import AlgorithmWidget

        return AlgorithmWidget
    with contextlib.suppress(ImportError):
        from processing.gui.AlgorithmDialog import AlgorithmDialog

        return AlgorithmDialog
    return None


def _advanced_widgets(tool: Tool, wrappers: dict[str, Any]) -> dict[str, list[list[QWidget]]]:
    """Return the label and the widget of each advanced field, by subject."""
    found: dict[str, list[list[QWidget]]] = {subject: [] for subject in SUBJECTS}
    for parameter in tool.parameters:
        for field in filter(None, (parameter, typed_twin(parameter))):
            if parameter.advanced and not parameter.kind.is_output and (wrapper := wrappers.get(field.key)):
                own = wrapper.wrappedLabel(), wrapper.wrappedWidget()
                found[subject_of(parameter)].append([widget for widget in own if widget is not None])
    return {subject: fields for subject, fields in found.items() if fields}


def _regroup(advanced: QGroupBox, widgets: dict[str, list[list[QWidget]]]) -> None:
    if sum(map(len, widgets.values())) <= _FEW:
        return
    layout = advanced.parentWidget().layout()
    for subject, fields in widgets.items():
        box = QgsCollapsibleGroupBoxBasic(tr(subject), advanced.parentWidget())
        inside = QVBoxLayout(box)
        for field in fields:
            for widget in field:
                inside.addWidget(widget)
        layout.insertWidget(layout.indexOf(advanced), box)
        box.setCollapsed(True)
    advanced.hide()
