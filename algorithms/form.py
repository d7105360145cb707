"""Turn a definition's parameters and results into Processing's."""

from __future__ import annotations

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorDestination,
)

from ..definitions.parameter import Kind, Parameter, Result
from ..plugin.translation import tr

_Source = QgsProcessing.SourceType
_Flag = QgsProcessingParameterDefinition.Flag
_PLAIN = {
    Kind.RASTER: QgsProcessingParameterRasterLayer,
    Kind.BOOLEAN: QgsProcessingParameterBoolean,
    Kind.TEXT: QgsProcessingParameterString,
    Kind.EXTENT: QgsProcessingParameterExtent,
    Kind.CRS: QgsProcessingParameterCrs,
    Kind.RASTER_OUTPUT: QgsProcessingParameterRasterDestination,
    Kind.VECTOR_OUTPUT: QgsProcessingParameterVectorDestination,
}
FEATURE_TYPES = {
    Kind.POINTS: _Source.TypeVectorPoint,
    Kind.POLYGONS: _Source.TypeVectorPolygon,
    Kind.TABLE: _Source.TypeVector,
}
_DECIMALS_OF_A_CELL = 10  # a cell in degrees needs more than the form's usual six


def qgis_parameter(parameter: Parameter, made_by_default: bool) -> QgsProcessingParameterDefinition:
    """Return the field of the form for `parameter`."""
    made = _of_its_kind(parameter, parameter.key, tr(parameter.label))
    made.setHelp(tr(parameter.help))
    if parameter.default is not None:
        is_choice = parameter.kind is Kind.CHOICE
        made.setDefaultValue(parameter.choices.index(str(parameter.default)) if is_choice else parameter.default)
    elif not parameter.required:
        made.setFlags(made.flags() | _Flag.FlagOptional)
    if parameter.kind.is_output:
        made.setCreateByDefault(made_by_default)
    elif parameter.advanced:
        made.setFlags(made.flags() | _Flag.FlagAdvanced)
    return made


def qgis_output(result: Result) -> QgsProcessingOutputDefinition:
    """Return the output through which a model passes `result` on."""
    is_number = result.kind in (Kind.NUMBER, Kind.INTEGER)
    return (QgsProcessingOutputNumber if is_number else QgsProcessingOutputString)(
        result.name.upper(), tr(result.label)
    )


def _of_its_kind(parameter: Parameter, key: str, label: str) -> QgsProcessingParameterDefinition:
    kind = parameter.kind
    if kind in _PLAIN:
        return _PLAIN[kind](key, label)
    if kind in FEATURE_TYPES:
        return QgsProcessingParameterFeatureSource(key, label, [FEATURE_TYPES[kind]])
    if kind in (Kind.NUMBER, Kind.INTEGER):
        return _number(parameter, key, label)
    if kind is Kind.RASTERS:
        return QgsProcessingParameterMultipleLayers(key, label, _Source.TypeRaster)
    if kind is Kind.FIELD:
        return QgsProcessingParameterField(key, label, parentLayerParameterName=parameter.parent.upper())
    if kind is Kind.CHOICE:
        return QgsProcessingParameterEnum(key, label, [tr(choice) for choice in parameter.choices])
    if kind is Kind.TABLE_OUTPUT:
        return QgsProcessingParameterVectorDestination(key, label, _Source.TypeVector)
    if kind is Kind.FILE:
        patterns = " ".join(f"*.{extension}" for extension in parameter.extensions)
        filters = [f"{tr('Usual files')} ({patterns})"] if patterns else []
        return QgsProcessingParameterFile(key, label, fileFilter=";;".join([*filters, f"{tr('All files')} (*)"]))
    # QGIS shows a file in its results viewer when the filter's first pattern is *.html.
    extensions = ("html",) if kind is Kind.HTML_OUTPUT else parameter.extensions
    filters = [f"{extension.upper()} (*.{extension})" for extension in extensions]
    return QgsProcessingParameterFileDestination(key, label, ";;".join(filters))


def _number(parameter: Parameter, key: str, label: str) -> QgsProcessingParameterNumber:
    types = QgsProcessingParameterNumber.Type
    number = QgsProcessingParameterNumber(key, label, types.Integer if parameter.kind is Kind.INTEGER else types.Double)
    if parameter.minimum is not None:
        number.setMinimum(parameter.minimum)
    if parameter.maximum is not None:
        number.setMaximum(parameter.maximum)
    if parameter.name == "cell_size":
        number.setMetadata({"widget_wrapper": {"decimals": _DECIMALS_OF_A_CELL}})
    return number
