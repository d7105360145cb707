"""Take the screenshots of docs/tutorial.md in the QGIS desktop, on a virtual screen.

TERRAQUILT_TEST_QGIS may name a conda environment with another QGIS, as scripts/test-qgis makes one.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from drawing import ROOT
from PIL import Image

sys.path.insert(0, str(ROOT / "tests" / "qgis"))
from qgis_launch import Profile

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    subprocess.run(["bash", ROOT / "scripts" / "package", folder / "terraquilt.zip"], check=True)
    seen = Profile(folder / "profile", enabled=False).walk(folder, only_example=True)
    if "failure" in seen:
        sys.exit(seen["failure"])
    for shot in ("example", "form", "probability", "realization"):
        picture = Image.open(folder / f"tutorial-{shot}.png").convert("RGB").quantize(256)
        picture.save(ROOT / "docs" / "images" / f"tutorial-{shot}.png", optimize=True)
