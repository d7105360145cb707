"""Let scripts spell a value as the command does, beside the way that QGIS's form knows it."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingUtils, QgsProperty, QgsRasterLayer

from ..definitions.parameter import Kind, Parameter
from ..definitions.shared import MASK, MASK_RASTER
from .form import typed_twin


def as_the_form_spells(
    parameters: Collection[Parameter], values: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Any]:
    """Return `values` with choices by their place, and each value in the field that takes its kind."""
    spelled = dict(values)
    for parameter in parameters:
        value = values.get(parameter.key)
        if parameter.kind is Kind.CHOICE and isinstance(value, str):
            spelled[parameter.key] = _place(parameter, value)
        elif parameter.kind is Kind.CHOICES and value not in (None, ""):
            spelled[parameter.key] = [_place(parameter, choice) for choice in listed(value, ",", context)]
        elif (twin := typed_twin(parameter)) and _is_typed(parameter, value, context):
            spelled[twin.key] = spelled.pop(parameter.key)
    if MASK_RASTER in parameters and not values.get(MASK_RASTER.key) and _is_raster(values.get(MASK.key), context):
        spelled[MASK_RASTER.key] = spelled.pop(MASK.key)
    return spelled


def listed(value: Any, separator: str, context: QgsProcessingContext) -> list[str]:
    """Return the items of a list, which may also be given as one text."""
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    items = value if isinstance(value, (list, tuple)) else str(value).split(separator)
    return [str(item) for item in items if str(item)]


def choice_named(parameter: Parameter, place: str) -> str:
    """Name a choice. A wrong value goes to the engine as it is, which lists the right ones."""
    return dict(enumerate(parameter.choices)).get(int(place), place) if place.isdigit() else place


def _place(parameter: Parameter, choice: str) -> int | str:
    if choice.isdigit():
        return int(choice)
    return parameter.choices.index(choice.strip()) if choice.strip() in parameter.choices else choice


def _is_typed(parameter: Parameter, value: Any, context: QgsProcessingContext) -> bool:
    if isinstance(value, (int, float)):
        return True
    if not isinstance(value, str) or not value:
        return False
    if parameter.kind is Kind.TEXT_OR_LAYER:
        return QgsProcessingUtils.mapLayerFromString(value, context) is None
    try:
        float(value)
    except ValueError:
        return False
    return True


def _is_raster(value: Any, context: QgsProcessingContext) -> bool:
    layer = QgsProcessingUtils.mapLayerFromString(value, context) if isinstance(value, str) else value
    return isinstance(layer, QgsRasterLayer)
