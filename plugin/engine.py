"""Hand a command to the engine, and pass on what it says."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

from .child import run_child
from .folders import ROOT, modflow_program
from .loaded import LoadedLayers
from .process import Ending
from .temporary import temporary_folder
from .translation import tr

_PROTOCOL = {"TERRAQUILT_PROTOCOL": "1", "TERRAQUILT_RELEASES": "1"}
_TEMPORARY_FOLDERS = ("TMPDIR", "CPL_TMPDIR", "TERRAQUILT_SCRATCH")  # Python's, GDAL's, and that for resuming
_NO_RUNTIME = "DLL load failed"


class Answer(NamedTuple):
    """The engine's results, or else why it could not do the job."""

    results: dict[str, Any]
    refusal: str = ""


def run_engine(python: str, arguments: Sequence[str], feedback: QgsProcessingFeedback) -> dict[str, Any]:
    """Return the results of a job that must succeed."""
    answer = ask_engine(python, arguments, feedback)
    if answer.refusal:
        raise QgsProcessingException(answer.refusal)  # QGIS would show a subclass with its traceback
    return answer.results


def ask_engine(
    python: str, arguments: Sequence[str], feedback: QgsProcessingFeedback, context: QgsProcessingContext | None = None
) -> Answer:
    """Run the command `terraquilt` from the plugin's folder. Its outputs may replace layers of the project."""
    last: dict[str, Any] = {}
    loaded = LoadedLayers(context.project() if context else None)
    scratch = dict.fromkeys(_TEMPORARY_FOLDERS, temporary_folder(context)) if context else {}
    modflow = {"TERRAQUILT_MF6": str(modflow_program())} if modflow_program().is_file() else {}

    def on_line(line: str) -> str | None:
        message = _parsed(line)
        last.update(message)
        if "release" in message:
            loaded.release(message["release"])
            return "released"
        if "restore" in message:
            loaded.restore()
            return "restored"
        if "progress" in message:
            feedback.setProgress(100 * message["progress"])
        elif "info" in message:
            feedback.pushInfo(message["info"])
        elif "warning" in message:
            feedback.pushWarning(message["warning"])
        elif not message:
            feedback.pushConsoleInfo(line)
        return None

    try:
        ending = run_child([python, str(ROOT), *arguments], feedback, on_line, {**_PROTOCOL, **scratch, **modflow})
    finally:
        loaded.restore()
    if _NO_RUNTIME in ending.complaints and ending.code != 0:
        raise QgsProcessingException(f"{_failure(python, ending)}\n{ending.complaints}")
    if "error" in last:
        return Answer({}, last["error"])
    if ending.code != 0 or "results" not in last:
        raise QgsProcessingException(f"{_failure(python, ending)}\n{ending.complaints}".strip())
    if ending.complaints:
        feedback.pushConsoleInfo(ending.complaints)
    return Answer(last["results"] or {})


def _parsed(line: str) -> dict[str, Any]:
    try:
        message = json.loads(line)
    except ValueError:
        return {}
    return message if isinstance(message, dict) else {}


def _failure(python: str, ending: Ending) -> str:
    if _NO_RUNTIME in ending.complaints:
        message = tr(
            "The engine ({python}) lacks a library of Windows. Install the Microsoft Visual C++ Redistributable for "
            "x64, and run “Set up the engine” (terraquilt:setupengine) again."
        )
    elif "ModuleNotFoundError" in ending.complaints or "ImportError" in ending.complaints:
        message = tr(
            "The engine's interpreter {python} lacks a package. If you chose it, install the plugin's "
            "requirements.txt there. Otherwise run “Set up the engine” (terraquilt:setupengine) again."
        )
    elif ending.is_crash:
        message = tr(
            "The engine ({python}) was stopped by the system (exit code {code}), most often for lack of memory. "
            "Try a smaller grid or fewer threads."
        )
    else:
        message = tr(
            "The engine ({python}) ended without a result (exit code {code}). "
            "Run “Set up the engine” (terraquilt:setupengine) to check it."
        )
    return message.format(
        python=python, code=f"{ending.code:#x}" if ending.is_crash and ending.code > 0 else ending.code
    )
