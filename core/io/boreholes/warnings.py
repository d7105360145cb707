"""The list of what is doubtful in borehole tables, by hole and line."""

import logging
from typing import NamedTuple

import numpy as np

from ..tables.fields import Table

log = logging.getLogger(__name__)

_LOGGED = 10  # of each kind; a table of the warnings has them all


class _Entry(NamedTuple):
    kind: str
    hole: str
    table: Table
    row: int
    text: str


class HoleWarnings:
    """Collects warnings, to log the first of each kind and to list them all."""

    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    def add(self, kind: str, hole: str, table: Table, row: int | np.integer, text: str) -> None:
        """Note a row. `kind` is a few words, and `text` says what was found and what is done about it."""
        self._entries.append(_Entry(kind, hole, table, int(row), text))

    def log(self, where_more: str = "") -> None:
        """Log one warning a kind."""
        for kind in dict.fromkeys(entry.kind for entry in self._entries):
            found = [entry for entry in self._entries if entry.kind == kind]
            lines = [f"{kind.capitalize()}: {len(found)}."]
            for entry in found[:_LOGGED]:
                hole = f"Hole {entry.hole[:40]!r}, " if entry.hole else "On "
                lines.append(f"{hole}{entry.table.where(entry.row)}: {entry.text}.")
            if len(found) > _LOGGED:
                lines.append(f"And {len(found) - _LOGGED} more. {where_more}".strip())
            log.warning("%s", "\n  ".join(lines))

    def columns(self) -> dict[str, np.ndarray]:
        """Return all warnings as the fields of a table."""
        return {
            "hole": np.array([entry.hole for entry in self._entries], str),
            "source": np.array([entry.table.label for entry in self._entries], str),
            "line": np.array([entry.table.places[entry.row] for entry in self._entries], np.int64),
            "kind": np.array([entry.kind for entry in self._entries], str),
            "warning": np.array([entry.text for entry in self._entries], str),
        }
