"""The layers of a 3-D result, and QGIS's elevation controller."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsDoubleRange, QgsMapLayer, QgsProject, QgsRasterLayer

from .result import Place, Result, models_among

IN_PROFILES = "_include_in_elevation_profiles"  # a custom property that QGIS reads

_LAYERS_SAMPLED = 12  # each is read from the disk while QGIS waits
_SIDE_SAMPLED = 24
_NEARLY_FULLEST = 0.9
_RANGES_BY_BAND = 33800  # the first QGIS whose elevation controller chooses a raster's band


def some_of(bands: range) -> range:
    """Return a few of `bands`, evenly spaced."""
    step = -(-len(bands) // _LAYERS_SAMPLED)
    return bands[step // 2 :: step]


def fullest_layer(layer: QgsRasterLayer, bands: range) -> int:
    """Return the middle one of the bands with the most values: the bottom and the top may be bedrock and air."""
    if len(bands) == 1:
        return bands[0]
    known = {}
    for band in some_of(bands):
        block = layer.dataProvider().block(band, layer.extent(), _SIDE_SAMPLED, _SIDE_SAMPLED)
        known[band] = sum(not block.isNoData(*divmod(cell, _SIDE_SAMPLED)) for cell in range(_SIDE_SAMPLED**2))
    full = [band for band, count in known.items() if count >= _NEARLY_FULLEST * max(known.values())]
    return full[len(full) // 2]


def step_by_elevation(layer: QgsRasterLayer, result: Result, place: Place) -> None:
    """Give the bands of the field at `place` their elevations, so that the controller steps through them."""
    if Qgis.QGIS_VERSION_INT < _RANGES_BY_BAND:
        return
    ranges = {band: _range_of(result, level, level + 1) for level, band in enumerate(result.bands(place))}
    properties = layer.elevationProperties()
    if not properties.isEnabled() or properties.fixedRangePerBand() != ranges:
        keep_out_of_profiles(layer)
        properties.setEnabled(True)
        properties.setMode(Qgis.RasterElevationMode.FixedRangePerBand)
        properties.setFixedRangePerBand(ranges)


def keep_out_of_profiles(layer: QgsMapLayer) -> None:
    """Untick a layer in new elevation profiles. QGIS would draw a result's values as heights, over its live section."""
    layer.setCustomProperty(IN_PROFILES, False)


def cover_in_project(result: Result) -> None:
    """Set the project's range of elevations, which is the controller's, to that of its results and this one."""
    if Qgis.QGIS_VERSION_INT < _RANGES_BY_BAND:
        return
    project = QgsProject.instance()
    models = [result, *(own for _, own in models_among(list(project.mapLayers().values())))]
    # A training image lies at any elevation, and would leave the slider little room for the model.
    ranges = [_range_of(own, 0, own.layers) for own in models if own.tags["content"] != "image"]
    ranges = ranges or [_range_of(result, 0, result.layers)]
    lowest, highest = min(own.lower() for own in ranges), max(own.upper() for own in ranges)
    project.elevationProperties().setElevationRange(QgsDoubleRange(lowest, highest))


def move_controller(canvas: Any, result: Result, level: int) -> None:
    """Put the canvas's elevation controller, if it is on, on one layer of a result."""
    if Qgis.QGIS_VERSION_INT < _RANGES_BY_BAND:
        return
    from qgis.gui import QgsElevationControllerWidget

    inner = _range_of(result, level + 0.25, level + 0.75)
    for controller in canvas.findChildren(QgsElevationControllerWidget):
        controller.setFixedRangeSize(-1)
        controller.setRange(inner)
        controller.setFixedRangeSize(inner.upper() - inner.lower())


def _range_of(result: Result, first: float, last: float) -> QgsDoubleRange:
    return QgsDoubleRange(result.z_origin + first * result.z_size, result.z_origin + last * result.z_size, True, False)
