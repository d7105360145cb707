"""Between two datums QGIS does the transforming, since only it knows the project's choice and its own grids."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsProcessingContext


def datum_shift(
    source: QgsCoordinateReferenceSystem, grid: QgsCoordinateReferenceSystem, context: QgsProcessingContext
) -> QgsCoordinateTransform | None:
    """Return the transform with which QGIS draws `source` on `grid`, unless the engine would do the very same."""
    if not source.isValid() or not grid.isValid() or source == grid:
        return None
    choices = context.transformContext()
    on_one_datum = source.geographicCrsAuthId() == grid.geographicCrsAuthId() != ""
    if on_one_datum and not choices.hasTransform(source, grid):
        return None
    transform = QgsCoordinateTransform(source, grid, choices)
    return transform if transform.isValid() else None
