"""A kernel's fingerprint changes with all that it draws on, and with nothing else."""

import importlib
import shutil
import sys
from collections import namedtuple

import numba
import pytest
from commands import ROOT

FILES = {
    "__init__": "",
    "tuning": "import numpy as np\nWIDTH = 4\nDEPTH = 2\nTABLE = np.array([1, 2])\nUNUSED = 7\n",
    "vectors": "from numba.extending import intrinsic\n\ndef emit():\n    return 'add'\n\n"
    "@intrinsic\ndef join(_, value):\n    return emit()\n",
    "part": "from .jit import step\nfrom . import tuning, vectors\n\n"
    "@step\ndef part():\n    return vectors.join(tuning.DEPTH) + tuning.TABLE[0]\n",
    "whole": "from .jit import kernel\nfrom .part import part\nfrom .tuning import WIDTH\n\n"
    "@kernel\ndef whole():\n    return part() + WIDTH\n",
}


@pytest.fixture
def fingerprint(tmp_path, monkeypatch):
    """Return the fingerprint of the kernel of a small package, with one text in it replaced."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "edited").mkdir()
    for source in (ROOT / "core" / "kernels").glob("*.py"):
        shutil.copyfile(source, tmp_path / "edited" / source.name)  # Wine lacks the call that copytree makes

    def of(old="", new="", signature=()):
        for name, text in FILES.items():
            (tmp_path / "edited" / f"{name}.py").write_text(text.replace(old, new))
        importlib.invalidate_caches()
        try:
            whole = importlib.import_module("edited.whole").whole
            return sys.modules["edited.fingerprint"].fingerprint(whole.py_func, "", signature)
        finally:
            for name in [name for name in sys.modules if name.partition(".")[0] == "edited"]:
                del sys.modules[name]

    return of


@pytest.mark.parametrize(
    ("old", "new"),
    [("WIDTH = 4", "WIDTH = 5"), ("DEPTH = 2", "DEPTH = 3"), ("[1, 2]", "[3, 2]"), ("'add'", "'sub'"), ("[0]", "[1]")],
    ids=["an imported number", "a module's number", "an array", "an intrinsic of a module", "a step"],
)
def test_it_follows_what_the_kernel_reads(fingerprint, old, new):
    assert fingerprint(old, new) != fingerprint()


def test_it_ignores_a_number_that_no_kernel_reads(fingerprint):
    assert fingerprint("UNUSED = 7", "UNUSED = 8") == fingerprint()


def test_it_follows_the_order_of_the_members_of_an_argument(fingerprint):
    first, second = (numba.typeof((namedtuple("Size", names)(1, 2), 0.5)) for names in ("rows columns", "columns rows"))
    assert fingerprint(signature=[first]) != fingerprint(signature=[second])
