"""Write the features that the user sees to a file that the engine reads."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from .temporary import temporary_file
from .translation import tr


def export_features(
    source: QgsProcessingFeatureSource, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> str:
    """Return the path of a GeoPackage copy of `source`.

    Every layer is copied, even a plain file: only QGIS knows its selection, filter, edits, joins and CRS.
    """
    path = temporary_file(source.sourceName(), "gpkg")
    taken = {name.lower() for name in source.fields().names()}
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
    if geometry_type != QgsWkbTypes.Type.NoGeometry:  # a Shapefile mixes single and multiple parts
        geometry_type = QgsWkbTypes.Type.Unknown
    writer = QgsVectorFileWriter.create(
        path, source.fields(), geometry_type, source.sourceCrs(), context.transformContext(), options
    )
    try:
        # The engine mends invalid polygons itself.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
            if feedback.isCanceled():
                raise QgsProcessingException(tr("Cancelled."))
            if QgsWkbTypes.isCurvedType(feature.geometry().wkbType()):
                straight = feature.geometry()
                straight.convertToStraightSegment()
                feature.setGeometry(straight)
            if writer.hasError() or not writer.addFeature(feature):
                break
        if writer.hasError():
            message = tr("The layer {name} could not be copied to {path} for the engine: {cause}")
            raise QgsProcessingException(
                message.format(name=source.sourceName(), path=path, cause=writer.errorMessage())
            )
    finally:
        del writer  # closes the file
    return path


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    return name
