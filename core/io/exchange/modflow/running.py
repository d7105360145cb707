"""Find MODFLOW 6, run it, and refuse a run whose water does not add up."""

import os
import re
import shutil
import sysconfig
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ....errors import TerraquiltError
from ....flow.model import NoSolution
from ...programs import run_program
from .files import list_files
from .results import discrepancy

PROGRAM_VARIABLE = "TERRAQUILT_MF6"  # the plugin sets it to the mf6 that its set-up installed
MAX_DISCREPANCY = 0.01  # between a model's inflow and its outflow
_LONGEST_CAUSE = 400  # characters


class NotConverged(NoSolution):
    """MODFLOW read the model, but found no heads that balance."""


def program_at_hand(given: str | None) -> str | None:
    """Return the path of mf6: the one that is `given`, or the set-up's, or one on the path or beside this Python."""
    if given:
        return find_program(given)
    found = shutil.which(os.environ.get(PROGRAM_VARIABLE) or "mf6") or shutil.which(
        "mf6", path=sysconfig.get_path("scripts")
    )
    return found and os.path.abspath(found)


def find_program(given: str | None) -> str:
    """Return the path of mf6, which is needed."""
    found = shutil.which(str(Path(given).absolute())) if given else program_at_hand(None)
    if not found:
        cause = f"'{given}' is no program" if given else "mf6 is not on the path"
        raise TerraquiltError(
            f"This needs MODFLOW 6, and {cause}. In QGIS, run 'Set up the engine' with 'Install MODFLOW 6 too'. "
            "Or get it from the USGS or as conda-forge's modflow6, and give the path of mf6 (--mf6)."
        )
    return found


def program_on_worker(found: str | None) -> str:
    """Return the mf6 that was `found` where the job began, or else this machine's: a cluster's worker has its own."""
    return find_program(found if found and os.path.exists(found) else None)


def run_modflow(program: str, folder: Path, arguments: Sequence[str] = ()) -> None:
    """Run the simulation in `folder`. `NoSolution` says why MODFLOW stopped."""
    try:
        code, printed = run_program(program, folder, arguments)
    except OSError as error:
        raise TerraquiltError(f"'{program}' cannot be run: {error.strerror}. Give the path of mf6.") from error
    if not code and "Normal termination" in printed:
        return
    if re.search(r"convergence failure|failed to (meet|converge)", printed, re.IGNORECASE):
        raise NotConverged("MODFLOW did not converge")
    report = re.split(r"ERROR REPORT:|Run start date.*", printed)[-1].partition("UNIT ERROR REPORT")[0]
    said = " ".join(report.split())[:_LONGEST_CAUSE].rstrip(".")
    if "MODFLOW" not in printed:
        raise NoSolution(f"'{program}' ended with code {code} and said {said!r}. Check that it is MODFLOW 6")
    raise NoSolution(f"MODFLOW stopped with code {code}: {said}")


def check_budget(listing: Path) -> None:
    """Refuse the run that wrote this listing of a flow model, unless its inflow and outflow agree."""
    share = discrepancy(listing) if listing.is_file() else None
    if share is None:
        raise NoSolution(f"MODFLOW wrote no budget into {listing.name}")
    if share > MAX_DISCREPANCY:
        raise NotConverged(
            f"its inflow and outflow differ by {100 * share:.3g}%, and heads that are out by over "
            f"{MAX_DISCREPANCY:.0%} cannot be trusted"
        )


def objection_to(program: str, folder: Path, scratch: Path) -> str | None:
    """Return what MODFLOW finds wrong with the input in `folder`. It reads a copy in `scratch`, and solves nothing."""
    with tempfile.TemporaryDirectory(dir=scratch) as copy:
        list_files(folder).copy_to(Path(copy))
        try:
            run_modflow(program, Path(copy), ("--mode", "validate"))
        except NoSolution as error:
            return str(error)
    return None
