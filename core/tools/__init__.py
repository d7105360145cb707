"""Every tool as a function, named by its id: `tools.quilt(training_image="image.tif", output="out.tif")["output"]`.

A tool's work is the function `run` of the module that has its name. It takes its record from `core/options.py`, logs
through `logging`, raises `TerraquiltError`, and returns its results that are no files.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ... import definitions

if TYPE_CHECKING:
    from .functions import *  # noqa: F403
else:
    __all__ = list(definitions.tool_names())

    def __getattr__(name: str) -> Any:
        """Import the functions when the first is used, since the command needs none of them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.functions"), name)

    def __dir__() -> list[str]:
        return list(__all__)
