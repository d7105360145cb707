"""The layers of a 3-D result, which are `bands` from the bottom up."""

from __future__ import annotations

from qgis.core import Qgis, QgsDoubleRange, QgsRasterLayer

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


def step_by_elevation(layer: QgsRasterLayer, bands: range, z_origin: float, z_size: float) -> None:
    """Give each of `bands` its elevations, so that QGIS's elevation controller steps through them, if it has one."""
    if Qgis.QGIS_VERSION_INT < _RANGES_BY_BAND:
        return
    ranges = {
        band: QgsDoubleRange(z_origin + place * z_size, z_origin + (place + 1) * z_size, True, False)
        for place, band in enumerate(bands)
    }
    properties = layer.elevationProperties()
    properties.setEnabled(True)
    properties.setMode(Qgis.RasterElevationMode.FixedRangePerBand)
    properties.setFixedRangePerBand(ranges)
