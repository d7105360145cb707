"""Whatever ends a run, an existing output stays intact and no partial file takes its name."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
import rasterio.shutil
from commands import finish, posix_only, refusal, soon, start, succeeds
from rasters import blobs, load, save

from terraquilt.core import TerraquiltError
from terraquilt.core.io import output

QUILT = "quilt --training-image image.tif --output out/a.tif"
OLD = {"a.tif": b"the old output"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs())
    Path("out").mkdir()
    Path("out/a.tif").write_bytes(OLD["a.tif"])


def outputs():
    return {path.name: path.is_file() and path.read_bytes() for path in Path("out").iterdir()}


def _heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell's background job ignores it, and so would its children


heed_ctrl_c = _heed_ctrl_c if os.name == "posix" else None


def under_way():
    """Start a long job as QGIS does, and return once it is writing."""
    job = f"{QUILT} --extent 0 0 300 300 --realizations 60000 --threads 2"
    process = start(job, env=os.environ | {"TERRAQUILT_PROTOCOL": "1"}, stdin=subprocess.PIPE, preexec_fn=heed_ctrl_c)
    assert any('"progress"' in line for line in process.stdout)
    assert list(Path("out").glob(".*/a.tif"))
    return process


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, "the caller dies"])
def test_a_cancelled_run_leaves_nothing(stop):
    if isinstance(stop, int) and os.name == "nt":
        pytest.skip("Windows cannot send signals")
    with under_way() as process:
        process.send_signal(stop) if isinstance(stop, int) else process.stdin.close()
        assert process.wait(60) > 128
    assert soon(lambda: outputs() == OLD)


def test_the_draft_of_a_killed_run_goes_with_the_next_but_a_live_one_stays():
    with under_way() as process:
        output.check_writable("out/a.tif")
        assert list(Path("out").glob(".*/a.tif"))
        process.kill()
    assert {name: content for name, content in outputs().items() if name[0] != "."} == OLD
    succeeds(QUILT)
    assert list(outputs()) == ["a.tif"] and load("out/a.tif").shape == (1, 40, 56)


@pytest.mark.parametrize(
    "job",
    [
        f"{QUILT} --realizations 40 --seed 1",
        "uphilleffort --input image.tif --output efforts.csv --paths out/a.fgb",
    ],
)
def test_a_write_that_fails_at_any_point_is_noticed(job, capsys):
    resource = pytest.importorskip("resource")
    succeeds(job.replace("out/a", "whole"))
    size, unlimited = next(Path().glob("whole.*")).stat().st_size, resource.getrlimit(resource.RLIMIT_FSIZE)
    for room in (0, 300, *range(size // 8, size, size // 8), size - 200, size - 1):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, unlimited[1]))
        try:
            message = refusal(job, capsys)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, unlimited)
        assert "takes no file this large" in message and outputs() == OLD


@posix_only
def test_a_full_disk_is_named():
    script = 'mount -t tmpfs -o size=64k none out && cp image.tif out/a.tif && "$@"; ls -A out; cmp image.tif out/a.tif'
    on_small_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh"]
    if not shutil.which("unshare") or subprocess.run([*on_small_disk, "true"], capture_output=True).returncode:
        pytest.skip("a small disk cannot be mounted here")
    unchanged, messages = finish(start(f"{QUILT} --realizations 400", on_small_disk))
    assert unchanged == 0 and "the disk is full" in messages and messages.endswith("folder.\na.tif\n")


@posix_only
def test_an_unwritable_folder_is_refused_before_any_work():
    Path("out").chmod(0o555)
    code, messages = finish(start(QUILT, ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []))
    assert code == 1 and messages.startswith("Error: The output 'out/a.tif' could not be written: Permission denied")
    assert outputs() == OLD


def test_no_output_of_a_job_is_replaced_unless_all_are_written():
    with pytest.raises(TerraquiltError, match="disk is full"), output.planning(()):
        with output.replacing("out/a.tif") as draft:
            draft.write_text("new")
        with output.replacing("out/b.csv"):
            raise OSError(28, "No space left on device")
    assert outputs() == OLD


def test_what_described_the_old_output_goes_with_it():
    Path("out/a.tif.aux.xml").write_text("<PAMDataset/>")
    Path("out/a.tif.ovr").write_text("old overviews")
    succeeds(QUILT)
    assert list(outputs()) == ["a.tif"]


@pytest.mark.parametrize(
    "job",
    [
        "quilt --training-image image.tif --output out/../image.tif",
        "quilt --training-image image.tif --output link.tif",
        "quilt --training-image virtual.vrt --output image.tif",
        "quilt --training-image other.tif --like virtual.vrt --output image.tif",
        "summarize --input link.tif --output image.tif",
        "summarize --input image.tif --output new.tif --thickness image.tif",
    ],
)
def test_an_output_that_is_an_input_is_refused(job, capsys):
    (os.link if os.name == "nt" else os.symlink)("image.tif", "link.tif")
    shutil.copy("image.tif", "other.tif")
    rasterio.shutil.copy("image.tif", "virtual.vrt", driver="VRT")
    assert "is also an input" in refusal(job, capsys)
    np.testing.assert_array_equal(load("image.tif")[0], blobs())


def test_two_outputs_cannot_share_a_file(capsys):
    assert "both write" in refusal("summarize --input image.tif --output a.tif --thickness ./a.tif", capsys)


def test_a_truncated_stack_is_named(capsys):
    succeeds("quilt --training-image image.tif --realizations 20 --output stack.tif")
    os.truncate("stack.tif", os.path.getsize("stack.tif") - 100)
    assert "'stack.tif' is truncated" in refusal("summarize --input stack.tif --output out/a.tif", capsys)
    assert outputs() == OLD
