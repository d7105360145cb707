"""What QGIS loads and unloads."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtCore import QCoreApplication

from .translation import install_translator


class TerraquiltPlugin:
    """Adds the provider to Processing, live sections to the Elevation Profile, and a menu to the desktop."""

    def __init__(self, new_provider: Callable[[], QgsProcessingProvider], iface: Any) -> None:
        self._iface = iface
        self._menu: Any = None
        self._desktop: Any = None
        self._sections: Any = None
        self._new_provider = new_provider
        self._translator = install_translator()
        self._provider: QgsProcessingProvider | None = None

    def initProcessing(self) -> QgsProcessingProvider:
        """Register the tools. `qgis_process` calls this alone."""
        if self._provider is None:
            self._provider = self._new_provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            if hasattr(QgsApplication, "profileSourceRegistry"):  # here, since qgis_process prints layouts too
                from .views.profile_source import SectionSource

                self._sections = SectionSource()
                self._sections.register()
        return self._provider

    def initGui(self) -> None:
        """Register the tools, their setting in the options dialog, and the menu."""
        from .menu import add_menu
        from .views.desktop import Desktop

        provider = self.initProcessing()
        provider.add_setting()
        self._desktop = Desktop(self._iface)
        self._menu = add_menu(self._iface, self._desktop.show_stepper, *provider.menu_tools())

    def unload(self) -> None:
        """Take back all that was registered."""
        if self._menu is not None:
            self._iface.pluginMenu().removeAction(self._menu.menuAction())
            self._menu.deleteLater()
            self._menu = None
        if self._desktop is not None:
            self._desktop.close()
            self._desktop = None
        if self._sections is not None:
            self._sections.unregister()
            self._sections = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider("terraquilt")
            self._provider = None
        if self._translator is not None:
            QCoreApplication.removeTranslator(self._translator)
        # QGIS forgets only the modules that an import statement loaded. These would outlive an upgrade.
        found_by_name = f"{__name__.partition('.')[0]}.definitions."
        for name in [name for name in sys.modules if name.startswith(found_by_name)]:
            del sys.modules[name]
