"""The validate command. Its pictures take a third of a usual run, so a second process draws them."""

import contextlib
import sys
from importlib.util import resolve_name

from ...options import ValidateOptions
from ...processes import SideProcess


def run(options: ValidateOptions) -> dict[str, object]:
    """Validate the input, and return its three errors."""
    # The process must load the same libraries as this one. That pays only while this one has yet to load them too.
    wanted = options.threads != 1 and "numba" not in sys.modules
    with contextlib.closing(SideProcess(resolve_name("...report.validation", __package__), wanted)) as report:
        from .validate_stacks import validated

        return validated(options, report)
