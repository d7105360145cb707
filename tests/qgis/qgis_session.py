"""A real QGIS with the plugin loaded, which runs the functions of the modules qgis_*scenes.py.

QGIS's modules belong to the system's Python, so pytest talks to this process: one JSON line in, one out.
"""

import json
import os
import sys
import traceback
import warnings

import qgis.utils
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QSettings


def start():
    warnings.filterwarnings("error", category=DeprecationWarning, module=r"terraquilt\.")
    profile = os.path.join(os.environ["QGIS_CUSTOM_CONFIG_PATH"], "profiles", "default")
    QgsApplication.setOrganizationName("QGIS")
    QgsApplication.setApplicationName("QGIS3")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    application = QgsApplication([], False, profile)
    application.initQgis()
    application.native = QgsNativeAlgorithms()
    application.processingRegistry().addProvider(application.native)
    folders = [os.path.join(QgsApplication.pkgDataPath(), "python", "plugins")]
    folders.append(os.path.join(QgsApplication.qgisSettingsDirPath(), "python", "plugins"))
    sys.path[:0] = folders
    qgis.utils.plugin_paths = folders
    qgis.utils.updateAvailablePlugins()
    before = set(sys.modules)
    if not (qgis.utils.loadPlugin("terraquilt") and qgis.utils.startProcessingPlugin("terraquilt")):
        sys.exit("the plugin did not load")
    qgis.utils.imported_by_terraquilt = sorted(set(sys.modules) - before)
    return application


def serve():
    import qgis_layer_scenes
    import qgis_scenes
    import qgis_view_scenes

    scenes = vars(qgis_scenes) | vars(qgis_layer_scenes) | vars(qgis_view_scenes)
    for line in sys.stdin:
        name, arguments, named = json.loads(line)
        try:
            answer = {"value": scenes[name](*arguments, **named)}
        except Exception:
            answer = {"failure": traceback.format_exc()}
        QgsProject.instance().clear()
        print(json.dumps(answer, default=str), flush=True)


if __name__ == "__main__":
    application = start()
    serve()
    application.exitQgis()
