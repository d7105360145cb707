"""Boundaries, screens, units, layers and observed heads, against analytic answers from the real MODFLOW 6."""

from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely
from aquifers import BOTTOM, at, grid_of, save_shapes, save_stack
from commands import refusal, succeeds
from flow_cases import MF6, down_column, needs_mf6, save_sides
from hypothesis import given
from hypothesis import strategies as st
from rasters import load

from terraquilt.core import tools
from terraquilt.core.flow.layers import ModelLayers
from terraquilt.core.io.raster.stacks.stack import open_stack
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.site.layering import StratigraphicGrid, Surfaces

pytestmark = pytest.mark.usefixtures("in_empty_folder")
EXPORT = "exportmodflow --input stack.tif --output flow"
SOLVE = f"{EXPORT} --heads heads.tif --mf6 {MF6}"
X = 10.0 * np.arange(21)  # from the first cell's centre


def save_k(layers=1, k=5.0, **changes):
    save_stack("stack.tif", np.ones((1, layers, 3, 21)) * k, categorical=False, **changes)


def listed(package):
    return np.loadtxt(
        Path(f"flow/realization_001/aquifer.{package}").read_text().split("PERIOD 1")[1].splitlines()[:-1], ndmin=2
    )


def save_table(name, header, *rows):
    """Write rows that start with a column and a row of cells."""
    lines = [",".join(map(str, (*at(column + 0.5, row + 0.5), *more))) for column, row, *more in rows]
    Path(name).write_text("\n".join([f"x,y,{header}", *lines]))


@needs_mf6
@pytest.mark.parametrize(
    "recharge", ["0.001", "365.25 --recharge-unit mm/a", "recharge.tif", "0.001 --recharge-unit m/d --time-unit days"]
)
def test_recharge_between_fixed_heads_gives_the_parabola(recharge):
    save_k()
    save_sides((3, 21), 50, 50)
    write_image("recharge.tif", np.full((1, 5, 30), 0.001), grid_of((1, 5, 30)), False)
    succeeds(f"{SOLVE} --fixed-heads sides.gpkg --recharge {recharge}")
    np.testing.assert_allclose(load("heads.tif")[0, 1], 50 + 0.001 * X * (200 - X) / (2 * 5 * 2), atol=1e-5)


@needs_mf6
@pytest.mark.parametrize(("layers", "k"), [(1, 5.0), (5, 5.0), (5, 1e-8)])
def test_a_water_table_follows_dupuit(layers, k):
    save_k(layers, k, z_size=20 / layers)
    save_sides((3, 21), BOTTOM + 15, BOTTOM + 9)
    succeeds(f"{SOLVE} --fixed-heads sides.gpkg --unconfined")
    heads = load("heads.tif")[:, 1]
    np.testing.assert_allclose(heads[0] - BOTTOM, np.sqrt(225 - 144 * X / 200), atol=0.05)
    assert np.isnan(heads[-1]).all() == (layers > 1)


@needs_mf6
def test_a_river_takes_the_recharge_through_its_bed():
    save_k()
    save_shapes("river.gpkg", down_column(0, 3), **{"stage (ft)": [100.0], "conductance": [0.5]})
    succeeds(f"{SOLVE} --rivers river.gpkg --recharge 0.002")
    assert load("heads.tif")[0, 1, 0] == pytest.approx(30.48 + 0.002 * 210 / 0.5, abs=1e-4)


def test_a_stage_falls_along_its_line_in_any_crs():
    import pyproj

    save_k(4)
    ends = pyproj.Transformer.from_crs(32633, 4326, always_xy=True).transform(*np.transpose([at(0, 1.5), at(21, 1.5)]))
    save_shapes(
        "river.gpkg", shapely.LineString(np.transpose(ends)), crs="EPSG:4326", stage=[38.0], stage_end=[33.8], width=[4]
    )
    succeeds(f"{EXPORT} --rivers river.gpkg")
    layers, _, _, stages, conductances, bottoms = listed("riv").T
    np.testing.assert_allclose(stages, 37.9 - X / 50, atol=0.02)
    np.testing.assert_allclose(stages - bottoms, 1)
    assert (layers[0], layers[-1]) == (1, 3) and conductances.sum() == pytest.approx(210 * 4 * 5 / 1, rel=1e-3)


@needs_mf6
def test_seepage_keeps_heads_at_a_sloping_ground():
    save_k(k=0.5)
    ground = np.tile(40 + X / 20, (1, 3, 1))
    write_image("ground.tif", ground, grid_of((1, 3, 21)), False)
    succeeds(f"{SOLVE} --top-surface ground.tif --z-size 20 --recharge 0.002 --seepage --unconfined")
    above = load("heads.tif") - ground
    assert 0 < above.max() < 0.5 and above[..., -1].max() < -2


