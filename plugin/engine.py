"""Hand a command to the engine, and pass on what it says."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .child import run_child
from .folders import ROOT
from .translation import tr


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


def ask_engine(python: str, arguments: Sequence[str], feedback: QgsProcessingFeedback) -> Answer:
    """Run the command `terraquilt` from the plugin's folder."""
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
        return Answer({}, last["error"])
    if code != 0 or "results" not in last:
        raise QgsProcessingException(f"{_failure(python, code, complaints)}\n{complaints}".strip())
    if complaints:
        feedback.pushConsoleInfo(complaints)
    return Answer(last["results"] or {})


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
