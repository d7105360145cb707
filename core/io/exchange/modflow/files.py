"""Copy a MODFLOW 6 simulation: the files that it reads, as they are, and nothing else.

A copy holds all that it needs and writes only into itself, so paths that lead out of the folder are turned inwards.
FloPy would rewrite every package to copy it, and lose comments and whatever it does not know.
"""

import contextlib
import os
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath

from ....errors import TerraquiltError

NAME_FILE = "mfsim.nam"

_PATH = rb"""[ \t,]+(?P<path>'[^'\r\n]+'|"[^"\r\n]+"|[^\s,]+)"""
# All paths are relative to the simulation's folder. Name files list theirs after a type, such as NPF6.
_IN_A_PACKAGE = re.compile(rb"(?P<key>(?:\w+6[ \t,]+)?FILEIN|FILEOUT|OPEN/CLOSE)" + _PATH, re.IGNORECASE)
_IN_A_NAME_FILE = re.compile(
    rb"(?P<key>(?:\w+6[ \t,]+)?FILEIN|FILEOUT|OPEN/CLOSE|^[ \t]*(?:[\w-]+6(?![ \t,]+FILE(?:IN|OUT)\s)|LIST))" + _PATH,
    re.IGNORECASE | re.MULTILINE,
)
_MODEL_TYPES = re.compile(rb"(GW[FTE]|PRT|CHF|OLF)6")
_COMMENT = re.compile(rb"#|!|^\s*//")
_WHOLE_COMMENT = re.compile(rb"(?:#|!|^[ \t]*//).*", re.MULTILINE)


@dataclass
class SimulationFiles:
    """The files of a simulation, each by its path in a copy."""

    inputs: dict[str, Path] = field(default_factory=dict)
    edited: dict[str, bytes] = field(default_factory=dict)  # those of the inputs in which a path was changed
    outputs: set[str] = field(default_factory=set)
    accented: set[str] = field(default_factory=set)  # the name files and packages that are not ASCII

    def copy_to(self, folder: Path) -> None:
        """Make a copy in `folder`, with the subfolders that MODFLOW will write to."""
        for name in (*self.inputs, *self.outputs):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        for name, source in self.inputs.items():
            if name in self.edited:
                (folder / name).write_bytes(self.edited[name])
            else:
                shutil.copyfile(source, folder / name)

    @contextlib.contextmanager
    def plain_comments(self, folder: Path) -> Iterator[None]:
        """Keep the comments of the copy in `folder` to ASCII for a while. FloPy fails on another system's encoding."""
        texts = {folder / name: (folder / name).read_bytes() for name in self.accented}
        for path, text in texts.items():
            path.write_bytes(_WHOLE_COMMENT.sub(lambda found: found[0].decode("ascii", "ignore").encode(), text))
        yield
        for path, text in texts.items():
            path.write_bytes(text)


def simulation_folder(path: str) -> Path:
    """Return the folder that holds mfsim.nam, given that folder or a file in it."""
    folder = Path(path) if os.path.isdir(path) else Path(path).parent
    if not (folder / NAME_FILE).is_file():
        raise TerraquiltError(
            f"The model '{path}' is no MODFLOW 6 simulation: its folder has no {NAME_FILE}. Give the folder that has. "
            "Convert a MODFLOW-2005 or NWT model with mf5to6 first."
        )
    return folder.resolve()


def list_files(folder: Path) -> SimulationFiles:
    """Follow the references from the name file of the simulation in `folder`."""
    files = SimulationFiles({NAME_FILE: folder / NAME_FILE})
    moved: dict[str, str] = {}
    waiting = [(NAME_FILE, _IN_A_NAME_FILE)]
    while waiting:
        name, pattern = waiting.pop()
        text = _read(files.inputs[name])
        if not text.isascii():
            files.accented.add(name)
        changes = []
        for found in _references(text, pattern):
            key = found["key"].strip().upper()
            written = os.fsdecode(found["path"].strip(b"'\""))
            inner = _inner_path(written, moved)
            if inner != written:
                changes.append((found.span("path"), os.fsencode(f"'{inner}'" if " " in inner else inner)))
            if key in (b"FILEOUT", b"LIST"):
                files.outputs.add(inner)
            elif inner not in files.inputs:
                files.inputs[inner] = _existing(folder, written, name)
                if b"6" in key:  # any other file holds numbers alone
                    waiting.append((inner, _IN_A_NAME_FILE if _MODEL_TYPES.fullmatch(key) else _IN_A_PACKAGE))
        for (start, stop), replacement in reversed(changes):
            text = text[:start] + replacement + text[stop:]
            files.edited[name] = text
    return files


def _references(text: bytes, pattern: re.Pattern[bytes]) -> Iterator[re.Match[bytes]]:
    for found in pattern.finditer(text):
        if not _COMMENT.search(text[text.rfind(b"\n", 0, found.start()) + 1 : found.start()]):
            yield found


def _inner_path(written: str, moved: dict[str, str]) -> str:
    """Return a path as the copy spells it. Those that lead out of the folder are added to `moved`."""
    path = PurePosixPath(written.replace("\\", "/"))
    if not PureWindowsPath(written).anchor and ".." not in path.parts:
        return str(path)
    return moved.setdefault(str(path), f"outside/{len(moved) + 1}_{path.name}")


def _existing(folder: Path, written: str, owner: str) -> Path:
    path = folder / written.replace("\\", "/")
    if not path.is_file():
        raise TerraquiltError(
            f"The model in '{folder}' needs the file '{written}', named in {owner}, which does not exist. "
            "Check that the model runs in MODFLOW 6 where it is."
        )
    if not os.access(path, os.R_OK):
        raise TerraquiltError(f"The model's file '{path}' cannot be read. Check its permissions.")
    return path


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise TerraquiltError(f"The model's file '{path}' cannot be read: {error.strerror}. Check it.") from error
