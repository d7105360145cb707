"""fill_gaps beside GDAL's fillnodata, on rows 6 cells high blanked every 32 and a disc of radius 25."""

import functools
from collections.abc import Iterator

import numpy as np
from rasterio.fill import fillnodata

from terraquilt.core import fill_gaps

from ..measuring import image, score, seconds, table

COUNT = 20


def roughness(fields: np.ndarray, gap: np.ndarray) -> float:
    """Return the mean absolute difference between adjacent cells of the gap."""
    down, across = np.diff(fields, axis=-2)[..., gap[1:] & gap[:-1]], np.diff(fields)[..., gap[:, 1:] & gap[:, :-1]]
    return float(abs(np.concatenate([down, across], -1)).mean())


def rows() -> Iterator[tuple]:
    for name in ("delta_lena", "stone", "mud_cracks"):
        truth = image(name)
        y, x = np.indices(truth.shape)
        gap = (y % 32 < 6) | (np.hypot(y - truth.shape[0] / 2, x - truth.shape[1] / 2) < 25)
        holed = np.where(gap, np.nan, truth)
        run = functools.partial(fill_gaps, holed, realizations=COUNT, seed=0, threads=1)
        ours, gdal = run(), fillnodata(np.nan_to_num(holed).astype(np.float32), ~gap)
        errors = [score.prediction(truth, fields, truth, holed, False)["error"] for fields in (ours, [gdal, gdal])]
        textures = [roughness(fields, gap) / roughness(truth, gap) for fields in (ours, gdal)]
        single = float(abs(ours - truth)[:, gap].mean())
        yield name, 1000 * seconds(run, 1) / COUNT, *errors, errors[0] / errors[1], single, *textures


def main() -> None:
    """Print the table."""
    errors = ("error", "GDAL's", "ratio", "mean absolute error of one fill")
    table(("Image", "ms a realization", *errors, "roughness over the truth's", "GDAL's"), rows())
