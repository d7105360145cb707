"""Files that last until QGIS ends."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingUtils


def temporary_folder(context: QgsProcessingContext) -> str:
    """Return Processing's temporary folder, or from QGIS 3.32 the one that a run's Algorithm Settings name."""
    if hasattr(context, "temporaryFolder"):
        return QgsProcessingUtils.tempFolder(context)
    return QgsProcessingUtils.tempFolder()


def temporary_file(name: str, extension: str, context: QgsProcessingContext) -> str:
    """Return a new path in Processing's temporary folder, named so that the engine's messages tell the layer."""
    stem = re.sub(r"[^\w -]", "_", name)[:60].strip(" -_") or "layer"
    return str(Path(tempfile.mkdtemp(dir=temporary_folder(context))) / f"{stem}.{extension}")
