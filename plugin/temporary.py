"""Files that last until QGIS ends."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from qgis.core import QgsProcessingUtils


def temporary_file(name: str, extension: str) -> str:
    """Return a new path in Processing's temporary folder, named so that the engine's messages tell the layer."""
    stem = re.sub(r"[^\w -]", "_", name)[:60].strip(" -_") or "layer"
    return str(Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder())) / f"{stem}.{extension}")
