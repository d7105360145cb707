"""A first draft of keyword rules, from the words of the logs."""

import collections
import difflib
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .rules import KeywordRules, Rule, fits, phrases, plain
from .vocabulary import NOUNS

_LIKENESS = 0.88  # of a misspelt word to its noun. With less, other words pass for nouns
_SHORTEST_MISSPELT = 5  # letters
_ADJECTIVE = re.compile(r"y$|ic$|ish$|ed$|ous$|ig$|eu[xs]e?$|os[oa]$")


class DraftTable(NamedTuple):
    """The columns of a class table: the rules, and then the descriptions that none catches, each the longest first."""

    columns: dict[str, list[Any]]
    rules: int
    caught: float  # the share of the logged length
    left: list[str]


def drafted(lengths: Mapping[str, float]) -> DraftTable:
    """Draft rules for descriptions, given the logged length of each. Only keywords that occur are written."""
    rules = _rules_for({plain(word) for text in lengths for words in phrases(text) for word in words})
    matcher = KeywordRules(rules)
    caught: dict[str, float] = collections.defaultdict(float)
    left = []
    for text in sorted(lengths, key=lambda text: -lengths[text]):
        if rule := matcher.of(text):
            caught[rule.name] += lengths[text]
        else:
            left.append(text)
    broad = {noun.name: noun.broad_class for noun in NOUNS}
    used = [rule for rule in rules if rule.name in caught]
    classes = list(dict.fromkeys(broad[rule.name] for rule in used if broad[rule.name]))
    rows = [
        *((rule.name, str(classes.index(broad[rule.name]) + 1) if broad[rule.name] else "ignore") for rule in used),
        *((text, "") for text in left),
    ]
    own, total = [*(caught[rule.name] for rule in used), *map(lengths.__getitem__, left)], sum(lengths.values()) or 1.0
    columns: dict[str, list[Any]] = {
        "name": [name for name, _ in rows],
        "code": [code for _, code in rows],
        "keywords": ["; ".join(map(" ".join, rule.keywords)) for rule in used] + [""] * len(left),
        "length": [round(length, 6) for length in own],
        "share": [round(length / total, 5) for length in own],
    }
    return DraftTable(columns, len(used), sum(caught.values()) / total, left)


def _rules_for(words: set[str]) -> list[Rule]:
    """Return the vocabulary's rules with the keywords that are among the `words`, and with their misspellings."""
    rules = [Rule.of(noun.name, noun.keywords, None) for noun in NOUNS]
    single = {keyword[0]: rule.name for rule in rules for keyword in rule.keywords if len(keyword) == 1}
    misspelt = collections.defaultdict(list)
    for word in sorted(words):
        stem = word.removesuffix("s")
        if len(stem) < _SHORTEST_MISSPELT or _ADJECTIVE.search(word) or any(fits(word, known) for known in single):
            continue
        if like := difflib.get_close_matches(stem, list(single), 1, _LIKENESS):
            misspelt[single[like[0]]].append((word,))

    def occurs(keyword: tuple[str, ...]) -> bool:
        return all(any(fits(word, part) and not _is_plain(word, part) for word in words) for part in keyword)

    return [rule._replace(keywords=(*filter(occurs, rule.keywords), *misspelt[rule.name])) for rule in rules]


def _is_plain(word: str, keyword: str) -> bool:
    """Whether a keyword for compounds, such as *sand, fits a word that needs none."""
    return "*" in keyword and fits(word, keyword.strip("*"))
