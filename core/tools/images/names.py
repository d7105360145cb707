"""What to call files in a table or a report."""

import os
from collections.abc import Sequence


def distinct_names(paths: Sequence[str]) -> list[str]:
    """Return the files' names, with as many of their folders as it takes to tell them apart."""
    parts = [os.path.normpath(path).split(os.sep) for path in paths]
    depth = 1
    while len({tuple(path[-depth:]) for path in parts}) < len({tuple(path) for path in parts}):
        depth += 1
    return ["/".join(path[-depth:]) for path in parts]
