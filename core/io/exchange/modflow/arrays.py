"""The arrays of a GRIDDATA block: read in each form that MODFLOW 6 takes, and written as binary files."""

import itertools
import math
import struct
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from ....errors import TerraquiltError
from .blocks import InputFile, fortran_number, read_bytes, read_lines, words_of

FOLDER = "terraquilt"  # of our own files, in a simulation's
HEADER = struct.Struct("<2i2d16s3i")  # step, period, two times, a label, columns, rows and layer

_NAMES = {
    *("DELR", "DELC", "TOP", "BOTM", "IDOMAIN"),
    *("ICELLTYPE", "K", "K22", "K33", "ANGLE1", "ANGLE2", "ANGLE3", "WETDRY"),
    *("ICONVERT", "SS", "SY", "STRT"),
}
_WHOLE_NUMBERS = ("IDOMAIN", "ICELLTYPE", "ICONVERT")


def layer_files(simulation: Path, keyword: str, name: str, values: np.ndarray) -> list[str]:
    """Write a binary file for each layer, and return the lines that name them. Text is many times slower."""
    return [f"{keyword} LAYERED", *(array_file(simulation, name, layer, n) for n, layer in enumerate(values, 1))]


def array_file(simulation: Path, name: str, values: np.ndarray, layer: int = 1) -> str:
    """Write one layer as a binary file, and return the line that names it."""
    (simulation / FOLDER).mkdir(parents=True, exist_ok=True)
    rows, columns = np.atleast_2d(values).shape
    header = HEADER.pack(1, 1, 1.0, 1.0, b"ARRAY".rjust(16), columns, rows, layer)
    path = f"{FOLDER}/{name}_{layer}.bin"
    (simulation / path).write_bytes(header + values.astype("<f8" if values.dtype.kind == "f" else "<i4").tobytes())
    return f"  OPEN/CLOSE {path} (BINARY)"


class GridData:
    """The GRIDDATA block of a DIS, DISV, NPF, STO or IC package."""

    def __init__(self, file: InputFile) -> None:
        self._file = file
        blocks = file.blocks("GRIDDATA")
        if not blocks:
            raise file.fault("it has no block GRIDDATA")
        self._block = blocks[0].lines
        named = [(number, name) for number in self._block if (name := _array_name(file.lines[number]))]
        ends = [number for number, _ in named[1:]] + [self._block.stop]
        self._lines = {name: range(start, end) for (start, name), end in zip(named, ends)}

    def __contains__(self, name: str) -> bool:
        return name in self._lines

    def read(self, name: str, shape: tuple[int, ...], by_row: bool = False) -> np.ndarray:
        """Return an array, whose first axis is the layer if it may be LAYERED.

        MODFLOW passes over the rest of the line on which a list of numbers ends. Each row of a LAYERED array is a
        list. Any other array is one list, unless it is read `by_row`.
        """
        if name not in self:
            raise self._file.fault(f"it has no array {name}")
        span = self._lines[name]
        lines = iter(self._file.lines[span.start : span.stop])
        options = [word.upper() for word in words_of(next(lines))[1:2]]
        if options == ["NETCDF"]:
            raise TerraquiltError(
                f"The {self._file.label} takes {name} from a NetCDF file, which is not read, and its values are "
                f"needed. Give {name} as an ordinary array."
            )
        parts, part = (shape[0], shape[1:]) if options == ["LAYERED"] else (1, shape)
        length = shape[-1] if by_row or options == ["LAYERED"] else math.prod(part)
        try:
            return np.array([self._part(name, lines, math.prod(part), length) for _ in range(parts)]).reshape(shape)
        except ValueError as error:
            raise self._file.fault(f"in its array {name}, {error}") from None

    def replaced(self, arrays: Mapping[str, list[str]]) -> list[str]:
        """Return the lines of the file, with those of the `arrays` in place of their namesakes."""
        dropped = {number for name in arrays for number in self._lines.get(name, ())}
        lines = self._file.lines
        kept = [line for number, line in enumerate(lines[: self._block.stop]) if number not in dropped]
        return [*kept, *(f"  {line}" for new in arrays.values() for line in new), *lines[self._block.stop :]]

    def _part(self, name: str, lines: Iterator[str], count: int, length: int) -> np.ndarray:
        control = next((words for line in lines if (words := words_of(line))), [""])
        form = control[0].upper()
        if form == "CONSTANT" and len(control) > 1:
            return np.full(count, fortran_number(control[1]))
        if form == "INTERNAL":
            factor, _ = _control_options(control[1:])
            return factor * _listed(lines, count, length)
        if form != "OPEN/CLOSE" or len(control) < 2:
            raise ValueError(f"{' '.join(control)!r} is no CONSTANT, INTERNAL or OPEN/CLOSE")
        factor, binary = _control_options(control[2:])
        path = self._file.path_of(control[1])
        if binary:
            return factor * _binary(read_bytes(path), count, np.dtype("<i4" if name in _WHOLE_NUMBERS else "<f8"))
        return factor * _listed(iter(read_lines(path)), count, length)


def _array_name(line: str) -> str | None:
    if not line.lstrip(" \t,")[:1].isalpha():
        return None
    name = words_of(line)[0].upper()
    return name if name in _NAMES else None


def _control_options(words: list[str]) -> tuple[float, bool]:
    """Return the factor, of which 0 means 1, and whether the file is binary. MODFLOW heeds them in a remark too."""
    factor, binary = 1.0, False
    rest = iter(words)
    for word in map(str.upper, rest):
        if word == "FACTOR":
            factor = fortran_number(next(rest, "")) or 1.0
        elif word == "IPRN":
            next(rest, "")
        elif word == "(BINARY)":
            binary = True
    return factor, binary


def _listed(lines: Iterator[str], count: int, length: int) -> np.ndarray:
    """Read lists of `length` numbers as Fortran does, where 3*2.5 is three values."""
    words: list[str] = []
    while len(words) < count:
        end = len(words) + length
        while len(words) < end:
            line = next(lines, None)
            if line is None:
                raise ValueError(f"there are {len(words):,} values where {count:,} are needed")
            found = line.replace(",", " ").split()
            words += itertools.islice(_repeated(found) if "*" in line else found, end - len(words))
    try:
        return np.array(words, float)
    except ValueError:
        return np.array([_number(word) for word in words])


def _repeated(words: list[str]) -> Iterator[str]:
    for word in words:
        times, star, value = word.partition("*")
        yield from itertools.repeat(value, int(times)) if star and times.isdigit() else [word]


def _number(word: str) -> float:
    try:
        return fortran_number(word.removesuffix("/"))  # a slash ends a list
    except ValueError:
        raise ValueError(f"{word!r} is no number") from None


def _binary(content: bytes, count: int, dtype: np.dtype) -> np.ndarray:
    """Read records of a header and its values, as many as hold `count`."""
    parts, offset, missing = [], 0, count
    while missing:
        columns, rows = HEADER.unpack_from(content, offset)[5:7] if offset + HEADER.size <= len(content) else (0, 0)
        size = columns * rows
        offset += HEADER.size
        if not 0 < size <= missing or offset + size * dtype.itemsize > len(content):
            raise ValueError(f"a binary file does not hold {count:,} values in double precision")
        parts.append(np.frombuffer(content, dtype, size, offset))
        offset += size * dtype.itemsize
        missing -= size
    return np.concatenate(parts).astype(float)
