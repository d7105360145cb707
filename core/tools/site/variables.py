"""Which of a stack's joint variables, and which of its classes, a tool works on."""

import logging
import re

from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.stacks.stack import Stack
from ...io.tables.class_names import find_name
from ...io.tables.fields import folded
from ...variable import number_text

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


def listed_classes(header: Header) -> str:
    """Return the codes and names of the classes, for a message."""
    return ", ".join(map(header.legend.label, header.classes))


def named_classes(text: str | None, header: Header, label: str) -> list[float]:
    """Return the codes of the classes that `text` lists by code or by name."""
    names = header.legend.names
    by_name = {names[code]: code for code in header.classes if code in names}
    text = (text or "").strip()
    words = (
        [text]
        if find_name(text, by_name) is not None
        else [word.strip() for word in re.split(r"[,;]", text) if word.strip()]
    )
    codes = []
    for word in words:
        for part in [word] if word in by_name or not re.fullmatch(r"[-\d.\s]+", word) else word.split():
            found = [code for code in header.classes if _is_code(part, code)]
            if (code := found[0] if found else find_name(part, by_name)) is None:
                raise TerraquiltError(f"The {label} has no class {part!r}. Choose among: {listed_classes(header)}.")
            codes.append(code)
    return codes


def _is_code(word: str, code: float) -> bool:
    try:
        return float(word) in (code, float(number_text(code)))
    except ValueError:
        return False
