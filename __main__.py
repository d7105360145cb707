"""Run the command from this folder, whatever it is called: `python FOLDER quilt ...`, or `python -m terraquilt`.

QGIS starts the engine this way, so that the code always comes from the plugin's folder.
"""

import contextlib
import importlib.util
import os
import sys
from pathlib import Path


def load_package(folder: Path) -> None:
    """Make `folder` the package `terraquilt`, in place of any that is installed."""
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != folder]
    spec = importlib.util.spec_from_file_location("terraquilt", folder / "__init__.py")
    if spec and spec.loader:
        sys.modules["terraquilt"] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)


def load_runtime() -> None:
    """On a Windows without the Visual C++ runtime, which numba needs, load the copy in OSGeo4W's own folder."""
    if sys.platform == "win32" and (root := os.environ.get("OSGEO4W_ROOT")):
        import ctypes

        for name in ("vcruntime140_1.dll", "msvcp140.dll"):
            try:
                ctypes.WinDLL(name)
            except OSError:
                with contextlib.suppress(OSError):  # importing numba will then fail, and the plugin explain it
                    ctypes.WinDLL(os.path.abspath(os.path.join(root, "bin", name)))


if __name__ == "__main__":
    load_runtime()
    if not __package__:
        load_package(Path(__file__).resolve().parent)
    entry = "terraquilt.core.bridge.main" if sys.argv[1:2] == ["--bridge"] else "terraquilt.core.cli.main"
    sys.exit(importlib.import_module(entry).main())
