"""Run MODFLOW 6 on a simulation that we wrote, and read its heads."""

import shutil
from pathlib import Path

import numpy as np

from ....errors import TerraquiltError
from ...programs import run_program
from .arrays import quiet_flopy
from .standalone import HEAD_FILE

_INACTIVE = 1e29  # MODFLOW gives inactive cells a head of 1e30


def find_program(given: str | None) -> str:
    """Return the path of mf6."""
    found = shutil.which(str(Path(given).absolute()) if given else "mf6")
    if not found:
        cause = f"'{given}' is no program" if given else "mf6 is not on the path"
        raise TerraquiltError(
            f"The heads need MODFLOW 6, and {cause}. Get it from the USGS or as conda-forge's modflow6, and give the "
            "path of mf6 (--mf6); or leave the heads out."
        )
    return str(Path(found).absolute())


def solve_heads(program: str, folder: Path) -> np.ndarray:
    """Run the simulation in `folder`, and return its heads as (z, y, x) from the bottom up."""
    from flopy.utils import HeadFile

    try:
        code, printed = run_program(program, folder)
    except OSError as error:
        raise TerraquiltError(f"'{program}' cannot be run: {error.strerror}. Give the path of mf6.") from error
    if code or not (folder / HEAD_FILE).exists():
        said = " ".join(printed.split())[-300:]
        raise TerraquiltError(
            f"'{program}' did not solve {folder.name}. It said: {said!r}. Check that it is MODFLOW 6. If so, export "
            "without the heads, and see the listing file of a run."
        )
    with quiet_flopy():
        file = HeadFile(folder / HEAD_FILE, precision="double")
        try:
            heads = file.get_data()[::-1]
        finally:
            file.close()
    return np.where(abs(heads) < _INACTIVE, heads, np.nan)
