"""Which of a stack's joint variables a tool works on."""

import logging

from ...errors import TerraquiltError
from ...io.raster.stack import Stack
from ...io.tables.fields import folded

log = logging.getLogger(__name__)


def chosen_variable(stack: Stack, text: str | None) -> int:
    """Return the variable, from 0, that `text` gives by name or by number from 1. Without it, return the first."""
    names = [stack.header.variable_name(variable) for variable in range(stack.header.variables)]
    listed = "; ".join(f"{number} for {name}" for number, name in enumerate(names, 1))
    if not text:
        if len(names) > 1:
            log.info("The first variable of the %s is used. To choose (--variable), give %s.", stack.label, listed)
        return 0
    for spellings in (list(map(folded, names)), [str(number + 1) for number in range(len(names))]):
        if folded(text) in spellings:
            return spellings.index(folded(text))
    raise TerraquiltError(f"The {stack.label} has no variable {text!r}. Give a name or a number: {listed}.")
