"""What QGIS 3.38 and later ask for a live section. It imports the rest only when a line is drawn."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsAbstractProfileSource, QgsApplication

from ..translation import tr

_ID = "terraquilt"


class SectionSource(QgsAbstractProfileSource):
    """Stands for all the 3-D results of the project."""

    def createProfileGenerator(self, request: Any) -> Any:
        from .profile import new_generator

        return new_generator(request)

    def profileSourceId(self) -> str:
        """QGIS 4 lists a source among the profile's layers, by this and its name."""
        return _ID

    def profileSourceName(self) -> str:
        return tr("Terraquilt's 3-D results")

    def register(self) -> None:
        QgsApplication.profileSourceRegistry().registerProfileSource(self)

    def unregister(self) -> None:
        QgsApplication.profileSourceRegistry().unregisterProfileSource(self if Qgis.QGIS_VERSION_INT < 39900 else _ID)
