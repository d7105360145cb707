"""What became of each row of a table, and the one summary of it, whose counts add up to the rows."""

import enum
import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import TerraquiltError
from .fields import Table, places_text

log = logging.getLogger(__name__)


class Fate(enum.IntEnum):
    """A row of several points or pieces has the first fate that any of them meets."""

    USED = 0
    OUTVOTED = enum.auto()
    BEYOND_SURFACES = enum.auto()
    BETWEEN_CENTRES = enum.auto()
    BEYOND_LAYERS = enum.auto()
    NO_ELEVATION = enum.auto()
    OUTSIDE = enum.auto()
    NO_DEPTHS = enum.auto()
    REVERSED = enum.auto()
    NO_COLLAR = enum.auto()
    NO_LOCATION = enum.auto()
    IGNORED = enum.auto()
    NO_VALUE = enum.auto()


_WORDS = {
    Fate.USED: "used",
    Fate.OUTVOTED: "outvoted by another class in their cell",
    Fate.BEYOND_SURFACES: "outside the top and bottom surfaces",
    Fate.BETWEEN_CENTRES: "between the centres of the layers",
    Fate.BEYOND_LAYERS: "above or below the grid",
    Fate.NO_ELEVATION: "without an elevation",
    Fate.OUTSIDE: "outside the grid",
    Fate.NO_DEPTHS: "without depths",
    Fate.REVERSED: "with reversed or equal depths",
    Fate.NO_COLLAR: "without a collar",
    Fate.NO_LOCATION: "without a location",
    Fate.IGNORED: "of an ignored class",
    Fate.NO_VALUE: "without a value",
}
_NO_DATUM = (Fate.IGNORED, Fate.NO_VALUE)
_NO_LOSS = (Fate.USED, Fate.OUTVOTED, Fate.BEYOND_SURFACES, *_NO_DATUM)


@dataclass(frozen=True)
class Tally:
    """The fate of every row. `subject` starts its messages, as "Hard data" does."""

    subject: str
    fates: np.ndarray
    places: Sequence[int] | np.ndarray
    place_word: str = "line"

    @classmethod
    def of(cls, table: Table, subject: str) -> "Tally":
        """Start with no row holding a value."""
        return cls(subject, np.full(len(table.places), Fate.NO_VALUE, np.int8), table.places, table.place_word)

    def settled(self, rows: np.ndarray, fates: np.ndarray) -> "Tally":
        """Give each of `rows`, which may repeat, the first of its `fates`."""
        settled = self.fates.copy()
        settled[rows] = Fate.NO_VALUE
        np.minimum.at(settled, rows, fates.astype(np.int8))
        return replace(self, fates=settled)

    def rows_text(self, rows: np.ndarray) -> str:
        """Name rows for a message."""
        return places_text(self.place_word, np.asarray(self.places)[rows])

    def summary(self) -> str:
        """Return a sentence such as "Hard data: 8 rows, of which 7 used, 1 outside the grid."."""
        counts = np.bincount(self.fates, minlength=len(Fate))
        parts = (f"{counts[fate]} {_WORDS[fate]}" for fate in Fate if counts[fate] or fate is Fate.USED)
        return f"{self.subject}: {len(self.fates)} row{'s' * (len(self.fates) != 1)}, of which {', '.join(parts)}."

    def warn(self, fates: Sequence[Fate] = tuple(Fate), level: int = logging.WARNING) -> None:
        """Name the rows that are not used, unless the user asked for that."""
        for fate in fates:
            if fate not in (Fate.USED, Fate.IGNORED) and len(rows := np.flatnonzero(self.fates == fate)):
                named = self.rows_text(rows)
                log.log(level, "%s %s, left out: %d. See %s.", self.subject, _WORDS[fate], len(rows), named)

    def require_most(self, remedy: str, excused: np.ndarray | None = None) -> None:
        """Refuse the loss of over half of the rows that hold a datum. The `excused` rows are no loss."""
        lost = ~np.isin(self.fates, _NO_LOSS)
        if excused is not None:
            lost[excused] = False
        if 2 * np.count_nonzero(lost) > np.count_nonzero(~np.isin(self.fates, _NO_DATUM)):
            raise TerraquiltError(
                f"Most of the data would be lost. {self.summary()} {remedy} "
                "If it is meant, allow most data to be left out (PARTIAL_DATA, --partial-data)."
            )
