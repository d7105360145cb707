"""`terraquilt selectimage`: its inputs of all sizes, and each of its outputs."""

import csv
import html
import re
import shutil
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely
from commands import posix_only, refusal, succeeds
from rasterio import Affine
from rasters import UTM, load, opened, save, tag
from selection_cases import METHODS, channels, contest, ridges, sampled

from terraquilt.core import select_image
from terraquilt.core.synthetic.objects import make_image

RUN = "selectimage --candidates a.tif b.tif c.tif --hard-data samples.csv --output ranking.csv"


def save_samples(grid, to=lambda x, y: (x, y)):
    rows, columns = np.nonzero(~np.isnan(grid))
    x, y = to(500_005 + 10 * columns, 4_000_995 - 10 * rows)
    np.savetxt("samples.csv", np.column_stack((x, y, grid[rows, columns])), "%.17g", ",", header="x,y,v", comments="")


def lay_out(draw=channels):
    candidates, samples = contest(draw)
    for name, image in zip("abc", candidates):
        save(f"{name}.tif", image, **UTM)
    save_samples(samples)
    return candidates, samples


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lay_out()


def ranking(column="compatibility"):
    with open("ranking.csv", encoding="utf-8-sig", newline="") as file:
        return {row["image"]: float(row[column]) for row in csv.DictReader(file)}


def layer(path):
    meta, _, geometries, fields = pyogrio.raw.read(path)
    return meta["crs"], shapely.from_wkb(geometries), dict(zip(meta["fields"], fields))


@pytest.mark.parametrize(
    ("method", "draw"), [*((m, channels) for m in METHODS), ("auto", ridges), ("contours", ridges)]
)
def test_the_table_holds_what_python_returns(method, draw):
    expected = select_image(*lay_out(draw), method, radius=7)
    succeeds(f"{RUN} --method {method} --radius 7")
    assert Path("ranking.csv").read_text().splitlines()[0] == "image,compatibility,rank,confidence"
    for column in ("compatibility", "rank", "confidence"):
        assert ranking(column) == pytest.approx(dict(zip(("a.tif", "b.tif", "c.tif"), getattr(expected, column))))


def test_the_paper_s_n_and_epsilon_reach_the_method():
    images, samples = lay_out(ridges)
    found = {tuple(select_image(images, samples, "contours").compatibility)}
    for name, value in (("triangles", 1), ("tolerance", 0.1)):
        expected = select_image(images, samples, "contours", **{name: value}).compatibility
        succeeds(f"{RUN} --method contours --{name} {value}")
        assert list(ranking().values()) == pytest.approx(expected)
        found.add(tuple(expected))
    assert len(found) == 3


def test_the_shortlist_follows_the_ranking_and_keeps_the_names():
    shortlist = "--best 1.tif --second 2.tif --third 3.tif"
    for line, places in ((RUN, (0, 1, 2)), (RUN.replace(" c.tif", ""), (0, 1, 1))):
        succeeds(f"{line} {shortlist}")
        ranked = sorted(ranking(), key=ranking("rank").get)
        for number, place in enumerate(places, 1):
            assert tag(f"{number}.tif")["parameters"]["image_name"] == ranked[place]
            np.testing.assert_array_equal(load(f"{number}.tif"), load(ranked[place]))


def test_images_are_compared_on_the_ground_and_the_best_is_written_as_it_was(site):
    fine = site[0][1].astype(np.uint8).repeat(2, 0).repeat(2, 1)
    colours = {0: (9, 9, 9, 255), 1: (250, 200, 0, 255), 2: (0, 99, 0, 255)}
    place = {"crs": UTM["crs"], "transform": Affine(5, 0, 510_000, 0, -5, 4_020_000)}
    save("b.tif", fine, edit=lambda dataset: dataset.write_colormap(1, colours), **place)
    succeeds(f"{RUN} --best best.tif")
    assert list(ranking().values()) == pytest.approx(select_image(*site).compatibility)
    np.testing.assert_array_equal(load("best.tif")[0], fine)
    with opened("best.tif") as best:
        assert best.transform == place["transform"] and best.colormap(1)[1] == colours[1]
    assert tag("best.tif")["tool"] == "selectimage"


def test_samples_in_degrees_are_reprojected(site):
    save_samples(site[1], pyproj.Transformer.from_crs(UTM["crs"], "EPSG:4326", always_xy=True).transform)
    succeeds(f"{RUN} --data-crs EPSG:4326")
    assert list(ranking().values()) == pytest.approx(select_image(*site).compatibility)


def test_an_analogue_from_another_continent_keeps_its_size_and_its_north(site):
    for name, image in zip("abc", site[0]):
        save(f"{name}.tif", image, crs="EPSG:32719", transform=Affine(10, 0, 500_000, 0, -10, 6_000_000))
    succeeds(f"{RUN} --data-crs EPSG:32633 --contours contours.gpkg")
    assert list(ranking().values()) == pytest.approx(select_image(*site).compatibility, abs=0.03)
    assert layer("contours.gpkg")[0] == "EPSG:32633"


