"""A dipping aquifer between two surfaces."""

from pathlib import Path

import numpy as np
import pytest
from commands import refusal, succeeds
from inputs import NORTH, WEST, inputs_of, placed
from points import save_layer
from rasters import load, save, tag

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image

COLUMNS = np.tile(np.arange(20.0), (12, 1))
TOP = 130.2 - 0.6 * COLUMNS
BOTTOM = TOP - 8 - 0.4 * COLUMNS
IMAGE = "--training-image beds.tif"
BOTH = f"{IMAGE} --top-surface top.tif --bottom-surface bottom.tif"
LOGS = "--hard-data logs.csv --top-field top --bottom-field bottom"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    beds = np.broadcast_to((np.arange(24) // 3 % 2).astype(np.uint8)[:, None, None], (24, 12, 20))
    write_image("beds.tif", beds, Grid(beds.shape, WEST, NORTH, 10, 10, None, 0, 1), True)
    save("top.tif", TOP, **placed())
    save("bottom.tif", BOTTOM, **placed())
    # Thin beds, so that two share a stretched layer. The uppermost and the lowest lie beyond the surfaces.
    rows = [
        f"{WEST + 5 + 10 * column},{NORTH - 55},{z + 1},{z},{z % 2}"
        for column in (1, 18)
        for z in range(int(BOTTOM[0, column]) - 1, int(TOP[0, column]) + 2)
    ]
    Path("logs.csv").write_text("\n".join(["x,y,top,bottom,facies", *rows]))


def elevations(path):
    stored = tag(path)
    return (stored["z_origin"] + stored["z_size"] * (np.arange(stored["layers"]) + 0.5)).reshape(-1, 1, 1)


@pytest.mark.parametrize("layering", ["flat", "top", "bottom", "proportional"])
def test_cells_have_values_between_the_surfaces_alone_and_all_data_there_are_honoured(layering, capsys):
    succeeds(f"directsampling {BOTH} {LOGS} --layering {layering} --seed 1 --threads 1 --output out.tif")
    field, z = load("out.tif"), elevations("out.tif")
    assert (z[0, 0, 0], len(z)) == (103.5, 28)
    assert np.array_equal(~np.isnan(field), (z >= BOTTOM) & (z < TOP))
    logged = field[:, 5, [1, 18]]
    assert ((logged == z[:, 0] // 1 % 2) | np.isnan(logged)).all()
    assert "surfaces" in tag("out.tif")["data_summary"]["text"]


@pytest.mark.parametrize("layering", ["top", "bottom", "proportional"])
def test_the_layers_of_the_problem_follow_the_surfaces(layering):
    inputs = inputs_of(f"{BOTH} --layering {layering}")
    problem, z = inputs.problem(), inputs.grid.centres()[0].reshape(-1, 1, 1)
    numbers = inputs.on_grid(np.indices(problem.shape)[0])
    expected = {
        "top": problem.shape[0] - np.ceil(TOP - z),
        "bottom": np.floor(z - BOTTOM),
        "proportional": np.floor(12 * (z - BOTTOM) / (TOP - BOTTOM)),
    }[layering]
    assert np.mean(numbers[inputs.mask] == expected[inputs.mask]) > 0.95  # the others lie on a border
    assert abs(numbers - expected)[inputs.mask].max() <= 1
    simulated = np.ones(problem.shape, bool) if problem.mask is None else problem.mask
    assert inputs.on_grid(simulated)[inputs.mask].all() and simulated.sum() < 1.05 * inputs.mask.sum()


def test_a_squeezed_log_has_no_gaps_and_conditions_move_with_the_layers():
    Path("curve.csv").write_text("z,p_1\n100,0\n140,1\n")
    problem = inputs_of(f"{BOTH} {LOGS} --layering proportional --proportions curve.csv").problem()
    layer, _, column = np.unravel_index(problem.primary.hard_data.cells, problem.shape)
    assert len(layer[column == 1]) >= 11 and (np.diff(layer[column == 1]) == 1).all()
    centres = BOTTOM + (np.arange(12).reshape(-1, 1, 1) + 0.5) / 12 * (TOP - BOTTOM)
    assert np.allclose(problem.target_shares[1], (centres - 100) / 40, atol=0.5 / 40 + 1e-6)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--hard-data holes.gpkg", (40, 1, 13)),
        ("--hard-data holes.gpkg --z-size 2", (40, 2, 7)),
        ("--hard-data holes.gpkg --layers 24", (40.5, 0.5, 24)),
        ("--hard-data holes.gpkg --z-origin 30", (30, 1, 23)),
        ("--hard-data holes.gpkg --like beds.tif --z-origin 35", (35, 1, 24)),
        ("--top-surface top.tif", (94, 1, 37)),
        (f"--top-surface top.tif {LOGS}", (103, 1, 28)),
    ],
)
def test_what_the_options_leave_open_of_the_z_range_comes_from_lines_or_surfaces(options, expected):
    ends = [
        f"LINESTRING Z ({WEST + 5} {NORTH - 5} {a}, {WEST + 5} {NORTH - 5} {b})" for a, b in ((52.5, 47), (47, 40.5))
    ]
    save_layer("holes.gpkg", ends, kind="LineString Z", value=[1, 0])
    grid = inputs_of(f"{IMAGE} {options}").grid
    assert (grid.z_origin, grid.z_size, grid.shape[0]) == expected


def test_one_surface_within_the_layers_of_the_image_leaves_them_as_they_are():
    save("ground.tif", np.full(TOP.shape, 15.0), **placed())
    Path("log.csv").write_text(f"x,y,top,bottom,facies\n{WEST + 5},{NORTH - 5},15,10,1\n")
    grid = inputs_of(f"{IMAGE} --top-surface ground.tif {LOGS.replace('logs', 'log')}").grid
    assert (grid.z_origin, grid.shape[0]) == (0, 24)


@pytest.mark.parametrize("layering", ["flat", "proportional"])
def test_a_borehole_beside_the_study_area_still_informs_it(layering):
    save("area.tif", (COLUMNS > 1).astype(np.uint8), **placed())
    inputs = inputs_of(f"{BOTH} {LOGS} --mask area.tif --layering {layering}")
    assert not inputs.mask[..., :2].any() and np.count_nonzero(inputs.problem().primary.hard_data.cells % 20 == 1) >= 8


def test_a_low_surface_in_feet_is_told_by_the_collars_of_deep_holes(capsys):
    save("feet.tif", (TOP - 110) / 0.3048, **placed())
    rows = [f"{WEST + 5 + 10 * column},{NORTH - 5},{TOP[0, column] - 110},-60,1" for column in range(0, 20, 4)]
    Path("logs.csv").write_text("\n".join(["x,y,top,bottom,facies", *rows]))
    message = refusal(f"directsampling {IMAGE} --top-surface feet.tif {LOGS} --output out.tif", capsys)
    assert "top surface seems to be in feet" in message


def test_columns_where_a_surface_is_unknown_are_left_out_and_counted(caplog):
    save("top.tif", TOP[:, :15], **placed())
    assert not inputs_of(BOTH).mask[..., 15:].any() and "unknown in 60 of 240 columns" in caplog.text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--top-surface bottom.tif --bottom-surface top.tif", ["surfaces cross", "exchanged"]),
        ("--top-surface top.tif --bottom-surface level.tif", ["surfaces cross", "in 120 of 240 columns"]),
        ("--top-surface far.tif", ["top surface 'far.tif' misses the grid"]),
        (
            "--top-surface feet.tif --bottom-surface bottom.tif --z-origin 100 --layers 32",
            ["top surface seems to be in feet"],
        ),
        (f"--top-surface feet.tif {LOGS}", ["top surface seems to be in feet, and the hard data in metres"]),
        ("--top-surface top.tif --bottom-surface bottom.tif --like beds.tif", ["No cell lies between", "0 to 24"]),
        ("--top-surface top.tif --layering proportional", ["needs the bottom surface"]),
        ("--top-surface feet.tif --bottom-surface bottom.tif", ["in feet, and the bottom surface in metres"]),
        ("--top-surface top.tif --layers 1", ["one layer"]),
    ],
)
def test_faulty_surfaces_are_refused_with_the_cause(options, words, capsys):
    save("level.tif", np.full(TOP.shape, 124.8), **placed())
    save("far.tif", TOP, **placed(west=600_000))
    save("feet.tif", TOP / 0.3048, **placed())
    message = refusal(f"directsampling {IMAGE} {options} --output out.tif", capsys)
    assert all(word in message for word in words), message


