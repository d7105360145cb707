"""Heads are right at any contrast, or they are not written; and a run that fails costs only itself."""

from pathlib import Path

import numpy as np
import pytest
from aquifers import save_stack
from commands import posix_only, refusal, succeeds
from flow_cases import MF6, needs_mf6, save_sides
from rasters import load
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu

from terraquilt.core.io.exchange.modflow.results import discrepancy

pytestmark = [needs_mf6, pytest.mark.usefixtures("in_empty_folder")]
SOLVE = f"exportmodflow --input stack.tif --output flow --heads heads.tif --mf6 {MF6}"


def exact_falls(k):
    """Return the heads as shares of the fall, by a direct solution that is refined with the flow across each face."""
    cells = np.arange(k.size).reshape(k.shape)
    along = [np.moveaxis(cells, axis, 0) for axis in range(3)]
    first, second = (np.concatenate([own[part].ravel() for own in along]) for part in (slice(-1), slice(1, None)))
    shapes = np.repeat([10 * 10 / 2, 2, 2], [own[1:].size for own in along])  # a face's area over the way across it
    conductances = shapes * 2 / (1 / k.flat[first] + 1 / k.flat[second])
    faces = np.tile(np.arange(len(first)), 2)
    across = sparse.csr_array((np.repeat([1.0, -1], len(first)), (faces, np.r_[first, second])))
    free = cells[..., 1:-1].ravel()
    solver = splu((across.T @ sparse.diags_array(conductances) @ across)[free][:, free].tocsc())
    heads = np.where(cells % k.shape[2] == 0, 1.0, 0).ravel()
    for _ in range(20):
        heads[free] -= solver.solve((across.T @ (conductances * (across @ heads)))[free])
    return heads.reshape(k.shape)


@pytest.mark.parametrize(("shape", "share"), [((1, 50, 50), 0.35), ((1, 50, 50), 0.65), ((6, 20, 20), 0.1)])
@pytest.mark.parametrize(("sand", "clay"), [(1e-2, 1e-6), (1e-2, 1e-9), (1e-2, 1e-14), (1e3, 1e-7)])
def test_heads_are_right_at_any_contrast_and_in_any_unit(shape, share, sand, clay):
    smooth = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=shape), (0.6, 1.5, 2))
    k = np.where(smooth > np.quantile(smooth, 1 - share), sand, clay)
    save_stack("stack.tif", k[None], categorical=False, z_origin=300)
    succeeds(SOLVE)
    falls = (load("heads.tif") - 300 - 2 * shape[0]) / (0.01 * (shape[2] - 1))
    assert abs(falls - exact_falls(k)).max() < 1e-3
    assert discrepancy(Path("flow/realization_001/aquifer.lst")) < 0.01


def save_program(spoiler):
    """Write a program that runs MODFLOW, after the shell's `spoiler` in the second realization."""
    Path("spoilt").write_text(f'#!/bin/sh\ncase "$PWD" in *_002) {spoiler};; esac\nexec "{MF6}"\n')
    Path("spoilt").chmod(0o755)


@posix_only
@pytest.mark.parametrize(
    ("settings", "cause"),
    [("1e-9\\nINNER_RCLOSE 1e-9", "did not converge"), ("9\\nINNER_RCLOSE 999", "inflow and outflow differ by")],
)
def test_a_run_that_fails_costs_only_itself(settings, cause, capsys):
    save_stack("stack.tif", np.random.default_rng(0).lognormal(0, 2, (3, 1, 20, 20)), categorical=False)
    solver = "BEGIN NONLINEAR\\nOUTER_DVCLOSE 9\\nOUTER_MAXIMUM 2\\nEND NONLINEAR\\nBEGIN LINEAR\\nINNER_MAXIMUM 1\\n"
    save_program(f"printf '{solver}INNER_DVCLOSE {settings}\\nEND LINEAR\\n' > aquifer.ims")
    succeeds(f"{SOLVE} --mf6 spoilt --threads 2")
    said = capsys.readouterr().err
    assert "realization_002 failed" in said and cause in said and "1 of 3 runs failed" in said
    assert np.isnan(load("heads.tif")).mean(axis=(1, 2)).tolist() == [0, 1, 0]
    assert Path("flow/realization_002/mfsim.lst").exists() and not Path("flow/realization_002/aquifer.hds").exists()
    succeeds("summarize --input heads.tif --output summary.tif")
    np.testing.assert_allclose(load("summary.tif")[0], np.nanmean(load("heads.tif"), axis=0), rtol=1e-6)


@posix_only
def test_another_program_is_named_as_such(capsys):
    save_stack("stack.tif", np.ones((2, 1, 4, 4)), categorical=False)
    Path("other").write_text("#!/bin/sh\necho hello\n")
    Path("other").chmod(0o755)
    assert "Check that it is MODFLOW 6" in refusal(f"{SOLVE} --mf6 other", capsys)


def test_without_boundaries_the_log_and_the_heads_say_that_the_gradient_is_made_up(capsys):
    save_stack("stack.tif", np.ones((1, 1, 4, 4)), categorical=False)
    succeeds(SOLVE)
    assert "only serves to compare realizations" in capsys.readouterr().err
    assert b"only to compare realizations" in Path("heads.tif").read_bytes()


@posix_only
def test_a_water_table_that_is_missed_is_found_by_draining_the_aquifer():
    """The first attempt is spoilt. The second gets a single iteration, so it must start near its end."""
    save_stack("stack.tif", np.full((2, 3, 3, 21), 5.0), categorical=False)
    save_sides((3, 21), 35, 33)
    first = "sed -i.old 's/OUTER_MAXIMUM 100/OUTER_MAXIMUM 1/; s/OUTER_MAXIMUM 200/OUTER_MAXIMUM 1/' aquifer.ims"
    save_program(
        f"{first}; grep -q 'THETA 0.5' aquifer.ims && sed -i.old 's/OUTER_DVCLOSE.*/OUTER_DVCLOSE 0.05/' aquifer.ims"
    )
    succeeds(f"{SOLVE} --mf6 spoilt --fixed-heads sides.gpkg --unconfined")
    heads = load("heads.tif").reshape(2, 3, 3, 21)
    np.testing.assert_allclose(heads[1], heads[0], atol=0.01)
    assert "THETA 0.5" in Path("flow/realization_002/aquifer.ims").read_text()


def test_a_stack_from_assignproperties_brings_its_unit_its_anisotropy_and_its_porosity():
    save_stack("facies.tif", np.ones((1, 2, 3, 21)))
    save_sides((3, 21), 35, 33)
    Path("table.csv").write_text("code,k (m/s),k33 (m/s),porosity\n1,1e-4,1e-5,0.2\n")
    succeeds("assignproperties --input facies.tif --properties table.csv --output stack.tif")
    succeeds(f"{SOLVE} --fixed-heads sides.gpkg --time-unit days")
    arrays = Path("flow/realization_001/terraquilt")
    found = [np.fromfile(arrays / f"{name}_1.bin", offset=52)[0] for name in ("k", "k33")]
    assert [*found, np.load(arrays / "aquifer_porosity.npy")] == pytest.approx([8.64, 0.864, 0.2])
