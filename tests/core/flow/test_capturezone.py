"""Capture zones and travel times from the real MODFLOW 6, against analytic answers."""

import csv
from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely
from aquifers import BOTTOM, at, save_shapes, save_stack
from commands import refusal, succeeds
from flow_cases import MF6, down_column, needs_mf6, save_sides
from rasters import load

from terraquilt.core import make_image

pytestmark = [needs_mf6, pytest.mark.usefixtures("in_empty_folder")]
EXPORT = f"exportmodflow --input stack.tif --output flow --mf6 {MF6}"
FOLLOW = f"capturezone --input flow --mf6 {MF6}"
BETWEEN_SIDES = f"{EXPORT} --fixed-heads sides.gpkg"


def save_k(k):
    save_stack("stack.tif", np.asarray(k, float), categorical=False)


def save_well(column, row, rate, path="well.gpkg", **fields):
    save_shapes(path, shapely.Point(at(column + 0.5, row + 0.5)), rate=[rate], name=["P1"], **fields)


def rows(path="times.csv"):
    return {row["receptor"]: row for row in csv.DictReader(Path(path).read_text("utf-8-sig").splitlines())}


def test_a_well_in_uniform_flow_has_the_analytic_stagnation_point_and_width():
    """The fixed heads are those of the analytic solution, on the whole rim."""
    shape, rate, flux = (1, 1, 61, 101), 12.0, 10 * 2 * 0.002  # the flux through a unit of width
    save_k(np.full(shape, 10))
    rim = [(row, column) for row, column in np.ndindex(shape[2:]) if row in (0, 60) or column in (0, 100)]
    y, x = 10 * (np.array(rim) - (30, 70)).T
    heads = 50 - 0.002 * x + rate / (2 * np.pi * 20) * np.log(np.hypot(x, y))
    save_shapes("sides.gpkg", *(shapely.Point(at(column + 0.5, row + 0.5)) for row, column in rim), head=heads)
    save_well(70, 30, -rate)
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg")
    succeeds(f"{FOLLOW} --target well.gpkg --output zone.tif --outlines zone.gpkg --probabilities 50%")
    zone = load("zone.tif")[0]
    assert 10 * (zone[30, 71:].sum() + 0.5) == pytest.approx(rate / (2 * np.pi * flux), abs=5)
    assert 10 * zone[:, 70].sum() == pytest.approx(rate / (2 * flux), rel=0.03)
    half = rate / (2 * flux)
    for _ in range(30):  # of the dividing streamline, 600 m upstream
        half = rate / (2 * np.pi * flux) * (np.pi - np.arctan(half / 600))
    assert 10 * zone[:, 10].sum() == pytest.approx(2 * half, rel=0.03)
    outline = pyogrio.read_dataframe("zone.gpkg")
    assert outline["probability"].tolist() == [0.5] and outline.area[0] == 100 * np.count_nonzero(zone >= 0.5 - 1e-6)


@pytest.mark.parametrize(("seed", "rate", "time"), [(1, 20, 200), (2, 20, 60), (3, 1, 1500)])
def test_among_channels_the_zone_holds_the_water_that_is_pumped(seed, rate, time):
    channels = make_image((60, 80), "channels", width=5, seed=seed)
    save_k(np.where(channels > 0, 30, 0.3)[None, None])
    save_sides((60, 80), 50, 49.7)
    save_well(50, 30, -rate)
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg --porosity 0.2 --heads heads.tif")
    succeeds(f"{FOLLOW} --time {time} --output zone.tif")
    assert 100 * load("zone.tif").sum() == pytest.approx(rate * time / (2 * 0.2), rel=0.02)


def test_a_weak_well_gets_its_share_of_the_flow():
    save_k(np.full((1, 1, 11, 30), 10))
    save_sides((11, 30), 50, 47.1)
    save_well(20, 5, -0.5)  # a quarter of what passes through its cell
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg")
    succeeds(f"{FOLLOW} --output zone.tif")
    assert load("zone.tif")[0, :, 5].sum() == pytest.approx(0.25, rel=0.1)


LAYERED = np.array([1.0, 20, 0.5, 5, 2])  # from the bottom up
POROSITY = np.array([0.1, 0.3, 0.4, 0.2, 0.25])


def save_beds():
    save_stack("stack.tif", np.arange(5.0)[None, :, None, None] * np.ones((1, 1, 3, 20)), names={})
    np.savetxt("table.csv", np.c_[range(5), LAYERED, POROSITY], "%g", ",", header="code,k (m/d),porosity", comments="")


