"""What cannot fit is refused before it is allocated, with its size and a remedy."""

import shutil
import sys

import numpy as np
import pytest
import rasterio
from commands import finish, refusal, start
from rasters import UTM, blobs, load, save

from terraquilt.core import TerraquiltError, limits

QUILT = "quilt --training-image image.tif --output out.tif"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--extent 0 0 50000 20000 --cell-size 0.001", ("50,000,000 x 20,000,000", "2,147,483,647", "degrees")),
        ("--extent 0 0 1e300 1e300 --cell-size 1e-300", ("limit is",)),
        ("--realizations 65536", ("65,536 bands", "fewer realizations")),
        ("--extent 0 0 46000 46000 --realizations 65535", ("disk space", "1.4 TB needed")),
    ],
)
def test_a_job_past_a_limit(options, words, capsys):
    if "disk space" in words and shutil.disk_usage(".").free > 1e12:
        pytest.skip("this disk has room for the job")
    message = refusal(f"{QUILT} {options}", capsys)
    assert all(word in message for word in words), message


def test_too_many_classes(capsys):
    save("image.tif", np.arange(900, dtype=np.int16).reshape(30, 30))
    assert "more than 255" in refusal(f"{QUILT} --variable-type categorical", capsys)
    assert "more than 255" in refusal("summarize --input image.tif --variable-type categorical --output a.tif", capsys)


def test_too_many_points():
    limits.require_points(50_000_000, "hard data")
    with pytest.raises(TerraquiltError, match="50,000,001 points"):
        limits.require_points(50_000_001, "hard data")


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
def test_under_a_memory_cap(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each of its threads reserves memory
    capped = ["prlimit", f"--as={2 * 10**9}"]
    rasterio.open("huge.tif", "w", "GTiff", 30_000, 30_000, 1, dtype="uint8", sparse_ok=True, **UTM).close()
    for options, size in (("--like huge.tif", "a realization of"), ("--training-image huge.tif", "'huge.tif', of")):
        code, messages = finish(start(f"{QUILT} {options}", capped))
        assert code == 1 and "too little memory" in messages and f"{size} 30,000 x 30,000 cells" in messages
    assert finish(start(f"{QUILT} --realizations 3 --threads 2", capped))[0] == 0
    assert load("out.tif").shape == (3, 40, 56)


def test_the_cap_of_a_container_counts_and_its_cached_files_give_way(tmp_path):
    files = {
        "jobs/memory.max": "1000",
        "jobs/memory.current": "700",
        "jobs/memory.stat": "anon 500\nactive_file 50\ninactive_file 150\n",
        "jobs/mine/memory.max": "max",
        "jobs/mine/memory.current": "100",
    }
    (tmp_path / "jobs/mine").mkdir(parents=True)
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert list(limits._container_room(tmp_path, ["jobs/mine"])) == [500]


def test_free_memory_is_known_where_the_system_does_not_tell_of_its_swap(monkeypatch):
    def swap_memory():
        raise RuntimeError("PdhAddEnglishCounterW failed. Performance counters may be disabled.")

    monkeypatch.setattr("psutil.swap_memory", swap_memory)
    assert limits.free_memory() > 2**26
