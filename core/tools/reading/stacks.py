"""Open the stacks of one run as one, such as a run and its extension."""

import contextlib
import itertools
import logging
from collections.abc import Iterator, Sequence

from .... import definitions
from ...errors import TerraquiltError
from ...io.output import same_file
from ...io.raster.stacks.joined import JoinedStacks
from ...io.raster.stacks.stack import Stack, open_stack

log = logging.getLogger(__name__)

_FREE_TO_DIFFER = {"seed", "realizations", "first_realization"}


@contextlib.contextmanager
def open_stacks(paths: Sequence[str], layers: int | None, categorical: bool | None) -> Iterator[JoinedStacks]:
    """Open the stacks, and refuse those that are not draws from one model. Their seeds may differ."""
    for path, other in itertools.combinations(paths, 2):
        if same_file(path, other):
            raise TerraquiltError(f"The stack '{other}' is given twice, so its realizations would count twice.")
    with contextlib.ExitStack() as files:
        parts = [files.enter_context(open_stack(path, "stack", layers, categorical)) for path in paths]
        joined = JoinedStacks(parts)
        for part in parts[1:]:
            _check_one_model(parts[0], part)
        if len(parts) > 1:
            log.info("The %d stacks hold %d realizations.", len(parts), joined.header.realizations)
        yield joined


def _check_one_model(first: Stack, second: Stack) -> None:
    own, other = first.header, second.header
    names = (own.parameters.keys() | other.parameters.keys()) - _FREE_TO_DIFFER
    if own.fingerprint and own.fingerprint == other.fingerprint:  # what was read is the same, whatever its files' names
        names -= _file_parameters(own.tool)
    differing = sorted(name.upper() for name in names if own.parameters.get(name) != other.parameters.get(name))
    if own.tool != other.tool:
        differing = [f"the tool ({own.tool or 'none of ours'} and {other.tool or 'none of ours'})"]
    if differing:
        raise TerraquiltError(
            f"The {first.label} and the {second.label} are not of one run: they differ in {', '.join(differing)}. "
            "Summarize each alone, or make them again with the same inputs and settings."
        )
    if own.fingerprint and other.fingerprint and own.fingerprint != other.fingerprint:
        log.warning(
            "The %s and the %s have the same settings, but an input has changed between their runs.",
            first.label,
            second.label,
        )


def _file_parameters(tool: str) -> set[str]:
    parameters = definitions.tool(tool).parameters if tool in definitions.tool_names() else ()
    return {parameter.name for parameter in parameters if parameter.kind.may_be_input_path}
