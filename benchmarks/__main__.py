"""Run the benchmarks named on the command line, or all of them."""

import importlib
import pkgutil
import sys

from . import ROOT

topics = [m.name for m in pkgutil.iter_modules([str(ROOT / "benchmarks")])]
modules = {name: importlib.import_module(f"{__package__}.{name}") for name in topics if name != "__main__"}
runnable = {name: module for name, module in modules.items() if hasattr(module, "main")}
if unknown := set(sys.argv[1:]) - set(runnable):
    sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. Choose from {', '.join(runnable)}.")
for name in sys.argv[1:] or runnable:
    print(f"\n## {name}")
    runnable[name].main()
