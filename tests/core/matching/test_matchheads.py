"""`matchheads`, judged by the heads that MODFLOW 6 itself gives for its output."""

import logging
import subprocess
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from aquifers import at, grid_of, save_shapes
from flow_cases import MF6, down_column, needs_mf6, save_sides
from matching_cases import write_pumping_test
from rasters import load

from terraquilt.core import TerraquiltError, make_image, tools
from terraquilt.core.io import resuming
from terraquilt.core.io.raster.stacks.stack import open_stack
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.tools.matching.searches import Searches

SHAPE = (20, 24)
ROWS, COLUMNS = (own.ravel() for own in np.mgrid[2:20:5, 3:24:6])
X, Y = at(COLUMNS + 0.5, ROWS + 0.5)
PIEZOMETERS = pd.DataFrame({"name": [f"<b>P{n}" for n in range(len(X))], "x": X, "y": Y, "head": 0.0})
TABLE = pd.DataFrame({"code": [0, 1], "k": [1.0, 20.0]})
TRUTH = make_image(SHAPE, width=4, seed=2)[None]
RUN = {"training_image": "image.tif", "seed": 1, "threads": 1}
MATCH = {"input": "free.tif", **RUN, "properties": TABLE, "output": "matched.tif"}


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_image("image.tif", make_image((80, 80), width=4, seed=1)[None], grid_of((1, 80, 80)), True)
    write_image("truth.tif", TRUTH, grid_of(TRUTH.shape), True)
    tools.quilt(**RUN, like="truth.tif", realizations=2, output="free.tif")
    save_sides(SHAPE, 112, 111)


def modflow_heads(stack, **flow):
    """Return the heads (realization, piezometer)."""
    name = Path(stack).stem
    flow = {"properties": TABLE, "observations": PIEZOMETERS} | flow
    tools.exportmodflow(input=stack, **flow, mf6=MF6, output=name, residuals=f"{name}.gpkg")
    return geopandas.read_file(f"{name}.gpkg")["simulated"].to_numpy().reshape(-1, len(X))


def misfits(simulated, observed, error):
    return np.sqrt(np.mean((simulated - observed) ** 2, axis=1)) / error


@needs_mf6
def test_heads_are_matched_with_a_recharge_that_was_wrong_and_the_export_applies_it():
    flow = {"fixed_heads": "sides.gpkg", "z_size": 10}
    (observed,) = modflow_heads("truth.tif", **flow, recharge=0.004)
    given = {"observations": PIEZOMETERS.assign(head=observed), "head_error": 0.04, "recharge_range": 8, "mf6": MF6}
    results = tools.matchheads(**MATCH, **flow, **given, recharge=0.001, report="match.html")
    found = misfits(modflow_heads("matched.tif", **flow, recharge=0.001), observed, 0.04)
    assert results["matched"] == 2 and found.max() < 1.22 and results["misfit"] == pytest.approx(found.mean(), 1e-3)
    with open_stack("matched.tif", "stack") as stack:
        assert all(2 < own["recharge"] < 8 for own in stack.header.parameters["factors"])
    page = Path("match.html").read_text("utf-8")
    assert "2 of 2 realization(s) agree" in page and "Before 3 of the observations were used" in page


@needs_mf6
@pytest.mark.parametrize("unconfined", [False, True])
def test_our_solver_gives_modflows_heads_with_every_boundary_in_layers_that_follow_the_ground(unconfined, caplog):
    grid = grid_of((4, *SHAPE))
    base = grid.z_origin
    write_image("solid.tif", make_image((8, 50, 50), width=4, seed=1), grid_of((8, 50, 50)), True)
    write_image("box.tif", np.zeros(grid.shape), grid, False)
    write_image("top.tif", base + np.tile(np.linspace(8, 6, 24), (1, 20, 1)), grid_of((1, *SHAPE)), False)
    logs = pd.DataFrame({"x": X[:3], "y": Y[:3], "z": base + 3, "facies": [1, 0, 1]})
    run = RUN | {"training_image": "solid.tif", "hard_data": logs}
    tools.quilt(**run, like="box.tif", top_surface="top.tif", layering="top", output="free.tif")
    flow = {
        "fixed_heads": save_shapes("shore.gpkg", down_column(0, 20), head=[base + 7]),
        "rivers": save_shapes("river.gpkg", down_column(15, 8), stage=[base + 6.8], bottom=[base + 6.4]),
        "wells": save_shapes("well.gpkg", shapely.Point(at(8.5, 10.5)), rate=[-10]),
        "recharge": 0.001,
        "seepage": True,
        "unconfined": unconfined,
    }
    (observed,) = modflow_heads("free.tif", **flow)
    given = MATCH | run | flow | {"observations": PIEZOMETERS.assign(head=observed), "mf6": MF6}
    with caplog.at_level(logging.INFO):
        results = tools.matchheads(**given, head_error=0.002, max_runs=10)
    assert results["runs"] == 3 and results["misfit"] < 0.01  # the input itself is a match
    assert "our own solver" in caplog.text and "differ from our solver" not in caplog.text
    np.testing.assert_array_equal(load("matched.tif"), load("free.tif"))

    tools.matchheads(**given | {"observations": PIEZOMETERS.assign(head=observed + 0.1)}, head_error=0.01, max_runs=12)
    matched = load("matched.tif")
    np.testing.assert_array_equal(np.isnan(matched), np.isnan(load("free.tif")))
    assert matched[1, ROWS[:3], COLUMNS[:3]].tolist() == [1, 0, 1]


