"""Target proportions as a user writes them: in a line of text, or in a table by class or by elevation."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...classes import number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import vertical_unit
from ..stated.field_units import read_elevations
from .class_names import find_name
from .fields import Table, bare, cell_text, folded
from .names import Z_NAMES
from .table import read_table

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE]-?\d+)?"
_PAIR = re.compile(rf"([^=:,;]+)[=:]\s*({_NUMBER})\s*(%?)[\s,;]*")
_PREFIX = re.compile(r"^(?:p|prob|probability|prop|proportion|share|percent|pct|fraction)(?: of |[ _]|(?=\d))")
_CLASS_WORD = re.compile(r"^(?:class|code|facies)[ _]?(?=[-\d])")
_CLASS_FIELDS = ("class", "code", "facies", "lithology", "name")
_SHARE_FIELDS = ("proportion", "proportions", "share", "fraction", "percent", "percentage", "p")
_ENDS = (("top", "bottom"), ("top", "base"), ("ztop", "zbottom"), ("zmax", "zmin"))
_IDLE_FIELDS = ("id", "fid", "objectid", "total", "sum")
_MAX_TEXT = 10_000  # characters


@dataclass(frozen=True)
class Classes:
    """The codes of the image's classes, in ascending order, and the names of those that have one."""

    codes: tuple[float, ...]
    names: dict[float, str]

    def find(self, text: str) -> float | None:
        """Return the code that `text` stands for, such as "1", "sand", "p_sand" or "probability of class 1 (sand)"."""
        whole = folded(text)
        plain = re.sub(r"\s*(\(.*\)|%)$", "", _CLASS_WORD.sub("", _PREFIX.sub("", whole)))
        named = {name: code for code, name in self.names.items() if code in self.codes}
        if re.fullmatch(rf"-?{_NUMBER}", plain):
            return next((code for code in self.codes if np.isclose(code, float(plain), rtol=1e-6, atol=0)), None)
        start = whole.find(plain)
        spelled = " ".join(text.split())[start : start + len(plain)]  # `plain`, in the user's letter case
        spellings = (text, spelled if folded(spelled) == plain else plain)
        return next((code for own in spellings if (code := find_name(own, named)) is not None), None)

    def code(self, text: str, role: str) -> float:
        """Return the code that `text` stands for, or say that there is none. `role` says where the user wrote it."""
        if (code := self.find(text)) is None:
            raise TerraquiltError(
                f"The {role} {text.strip()[:60]!r} is no class of the training image. Use one of: {self.listing()}."
            )
        return code

    def listed(self, text: str | None) -> list[float]:
        """Return the codes that the soft class lists."""
        if not text:
            return []
        words = [text] if self.find(text) is not None else text.replace(";", ",").split(",")
        codes = [self.code(word, "soft class") for word in words]
        if len(set(codes)) < len(codes):
            raise TerraquiltError(f"The soft class lists a class twice: {text}. Give each band its own class.")
        return codes

    def listing(self) -> str:
        """Name the classes for a message."""
        named = (number_text(c) + (f" ({self.names[c]})" if c in self.names else "") for c in self.codes[:30])
        return ", ".join(named)


def parse_proportions(text: str, classes: Classes) -> dict[float, float]:
    """Read "1=0.3,2=0.1", "sand=30%", or a number for every class in order."""
    text = text.strip()
    pairs = _PAIR.findall(text) if len(text) < _MAX_TEXT and not _PAIR.sub("", text) else []
    numbers = [re.fullmatch(rf"({_NUMBER})(%?)", word) for word in re.split(r"[\s,;]+", text[:_MAX_TEXT])]
    if len(numbers) == len(classes.codes) and all(numbers):
        pairs = [(number_text(code), *found.groups()) for code, found in zip(classes.codes, numbers) if found]
    if not pairs:
        raise TerraquiltError(
            f"The proportions {text[:80]!r} cannot be read. Write class=share with decimal points, such as "
            f"{number_text(classes.codes[-1])}=0.3, and commas between classes; or give a raster, a table or the word "
            f"boreholes. The classes are: {classes.listing()}."
        )
    in_percent = any(sign for _, _, sign in pairs)
    shares = {
        classes.code(name, "proportions' class"): float(number)
        / (100 if sign or (in_percent and float(number) > 1) else 1)
        for name, number, sign in pairs
    }
    if len(shares) < len(pairs):
        raise TerraquiltError(f"The proportions {text[:80]!r} name a class twice. Give each one share.")
    return shares


