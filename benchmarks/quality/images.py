"""Training images that the project's own code draws, and the public ones where their folder is given."""

import functools
import os
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
from scipy.spatial import KDTree

from terraquilt.core.grid import Grid
from terraquilt.core.io.exchange.gslib import read_grid
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.synthetic.gaussian import gaussian_field
from terraquilt.core.synthetic.objects import make_image

DATA_VARIABLE = "TERRAQUILT_DATA"


class Image(NamedTuple):
    """A training image, (y, x) or (z, y, x)."""

    name: str
    values: np.ndarray
    categorical: bool

    @property
    def truth(self) -> np.ndarray | None:
        """A true field that shares nothing with the image but its model. A public image has none."""
        return generated(self.name, seed=1) if self.name in _GENERATED else None


def _pebbles(seed: int, side: int = 200, diameter: int = 16) -> np.ndarray:
    """Return rounded grains of differing brightness, parted by dark joints: continuous values with sharp edges."""
    generator = np.random.default_rng(seed)
    span = side + 2 * diameter
    centres = generator.uniform(-diameter, side + diameter, (span**2 // diameter**2, 2))
    bends = gaussian_field((side, side), correlation_length=diameter, realizations=2, seed=seed, threads=1)
    cells = np.moveaxis(np.indices((side, side)) + 1.5 * bends, 0, -1)
    distances, nearest = KDTree(centres).query(cells, k=2)
    from_joint = distances[..., 1] - distances[..., 0]
    brightness = generator.uniform(0.5, 1, len(centres))[nearest[..., 0]]
    return brightness * np.tanh(from_joint / 3) + generator.normal(0, 0.02, (side, side))


def _ridges(seed: int, side: int = 400) -> np.ndarray:
    """Return a skewed field whose highest values form a network of thin lines, as rivers do in a satellite's band."""
    lines = gaussian_field((side, side), correlation_length=60, minor_length=30, direction=50, seed=seed, threads=1)[0]
    ground = gaussian_field((side, side), "exponential", correlation_length=25, seed=seed + 1000, threads=1)[0]
    return np.exp(-((lines / 0.25) ** 2)) + 0.12 * ground


def _smooth(shape: tuple[int, ...], seed: int, **lengths: float) -> np.ndarray:
    return gaussian_field(shape, seed=seed, threads=1, **lengths)[0]


# Each is drawn from a seed.
_GENERATED: dict[str, Callable[..., np.ndarray]] = {
    "channels": functools.partial(make_image, (250, 250), width=8),
    "levees": functools.partial(make_image, (250, 250), proportion=0.2, width=8, levee_width=3, direction=60),
    "ellipses": functools.partial(make_image, (200, 200), objects="ellipses", width=9, direction=120),
    "hills": functools.partial(_smooth, (200, 200), correlation_length=30),
    "pebbles": _pebbles,
    "ridges": _ridges,
    "channels_3d": functools.partial(make_image, (40, 80, 100), width=8, thickness=5),
    "hills_3d": functools.partial(_smooth, (30, 60, 60), correlation_length=20, vertical_length=8),
}
_PUBLIC = {
    **{name: f"images/{name}.tiff" for name in ("strebelle", "bangladesh", "ohau", "dunes")},
    **{name: f"images/{name}.tiff" for name in ("stone", "delta_lena", "mud_cracks", "WalkerTI")},
    "Results45": "gslib/Results45_realz_0.SGEMS",
    "fluvsim": "gslib/ti_fluvsim_big_channels3D.zip",
}
_CONTINUOUS = {"hills", "pebbles", "ridges", "hills_3d", "stone", "delta_lena", "mud_cracks", "WalkerTI"}


@functools.cache
def generated(name: str, seed: int = 0) -> np.ndarray:
    """Return one of the project's images, which must not be changed. Other seeds give independent true fields."""
    values = _GENERATED[name](seed=seed).astype(np.float32)
    values.flags.writeable = False
    return values


def public_file(path: str) -> Path | None:
    """Return a file or folder of the public data, such as 'kasted/wells.csv', or None if it was not given."""
    folder = os.environ.get(DATA_VARIABLE)
    return Path(folder, path) if folder and Path(folder, path).exists() else None


def read(path: Path) -> np.ndarray:
    """Return the first band of a raster as (y, x), or the first variable of a GSLIB grid, with NaN for unknown."""
    if path.suffix not in (".tif", ".tiff"):
        return read_grid(str(path)).values[0].squeeze().astype(float)
    return read_bands(path)[0]


def read_bands(path: Path) -> np.ndarray:
    """Return a raster as (band, y, x), with NaN for unknown."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with rasterio.open(path) as dataset:
            return np.ma.filled(dataset.read(masked=True, out_dtype=float), np.nan)


def images(*names: str) -> Iterator[Image]:
    """Yield those of the named images that are at hand: the generated ones always, the public ones if given."""
    for name in names:
        if name in _GENERATED:
            yield Image(name, generated(name).copy(), name not in _CONTINUOUS)
        elif path := public_file(_PUBLIC[name]):
            yield Image(name, read(path), name not in _CONTINUOUS)


def saved(image: Image, folder: Path) -> Path:
    """Write `image` for a command to read, and return its path."""
    path, volume = folder / f"{image.name}.tif", image.values.reshape(-1, *image.values.shape[-2:])
    write_image(path, volume, Grid.plain(volume.shape), image.categorical)
    return path
