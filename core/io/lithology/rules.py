"""Keyword rules, which give a description the class of its main noun.

The main noun is the last keyword of the first phrase that has one: "sandy clay with gravel" is clay, and "clay gravel"
is gravel. One in capitals among other words comes first, as the standards have it: "cobbles in firm CLAY" is clay.
Where several rules fit one word, the first in the table wins.
"""

import fnmatch
import functools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_JOINING = "and|or|of|in|on|to|over|under|within|et|und|og|en|y"
_LESSER = "with|w|some|trace|traces|little|minor|occasional|occ|few|rare|avec|mit|med|met|con"
_DENYING = "no|not|without|sans|ohne|uden|zonder|sin"
_BREAKS = re.compile(rf"[,;:.&/+()\[\]?]|\s-|-\s|\b(?:{_JOINING})\b|(?=\b(?:{_LESSER}|{_DENYING})\b)", re.IGNORECASE)
_IS_LESSER, _IS_DENIED = (re.compile(words, re.IGNORECASE).fullmatch for words in (_LESSER, _DENYING))
_QUALIFYING = (
    "rich",
    "like",
    "free",
    "bound",
    "filled",
    "bearing",
    "sized",
    "size",
    "matrix",
)  # "clay rich" is no clay
_WORD = re.compile(r"(?:[^\W\d_]|\*)+")
_SHORTEST_CAPITALS = 4  # letters: shorter ones are symbols, such as GM


class Rule(NamedTuple):
    """A row of a class table. A keyword is one word or several, in which * stands for any letters."""

    name: str
    keywords: tuple[tuple[str, ...], ...]
    code: int | None  # None stands for no class

    @classmethod
    def of(cls, name: str, keywords: str, code: int | None) -> "Rule":
        """Read keywords that are parted by commas or semicolons."""
        parts = (tuple(map(plain, _WORD.findall(keyword))) for keyword in re.split(r"[,;|]", keywords))
        return cls(name, tuple(filter(None, parts)), code)


class KeywordRules:
    """Rules in their order."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._keywords = [(keyword, rule) for rule in rules for keyword in rule.keywords]
        self._ending_in = functools.cache(self._ending_in_uncached)

    def of(self, description: str) -> Rule | None:
        """Return the rule of the main noun, or None if the description has no keyword."""
        has_lower_case = not description.isupper()
        nouns = []
        for number, words in enumerate(phrases(description)):
            folded = list(map(plain, words))
            for end, word in enumerate(words, 1):
                if folded[end : end + 1] and folded[end] in _QUALIFYING:
                    continue
                fitting = (
                    rule for keyword, rule in self._ending_in(folded[end - 1]) if _precedes(keyword, folded[:end])
                )
                if rule := next(fitting, None):
                    stressed = has_lower_case and word.isupper() and len(word) >= _SHORTEST_CAPITALS
                    nouns.append(((not stressed, bool(_IS_LESSER(words[0])), number, -end), rule))
        return min(nouns, key=lambda noun: noun[0])[1] if nouns else None

    def _ending_in_uncached(self, word: str) -> list[tuple[tuple[str, ...], Rule]]:
        return [(keyword, rule) for keyword, rule in self._keywords if fits(word, keyword[-1])]


def phrases(description: str) -> Iterator[list[str]]:
    """Yield the words of each phrase, but of none that denies something."""
    for phrase in _BREAKS.split(unicodedata.normalize("NFC", description)):
        words = _WORD.findall(phrase.replace("*", " "))
        if words and not _IS_DENIED(words[0]):
            yield words


def plain(word: str) -> str:
    """Return a word as it is compared: in lower case, and without accents."""
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(letter)
    )


def fits(word: str, keyword: str) -> bool:
    """Whether a `plain` word is the keyword, or its plural."""
    forms = (word, word.removesuffix("s"))
    return any(fnmatch.fnmatchcase(form, keyword) for form in forms) if "*" in keyword else keyword in forms


def _precedes(keyword: tuple[str, ...], words: list[str]) -> bool:
    """Whether the `words` end in the keyword."""
    return len(words) >= len(keyword) and all(map(fits, words[-len(keyword) :], keyword))
