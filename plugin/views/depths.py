"""Slice a result at every depth in the background, so that stepping through it follows the ground."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
)

from ..translation import tr
from .result import result_of
from .styling import show

_running: list[object] = []  # a task's context and feedback, which Python would otherwise collect


def follow_the_ground(iface: Any, layer: QgsRasterLayer) -> None:
    """Add a copy of `layer` that hangs from its top, and select it. QGIS's status bar has the progress and Cancel."""
    context, feedback, name = QgsProcessingContext(), QgsProcessingFeedback(), layer.name()
    context.setProject(QgsProject.instance())
    result = result_of(layer)
    place = result and result.shown(layer)

    def finish(succeeded: bool, results: dict[str, Any]) -> None:
        _running.remove(kept)
        if not succeeded:
            if not feedback.isCanceled():
                iface.messageBar().pushCritical("Terraquilt", feedback.textLog().strip().rpartition("\n")[2])
            return
        copy = QgsRasterLayer(results["OUTPUT"], tr("{name}, by depth").format(name=name))
        QgsProject.instance().addMapLayer(copy)
        if place and (own := result_of(copy)):
            show(copy, own, place._replace(layer=own.layers - 1))
        iface.setActiveLayer(None)
        iface.setActiveLayer(copy)

    algorithm = QgsApplication.processingRegistry().algorithmById("terraquilt:slice")
    values = {"INPUT": layer.id(), "EVERY_DEPTH": True, "OUTPUT": QgsProcessing.TEMPORARY_OUTPUT, "PICTURE": None}
    task = QgsProcessingAlgRunnerTask(algorithm, values, context, feedback)
    _running.append(kept := (task, context, feedback))
    task.executed.connect(finish)
    QgsApplication.taskManager().addTask(task)
