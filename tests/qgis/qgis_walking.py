"""What the walks through the QGIS desktop share. WALK names the folder for their pictures and seen.json."""

import faulthandler
import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget, QMessageBox, QTextEdit, QToolBar
from qgis.utils import iface, plugins

FOLDER = Path(os.environ["WALK"])
PATIENCE_SECONDS = int(os.environ.get("WALK_PATIENCE", 900))  # a set-up on a busy machine
window, project, registry = iface.mainWindow(), QgsProject.instance(), QgsApplication.processingRegistry()
seen = {"questions": [], "logs": {}, "styles": {}}


def wait(condition=lambda: True):
    for _ in range(10):
        QApplication.processEvents()
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "QGIS did not get there"
        QApplication.processEvents()
        time.sleep(0.02)


def picture(widget, name):
    wait(lambda: not iface.mapCanvas().isDrawing())
    widget.grab().save(str(FOLDER / f"{name}.png"))


def dismiss_questions():
    box = QApplication.activeModalWidget()
    if isinstance(box, QMessageBox):
        seen["questions"].append(box.text())
        yes = box.button(QMessageBox.StandardButton.Yes)
        yes.click() if yes and "Set it up now" in box.text() else box.reject()
    elif isinstance(box, QDialog) and box.inherits("QgsDatumTransformDialog"):
        box.reject()


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def settle():
    iface.messageBar().clearWidgets()
    ready = time.monotonic() + 0.7
    wait(lambda: time.monotonic() > ready)


def shown_forms():
    return [widget for widget in QApplication.topLevelWidgets() if hasattr(widget, "runButton") and widget.isVisible()]


def hide_results_viewer():
    """It opens with each report, and would take a third of a picture."""
    plugins["processing"].resultsDock.hide()


def tidy_window(width, height):
    window.resize(width, height)
    for bar in window.findChildren(QToolBar):
        bar.setVisible(bar.parent() is not window)
    window.findChild(QDockWidget, "Browser").hide()


def start(walk):
    """Call `walk` once the desktop is up, write what was seen, and end QGIS."""

    def run():
        try:
            walk()
        except Exception:
            note_error(*sys.exc_info())
        (FOLDER / "seen.json").write_text(json.dumps(seen, indent=1, default=str))
        os._exit(0)

    def note_error(kind, error, trace):
        seen["failure"] = seen.get("failure", "") + "".join(traceback.format_exception(kind, error, trace))

    faulthandler.enable(2)
    sys.excepthook = note_error  # of a slot, which QGIS would show and pass over
    QTimer(window, interval=200, timeout=dismiss_questions).start()
    QTimer.singleShot(0, run)
