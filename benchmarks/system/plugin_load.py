"""The time that loading the plugin takes, against that of importing `qgis.core`: medians over new processes."""

import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from .. import ROOT
from ..measuring import table

QGIS_PYTHON = "/usr/bin/python3"
RUNS = 5

_IN_QGIS = """
import json, os, sys, time
start = time.perf_counter()
import qgis.core
imported = time.perf_counter() - start
application = qgis.core.QgsApplication([], False, sys.argv[1])
application.initQgis()
sys.path.insert(0, sys.argv[1])
start = time.perf_counter()
import terraquilt
provider = terraquilt.classFactory(None).initProcessing()
print(json.dumps([imported, time.perf_counter() - start, len(provider.algorithms())]), flush=True)
os._exit(0)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "terraquilt").symlink_to(ROOT)
        variables = {"PATH": os.defpath, "HOME": folder, "QT_QPA_PLATFORM": "offscreen"}
        command = [QGIS_PYTHON, "-c", _IN_QGIS, folder]
        runs = [subprocess.run(command, env=variables, cwd=folder, capture_output=True) for _ in range(RUNS)]
    if runs[0].returncode:
        raise RuntimeError(f"The plugin did not load in QGIS: {runs[0].stderr.decode().splitlines()[-1]}")
    imported, loaded, tools = (statistics.median(column) for column in zip(*(json.loads(run.stdout) for run in runs)))
    table(
        ("Tools", "Seconds to load", "To import `qgis.core`", "Ratio"), [(tools, loaded, imported, loaded / imported)]
    )
