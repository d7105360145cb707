"""Give the engine a raster as the user sees it."""

from __future__ import annotations

import contextlib
import json
from pathlib import Path

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCsException,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
)

from ..engine import ask_engine, run_engine
from ..interpreter import engine_python
from ..tags import open_raster
from ..temporary import temporary_file
from ..translation import tr
from .datum import datum_shift

_READ_BY_ANY_GDAL = (".tif", ".tiff", ".asc", ".png", ".jpg", ".xyz")


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """Spell a CRS for the engine: by its code, unless that is known only to this QGIS."""
    if crs.authid().startswith("EPSG:"):
        return crs.authid()
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


def export_raster(
    layer: QgsRasterLayer,
    grid_crs: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
    named: bool = False,
) -> str:
    """Return the layer's own file, or a copy with the CRS and nodata values that were set on the layer.

    On another datum than `grid_crs`, the copy lies where QGIS draws the layer.
    With `named`, the file is called as the layer is: every temporary output's own is called OUTPUT.tif.
    """
    provider = layer.dataProvider()
    is_file = _engine_reads(layer, feedback)
    path = layer.source() if is_file else _written(layer, context)
    bands = range(1, layer.bandCount() + 1)
    changes: dict[str, object] = {}
    if layer.crs() != provider.crs():
        changes["crs"] = crs_text(layer.crs())
    if any(provider.sourceHasNoDataValue(band) and not provider.useSourceNoDataValue(band) for band in bands):
        changes["keep_nodata"] = False
    if any(provider.userNoDataValues(band) for band in bands):
        changes["ranges"] = [[(span.min(), span.max()) for span in provider.userNoDataValues(band)] for band in bands]
    if changes:
        message = tr("Using the CRS and nodata values that are set on the layer {name}.")
        feedback.pushInfo(message.format(name=layer.name()))
    if anchor := _anchor(layer, grid_crs, context):
        changes["anchor"] = anchor
    has_its_name = layer.name() in (Path(path).name, Path(path).stem, Path(path).name.split(".")[0])
    if not changes and (not named or not is_file or has_its_name):
        return path
    copy = temporary_file(layer.name(), "tif" if "ranges" in changes else "vrt", context)
    arguments = ["--bridge", "override", path, copy, json.dumps(changes)]
    run_engine(engine_python(), arguments, QgsProcessingMultiStepFeedback(100, feedback))
    return copy


def _engine_reads(layer: QgsRasterLayer, feedback: QgsProcessingFeedback) -> bool:
    """Whether the engine can open the layer's source. Its GDAL may lack HDF4, ECW, MrSID and databases."""
    source = layer.source()
    if layer.providerType() != "gdal" or "|option:" in source or " authcfg=" in source:
        return False
    if _is_in_memory(source):
        return False
    if source.lower().endswith(_READ_BY_ANY_GDAL):
        return True
    quiet = QgsProcessingMultiStepFeedback(100, feedback)
    return not ask_engine(engine_python(), ["--bridge", "probe", source], quiet).refusal


def _is_in_memory(source: str) -> bool:
    """Whether the cells are in QGIS's own memory, where no other process can read them."""
    return "/vsimem/" in source or source.startswith("MEM:")


def _anchor(
    layer: QgsRasterLayer, grid_crs: QgsCoordinateReferenceSystem, context: QgsProcessingContext
) -> dict[str, object] | None:
    """Return the layer's centre and where QGIS draws it. Two datum shifts differ by nearly the same over a site."""
    shift, centre = datum_shift(layer.crs(), grid_crs, context), layer.extent().center()
    try:
        drawn = shift and shift.transform(centre)
    except QgsCsException:
        return None
    return drawn and {"point": [centre.x(), centre.y()], "drawn_at": [drawn.x(), drawn.y()], "crs": crs_text(grid_crs)}


def _written(layer: QgsRasterLayer, context: QgsProcessingContext) -> str:
    """Write a layer that only QGIS can read to a GeoTIFF."""
    path = temporary_file(layer.name(), "tif", context)
    # QGIS's own writer drops the tags, which hold a stack's layers and classes, and the bands' units.
    by_gdal = layer.providerType() == "gdal" and _is_in_memory(layer.source())
    if _copy_by_gdal(layer.source(), path) if by_gdal else _write_by_qgis(layer, path, context):
        return path
    message = tr("The layer {name} has no cells that can be read. Save it as a GeoTIFF with Export, Save As, first.")
    raise QgsProcessingException(message.format(name=layer.name()))


def _copy_by_gdal(source: str, path: str) -> bool:
    """Tell whether the copy was made.

    Once a plugin turns GDAL's exceptions on, `CreateCopy` raises where it loses a palette. `Translate` does not.
    """
    with contextlib.suppress(RuntimeError):
        if dataset := open_raster(source):
            return bool(gdal.Translate(path, dataset, creationOptions=["BIGTIFF=IF_SAFER", "INTERLEAVE=BAND"]))
    return False


def _write_by_qgis(layer: QgsRasterLayer, path: str, context: QgsProcessingContext) -> bool:
    """Tell whether the layer was written."""
    provider, pipe = layer.dataProvider(), QgsRasterPipe()
    if provider.xSize() <= 0 or not pipe.set(provider.clone()):
        return False
    size, place = (provider.xSize(), provider.ySize()), (provider.extent(), provider.crs())
    return not QgsRasterFileWriter(path).writeRaster(pipe, *size, *place, context.transformContext())
