"""`fillgaps` on a satellite scene: 4 bands of 16 bits in a compressed GeoTIFF, a tenth of it under a cloud mask.

One realization, on one thread, with reading and writing. The smaller scene has a tenth of the area. Set
`TERRAQUILT_SCENE_SIDE=10980` for a whole Sentinel-2 tile, as on this page, which takes several minutes.
"""

import math
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window
from scipy import ndimage

from ..commands import command
from ..measuring import table
from ..quality.images import generated

_SIDE = 3472
_BANDS, _CLOUD_SHARE = 4, 0.1
_CLOUD_CELL, _CLOUD_WIDTH = 6, 5  # the mask is 6 times coarser, and smoothed over so many of its cells
_ROWS_AT_ONCE = 512


def write_scene(folder: Path, side: int) -> tuple[Path, Path]:
    """Write a scene, whose bands mix two mirrored images that repeat out of step, and its cloud mask."""
    generator = np.random.default_rng(0)
    profile = {"driver": "GTiff", "crs": "EPSG:32633", "compress": "deflate", "zlevel": 1}
    scene, mask = folder / "scene.tif", folder / "clouds.tif"
    coarse = math.ceil(side / _CLOUD_CELL)
    haze = ndimage.gaussian_filter(generator.standard_normal((coarse, coarse)), _CLOUD_WIDTH, mode="wrap")
    size = 10 * _CLOUD_CELL
    place = rasterio.Affine(size, 0, 300_000, 0, -size, 5_000_000)
    with rasterio.open(
        mask, "w", height=coarse, width=coarse, count=1, dtype="uint8", transform=place, **profile
    ) as file:
        file.write((haze > np.quantile(haze, 1 - _CLOUD_SHARE)).astype(np.uint8), 1)
    place = rasterio.Affine(10, 0, place.c, 0, -10, place.f)
    tiles = [
        np.pad(image, (0, len(image)), "symmetric") for image in (generated("ridges"), generated("pebbles")[:173, :173])
    ]
    shape = {"height": side, "width": side, "count": _BANDS}
    with rasterio.open(scene, "w", **shape, dtype="uint16", nodata=0, transform=place, **profile) as file:
        for top in range(0, side, _ROWS_AT_ONCE):
            rows, columns = np.ogrid[top : min(top + _ROWS_AT_ONCE, side), :side]
            rivers, fields = (tile[rows % len(tile), columns % len(tile)] for tile in tiles)
            bands = [2000 + 400 * (band - 2) * rivers + 300 * (band + 1) * fields for band in range(_BANDS)]
            noise = generator.integers(0, 30, (_BANDS, *rivers.shape), np.uint16)
            file.write(np.array(bands, np.uint16) + noise, window=Window(0, top, side, len(rows)))
    return scene, mask


def rows() -> Iterator[tuple]:
    largest = int(os.environ.get("TERRAQUILT_SCENE_SIDE", _SIDE))
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for side in (300, round(largest / math.sqrt(10)), largest):
            scene, mask = write_scene(Path(folder), side)
            cost = command("fillgaps", input=scene, gap_mask=mask, seed=0, threads=1, output=Path(folder, "filled.tif"))
            times.append(cost.seconds)
            if len(times) > 1:  # the first run only compiles
                yield f"{side:,} × {side:,}", cost.seconds, cost.seconds / times[1], cost.megabytes


def main() -> None:
    table(("Cells", "seconds", "over the smaller scene's", "MB at the peak"), rows())
