"""The inputs that the engine reads from their files, because QGIS reads them less well or not at all."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingUtils, QgsVectorLayer

from ..definitions.parameter import Kind, Parameter
from .form import FEATURE_TYPES

_ONE_LAYER = (Kind.RASTER, Kind.NUMBER_OR_RASTER, Kind.LAYER, Kind.TEXT_OR_LAYER, *FEATURE_TYPES)


def is_plain_file(parameter: Parameter, value: Any, context: QgsProcessingContext) -> bool:
    """Whether `value` is the path of a table, or of a file that QGIS cannot open, and of no layer in the project.

    The engine reads every sheet of a workbook, title rows, decimal commas and GSLIB files, and names a fault's line.
    """
    if parameter.kind not in _ONE_LAYER or not isinstance(value, str):
        return False
    if not os.path.isfile(value.partition("|layername=")[0]) or value.count("|") > value.count("|layername="):
        return False
    layer = QgsProcessingUtils.mapLayerFromString(value, context)
    if layer is None:
        return True
    if context.project() and context.project().mapLayer(layer.id()):
        return False
    return parameter.kind is Kind.TABLE or (isinstance(layer, QgsVectorLayer) and not layer.isSpatial())
