"""The plugin's texts in the user's language."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .folders import ROOT

CONTEXT = "Terraquilt"


def tr(text: str) -> str:
    """Translate a text. `scripts/translations` finds the literal ones, and those of the definitions and models."""
    # As bytes, because PyQt takes a str here only if it is ASCII.
    return QCoreApplication.translate(CONTEXT, text.encode())


def install_translator() -> QTranslator | None:
    """Load the translation for QGIS's language, if there is one. It lasts as long as it is referenced."""
    # Only the first reflects QGIS's option --lang.
    language = QgsApplication.instance().translation() or QgsApplication.locale()
    file = ROOT / "i18n" / f"terraquilt_{language[:2]}.qm"
    translator = QTranslator()
    if not file.exists() or not translator.load(str(file)):
        return None
    QCoreApplication.installTranslator(translator)
    return translator
