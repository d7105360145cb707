"""Read GSLIB and SGeMS files. In a grid x runs fastest, then y northward, then z upward."""

import contextlib
import dataclasses
import logging
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...limits import require_cells, require_memory
from ..tables.fields import Table
from ..tables.locations import by_position, coordinate_fields
from ..tables.numerals import drop_missing_codes, readings
from ..text import open_text
from .gslib_header import GslibHeader, read_header
from .lattice import Lattice, lattice_of, sides_of

log = logging.getLogger(__name__)

_OWN_SUFFIXES = (".gslib", ".sgems", ".geoeas", ".eas")
_SHARED_SUFFIXES = ("", ".dat", ".out", ".txt", ".asc", ".ti", ".zip")
SUFFIXES = _OWN_SUFFIXES + _SHARED_SUFFIXES
_BLOCK = 2**20  # characters
_SPELLING = bytes.maketrans(b"dD\x1a", b"ee ")  # Fortran's exponent, and DOS's end of file
_REALIZATION = re.compile(r"(.*?)[ _]{0,2}real(?:i[sz]ation)?[ _]?\d+", re.IGNORECASE)  # SGeMS writes name__real0
_LARGE = 2**22  # values: a file with fewer is counted to its end, whatever its header claims
_MISSING_WORDS = (b"nan", b"-nan", b"na")


@dataclass(frozen=True)
class GslibGrid:
    values: np.ndarray  # (variable, z, y, x), row 0 north, NaN where missing; float32 unless that would round
    names: list[str]
    grid: Grid
    realizations: int  # the variables run realization by realization
    coordinates: tuple[int, ...] = ()  # the variables that placed the cells


def is_gslib(path: str | Path) -> bool:
    """Tell a GSLIB file by its extension or, where other formats share that, by its header."""
    suffix = Path(path).suffix.lower()
    if suffix in _SHARED_SUFFIXES:
        with contextlib.suppress(TerraquiltError):
            # A table whose rows are numbered from 1 starts like a header, but its "name" is a row of values.
            names = (re.split(r"[\s,;|]", name) for name in header_of(path, "").names)
            return all(sum(bool(readings(word)) for word in words) < 2 for words in names)
    return suffix in _OWN_SUFFIXES


def header_of(path: str | Path, label: str) -> GslibHeader:
    """Return the header of a GSLIB file."""
    with open_text(path, label) as file:
        return read_header(file, label)


def has_coordinates(header: GslibHeader) -> bool:
    """Whether two of the variables are named as coordinates."""
    return coordinate_fields(header.names) is not None


def _unheard(share: float) -> None:
    """Reading is a small part of most jobs, and not of their progress."""


def read_grid(
    path: str | Path,
    sides: tuple[int, int, int] | None = None,
    missing: float | None = None,
    report: Callable[[float], None] = _unheard,
) -> GslibGrid:
    """Read a grid. `sides` is (nx, ny, nz) where the header lacks them; `missing` replaces the usual codes."""
    label = f"GSLIB file {Path(path).name!r}"
    with open_text(path, label) as file:
        header = read_header(file, label)
        header = dataclasses.replace(header, sides=sides or header.sides)
        if header.sides is None and has_coordinates(header):
            records = _records(file, header, label, header.points, f"its first line, {header.points} points,")[0]
            if (filled := sides_of(records, header.names)) is None:
                raise TerraquiltError(f"The {label} is a point set, not a grid. Use it as hard data.")
            return grid_of(records, dataclasses.replace(header, sides=filled), label, missing)
        if header.sides is None:
            count = sum(len(values) for values, _ in _blocks(file, header, label)) // len(header.names)
            raise TerraquiltError(
                f"The header of the {label} does not give the grid's dimensions. Give importgslib the numbers of "
                f"columns, rows and layers, whose product must be {count}, or write 'nx ny nz' on the first line. "
                "If it is a point set, name its x field and its y field."
            )
        shape = " × ".join(map(str, header.sides + (header.realizations,) * (header.realizations > 1)))
        count = math.prod(header.sides) * header.realizations
        records = _records(file, header, label, count, f"a grid of {shape}", report=report)[0]
    return grid_of(records, header, label, missing)


