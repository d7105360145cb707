"""From boreholes to a flow model."""

import os
import shutil
from pathlib import Path


def find_mf6() -> str | None:
    """Return the mf6 that scripts/modflow installs, or the one on the path."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "terraquilt")
    installed = Path(os.environ.get("TERRAQUILT_CACHE") or home, "modflow", "bin", "mf6")
    return shutil.which(str(installed)) or shutil.which("mf6")
