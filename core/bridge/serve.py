"""Be the second process of an engine (`core/processes.py`)."""

import gc

from ..cli.console import Console
from ..processes import serve


def run(console: Console, module: str) -> None:
    """Call the functions of `module` as the engine asks."""
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    serve(module)
