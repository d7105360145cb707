"""Outputs appear whole or not at all, and never in an input's place."""

import contextlib
import errno
import glob
import itertools
import logging
import os
import secrets
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from ..errors import TerraquiltError
from .arrival import FinishedOutput, keep_beside, move_in, move_together, parts_of, require_unlocked

log = logging.getLogger(__name__)

_PARTIAL = ".partial"
_MAX_PATH = 260  # Windows reports a longer path as missing
# An empty draft folder younger than this is left alone: its run may be about to lock it.
_SECONDS_TO_HOLD = 60

# A context in which the program that started the job, such as QGIS, has closed the given files.
Release = Callable[[Sequence[str]], contextlib.AbstractContextManager]


@dataclass(frozen=True)
class _Job:
    outputs: tuple[str, ...]
    folders: contextlib.ExitStack
    finished: list[FinishedOutput]


_drafts: set[Path] = set()
_moving = threading.Lock()
_job: ContextVar[_Job | None] = ContextVar("job", default=None)


@contextlib.contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a path of the same name in a hidden folder. What is written there replaces `path` on success."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    with contextlib.nullcontext(current) if (current := _job.get()) else planning(()) as job, _blamed_on(path):
        draft = job.folders.enter_context(_draft_folder(target)) / target.name
        try:
            yield draft
        except TerraquiltError:
            raise
        except Exception:
            # GDAL hides the system's error, so a trial write raises it again.
            _try_room(draft, 2**18)
            raise
        _try_room(draft, 2**13)  # some of GDAL's drivers do not report a full disk
        for file in draft.parent.iterdir():
            with file.open("rb+") as written:
                os.fsync(written.fileno())  # a network drive may only now say that it is full
        job.finished.append(FinishedOutput(path, draft, target))


def write_text(path: str | Path, text: str) -> None:
    """Write an output that is a text, such as a page."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


@contextlib.contextmanager
def filling(path: str | Path) -> Iterator[Path]:
    """Yield a hidden folder. On success, what it holds moves into the folder `path`, which is made if it is missing."""
    target = Path(os.path.realpath(path))
    with _blamed_on(path), _draft_folder(target / "draft" if target.is_dir() else target) as draft:
        yield draft
        with _moving:
            try:
                _fill(target, draft)
            except OSError as error:
                others = (target.with_name(f"{target.name}-{number}") for number in itertools.count(2))
                kept = next(other for other in others if not os.path.lexists(other))
                _fill(kept, draft)
                raise _kept_apart(path, error, [kept]) from error
    log.info("Wrote %s", path)


@contextlib.contextmanager
def scratch_beside(path: str | Path) -> Iterator[Path]:
    """Yield a hidden folder beside the output `path`, which goes when the job ends or is stopped."""
    with _blamed_on(path), _draft_folder(Path(os.path.realpath(path))) as folder:
        yield folder


def _fill(folder: Path, draft: Path) -> None:
    folder.mkdir(exist_ok=True)
    move_together([(entry, folder / entry.name) for entry in sorted(draft.iterdir())])


def check_writable(path: str | Path) -> None:
    """Refuse an output that could not be written, before any work is done for it."""
    target = Path(os.path.realpath(path))
    if any("\ud800" <= letter <= "\udfff" for letter in str(target)):
        raise TerraquiltError(f"The path of the output '{path}' is not valid Unicode. Choose another name.")
    with _blamed_on(path):
        if not target.parent.is_dir():
            raise TerraquiltError(f"The folder of the output '{path}' does not exist. Create it, or choose another.")
        if target.exists() and not target.is_file():
            raise TerraquiltError(f"The output '{path}' is a folder or a device. Give the name of a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise TerraquiltError(f"The output '{path}' exists and is read-only. Choose another name.")
        with _draft_folder(target) as folder:
            (folder / target.name).touch()


def check_unlocked(path: str | Path) -> None:
    """Refuse an output that another program holds, before any work is done for it."""
    for part in parts_of(Path(os.path.realpath(path))):
        try:
            require_unlocked(part)
        except OSError as error:
            raise TerraquiltError(
                f"The output '{path}' cannot be replaced: {error.strerror}. If it is open in another program, such as "
                "QGIS or Excel, close it there. Or choose another name."
            ) from error


def check_geotiff_name(path: str | Path) -> None:
    """Refuse a name that promises another format."""
    if not str(path).lower().endswith((".tif", ".tiff")):
        raise TerraquiltError(f"The output '{path}' will be a GeoTIFF. Give it a name that ends in .tif.")


def abandon() -> list[Path]:
    """Remove every unfinished output, and let none be finished. For a process that is about to end.

    Return the folders that are left: Windows does not remove a file that this process still has open.
    """
    _moving.acquire()
    for folder in list(_drafts):
        shutil.rmtree(folder, ignore_errors=True)
    return [folder for folder in list(_drafts) if folder.exists()]


@contextlib.contextmanager
def planning(outputs: Iterable[str], released: Release = contextlib.nullcontext) -> Iterator[_Job]:
    """Declare a job's outputs, for `protect`. They take their places together at its end, and none if it fails."""
    with contextlib.ExitStack() as folders:
        job = _Job(tuple(outputs), folders, [])
        token = _job.set(job)
        try:
            yield job
        finally:
            _job.reset(token)
        with released([str(draft.target) for draft in job.finished if draft.target.exists()]), _moving:
            _arrive(job.finished)
    for draft in job.finished:
        log.info("Wrote %s", draft.given)