def read_proportion_table(source: str, grid: Grid, classes: Classes) -> dict[float, np.ndarray]:
    """Return each class's share as (z, 1, 1), from a table with a row an elevation, a row a class, or one row."""
    expected = (*Z_NAMES, *_ENDS[0], *_CLASS_FIELDS, *_SHARE_FIELDS, *classes.names.values())
    table = read_table(source, "table of proportions", expected, shape="table")
    if table.names[:1] == ["field_1"] and len(table.places):  # a header of class codes passes for a row of data
        names = [cell_text(own[0]) for own in table.columns]
        table = replace(table, names=names, columns=[own[1:] for own in table.columns], places=table.places[1:])
    if not len(table.places):
        raise TerraquiltError(f"The {table.label} has no rows. Check the file, and any selection or filter on it.")
    own = [bare(name) for name in table.names]
    ends = next(([own.index(top), own.index(bottom)] for top, bottom in _ENDS if top in own and bottom in own), [])
    level = table.guess(Z_NAMES, "elevation")
    placing = ends or ([] if level is None else [level])
    class_field, share_field = table.guess(_CLASS_FIELDS, "class"), table.guess(_SHARE_FIELDS, "proportion")
    if not placing and class_field is not None and share_field is not None:
        return _by_class(table, class_field, share_field, classes)
    columns = _class_columns(table, placing, classes)
    if placing:
        return _by_elevation(table, placing, columns, grid)
    if len(table.places) > 1:
        raise TerraquiltError(f"The {table.label} has several rows, but no elevations. Add a column called z.")
    return {code: shares.reshape(1, 1, 1) for code, shares in columns.items()}


def _shares(table: Table, field: int) -> np.ndarray:
    """Return a column of shares, as fractions if its name says that they are percentages."""
    shares = table.measures(field)
    in_percent = re.search(r"%|percent|pct", folded(table.names[field]) + "".join(table.units[field : field + 1]))
    return shares / 100 if in_percent else shares


def _by_class(table: Table, class_field: int, share_field: int, classes: Classes) -> dict[float, np.ndarray]:
    codes = [
        classes.code(cell_text(cell), f"class on {table.where(row)},")
        for row, cell in enumerate(table.columns[class_field])
    ]
    if len(set(codes)) < len(codes):
        raise TerraquiltError(f"The {table.label} lists a class twice. Give each one row.")
    return dict(zip(codes, _shares(table, share_field).reshape(-1, 1, 1, 1), strict=True))


def _class_columns(table: Table, placing: list[int], classes: Classes) -> dict[float, np.ndarray]:
    columns = {}
    for field, name in enumerate(table.names):
        code = None if field in placing else classes.find(name)
        if code is not None and code not in columns:
            columns[code] = _shares(table, field)
        elif field not in placing and bare(name) not in _IDLE_FIELDS and _holds_numbers(table.columns[field]):
            raise TerraquiltError(
                f"The column {name!r} of the {table.label} is no elevation, and no further class of the image. Name "
                f"the columns z (an elevation, not a depth) and by the classes' codes or names: {classes.listing()}."
            )
    if not columns:
        raise TerraquiltError(f"The {table.label} has no column for a class. Add one for some of: {classes.listing()}.")
    return columns


def _holds_numbers(cells: Iterable[object]) -> bool:
    """Whether a column may hold the shares of a misspelt class, and is no remark."""
    return any(re.fullmatch(r"[-\d.,% ]*\d[\d.,% ]*", cell_text(cell)) for cell in cells)


def _by_elevation(
    table: Table, placing: list[int], columns: dict[float, np.ndarray], grid: Grid
) -> dict[float, np.ndarray]:
    """Interpolate between the rows, and keep the outermost rows' shares beyond them. An interval is constant."""
    ends = np.sort([read_elevations(table, field, vertical_unit(grid)) for field in placing], axis=0)
    low, high = ends[0], ends[-1]
    if np.isnan(high).any():
        raise TerraquiltError(f"There is no elevation on {table.where(int(np.isnan(high).argmax()))}. Mend that row.")
    order = np.argsort(low)
    clashes = (low[order][1:] < high[order][:-1]) | (np.diff(low[order]) == 0)
    if clashes.any():
        where = table.where(int(order[clashes.argmax() + 1]))
        raise TerraquiltError(f"The elevation on {where} is in another row too. Give each elevation once.")
    top = grid.z_origin + grid.shape[0] * grid.z_size
    if grid.shape[0] == 1 or high.max() < grid.z_origin or low.min() > top:
        layers = "the grid is 2-D" if grid.shape[0] == 1 else f"the layers span {grid.z_origin:g} to {top:g}"
        raise TerraquiltError(
            f"The {table.label} spans the elevations {low.min():g} to {high.max():g}, but {layers}. "
            "Give elevations in the grid's unit, and check its z origin."
        )
    curves = {}
    for code, shares in columns.items():
        rows = order[~np.isnan(shares[order])]
        if len(rows):
            curve = np.interp(grid.centres()[0], np.c_[low[rows], high[rows]].ravel(), shares[rows].repeat(2))
            curves[code] = curve.reshape(-1, 1, 1)
    if not curves:
        raise TerraquiltError(f"The {table.label} holds no proportion. Fill in its columns.")
    return curves