@pytest.mark.parametrize("cells", ["--cell-size 10", "--like grid.tif"])
def test_images_without_georeferencing_take_the_cell_size_given(site, cells):
    shutil.copy("a.tif", "grid.tif")
    for name, image in zip("abc", site[0]):
        save(f"{name}.tif", image)
    succeeds(f"{RUN} {cells}")
    assert list(ranking().values()) == pytest.approx(select_image(*site).compatibility)


def test_the_contours_pass_between_the_classes():
    grid = np.full((60, 60), np.nan)
    grid[::5, ::5] = np.arange(0, 60, 5) > 22
    save_samples(grid)
    succeeds(f"{RUN} --contours contours.gpkg")
    crs, lines, fields = layer("contours.gpkg")
    assert crs == "EPSG:32633" and fields["value"].tolist() == [0, 1]
    assert [line.bounds for line in lines] == [(500_230, 4_000_445, 500_230, 4_000_995)] * 2


@pytest.mark.parametrize("method", ["auto", "contours", "partial"])
def test_the_events_join_samples_and_most_favour_the_winner(method):
    succeeds(f"{RUN} --method {method} --events events.gpkg")
    _, stars, fields = layer("events.gpkg")
    points = set(map(tuple, np.loadtxt("samples.csv", delimiter=",", skiprows=1)[:, :2]))
    for star, size in zip(stars, fields["samples"]):
        ends = set(map(tuple, shapely.get_coordinates(star)))
        assert ends <= points and len(ends) == size
    assert max(("a.tif", "b.tif", "c.tif"), key=list(fields["favours"]).count) == "b.tif"


@posix_only
def test_the_page_has_the_pictures_and_the_warnings_and_keeps_names_as_text():
    shutil.copy("b.tif", "<b> & $x$.tif")
    succeeds(RUN.replace("c.tif", "'<b> & $x$.tif'") + " --report report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert len(re.findall('<img[^>]* src="data:', page)) == 5  # the bars, the samples and three candidates
    assert "near tie" in page and "<b> &" not in page and "<b> & $x$.tif" in html.unescape(page)


def test_boreholes_choose_among_volumes_and_the_best_keeps_its_layers():
    def bodies(thickness, seed):
        return make_image((24, 40, 40), "ellipses", width=8, length=12, thickness=thickness, seed=seed)

    save("a.tif", bodies(2, 1), **UTM)
    save("b.tif", bodies(8, 2), **UTM)
    holes = sampled(bodies(8, 3), 20)
    rows = [
        f"{500_005 + 10 * x},{4_000_995 - 10 * y},{100 + z / 2 + 0.5},{100 + z / 2},{holes[z, y, x]}"
        for z, y, x in np.argwhere(~np.isnan(holes))
    ]
    Path("samples.csv").write_text("\n".join(["x,y,top,base,v", *rows]))
    succeeds(
        RUN.replace("c.tif", "") + " --bands layers --top-field top --bottom-field base --z-size 0.5"
        " --best best.tif --events events.gpkg --contours contours.gpkg --report report.html"
    )
    assert list(ranking().values()) == pytest.approx(select_image([bodies(2, 1), bodies(8, 2)], holes).compatibility)
    np.testing.assert_array_equal(load("best.tif"), bodies(8, 2))
    for path in ("events.gpkg", "contours.gpkg"):
        assert set(layer(path)[2]["elevation"]) <= set(100.25 + np.arange(24) / 2)


def test_files_of_one_name_are_told_apart_by_their_folders():
    Path("other").mkdir()
    shutil.copy("b.tif", "other/a.tif")
    succeeds(RUN.replace("b.tif", "other/a.tif"))
    assert ranking("rank")["other/a.tif"] == 1 and len(ranking()) == 3


def test_the_tool_checks_the_fit_by_prediction_whichever_method_ranks(capsys):
    save_samples(sampled(np.random.default_rng(0).integers(3, size=(90, 100)), 600))
    succeeds(f"{RUN} --method contours")
    assert "No candidate fits" in capsys.readouterr().err


def test_samples_on_a_line_still_get_every_output(capsys):
    save_samples(channels(60)[:1])
    succeeds(f"{RUN} --method contours --contours contours.gpkg --events events.gpkg --report report.html")
    assert "The layer of contours is empty" in capsys.readouterr().err
    assert len(layer("contours.gpkg")[1]) == 0 < len(layer("events.gpkg")[1])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (RUN.replace("b.tif c.tif", ""), "at least two candidates"),
        (f"{RUN} --cell-size 0", "cell size is 0"),
        (f"{RUN} --cell-size 10 --like a.tif", "given twice"),
        (f"{RUN} --cell-size 5000", "would have only"),
        (f"{RUN} --events events.png", "cannot hold a vector layer"),
    ],
)
def test_bad_input_is_explained(capsys, line, words):
    assert words in refusal(line, capsys)


def test_two_samples_are_refused(capsys):
    save_samples(np.array([[0.0, 1]]))
    assert "at least three" in refusal(RUN, capsys)
