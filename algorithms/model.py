"""The shipped models, as tools of the provider."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm, QgsXmlUtils
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtXml import QDomDocument

from ..plugin.folders import ROOT, icon
from ..plugin.translation import tr
from .described import group_label

# The keys of a model file under which stand texts that the user sees.
SHOWN_TEXTS = ("model_name", "description", "component_description", "help", "ALG_DESC", "SHORT_DESCRIPTION")


def model_files() -> list[Path]:
    """Return the shipped models' files, which the model designer opens too."""
    return sorted((ROOT / "plugin" / "models").glob("*.model3"))


class ShippedModel(QgsProcessingModelAlgorithm):
    """A model that is known by its file's name in every language."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self._file = file
        document = QDomDocument()
        document.setContent(file.read_bytes())
        model = _translated(QgsXmlUtils.readVariant(document.documentElement()))
        self._label = model["model_name"]
        self.loadVariant(model)

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._file)

    def name(self) -> str:
        return self._file.stem

    def displayName(self) -> str:
        return self._label

    def groupId(self) -> str:
        return "models"

    def group(self) -> str:
        return group_label("models")

    def icon(self) -> QIcon:
        return icon("model")

    def tags(self) -> list[str]:
        return [tr("model"), tr("workflow")]

    def shortHelpString(self) -> str:
        return self.helpContent()["ALG_DESC"]


def _translated(item: dict[str, Any]) -> dict[str, Any]:
    for key, value in item.items():
        if isinstance(value, dict):
            _translated(value)
        elif key in SHOWN_TEXTS and value:
            item[key] = tr(value)
    return item
