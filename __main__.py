"""Run the command from this folder, whatever it is called: `python FOLDER quilt ...`, or `python -m terraquilt`.

QGIS starts the engine this way, so that the code always comes from the plugin's folder.
"""

import importlib.util
import sys
from pathlib import Path


def load_package(folder: Path) -> None:
    """Make `folder` the package `terraquilt`, in place of any that is installed."""
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != folder]
    spec = importlib.util.spec_from_file_location("terraquilt", folder / "__init__.py")
    if spec and spec.loader:
        sys.modules["terraquilt"] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)


if __name__ == "__main__":
    if not __package__:
        load_package(Path(__file__).resolve().parent)
    entry = "terraquilt.core.bridge.main" if sys.argv[1:2] == ["--bridge"] else "terraquilt.core.cli.main"
    sys.exit(importlib.import_module(entry).main())
