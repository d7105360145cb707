"""Text files in the encodings that people save them in."""

import codecs
import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..errors import TerraquiltError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_START_LENGTH = 2**13  # characters
_UNREADABLE = (OSError, EOFError, UnicodeError, zipfile.BadZipFile, zlib.error, NotImplementedError)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("terraquilt-windows-1252", _as_windows_1252)


@contextlib.contextmanager
def open_text(path: str | Path, label: str) -> Iterator[IO[str]]:
    """Open a text file, or the only file in a zip. Bytes that are not UTF-8 are read as Windows-1252."""
    try:
        with contextlib.ExitStack() as files:
            stream: IO[bytes] = files.enter_context(open(path, "rb"))
            if Path(path).suffix.lower() == ".zip":
                archive = files.enter_context(zipfile.ZipFile(stream))
                stream = files.enter_context(archive.open(_only_member(archive, label)))
            encoding = _encoding(stream.read(4096), label)
            stream.seek(0)
            errors = "terraquilt-windows-1252" if encoding == "utf-8-sig" else "strict"
            yield io.TextIOWrapper(stream, encoding, errors)
    except FileNotFoundError as error:
        raise TerraquiltError(f"The {label} does not exist. Check the path.") from error
    except _UNREADABLE as error:
        cause = getattr(error, "strerror", None) or error
        raise TerraquiltError(f"The {label} cannot be read ({cause}). Check the file, or copy it again.") from error


def text_start(path: str | Path) -> str:
    """Return the first lines of a file, or nothing if it holds no text."""
    with contextlib.suppress(TerraquiltError), open_text(path, "") as file:
        start = file.read(_START_LENGTH)
        return "" if re.search(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", start) else start
    return ""


def _only_member(archive: zipfile.ZipFile, label: str) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not Path(member.filename).name.lower().startswith((".", "readme", "licen"))
    ]
    if len(members) != 1:
        names = ", ".join(member.filename for member in members[:10]) or "none"
        raise TerraquiltError(f"The {label} must hold one file, but holds: {names}. Unzip it and give one of them.")
    if members[0].flag_bits & 1:
        raise TerraquiltError(f"The {label} is locked with a password. Unzip it first.")
    return members[0]


def _encoding(start: bytes, label: str) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if b"\0" not in start:
        return "utf-8-sig"
    even, odd = start[::2].count(0), start[1::2].count(0)
    # In UTF-16, every other byte of a digit or a Latin letter is 0.
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    raise TerraquiltError(f"The {label} is not a text file. Check its extension, or save it again as text.")
