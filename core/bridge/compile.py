"""Compile one kernel, for an engine that is busy compiling others (`kernels/ahead.py`)."""

import importlib

from ..cli.console import Console


def run(console: Console, module: str, idle_call: str) -> None:
    """Call a function of one of our modules, which leaves its kernel in the cache."""
    getattr(importlib.import_module(module), idle_call)()