def test_travel_times_along_beds_are_the_analytic_ones():
    save_beds()
    save_sides((3, 20), 51.9, 50)
    save_shapes("spill.gpkg", *(shapely.Point(at(2.5, 1.5, BOTTOM + 1 + 2 * bed)) for bed in range(5)))
    succeeds(f"{BETWEEN_SIDES} --properties table.csv")
    succeeds(
        f"{FOLLOW} --source spill.gpkg --paths paths.gpkg --travel-times times.csv"
        " --time-unit years --output passes.tif"
    )
    expected = 165 * POROSITY / (LAYERED * 0.01) / 365.25
    paths = pyogrio.read_dataframe("paths.gpkg")
    np.testing.assert_allclose(paths["time"], expected, rtol=1e-4)
    np.testing.assert_allclose(paths.geometry[1].coords[-1], at(19, 1.5, BOTTOM + 3), atol=1e-3)
    row = rows()["fixed heads"]
    assert (row["source"], row["probability"], row["unit"]) == ("spill 5", "1.0", "years")
    assert float(row["p50"]) == pytest.approx(expected[4], rel=1e-4)
    assert load("passes.tif")[0].sum(axis=1).tolist() in ([0, 17, 0], [0, 18, 0])


def test_the_travel_time_across_beds_is_the_analytic_one():
    save_beds()
    save_shapes("base.gpkg", shapely.box(*at(0, 3), *at(20, 0)), head=[50], top=[BOTTOM + 2], bottom=[BOTTOM])
    save_shapes("spill.gpkg", shapely.box(*at(3, 2), *at(6, 1)))
    succeeds(f"{EXPORT} --properties table.csv --fixed-heads base.gpkg --recharge 0.001")
    succeeds(f"{FOLLOW} --source spill.gpkg --travel-times times.csv")
    assert float(rows()["fixed heads"]["p10"]) == pytest.approx(2 * POROSITY[1:].sum() / 0.001, rel=1e-3)


def test_a_spill_reaches_a_river_or_a_well_by_its_realization():
    k = np.ones((4, 1, 21, 30)) * np.reshape([2, 3, 4, 400], (4, 1, 1, 1))
    save_k(k)
    save_shapes("sides.gpkg", down_column(0, 21), head=[41])
    save_shapes("river.gpkg", down_column(29, 21), stage=[40], name=["=Ruisseau"])
    save_well(15, 10, -4)
    save_shapes("spill.gpkg", shapely.Point(at(5.5, 7.5)))
    save_shapes("watch.gpkg", down_column(8, 21), name=["fence"])
    succeeds(f"{BETWEEN_SIDES} --rivers river.gpkg --wells well.gpkg --porosity 0.2")
    succeeds(f"{FOLLOW} --source spill.gpkg --target watch.gpkg --travel-times times.csv --output passes.tif")
    found = rows()
    assert [found[name]["probability"] for name in ("fence", "P1", "'=Ruisseau")] == ["1.0", "0.75", "0.25"]
    assert float(found["fence"]["p90"]) < float(found["P1"]["p10"]) < float(found["P1"]["p90"])


@pytest.mark.parametrize("unconfined", ["--unconfined", ""])
def test_the_ground_whose_recharge_reaches_a_well_gives_its_rate(unconfined):
    save_k(np.random.default_rng(0).lognormal(2, 0.7, (1, 6, 30, 40)))
    save_shapes("sides.gpkg", down_column(39, 30), head=[BOTTOM + 6.5])
    save_well(25, 15, -30)
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg --recharge 0.001 {unconfined} --heads heads.tif")
    save_shapes("collar.gpkg", shapely.Point(at(25.5, 15.5, BOTTOM + 12.4)))
    succeeds(f"{FOLLOW} --target collar.gpkg --start top --output top.tif")
    succeeds(f"{FOLLOW} --output zone.tif --volume volume.tif")
    assert 100 * load("top.tif").sum() * 0.001 == pytest.approx(30, rel=0.03)
    assert load("zone.tif").sum() > 0.95 * load("top.tif").sum()
    assert (load("volume.tif").max(axis=0) <= load("zone.tif")[0] + 1e-6).all()
    assert load("volume.tif")[-1].any() != bool(unconfined)


