"""Trends, soft data, directions, zones, joint variables and surfaces reach the engine from QGIS's form."""

import numpy as np
import pytest
import shapely
from inputs import placed
from points import save_layer
from rasters import load, save, tag

WEST, SOUTH, EAST, NORTH = 500_000, 4_000_000, 500_640, 4_000_480  # of the site
PLACE = placed(10, WEST, NORTH)
EASTING = np.tile(np.linspace(0, 1, 64, dtype=np.float32), (48, 1))


@pytest.fixture
def made(qgis):
    def run(name="directsampling", **parameters):
        settings = {"SEED": 1, "THREADS": 1} if name == "directsampling" else {}
        ran = qgis.run(name, parameters | settings, load=["OUTPUT"])
        assert ran["ok"], ran["errors"]
        return ran["results"]["OUTPUT"]

    return run


def test_patterns_follow_drawn_lines_and_a_trend_inside_a_raster_mask(made, site, tmp_path):
    lines = [shapely.LineString([(x, NORTH), (x, SOUTH)]) for x in (WEST + 100, EAST - 100)]
    drawn = save_layer(tmp_path / "flow.gpkg", lines, kind="LineString")
    output = made(
        TRAINING_IMAGE=site.channels,
        ROTATION=made("directionfield", LINES=drawn, IMAGE_DIRECTION=90, LIKE=site.channels),
        AUXILIARY=[save(tmp_path / "trend.tif", EASTING, **PLACE)],
        DERIVE_AUXILIARY="smoothed",
        MASK_RASTER=save(tmp_path / "area.tif", (EASTING > 0.1).astype(np.uint8), **PLACE),
    )
    (field,) = load(output)
    assert np.array_equal(np.isnan(field), EASTING <= 0.1)
    assert np.nanmean(abs(np.diff(field, axis=1))) > 1.3 * np.nanmean(abs(np.diff(field, axis=0)))
    assert tag(output)["targets"]["steered"] == ["auxiliary", "rotation"]


def test_soft_data_come_as_a_raster_and_as_points_beside_typed_proportions(made, site, tmp_path):
    wells = [shapely.Point(WEST + 5, NORTH - 5)]
    output = made(
        TRAINING_IMAGE=site.channels,
        SOFT_DATA=save(tmp_path / "soft.tif", 10 + 80 * EASTING, **PLACE),
        SOFT_POINTS=save_layer(tmp_path / "doubtful.gpkg", wells, kind="Point", low=[0.1], high=[0.9]),
        SOFT_FIELD="high",
        SOFT_CLASS="channel",
        PROPORTIONS="channel=40%",
    )
    targets = tag(output)["targets"]
    channel = np.array(targets["blocks"])[1, 0]
    assert targets["shares"] == pytest.approx([0.6, 0.4], abs=0.01)
    assert (np.diff(channel[-1]) > 0).all() and channel[0, 0] > channel[-1, 0]


def test_a_table_of_proportions_and_surfaces_are_layers_too(made, tmp_path):
    grid = {"EXTENT": f"{WEST},{EAST},{SOUTH},{NORTH} [EPSG:32633]", "CELL_SIZE": 20, "LAYERS": 8}
    (tmp_path / "curve.csv").write_text("z,p_channel\n100,0.1\n110,0.6\n")
    output = made(
        TRAINING_IMAGE=made("makeimage", **grid, SEED=1),
        TOP_SURFACE=save(tmp_path / "top.tif", 106 + 4 * EASTING, **PLACE),
        BOTTOM_SURFACE=save(tmp_path / "bottom.tif", 100 + 2 * EASTING, **PLACE),
        LAYERING="proportional",
        PROPORTIONS=str(tmp_path / "curve.csv"),
    )
    assert np.count_nonzero(~np.isnan(load(output)[:, 0, [0, -1]]), axis=0).tolist() == [6, 8]
    assert tag(output)["targets"]["steered"] == ["proportions", "layering"]


def test_zones_are_polygons_or_a_raster(made, site, tmp_path):
    other = save(tmp_path / "other.tif", (2 * load(site.ellipses)).astype(np.uint8), **PLACE)
    halves = [shapely.box(x, SOUTH, x + 320, NORTH) for x in (WEST, WEST + 320)]
    images = {"TRAINING_IMAGE": site.channels, "OTHER_IMAGES": [other]}
    drawn = made(**images, ZONES=save_layer(tmp_path / "zones.gpkg", halves, image=[0, 1]), ZONE_FIELD="image")
    coded = made(**images, ZONES=save(tmp_path / "zones.tif", (EASTING > 0.5).astype(np.uint8), **PLACE))
    (field,) = load(drawn)
    assert np.array_equal(field, load(coded)[0]) and 2 in field[:, 32:] and 2 not in field[:, :24]


def test_joint_variables_take_their_data_from_one_layer(made, site, tmp_path):
    image = np.concatenate([load(site.channels), load(site.values)]).astype(np.float32)
    wells = [shapely.Point(WEST + 5, NORTH - 5), shapely.Point(EAST - 5, SOUTH + 5)]
    output = made(
        TRAINING_IMAGE=save(tmp_path / "joint.tif", image, **PLACE),
        BANDS="variables",
        HARD_DATA=save_layer(tmp_path / "wells.gpkg", wells, kind="Point", facies=[1, 0], porosity=[0.25, np.nan]),
        JOINT_FIELDS="facies,porosity",
    )
    facies, porosity = load(output)
    assert (facies[0, 0], facies[-1, -1], porosity[0, 0]) == (1, 0, 0.25)