@needs_mf6
@pytest.mark.parametrize("steady_first", [True, False])
def test_drawdowns_count_from_the_state_of_rest_of_the_users_model(steady_first):
    from flopy.utils import HeadFile

    model = write_pumping_test("model", SHAPE, at(0, 20)[:2], steady_first=steady_first, k=np.where(TRUTH, 20.0, 1))
    subprocess.run([MF6], cwd=model, check=True, capture_output=True)
    with HeadFile(model / "site.hds") as file:
        times, heads = np.array(file.get_times()), file.get_alldata()[:, 0, ROWS, COLUMNS]
    rest = heads[0] if steady_first else 11.5
    minutes = 1440 * (times[-2] - steady_first)
    readings = PIEZOMETERS.drop(columns="head").assign(**{"time (min)": minutes, "drawdown": rest - heads[-2]})
    observations = PIEZOMETERS.assign(head=heads[0 if steady_first else -1])
    write_image("truth.tif", TRUTH, grid_of(TRUTH.shape, z_origin=0, z_size=1), True, tool="")
    tools.quilt(**RUN, like="truth.tif", hard_data=cells_of(TRUTH), output="free.tif")
    given = MATCH | {"hard_data": cells_of(TRUTH), "model": model, "mf6": MF6, "head_error": 0.001, "max_runs": 10}
    assert tools.matchheads(**given, drawdowns=readings, observations=observations)["misfit"] < 0.05
    with pytest.raises(TerraquiltError, match="but the model ends at 2"):
        tools.matchheads(**given, drawdowns=readings.assign(**{"time (min)": 1e4}))


def cells_of(field):
    rows, columns = np.indices(SHAPE).reshape(2, -1)
    return pd.DataFrame(dict(zip("xy", at(columns + 0.5, rows + 0.5))) | {"facies": field.ravel()})


def test_a_head_above_every_source_is_named_and_nothing_is_passed_off_as_matched(caplog):
    heads = PIEZOMETERS.assign(head=np.where(np.arange(len(X)) == 5, 120, 112 - COLUMNS / 23))
    given = {"fixed_heads": "sides.gpkg", "observations": heads, "head_error": 0.2, "max_runs": 20}
    results = tools.matchheads(**MATCH, **given, report="match.html")
    assert results["matched"] == 0 and results["runs"] <= 20 and "within 3 errors of '<b>P5' (120;" in caplog.text
    page = Path("match.html").read_text("utf-8")
    assert "&lt;b&gt;P5" in page and "<b>" not in page
    tools.exportmodflow(input="matched.tif", properties=TABLE, output="flow")
    assert "could not match, and that are used too: 1, 2" in caplog.text


def test_an_input_that_fits_the_heads_but_not_a_new_condition_is_not_kept():
    blocks = save_shapes("blocks.gpkg", shapely.box(*at(0, 20), *at(24, 0)), mean=[0.5], tolerance=[0.02])
    tools.matchheads(**MATCH, fixed_heads="sides.gpkg", observations=PIEZOMETERS, head_error=1000, blocks=blocks)
    np.testing.assert_allclose(load("matched.tif").mean(axis=(1, 2)), 0.5, atol=0.02)
    assert tools.validate(input="matched.tif", training_image="image.tif", output="page.html")["histogram"] > 0.1


def test_a_stopped_run_goes_on_and_gives_the_same(monkeypatch):
    given = MATCH | {"fixed_heads": "sides.gpkg", "observations": PIEZOMETERS.assign(head=112 - COLUMNS / 23)}
    given |= {"head_error": 0.001, "max_runs": 12}
    tools.matchheads(**given | {"output": "whole.tif"})
    search, calls = Searches.__call__, []

    def stopping(self, job):
        calls.append(job.seed.spawn_key)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return search(self, job)

    monkeypatch.setattr(resuming, "_patience", lambda: 0)
    monkeypatch.setattr(Searches, "__call__", stopping)
    with pytest.raises(KeyboardInterrupt):
        tools.matchheads(**given)
    tools.matchheads(**given)
    assert calls == [(0,), (1,), (1,)]
    np.testing.assert_array_equal(load("matched.tif"), load("whole.tif"))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"observations": None}, "nothing to match"),
        ({"fixed_heads": None}, "site's own boundaries"),
        ({"drawdowns": PIEZOMETERS}, "transient model of yours"),
        ({"head_error": None}, "no range from which to guess"),
        ({"recharge_range": 2}, "none is given"),
        ({"conductivity_range": "gravel=2"}, "names no class"),
        ({"conductivity_range": "0.5"}, "a factor from 1"),
        ({"input": "truth.tif"}, "Give the realizations that a simulation drew"),
    ],
)
def test_what_cannot_be_matched_is_refused(changes, said):
    given = MATCH | {"fixed_heads": "sides.gpkg", "observations": PIEZOMETERS, "head_error": 1}
    with pytest.raises(TerraquiltError, match=said):
        tools.matchheads(**given | changes)
    assert not Path("matched.tif").exists()
