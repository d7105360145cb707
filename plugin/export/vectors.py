"""Write the features that the user sees to a file that the engine reads."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..temporary import temporary_file
from ..translation import tr
from .datum import datum_shift

_UNCHECKED = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks  # the engine mends invalid polygons


def export_features(
    source: QgsProcessingFeatureSource,
    chosen_fields: Collection[str],
    grid_crs: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> str:
    """Return the path of a GeoPackage copy of `source`, in which the chosen fields are sure to keep their names.

    Every layer is copied, even a plain file: only QGIS knows its selection, filter, edits, joins and CRS.
    """
    shift = datum_shift(source.sourceCrs(), grid_crs, context)
    if shift and not _can_transform(source, shift):  # the engine says what is wrong with its coordinates
        shift = None
    path, fields = temporary_file(source.sourceName(), "gpkg", context), _storable(source.fields(), chosen_fields)
    taken = {name.lower() for name in fields.names()}
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.fileEncoding = "UTF-8"
    options.layerName = "layer" if Path(path).stem.lower().startswith(("gpkg", "sqlite")) else Path(path).stem
    # A field of the user's that is called fid or geom must stay a field.
    options.layerOptions = [
        f"FID={_unused('fid', taken)}",
        f"GEOMETRY_NAME={_unused('geom', taken)}",
        "SPATIAL_INDEX=NO",
    ]
    geometry_type = QgsWkbTypes.linearType(source.wkbType())
    if QgsWkbTypes.flatType(geometry_type) != QgsWkbTypes.Type.Point:  # a Shapefile mixes single and multiple parts
        geometry_type = QgsWkbTypes.multiType(geometry_type)
    writer = QgsVectorFileWriter.create(
        path, fields, geometry_type, grid_crs if shift else source.sourceCrs(), context.transformContext(), options
    )
    try:
        for feature in source.getFeatures(QgsFeatureRequest(), _UNCHECKED):
            if feedback.isCanceled():
                raise QgsProcessingException(tr("Cancelled."))
            if writer.hasError() or not writer.addFeature(_shifted(_straightened(feature), shift)):
                break
        if writer.hasError():
            message = tr("The layer {name} could not be copied to {path} for the engine: {cause}")
            raise QgsProcessingException(
                message.format(name=source.sourceName(), path=path, cause=writer.errorMessage())
            )
    finally:
        del writer  # closes the file
    return path


def _storable(fields: QgsFields, chosen: Collection[str]) -> QgsFields:
    """Part names that differ only in case, and make numbers of booleans: QGIS reads a column of 0 and 1 as those.

    No field keeps its stated length, which a GeoPackage's own values may exceed.
    """
    whole = QgsVectorLayer("None?field=whole:integer", "", "memory").fields().at(0)  # each QGIS spells types its way
    taken, stored = {name.lower() for name in fields.names() if name in chosen}, QgsFields()
    for field in fields:
        copy = QgsField(whole if field.typeName().lower() in ("bool", "boolean") else field)
        copy.setName(field.name() if field.name() in chosen else _unused(field.name(), taken))
        copy.setLength(0)
        copy.setPrecision(0)
        taken.add(copy.name().lower())
        stored.append(copy)
    return stored


def _straightened(feature: QgsFeature) -> QgsFeature:
    if QgsWkbTypes.isCurvedType(feature.geometry().wkbType()):
        straight = feature.geometry()
        straight.convertToStraightSegment()
        feature.setGeometry(straight)
    return feature


def _can_transform(source: QgsProcessingFeatureSource, shift: QgsCoordinateTransform) -> bool:
    """Whether the layer has geometries, and any of them a place in the grid's CRS."""
    features = source.getFeatures(QgsFeatureRequest().setNoAttributes(), _UNCHECKED)
    return any(_shifted(feature, shift).hasGeometry() for feature in features)


def _shifted(feature: QgsFeature, shift: QgsCoordinateTransform | None) -> QgsFeature:
    """One that has no place in the grid's CRS loses its geometry, and the engine counts it among those without."""
    if shift and feature.hasGeometry():
        geometry = feature.geometry()
        try:
            geometry.transform(shift)
            feature.setGeometry(geometry)
        except QgsCsException:
            feature.clearGeometry()
    return feature


def _unused(name: str, taken: set[str]) -> str:
    while name.lower() in taken:
        name += "_"
    return name
