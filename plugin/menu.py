"""The menu Plugins → Terraquilt."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QMenu

from ..definitions.parameter import Tool
from .folders import icon, manual_page
from .translation import tr


def add_menu(iface: Any, show_stepper: Callable[[], object], workflows: Sequence[Tool], setup: Tool) -> QMenu:
    """Add the menu, and return it for removal."""
    menu = iface.pluginMenu().addMenu(icon("terraquilt"), "Terraquilt")
    menu.setObjectName("terraquilt")

    def add(name: str, picture: str, label: str, act: Callable[[], object]) -> None:
        action = menu.addAction(icon(picture), label)
        action.setObjectName(f"terraquilt_{name}")
        action.triggered.connect(lambda: act())

    add("example", "terraquilt", tr("Open an example"), functools.partial(_open_example, iface, False))
    add("example_3d", "terraquilt", tr("Open a 3-D example"), functools.partial(_open_example, iface, True))
    menu.addSeparator()
    for tool in workflows:
        add(tool.name, "model", f"{tr(tool.label)}…", functools.partial(_open_form, tool.name))
    menu.addSeparator()
    add("step", "slice", tr("Step through a result"), show_stepper)
    add("section", "section", tr("Draw a live section"), lambda: _actions().draw_section(iface))
    add("view_3d", "scene", tr("Show in 3-D"), lambda: _actions().show_in_3d(iface))
    menu.addSeparator()
    add("manual", "validate", tr("Manual"), lambda: QDesktopServices.openUrl(QUrl(manual_page())))
    add(setup.name, setup.name, f"{tr(setup.label)}…", functools.partial(_open_form, setup.name))
    return menu


def _open_form(name: str) -> None:
    import processing

    processing.execAlgorithmDialog(f"terraquilt:{name}")


def _actions() -> Any:
    from .views import actions

    return actions


def _open_example(iface: Any, is_3d: bool) -> None:
    from .example import open_example

    open_example(iface, is_3d)
