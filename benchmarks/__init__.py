"""Speed and quality figures. `python -m benchmarks` runs them all, and docs/benchmarks/ holds them."""

import importlib.util
import os
import sys
from pathlib import Path

for _library in ("OMP", "OPENBLAS"):
    os.environ.setdefault(f"{_library}_NUM_THREADS", "1")

# The checkout is the package, whatever its folder is called.
ROOT = Path(__file__).resolve().parents[1]
if "terraquilt" not in sys.modules:
    _spec = importlib.util.spec_from_file_location("terraquilt", ROOT / "__init__.py")
    if _spec and _spec.loader:
        sys.modules["terraquilt"] = importlib.util.module_from_spec(_spec)
        _spec.loader.exec_module(sys.modules["terraquilt"])
