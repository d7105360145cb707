"""Take the screenshots of docs/tutorial.md and docs/views.md in the QGIS desktop, on a virtual screen.

TERRAQUILT_TEST_QGIS should name a conda environment with QGIS 3.38 or later, as scripts/test-qgis makes one.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from drawing import ROOT
from PIL import Image

sys.path.insert(0, str(ROOT / "tests" / "qgis"))
from qgis_launch import Profile


def keep(folder, seen, *shots):
    if "failure" in seen:
        sys.exit(seen["failure"])
    for shot in shots:
        picture = Image.open(folder / f"{shot}.png").convert("RGB").quantize(256)
        picture.save(ROOT / "docs" / "images" / f"{shot}.png", optimize=True)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    subprocess.run(["bash", ROOT / "scripts" / "package", folder / "terraquilt.zip"], check=True)
    seen = Profile(folder / "profile", enabled=False).walk(folder, only_example=True)
    keep(folder, seen, *(f"tutorial-{shot}" for shot in ("example", "form", "probability", "realization")))

with tempfile.TemporaryDirectory() as name:
    profile = Profile(Path(name, "profile"))
    profile.plugin.symlink_to(ROOT)
    keep(Path(name), profile.walk(Path(name), script="qgis_desktop_3d.py"), "views-section", "views-scene")