def _arrive(drafts: list[FinishedOutput]) -> None:
    try:
        move_in(drafts)
    except OSError as error:
        files = {str(error.filename), str(error.filename2)}
        blamed = next((draft for draft in drafts if files & set(map(str, parts_of(draft.target)))), drafts[0])
        with _blamed_on(blamed.given):
            kept = keep_beside(drafts)
        raise _kept_apart(blamed.given, error, kept) from error


def _kept_apart(path: str | Path, error: OSError, kept: list[Path]) -> TerraquiltError:
    """This is an error, since a script that went on would read the old file."""
    names = " and ".join(f"'{file}'" for file in kept)
    return TerraquiltError(
        f"The output '{path}' could not be replaced: {error.strerror or error}. It may be open in another program. "
        f"No output was replaced, and nothing is lost: the finished result is kept as {names}."
    )


def protect(files: Iterable[str | Path], name: str) -> None:
    """Refuse the job if one of its outputs is among the `files` of the input called `name`."""
    outputs = job.outputs if (job := _job.get()) else ()
    for file in files:
        for output in outputs:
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
def _blamed_on(path: str | Path) -> Iterator[None]:
    """Turn the system's failure to write into a message about the output `path`."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            cause, remedy = "the disk is full, or takes no file this large", "Free some space, or choose another folder"
        elif error.errno == errno.ENAMETOOLONG or (os.name == "nt" and len(str(error.filename)) >= _MAX_PATH):
            cause, remedy = "its name or its path is too long", "Choose a shorter one"
        else:
            cause = error.strerror or str(error)
            remedy = "Choose a folder that you may write to and that has room, and close the file in other programs"
        raise TerraquiltError(f"The output '{path}' could not be written: {cause}. {remedy}.") from error


@contextlib.contextmanager
def _draft_folder(target: Path) -> Iterator[Path]:
    prefix = f".{target.name[:16]}."
    for left in target.parent.glob(f"{glob.escape(prefix)}*{_PARTIAL}"):
        with contextlib.suppress(OSError):  # its owner may remove it meanwhile
            if any(left.iterdir()) or time.time() - left.stat().st_mtime > _SECONDS_TO_HOLD:
                with _held(left) as abandoned:
                    if abandoned:
                        shutil.rmtree(left)
    with _moving:
        # Not by mkdtemp. On Windows that retries for hours where it may not write, and hides results from colleagues.
        folder = target.with_name(f"{prefix}{secrets.token_hex(4)}{_PARTIAL}")
        folder.mkdir()
        _drafts.add(folder)
    try:
        with _held(folder):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():  # otherwise a file in it is still open, and `abandon` tries again
            _drafts.discard(folder)


@contextlib.contextmanager
def _held(folder: Path) -> Iterator[bool]:
    """Lock `folder` if nobody has. A lock ends with its process, which tells a killed run's draft from a live one."""
    with contextlib.ExitStack() as stack:
        held = False
        with contextlib.suppress(OSError):
            if sys.platform == "win32":  # the lock is a file beside it, which Windows deletes when it is closed
                stack.callback(os.close, os.open(f"{folder}.held", os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
            else:
                import fcntl

                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            held = True
        yield held


def _try_room(draft: Path, size: int) -> None:
    """Raise the system's error unless `draft` could grow by `size` bytes."""
    with draft.open("ab") as file:
        end = file.tell()
        file.write(os.urandom(size))  # random, so that no file system can compress it
        file.truncate(end)
