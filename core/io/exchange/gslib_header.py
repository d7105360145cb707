"""The headers of GSLIB files: a title, the number of variables and their names, and somewhere perhaps the grid."""

import itertools
import re
from dataclasses import dataclass, replace
from typing import IO

from ...errors import TerraquiltError
from ..tables.numerals import tidy

Vector = tuple[float, float, float]  # x, y, z

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?", re.ASCII | re.IGNORECASE)
_SIDES = re.compile(
    r"(?<![\d.])(\d{1,9}) ?[x×] ?(\d{1,9})(?: ?[x×] ?(\d{1,9}))?\s*\)", re.ASCII
)  # SGeMS: "name (2x3x4)"
_KEY = re.compile(r"#\s*([NSO][XYZ]|SORTING)[\s=:]+((?:[+-] ?[XYZ] ?)+|[^\s#]+)")
_MAX_COMMENTS = 200
_LONGEST_LINE = 4096
_MAX_VARIABLES = 65535


@dataclass(frozen=True)
class GslibHeader:
    names: list[str]
    lines: int  # the number of lines that the header takes
    sides: tuple[int, int, int] | None = None  # nx, ny, nz
    cell_size: Vector = (1, 1, 1)
    corner: Vector = (0, 0, 0)  # south-west and bottom
    realizations: int = 1  # one after another in each column
    points: int | None = None  # where the title is their number
    sorting: str = "+X+Y+Z"  # the axes from the fastest to the slowest, each with its direction


def read_header(file: IO[str], label: str) -> GslibHeader:
    """Read up to the first line of values."""
    if not file.read(1):
        raise TerraquiltError(f"The {label} is empty. Check that it is the right file.")
    file.seek(0)
    if header := _read_keyed(file, label):
        return header
    file.seek(0)
    counter = itertools.count(1)

    def line() -> str:
        next(counter)
        return tidy(file.readline(_LONGEST_LINE))

    title, second = line(), line()
    for _ in range(3):  # blank lines around the title
        if second and (title or len(_leading_numbers(second)) not in (0, 2, 3, 6, 9)):
            break
        title, second = title or second, line()
    geometry = _leading_numbers(title)
    if second.lower() == "grid":  # GslibIO.jl: sides, origin and spacing on a line each
        counts, corner, size = (_leading_numbers(line()) for _ in range(3))
        if not len(counts) == len(corner) == len(size) or len(counts) not in (2, 3):
            raise TerraquiltError(f"Lines 3 to 5 of the {label} must give the grid's sides, origin and spacing.")
        geometry, second = [*[*counts, 1][:3], *[*size, 1][:3], *[*corner, 0][:3]], line()
    count, *more = _leading_numbers(second) or [0]
    if not 1 <= count <= _MAX_VARIABLES or count % 1:
        raise TerraquiltError(
            f"The {label} is not a GSLIB file: line {next(counter) - 1} must give the number of variables, "
            f"but is {second[:40]!r}. A GSLIB file has a title, that number, and a line for each variable's name."
        )
    names = [line().strip('"') for _ in range(int(count))]
    lines = next(counter) - 1
    for place, name in enumerate(names):
        if not name or all(_NUMBER.fullmatch(word) for word in name.split()):
            if place == 0 and len(geometry) == 1 + len(more) > 2:
                raise TerraquiltError(
                    f"The {label} starts with rows of numbers, and has no GSLIB header. "
                    "If it lists points, give it to a simulation as hard data."
                )
            raise TerraquiltError(
                f"Line {lines - len(names) + place + 1} of the {label} must name variable {place + 1} of {len(names)}, "
                f"but is {name[:40]!r}. Check the number of variables, and give each a name that is not a number."
            )

    realizations = 1.0
    if len(more) in (3, 4, 9, 10):  # GSLIB's own: nvar nx ny nz [xmn ymn zmn xsiz ysiz zsiz] [nsim], at cell centres
        realizations = more.pop() if len(more) in (4, 10) else 1
        corner = [centre - size / 2 for centre, size in zip(more[3:6], more[6:9], strict=True)]
        geometry = [*more[:3], *more[6:9], *corner]
    elif len(geometry) < 2 and (match := _SIDES.search(title)):
        geometry = [float(side or 1) for side in match.groups()]
    elif len(geometry) == 2 and len(title.split()) > 2:  # a title that starts with two numbers
        geometry = []
    if len(geometry) < 2:
        counted = title.isascii() and title.isdigit() and len(title) < 12
        return GslibHeader(names, lines, points=int(title) if counted else None)
    return _with_grid(names, lines, geometry, realizations, label)


def _with_grid(names: list[str], lines: int, geometry: list[float], realizations: float, label: str) -> GslibHeader:
    """Return the header of a grid given as 'nx ny [nz [sx sy sz [ox oy oz]]]'."""
    defaults = [1, 1, 1, 1, 1, 1, 0, 0, 0]
    nx, ny, nz, sx, sy, sz, ox, oy, oz = geometry[:9] + defaults[len(geometry) :]
    counts_fit = all(1 <= side < 2**31 and side % 1 == 0 for side in (nx, ny, nz, realizations))
    sz = sz or float(nz == 1)  # some 2-D files give no thickness
    if len(geometry) not in (2, 3, 6, 9) or not counts_fit or min(sx, sy, sz) <= 0 or max(map(abs, geometry)) > 1e15:
        raise TerraquiltError(
            f"The header of the {label} gives the grid as {' '.join(f'{number:g}' for number in geometry[:12])}. "
            "Write it as 'nx ny nz' or 'nx ny nz sx sy sz ox oy oz', with whole sides and positive cell sizes."
        )
    sides, points = (int(nx), int(ny), int(nz)), int(nx) if ny == nz == 1 else None
    return GslibHeader(names, lines, sides, (sx, sy, sz), (ox, oy, oz), int(realizations), points)


def _read_keyed(file: IO[str], label: str) -> GslibHeader | None:
    """Read the text grid of geone and DeeSse: comments such as "# NX 12", and then the variables' names on one line."""
    keys: dict[str, str] = {}
    lines, line = 0, "#"
    while line.startswith("#") or (not line and lines < _MAX_COMMENTS):
        if found := _KEY.match(line.upper()):
            keys[found[1]] = found[2].replace(" ", "")
        line, lines = tidy(file.readline(_LONGEST_LINE)), lines + 1
        if lines > _MAX_COMMENTS:
            return None
    if "NX" not in keys or "NY" not in keys:
        return None
    defaults = {"N": "1", "S": "1", "O": "0"}
    texts = [keys.get(kind + axis, default) for kind, default in defaults.items() for axis in "XYZ"]
    numbers, sorting = _leading_numbers(" ".join(texts)), keys.get("SORTING", "+X+Y+Z")
    sorting += "" if "Z" in sorting else "+Z"
    names = line.split()
    if len(numbers) < 9 or not re.fullmatch(r"([+-][XYZ]){3}", sorting) or len(set(sorting[1::2])) < 3:
        raise TerraquiltError(
            f"The header of the {label} must give numbers for NX, NY, NZ, SX, SY, SZ, OX, OY and OZ, and a SORTING "
            "such as +X+Y+Z. Mend it."
        )
    if not names or all(_NUMBER.fullmatch(name) for name in names):
        raise TerraquiltError(f"Line {lines} of the {label} must name the variables. Add such a line above the values.")
    return replace(_with_grid(names, lines, numbers, 1, label), points=None, sorting=sorting)


def _leading_numbers(line: str) -> list[float]:
    words = itertools.takewhile(_NUMBER.fullmatch, line.split())
    return [float(word.lower().replace("d", "e")) for word in words]
