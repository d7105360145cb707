"""Hand a command to the engine, and pass on what it says."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .child import run_child
from .folders import ROOT
from .translation import tr


class Refusal(QgsProcessingException):
    """The engine ran, and said why it could not do the job."""


def run_engine(python: str, arguments: Sequence[str], feedback: QgsProcessingFeedback) -> dict[str, Any]:
    """Run the command `terraquilt` from the plugin's folder, and return its results."""
    last: dict[str, Any] = {}

    def on_line(line: str) -> None:
        message = _parsed(line)
        last.update(message)
        if "progress" in message:
            feedback.setProgress(100 * message["progress"])
        elif "info" in message:
            feedback.pushInfo(message["info"])
        elif "warning" in message:
            feedback.pushWarning(message["warning"])
        elif not message:
            feedback.pushConsoleInfo(line)

    code, complaints = run_child([python, str(ROOT), *arguments], feedback, on_line, {"TERRAQUILT_PROTOCOL": "1"})
    if "error" in last:
        raise Refusal(last["error"])
    if code != 0 or "results" not in last:
        raise QgsProcessingException(f"{_failure(python, code, complaints)}\n{complaints}".strip())
    if complaints:
        feedback.pushConsoleInfo(complaints)
    return last["results"] or {}


def _parsed(line: str) -> dict[str, Any]:
    try:
        message = json.loads(line)
    except ValueError:
        return {}
    return message if isinstance(message, dict) else {}


def _failure(python: str, code: int, complaints: str) -> str:
    if "ModuleNotFoundError" in complaints or "ImportError" in complaints:
        message = tr(
            "The engine's interpreter {python} lacks a package. If you chose it, install the plugin's "
            "requirements.txt there. Otherwise run “Set up the engine” (terraquilt:setupengine) again."
        )
    elif code < 0:
        message = tr(
            "The engine ({python}) was stopped by the system (exit code {code}), most often for lack of memory. "
            "Try a smaller grid or fewer threads."
        )
    else:
        message = tr(
            "The engine ({python}) ended without a result (exit code {code}). "
            "Run “Set up the engine” (terraquilt:setupengine) to check it."
        )
    return message.format(python=python, code=code)
