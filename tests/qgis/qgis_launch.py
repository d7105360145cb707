"""Start real QGIS programs, each in a profile of its own."""

import functools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HERE = Path(__file__).resolve().parent
# Debian 12's wrapper passes an option that the program does not know.
QGIS_PROCESS = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
QGIS_DESKTOP = shutil.which("qgis.bin") or "qgis"
QGIS_PYTHON = "/usr/bin/python3"
_VARIABLES = {}
if _CONDA := os.environ.get("TERRAQUILT_TEST_QGIS"):  # an environment with conda-forge's QGIS
    QGIS_PROCESS, QGIS_DESKTOP, QGIS_PYTHON = (f"{_CONDA}/bin/{name}" for name in ("qgis_process", "qgis", "python"))
    _VARIABLES = {
        "PYTHONPATH": f"{_CONDA}/share/qgis/python",
        "QGIS_PREFIX_PATH": _CONDA,
        "PROJ_DATA": f"{_CONDA}/share/proj",
        "GDAL_DATA": f"{_CONDA}/share/gdal",
        "PROJ_NETWORK": "OFF",
    }
# The desktop asks for no news, versions, fonts or lists of plugins.
_OFFLINE = """\
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[fonts]
downloadMissingFonts=false
[plugin-manager]
automatically-check-for-updates=false
"""


class Profile:
    """A QGIS profile under `folder`. Its engine is the tests' own interpreter."""

    def __init__(self, folder, language="en_US", enabled=True):
        self.folder = folder / "profiles" / "default"
        self.plugin = self.folder / "python" / "plugins" / "terraquilt"
        self.plugin.parent.mkdir(parents=True)
        (self.folder / "QGIS").mkdir()
        settings = _OFFLINE + f"[locale]\noverrideFlag=true\nuserLocale={language}\n"
        settings += "[PythonPlugins]\nterraquilt=true\n" if enabled else ""
        for name in ("QGIS3.ini", "QGIS4.ini"):
            (self.folder / "QGIS" / name).write_text(settings)
        (folder / "runtime").mkdir(0o700)
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | {
            **_VARIABLES,
            "PATH": f"{Path(QGIS_PYTHON).parent}{os.pathsep}{os.environ['PATH']}",  # QGIS takes the first python3
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "QT_QPA_PLATFORM": "offscreen",
            "TERRAQUILT_PYTHON": sys.executable,
            "XDG_RUNTIME_DIR": str(folder / "runtime"),
            "LC_ALL": "C.UTF-8",
        }

    def process(self, *arguments, stdin=""):
        """Run qgis_process."""
        command = [QGIS_PROCESS, *map(str, arguments)]
        return subprocess.run(command, env=self.environment, input=stdin, capture_output=True, text=True, timeout=600)

    def walk(self, folder, only_example=False, script="qgis_desktop.py"):
        """Run a script of this folder in the desktop on a virtual screen, and return what it saw."""
        command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24", QGIS_DESKTOP]
        command += ["--nologo", "--noversioncheck", "--code", HERE / script]
        environment = self.environment | {"QT_QPA_PLATFORM": "xcb", "WALK": str(folder), "WALK_SCRIPTS": str(HERE)}
        environment |= {"TMPDIR": str(folder), "WALK_ONLY_EXAMPLE": "1" * only_example}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=1500)
        assert (folder / "seen.json").exists(), done.stdout + done.stderr
        return json.loads((folder / "seen.json").read_text())

    def run(self, algorithm, **parameters):
        """Run an algorithm with qgis_process, and return its results. QGIS reads standard input from 3.24."""
        if qgis_version() >= (3, 24):
            done = self.process("run", algorithm, "-", stdin=json.dumps({"inputs": parameters}, default=str))
        else:
            pairs = [(key, item) for key, v in parameters.items() for item in (v if isinstance(v, list) else [v])]
            done = self.process("run", algorithm, "--json", "--", *(f"{key}={item}" for key, item in pairs))
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout)["results"]


@functools.cache
def qgis_version():
    command = [QGIS_PYTHON, "-c", "from qgis.core import Qgis; print(Qgis.QGIS_VERSION)"]
    listed = subprocess.run(command, env=os.environ | _VARIABLES, capture_output=True, text=True)
    return tuple(map(int, re.match(r"(\d+)\.(\d+)", listed.stdout).groups()))


class Session:
    """A running QGIS. Calling `session.name(...)` runs that function of the modules of scenes in it."""

    def __init__(self, profile):
        self.profile, self._log = profile, profile.folder / "session.log"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [QGIS_PYTHON, str(HERE / "qgis_session.py")],
                env=profile.environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )

    def __getattr__(self, name):
        return functools.partial(self._call, name)

    def send(self, name, *arguments, **named):
        print(json.dumps([name, arguments, named], default=str), file=self.process.stdin, flush=True)

    def _call(self, name, *arguments, **named):
        self.send(name, *arguments, **named)
        line = self.process.stdout.readline()
        assert line, f"QGIS has ended:\n{self._log.read_text()}"
        answer = json.loads(line)
        assert "failure" not in answer, answer["failure"]
        return answer["value"]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.communicate(timeout=60)


def share_kernels(package):
    """Give a copy of the package the kernels that the checkout has compiled."""
    for file in ROOT.glob("core/**/__pycache__/*.nb[ci]"):
        target = package / file.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, target)