def grid_of(records: np.ndarray, header: GslibHeader, label: str, missing: float | None = None) -> GslibGrid:
    """Lay the (record, variable) array out on the header's grid, by its coordinates if it has any."""
    nx, ny, nz = sides = header.sides or (len(records), 1, 1)
    by_realization = _in_order(records.reshape(header.realizations, nx * ny * nz, -1), sides, header.sorting)
    coordinates: tuple[int, ...] = ()
    if lattice := lattice_of(by_realization[0], header.names, sides):
        log.info("The cells of the %s are placed by its coordinates.", label)
        by_realization, coordinates = by_realization[:, lattice.order], lattice.variables
        header = _placed_by(lattice, header)
    elif has_coordinates(header):
        log.warning(
            "The coordinates in the %s do not fill a regular grid of %s, so its cells are placed by their order: "
            "x fastest, then y, then z.",
            label,
            " × ".join(map(str, sides)),
        )
    by_realization = by_realization.reshape(header.realizations, nz, ny, nx, -1)
    values = np.ascontiguousarray(np.moveaxis(by_realization, -1, 1)[..., ::-1, :]).reshape(-1, nz, ny, nx)
    names = header.names * header.realizations
    for name, variable in zip(names, values, strict=True):
        if missing is None:
            drop_missing_codes(variable, f"variable {name!r}")
        else:
            variable[variable == np.float64(missing)] = np.nan
    values = _narrowed(values)  # a code such as 1e21 may have been all that needed double precision
    (sx, sy, sz), (ox, oy, oz) = header.cell_size, header.corner
    placed = (sx, sy, ox, oy) != (1, 1, 0, 0)
    grid = Grid((nz, ny, nx), ox, oy + ny * sy, sx, sy, None, oz, sz, georeferenced=placed)
    return GslibGrid(values, names, grid, _count_realizations(names) or header.realizations, coordinates)


def variable_of(name: str) -> str:
    """Return what a name such as "facies__real0" is a realization of. Any other name is itself."""
    match = _REALIZATION.fullmatch(name)
    return (match[1] or "value") if match else name


def _count_realizations(names: list[str]) -> int:
    """Return how many realizations the names number, each of the same variables in the same order, or 0."""
    stems = [variable_of(name) for name in names]
    distinct = list(dict.fromkeys(stems))
    count = len(names) // len(distinct)
    return count if all(map(_REALIZATION.fullmatch, names)) and stems == distinct * count else 0


def _in_order(records: np.ndarray, sides: tuple[int, int, int], sorting: str) -> np.ndarray:
    """Return (realization, record, variable) with x running fastest, then y northward, then z upward."""
    if sorting == "+X+Y+Z":
        return records
    axes, signs = sorting[::-2], sorting[-2::-2]  # from the slowest
    cells = records.reshape(len(records), *(sides["XYZ".index(axis)] for axis in axes), -1)
    cells = np.flip(cells, tuple(place for place, sign in enumerate(signs, 1) if sign == "-"))
    return cells.transpose(0, *(1 + axes.index(axis) for axis in "ZYX"), 4).reshape(records.shape)


def _placed_by(lattice: Lattice, header: GslibHeader) -> GslibHeader:
    """Return the header with the lattice's cells. Coordinates that only number the cells leave it as it is."""
    size, corner = list(header.cell_size), list(header.corner)
    for axes in ((0, 1), (2,))[: len(lattice.cell_size) - 1]:
        steps = {axis: size[axis] if math.isnan(lattice.cell_size[axis]) else lattice.cell_size[axis] for axis in axes}
        if any(step != 1 or lattice.first_centre[axis] not in (0, 0.5, 1) for axis, step in steps.items()):
            for axis, step in steps.items():
                size[axis], corner[axis] = step, lattice.first_centre[axis] - step / 2
    return dataclasses.replace(header, cell_size=(size[0], size[1], size[2]), corner=(corner[0], corner[1], corner[2]))


def read_point_set(path: str, label: str, any_names: bool = False) -> Table:
    """Read a point set as a table. With `any_names` the user has said which variables are the coordinates."""
    with open_text(path, label) as file:
        header = read_header(file, label)
        if header.sides and not any_names and not has_coordinates(header):
            raise TerraquiltError(f"The {label} is a GSLIB grid, not a point set. Give points with x and y.")
        records, lines = _records(file, header, label, header.points, f"its first line, {header.points} points,", True)
    return by_position(Table(label, header.names, list(records.T.astype(float)), lines))


