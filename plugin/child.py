"""Run a program beside QGIS, so that Cancel ends it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from qgis.core import QgsApplication, QgsFeedback, QgsProcessingException, QgsProcessingMultiStepFeedback
from qgis.PyQt.QtCore import QThread

from .process import Cancelled, Ending, run_program
from .translation import tr


def run_child(
    arguments: Sequence[str],
    feedback: QgsFeedback,
    on_line: Callable[[str], str | None],
    variables: Mapping[str, str] | None = None,
) -> Ending:
    """Run a program as `run_program` does, with failures as Processing's."""
    try:
        return run_program(arguments, on_line, lambda: is_cancelled(feedback), variables)
    except Cancelled:
        raise QgsProcessingException(tr("Cancelled.")) from None
    except OSError as error:
        message = tr("{program} could not be started: {cause}. Check that it is a Python interpreter.")
        raise QgsProcessingException(message.format(program=arguments[0], cause=error.strerror)) from None


def is_cancelled(feedback: QgsFeedback) -> bool:
    """Whether the user has pressed Cancel."""
    # The batch dialog runs its steps on the main thread, where the click on Cancel waits in the queue.
    if (
        isinstance(feedback, QgsProcessingMultiStepFeedback)
        and QThread.currentThread() is QgsApplication.instance().thread()
    ):
        QgsApplication.processEvents()
    return feedback.isCanceled()
