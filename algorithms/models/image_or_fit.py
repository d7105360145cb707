"""Fit a training image unless one is given. A model can't skip a step whose output a later one needs."""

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
from .image_or_fit_definition import LOCAL, TOOL, TRAINING_IMAGE


class ImageOrFit(DescribedAlgorithm):
    """Returns its training image as its output, or hands its parameters to fitimage."""

    def __init__(self) -> None:
        super().__init__(TOOL)

    def createInstance(self) -> ImageOrFit:
        return ImageOrFit()

    def icon(self) -> QIcon:
        return icon("fitimage")

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagHideFromToolbox

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        has_image, has_data = (bool(parameters.get(key)) for key in (TRAINING_IMAGE.key, "HARD_DATA"))
        is_local = has_data and self.parameterAsBoolean(parameters, LOCAL.key, context)
        proportions = {"PROPORTIONS": "local" if is_local else ""}
        if has_image:
            return {"OUTPUT": parameters[TRAINING_IMAGE.key], **proportions}
        if not has_data:
            raise QgsProcessingException(tr("Give a training image, or hard data to fit one to."))
        tool = QgsApplication.processingRegistry().createAlgorithmById("terraquilt:fitimage")
        output = {"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}  # the user may have skipped it
        return {**tool.processAlgorithm({**parameters, **output}, context, feedback), **proportions}
