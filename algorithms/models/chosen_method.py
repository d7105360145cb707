"""Simulate by a method that is named only when the model runs. A branch for each would give each its own outputs."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtGui import QIcon

from ...plugin.folders import icon
from ...plugin.translation import tr
from ..described import DescribedAlgorithm
from ..spelling import as_the_form_spells, choice_named
from .chosen_method_definition import METHOD, TOOL


class ChosenMethod(DescribedAlgorithm):
    """Hands its parameters to the tool of the chosen method."""

    def __init__(self) -> None:
        super().__init__(TOOL)

    def createInstance(self) -> ChosenMethod:
        return ChosenMethod()

    def icon(self) -> QIcon:
        return icon("model")

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagHideFromToolbox

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        values = as_the_form_spells([METHOD], parameters, context)
        name = choice_named(METHOD, self.parameterAsString(values, METHOD.key, context))
        if name not in METHOD.choices:
            message = tr("There is no method {name}. Choose one of {methods}.")
            raise QgsProcessingException(message.format(name=name, methods=", ".join(METHOD.choices)))
        tool = QgsApplication.processingRegistry().createAlgorithmById(f"terraquilt:{name}")
        return tool.processAlgorithm(parameters, context, feedback)
