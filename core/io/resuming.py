"""The finished realizations of a long run, kept in a file beside its output so that the run can be resumed.

The file only grows, and each record has checksums: a run that is killed at any moment leaves all but the last whole.
A record is a line of JSON that describes an array, and then its bytes as zlib chunks, each behind its length.
"""

import contextlib
import glob
import json
import logging
import math
import os
import re
import shutil
import tempfile
import threading
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from ..errors import TerraquiltError

if TYPE_CHECKING:
    import numpy as np

log = logging.getLogger(__name__)

_SUFFIX = ".resume"
_KEEP_AFTER = 60.0  # seconds. A shorter run costs little to make again
_HELD_IN_MEMORY = 2**24  # bytes, until the run has proved long. More wait in a file that goes with the process
_CHUNK = 2**22  # bytes
_LENGTH_BYTES = 4

_open_stores: set["Store"] = set()


class Kept(NamedTuple):
    """A realization, and what its tool noted about it."""

    values: "np.ndarray"
    notes: dict[str, Any]


def interrupted_seed(output: str, fingerprint: str) -> int | None:
    """Return the seed that an interrupted run with these inputs drew for itself, if there was one."""
    drawn = (re.search(rf"\.{fingerprint}-(\d+)-drawn{_SUFFIX}$", file.name) for file in _files_of(output))
    return next((int(found[1]) for found in drawn if found), None)


@contextlib.contextmanager
def keeping(output: str, fingerprint: str, seed: int, numbers: Sequence[int], drawn: bool = False) -> Iterator["Store"]:
    """Open the store of the run that makes the realizations `numbers` for `output`. It is removed on success.

    `fingerprint` stands for everything but the seed that decides a realization. `drawn` says that none was given.
    """
    home = _home(output)
    names = [f"{home.name}.{fingerprint}-{seed}{mark}{_SUFFIX}" for mark in ("-drawn", "")]
    found = [file for file in _files_of(output) if file.name in names]
    store = Store(found[0] if found else home.with_name(names[0] if drawn else names[1]), numbers)
    if not found and _files_of(output) and not _scratch_folder(output):
        log.info("An interrupted run of this output had other inputs or settings, so this one starts afresh.")
    try:
        yield store
    except BaseException:
        store.say_what_is_kept()
        raise
    finally:
        store.close()
    for file in [store.path] if _scratch_folder(output) else _files_of(output):
        with contextlib.suppress(OSError):
            file.unlink()


def say_what_is_kept() -> None:
    """Log what each run under way leaves behind. For a process that is about to end."""
    for store in list(_open_stores):
        store.say_what_is_kept()


class Store:
    """Realizations by number: those that an earlier attempt `finished`, and those that this one adds."""

    def __init__(self, path: Path, numbers: Sequence[int]) -> None:
        self.path = path
        self._lock = threading.Lock()
        self._started = time.monotonic()
        self._patience = _patience()
        self._starts, self._end = _whole_records(path)
        self.finished = frozenset(self._starts.keys() & set(numbers))
        self._wanted = len(numbers) - len(self.finished)
        self._added = self._held = 0
        self._is_long = self._is_lasting = False
        self._file: IO[bytes] | None = tempfile.SpooledTemporaryFile(_HELD_IN_MEMORY, dir=str(path.parent))  # noqa: SIM115
        # A timer, since the next realization may take long, and a kill gives no notice.
        self._timer = threading.Timer(min(self._patience, threading.TIMEOUT_MAX), self._make_lasting)
        self._timer.daemon = True
        if self.finished:
            log.info("Resuming: %d of %d realizations were kept in '%s'.", len(self.finished), len(numbers), path)
        if self.finished or not self._patience:
            self._make_lasting()
        else:
            self._timer.start()
        _open_stores.add(self)

    def get(self, number: int) -> Kept:
        """Return one of the realizations that are `finished`."""
        try:
            with self.path.open("rb") as file:
                file.seek(self._starts[number])
                return _read_record(file)[1]
        except _DAMAGE as error:
            raise TerraquiltError(
                f"The kept realizations in '{self.path}' changed while they were read ({error}). Run this again."
            ) from error

    def add(self, number: int, values: "np.ndarray", notes: Mapping[str, Any] | None = None) -> None:
        """Keep a realization, with `notes` that JSON can hold. Any thread may call this."""
        with self._lock, self._unless_full():
            self._added += 1
            if self._file is None or self._added == self._wanted:  # the last goes straight to the output
                return
            expected_seconds = (time.monotonic() - self._started) * self._wanted / self._added
            is_large = self._file.tell() + values.nbytes > _HELD_IN_MEMORY
            if is_large and not self._is_lasting and expected_seconds < self._patience / 2:
                return
            # Measurements hardly shrink, and a run that may yet be short should not pay for the attempt.
            _write_record(self._file, number, values, notes or {}, self._is_lasting and values.dtype.kind != "f")
            self._held += 1
        if self._is_long:
            self._make_lasting()

    def say_what_is_kept(self) -> None:
        """Tell the user of a run that ends early how to go on."""
        if self._is_lasting and (count := len(self.finished) + self._held):
            log.warning(
                "%d finished realization(s) are kept in '%s'. Run the same again to go on from there.", count, self.path
            )

    def close(self) -> None:
        """Stop keeping. Only a file with something in it stays."""
        self._timer.cancel()
        _open_stores.discard(self)
        with self._lock, contextlib.suppress(OSError):
            file, self._file = self._file, None
            if file:
                file.close()
            if self._is_lasting and not self.path.stat().st_size:
                self.path.unlink()

    def _make_lasting(self) -> None:
        """Move what is held to the store's own file. Until there is something to keep, none is made."""
        with self._lock, self._unless_full():
            self._is_long = True
            if self._file is None or self._is_lasting or not (self._held or self.finished):
                return
            with self._file as waiting:
                self._file = self.path.open("ab")
                self._is_lasting = True
                self._file.truncate(self._end)  # a record that a kill cut short
                waiting.seek(0)
                shutil.copyfileobj(waiting, self._file)
            self._file.flush()
            if not self.finished:
                log.info(
                    "This run is long, so finished realizations are kept in '%s'. If it stops, run the same again.",
                    self.path,
                )

    @contextlib.contextmanager
    def _unless_full(self) -> Iterator[None]:
        """Give up keeping where the disk refuses, and leave its room to the output."""
        try:
            yield
        except OSError as error:
            file, self._file = self._file, None
            with contextlib.suppress(OSError):
                if file:
                    file.close()
            with contextlib.suppress(OSError):
                os.truncate(self.path, self._end)
            self._held = 0
            log.warning("Finished realizations cannot be kept for resuming (%s). The run goes on.", error.strerror)


