"""The field that names the holes of a table with a place in each row, found by its name and by what it holds."""

import numpy as np

from ..tables import names
from ..tables.class_table import holds_names
from ..tables.fields import Table, bare, words_of
from .holes import hole_names

_AGREEING = 0.9  # of the rows: real logs have a few holes that share a place, or a name


def hole_field_by_places(
    table: Table, x: np.ndarray, y: np.ndarray, goes_on: np.ndarray, taken: set[int | None]
) -> int | None:
    """Return the field that stays the same down each log, and changes from one place to the next.

    `goes_on` says whether each row lies below the one before it. A row number never passes, whatever it is called.
    """
    if (usual := table.guess(names.HOLE_NAMES, "hole field")) is not None:
        return usual
    placed = ~np.isnan(x + y)
    moves = np.append(False, (np.diff(x) != 0) | (np.diff(y) != 0)) & placed & np.append(False, placed[:-1])
    continues = goes_on & ~moves & (np.arange(len(x)) > 0)
    places = len(np.unique(x[placed] + 1j * y[placed]))
    candidates = []
    for field in range(len(table.names)):
        rank = None if field in taken else _rank(table, field, has_evidence=bool(continues.any() and moves.any()))
        if rank is None:
            continue
        labels = hole_names(table, field)
        changes = np.append(False, labels[1:] != labels[:-1]) & (labels != "") & np.append(False, labels[:-1] != "")
        follows_places = _mostly(~changes[continues]) and _mostly((changes | (labels == ""))[moves])
        if follows_places and 2 * len(set(labels) - {""}) > places:
            candidates.append((rank, field))
    return min(candidates)[1] if candidates else None


def is_named_after_holes(name: str) -> bool:
    """Whether a name such as WELL_INFO_ID has a word for a hole, and ends as a key does."""
    words = words_of(name)
    return not names.HOLE_WORDS.isdisjoint(words) and words[-1] in names.KEY_WORDS


def _rank(table: Table, field: int, has_evidence: bool) -> int | None:
    """Return how far down the list of likely names a field comes, or None if it cannot name holes."""
    name, words = bare(table.names[field]), words_of(table.names[field])
    if not words or name in (*names.CLASS_NAMES, *names.VALUE_NAMES, *names.BOOKKEEPING_NAMES, *names.CRS_NAMES, "fid"):
        return None
    if is_named_after_holes(table.names[field]):
        return 0
    if not set(words).isdisjoint((*names.CLASS_WORDS, "description", "desc", "date", "wkt", "geometry", "geom")):
        return None
    if name in names.LOOSE_HOLE_NAMES:
        return 1 + names.LOOSE_HOLE_NAMES.index(name)
    if words[-1] in names.KEY_WORDS or name.endswith(("id", "nr", "nummer")):
        return 1 + len(names.LOOSE_HOLE_NAMES)
    return 2 + len(names.LOOSE_HOLE_NAMES) if has_evidence and holds_names(table.columns[field]) else None


def _mostly(true: np.ndarray) -> bool:
    return not len(true) or bool(true.mean() >= _AGREEING)
