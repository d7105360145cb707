"""The definition of everything in the toolbox, for the scripts that write texts from them."""

import importlib
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def module(name):
    """Import a module of the checkout, whatever its folder is called."""
    if "terraquilt" not in sys.modules:
        runpy.run_path(str(ROOT / "__main__.py"))["load_package"](ROOT)
    return importlib.import_module(f"terraquilt.{name}")


def tools():
    """Return the engine's tools, the models and the set-up."""
    definitions = module("definitions")
    models = [workflow.tool for workflow in module("algorithms.models.workflows").WORKFLOWS]
    names = ("models.chosen_method", "models.image_or_fit", "setup")
    own = [module(f"algorithms.{name}_definition").TOOL for name in names]
    return [*map(definitions.tool, definitions.tool_names()), *models, *own]
