"""An untested numba is trusted only once it has given known results."""

import os
import subprocess
import sys

import pytest
from commands import ROOT

PROGRAM = """
import logging, runpy, numba
from llvmlite import ir
from pathlib import Path
logging.basicConfig(level=20)
numba.version_info = numba.version_info._replace(short=(9, 0))
runpy.run_path({root!r} + "/__main__.py")["load_package"](Path({root!r}))
{change}
from terraquilt.core.kernels import jit
print("private parts:", jit.uses_private_parts)
"""
OPAQUE_POINTERS = """
import sys
typed = ir.Type.as_pointer
is_ours = lambda: sys._getframe(2).f_globals["__name__"].startswith("terraquilt")
ir.Type.as_pointer = lambda kind, *space: ir.PointerType() if is_ours() else typed(kind, *space)
cast = ir.IRBuilder.bitcast  # it would hand back a typed pointer, which it deems equal
ir.IRBuilder.bitcast = lambda builder, value, kind, name="": (
    builder.inttoptr(builder.ptrtoint(value, ir.IntType(64)), kind) if type(kind) is ir.PointerType
    else cast(builder, value, kind, name)
)
"""
NO_SUCH_OPTION = """
njit = numba.njit
def strict(*given, **options):
    if "no_cfunc_wrapper" in options and "_nrt" in options:
        raise KeyError("Unrecognized options: _nrt")
    return njit(*given, **options)
numba.njit = strict
"""
MISCOMPILED = "ir.IRBuilder.fsub = ir.IRBuilder.fadd"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (OPAQUE_POINTERS, ["checked against known results", "private parts: True"]),
        (NO_SUCH_OPTION, ["right but slower", "private parts: False"]),
        (MISCOMPILED, ["TerraquiltError", "cannot be trusted", "from vectors of floats.", "constraints.txt"]),
    ],
    ids=["pointers have no type", "a private option has gone", "the machine code is wrong"],
)
def test_a_later_numba(tmp_path, change, words):
    command = [sys.executable, "-c", PROGRAM.format(root=str(ROOT), change=change)]
    done = subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, capture_output=True, text=True)
    assert all(word in done.stdout + done.stderr for word in words), done.stderr
