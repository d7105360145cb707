"""What the tests do inside QGIS with live sections and scenes."""

import threading
from unittest import mock

from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsLayout,
    QgsLayoutExporter,
    QgsLayoutSize,
    QgsLineString,
    QgsPoint,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis_scenes import Listener


def _load(path, band=None):
    from terraquilt.plugin.views.styling import new_styler

    layer = QgsRasterLayer(path) if path.endswith(".tif") else QgsVectorLayer(path)
    new_styler().postProcessLayer(layer, QgsProcessingContext(), Listener())
    if band:
        layer.renderer().setInputBand(band)
    QgsProject.instance().addMapLayer(layer)


def _colours(image):
    pixels = ([image.pixelColor(x, y) for x in range(image.width())] for y in range(image.height()))
    return [[colour.name() if colour.alpha() else None for colour in row] for row in pixels]


def cells_under(path, bands, vertices, is_in_degrees=False):
    """Return the cut as a live section reads it, and how many values it asked GDAL for."""
    from terraquilt.plugin.views.cut import cut_along

    dataset = gdal.Open(path)
    with mock.patch.object(gdal.Dataset, "ReadRaster", autospec=True, side_effect=gdal.Dataset.ReadRaster) as read:
        cut = cut_along(dataset, range(*bands), vertices, is_in_degrees, lambda: False)
    asked = sum(call.args[3] * call.args[4] * len(call.kwargs["band_list"]) for call in read.call_args_list)
    return cut and {"start": cut.start, "step": cut.step, "columns": cut.columns, "asked": asked}


def live_section(paths, vertices, crs, size, frame, band=None, click=(0, 0)):
    """Load layers, and draw a profile as QGIS's panel does. `frame` is two distances and two elevations."""
    from qgis.core import QgsProfileIdentifyContext, QgsProfilePlotRenderer, QgsProfilePoint, QgsProfileRequest

    from terraquilt.plugin.views import profile

    for path in paths:
        _load(path, band if path.endswith(".tif") else None)
    request = QgsProfileRequest(QgsLineString([QgsPoint(*vertex) for vertex in vertices]))
    request.setCrs(QgsCoordinateReferenceSystem(crs))
    renderer = QgsProfilePlotRenderer(QgsApplication.profileSourceRegistry().profileSources(), request)
    threads, cut_along = [], profile.cut_along
    with mock.patch.object(
        profile, "cut_along", lambda *given: threads.append(threading.get_ident()) or cut_along(*given)
    ):
        renderer.startGeneration()
        while renderer.isActive():
            QgsApplication.processEvents()
    found = renderer.identify(QgsProfilePoint(*click), QgsProfileIdentifyContext())
    return {
        "colours": _colours(renderer.renderToImage(*size, *frame)),
        "elevations": [renderer.zRange().lower(), renderer.zRange().upper()],
        "on_main_thread": [thread == threading.get_ident() for thread in threads],
        "clicked": [cell for result in found for cell in result.results()],
    }


def printed_section(path, vertices, crs, frame, output):
    """Print a layout that holds an elevation profile."""
    from qgis.core import QgsLayoutItemElevationProfile

    _load(path)
    layout = QgsLayout(QgsProject.instance())
    layout.initializeDefaults()
    item = QgsLayoutItemElevationProfile(layout)
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(280, 120))
    item.setCrs(QgsCoordinateReferenceSystem(crs))
    item.setProfileCurve(QgsLineString([QgsPoint(*vertex) for vertex in vertices]))
    for setter, value in zip(("setXMinimum", "setXMaximum", "setYMinimum", "setYMaximum"), frame):
        getattr(item.plot(), setter)(value)
    settings = QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 60
    return int(QgsLayoutExporter(layout).exportToImage(output, settings))


def legend_of(source):
    """Open a layer as a user would, without the plugin's help."""
    layer = QgsVectorLayer(source)
    return {entry.label(): entry.symbol().color().name() for entry in layer.renderer().categories()}