def test_coupled_realizations_are_laid_between_the_surfaces_too():
    succeeds(f"varmax {BOTH} --layering top --realizations 2 --seed 1 --threads 1 --output out.tif")
    field, z = load("out.tif")[28:], elevations("out.tif")
    assert np.array_equal(~np.isnan(field), (z >= BOTTOM) & (z < TOP))
    below_top = np.take_along_axis(field, np.floor(TOP - 103.5).astype(int)[None] - np.arange(8).reshape(-1, 1, 1), 0)
    assert np.mean(below_top[..., 1:] == below_top[..., :-1]) > 0.9  # flat beds would give 0.8


def in_unit(name, values, unit="", crs="EPSG:32633"):
    save(name, values, edit=lambda dataset: dataset.set_band_unit(1, unit), **placed(crs=crs))


@pytest.mark.parametrize(
    ("factor", "described"),
    [
        (1 / 0.3048, {"unit": "ft"}),
        (100, {"unit": "cm"}),
        (-1, {"unit": "mbsl"}),
        (1 / 0.3048, {"crs": "EPSG:32633+6360"}),
    ],
)
@pytest.mark.parametrize("data", ["", LOGS])
def test_surfaces_are_converted_from_the_unit_that_they_state(factor, described, data):
    in_unit("top.tif", TOP * factor, **described)
    in_unit("bottom.tif", BOTTOM * factor, **described)
    surfaces = inputs_of(f"{BOTH} --crs EPSG:32633 {data}").surfaces
    np.testing.assert_allclose([surfaces.top, surfaces.bottom], [TOP, BOTTOM], rtol=1e-5)


def test_surfaces_stay_in_feet_beside_data_that_lie_where_they_do(caplog):
    in_unit("top.tif", TOP, "ft")
    np.testing.assert_allclose(inputs_of(f"{BOTH} --crs EPSG:32633 {LOGS}").surfaces.top, TOP, rtol=1e-6)
    assert "is in feet, and x and y are in metres" in caplog.text


@pytest.mark.parametrize(("units", "words"), [(("m NAP", "m TAW"), "NAP, but"), (("m", "m bgl"), "holds depths")])
def test_surfaces_from_another_zero_are_refused(units, words, capsys):
    in_unit("top.tif", TOP, units[0])
    in_unit("bottom.tif", BOTTOM, units[1])
    assert words in refusal(f"quilt {BOTH} --output out.tif", capsys)
