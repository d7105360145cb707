"""Sites with wells in folds: two real ones where their folder is given, and a fan that our own code draws."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
from rasterio import warp
from scipy import ndimage

from terraquilt.core.synthetic.objects import make_image

from .images import public_file, read

_KASTED_WEST, _KASTED_NORTH, _KASTED_CELL, _KASTED_SHAPE = 562000, 6235400, 50, (200, 288)
_FAN_SHAPE, _FAN_APEX = (160, 160), 40  # the apex lies so many cells west of the grid


class Site(NamedTuple):
    name: str
    image: np.ndarray
    shape: tuple[int, ...]
    wells: np.ndarray  # (4, well): row, column, class and fold
    conditions: dict[str, Any]


def brier(method: Callable, site: Site, realizations: int = 30, seed: int = 0, **settings: object) -> float:
    """Return the Brier score, summed over the classes, of each fold of the wells given the others."""
    rows, columns, classes, folds = site.wells
    codes, total = np.unique(site.image), 0.0
    for fold in np.unique(folds):
        hidden = folds == fold
        hard_data = np.full(site.shape, np.nan)
        hard_data[rows[~hidden], columns[~hidden]] = classes[~hidden]
        fields = method(site.image, site.shape, True, hard_data, realizations, seed, 1, **site.conditions, **settings)
        chances = (fields[:, rows[hidden], columns[hidden], None] == codes).mean(axis=0)
        total += np.square(chances - (classes[hidden, None] == codes)).sum()
    return total / len(classes)


def constant(site: Site) -> float:
    """Return the score of the wells' own shares, everywhere."""
    return float(1 - np.square(np.bincount(site.wells[2]) / site.wells.shape[1]).sum())


def fan(wells: int = 200, seed: int = 0) -> Site:
    """Return a fan whose channels spread from the west and thin out. Image and true field are independent draws."""
    image, straight = _thinning((150, 200), 2 * seed), _thinning((300, 200), 2 * seed + 1)
    south, east = np.indices(_FAN_SHAPE) + np.array([-_FAN_SHAPE[0] / 2, _FAN_APEX])[:, None, None]
    radius, angle = np.hypot(south, east), np.arctan2(south, east)
    trend = (radius - radius.min()) / np.ptp(radius)
    truth = ndimage.map_coordinates(straight, [150 + angle * radius.mean(), 199 * trend], order=0, mode="mirror")
    rows, columns = np.unravel_index(np.random.default_rng(seed).permutation(truth.size)[:wells], truth.shape)
    conditions = {
        "auxiliary": [trend],
        "image_auxiliary": [np.tile(np.linspace(0, 1, 200), (150, 1))],
        "rotation": np.degrees(angle),
        "scaling": np.sqrt(radius / radius.mean()),
    }
    table = np.array([rows, columns, truth[rows, columns], np.arange(wells) % 5], int)
    return Site(f"fan, {wells} wells", image, _FAN_SHAPE, table, conditions)


def _thinning(shape: tuple[int, int], seed: int) -> np.ndarray:
    """Return channels that narrow and end towards the east."""
    channels = make_image(shape, proportion=0.5, width=10, seed=seed) == 1
    depth = ndimage.gaussian_filter(ndimage.distance_transform_edt(channels), 1)
    return (depth > np.linspace(0.5, 4.5, shape[1])).astype(float)


def roussillon(folder: Path, wells: int) -> Site:
    """Return the plain of Juda, Renard and Straubhaar (2020), with its trend and rotation."""
    image, image_trend, trend, rotation, mask = (
        read(folder / f"{name}.tif") for name in ("image", "image_trend", "trend", "rotation", "mask")
    )
    x, y, classes, folds = np.loadtxt(folder / f"wells_{wells}.csv", delimiter=",", skiprows=1).T
    conditions = {"auxiliary": [trend], "image_auxiliary": [image_trend], "rotation": rotation, "mask": mask == 1}
    table = np.array([len(mask) - y, x, classes, folds]).astype(int)
    return Site(f"Roussillon, {wells} wells", image, mask.shape, table, conditions)


def kasted(folder: Path) -> Site:
    """Return the buried valleys of Kasted, with the resistivity map as soft data."""
    transform = rasterio.Affine(_KASTED_CELL, 0, _KASTED_WEST, 0, -_KASTED_CELL, _KASTED_NORTH)
    chance = np.full(_KASTED_SHAPE, np.nan)
    with rasterio.open(folder / "resistivity_probability.tif") as source:
        warp.reproject(rasterio.band(source, 1), chance, dst_transform=transform, dst_crs=source.crs, dst_nodata=np.nan)
    x, y, classes, folds = np.loadtxt(folder / "wells.csv", delimiter=",", skiprows=1).T
    table = np.array([(_KASTED_NORTH - y) // _KASTED_CELL, (x - _KASTED_WEST) // _KASTED_CELL, classes, folds], int)
    return Site("Kasted, 112 wells", read(folder / "image.tif"), _KASTED_SHAPE, table, {"soft_data": {1: chance}})


def sites() -> Iterator[Site]:
    """Yield the sites that are at hand."""
    yield fan()
    if folder := public_file("roussillon"):
        yield from (roussillon(folder, wells) for wells in (600, 150))
    if folder := public_file("kasted"):
        yield kasted(folder)
