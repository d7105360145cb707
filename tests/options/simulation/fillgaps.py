import numpy as np
from option_inputs import CHANNELS, ELLIPSES, HILLS, WEST_HALF, roughness, spread
from option_walk import Case, File
from rasters import load, opened, save

HOLE, CLOUD, CORNER = np.zeros((3, 32, 40), bool)
HOLE[18:26, 16:28] = CLOUD[4:10, 28:34] = CORNER[29:, 36:] = True


def _raster(name, values):
    def write(path):
        with opened(HILLS.path) as dataset:
            save(path, values(), crs=dataset.crs, transform=dataset.transform)

    return File(name, write)


def _holed(*images):
    return _raster("gappy.tif", lambda: np.where(HOLE | CORNER, np.nan, [load(image.path)[0] for image in images]))


def _mask(clear, cloud):
    return _raster("mask.tif", lambda: np.where(CLOUD, cloud, clear).astype(np.uint16))


def changed(run):
    """Return the known cells that the first realization changed."""
    return (run.values[0] != load(HILLS.path)[0]) & ~HOLE & ~CORNER


def fills_the_cloud(run):
    return np.array_equal(changed(run), CLOUD)


def error(run):
    return abs(run.values - load(HILLS.path))[:, HOLE].mean()


def empty(run):
    return np.isnan(run.values[0]).sum()


BASE = {"input": _holed(HILLS), "realizations": 2, "seed": 1, "threads": 1}
MASKED = {"gap_mask": _mask(0, 1)}
CODED = {"gap_mask": _mask(4, 9), "gap_values": "7"}
CASES = {
    "input": Case(_holed(CHANNELS)),
    "gaps": Case(WEST_HALF, more=lambda run: changed(run).sum()),
    "gap_mask": Case(_mask(0, 1), gives=fills_the_cloud),
    "gap_mask_type": [
        Case("sentinel2-scl", CODED, gives=fills_the_cloud),
        Case("landsat-qa-pixel", CODED | {"gap_mask": _mask(21824, 22280)}, gives=fills_the_cloud),
    ],
    "gap_mask_band": Case(
        2, {"gap_mask": _raster("masks.tif", lambda: np.uint8([HOLE, CLOUD]))}, needed=True, gives=fills_the_cloud
    ),
    "gap_values": Case("8-10", CODED, gives=fills_the_cloud),
    "gap_bits": Case("3", CODED, gives=fills_the_cloud),
    "grow": Case(2, MASKED, more=lambda run: changed(run).sum()),
    "fill_nodata": [Case("no", MASKED, more=empty), Case("yes", {"gaps": WEST_HALF}, less=empty)],
    "enclosed_only": Case(True, gives=lambda run: np.array_equal(np.isnan(run.values[0]), CORNER)),
    "auxiliary": Case(HILLS, less=error),
    "mask": Case(WEST_HALF, more=empty),
    "training_image": Case(ELLIPSES, {"input": _holed(CHANNELS)}),
    "variable_type": [
        Case("continuous", {"input": _holed(CHANNELS)}, says="read as continuous"),
        Case("categorical", {"input": _holed(CHANNELS), "variable_type": "continuous"}, says="read as categorical"),
    ],
    "bands": Case(2, {"input": _holed(CHANNELS, ELLIPSES)}, less=lambda run: len(run.values)),
    "blend": [Case("no", more=roughness), Case("yes", {"input": _holed(HILLS, CHANNELS)})],
    "patch_size": Case(5),
    "candidates": Case(1, {"realizations": 8}, less=spread),
    "best": Case(True, gives=lambda run: abs(run.raster("best") - load(HILLS.path))[:, HOLE].mean() < error(run)),
    "uncertainty": Case(True, gives=lambda run: np.array_equal(run.raster("uncertainty")[0] > 0, HOLE | CORNER)),
}
