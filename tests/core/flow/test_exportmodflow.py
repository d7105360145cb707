"""What exportmodflow writes, as FloPy reads it back and as the real MODFLOW 6 solves it."""

import os
import subprocess
import time
from pathlib import Path

import flopy
import numpy as np
import pytest
from aquifers import BOTTOM, NORTH, WEST, save_joint_stack, save_stack
from commands import finish, posix_only, refusal, start, succeeds
from rasters import blobs, load
from scipy.stats import hmean

from benchmarks.site import find_mf6

MF6 = find_mf6()
needs_mf6 = pytest.mark.skipif(not MF6, reason="MODFLOW 6 is not installed: scripts/modflow installs it")
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

SHAPE = (12, 12, 18)
K, K33, SS, SY = np.array([[1e-4, 5, 200], [1e-5, 1, 100], [1e-3, 1e-4, 1e-5], [0.02, 0.2, 0.3]])
EXPORT = "exportmodflow --input stack.tif --properties table.csv --output flow"
ONTO = f"{EXPORT} --model own"


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("table.csv", np.c_[range(3), K, K33, SS, SY], "%g", ",", header="code,k,k33,ss,sy", comments="")


def save_beds(axis):
    codes = np.random.default_rng(axis).permutation(np.arange(SHAPE[axis]) % 3)
    field = np.broadcast_to(codes.reshape([-1 if own == axis else 1 for own in range(3)]), SHAPE)
    save_stack("stack.tif", field[None].astype(np.float32))
    return codes


def exported(number=1):
    return flopy.mf6.MFSimulation.load(sim_ws=f"flow/realization_{number:03}", verbosity_level=0).get_model()


def inflow(number=1):
    """Run MODFLOW, and return what enters through the fixed heads."""
    folder = Path(f"flow/realization_{number:03}")
    done = subprocess.run([MF6], cwd=folder, capture_output=True, text=True)
    assert "Normal termination" in done.stdout, done.stdout
    with flopy.utils.CellBudgetFile(next(folder.rglob("*.cbc")), precision="double") as budget:
        flows = budget.get_data(text="CHD")[0]["q"]
    assert abs(flows.sum()) < 1e-3 * flows[flows > 0].sum()
    return flows[flows > 0].sum()


def own_model(kind="dis", angle=0, vertical=False, shift=(0, 0, 0), units="meters", **flow):
    """Write a model of 3 layers, 2 rows and 3 columns of 20 m inside the stack, with a fall in head of 1 m."""
    simulation = flopy.mf6.MFSimulation(sim_ws="own", verbosity_level=0)
    flopy.mf6.ModflowTdis(simulation)
    flopy.mf6.ModflowIms(simulation, outer_dvclose=1e-10, inner_dvclose=1e-11, rcloserecord=1e-8)
    model = flopy.mf6.ModflowGwf(simulation, modelname="site", save_flows=True)
    place = {"xorigin": WEST + 60 + shift[0], "yorigin": NORTH - 100 + shift[1], "angrot": angle, "pname": "cells"}
    place |= {"nlay": 3, "top": BOTTOM + 24 + shift[2], "botm": BOTTOM + shift[2] + np.array([17, 6, 0])}
    place["length_units"] = units
    if kind == "dis":
        flopy.mf6.ModflowGwfdis(model, nrow=2, ncol=3, delr=20, delc=20, **place)
        plan = list(np.ndindex(2, 3))
    else:
        vertices = [(4 * row + column, 20.0 * column, 40.0 - 20 * row) for row, column in np.ndindex(3, 4)]
        rings = [[4 * row + column + step for step in (0, 1, 5, 4)] for row, column in np.ndindex(2, 3)]
        if kind == "triangles":
            rings[1:2], rings[6:] = [[1, 2, 6]], [[1, 6, 5]]
        centres = [np.array(vertices)[ring, 1:].mean(axis=0) for ring in rings]
        cell2d = [(cell, *centres[cell], len(ring), *ring) for cell, ring in enumerate(rings)]
        flopy.mf6.ModflowGwfdisv(model, ncpl=len(rings), nvert=12, vertices=vertices, cell2d=cell2d, **place)
        plan = [(cell,) for cell in range(len(rings))]
    flopy.mf6.ModflowGwfic(model, strt=100)
    flopy.mf6.ModflowGwfnpf(model, pname="hydraulics", **{"k": 7.0} | flow)
    flopy.mf6.ModflowGwfsto(model, ss=0.5, sy=0.5, steady_state={0: True})
    sides = [(layer, cell, layer if vertical else number % 3) for layer in range(3) for number, cell in enumerate(plan)]
    fixed = [((layer, *cell), 100.0 + (side == 0)) for layer, cell, side in sides if side != 1]
    flopy.mf6.ModflowGwfchd(model, stress_period_data=fixed)
    flopy.mf6.ModflowGwfoc(model, budget_filerecord="site.cbc", saverecord=[("BUDGET", "ALL")])
    simulation.write_simulation(silent=True)
    return simulation


