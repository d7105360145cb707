"""Prove an untested numba against known results, before any kernel is trusted to it."""

import importlib
import logging
import sys

import llvmlite
import numba

from ..errors import TerraquiltError
from . import jit

log = logging.getLogger(__name__)

_TRIAL = f"{__package__}.trial"


def prove() -> None:
    """Run the trial with numba's private parts, and if they fail, without. Raise if it fails both ways."""
    versions = f"numba {numba.__version__} and llvmlite {llvmlite.__version__}"
    log.info("Terraquilt is not tested with %s, so its kernels are first checked against known results.", versions)
    if not _fault():
        return
    jit.uses_private_parts = False
    if fault := _fault():
        raise TerraquiltError(
            f"The kernels cannot be trusted with {versions}: {fault}. Install the versions in Terraquilt's "
            "constraints.txt. In QGIS, “Set up the engine” does so."
        )
    log.warning("With %s the kernels are right but slower. Terraquilt's constraints.txt has those to use.", versions)


def _fault() -> str:
    """Return what is wrong with the trial, as `jit` now compiles it."""
    for compiled in (_TRIAL, f"{__package__}.random"):
        sys.modules.pop(compiled, None)
    try:
        wrong = importlib.import_module(_TRIAL).wrong_results()
    except Exception as error:  # a compiler that has changed can raise anything
        return f"they do not compile ({type(error).__name__}: {str(error).strip().partition(chr(10))[0]})"
    return f"wrong results came from {', '.join(wrong)}" if wrong else ""
