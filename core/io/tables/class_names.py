"""When two spellings name one class. Letter case counts in a symbol, such as the German mG and Mg, and not in words."""

import logging
import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ...classes import number_text
from .fields import folded
from .numerals import readings, tidy

log = logging.getLogger(__name__)

_Value = TypeVar("_Value")
_Code = TypeVar("_Code", int, float)
_SHORTEST_WORD = 4  # letters: "Clay" is a word, and "Cl" and "CL" are symbols of two standards
_PAIRS_LISTED = 8


def name_key(name: str) -> str:
    """Return a class's name as it is compared."""
    if (number := readings(name).get(".")) is not None:
        return number_text(number)
    is_prose = not has_inner_capital(name) and any(len(word) >= _SHORTEST_WORD for word in _words(name))
    return folded(name) if is_prose else " ".join(tidy(name).split())


def has_inner_capital(name: str) -> bool:
    """Whether a word has a capital where neither a careless typist nor a program would put one, as "siSa" has."""
    return any(not (word.islower() or word.isupper() or word.istitle()) for word in _words(name) if word.isascii())


def find_name(name: str, known: Mapping[str, _Value]) -> _Value | None:
    """Return what is `known` under a name: as it is spelled, or else in another case if only one can be meant."""
    for spelling in (name_key, folded):
        wanted = spelling(name)
        found = [value for own, value in known.items() if spelling(own) == wanted]
        if found:
            return found[0] if spelling is name_key or all(value == found[0] for value in found[1:]) else None
    return None


def with_users_names(in_image: dict[_Code, str], given: dict[_Code, str]) -> dict[_Code, str]:
    """Return the classes' names, where the user's win over the image's. The log shows the two side by side."""
    own = {code: name for code, name in given.items() if name_key(name) != name_key(in_image.get(code, ""))}
    used = {name_key(name) for name in own.values()}
    names = {code: name for code, name in (in_image | given).items() if code in own or name_key(name) not in used}
    if changed := [code for code in sorted(in_image) if code in own or code not in names]:
        here = {code: repr(name) for code, name in names.items()}
        rows = (f"{number_text(c)}: {here.get(c, 'no name')} here, {in_image[c]!r} in the image" for c in changed)
        log.warning(
            "Your names of the classes differ from the training image's, and are used. "
            "Check that each code stands for the same deposit in both.\n  %s",
            "\n  ".join(rows),
        )
    return names


def pairs_text(pairs: Iterable[tuple[str, str]]) -> str:
    """List spellings that are taken for others, for a message."""
    texts = [f"{own[:40]!r} as {other[:40]!r}" for own, other in pairs]
    more = f", and {len(texts) - _PAIRS_LISTED:,} more" if len(texts) > _PAIRS_LISTED else ""
    return ", ".join(texts[:_PAIRS_LISTED]) + more


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", name)
