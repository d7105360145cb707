"""Finished drafts take their targets' places: all of them, or none."""

import contextlib
import itertools
import os
import shutil
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

# Files beside an output that describe its old content: statistics, overviews, masks and indexes.
_APPENDED = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx")
_PATIENCE_SECONDS = 1.0  # on Windows, virus scanners and programs that are closing hold a file for a moment

Move = tuple[Path, Path]


class FinishedOutput(NamedTuple):
    """A finished output, alone with its sidecars in a hidden folder beside its target."""

    given: str | Path  # the path as the user wrote it
    file: Path
    target: Path

    def files(self) -> list[Path]:
        """Return the file, and then its sidecars."""
        return [self.file, *(other for other in self.file.parent.iterdir() if other != self.file and other.is_file())]


def parts_of(path: Path) -> list[Path]:
    """Return the files that an output at `path` replaces."""
    return [path, *(path.with_suffix(ending) for ending in SHAPEFILE_PARTS if path.suffix.lower() == ".shp")]


def require_unlocked(file: Path) -> None:
    """Raise the system's error if `file` cannot be replaced, as on Windows while a program has it open."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while file.exists():
        try:
            os.rename(file, file)
            return
        except PermissionError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def move_in(drafts: Sequence[FinishedOutput]) -> None:
    """Replace every target. If one cannot be, all is as before, and the system's error is raised."""
    for draft in drafts:
        for part in parts_of(draft.target):
            require_unlocked(part)
    move_together([move for draft in drafts for move in _moves(draft)])


def move_together(moves: Sequence[Move]) -> None:
    """Make all the moves, or undo them."""
    for done, (source, destination) in enumerate(moves):
        try:
            source.replace(destination)
        except OSError:
            for earlier, moved in reversed(moves[:done]):
                moved.replace(earlier)
            raise


def keep_beside(drafts: Sequence[FinishedOutput]) -> list[Path]:
    """Move the drafts beside their targets, with one number added to all their names, and return those."""
    for number in itertools.count(2):
        moves = [[(file, numbered(draft.target, number, file.name)) for file in draft.files()] for draft in drafts]
        if not any(os.path.lexists(destination) for own in moves for _, destination in own):
            break
    move_together(list(itertools.chain(*moves)))
    return [own[0][1] for own in moves]


def numbered(target: Path, number: int, name: str) -> Path:
    """Return the path of `name`, which is `target` or a sidecar, beside it: maps.tif becomes maps-2.tif."""
    return target.with_name(f"{target.stem}-{number}{name.removeprefix(target.stem)}")


def _moves(draft: FinishedOutput) -> Iterator[Move]:
    """Yield the moves that set the old files aside in the draft's folder, and then bring the new ones."""
    with contextlib.suppress(OSError):
        shutil.copymode(draft.target, draft.file)
    arriving = [(file, draft.target.with_name(file.name)) for file in draft.files()]
    stale = [draft.target.with_name(draft.target.name + ending) for ending in _APPENDED]
    old = dict.fromkeys([*stale, *parts_of(draft.target), *(destination for _, destination in arriving)])
    for number, file in enumerate(old):
        if file.is_file():
            yield file, draft.file.with_name(f".old-{number}")
    yield from arriving
