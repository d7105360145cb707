"""Find out whether the engine's GDAL, which has fewer drivers than QGIS's, reads a raster."""

import warnings

import rasterio
from rasterio.errors import RasterioError

from ..cli.console import Console
from ..errors import TerraquiltError
from ..io import gdal


def run(console: Console, source: str) -> None:
    """Fail unless a cell can be read."""
    try:
        with gdal.settings(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with rasterio.open(source) as dataset:
                if dataset.count:
                    dataset.read(1, window=((0, 1), (0, 1)))
    except RasterioError as error:
        raise TerraquiltError(str(error)) from error