def _records(
    file: IO[str],
    header: GslibHeader,
    label: str,
    count: int | None,
    reason: str,
    with_lines: bool = False,
    report: Callable[[float], None] = _unheard,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the values as (record, variable), and if asked each record's line. There must be `count` records."""
    width = len(header.names)
    needed = math.inf if count is None else count * width
    parts, places = [np.zeros(0, np.float32)], [np.zeros(0, int)]
    found, last_line, first_extra = 0, header.lines, 0
    for values, lines in _blocks(file, header, label):
        if found < needed:  # values beyond the grid's are counted, and not kept
            parts.append(_narrowed(values))
            places.append(lines[::width] if with_lines else places[0])
        if found < _LARGE <= found + len(values) and count is not None:
            require_cells([count], label, "Crop it in the program that wrote it.")
            require_memory(3 * parts[-1].itemsize * needed, f"the {needed:,} values of the {label}", "Crop it.")
        if found <= needed < found + len(values):
            first_extra = lines[int(needed) - found]
        found, last_line = found + len(values), lines[-1]
        report(min(found / max(needed, 1), 1))
    if count is not None and found != needed:
        where = f"The first one too many is on line {first_extra}" if first_extra else f"It ends on line {last_line}"
        hint = "Check that the file is whole, and that its dimensions are right."
        if needed and found > needed and found % needed == 0 and not with_lines:
            hint = f"If it holds {found // needed} realizations, write '{width} nx ny nz {found // needed}' on line 2."
        raise TerraquiltError(
            f"The {label} has {found} values, but {reason} with {width} variable{'s' * (width > 1)} needs {needed}. "
            f"{where}. {hint}"
        )
    return np.concatenate(parts).reshape(-1, width), np.concatenate(places)


def _narrowed(values: np.ndarray) -> np.ndarray:
    with np.errstate(over="ignore"):
        single = values.astype(np.float32, copy=False)
    return single if single is values or np.array_equal(single, values, equal_nan=True) else values


def _blocks(file: IO[str], header: GslibHeader, label: str) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the values, a block of lines at a time, with the line that each is on."""
    width, line, found = len(header.names), header.lines + 1, 0
    while text := file.read(_BLOCK) + file.readline():
        block = text.replace("\xa0", " ").replace("\u2212", "-").encode()
        if width > 1:  # a decimal comma then shows as a line that is too long
            block = block.replace(b",", b" ")
        characters = np.frombuffer(block, np.uint8)
        filled = ~((characters == 32) | (characters - np.uint8(9) < 5) | (characters == 26))
        starts = np.flatnonzero(filled & ~np.r_[False, filled[:-1]])
        lines = line + np.cumsum(characters == 10, dtype=np.int32)[starts].astype(np.int64)
        digits = characters[starts] - np.uint8(48)
        if np.count_nonzero(filled) == len(starts) and (digits < 10).all():  # classes, a digit each
            values = digits.astype(np.float32)
        else:
            values = _numbers(block, lines, found, label)
        if width > 1 and (wrong := np.flatnonzero((counts := np.bincount(lines - line)) * (counts != width))).size:
            raise TerraquiltError(
                f"Line {line + wrong[0]} of the {label} has {counts[wrong[0]]} values, but the header names "
                f"{width} variables. Give each line one value of each, with decimal points, not commas."
            )
        line, found = line + block.count(b"\n"), found + len(values)
        if len(values):
            yield values, lines


def _numbers(block: bytes, lines: np.ndarray, before: int, label: str) -> np.ndarray:
    words = block.translate(_SPELLING).split()
    with contextlib.suppress(ValueError):
        values = np.fromiter(map(float, words), float, len(words))
        if b"_" not in block and not np.isinf(values).any():
            return values
    values = np.full(len(words), np.nan)
    for place, word in enumerate(words):
        if word.lower() not in _MISSING_WORDS:
            with contextlib.suppress(ValueError):
                values[place] = math.inf if b"_" in word else float(word)
            if not math.isfinite(values[place]):
                shown = block.replace(b"\x1a", b" ").split()[place].decode()[:40]
                remedy = "Write decimal points, not commas." if "," in shown else "Mend it, or write NaN if missing."
                raise TerraquiltError(
                    f"Line {lines[place]} of the {label} has {shown!r} where a number belongs, "
                    f"after {before + place} values. {remedy}"
                )
    return values
