"""Open a tool's form with some of it filled in."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QTimer

_open_forms: list[Any] = []  # Python would otherwise collect them


def show_form(name: str, values: dict[str, Any]) -> Any:
    """Show the form of a tool, and return it."""
    import processing

    form = processing.createAlgorithmDialog(f"terraquilt:{name}", values)
    _open_forms[:] = [*filter(_is_open, _open_forms), form]
    form.show()
    return form


def run_form(name: str, values: dict[str, Any], then: Callable[[], None]) -> None:
    """Run a tool in its form, with its progress and its Cancel button. On success, close the form and go on."""
    form = show_form(name, values)

    def go_on() -> None:
        form.close()
        then()

    after_success(form, go_on)
    form.runButton().click()


def after_success(form: Any, go_on: Callable[[], None]) -> None:
    """Call `go_on` from the event loop, each time that a form's tool has succeeded."""
    form.algorithmFinished.connect(lambda succeeded, results: succeeded and QTimer.singleShot(0, go_on))


def _is_open(form: Any) -> bool:
    try:
        return bool(form.isVisible())
    except RuntimeError:  # QGIS has deleted it
        return False