@pytest.mark.parametrize(
    ("header", "cells", "rates"),
    [
        ("rate", (-12,), [-1, -2, -3, -6]),
        ("rate (L/s)", (-12 / 86.4,), [-1, -2, -3, -6]),
        ("rate,screen_top,screen_bottom", (-7, 35, 32), [0, -1.75, -5.25, 0]),
        ("rate,top,bottom", (-7, 3, 6), [0, -1.75, -5.25, 0]),
        ("rate,top (ft bgs),bottom (ft bgs)", (-7, 10, 19.6), [0, -1.71, -5.29, 0]),
        ("rate,z", (-7, 33), [0, 0, -7, 0]),
    ],
)
def test_a_wells_rate_is_shared_along_its_screen_by_transmissivity(header, cells, rates):
    save_k(4, np.reshape([6.0, 3, 2, 1], (4, 1, 1)))
    save_sides((3, 21), 50, 50)
    save_table("wells.csv", header, (10, 1, *cells))
    succeeds(f"{EXPORT} --fixed-heads sides.gpkg --wells wells.csv")
    wells = listed("wel")
    np.testing.assert_allclose(np.bincount(wells[:, 0].astype(int) - 1, wells[:, 3], 4), rates, atol=0.01)
    assert wells[0, 1:3].tolist() == [2, 11]


@needs_mf6
def test_under_a_water_table_a_well_draws_its_whole_rate_from_the_wet_cells():
    save_k(4)
    save_sides((3, 21), BOTTOM + 5, BOTTOM + 5)
    save_table("wells.csv", "rate", (10, 1, -8))
    succeeds(f"{SOLVE} --fixed-heads sides.gpkg --wells wells.csv --unconfined")
    assert listed("wel")[:, 0].min() > 1 and listed("wel")[:, 3].sum() == pytest.approx(-8)
    assert "WEL =           8.0000" in Path("flow/realization_001/aquifer.lst").read_text()


@pytest.mark.parametrize(
    ("options", "well", "cause"),
    [
        ("--recharge 0.001", (), "has no outlet"),
        ("--wells wells.csv", (10, 1, -1, 32, 30), "has no outlet"),
        ("--wells wells.csv --seepage --recharge 1e-5", (10, 1, -1, 32, 30), "no source of water"),
        ("--wells wells.csv --fixed-heads sides.gpkg", (30, 1, -1, 32, 30), "lies outside the aquifer"),
        (
            "--wells wells.csv --fixed-heads sides.gpkg",
            (10, 1, -1, 132, 130),
            "The screen of the well 'well 1' lies outside",
        ),
        ("--wells wells.csv --fixed-heads sides.gpkg", (0, 1, -1, 32, 30), "in a cell of fixed head"),
        ("--wells wells.csv --fixed-heads sides.gpkg", (10, 1, "", 32, 30), "has no rate on line 2"),
        ("--fixed-heads wells.csv", (10, 1, -1, 32, 30), "needs a field 'head'"),
        ("--fixed-heads sides.gpkg --recharge 200", (), "Say which unit"),
        ("--fixed-heads sides.gpkg --unconfined --z-origin 100", (), "below the aquifer's base"),
        ("--unconfined", (), "needs boundaries"),
        ("--residuals residuals.gpkg", (), "need observed heads"),
    ],
)
def test_what_has_no_steady_heads_is_refused(options, well, cause, capsys):
    save_k(2)
    save_sides((3, 21), 50, 50)
    save_table("wells.csv", "rate,top,bottom", *[well] * bool(well))
    assert cause in refusal(f"{EXPORT} {options}", capsys)


@needs_mf6
def test_a_well_whose_screen_is_dry_is_named(capsys):
    save_k(4)
    save_sides((3, 21), BOTTOM + 3, BOTTOM + 3)
    save_table("wells.csv", "rate,top,bottom,name", (10, 1, -1, 38, 36, "Les Prés"))
    with pytest.raises(AssertionError):
        succeeds(f"{SOLVE} --fixed-heads sides.gpkg --wells wells.csv --unconfined")
    assert "the well 'Les Prés' is dry" in capsys.readouterr().err


def test_a_pocket_without_an_outlet_is_left_out(capsys):
    save_k(k=np.where(np.arange(21) == 15, np.nan, 1e-4))
    save_shapes("shore.gpkg", down_column(-0.9, 3), head=[50])
    succeeds(f"{EXPORT} --fixed-heads shore.gpkg --recharge 1e-9")
    said = capsys.readouterr().err
    assert "15 of 60 cells lie in pockets" in said and "If it is in m/s" in said and len(listed("rch")) == 45


