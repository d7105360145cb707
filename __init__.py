"""Terraquilt: multiple-point geostatistics for QGIS, the shell and Python."""

from __future__ import annotations

__version__ = "1.2.0"


def classFactory(iface: object) -> object:
    """Return the plugin; QGIS calls this when it loads the folder."""
    from .algorithms.provider import TerraquiltProvider
    from .plugin.plugin import TerraquiltPlugin

    return TerraquiltPlugin(TerraquiltProvider, iface)
