"""Set up the engine: the one tool that QGIS runs itself."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QLockFile

from ..plugin.folders import private_environment
from ..plugin.translation import tr
from .described import DescribedAlgorithm
from .setup_definition import TOOL

if TYPE_CHECKING:
    from ..plugin.installing.installation import Order


class SetupEngine(DescribedAlgorithm):
    """Installs the engine's packages, compiles its kernels and proves that it runs."""

    def __init__(self) -> None:
        super().__init__(TOOL)

    def createInstance(self) -> SetupEngine:
        return SetupEngine()

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        from ..plugin.installing.installation import Order
        from ..plugin.installing.modflow import install_modflow
        from ..plugin.interpreter import chosen_python

        feedback = feedback or QgsProcessingFeedback()
        if self.parameterAsBoolean(parameters, "MODFLOW", context):
            feedback.setProgressText(tr("Installing MODFLOW 6…"))
            install_modflow(feedback)
        python = chosen_python()
        if python:
            feedback.pushInfo(tr("You chose the interpreter {python}, so nothing is installed.").format(python=python))
            _prove(python, feedback)
        else:
            wants_dask = self.parameterAsBoolean(parameters, "DASK", context) or _dask_mark().exists()
            order = Order(
                base=self.parameterAsFile(parameters, "BASE_PYTHON", context),
                extras=("distributed",) if wants_dask else (),
                may_download_python=self.parameterAsBoolean(parameters, "DOWNLOAD_PYTHON", context),
            )
            python = _set_up_alone(order, self.parameterAsBoolean(parameters, "REINSTALL", context), feedback)
        feedback.pushInfo(tr("The engine is ready."))
        return {"PYTHON": python}


def _dask_mark() -> Path:
    """Return the file that says that the environment has Dask. It lies beside it, to outlast a new one."""
    return private_environment().with_name("with-dask")


def _set_up_alone(order: Order, reinstall: bool, feedback: QgsProcessingFeedback) -> str:
    folder = private_environment()
    lock = QLockFile(f"{folder}.lock")
    lock.setStaleLockTime(0)  # stale only once its process has gone
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        if not lock.tryLock(0) and lock.error() == QLockFile.LockError.LockFailedError:
            raise QgsProcessingException(tr("The engine is already being set up. Wait for that run to end."))
        return _set_up(order, reinstall, feedback)
    except OSError as error:
        message = tr("The engine's folder {folder} cannot be written: {cause}. Check its permissions and the disk.")
        raise QgsProcessingException(message.format(folder=folder, cause=error.strerror)) from None
    finally:
        lock.unlock()


def _set_up(order: Order, reinstall: bool, feedback: QgsProcessingFeedback) -> str:
    from ..plugin.installing.installation import install
    from ..plugin.interpreter import is_ready, private_python, proof, requirements

    python = str(private_python())
    lacks_dask = order.extras and not _dask_mark().exists()
    if is_ready() and not (reinstall or order.base or lacks_dask):
        try:
            _prove(python, feedback)
            return python
        except QgsProcessingException as error:
            if feedback.isCanceled():
                raise
            feedback.pushWarning(f"{tr('The engine no longer runs, and is installed anew.')}\n{error}")
    steps = QgsProcessingMultiStepFeedback(2, feedback)
    feedback.setProgressText(tr("Installing the engine's packages…"))
    install(order, steps)
    steps.setCurrentStep(1)
    _prove(python, steps)
    proof().write_text(requirements(), encoding="utf-8")
    if order.extras:
        _dask_mark().touch()
    return python


def _prove(python: str, feedback: QgsProcessingFeedback) -> None:
    from ..plugin.engine import run_engine

    feedback.setProgressText(tr("Compiling the kernels and trying the tools…"))
    run_engine(python, ["--bridge", "rehearse", QgsProcessingUtils.tempFolder()], feedback)
