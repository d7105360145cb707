"""Where the plugin's files are."""

from __future__ import annotations

import sys
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon

ROOT = Path(__file__).resolve().parents[1]


def icon(name: str) -> QIcon:
    """Return the icon of the tool called `name`."""
    return QIcon(str(ROOT / "plugin" / "icons" / f"{name}.svg"))


def manual_page(tool: str = "") -> str:
    """Return the address of a tool's page of the manual, or of its first page. A checkout has only its sources."""
    page = ROOT / "manual" / (f"tool-{tool}.html" if tool else "start.html")
    source = ROOT / ("docs/tools.md" if tool else "docs/start.md")
    return (page if page.exists() else source).as_uri()


def private_environment() -> Path:
    """Return the engine's folder. It is in the profile, since an upgrade deletes the plugin's own."""
    return Path(QgsApplication.qgisSettingsDirPath()).absolute() / "terraquilt" / "engine"


def modflow_program() -> Path:
    """Return where the set-up puts mf6: beside the engine's folder, to outlast a new one."""
    return private_environment().with_name("modflow") / ("mf6.exe" if sys.platform == "win32" else "mf6")
