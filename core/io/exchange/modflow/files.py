"""Copy a MODFLOW 6 simulation: the files that it reads, as they are, and nothing else.

A copy holds all that it needs and writes only into itself, so paths that lead out of the folder are turned inwards.
"""

import os
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple

from ....errors import TerraquiltError
from .blocks import WORD, blocks_of, quoted, read_lines, unquoted, words_of

NAME_FILE = "mfsim.nam"

_MAY_NAME_A_FILE = re.compile(r"OPEN/CLOSE|FILEIN|FILEOUT", re.IGNORECASE)
_FILE_TYPE = re.compile(r"[\w-]+6")  # such as NPF6 or GWF6-GWF6
_MODEL_TYPE = re.compile(r"(GW[FTE]|PRT|CHF|OLF)6")


@dataclass
class SimulationFiles:
    """The files of a simulation, each by its path in a copy."""

    inputs: dict[str, Path] = field(default_factory=dict)
    edited: dict[str, bytes] = field(default_factory=dict)  # those of the inputs in which a path was changed
    outputs: set[str] = field(default_factory=set)

    def copy_to(self, folder: Path) -> None:
        """Make a copy in `folder`, with the subfolders that MODFLOW will write to."""
        for name in (*self.inputs, *self.outputs):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        for name, source in self.inputs.items():
            if name in self.edited:
                (folder / name).write_bytes(self.edited[name])
            else:
                shutil.copyfile(source, folder / name)


class _Input(NamedTuple):
    """A file that may name others."""

    name: str
    lists_types: bool  # whether it is a name file, which has a path after each type
    has_blocks: bool  # or else it stands for the lines of one block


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
    """Follow the references from the name file of the simulation in `folder`, to which all paths are relative."""
    files = SimulationFiles({NAME_FILE: folder / NAME_FILE})
    moved: dict[str, str] = {}
    waiting = [_Input(NAME_FILE, lists_types=True, has_blocks=True)]
    while waiting:
        owner = waiting.pop()
        lines = read_lines(files.inputs[owner.name])
        as_read = list(lines)
        for number, in_arrays in _lines_to_search(as_read, owner):
            words = [word.upper() for word in words_of(lines[number])]
            if (place := _place_of_path(words, owner.lists_types)) is None:
                continue
            found = list(WORD.finditer(lines[number]))[place]
            written = unquoted(found[0])
            inner = _inner_path(written, moved)
            if inner != written:
                lines[number] = lines[number][: found.start()] + quoted(inner) + lines[number][found.end() :]
            key = words[place - 1]
            if key in ("FILEOUT", "LIST"):
                files.outputs.add(inner)
            elif inner not in files.inputs:
                files.inputs[inner] = _existing(folder, written, owner.name)
                if key == "OPEN/CLOSE":
                    if not in_arrays and "(BINARY)" not in words:
                        waiting.append(_Input(inner, owner.lists_types, has_blocks=False))
                elif _FILE_TYPE.fullmatch(words[place - 2] if key == "FILEIN" else key):  # any other holds numbers
                    waiting.append(_Input(inner, bool(_MODEL_TYPE.fullmatch(key)), has_blocks=True))
        if lines != as_read:
            files.edited[owner.name] = "\n".join(lines).encode("utf-8", "surrogateescape")
    return files


def _lines_to_search(lines: list[str], owner: _Input) -> Iterator[tuple[int, bool]]:
    """Yield the number of each line that may name a file, and whether it lies in a block of arrays."""
    spans = [(range(len(lines)), False)]
    if owner.has_blocks:  # a block's first line may name its output
        spans = [(range(own.start - 1, own.stop), heading[:1] == ["GRIDDATA"]) for heading, own in blocks_of(lines)]
    for span, in_arrays in spans:
        yield from ((n, in_arrays) for n in span if owner.lists_types or _MAY_NAME_A_FILE.search(lines[n]))


def _place_of_path(words: list[str], lists_types: bool) -> int | None:
    """Return which word of a line is a path. A keyword counts only in its own place: elsewhere it is in a remark."""
    for place, word in enumerate(words[:-1]):
        if word.startswith(("#", "!", "//")):
            break
        if word == "FILEIN" and (place == 1 or (place > 1 and _FILE_TYPE.fullmatch(words[place - 1]))):
            return place + 1
        if word == "FILEOUT" and (place == 1 or (place == 2 and words[0] == "BEGIN")):
            return place + 1
        leads_a_path = word == "OPEN/CLOSE" or (lists_types and (word == "LIST" or _FILE_TYPE.fullmatch(word)))
        if place == 0 and leads_a_path and words[1] not in ("FILEIN", "FILEOUT"):
            return 1
    return None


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