def contents(folder):
    return {path: path.is_file() and (path.read_bytes(), path.stat().st_mtime_ns) for path in Path(folder).rglob("*")}


def test_alone_each_realization_has_our_grid_its_properties_and_inactive_cells():
    codes = np.array([blobs(SHAPE, seed=seed) for seed in range(2)])
    outside = np.indices(SHAPE).sum(axis=0) > 30
    save_stack("stack.tif", np.where(outside, np.nan, codes), west=WEST + 0.123456)
    succeeds(EXPORT)
    assert sorted(path.name for path in Path("flow").iterdir()) == ["realization_001", "realization_002"]
    model, active = exported(2), ~outside[::-1]
    assert model.modelgrid.extent == pytest.approx((WEST + 0.123456, WEST + 180.123456, NORTH - 120, NORTH), abs=1e-6)
    assert model.dis.top.array.max() == BOTTOM + 24 and model.dis.botm.array[-1].max() == BOTTOM
    np.testing.assert_array_equal(model.dis.idomain.array, active)
    for array, values in ((model.npf.k, K), (model.npf.k33, K33), (model.sto.ss, SS), (model.sto.sy, SY)):
        np.testing.assert_allclose(array.array[active], values[codes[1, ::-1]][active])


@pytest.mark.parametrize(("form", "convert"), [("conductivity", np.abs), ("log10", np.log10), ("ln", np.log)])
def test_values_are_the_conductivity_or_its_logarithm(form, convert):
    k = np.random.default_rng(0).lognormal(-9, 2, (1, 1, 5, 6))
    save_stack("stack.tif", convert(k), categorical=False)
    succeeds(f"exportmodflow --input stack.tif --values {form} --anisotropy 10 --z-size 25 --output flow")
    model = exported()
    np.testing.assert_allclose([model.npf.k.array, 10 * model.npf.k33.array], [k[0]] * 2)
    assert model.dis.top.array.max() == BOTTOM + 25


def test_one_of_joint_variables_gives_the_properties():
    codes = blobs(SHAPE)[None]
    save_joint_stack("stack.tif", 0.1 + codes / 10, codes)
    succeeds(f"{EXPORT} --variable facies")
    np.testing.assert_allclose(exported().npf.k.array, K[codes[0, ::-1]])


def test_a_table_may_name_its_classes_and_leave_k33_empty():
    codes = save_beds(0)
    Path("table.csv").write_text("Name;Kh (m/d);Kv\nSand;5,5;\nCoarse gravel;200;20\nclay;1,0E-4;\npeat;;\n")
    succeeds(EXPORT)
    np.testing.assert_allclose(exported().npf.k33.array[::-1, 0, 0], np.array([1e-4, 5.5, 20])[codes])


@needs_mf6
@pytest.mark.parametrize("axis", range(3))
def test_alone_flow_follows_the_arithmetic_mean_along_beds_and_the_harmonic_across(axis):
    k = K[save_beds(axis)]
    succeeds(EXPORT)
    mean = hmean(k, weights=np.r_[0.5, np.ones(16), 0.5]) if axis == 2 else k.mean()  # from centre to centre
    assert inflow() == pytest.approx(mean * 0.001 * 120 * 24, rel=1e-4)


