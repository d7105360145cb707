"""Classes written as names, and the table that gives them codes."""

import itertools
import logging
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...options import DataOptions
from ..lithology.rules import KeywordRules, Rule
from .class_names import find_name, has_inner_capital, name_key, pairs_text
from .fields import Table, cell_text, folded
from .numerals import MISSING_WORDS, drop_missing_codes, readings
from .table import read_table

log = logging.getLogger(__name__)

_IGNORE = ("ignore", "ignored", "skip")
_TRUTHS = {"false": 0.0, "true": 1.0}  # as R and spreadsheets write an indicator
_CELLS_SAMPLED = 500
_NAMES = ("name", "lithology", "litho", "facies", "class", "label", "category", "unit", "description")
_KEYWORDS = ("keywords", "keyword")
_CODES = ("code", "value", "number", "id")


class ClassTable(NamedTuple):
    """The code of each name, which several may share, and the names that stand for no class."""

    codes: dict[str, int]
    ignored: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()  # for the descriptions that are none of those names

    def applied_to(self, cells: Iterable[object]) -> "ClassTable":
        """Return the table with a name for each description among the `cells`. One that fits no rule is ignored."""
        if not self.rules:
            return self
        rules, known = KeywordRules(self.rules), self.lookup({})
        codes, ignored = dict(self.codes), list(self.ignored)
        unfitting: set[str] = set()
        for name in dict.fromkeys(map(_name, dict.fromkeys(cells))):
            if name_key(name) in known or folded(name) in MISSING_WORDS or readings(name):
                continue
            if (rule := rules.of(name)) and rule.code is not None:
                codes[name] = rule.code
            else:
                ignored.append(name)
                unfitting.update(() if rule else [name])
        if unfitting:
            log.warning(
                "Descriptions that fit no keyword of the class table, and are left out: %d. They are %s.",
                len(unfitting),
                _listing(unfitting),
            )
        return ClassTable(codes, tuple(ignored))

    def entries(self) -> dict[str, int | None]:
        """Return the table as a stack stores it: each name's code, or None if it is ignored."""
        return {**self.codes, **dict.fromkeys(self.ignored)}

    def names(self, category_names: dict[int, str]) -> dict[int, str]:
        """Return each code's first name here, or else its name in the image."""
        return category_names | {code: name for name, code in reversed(self.codes.items())}

    def lookup(self, category_names: dict[int, str]) -> dict[str, float]:
        """Return the code, or NaN, under each name's `name_key`."""
        codes: dict[str, float] = {name: code for code, name in category_names.items() if name and not readings(name)}
        return {
            name_key(name): code for name, code in (codes | self.codes | dict.fromkeys(self.ignored, np.nan)).items()
        }


class Values(NamedTuple):
    """A table's values, one a row."""

    values: np.ndarray  # NaN where there is none
    ignored: np.ndarray  # whether that is because the class table says so


def class_table_of(options: DataOptions) -> ClassTable:
    """Return the class table that the options name, or else the `class_codes` that a run stored."""
    if options.class_table:
        return read_class_table(options.class_table)
    stored = options.class_codes or {}
    codes = {name: code for name, code in stored.items() if code is not None}
    return ClassTable(codes, tuple(name for name in stored if name not in codes))


def read_class_table(source: str | None) -> ClassTable:
    """Read the class table, if there is one. A name whose code is 'ignore', or is left empty, stands for no class."""
    if not source:
        return ClassTable({})
    table = read_table(source, "class table", _NAMES + _CODES + _KEYWORDS, shape="table")
    name_field, code_field = _fields(table)
    cells = ["" if folded(cell_text(cell)) in _IGNORE else cell for cell in table.columns[code_field]]
    numbers = table.numbers(code_field, cells, "Write a whole number, or 'ignore'.")
    codes: dict[str, int] = {}
    ignored: list[str] = []
    seen: dict[str, int | None] = {}
    rules: list[Rule] = []
    keyword_field = next((place for place, name in enumerate(table.names) if folded(name) in _KEYWORDS), None)
    for row, (cell, number) in enumerate(zip(table.columns[name_field], numbers, strict=True)):
        keywords = "" if keyword_field is None else cell_text(table.columns[keyword_field][row])
        name = _name(cell)
        if keywords and (not name or keyword_field == name_field):
            name = re.split("[,;|]", keywords)[0].strip()
        if not name and np.isnan(number):
            continue
        if not name or number % 1 > 0:
            raise TerraquiltError(f"A name and a whole number are needed on {table.where(row)}. Mend that row.")
        code = None if np.isnan(number) else int(number)
        if seen.setdefault(name_key(name), code) != code:
            raise TerraquiltError(f"{name!r} gets a second code on {table.where(row)}. Give each name one code.")
        if keywords:
            rules.append(Rule.of(name, keywords, code))
        if code is None:
            ignored.append(name)
        else:
            codes[name] = code
    if not codes:
        raise TerraquiltError(f"The {table.label} has no rows with a code. Give it one for each class, such as: sand,1")
    if ignored:
        log.info("The %s has these ignored: %s.", table.label, _listing(set(ignored)))
    return ClassTable(codes, tuple(ignored), tuple(rules))


