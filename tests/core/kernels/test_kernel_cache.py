"""A kernel gives the right answer whatever state its cache is in."""

import os
import shutil
import subprocess
import sys

import pytest
from commands import ROOT, finish

PART = "from .jit import step\n\n@step\ndef part():\n    return {}\n"
WHOLE = "from .jit import kernel\nfrom .part import part\n\n@kernel\ndef whole(value):\n    return value + part()\n"
PROGRAM = "import logging; logging.basicConfig(level=20); from kernels.whole import whole; print('=', whole({}))"


@pytest.fixture
def package(tmp_path):
    """A package with our way of compiling, and a kernel small enough to compile often."""
    folder = tmp_path / "kernels"
    folder.mkdir()
    for name in ("jit.py", "pipeline.py", "cache.py", "ahead.py", "fingerprint.py"):
        shutil.copy(ROOT / "core" / "kernels" / name, folder)
    for name, text in {"__init__": "", "part": PART.format(1), "whole": WHOLE}.items():
        (folder / f"{name}.py").write_text(text)
    return folder


def start(package, value=10):
    environment = {name: text for name, text in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(package.parent / "home"))
    arguments = [sys.executable, "-B", "-c", PROGRAM.format(value)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen(arguments, cwd=package.parent, env=environment, **streams)


def outcome(process):
    """Return the kernel's answer, and whether the run said that it was compiling."""
    text = finish(process)[1]
    return text.split("= ")[-1].strip(), "Compiling" in text


def test_two_first_runs_at_once_then_a_warm_a_stale_and_a_damaged_cache(package):
    first, second = start(package), start(package, 0.5)
    assert (outcome(first), outcome(second)) == (("11", True), ("1.5", True))
    assert outcome(start(package, 0.5)) == ("1.5", False)
    (package / "part.py").write_text(PART.format(2))
    assert outcome(start(package)) == ("12", True)
    for file in package.glob("__pycache__/*.nb?"):
        os.truncate(file, file.stat().st_size // 2)
    assert outcome(start(package)) == ("12", True)
    for file in package.glob("__pycache__/*.nbc"):  # a block of the machine code is lost, and the length is kept
        stored = file.read_bytes()
        block = stored.index(b"\x7fELF") + 64 if b"\x7fELF" in stored else 200
        file.write_bytes(stored[:block] + bytes(512) + stored[block + 512 :])
    assert outcome(start(package)) == ("12", True)


def test_without_a_folder_for_the_cache(package):
    for file in (package / "__pycache__", package.parent / "home"):
        file.touch()  # in the place of a folder, which stops root too
    assert outcome(start(package))[0] == "11"


@pytest.mark.parametrize(
    "change",
    [
        "caching.IndexDataCacheFile.load.__signature__ = inspect.Signature()",
        "caching.Cache._load_overload = lambda self, *both, load=caching.Cache._load_overload: load(self, *both)\n"
        "caching.Cache._load_overload.__signature__ = inspect.Signature()",
    ],
    ids=["a file has other arguments", "a method has other arguments"],
)
def test_another_numba_falls_back_on_the_public_cache(package, change):
    (package / "__init__.py").write_text(f"import inspect\nfrom numba.core import caching\n{change}\n")
    assert outcome(start(package)) == ("11", False)
    stored = {file: file.stat().st_mtime_ns for file in package.glob("__pycache__/*.nbc")}
    assert outcome(start(package))[0] == "11"
    assert stored and stored == {file: file.stat().st_mtime_ns for file in package.glob("__pycache__/*.nbc")}
    (package / "part.py").write_text(PART.format(2))
    assert outcome(start(package))[0] == "12"


def test_a_later_numba_compiles_in_its_own_way(package):
    (package / "pipeline.py").write_text("raise ImportError")
    later = "import numba\nnumba.version_info = numba.version_info._replace(short=(9, 0))\n"
    (package / "__init__.py").write_text(later)
    assert outcome(start(package)) == ("11", True)
