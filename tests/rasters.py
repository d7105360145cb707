"""Rasters for tests, written and read with rasterio alone."""

import json
import warnings

import numpy as np
import rasterio
from rasterio import Affine

UTM = {"crs": "EPSG:32633", "transform": Affine(10, 0, 500_000, 0, -10, 4_001_000)}


def save(path, values, driver="GTiff", edit=None, **profile):
    """Write (y, x) or (band, y, x); `edit` is given the open dataset."""
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with rasterio.open(path, "w", driver, width, height, count, dtype=bands.dtype, **profile) as dataset:
            if edit:
                edit(dataset)
            dataset.write(bands)
    return str(path)


def opened(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rasterio.open(path)


def load(path):
    """Return (band, y, x), with NaN for nodata."""
    with opened(path) as dataset:
        return dataset.read(masked=True).astype(float).filled(np.nan)


def tag(path):
    with opened(path) as dataset:
        return json.loads(dataset.tags()["TERRAQUILT"])


def blobs(shape=(40, 56), classes=3, seed=1):
    """Patches of classes, with no symmetry that could hide a flip."""
    coarse = np.random.default_rng(seed).integers(classes, size=[-(-side // 4) for side in shape], dtype=np.uint8)
    for axis in range(len(shape)):
        coarse = coarse.repeat(4, axis)
    return coarse[tuple(slice(side) for side in shape)].copy()
