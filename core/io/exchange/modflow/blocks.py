"""MODFLOW 6's input files: blocks of lines of words, read by MODFLOW's own rules and edited in place.

FloPy reads by other rules: it knows no repeat counts, loses blocks that are given by OPEN/CLOSE, and drops an
apostrophe from a path. An edit here leaves every other line of the file as it was.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import TerraquiltError

WORD = re.compile(r"""'[^'\r\n]*'|"[^"\r\n]*"|[^\s,]+""")
_COMMENT_MARKS = ("#", "!", "//")
_BEGIN_OR_END = re.compile(r"[ \t,]*(BEGIN|END)\b", re.IGNORECASE)
_EXPONENT = re.compile(r"(?<=[\d.])(?:[dq]|(?=[+-]\d))", re.IGNORECASE)


class InputBlock(NamedTuple):
    """A block of a file, by the words after BEGIN, in capitals, and the lines between BEGIN and END."""

    heading: list[str]
    lines: range


class InputFile:
    """The file `name` of the simulation in `folder`. Messages call it `label`."""

    def __init__(self, folder: Path, name: str, label: str = "") -> None:
        self.folder = folder
        self.name = name
        self.label = label or f"model's file '{folder / name}'"
        self.lines = read_lines(self.path_of(name))

    def path_of(self, written: str) -> Path:
        """Return the file that a path in this file stands for."""
        return self.folder / written.replace("\\", "/")

    def blocks(self, name: str) -> list[InputBlock]:
        """Return the blocks of that name, which is in capitals."""
        return [block for block in blocks_of(self.lines) if block.heading[:1] == [name]]

    def rows(self, name: str) -> list[list[str]]:
        """Return the words of each line of the first block of that name, or nothing if there is none."""
        return next((self.rows_of(block) for block in self.blocks(name)), [])

    def rows_of(self, block: InputBlock) -> list[list[str]]:
        """Return the words of each line of a block, or of the file that stands for it."""
        rows = _rows(self.lines[block.lines.start : block.lines.stop])
        if rows and rows[0][0].upper() == "OPEN/CLOSE" and len(rows[0]) > 1:
            rows = _rows(read_lines(self.path_of(rows[0][1])))
        return [row for row in rows if row[0].upper() != "END"]

    def settings(self, name: str) -> dict[str, list[str]]:
        """Return the words that follow each keyword of a block."""
        return {row[0].upper(): row[1:] for row in self.rows(name)}

    def number(self, block: str, keyword: str, default: float | None = None) -> float:
        """Return the number that follows a keyword. Without a `default`, it must be there."""
        found = self.settings(block).get(keyword)
        if found is None and default is not None:
            return default
        try:
            return fortran_number((found or [""])[0])
        except ValueError:
            raise self.fault(f"its block {block} gives no number for {keyword}") from None

    def set_rows(self, block: InputBlock, rows: Iterable[Iterable[object]]) -> None:
        """Replace the lines of a block."""
        self.lines[block.lines.start : block.lines.stop] = [line_of(row) for row in rows]

    def set_options(self, rows: Iterable[Iterable[object]]) -> None:
        """Replace the block of options, which is added if there is none."""
        if not self.blocks("OPTIONS"):
            self.lines[:0] = ["BEGIN OPTIONS", "END OPTIONS"]
        self.set_rows(self.blocks("OPTIONS")[0], rows)

    def save(self, folder: Path, name: str | None = None, lines: list[str] | None = None) -> None:
        """Write the file, or other `lines` in its place, into the simulation in `folder`."""
        text = "\n".join(self.lines if lines is None else lines).rstrip("\n") + "\n"
        (folder / (name or self.name).replace("\\", "/")).write_bytes(text.encode("utf-8", "surrogateescape"))

    def fault(self, cause: str) -> TerraquiltError:
        """Return the error for a file that MODFLOW could not read either."""
        return TerraquiltError(f"The {self.label} cannot be read: {cause}. Check that the model runs in MODFLOW 6.")


def read_lines(path: Path) -> list[str]:
    """Return the lines of a file. Bytes of any encoding are written back as they were."""
    return read_bytes(path).decode("utf-8", "surrogateescape").split("\n")


def read_bytes(path: Path) -> bytes:
    """Return a file of the model."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise TerraquiltError(f"The model's file '{path}' cannot be read: {error.strerror}. Check it.") from error


def words_of(line: str) -> list[str]:
    """Return the words of a line, which blanks or commas part, without their quotes. A comment has none."""
    if line.lstrip().startswith(_COMMENT_MARKS):
        return []
    return [unquoted(word) for word in WORD.findall(line)]


def unquoted(word: str) -> str:
    """Return a word without the quotes around it."""
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"" else word


def quoted(word: str) -> str:
    """Return a word as a file must spell it."""
    if re.fullmatch(r"""[^\s,'"][^\s,]*""", word):
        return word
    return f'"{word}"' if "'" in word else f"'{word}'"


def line_of(row: Iterable[object]) -> str:
    """Return the line that holds these words. Numbers keep all their digits."""
    return "  " + " ".join(quoted(str(word)) for word in row)


def lines_of_columns(columns: Iterable[np.ndarray]) -> Iterator[str]:
    """Return a line for each row of these columns of numbers, with all their digits."""
    return map(" ".join, zip(*(map(repr, column.tolist()) for column in columns), strict=True))


def block_text(name: str, lines: Iterable[str]) -> str:
    """Return a block, whose `name` may be followed by a number."""
    return "".join([f"BEGIN {name}\n", *(f"  {line}\n" for line in lines), f"END {name}\n\n"])


def blocks_of(lines: list[str]) -> Iterator[InputBlock]:
    """Yield the blocks of a file. MODFLOW passes over whatever lies between them."""
    heading: list[str] | None = None
    start = 0
    for number, line in enumerate(lines):
        if not (found := _BEGIN_OR_END.match(line)):
            continue
        if found[1].upper() == "BEGIN":
            heading, start = [word.upper() for word in words_of(line)[1:]], number + 1
        elif heading is not None:
            yield InputBlock(heading, range(start, number))
            heading = None
    if heading is not None:
        yield InputBlock(heading, range(start, len(lines)))


def fortran_number(word: str) -> float:
    """Return a number whose exponent may follow a D or a Q, or only its sign, as in 1.5-100."""
    try:
        return float(word)
    except ValueError:
        return float(_EXPONENT.sub("e", word, count=1))


def _rows(lines: list[str]) -> list[list[str]]:
    return [row for line in lines if (row := words_of(line))]
