"""Which Python runs the engine."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from qgis.core import QgsProcessingException, QgsSettings

from .folders import private_environment
from .installing.environment import REQUIREMENTS, python_in
from .installing.wheels import tested_versions
from .translation import tr


def engine_python() -> str:
    """Return the engine's interpreter, or say how to get one."""
    chosen = chosen_python()
    if chosen:
        return chosen
    if is_ready():
        return str(private_python())
    if proof().exists() and private_python().exists():
        cause = tr("Terraquilt's engine was set up for another version of the plugin.")
    else:
        cause = tr("Terraquilt's engine is not set up yet.")
    remedy = tr("Run “Set up the engine” (terraquilt:setupengine) once, under Terraquilt in the Processing toolbox.")
    raise QgsProcessingException(f"{cause} {remedy}")


def chosen_python() -> str | None:
    """Return the interpreter that the user has named, if any."""
    origins = (
        (os.environ.get("TERRAQUILT_PYTHON"), tr("the environment variable TERRAQUILT_PYTHON")),
        (QgsSettings().value("Processing/Configuration/TERRAQUILT_PYTHON"), tr("Processing's options for Terraquilt")),
    )
    for name, origin in origins:
        if name and str(name).strip():
            found = shutil.which(os.path.expanduser(str(name).strip().strip('"')))
            if found:
                return found
            message = tr(
                "The engine's interpreter {path}, named in {origin}, is missing or is not a program. "
                "Correct it, or clear it and run “Set up the engine” (terraquilt:setupengine)."
            )
            raise QgsProcessingException(message.format(path=name, origin=origin))
    return None


def private_python() -> Path:
    """Return the interpreter of the environment in the profile, whether or not it is there."""
    return python_in(private_environment())


def proof() -> Path:
    """Return the file that is written last, once the environment has run. It repeats the requirements."""
    return private_environment() / "proven.txt"


def requirements() -> str:
    """Return the packages that the engine needs and their tested versions, one a line."""
    lines = REQUIREMENTS.read_text(encoding="utf-8").splitlines()
    return "\n".join([*(line for line in lines if line and not line.startswith("#")), *tested_versions()])


def is_ready() -> bool:
    """Whether the private environment is whole, and made for these requirements."""
    return private_python().exists() and proof().exists() and proof().read_text(encoding="utf-8") == requirements()