def read_values(table: Table, field: int, lookup: dict[str, float], real: Collection[float] = ()) -> Values:
    """Return a field as numbers, with names replaced by their codes. The `real` values never stand for "missing"."""
    cells = table.columns[field]
    ignored = np.zeros(len(cells), bool)
    if len(cells) and folded(cell_text(cells[0])) in _TRUTHS:
        lookup = _TRUTHS | lookup
    if lookup:
        keys = {cell: name_key(_name(cell)) for cell in set(cells) if cell == cell}  # NaN is no key
        lookup = lookup | _in_other_case(set(keys.values()) - lookup.keys(), lookup)
        unknown = {
            key for key in keys.values() if key not in lookup and folded(key) not in MISSING_WORDS and not readings(key)
        }
        if unknown:
            raise TerraquiltError(
                f"Field {table.names[field]!r} of the {table.label} holds names without a code: {_listing(unknown)}. "
                f"The known names are {_listing(set(lookup))}. Add them to the class table, or mend their spelling."
            )
        no_class = {key for key, code in lookup.items() if np.isnan(code)}
        ignored = np.array([keys.get(cell) in no_class for cell in cells], bool)
        cells = [lookup.get(keys.get(cell, ""), cell) for cell in cells]
    remedy = "Mend or empty that cell or, if the field holds class names, give a class table of names and codes."
    values = table.numbers(field, cells, remedy)
    doubtful = ~np.isin(values, [*lookup.values(), *real])
    rest = values[doubtful]
    drop_missing_codes(rest, f"field {table.names[field]!r}")
    values[doubtful] = rest
    return Values(values, ignored)


def _in_other_case(symbols: set[str], lookup: dict[str, float]) -> dict[str, float]:
    """Return the codes of symbols such as "CL" where only "cl" has one. That of "mG" never serves "Mg"."""
    by_letters: dict[str, dict[str, str]] = {}
    for key in lookup:
        by_letters.setdefault(folded(key), {})[key] = key
    taken = {}
    for symbol in sorted(symbols):
        twin = find_name(symbol, by_letters.get(folded(symbol), {}))
        if twin and not has_inner_capital(symbol) and not has_inner_capital(twin):
            taken[symbol] = twin
    if taken:
        log.warning(
            "Names without a code of their own are read as those in another letter case: %s. If case tells them apart, "
            "add them to the class table.",
            pairs_text(taken.items()),
        )
    return {symbol: lookup[twin] for symbol, twin in taken.items()}


def holds_names(cells: Iterable[object]) -> bool:
    """Whether the cells that are filled hold words, more than numbers."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        return False
    filled = (text for text in map(cell_text, cells) if text and folded(text) not in MISSING_WORDS)
    sample = list(itertools.islice(filled, _CELLS_SAMPLED))
    return 2 * sum(bool(readings(text)) for text in sample) < len(sample)


def _fields(table: Table) -> tuple[int, int]:
    """Return the places of the names and the codes, told by their headers and their contents."""
    filled = [place for place, column in enumerate(table.columns) if any(map(cell_text, column))]
    worded = [place for place in filled if holds_names(table.columns[place])]
    numeric = [place for place in filled if place not in worded]
    name, code = table.guess(_NAMES, "name"), table.guess(_CODES, "code")
    if name is None or code is None or (code in worded and len(numeric) == 1 and len(worded) == 1):
        code = numeric[0] if len(numeric) == 1 else code
        name = worded[0] if len(worded) == 1 else name
    if name is None or code is None or name == code:
        raise TerraquiltError(
            f"The {table.label} needs a field of names and a field of codes, but has: {table.listing()}. "
            "Call them 'name' and 'code'."
        )
    return name, code


def _name(cell: object) -> str:
    """Drop the apostrophe with which our own tables keep a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?=[=+@-])", "", cell_text(cell))


def _listing(names: set[str]) -> str:
    return ", ".join(repr(name[:40]) for name in sorted(names)[:20]) + (" and more" if len(names) > 20 else "")