@needs_mf6
def test_the_heads_of_a_ragged_aquifer_with_a_pocket_are_a_stack():
    fields = np.array([blobs(SHAPE, seed=seed) for seed in range(2)], float)
    fields[:, 9:], fields[:, :, 6:, :5] = np.nan, np.nan
    fields[:, 11, 3, 8:10] = 1
    save_stack("stack.tif", fields)
    succeeds(f"{EXPORT} --gradient 0.01 --mf6 {MF6} --heads heads.tif")
    heads = load("heads.tif").reshape(fields.shape)
    np.testing.assert_array_equal(np.isnan(heads), np.isnan(fields))
    np.testing.assert_allclose([np.nanmax(heads), heads[0, 0, 0, 0], np.nanmin(heads)], [55.7, 55.7, 54], rtol=1e-6)
    assert np.nanmax(abs(heads[0] - heads[1])) > 0.1


@needs_mf6
@pytest.mark.parametrize(("kind", "angle"), [("dis", 0), ("dis", 25), ("disv", -10)])
@pytest.mark.parametrize("vertical", [False, True])
def test_flow_through_a_coarser_model_follows_the_means(kind, angle, vertical):
    codes = save_beds(0)[::-1].repeat(2)  # a metre at a time, from the top
    own_model(kind, angle, vertical)
    succeeds(ONTO)
    resistance = (np.repeat([0.5, 1, 0.5], [7, 11, 6]) / K33[codes]).sum()  # from centre to centre
    assert inflow() == pytest.approx(60 * 40 / resistance if vertical else K[codes].sum() * 40 / 40, rel=1e-6)


@pytest.mark.parametrize("kind", ["dis", "triangles"])
def test_a_copy_has_the_averages_and_the_original_is_not_touched(kind):
    codes = save_beds(0)[::-1].repeat(2)
    simulation = own_model(kind, 25, k33overk=True, k33=0.1, angle1=30.0, k22=3.0)
    simulation.set_all_data_external()
    simulation.write_simulation(silent=True)
    before = contents("own")
    succeeds(f"{ONTO}/mfsim.nam --model-layers 1-2")
    assert contents("own") == before
    assert Path("flow/realization_001/site.chd").read_bytes() == Path("own/site.chd").read_bytes()
    model, layers = exported(), (codes[:7], codes[7:18])
    along = [K[layer].mean() for layer in layers]
    for array, values in (
        (model.npf.k, [*along, 7]),
        (model.npf.k22, [*along, 3]),
        (model.npf.k33, [*(hmean(K33[layer]) / K[layer].mean() for layer in layers), 0.1]),
        (model.npf.angle1, [0, 0, 30]),
        (model.sto.sy, [*(SY[layer].mean() for layer in layers), 0.5]),
    ):
        np.testing.assert_allclose(array.array.reshape(3, -1).T, [values] * array.array[0].size)


def test_a_model_from_windows_keeps_its_comments():
    save_beds(0)
    own_model()
    for path in Path("own").iterdir():
        path.write_bytes(f"# modèle à 3 couches\n{path.read_text()}".replace("\n", "\r\n").encode("cp1252"))
    succeeds(ONTO)
    assert Path("flow/realization_001/site.dis").read_bytes() == Path("own/site.dis").read_bytes()
    flow = Path("flow/realization_001/site.npf").read_text("cp1252")
    assert "terraquilt/site_k_1.bin" in flow and flow.startswith("# modèle à 3 couches")


def test_cells_beyond_the_realizations_keep_the_models_values(capsys):
    save_stack("stack.tif", np.ones((1, *SHAPE)))
    own_model(shift=(80, 0, -5))
    succeeds(ONTO)
    expected = np.full((3, 2, 3), 7.0)
    expected[:2, :, :2] = K[1]
    np.testing.assert_allclose(exported().npf.k.array, expected)
    assert "10 of 18 active cells" in capsys.readouterr().err


