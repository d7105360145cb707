"""Let go of the project's layers while the engine replaces their files, and then load them again."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence

from qgis.core import QgsApplication, QgsDataProvider, QgsMapLayer, QgsProject, QgsProviderRegistry
from qgis.PyQt.QtCore import QEvent, QObject, QThread

_PATIENCE_SECONDS = 10  # for the main thread, which a script may have blocked


def reads_one_of(layer: QgsMapLayer, paths: Sequence[str]) -> str | None:
    """Return the layer's file, if it is one of the existing `paths`."""
    file = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    is_one = file and os.path.exists(file) and any(os.path.samefile(file, path) for path in paths)
    return file if is_one else None


class LoadedLayers:
    """Windows does not replace a file that a layer has open. Elsewhere the layer would go on showing the old one."""

    def __init__(self, project: QgsProject | None) -> None:
        self._project = project or QgsProject.instance()
        self._sources: dict[str, str] = {}  # of the layers that are let go, by id

    def release(self, paths: Sequence[str]) -> None:
        """Close the layers that read `paths`. One that is being edited stays open."""
        layers = [key for key, layer in self._project.mapLayers().items() if reads_one_of(layer, paths)]

        def close() -> None:
            for layer in filter(None, map(self._project.mapLayer, layers)):
                if not layer.isEditable():
                    self._sources[layer.id()] = layer.source()
                    _set_source(layer, "")

        if layers:
            _on_main_thread(close)

    def restore(self) -> None:
        """Open them again, with their styles."""

        def reopen() -> None:
            while self._sources:
                key, source = self._sources.popitem()
                if layer := self._project.mapLayer(key):
                    _set_source(layer, source)
                    layer.triggerRepaint()

        if self._sources:
            _on_main_thread(reopen, may_be_late=True)


def _set_source(layer: QgsMapLayer, source: str) -> None:
    layer.setDataSource(source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())


class _Errand(QObject):
    """Runs a function in the main thread's event loop."""

    waiting: set[_Errand] = set()  # noqa: RUF012 - keeps them alive

    def __init__(self, function: Callable[[], None]) -> None:
        super().__init__()
        self.function: Callable[[], None] | None = function
        self.running, self.done = threading.Lock(), threading.Event()
        self.waiting.add(self)
        self.moveToThread(QgsApplication.instance().thread())
        QgsApplication.postEvent(self, QEvent(QEvent.Type.User))

    def customEvent(self, event: QEvent) -> None:
        try:
            with self.running:
                if self.function:
                    self.function()
        finally:
            self.done.set()
            self.waiting.discard(self)


def _on_main_thread(function: Callable[[], None], may_be_late: bool = False) -> None:
    if QThread.currentThread() is QgsApplication.instance().thread():
        function()
        return
    errand = _Errand(function)
    if not errand.done.wait(_PATIENCE_SECONDS) and not may_be_late:
        with errand.running:
            errand.function = None