@needs_mf6
@pytest.mark.parametrize(("offset", "verdict"), [(0, "The ensemble spans"), (2, "does not span")])
def test_observed_heads_get_their_residuals(offset, verdict, capsys):
    k = np.array([2.5, 5, 10])
    save_stack("stack.tif", np.ones((3, 2, 3, 21)) * k.reshape(3, 1, 1, 1), categorical=False)
    save_sides((3, 21), 50, 50)
    rises = 0.001 * X * (200 - X) / (2 * 4 * k[:, None])
    seen = [(column, row, 50 + rises[1, column % 21] + offset) for column, row in ((5, 1), (10, 3.2), (40, 1))]
    save_table("seen.csv", "wl_m", *seen)
    outputs = {"residuals": "residuals.gpkg", "residual_plot": "plot.png", "output": "flow"}
    results = tools.exportmodflow(
        input="stack.tif", fixed_heads="sides.gpkg", recharge=0.001, observations="seen.csv", mf6=MF6, **outputs
    )
    found, expected = pyogrio.read_dataframe("residuals.gpkg"), (rises - rises[1])[:, [5, 10]] - offset
    np.testing.assert_allclose(found["residual"], expected.ravel(), atol=1e-3)
    assert found["realization"].tolist() == [1, 1, 2, 2, 3, 3] and found.geometry[1].coords[0] == at(10.5, 3.7)
    assert results["misfit"] == pytest.approx(np.sqrt(np.mean(expected**2)), abs=1e-3)
    assert results["spanned_share"] == (offset == 0) and Path("plot.png").stat().st_size
    succeeds(f"{EXPORT}2 --fixed-heads sides.gpkg --recharge 0.001 --observations seen.csv --mf6 {MF6}")
    said = capsys.readouterr().err
    assert verdict in said and "outside the model, left out: line 4" in said


@given(st.integers(0, 999), st.sampled_from(["flat", "top", "bottom", "proportional"]))
def test_the_layers_fill_the_aquifer_and_give_back_the_simulated_beds(seed, layering):
    random, box = np.random.default_rng(seed), grid_of((20, 4, 5))
    bottom = BOTTOM + random.uniform(0, 20, (4, 5))
    surfaces = Surfaces(bottom + random.uniform(2, 19, (4, 5)), bottom)
    known = surfaces.inside(box)
    layers = ModelLayers.following(box, known, surfaces, layering)
    grid, thickness = layers.grid, layers.grid.tops - layers.grid.bottoms
    assert (thickness >= 0).all() and (thickness[grid.active] > 0.1).all()
    np.testing.assert_allclose((thickness * grid.active).sum(axis=0), (surfaces.top - bottom).ravel())
    assert layering == "flat" or layers.bodies()[1] == 1
    if layering != "flat":
        strata = StratigraphicGrid.following(surfaces, layering, box, known)
        beds = strata.to_box(np.indices(strata.shape)[0], known, strata.sources(known))
        assert np.mean(layers.to_box(layers.from_box(beds), -1)[known] == beds[known]) > 0.85


@needs_mf6
@pytest.mark.parametrize("layering", ["flat", "top"])
def test_a_steep_aquifer_stays_in_one_piece(layering, capsys):
    ground = np.tile(BOTTOM + 5.3 + X * 0.5, (1, 3, 1))
    for name, surface in (("top", ground), ("bottom", ground - 4)):
        write_image(f"{name}.tif", surface, grid_of((1, 3, 21)), False)
    write_image("image.tif", 5 + np.random.default_rng(0).random((4, 8, 8)) / 1e4, grid_of((4, 8, 8)), False)
    site = {"like": "top.tif", "top_surface": "top.tif", "bottom_surface": "bottom.tif", "layering": layering}
    tools.quilt(training_image="image.tif", **site, seed=1, output="stack.tif")
    with open_stack("stack.tif") as stack:
        np.testing.assert_allclose(stack.header.surfaces.top, ground[0], rtol=1e-6)
    save_shapes("shore.gpkg", down_column(0, 3), head=[200])
    succeeds(f"{SOLVE} --fixed-heads shore.gpkg --recharge 0.001")
    assert ("into 21 bodies" in capsys.readouterr().err) == (layering == "flat")
    np.testing.assert_allclose(np.nanmean(load("heads.tif")[:, 1], axis=0), 200 + 0.001 * X * (410 - X) / 40, atol=2e-3)
    joined = tools.connectivity(input="stack.tif", source="shore.gpkg", threshold=1, output="joined.tif")
    assert joined["connected_share"] == 1
