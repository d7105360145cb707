"""The engine. Its functions take and return arrays of shape (y, x) or (z, y, x), with NaN for unknown.

`tools` has every tool as a function of files, frames and xarray arrays, and `open_stack` opens what they write.
"""

import importlib
from typing import Any

from .errors import TerraquiltError

# Imported when first used, so that the command's help loads no numerical library. Editors read __init__.pyi.
_HOMES = {
    "quilt": "simulate.quilt",
    "fpsim": "simulate.fpsim",
    "gosim": "simulate.gosim",
    "varmax": "simulate.varmax",
    "direct_sampling": "simulate.direct_sampling",
    "Simulator": "simulate.simulator",
    "match_observations": "inference.matching.function",
    "fill_gaps": "simulate.fill_gaps",
    "gaussian_field": "synthetic.gaussian",
    "make_image": "synthetic.objects",
    "fit_image": "inference.fit_image",
    "build_image": "synthetic.solid",
    "select_image": "selection.select",
    "validate": "validation.validate",
    "summarize": "analysis.summary",
    "uphill_effort": "analysis.uphill",
    "cross_validate": "validation.cross.function",
    "open_stack": "io.memory.stacks",
}
__all__ = ["TerraquiltError", "tools", *_HOMES]  # noqa: PLE0604


def __getattr__(name: str) -> Any:
    if name == "tools":
        return importlib.import_module(f"{__name__}.tools")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
