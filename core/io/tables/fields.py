"""A table in memory, whatever file it came from, and its fields as numbers."""

import contextlib
import dataclasses
import functools
import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...classes import number_text
from ...errors import TerraquiltError
from ..quantities.labels import LONGEST_LABEL, stem
from .numerals import MISSING_WORDS, decimal_marks, drop_missing_codes, readings, tidy

log = logging.getLogger(__name__)

_ROWS_LISTED = 8
_CELLS_SAMPLED = 500  # of each field, to find the decimal mark


def folded(name: str) -> str:
    """Return `name` as it is compared: letter case and repeated blanks do not count."""
    return " ".join(tidy(name).casefold().split())


def bare(name: str) -> str:
    """Return a field's name without its unit and punctuation: "X_Coord (m)" is "xcoord"."""
    return stem(tidy(name[:LONGEST_LABEL]))


def words_of(name: str) -> tuple[str, ...]:
    """Return the words and numbers in a field's name: "EastingUTM_32" has "easting", "utm" and "32"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:LONGEST_LABEL])
    return tuple(re.findall(r"[^\W\d_]+|\d+", folded(parted)))


def cell_text(cell: Any) -> str:
    """Return a cell as text. A number is spelled alike whether it was stored as whole or not."""
    if isinstance(cell, int | np.integer):
        return str(cell)
    if isinstance(cell, float | np.floating):
        return "" if np.isnan(cell) else number_text(float(cell))
    return "" if cell is None else tidy(str(cell))


def places_text(word: str, places: Sequence[int] | np.ndarray) -> str:
    """Name rows for a message, as in "lines 2, 5 and 7 more"."""
    more = f" and {len(places) - _ROWS_LISTED:,} more" if len(places) > _ROWS_LISTED else ""
    return f"{word}{'s' * (len(places) > 1)} {', '.join(map(str, places[:_ROWS_LISTED]))}{more}"


@dataclass(frozen=True)
class Table:
    label: str  # what messages call it
    names: list[str]
    columns: list[Any]  # each an array of numbers, or a sequence of texts, numbers and None
    places: Sequence[int] | np.ndarray  # where each row is in the file
    place_word: str = "line"
    delimiter: str = ""
    geometry: np.ndarray | None = None  # of Shapely
    crs: str | None = None
    units: Sequence[str] = ()  # the cells of a row of units below the header
    aliases: Sequence[str] = ()  # the file's own names, where `names` replace them
    title: str = ""  # the text above the header
    heeded: set[int] = dataclasses.field(default_factory=set, compare=False)  # fields read as qualifying another
    said: set[str] = dataclasses.field(default_factory=set, compare=False)  # the warnings that `warn` has given

    def warn(self, message: str) -> None:
        """Log a warning about the table, once however often its fields are read."""
        if message not in self.said:
            self.said.add(message)
            log.warning("%s", message)

    def where(self, row: int) -> str:
        """Name a row for a message."""
        return f"{self.place_word} {self.places[row]} of the {self.label}"

    def rows_text(self, rows: np.ndarray) -> str:
        """Name several rows for a message."""
        return places_text(self.place_word, np.asarray(self.places)[rows])

    def listing(self) -> str:
        """Name the fields for a message."""
        return ", ".join(repr(name[:40]) for name in self.names[:30]) or "none"

    def field(self, name: str, role: str) -> int:
        """Return the place of the field that the user called `name`."""
        if name in self.aliases:
            return self.aliases.index(name)
        for spelling in (str, folded, bare):
            found = [place for place, own in enumerate(self.names) if spelling(own) == spelling(name) != ""]
            if len(found) > 1:
                raise TerraquiltError(f"The {self.label} has {len(found)} fields called {name!r}. Rename all but one.")
            if found:
                return found[0]
        raise TerraquiltError(f"The {self.label} has no field {name!r}. Set the {role} to one of: {self.listing()}.")

    def guess(self, usual: Iterable[str], role: str) -> int | None:
        """Return the place of the field with the first of the `usual` names that is there."""
        own = [bare(name) for name in self.names]
        for name in usual:
            if own.count(name) > 1:
                rivals = ", ".join(repr(full[:40]) for full, short in zip(self.names, own) if short == name)
                raise TerraquiltError(
                    f"The {self.label} has several fields that could be the {role}: {rivals}. Name one, or keep one."
                )
            if name in own:
                return own.index(name)
        return None

    def has(self, usual: Iterable[str]) -> bool:
        """Whether a field has one of the `usual` names."""
        return not {bare(name) for name in self.names}.isdisjoint(usual)

    def find(self, name: str | None, usual: Iterable[str], role: str) -> int | None:
        """Return the place of the field that the user named, or else of one with a usual name."""
        return self.field(name, role) if name else self.guess(usual, role)

    def measures(self, field: int) -> np.ndarray:
        """Return a field as floats, with NaN for what is empty or a usual code for a missing value."""
        values = self.numbers(field)
        drop_missing_codes(values, f"field {self.names[field]!r}")
        return values

    def numbers(self, field: int, cells: Any = None, remedy: str = "Mend or empty that cell.") -> np.ndarray:
        """Return a field, or `cells` in its stead, as floats with NaN for missing."""
        cells = self.columns[field] if cells is None else cells
        values = self._plain(cells)
        if values is None:
            marks, others = decimal_marks(cells), self._marks
            known: dict[Any, float] = {}
            values = np.empty(len(cells))
            for row, cell in enumerate(cells):
                if not isinstance(cell, str):
                    cell = "" if cell is None else cell if isinstance(cell, int | float | np.number) else str(cell)
                if cell not in known:
                    try:
                        known[cell] = self._number(cell, marks, others, remedy)
                    except ValueError as error:
                        raise TerraquiltError(f"Field {self.names[field]!r}, {self.where(row)}: {error}") from None
                values[row] = known[cell]
        if np.isinf(values).any():
            where = self.where(int(np.isinf(values).argmax()))
            raise TerraquiltError(f"Field {self.names[field]!r}, {where}: the value is infinite. Mend or empty it.")
        return values

    @functools.cached_property
    def _marks(self) -> set[str]:
        return decimal_marks(
            {cell for column in self.columns for cell in column[:_CELLS_SAMPLED] if isinstance(cell, str)}
        )

    def _plain(self, cells: Any) -> np.ndarray | None:
        """Convert a whole column at once where nothing in it needs a second look."""
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
            return cells.astype(float)
        with contextlib.suppress(ValueError, TypeError):
            joined = " ".join(cells)
            if not joined.isascii() or "_" in joined:
                return None
            if "," in joined and "." not in joined and decimal_marks(cells[:_CELLS_SAMPLED]) == {","}:
                cells = [cell.replace(",", ".") for cell in cells]
            elif "." in joined and "," in self._marks:
                return None
            return np.array(["nan" if cell.lower() in MISSING_WORDS else cell for cell in cells], float)
        return None

    def _number(self, cell: Any, marks: set[str], others: set[str], remedy: str) -> float:
        """Read a cell, given the decimal marks that its own column and the whole table are seen to use."""
        if not isinstance(cell, str):
            return float(cell)
        found = readings(cell)
        if not found:
            if folded(cell) in MISSING_WORDS:
                return np.nan
            raise ValueError(f"{cell[:40]!r} is not a number. {remedy}")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if len(marks) == 1:
            return found[next(iter(marks))]
        mark = "," if "," in cell else "."
        if not marks and others <= {mark} and (others or mark == "." or self.delimiter == ";"):
            return found[mark]
        raise ValueError(
            f"{cell!r} could be {min(found.values(), key=abs):g} or {max(found.values(), key=abs):g}. "
            "Save the table with decimal points and without thousands separators."
        )
