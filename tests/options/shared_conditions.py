"""The cases of the options for trends, soft data, directions, zones, joint variables and surfaces."""

import numpy as np
import shapely
from inputs import placed
from option_inputs import (
    CHANNELS,
    EAST,
    ELLIPSES,
    GRID,
    HILLS,
    NORTH,
    SOUTH,
    WEST,
    WEST_HALF,
    X,
    Y,
    facies,
    layer_file,
    table_file,
)
from option_walk import Case, File, made_by
from rasters import load, save


def raster(name, values):
    return File(name, lambda path: save(path, np.asarray(values() if callable(values) else values, "f4"), **PLACE))


def share(run):
    return np.nanmean(run.values == 1)


def eastern_excess(run):
    return np.mean(run.values[..., 20:] == 1) - np.mean(run.values[..., :20] == 1)


def like_the_image(run):
    return np.mean(run.values == load(CHANNELS.path))


def changes(axis):
    return lambda run: np.mean(np.diff(run.values, axis=axis) != 0)


def known_layers(run):
    return np.count_nonzero(~np.isnan(run.values[:8, 0, 0]))


PLACE = placed(10, WEST, NORTH)
EASTING = np.tile(np.linspace(0, 1, 40), (32, 1))
TREND = raster("trend.tif", EASTING)
WESTERN_TREND = raster("western.tif", 0.3 * EASTING)
STEPS = raster("steps.tif", np.round(19 * EASTING))
DIPPING = raster("dipping.tif", 5.2 + 2.7 * EASTING)
FLOOR = raster("floor.tif", 2.2 - 2 * EASTING)
JOINT = raster("joint.tif", lambda: np.concatenate([load(CHANNELS.path), load(HILLS.path)]))
JOINT_WELLS = table_file("joint.csv", x=X, y=Y, facies=facies, first=0.5, second=-0.5)
_X, _Y = (own.ravel() for own in np.meshgrid(np.arange(WEST + 15, EAST, 40), np.arange(SOUTH + 15, NORTH, 30)))
SPLIT = table_file("split.csv", x=_X, y=_Y, facies=(_Y > SOUTH + 160).astype(int))
DOUBTFUL = table_file("doubtful.csv", x=X, y=Y, low=0.02, high=0.98)
HALVES = layer_file(
    "halves.gpkg",
    [shapely.box(WEST, SOUTH, WEST + 200, NORTH), shapely.box(WEST + 200, SOUTH, EAST, NORTH)],
    western=[1, 0],
    eastern=[0, 1],
)
OTHER_CHANNELS = made_by("makeimage", "other.tif", **GRID, width=30, seed=3)
TWOS = raster("twos.tif", lambda: 2 * load(ELLIPSES.path))

_GUIDED = {"auxiliary": [TREND], "derive_auxiliary": "eastward"}
_TOGETHER = {"training_image": JOINT, "bands": "variables"}
_BETWEEN = {"top_surface": DIPPING, "bottom_surface": FLOOR}
CASES = {
    "auxiliary": Case([CHANNELS], {"derive_auxiliary": "smoothed"}, more=like_the_image),
    "image_auxiliary": Case([CHANNELS], {"auxiliary": [CHANNELS], "image_auxiliary": [ELLIPSES]}, more=like_the_image),
    "derive_auxiliary": [
        Case("no", _GUIDED, refused=True, says="has no partner"),
        Case("eastward", {"auxiliary": [TREND]}, needed=True),
        *(Case(way, _GUIDED) for way in ("smoothed", "westward", "northward", "southward")),
        *(Case(way, _GUIDED, on="3d") for way in ("upward", "downward")),
    ],
    "auxiliary_matching": [
        Case("rank", _GUIDED | {"auxiliary": [WESTERN_TREND]}),
        Case("auto", _GUIDED | {"auxiliary": [WESTERN_TREND], "auxiliary_matching": "rank"}, says="matched by value"),
        Case("value", _GUIDED | {"auxiliary": [DIPPING]}, says="check that they have one unit"),
        Case("class", {"auxiliary": [STEPS], "image_auxiliary": [STEPS]}, says="by class"),
    ],
    "auxiliary_weight": Case(
        5,
        {"auxiliary": [OTHER_CHANNELS], "image_auxiliary": [CHANNELS], "auxiliary_weight": 0.01},
        more=lambda run: np.mean(run.values == load(OTHER_CHANNELS.path)),
    ),
    "soft_data": Case(TREND, {"soft_class": 1}, more=eastern_excess),
    "soft_class": Case(1, {"soft_data": TREND, "soft_class": 0}, more=eastern_excess),
    "soft_points": Case(DOUBTFUL, {"soft_class": 1, "soft_field": "high"}, more=share),
    "soft_field": Case("high", {"soft_points": DOUBTFUL, "soft_class": 1, "soft_field": "low"}, more=share),
    "proportions": [Case("1=0.55", more=share), Case("local", {"hard_data": SPLIT}, says="local shares follow")],
    "rotation": Case(90, more=changes(2), less=changes(1)),
    "scaling": Case(2, less=changes(1)),
    "other_images": Case(
        [TWOS], {"zones": WEST_HALF}, needed=True, gives=lambda run: (run.values[..., :20] == 2).any()
    ),
    "zones": Case(
        WEST_HALF, {"other_images": [TWOS]}, needed=True, gives=lambda run: (run.values[..., :20] == 2).any()
    ),
    "zone_field": Case(
        "eastern", {"zones": HALVES, "other_images": [TWOS], "zone_field": "western"}, less=eastern_excess
    ),
    "joint_fields": Case(
        "facies,first",
        _TOGETHER | {"hard_data": JOINT_WELLS, "joint_fields": "facies,second"},
        more=lambda run: np.mean(run.values[1] == 0.5),
    ),
    "joint_types": Case("continuous,auto", _TOGETHER, gives=lambda run: run.place()["variable_type"] == "continuous"),
    "mask_raster": Case(raster("area.tif", EASTING < 0.5), gives=lambda run: np.isnan(run.values[..., 20:]).all()),
    "top_surface": Case(DIPPING, on="3d", less=known_layers),
    "bottom_surface": Case(FLOOR, on="3d", less=known_layers),
    "layering": [
        Case("flat", _BETWEEN | {"layering": "top"}, on="3d"),
        *(Case(layering, _BETWEEN, on="3d") for layering in ("top", "bottom", "proportional")),
    ],
}
