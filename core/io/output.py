"""Outputs appear whole or not at all, and never in an input's place."""

import contextlib
import errno
import glob
import logging
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path

from ..errors import TerraquiltError

log = logging.getLogger(__name__)

_PARTIAL = ".partial"
# Files beside an output that describe its old content: statistics, overviews, masks and indexes.
_APPENDED = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx")

_drafts: set[Path] = set()
_moving = threading.Lock()
_planned: ContextVar[tuple[str, ...]] = ContextVar("planned", default=())


@contextlib.contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a path of the same name in a hidden folder. What is written there replaces `path` on success."""
    target = Path(os.path.realpath(path))
    check_writable(path)
    try:
        with _draft_folder(target) as folder:
            yield folder / target.name
            _move_in(folder, target)
    except OSError as error:
        raise write_error(path, error) from error
    log.info("Wrote %s", path)


def check_writable(path: str | Path) -> None:
    """Refuse an output that could not be written, before any work is done for it."""
    target = Path(os.path.realpath(path))
    try:
        if not target.parent.is_dir():
            raise TerraquiltError(f"The folder of the output '{path}' does not exist. Create it, or choose another.")
        if target.exists() and not target.is_file():
            raise TerraquiltError(f"The output '{path}' is a folder or a device. Give the name of a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise TerraquiltError(f"The output '{path}' exists and is read-only. Choose another name.")
        with _draft_folder(target):
            pass
    except OSError as error:
        raise write_error(path, error) from error


def write_error(path: str | Path, error: OSError) -> TerraquiltError:
    """Return the error to raise for a failure to write `path`."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        cause, remedy = "the disk is full, or takes no file this large", "Free some space, or choose another folder."
    else:
        cause = error.strerror or str(error)
        remedy = "Choose a folder that you may write to and that has room, and close the file in other programs."
    return TerraquiltError(f"The output '{path}' could not be written: {cause}. {remedy}")


def abandon() -> None:
    """Remove every unfinished output, and let none be finished. For a process that is about to end."""
    _moving.acquire()
    for folder in list(_drafts):
        shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def planning(outputs: Iterable[str]) -> Iterator[None]:
    """Declare the job's outputs, for `protect`."""
    token = _planned.set(tuple(outputs))
    try:
        yield
    finally:
        _planned.reset(token)


def protect(files: Iterable[str | Path], name: str) -> None:
    """Refuse the job if one of its outputs is among the `files` of the input called `name`."""
    for file in files:
        for output in _planned.get():
            if same_file(file, output):
                raise TerraquiltError(
                    f"The output '{output}' is also an input ({name}), which would be lost. Choose another output."
                )


def same_file(first: str | Path, second: str | Path) -> bool:
    """Whether two paths name one file, through links too, and whether or not it exists."""
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


@contextlib.contextmanager
def _draft_folder(target: Path) -> Iterator[Path]:
    prefix = f".{target.name[:48]}."
    for left in target.parent.glob(f"{glob.escape(prefix)}*{_PARTIAL}"):
        with _held(left) as abandoned:
            if abandoned and any(left.iterdir()):  # an empty one may be about to be held
                shutil.rmtree(left, ignore_errors=True)
    with _moving:
        folder = Path(tempfile.mkdtemp(_PARTIAL, prefix, target.parent))
        _drafts.add(folder)
    try:
        with _held(folder):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        _drafts.discard(folder)


@contextlib.contextmanager
def _held(folder: Path) -> Iterator[bool]:
    """Lock `folder` if nobody has. A lock ends with its process, which tells a killed run's draft from a live one."""
    with contextlib.ExitStack() as stack:
        held = False
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                held = True
        yield held


def _move_in(folder: Path, target: Path) -> None:
    draft = folder / target.name
    sidecars = [file for file in folder.iterdir() if file != draft]
    for file in (draft, *sidecars):
        with file.open("rb+") as written:
            os.fsync(written.fileno())  # a network drive may only now say that it is full
    with contextlib.suppress(OSError):
        shutil.copymode(target, draft)
    stale = [target.with_name(target.name + ending) for ending in _APPENDED]
    if target.suffix.lower() == ".shp":
        stale += [target.with_suffix(ending) for ending in SHAPEFILE_PARTS]
    with _moving:
        draft.replace(target)
        for file in stale:
            with contextlib.suppress(OSError):
                file.unlink()
        for file in sidecars:
            file.replace(target.with_name(file.name))
