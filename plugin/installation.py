"""Make the engine's private environment."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from . import environment, pythons
from .child import is_cancelled, run_child
from .folders import private_environment
from .process import Cancelled, quoted
from .proxy import proxy_variables
from .translation import tr


class Order(NamedTuple):
    """What the user asked of the set-up."""

    base: str  # the interpreter to start from; empty for the first that is fit
    extras: tuple[str, ...]  # packages beside the requirements
    may_download_python: bool


def install(order: Order, feedback: QgsProcessingFeedback) -> None:
    """Make the environment anew."""
    folder = private_environment()
    candidates = [order.base] if order.base else pythons.interpreters()
    try:
        fit = next((python for python in candidates if pythons.is_fit(python, lambda: is_cancelled(feedback))), None)
    except Cancelled:
        raise QgsProcessingException(tr("Cancelled.")) from None
    with proxy_variables() as variables:
        if fit:
            steps = environment.made_by_venv(fit, folder, order.extras)
        elif not order.base and order.may_download_python and (uv := _uv(variables, feedback)):
            steps = environment.made_by_uv(uv, folder, order.extras)
            variables = {"UV_PYTHON_INSTALL_DIR": str(folder.with_name("python")), **variables}
        else:
            message = tr(
                "Found no Python 3.10 or later that can make an environment (tried: {tried}). Install Python from its "
                "makers, or on Debian and Ubuntu the package python3-venv, and run this again. Or name an interpreter "
                "under the advanced parameters, or allow the download of one there."
            )
            raise QgsProcessingException(message.format(tried=", ".join(candidates)))
        shutil.rmtree(folder, ignore_errors=True)
        for step in steps:
            _perform(step, variables, feedback)
            feedback.setProgress(10 if step is steps[0] else 100)


def _uv(variables: Mapping[str, str], feedback: QgsProcessingFeedback) -> str | None:
    """Return uv, which can download a Python. If it is missing, QGIS's own Python fetches it."""
    feedback.pushInfo(tr("This machine has no Python that can run the engine, so one is downloaded with uv."))
    if found := pythons.which("uv"):
        return found
    if not (own := pythons.own_python()):
        return None
    command, uv = environment.fetching_uv(own, private_environment().with_name("uv"))
    homes = {name: os.environ[name] for name in ("PYTHONHOME", "PYTHONPATH") if name in os.environ}
    try:
        _perform(command, {**variables, **homes}, feedback)
    except QgsProcessingException as error:
        if feedback.isCanceled():
            raise
        feedback.pushWarning(str(error))
        return None
    return uv


def _perform(command: Sequence[str], variables: Mapping[str, str], feedback: QgsProcessingFeedback) -> None:
    feedback.pushCommandInfo(quoted(command))
    code, complaints = run_child(command, feedback, feedback.pushConsoleInfo, variables)
    if code != 0:
        message = tr(
            "The engine could not be installed in {folder}. Check the network, the proxy in QGIS's options and "
            "the free disk space, then run this tool again. The installer said:"
        )
        raise QgsProcessingException(f"{message.format(folder=private_environment())}\n{complaints}")
