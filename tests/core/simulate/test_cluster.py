"""A real Dask cluster on loopback gives the local stack, bit for bit."""

import contextlib
import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, refusal, succeeds
from rasters import blobs, save

from terraquilt.core.cli.console import Terminal
from terraquilt.core.simulate import cluster

distributed = pytest.importorskip("distributed")

JOB = "--training-image image.tif --hard-data points.csv --extent 0 0 90 60 --seed 5"
ON_LOOPBACK = {"host": "127.0.0.1", "protocol": "tcp://", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs())
    Path("points.csv").write_text("x,y,value\n5.5,7.5,2\n70.5,41.5,0\n")


@pytest.fixture
def scheduler():
    with distributed.LocalCluster(n_workers=0, processes=False, **ON_LOOPBACK) as local:
        yield local


@contextlib.contextmanager
def workers(scheduler, count):
    """Start workers that are processes of their own, and find the checkout as the package `terraquilt`."""
    Path("site").mkdir()
    Path("site/terraquilt").symlink_to(ROOT)
    options = "--nthreads 1 --no-nanny --no-dashboard --host 127.0.0.1 --dashboard-address 127.0.0.1:0"
    arguments = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address, *options.split()]
    environment = os.environ | {"PYTHONPATH": str(Path("site").resolve())}
    processes = [subprocess.Popen(arguments, env=environment) for _ in range(count)]
    try:
        scheduler.wait_for_workers(count, 120)
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def sendings(scheduler):
    return len({entry[0] for entry in scheduler.scheduler.transition_log if "_same" in str(entry[0])})


def test_the_stack_is_the_local_one_though_a_worker_is_killed_halfway(scheduler, monkeypatch):
    job = f"quilt {JOB} --realizations 150 --output"
    succeeds(f"{job} local.tif")
    with workers(scheduler, 2) as (victim, _):
        monkeypatch.setattr(Terminal, "advance", lambda console, share: share >= 0.5 and victim.kill())
        succeeds(f"{job} remote.tif --scheduler {scheduler.scheduler_address}")
        assert victim.wait(10) == -9
        assert sendings(scheduler) == 1  # of the image
        for method in ("fpsim", "gosim"):
            succeeds(f"{method} {JOB} --realizations 2 --output here.tif")
            succeeds(f"{method} {JOB} --realizations 2 --output there.tif --scheduler {scheduler.scheduler_address}")
            assert Path("there.tif").read_bytes() == Path("here.tif").read_bytes()
    assert Path("remote.tif").read_bytes() == Path("local.tif").read_bytes()


def test_conditions_folds_and_gaps_give_the_local_result(scheduler):
    image, east = blobs(), np.tile(np.linspace(0, 1, 56, dtype=np.float32), (40, 1))
    save("trend.tif", east)
    save("gappy.tif", np.where(abs(east - 0.5) < 0.08, np.nan, east + image))
    rows = [f"{7 * n % 56 + 0.5},{39.5 - 3 * n % 40},{image[3 * n % 40, 7 * n % 56]}" for n in range(40)]
    Path("points.csv").write_text("\n".join(["x,y,value", *rows]))
    site = "--training-image image.tif --hard-data points.csv --auxiliary trend.tif --derive-auxiliary eastward"
    site += " --rotation 20 --proportions 1=0.4"
    jobs = {
        f"directsampling {site} --output": ".tif",
        f"crossvalidate {site} --methods quilt directsampling --folds 2 --output page.html --scores": ".csv",
        "fillgaps --input gappy.tif --auxiliary trend.tif --output": ".tif",
    }
    with workers(scheduler, 2):
        for job, ending in jobs.items():
            earlier = sendings(scheduler)
            succeeds(f"{job} here{ending} --realizations 3 --seed 1")
            succeeds(f"{job} there{ending} --realizations 3 --seed 1 --scheduler {scheduler.scheduler_address}")
            assert Path(f"there{ending}").read_bytes() == Path(f"here{ending}").read_bytes(), job
            assert sendings(scheduler) == earlier + 1


def test_a_scheduler_that_is_not_there(monkeypatch, capsys):
    monkeypatch.setattr(cluster, "_PATIENCE", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        message = refusal(f"quilt {JOB} --output a.tif --scheduler {address}", capsys)
        assert f"No Dask scheduler answers at {address}" in message
        succeeds(f"varmax {JOB} --realizations 2 --output a.tif --scheduler {address}")
    assert "runs locally" in capsys.readouterr().err
