"""The Processing provider `terraquilt`."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import __version__, definitions
from ..definitions.parameter import Tool
from ..plugin.folders import ROOT, icon
from ..plugin.translation import tr
from .engine_tool import EngineTool
from .models.chosen_method import ChosenMethod
from .models.image_or_fit import ImageOrFit
from .models.model import ModelEntry
from .models.workflows import WORKFLOWS
from .setup_definition import TOOL as SETUP
from .setupengine import SetupEngine

PYTHON_SETTING = "TERRAQUILT_PYTHON"


class TerraquiltProvider(QgsProcessingProvider):
    """Lists the tools, with or without an engine."""

    def __init__(self) -> None:
        super().__init__()
        self._has_setting = False

    def id(self) -> str:
        return "terraquilt"

    def name(self) -> str:
        return "Terraquilt"

    def longName(self) -> str:
        return tr("Terraquilt: multiple-point geostatistics")

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return icon("terraquilt")

    def svgIconPath(self) -> str:
        return str(ROOT / "plugin" / "icons" / "terraquilt.svg")

    def supportsNonFileBasedOutput(self) -> bool:
        return False

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks this instead."""
        return [("GTiff", extension) for extension in self.supportedOutputRasterLayerExtensions()]

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return ["gpkg", "shp", "geojson", *self.supportedOutputTableExtensions()[1:]]

    def supportedOutputTableExtensions(self) -> list[str]:
        return ["gpkg", "csv", "xlsx", "ods", "dbf"]

    def loadAlgorithms(self) -> None:
        for name in definitions.tool_names():
            self.addAlgorithm(EngineTool(definitions.tool(name)))
        self.addAlgorithm(SetupEngine())
        self.addAlgorithm(ChosenMethod())
        self.addAlgorithm(ImageOrFit())
        for workflow in WORKFLOWS:
            self.addAlgorithm(ModelEntry(workflow))

    def menu_tools(self) -> tuple[list[Tool], Tool]:
        """Return what the menu offers: the workflows, and the set-up."""
        return [workflow.tool for workflow in WORKFLOWS], SETUP

    def add_setting(self) -> None:
        """Show the engine's interpreter in Processing's options, which only the desktop has."""
        from processing.core.ProcessingConfig import ProcessingConfig, Setting

        label = tr("Python interpreter of the engine (empty: the one made by “Set up the engine”)")
        # Not of the type FILE, which refuses to save any option once the file has gone.
        setting = Setting(self.name(), PYTHON_SETTING, label, "", valuetype=Setting.STRING)
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(setting)
        setting.read()
        self._has_setting = True

    def unload(self) -> None:
        if self._has_setting:
            from processing.core.ProcessingConfig import ProcessingConfig

            ProcessingConfig.settings.pop(PYTHON_SETTING, None)
