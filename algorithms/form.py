"""Turn a definition's parameters and results into Processing's."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputHtml,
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
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorDestination,
)

from ..definitions.parameter import PICTURE_EXTENSIONS, Kind, Parameter, Result
from ..plugin.translation import tr

_Source = QgsProcessing.SourceType
_Flag = QgsProcessingParameterDefinition.Flag
_PLAIN = {
    Kind.RASTER: QgsProcessingParameterRasterLayer,
    Kind.NUMBER_OR_RASTER: QgsProcessingParameterRasterLayer,
    Kind.LAYER: QgsProcessingParameterMapLayer,
    Kind.TEXT_OR_LAYER: QgsProcessingParameterMapLayer,
    Kind.BOOLEAN: QgsProcessingParameterBoolean,
    Kind.TEXT: QgsProcessingParameterString,
    Kind.EXTENT: QgsProcessingParameterExtent,
    Kind.CRS: QgsProcessingParameterCrs,
    Kind.RASTER_OUTPUT: QgsProcessingParameterRasterDestination,
    Kind.VECTOR_OUTPUT: QgsProcessingParameterVectorDestination,
    Kind.FOLDER_OUTPUT: QgsProcessingParameterFolderDestination,
}
FEATURE_TYPES = {
    Kind.POINTS: [_Source.TypeVectorPoint],
    Kind.POINTS_OR_LINES: [_Source.TypeVectorPoint, _Source.TypeVectorLine, _Source.TypeVector],
    Kind.LINES: [_Source.TypeVectorLine],
    Kind.POLYGONS: [_Source.TypeVectorPolygon],
    Kind.GEOMETRIES: [_Source.TypeVectorAnyGeometry],
    Kind.TABLE: [_Source.TypeVector],
}
_TYPED = {Kind.NUMBER_OR_RASTER: Kind.NUMBER, Kind.TEXT_OR_LAYER: Kind.TEXT}
_CELL_SIZE_DECIMALS = 10  # a cell in degrees needs more than the form's usual six


def typed_twin(parameter: Parameter) -> Parameter | None:
    """Return the field, such as ROTATION_VALUE, where a form's user types what may also be a layer.

    No widget of QGIS does both. Scripts give either under the parameter's own name.
    """
    if parameter.kind not in _TYPED:
        return None
    return replace(parameter, name=f"{parameter.name}_value", kind=_TYPED[parameter.kind], required=False)


def qgis_parameters(parameter: Parameter, made_by_default: bool) -> list[QgsProcessingParameterDefinition]:
    """Return the fields of the form for `parameter`: one, or one for a layer and one to type in."""
    label = tr(parameter.label)
    twin = typed_twin(parameter)
    if twin is None:
        return [_field(parameter, label, made_by_default)]
    layer = replace(parameter, default=None, required=False)
    twin_label = tr("{label}, as one number") if twin.kind is Kind.NUMBER else tr("{label}, as text")
    return [_field(layer, label, made_by_default), _field(twin, twin_label.format(label=label), made_by_default)]


def _field(parameter: Parameter, label: str, made_by_default: bool) -> QgsProcessingParameterDefinition:
    made = _of_its_kind(parameter, parameter.key, label)
    made.setHelp(tr(parameter.help))
    if isinstance(parameter.default, tuple):
        made.setDefaultValue([parameter.choices.index(choice) for choice in parameter.default])
    elif parameter.default is not None:
        is_choice = parameter.kind is Kind.CHOICE
        made.setDefaultValue(parameter.choices.index(str(parameter.default)) if is_choice else parameter.default)
    if parameter.dialog_default is not None:
        made.setGuiDefaultValueOverride(parameter.dialog_default)
    if not parameter.is_mandatory:
        made.setFlags(made.flags() | _Flag.FlagOptional)
    if parameter.kind.is_output:
        made.setCreateByDefault(made_by_default)
    elif parameter.advanced:
        made.setFlags(made.flags() | _Flag.FlagAdvanced)
    return made


def add_field(algorithm: QgsProcessingAlgorithm, field: QgsProcessingParameterDefinition, parameter: Parameter) -> None:
    """Add a field. A picture passes for a page, since QGIS's results viewer lists only those, and opens any file."""
    is_picture = parameter.kind is Kind.PICTURE_OUTPUT
    algorithm.addParameter(field, createOutput=not is_picture)
    if is_picture:
        algorithm.addOutput(QgsProcessingOutputHtml(field.name(), field.description()))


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
        return QgsProcessingParameterFeatureSource(key, label, FEATURE_TYPES[kind])
    if kind in (Kind.NUMBER, Kind.INTEGER):
        return _number(parameter, key, label)
    if kind is Kind.RASTERS:
        return QgsProcessingParameterMultipleLayers(key, label, _Source.TypeRaster)
    if kind in (Kind.FIELD, Kind.FIELDS):
        parent = parameter.parent.upper()
        return QgsProcessingParameterField(key, label, parentLayerParameterName=parent, allowMultiple=kind.is_list)
    if kind in (Kind.CHOICE, Kind.CHOICES):
        options = [tr(choice) for choice in parameter.choices]
        return QgsProcessingParameterEnum(key, label, options, allowMultiple=kind.is_list)
    if kind is Kind.FOLDER:
        return QgsProcessingParameterFile(key, label, behavior=QgsProcessingParameterFile.Behavior.Folder)
    if kind is Kind.TABLE_OUTPUT:
        return QgsProcessingParameterVectorDestination(key, label, _Source.TypeVector)
    if kind is Kind.FILE:
        patterns = " ".join(f"*.{extension}" for extension in parameter.extensions)
        filters = [f"{tr('Usual files')} ({patterns})"] if patterns else []
        return QgsProcessingParameterFile(key, label, fileFilter=";;".join([*filters, f"{tr('All files')} (*)"]))
    # QGIS shows a file in its results viewer when the filter's first pattern is *.html.
    extensions = {Kind.HTML_OUTPUT: ("html",), Kind.PICTURE_OUTPUT: PICTURE_EXTENSIONS}.get(kind, parameter.extensions)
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
        number.setMetadata({"widget_wrapper": {"decimals": _CELL_SIZE_DECIMALS}})
    return number