def _patience() -> float:
    given = os.environ.get("TERRAQUILT_KEEP_AFTER") or _KEEP_AFTER
    with contextlib.suppress(ValueError):
        if (seconds := float(given)) >= 0:
            return seconds
    raise TerraquiltError(f"The variable TERRAQUILT_KEEP_AFTER is {given!r}. Set it to a number of seconds, or to inf.")


def _scratch_folder(output: str) -> Path | None:
    """Return QGIS's temporary folder if the output lies in it, where each attempt gets another subfolder."""
    scratch = os.environ.get("TERRAQUILT_SCRATCH")
    return Path(scratch) if scratch and Path(scratch).resolve() in Path(output).resolve().parents else None


def _home(output: str) -> Path:
    """Return the path with which the stores of `output` begin, short enough to be added to."""
    target = Path(os.path.abspath(output))
    name = target.name if len(target.name.encode()) <= 200 else f"{target.name[:40]}{zlib.crc32(target.name.encode())}"
    return (_scratch_folder(output) or target.parent) / name


def _files_of(output: str) -> list[Path]:
    home = _home(output)
    pattern = re.compile(rf"{re.escape(home.name)}\.[0-9a-f]+-\d+(-drawn)?{re.escape(_SUFFIX)}")
    return sorted(file for file in home.parent.glob(f"{glob.escape(home.name)}.*") if pattern.fullmatch(file.name))


_DAMAGE = (OSError, ValueError, KeyError, TypeError, zlib.error)


def _write_record(file: IO[bytes], number: int, values: "np.ndarray", notes: Mapping[str, Any], compress: bool) -> None:
    about = json.dumps({"number": number, "dtype": values.dtype.str, "shape": values.shape, "notes": notes}).encode()
    file.write(b"%d %s\n" % (zlib.crc32(about), about))
    stored = values.ravel().view("uint8")
    for start in range(0, len(stored), _CHUNK):
        chunk = zlib.compress(stored[start : start + _CHUNK].data, int(compress))
        file.write(len(chunk).to_bytes(_LENGTH_BYTES, "little") + chunk)
    file.flush()


def _read_record(file: IO[bytes]) -> tuple[int, Kept]:
    import numpy as np  # not at the top, since the command's help loads this module

    checksum, _, text = file.readline().removesuffix(b"\n").partition(b" ")
    if int(checksum) != zlib.crc32(text):
        raise ValueError("a record is damaged")
    about = json.loads(text)
    dtype = np.dtype(about["dtype"])
    stored = np.empty(math.prod(about["shape"]) * dtype.itemsize, np.uint8)
    for start in range(0, len(stored), _CHUNK):
        length = min(int.from_bytes(file.read(_LENGTH_BYTES), "little"), 2 * _CHUNK)
        stored[start : start + _CHUNK] = np.frombuffer(zlib.decompress(file.read(length)), np.uint8)
    return about["number"], Kept(stored.view(dtype).reshape(about["shape"]), about["notes"])


def _whole_records(path: Path) -> tuple[dict[int, int], int]:
    """Return where each record starts, by its number, and where the last whole one ends."""
    starts: dict[int, int] = {}
    end = 0
    with contextlib.suppress(*_DAMAGE), path.open("rb") as file:
        while True:
            starts[_read_record(file)[0]] = end
            end = file.tell()
    return starts, end
