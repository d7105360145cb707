"""Trends, soft data, proportions, directions and zones, from the files that users have."""

from pathlib import Path

import numpy as np
import pyproj
import pytest
import shapely
from commands import refusal, succeeds
from hypothesis import given
from hypothesis import strategies as st
from inputs import NORTH, WEST, inputs_of, placed, problem_of
from points import save_layer
from rasterio import Affine
from rasters import blobs, load, opened, save, tag

from terraquilt.core.errors import TerraquiltError
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster import warp
from terraquilt.core.io.raster.stacks.stack import open_stack
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.io.tables.proportions import Classes, parse_proportions

IMAGE = "--training-image image.tif"
SOLID = "--training-image solid.tif"
EAST = np.tile((np.arange(56, dtype=np.float32) + 0.5) / 56, (40, 1))


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs(), **placed())
    save("east.tif", EAST, **placed())
    write_image("solid.tif", blobs((8, 12, 16)), Grid((8, 12, 16), WEST, NORTH, 10, 10, None, 100, 2), True)
    Path("names.csv").write_text("name,code\nclay,0\nsand,1\ngravel,2\n")


def easting_in_degrees(path):
    """Write the share of the way east across the site, on a grid of longitude and latitude."""
    lon, lat = np.meshgrid(14.998 + 0.0002 * (np.arange(60) + 0.5), 36.156 - 0.0002 * (np.arange(50) + 0.5))
    x, _ = pyproj.Transformer.from_crs(4326, 32633, always_xy=True).transform(lon, lat)
    return save(path, (x - WEST) / 560, crs="EPSG:4326", transform=Affine(0.0002, 0, 14.998, 0, -0.0002, 36.156))