def test_a_copy_reads_and_writes_only_in_itself():
    save_beds(0)
    own_model()
    Path("common files").mkdir()
    Path("own/site.chd").rename("common files/site.chd")
    for name, old, new in (
        ("site.nam", "site.chd", r"'..\common files\site.chd'"),
        ("site.oc", "site.cbc", f"{Path('own/site.cbc').absolute()}\n# HEAD FILEOUT /unused.hds"),
    ):
        Path("own", name).write_text(Path("own", name).read_text().replace(old, new))
    before = contents("own")
    succeeds(ONTO)
    assert exported().chd.stress_period_data.get_data(0).size == 12
    assert str(Path("own").absolute()) not in Path("flow/realization_001/site.oc").read_text()
    assert (not MF6 or inflow() > 0) and contents("own") == before


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("code,k\n0,1\n2,1", "classes without properties: 1 (sand)"),
        ("code,k\n0,1\n1,\n2,1", "The k of class 1 (sand) is empty, on line 3"),
        ("code,k\n0,1\n1,-4\n2,1", "is -4"),
        ("code,k,sy\n0,1,2\n1,1,20\n2,1,30", "from 0 to 1"),
        ("code,k\n0,1\n1,1\n2,1\n1,3", "second time on line 5"),
        ("code,perm\n0,1\n1,1\n2,1", "needs the columns"),
    ],
)
def test_a_faulty_table_is_refused(rows, cause, capsys):
    save_beds(0)
    Path("table.csv").write_text(rows)
    assert cause in refusal(EXPORT, capsys)


@pytest.mark.parametrize(
    ("model", "command", "cause"),
    [
        ({"shift": (-WEST, 0, 0)}, ONTO, "lies outside the realizations"),
        ({"shift": (0, 0, 100)}, ONTO, "from 30 to 54, and the model's from 130 to 154"),
        ({"units": "feet"}, ONTO, "is in feet"),
        ({}, f"{ONTO} --model-layers 4", "no layer 4"),
        ({}, ONTO.replace("output flow", "output own/flow"), "never written to"),
        ({}, f"{EXPORT} --model table.csv", "no mfsim.nam"),
        ({}, f"{EXPORT} --heads heads.tif --mf6 table.csv", "is no program"),
        ({}, "exportmodflow --input stack.tif --output flow", "classes without properties: 0, 1, 2"),
        ({}, "exportmodflow --input stack.tif --output flow --variable-type continuous", "values from 0 to 2"),
    ],
)
def test_what_cannot_be_exported_is_refused(model, command, cause, capsys):
    save_beds(0)
    own_model(**model)
    assert cause in refusal(command, capsys)


def test_a_damaged_model_and_an_earlier_export_are_refused(capsys):
    save_beds(0)
    own_model()
    Path("own/site.dis").write_text("BEGIN dimensions\nNLAY three\nEND dimensions\n")
    assert "gives no number for NLAY" in refusal(ONTO, capsys)
    Path("own/site.ic").unlink()
    assert "needs the file 'site.ic', named in site.nam" in refusal(ONTO, capsys)
    succeeds(EXPORT)
    before = contents("flow")
    assert "already holds realization_001" in refusal(EXPORT, capsys) and contents("flow") == before


@posix_only
def test_stopping_the_command_stops_the_solver(tmp_path):
    save_beds(0)
    mark = tmp_path / "solver.pid"
    Path("slow").write_text(f"#!/bin/sh\necho $$ > '{mark}'\nexec sleep 300\n")
    Path("slow").chmod(0o755)
    command = start(f"{EXPORT} --mf6 slow --heads heads.tif")
    while command.poll() is None and not (mark.exists() and mark.read_text()):
        time.sleep(0.05)
    command.terminate()
    assert finish(command)[0] == 143 and not list(tmp_path.glob("*flow*"))
    with pytest.raises(ProcessLookupError):
        os.kill(int(mark.read_text()), 0)