def own_model(kind, angle=20):
    """Write a model of 31 × 31 cells and two periods, around a well that pumps in the first."""
    import flopy

    simulation = flopy.mf6.MFSimulation(sim_ws="own", verbosity_level=0)
    simulation.simulation_data.float_precision = 12
    flopy.mf6.ModflowTdis(simulation, time_units="days", nper=2, perioddata=[(1, 2, 1)] * 2)
    flopy.mf6.ModflowIms(simulation, outer_dvclose=1e-8, inner_dvclose=1e-9, rcloserecord=1e-6)
    model = flopy.mf6.ModflowGwf(simulation, modelname="site")
    west, south = at(15, 42)
    place = {"xorigin": west, "yorigin": south, "angrot": angle, "nlay": 1, "top": 8, "botm": 0, "nogrb": True}
    plan = list(np.ndindex(31, 31))
    if kind == "dis":
        flopy.mf6.ModflowGwfdis(model, nrow=31, ncol=31, delr=8, delc=8, **place)
        cells = [(0, *own) for own in plan]
    else:
        vertices = [(32 * row + column, 8.0 * column, 248.0 - 8 * row) for row, column in np.ndindex(32, 32)]
        rings = [[32 * row + column + step for step in (0, 1, 33, 32)] for row, column in plan]
        if kind == "slanted":  # by corners that are pushed out of line in every other column
            vertices = [(n, x, y + 0.8 * (-1) ** (n % 32)) for n, x, y in vertices]
        cell2d = [(n, *np.array(vertices)[ring, 1:].mean(axis=0), 4, *ring) for n, ring in enumerate(rings)]
        flopy.mf6.ModflowGwfdisv(model, ncpl=961, nvert=1024, vertices=vertices, cell2d=cell2d, **place)
        cells = [(0, number) for number in range(961)]
    flopy.mf6.ModflowGwfic(model, strt=20)
    flopy.mf6.ModflowGwfnpf(model, k=5)
    flopy.mf6.ModflowGwfchd(
        model, stress_period_data=[(cell, 20) for cell, own in zip(cells, plan) if {0, 30} & set(own)]
    )
    flopy.mf6.ModflowGwfwel(model, stress_period_data={0: [(cells[480], -40)], 1: [(cells[480], 40)]})
    simulation.write_simulation(silent=True)
    turned = 124 * (1 + 1j) * np.exp(1j * np.radians(angle))
    save_shapes("well.gpkg", shapely.Point(west + turned.real, south + turned.imag))
    return west + turned.real, south + turned.imag


@pytest.mark.parametrize("kind", ["dis", "disv", "slanted"])
def test_the_zone_in_the_users_model_is_a_circle_of_the_right_area(kind, capsys):
    save_k(np.full((1, 1, 50, 50), 7))
    centre = own_model(kind)
    succeeds(f"{EXPORT} --model own --porosity 0.25")
    before = sorted(Path("flow").rglob("*"))
    assert "injects water" in refusal(f"{FOLLOW} --target well.gpkg --output zone.tif", capsys)
    succeeds(f"{FOLLOW} --target well.gpkg --time 500 --period 1 --output zone.tif --outlines zone.gpkg")
    assert "stress period 1 as if" in capsys.readouterr().err and sorted(Path("flow").rglob("*")) == before
    assert 100 * np.nansum(load("zone.tif")) == pytest.approx(40 * 500 / (8 * 0.25), rel=0.02)
    assert pyogrio.read_dataframe("zone.gpkg").geometry[1].centroid.distance(shapely.Point(centre)) < 3


def test_a_realization_whose_well_runs_dry_is_left_out(capsys):
    save_k(np.ones((3, 4, 11, 11)) * np.reshape([20, 0.01, 20], (3, 1, 1, 1)))
    save_sides((11, 11), BOTTOM + 5, BOTTOM + 5)
    save_well(5, 5, -20)
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg --unconfined --porosity 0.2")
    succeeds(f"{FOLLOW} --time 100 --output zone.tif")
    said = capsys.readouterr().err
    assert "realization_002 failed: the well 'P1'" in said and "dry" in said
    assert load("zone.tif").max() == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--time 10 --output zone.tif", "need a porosity"),
        ("--source well.gpkg --paths paths.gpkg", "need a porosity"),
        ("--target far.gpkg --output zone.tif", "lies outside the aquifer"),
        ("--source far.gpkg --output zone.tif", "lies outside the aquifer"),
        ("--target idle.gpkg --output zone.tif", "is no well of the model"),
        ("--travel-times times.csv", "Give its place"),
        ("--outlines zone.gpkg --probabilities 0,5", "cannot have the probabilities"),
        ("--period 2 --output zone.tif", "no stress period 2"),
        ("--input . --output zone.tif", "holds no simulation"),
        ("", "No output"),
    ],
)
def test_what_cannot_be_followed_is_refused(options, cause, capsys):
    save_k(np.ones((1, 1, 5, 7)))
    save_sides((5, 7), 50, 49)
    for column, path in ((3, "well.gpkg"), (2, "idle.gpkg"), (30, "far.gpkg")):
        save_well(column, 2, -1, path)
    succeeds(f"{BETWEEN_SIDES} --wells well.gpkg")
    assert cause in refusal(f"{FOLLOW} {options}", capsys)
