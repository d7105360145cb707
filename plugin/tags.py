"""Read what a GeoTIFF of ours says about itself. QGIS does not pass on a raster's metadata."""

from __future__ import annotations

import json
from typing import Any

from osgeo import gdal


def open_raster(path: str) -> Any:
    """Return GDAL's dataset, or None. Whether GDAL raises is set for all of QGIS, so both ways are met."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        return gdal.OpenEx(path, gdal.OF_RASTER)
    except RuntimeError:
        return None
    finally:
        gdal.PopErrorHandler()


def read_tags(path: str) -> dict[str, Any]:
    """Return the JSON of the item TERRAQUILT, or nothing."""
    dataset = open_raster(path)
    try:
        tags = json.loads(dataset.GetMetadataItem("TERRAQUILT") or "{}") if dataset else {}
    except ValueError:
        return {}
    return tags if isinstance(tags, dict) else {}
