"""A finished run is never lost to a file that cannot be replaced, and several outputs arrive all or none."""

import contextlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import refusal, succeeds
from rasters import blobs, save

from terraquilt.core import TerraquiltError
from terraquilt.core.io import arrival, output

pytestmark = pytest.mark.usefixtures("in_empty_folder")


@contextlib.contextmanager
def locked(name):
    """Windows does not replace a file that is open. The nearest that Linux has is an immutable one."""
    if sys.platform == "win32":
        with open(name):
            yield
        return
    if not shutil.which("chattr") or subprocess.run(["chattr", "+i", name], capture_output=True).returncode:
        pytest.skip("a file cannot be locked here")
    try:
        yield
    finally:
        subprocess.run(["chattr", "-i", name], check=True)


def contents():
    return {str(path): path.read_text() for path in Path().rglob("*") if path.is_file()}


def write_two():
    with output.replacing("a.tif") as draft:
        draft.write_text("new a")
        draft.with_name("a.tif.aux.xml").write_text("new names")
    with output.replacing("b.csv") as draft:
        draft.write_text("new b")


OLD = {"a.tif": "old a", "a.tif.ovr": "old overviews", "b.csv": "old b", "b-2.csv": "an earlier one"}
KEPT = {"a-3.tif": "new a", "a-3.tif.aux.xml": "new names", "b-3.csv": "new b"}


@pytest.fixture
def old_files():
    for name, text in OLD.items():
        Path(name).write_text(text)


def test_a_locked_output_is_refused_before_any_work(capsys):
    save("image.tif", blobs())
    Path("a.tif").write_text("old")
    with locked("a.tif"):
        message = refusal("quilt --training-image image.tif --output a.tif", capsys)
    assert message.startswith("Error: The output 'a.tif'") and "another name" in message


def test_a_lock_that_comes_late_leaves_the_old_outputs_and_keeps_the_new_ones(old_files):
    failure = pytest.raises(TerraquiltError, match=r"'b.csv'.*a-3.tif' and .*b-3.csv'")
    with contextlib.ExitStack() as locks, failure, output.planning(()):
        write_two()
        locks.enter_context(locked("b.csv"))
    assert contents() == OLD | KEPT


def test_moves_that_were_made_are_undone_when_a_later_one_fails(old_files):
    with pytest.raises(TerraquiltError, match="nothing is lost"), output.planning(()):
        write_two()
        os.remove("b.csv")
        os.mkdir("b.csv")
        Path("b.csv", "in the way").write_text("mine")
    expected = {name: text for name, text in OLD.items() if name != "b.csv"}
    assert contents() == expected | KEPT | {os.path.join("b.csv", "in the way"): "mine"}


def test_a_folder_that_cannot_be_filled_is_kept_beside_it():
    with pytest.raises(TerraquiltError, match="flow-2"), output.filling("flow") as draft:
        for name in ("first", "second"):
            (draft / name).write_text(name)
        os.makedirs("flow/second/in the way")
    assert contents() == {os.path.join("flow-2", name): name for name in ("first", "second")}


def test_the_parts_of_an_old_shapefile_go_with_it():
    for ending in (".shp", *arrival.SHAPEFILE_PARTS):
        Path(f"a{ending}").write_text("old")
    with output.replacing("a.shp") as draft:
        for ending in (".shp", ".dbf"):
            draft.with_suffix(ending).write_text("new")
    assert contents() == {"a.shp": "new", "a.dbf": "new"}


def test_a_draft_folder_has_the_rights_of_any_other():
    os.mkdir("plain")
    with output.replacing("a.csv") as draft:
        draft.write_text("new")
        assert draft.parent.stat().st_mode == os.stat("plain").st_mode


def test_wildcards_that_no_shell_has_expanded_are_matched():
    os.mkdir("[maps]")
    for seed in (1, 2):
        succeeds(f"makeimage --columns 40 --rows 40 --seed {seed} --output [maps]/image{seed}.tif")
    points = [f"{7 * n % 40 + 0.5},{17 * n % 39 + 0.5},{n % 2}" for n in range(40)]
    Path("points.csv").write_text("\n".join(["x,y,facies", *points]))
    succeeds("selectimage --candidates [maps]/*.tif --hard-data points.csv --output ranking.csv")
    assert all(f"image{seed}" in Path("ranking.csv").read_text() for seed in (1, 2))
