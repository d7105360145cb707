"""The parameters that every simulation tool shares, through the command."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from commands import names_allowed, refusal, succeeds
from rasterio import Affine
from rasterio.warp import transform
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt import core

IMAGE = blobs()
QUILT = "quilt --output out.tif --training-image"
AREA = "--extent 600000 4000000 600700 4000300"


@pytest.fixture(autouse=True)
def images(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("plain.tif", IMAGE)
    save("utm.tif", IMAGE, **UTM)


def grid_of(path="out.tif"):
    with opened(path) as dataset:
        return dataset.shape, dataset.transform, dataset.crs


@pytest.mark.parametrize("categorical", [True, False])
def test_one_seed_gives_one_stack_from_python_and_the_command_on_any_threads(categorical):
    image = IMAGE.astype(np.float32) + (0 if categorical else np.random.default_rng(0).random(IMAGE.shape, np.float32))
    data = np.full((30, 70), np.nan)
    data[2, 61], data[25, 3] = 2, 0
    Path("a.csv").write_text("x,y,value\n61.5,27.5,2\n3.5,4.5,0\n")
    expected = core.quilt(image, data.shape, hard_data=data, realizations=5, seed=7)
    assert (expected[0] != expected[1]).any()
    for threads, count in ((1, 5), (2, 5), (2, 3)):
        options = f"--extent 0 0 70 30 --hard-data a.csv --realizations {count} --seed 7 --threads {threads}"
        succeeds(f"{QUILT} {save('a.tif', image)} {options}")
        np.testing.assert_array_equal(load("out.tif"), expected[:count])


def test_the_tags_repeat_a_run_whose_seed_was_drawn(capsys):
    succeeds(f"{QUILT} {Path('plain.tif').resolve().as_posix()} --realizations 2")
    stored, log = tag("out.tif"), capsys.readouterr().err
    assert f"Seed: {stored['seed']}" in log and "read as categorical" in log
    assert (stored["format"], stored["tool"], stored["parameters"]["training_image"]) == (1, "quilt", "plain.tif")
    options = " ".join(
        f"--{name.replace('_', '-')} {value}" for name, value in stored["parameters"].items() if value is not False
    )
    succeeds(f"quilt {options} --seed {stored['seed']} --output again.tif")
    np.testing.assert_array_equal(load("again.tif"), load("out.tif"))


@pytest.mark.parametrize(
    ("options", "shape", "place", "crs"),
    [
        ("plain.tif", (40, 56), Affine(1, 0, 0, 0, -1, 40), None),
        ("plain.tif --cell-size 5", (40, 56), Affine(5, 0, 0, 0, -5, 200), None),
        ("plain.tif --like utm.tif", (40, 56), UTM["transform"], UTM["crs"]),
        (
            "plain.tif --extent -10 -20 85 0 --cell-size 2 --crs 2056",
            (10, 48),
            Affine(2, 0, -10, 0, -2, 0),
            "EPSG:2056",
        ),
        ("utm.tif", (40, 56), UTM["transform"], UTM["crs"]),
        ("utm.tif --cell-size 20", (20, 28), Affine(20, 0, 500_000, 0, -20, 4_001_000), UTM["crs"]),
        (f"utm.tif {AREA}", (30, 70), Affine(10, 0, 600_000, 0, -10, 4_000_300), UTM["crs"]),
    ],
)
def test_the_grid(options, shape, place, crs):
    succeeds(f"{QUILT} {options}")
    assert grid_of() == (shape, place, crs)


def test_a_georeferenced_image_is_resampled_to_the_cell_size(capsys):
    succeeds(f"{QUILT} utm.tif {AREA} --cell-size 5 --seed 1")
    assert "resampled from 56 x 40 to 112 x 80" in capsys.readouterr().err
    np.testing.assert_array_equal(load("out.tif"), core.quilt(IMAGE.repeat(2, 0).repeat(2, 1), (60, 140), seed=1))


def test_points_and_a_mask_in_another_crs_on_oblong_cells():
    save("like.tif", np.zeros((30, 70), np.uint8), crs=UTM["crs"], transform=Affine(10, 0, 6e5, 0, -20, 4e6))

    def degrees(*corners):
        return np.transpose(transform(UTM["crs"], "EPSG:4326", *np.transpose(corners))).tolist()

    def write(name, *features):
        listed = [{"type": "Feature", "geometry": shape, "properties": fields} for shape, fields in features]
        Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": listed}))

    points = degrees((600_125, 3_999_950), (600_300, 3_999_800))  # the second is on a corner
    write("points.geojson", *(({"type": "Point", "coordinates": p}, {"rock": c}) for p, c in zip(points, (0, 2))))
    ring = degrees((600_100, 4e6), (600_400, 4e6), (600_400, 3_999_700), (600_100, 3_999_700), (600_100, 4e6))
    write("area.geojson", ({"type": "Polygon", "coordinates": [ring]}, {}))
    succeeds(f"{QUILT} plain.tif --like like.tif --hard-data points.geojson --mask area.geojson --realizations 12")
    fields, inside = load("out.tif"), np.zeros((30, 70), bool)
    inside[:15, 10:40] = True
    assert (fields[:, 2, 12] == 0).all() and (fields[:, 10, 30] == 2).all()
    assert (np.isfinite(fields) == inside).all()


def test_a_gslib_image_and_named_boreholes_on_a_3d_grid_that_like_carries_over():
    volume = blobs((8, 20, 28))
    Path("a.gslib").write_text("28 20 8\n1\nfacies\n" + "\n".join(map(str, volume[:, ::-1].ravel())))
    succeeds(f"{QUILT} a.gslib --seed 3")
    np.testing.assert_array_equal(load("out.tif"), core.quilt(volume, volume.shape, seed=3)[0])

    Path("names.csv").write_text("name,code\nclay,0\nsand,1\ngravel,2\n")
    Path("logs.csv").write_text("x,y,top,bottom,rock\n600055,4000275,-20,-24,gravel\n600055,4000275,-24,-30,clay\n")
    grid = f"{AREA} --cell-size 10 --crs EPSG:32633 --layers 5 --z-origin -30 --z-size 2"
    data = "--hard-data logs.csv --value-field rock --top-field top --bottom-field bottom --class-table names.csv"
    succeeds(f"{QUILT} a.gslib {grid} {data} --realizations 2")
    assert load("out.tif")[:, 2, 5].tolist() == [0, 0, 0, 2, 2] * 2
    assert [entry["name"] for entry in tag("out.tif")["classes"]] == ["clay", "sand", "gravel"]

    succeeds("quilt --training-image out.tif --like out.tif --output next.tif")
    assert grid_of("next.tif") == grid_of() and tag("next.tif")["classes"] == tag("out.tif")["classes"]
    with opened("next.tif") as dataset:
        assert dataset.descriptions == tuple(f"realization 1, layer {n + 1}, z = {2 * n - 29}" for n in range(5))


def test_the_colour_table_is_kept():
    table = {0: (10, 20, 200, 255), 1: (30, 160, 0, 255), 2: (250, 220, 0, 255)}
    save("a.png", IMAGE, "PNG", lambda dataset: dataset.write_colormap(1, table))
    succeeds(f"{QUILT} a.png --realizations 3")
    with opened("out.tif") as dataset:
        assert table.items() <= dataset.colormap(1).items()


@pytest.mark.parametrize(
    "name",
    names_allowed("two words", "grès 砂岩 песок", 'it\'s "so"', "-dash", "a;b&c$(d)`e`", "50% #1?[x]!", "zip:a", "a|b"),
)
def test_any_name_of_a_file(name):
    Path(name).mkdir()
    image, stack, points, summary = (f"{name}/{name}{ending}" for ending in (".tif", " 2.tif", ".csv", " 3.TIFF"))
    Path("utm.tif").rename(image)
    Path(points).write_text("x,y,value\n500015,4000995,2\n")
    succeeds(
        shlex.join(["quilt", "--training-image", image, "--like", image, "--hard-data", points, "--output", stack])
    )
    succeeds(shlex.join(["summarize", "--input", stack, "--output", summary]))
    assert load(Path(summary).resolve())[2, 0, 1] == 1 and len(list(Path(name).iterdir())) == 4


def test_a_field_without_its_layer_is_pointed_out(capsys):
    succeeds(f"{QUILT} plain.tif --value-field rock")
    assert "--value-field is not used without --hard-data" in capsys.readouterr().err


def test_a_name_cannot_command_the_terminal(capsys):
    assert r"\x1b[2J" in refusal(f"{QUILT} '\x1b[2J.tif'", capsys)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("absent.tif", "'absent.tif', given as the training image"),
        (f"plain.tif --like utm.tif {AREA}", "given twice"),
        ("plain.tif --extent 0 100 0 50", "XMIN YMIN XMAX YMAX"),
        (f"plain.tif {AREA} --crs EPSG:32633", "needs a cell size"),
        (f"plain.tif {AREA} --cell-size 10 --crs EPSG:4326", "not in degrees"),
        ("plain.tif --extent 10 45 11 46 --cell-size 30 --crs EPSG:4326", "larger than the extent"),
        ("plain.tif --crs EPSG:1", "CRS 'EPSG:1' is not known"),
        ("utm.tif --crs EPSG:2056", "is in WGS 84 / UTM zone 33N"),
        ("plain.tif --cell-size 0", "cell size is 0"),
        ("plain.tif --cell-size 2,5", "not a number"),
        ("plain.tif --cell-size nan", "not a finite number"),
        ("plain.tif --realizations 0", "1 or more"),
        ("plain.tif --layers 4", "training image is 2-D"),
        ("plain.tif --output out.png", "ends in .tif"),
        ("plain.tif --output absent/out.tif", "folder of the output"),
        ("plain.tif --output " + "a" * 300 + ".tif", "too long"),
    ],
)
def test_what_cannot_be_meant_is_refused(options, message, capsys):
    assert message in refusal(f"{QUILT} {options}", capsys)
