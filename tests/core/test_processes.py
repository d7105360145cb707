"""A second process gives what this one would, and is never needed."""

import contextlib
import os
import sys

import psutil
import pytest
from commands import finish, soon, start, succeeds

from terraquilt.core.processes import SideProcess
from terraquilt.core.threads import settle_threads

two_cores = pytest.mark.skipif(settle_threads(None) == 1, reason="a second process needs a second core")


@two_cores
def test_calls_are_answered_by_one_other_process_which_then_ends():
    with contextlib.closing(SideProcess("os")) as side:
        first, second = side.submit("getpid"), side.submit("getpid")
        assert side.submit("write", 1, b"printed by a library")() == 20
        assert second() == first() != os.getpid()
    assert soon(lambda: not psutil.pid_exists(first()))


@two_cores
def test_when_the_process_is_lost_the_call_is_made_here():
    with contextlib.closing(SideProcess("os")) as side:
        psutil.Process(side.submit("getpid")()).kill()
        assert side.submit("getpid")() == os.getpid()


def test_arguments_that_cannot_be_sent_are_used_here():
    with contextlib.closing(SideProcess("functools")) as side:
        assert side.submit("reduce", lambda first, second: first + second, [1, 2, 3])() == 6


def test_a_functions_error_is_raised_here():
    with contextlib.closing(SideProcess("math")) as side, pytest.raises(ValueError):
        side.submit("sqrt", -1)()


def test_a_host_that_is_not_python_is_not_started(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/usr/bin/qgis")
    with contextlib.closing(SideProcess("os")) as side:
        assert not side.is_apart and side.submit("getpid")() == os.getpid()


@two_cores
@pytest.mark.parametrize("tool", ["makeimage", "gaussianfield --realizations 1"])
def test_validate_has_the_same_page_drawn_by_another_process(tool, in_empty_folder, monkeypatch):
    succeeds(f"{tool} --columns 60 --rows 60 --seed 1 --output image.tif")
    with open("points.csv", "w") as file:
        file.write("x,y,value\n" + "".join(f"{n % 6 * 9 + 3.5},{n // 6 * 9 + 3.5},{n % 2}\n" for n in range(36)))
    site = "--training-image image.tif --hard-data points.csv"
    succeeds(f"quilt {site} --realizations 5 --seed 1 --output stack.tif")
    succeeds(f"validate --input stack.tif {site} --threads 1 --output here.html")
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    code, text = finish(start(f"validate --input stack.tif {site} --output apart.html"))
    assert code == 0 and "numba" in text and "matplotlib" not in text
    with open("here.html", "rb") as here, open("apart.html", "rb") as apart:
        assert here.read() == apart.read()