def easting(path, cell):
    x = -80 + cell * (np.arange(720 // cell) + 0.5)
    return save(path, np.tile(x / 560, (560 // cell, 1)), **placed(cell, WEST - 80, NORTH + 80))


@pytest.mark.parametrize("write", [easting_in_degrees, *(lambda p, c=c: easting(p, c) for c in (2, 10, 40))])
def test_an_auxiliary_is_read_from_any_grid_and_crs_also_in_belts(write, monkeypatch):
    monkeypatch.setattr(warp, "_CELLS_AT_ONCE", 500)
    problem = problem_of(f"{IMAGE} --auxiliary {write('trend.tif')} --image-auxiliary east.tif")
    assert np.allclose(problem.auxiliary[0].values[0], EAST, atol=2e-3)


@pytest.mark.parametrize("west", [-28, 200])
def test_longitudes_from_0_to_360_meet_those_from_minus_180(west):
    save("site.tif", blobs(), **placed(1, west, 50, "EPSG:4326"))
    first = 0 if west < 0 else -180
    longitudes = (first + np.arange(360) + 0.5 - west) % 360
    save("world.tif", np.tile(longitudes, (180, 1)), **placed(1, first, 90, "EPSG:4326"))
    left = west + (360 if west < 0 else -360)
    save_layer("area.gpkg", [shapely.box(left, 10, left + 20, 50)], crs="EPSG:4326")
    problem = problem_of("--training-image site.tif --auxiliary world.tif --image-auxiliary world.tif --mask area.gpkg")
    assert np.allclose(problem.auxiliary[0].values, 56 * EAST) and (problem.mask == (np.arange(56) < 20)).all()


def test_the_coordinates_in_a_gslib_grid_are_no_joint_variables():
    y, x = np.indices((40, 56)).reshape(2, -1)
    header = "56 40 1\n4\nx\ny\nfacies\nporosity"
    np.savetxt("joint.gslib", np.c_[x, y, blobs()[::-1].ravel(), EAST.ravel()], header=header, comments="")
    facies, porosity = problem_of("--training-image joint.gslib --bands variables").simulated
    assert (facies.name, porosity.name) == ("facies", "porosity") and np.array_equal(facies.image[0], blobs())


def test_the_partner_is_resampled_with_its_image():
    problem = problem_of(f"{IMAGE} --cell-size 20 --auxiliary east.tif --image-auxiliary east.tif")
    assert problem.primary.image.shape == (1, 20, 28)
    assert np.allclose(problem.auxiliary[0].image, problem.auxiliary[0].values)


def test_only_the_missing_partners_are_derived():
    problem = problem_of(
        f"{IMAGE} --auxiliary east.tif --auxiliary east.tif --image-auxiliary east.tif --derive-auxiliary westward"
    )
    assert [own.image[0, 0, 0] < 0.5 for own in problem.auxiliary] == [True, False]


def test_angles_are_interpolated_the_short_way_round():
    save("angles.tif", np.array([[170, -170.0]] * 2), **placed(280))
    assert (abs(problem_of(f"{IMAGE} --rotation angles.tif").rotation) >= 169.99).all()


def test_a_raster_of_percentages_with_holes_is_soft_data_for_a_class_by_its_name():
    percent = np.full((10, 7), 80, np.uint8)
    percent[:5] = 255
    save("soft.tif", percent, nodata=255, **placed(40))
    shares = problem_of(f"{IMAGE} --soft-data soft.tif --soft-class Sand --class-table names.csv").target_shares[1, 0]
    assert (
        np.allclose(shares[20:, :28], 0.8, atol=1e-4) and np.isnan(shares[:20]).all() and np.isnan(shares[:, 28:]).all()
    )


def test_a_summary_is_soft_data_for_all_its_classes():
    fields = np.stack([blobs(seed=seed) for seed in range(4)])
    save("stack.tif", fields, photometric="minisblack", **placed())
    succeeds("summarize --input stack.tif --output summary.tif")
    shares = problem_of(f"{IMAGE} --soft-data summary.tif").target_shares[:, 0]
    assert np.allclose(shares, [(fields == code).mean(axis=0) for code in range(3)], atol=1e-4)


@pytest.mark.parametrize("flag", ["--soft-data", "--soft-points"])
def test_a_doubtful_well_is_hidden_with_the_hard_data_of_its_cell(flag):
    Path("soft.csv").write_text(f"x,y,p\n{WEST + 55},{NORTH - 35},90\n{WEST + 505},{NORTH - 355},10\n")
    inputs = inputs_of(f"{IMAGE} {flag} soft.csv --soft-class 2")
    assert inputs.problem().target_shares[2, 0, [3, 35], [5, 50]] == pytest.approx([0.9, 0.1], abs=1e-4)
    assert np.isnan(inputs.problem(hidden=np.array([3 * 56 + 5])).target_shares[2, 0, 3, 5])


@pytest.mark.parametrize(
    ("header", "first", "second", "options"),
    [
        ("p_clay,p_sand,p_gravel", "0.1,0.7,0.2", "0.1,0.1,0.8", ""),
        ("1,2", "70,", ",80", "--soft-class 0"),
        ("lithology,probability", "Sand,0.7", "2,0.8", ""),
        ("facies,confidence", "1,70", "2,80", "--soft-class 0"),
    ],
)
def test_doubtful_wells_may_be_of_several_classes(header, first, second, options):
    rows = [f"x,y,{header}", f"{WEST + 55},{NORTH - 35},{first}", f"{WEST + 505},{NORTH - 355},{second}"]
    Path("soft.csv").write_text("\n".join(rows))
    shares = problem_of(f"{IMAGE} --class-table names.csv --soft-points soft.csv {options}").target_shares
    assert shares[[1, 2], 0, [3, 35], [5, 50]] == pytest.approx([0.7, 0.8], abs=1e-4)


@pytest.mark.parametrize(
    ("header", "upper", "lower"), [("top,bottom", "116,110", "110,100"), ("collar,from,to", "116,0,6", "116,6,16")]
)
def test_a_doubtful_log_gives_each_layer_its_probability(header, upper, lower):
    place = f"{WEST + 15},{NORTH - 15}"
    Path("log.csv").write_text(f"x,y,{header},p_1\n{place},{upper},0.9\n{place},{lower},0.2\n")
    shares = problem_of(f"{SOLID} --soft-points log.csv").target_shares
    assert shares[1, :, 1, 1] == pytest.approx([0.2] * 5 + [0.9] * 3, abs=1e-4)


def test_rival_wells_in_one_cell_share_it():
    Path("soft.csv").write_text(f"x,y,class,confidence\n{WEST + 5},{NORTH - 5},1,0.9\n{WEST + 6},{NORTH - 5},2,0.6\n")
    shares = problem_of(f"{IMAGE} --soft-points soft.csv").target_shares
    assert shares[:, 0, 0, 0] == pytest.approx([0, 0.6, 0.4], abs=1e-4)


@pytest.mark.parametrize("code", [-9999, -3.4e38])
def test_nodata_without_a_tag_is_not_mixed_into_the_values(code, caplog):
    save("coarse.tif", np.array([[0.25, code]] * 2, np.float32), **placed(280))
    values = problem_of(f"{IMAGE} --auxiliary coarse.tif --image-auxiliary east.tif").auxiliary[0].values
    assert (values[..., :28] == 0.25).all() and np.isnan(values[..., 28:]).all() and "taken for nodata" in caplog.text


def test_a_depth_of_999_among_its_like_is_a_value():
    save("deep.tif", np.round(56 * EAST - 0.5) - 999, **placed())
    assert problem_of(f"{IMAGE} --auxiliary deep.tif --image-auxiliary deep.tif").auxiliary[0].values.min() == -999


def test_many_classes_of_an_auxiliary_are_not_averaged_if_the_user_says_that_they_are_classes():
    save("units.tif", 10 * np.arange(35, dtype=np.int16).reshape(5, 7), **placed(80))
    line = f"{IMAGE} --auxiliary units.tif --image-auxiliary units.tif --auxiliary-matching class"
    variable = problem_of(line).auxiliary[0]
    assert variable.categorical and np.unique(variable.values).tolist() == list(range(0, 350, 10))


def test_a_column_that_says_percent_is_in_percent_however_small():
    Path("rare.csv").write_text("class,percent\n1,0.5\n2,4\n")
    shares = problem_of(f"{IMAGE} --proportions rare.csv").target_shares
    assert shares.ravel() == pytest.approx([0.955, 0.005, 0.04], abs=1e-5)


@pytest.mark.parametrize(
    "text", ["0=0.5,1=0.2,2=0.3", "sand=20%; gravel=30%", "1=20 2=30", "0.5,0.2,0.3", "1: .2, clay: .5", "table.csv"]
)
def test_proportions_are_read_as_people_write_them(text):
    Path("table.csv").write_text("class,proportion\nsand,0.2\n2,0.3\n")
    shares = problem_of(f"{IMAGE} --class-table names.csv --proportions '{text}'").target_shares
    assert shares.ravel() == pytest.approx([0.5, 0.2, 0.3], abs=1e-5)


@given(st.text("012.,;:=% sand-e", max_size=30) | st.text(max_size=30))
def test_any_text_gives_proportions_or_an_error(text):
    try:
        shares = parse_proportions(text, Classes((0, 1, 2), {1: "sand"}))
    except TerraquiltError as error:
        assert "proportions" in str(error)
    else:
        assert shares and set(shares) <= {0, 1, 2}


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("z,1\n113,0.7\n103,0.2\n", [0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.7]),
        ("z,0,1\n113,0.1,0.7\n103,0.1,0.2\n", [0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.7]),
        ("z,sand,Remarks,\n113,0.7,see log 2,\n103,0.2,,\n", [0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.7]),
        ("top;bottom;sand (%)\n116;104;70\n104;100;20\n", [0.2, 0.2, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7]),
    ],
)
def test_a_table_by_elevation_is_a_vertical_proportion_curve(table, expected):
    Path("curve.csv").write_text(table)
    shares = problem_of(f"{SOLID} --class-table names.csv --proportions curve.csv").target_shares
    assert shares.shape == (3, 8, 1, 1) and shares[1].ravel() == pytest.approx(expected, abs=1e-5)


def test_the_curve_of_the_boreholes_leaves_out_the_hidden_ones():
    beds = [(116, 108, 1), (108, 100, 0)]
    rows = [
        f"{WEST + 5 + 10 * hole},{NORTH - 5},{top},{bottom},{code}" for hole in range(16) for top, bottom, code in beds
    ]
    Path("logs.csv").write_text("\n".join(["x,y,top,bottom,facies", *rows]))
    inputs = inputs_of(f"{SOLID} --hard-data logs.csv --top-field top --bottom-field bottom --proportions boreholes")
    sand = inputs.problem().target_shares[1].ravel()
    assert sand[0] < 0.1 and sand[-1] > 0.9 and (np.diff(sand) >= 0).all()
    data = inputs.hard_data[0]
    assert not inputs.problem(hidden=data.cells[data.values == 1]).target_shares[1].any()


def test_zones_come_from_polygons_or_from_codes_on_another_grid():
    save("other.tif", blobs((24, 24), seed=2) + 3, **placed())
    boxes = [shapely.box(WEST + left, NORTH - 400, WEST + left + 200, NORTH) for left in (0, 200)]
    save_layer("zones.gpkg", boxes, zone=[2, 1])
    save("zones.tif", np.array([[2, 1]] * 2, np.uint8), **placed(200))
    for zones in ("zones.gpkg", "zones.tif"):
        problem = problem_of(f"{IMAGE} --other-images other.tif --other-images image.tif --zones {zones}")
        assert (problem.zones == np.repeat([2, 1, 0], [20, 20, 16])).all()
        assert problem.primary.coding.levels.tolist() == [0, 1, 2, 3, 4, 5]


def test_a_stack_records_its_targets_inside_a_mask_that_is_a_raster():
    save("area.tif", (np.indices((40, 56))[0] >= 8).astype(np.uint8), **placed())
    succeeds(f"directsampling {IMAGE} --proportions east.tif --soft-class 2 --mask-raster area.tif --output out.tif")
    targets = tag("out.tif")["targets"]
    assert np.isnan(load("out.tif")[0]).sum(axis=1).tolist() == [56] * 8 + [0] * 32
    assert targets["steered"] == ["proportions"] and targets["shares"][2] == pytest.approx(0.5)
    assert targets["blocks"][2][0][0] == [None] * 5
    assert targets["blocks"][2][0][1] == pytest.approx([part.mean() for part in np.array_split(EAST[0], 5)], abs=1e-3)


def test_joint_variables_keep_their_names_kinds_data_and_joint_law():
    def named(dataset):
        dataset.descriptions = ("facies", "porosity")

    porosity = 0.1 * blobs() + 0.05 * np.random.default_rng(0).random((40, 56))
    save("joint.tif", np.stack([blobs(), porosity]).astype(np.float32), edit=named, **placed())
    Path("wells.csv").write_text(f"x,y,porosity,facies\n{WEST + 5},{NORTH - 5},,2\n{WEST + 305},{NORTH - 205},0.125,\n")
    succeeds(
        "directsampling --training-image joint.tif --bands variables --hard-data wells.csv --class-table names.csv "
        "--realizations 2 --seed 1 --threads 1 --output out.tif"
    )
    with opened("out.tif") as dataset:
        assert dataset.descriptions[1:3] == ("realization 1, porosity", "realization 2, facies")
    with open_stack("out.tif") as stack:
        header, facies, porosity = stack.header, stack.realization(1, 0)[0], stack.realization(1, 1)[0]
    assert [(band.name, band.categorical) for band in header.joint] == [("facies", True), ("porosity", False)]
    assert header.legend.names[2] == "gravel" and not header.of_variable(1).classes
    assert (facies[0, 0], porosity[20, 30]) == (2, 0.125) and np.corrcoef(facies.ravel(), porosity.ravel())[0, 1] > 0.95
    again = inputs_of("--training-image out.tif --bands variables")
    assert (again.names, again.categorical) == (("facies", "porosity"), (True, False))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--auxiliary east.tif", ["'east.tif' has no partner", "DERIVE_AUXILIARY"]),
        ("--image-auxiliary east.tif", ["0 auxiliary raster", "paired in order"]),
        ("--auxiliary far.tif --derive-auxiliary smoothed", ["'far.tif' misses the grid", "600000"]),
        ("--auxiliary east.tif --image-auxiliary far.tif", ["'far.tif' misses the training image"]),
        ("--auxiliary two.tif --derive-auxiliary smoothed", ["'two.tif' has 2 bands"]),
        ("--rotation plain.tif", ["'plain.tif' has no georeferencing", "7 x 9"]),
        ("--rotation huge.tif", ["'huge.tif' holds angles as large as"]),
        ("--soft-data east.tif", ["'east.tif'", "SOFT_CLASS"]),
        ("--soft-data east.tif --soft-class silt", ["'silt' is no class", "0, 1, 2"]),
        ("--soft-data huge.tif --soft-class 1", ["'huge.tif'", "from 0 to 1"]),
        ("--soft-data spiked.tif --soft-class 1", ["'spiked.tif'", "mend those above 1"]),
        ("--soft-data image.tif --soft-class 1", ["'image.tif' span 0 to 2"]),
        ("--soft-points depths.csv", ["'depths.csv'"]),
        ("--zones image.tif --other-images east.tif", ["zone 1 'east.tif' seems continuous"]),
        ("--soft-data two.tif --soft-class 1,2", ["soft data add up to 1.98"]),
        ("--soft-data east.tif --soft-class 1 --variable-type continuous", ["are for classes"]),
        ("--proportions 0=0.5,1=0.4,2=0.3", ["proportions add up to 1.2"]),
        ("--proportions 1=0,3", ["decimal points"]),
        ("--proportions boreholes", ["no hard data"]),
        ("--proportions depths.csv", ["'depth'", "not a depth"]),
        ("--zones image.tif --other-images image.tif", ["zones 2 have no image"]),
        ("--other-images image.tif", ["no zones"]),
        ("--bands variables", ["has 1 variable"]),
        ("--joint-types auto,auto", ["Set BANDS to 'variables'"]),
    ],
)
def test_a_faulty_input_is_named_with_the_remedy(options, words, capsys):
    save("far.tif", EAST, **placed(west=600_000))
    save("two.tif", np.stack([EAST, EAST]), **placed())
    save("plain.tif", EAST[:9, :7])
    save("spiked.tif", np.where(np.arange(EAST.size).reshape(EAST.shape) == 7, 50, EAST), **placed())
    save("huge.tif", 5000 * EAST, **placed())
    Path("depths.csv").write_text("depth,p_1\n0,0.2\n5,0.4\n")
    message = refusal(f"directsampling {IMAGE} {options} --output out.tif", capsys)
    assert all(word in message for word in words), message


def test_a_method_without_joint_variables_refuses_them(capsys):
    save("two.tif", np.stack([blobs(), EAST]), **placed())
    message = refusal("gosim --training-image two.tif --bands variables --output out.tif", capsys)
    assert "gosim does not take joint variables" in message
