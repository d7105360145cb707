"""Live sections equal `section`, and the 3-D example leads to one and to a 3-D view."""

import shutil

import numpy as np
import pyproj
import pytest
import shapely
from aquifers import BOTTOM, at, save_shapes, save_stack
from commands import succeeds
from PIL import Image
from qgis_launch import ROOT, qgis_version
from rasterio.crs import CRS
from rasters import blobs, load, opened

from terraquilt.definitions.colours import NO_CLASS, PALETTE, RAMP

UTM = "EPSG:32633"
LINE = [at(0, 4.5), at(30, 4.5)]
FRAME = (0, 300, BOTTOM, BOTTOM + 24)


@pytest.fixture
def fields(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = np.array([blobs((12, 20, 30), seed=seed) for seed in range(2)], np.float32)
    values[:, 10:] = values[:, 8:, :, 20:] = np.nan
    save_stack("stack.tif", values)
    return values


@pytest.fixture
def profiles(qgis):
    if qgis_version() < (3, 38):
        pytest.skip("this QGIS has no live sections")
    return qgis


def colours_of(values):
    return [[None if np.isnan(value) else PALETTE[int(value)] for value in row] for row in values]


@pytest.mark.parametrize(
    "changes",
    [{}, {"cell_height": 7.0}, {"crs": None}, {"crs": CRS.from_epsg(4326).to_wkt(), "west": 10, "north": 60.0}],
    ids=["projected", "oblong cells", "no CRS", "degrees"],
)
def test_a_live_section_reads_the_cells_of_section_and_few_others(qgis, fields, tmp_path, changes):
    is_in_degrees = "west" in changes
    grid = changes | (dict.fromkeys(["cell_width", "cell_height"], 0.001) if is_in_degrees else {})
    values = np.random.default_rng(0).random((2, 3, 200, 300), np.float32)
    values[:, 2, :90] = np.nan
    save_stack("stack.tif", values, categorical=False, **grid)
    with opened("stack.tif") as stack:
        place, crs = stack.transform, stack.crs and stack.crs.to_wkt()
    for cells in (
        [(0, 0), (300, 200)],
        [(-40, 30), (120.3, 30), (120.3, 30), (77, 260), (290, 100)],
        [(7, 0), (7, 99)],
    ):
        vertices = [(place.c + place.a * column, place.f + place.e * row) for column, row in cells]
        save_shapes("line.gpkg", shapely.LineString(vertices), crs=crs)
        succeeds("section --input stack.tif --line line.gpkg --output cut.tif")
        live = qgis.cells_under(tmp_path / "stack.tif", (4, 7), vertices, is_in_degrees)
        np.testing.assert_array_equal(np.transpose(live["columns"])[::-1], load("cut.tif")[1])
        with opened("cut.tif") as cut:
            assert (live["start"], live["step"]) == pytest.approx((cut.bounds.left, cut.res[0]))
        assert live["asked"] < 0.06 * values[0].size


def test_the_profile_draws_the_shown_realization_in_its_colours_off_the_main_thread(profiles, fields, tmp_path):
    drawn = profiles.live_section([tmp_path / "stack.tif"], LINE, UTM, (30, 12), FRAME, band=15, click=(55, 33))
    assert drawn["colours"] == colours_of(fields[1, ::-1, 4])
    assert drawn["elevations"] == [BOTTOM, BOTTOM + 20] and drawn["on_main_thread"] == [False]
    assert [cell["value"] for cell in drawn["clicked"]] == [fields[1, 1, 4, 5]]


def test_the_profile_may_be_zoomed_and_in_another_crs(profiles, fields, tmp_path):
    move = pyproj.Transformer.from_crs(UTM, 3857, always_xy=True).transform
    line = [move(*vertex) for vertex in (LINE[0], at(12, 4.5), LINE[1])]
    length = shapely.LineString(line).length
    frame = (length / 3, length * 2 / 3, BOTTOM + 4, BOTTOM + 12)
    drawn = profiles.live_section([tmp_path / "stack.tif"], line, "EPSG:3857", (50, 20), frame)
    assert np.array(drawn["colours"])[2::5, 2::5].tolist() == colours_of(fields[0, 5:1:-1, 4, 10:20])


def test_nearby_holes_stand_on_a_probability_in_their_classes(profiles, fields, tmp_path):
    save_stack("stack.tif", np.array([fields[0] * 0, fields[0] * 0 + (np.arange(30) == 29)], np.float32))
    succeeds("summarize --input stack.tif --output summary.tif")
    holes = [shapely.LineString([at(column, row, 46), at(column, row, 38)]) for column, row in ((5, 5.5), (15, 12))]
    logs = {"hole": ["A", "B"], "from_depth": [0, 0], "to_depth": [8, 8], "value": [1, 1], "ignored_below": [4.0, 0]}
    save_shapes("holes.gpkg", *holes, **logs)
    drawn = profiles.live_section([tmp_path / "summary.tif", tmp_path / "holes.gpkg"], LINE, UTM, (300, 48), FRAME)
    assert [drawn["colours"][row][50] for row in (24, 36, 44)] == [PALETTE[1], NO_CLASS, RAMP[0]]
    assert drawn["colours"][24][150] == RAMP[0]


def test_a_line_that_misses_the_result_draws_nothing(profiles, fields, tmp_path):
    drawn = profiles.live_section([tmp_path / "stack.tif"], [at(50, 0), at(60, 0)], UTM, (4, 1), FRAME)
    assert drawn["colours"] == [[None] * 4] and drawn["elevations"][0] > drawn["elevations"][1]


def test_a_layout_prints_the_section(profiles, fields, tmp_path):
    assert profiles.printed_section(tmp_path / "stack.tif", LINE, UTM, FRAME, tmp_path / "page.png") == 0
    pixels = np.asarray(Image.open("page.png").convert("RGB"))
    areas = np.array([(pixels == list(bytes.fromhex(colour[1:]))).all(axis=-1).sum() for colour in PALETTE[:3]])
    cells = np.array([np.sum(fields[0, :, 4] == code) for code in range(3)])
    np.testing.assert_allclose(areas / areas.sum(), cells / cells.sum(), atol=0.02)


def test_a_scene_loads_its_layers_that_have_features_and_they_bring_their_colours(qgis, fields, tmp_path):
    save_stack("stack.tif", fields, names={0: "clay", 1: "sand & <silt> 'a'", 2: "gravel"})
    job = {"INPUT": tmp_path / "stack.tif", "CLASSES": "1,2", "OUTPUT": str(tmp_path / "scene.gpkg")}
    ran = qgis.run("scene", job, load=["OUTPUT"])
    assert ran["styles"] == {"OUTPUT": {"type": "categorizedSymbol"}}, ran["errors"]
    assert qgis.legend_of(f"{job['OUTPUT']}|layername=bodies") == {
        "sand & <silt> 'a'": PALETTE[1],
        "gravel": PALETTE[2],
    }


def test_the_3d_example_is_stepped_through_cut_and_turned_from_the_menu(new_profile, tmp_path):
    if not shutil.which("xvfb-run"):
        pytest.skip("Xvfb is not installed")
    profile = new_profile()
    profile.plugin.symlink_to(ROOT)
    seen = profile.walk(tmp_path, script="qgis_desktop_3d.py")
    assert "failure" not in seen, seen["failure"]
    assert "most likely class, layer 11" in seen["stepped"][0] and seen["stepped"][1] == "paletted"
    assert "realization 7," in seen["realization"] and seen["by_depth"].endswith("z = -5")
    assert seen["scene"] == {f"Scene: {name}": ["categorizedSymbol", "rulebased"] for name in ("fences", "boreholes")}
    assert not seen["questions"]
    if qgis_version() >= (3, 38):
        assert 750 < seen["profile_range"][0] < seen["profile_range"][1] < 830 and seen["sand_in_profile"] > 0.05
        assert seen["controller"] == [762, 818, seen["stepped"][0]]
        assert "layer 18," in seen["controlled"][0] and seen["controlled"][1] == 17 and seen["sand_on_map"] > 0.01
        assert seen["exaggeration"] == 10 and seen["sand_in_view"] > 0.01 and seen["in_profile"] == []
