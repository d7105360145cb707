"""Tables in text files and worksheets: find the delimiter and the header, and pass over what is not data."""

import csv
import logging
import math
import re
import statistics
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...errors import TerraquiltError
from ..quantities.labels import is_unit
from .fields import Table, bare, cell_text, folded
from .numerals import MISSING_WORDS, readings, tidy

log = logging.getLogger(__name__)

Row = tuple[int, list[Any]]  # its line in the file, and its cells
_DELIMITERS = ("\t", ";", ",", "|", " ")
_LINES_SAMPLED = 120
_LONGEST_TITLE = 5000  # characters
_MAX_PADDING = 10**7  # empty cells added to short rows: a small file could otherwise fill the memory
_AGS_TYPE = re.compile(r"\d(DP|SF|SCI)|ID|P[ATU]|XN?|MC|DT|T|U|DMS|YN|RL")
_TOTALS = ("total", "totals", "grand total")
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "sum": sum,
    "mean": statistics.fmean,
    "average": statistics.fmean,
    "median": statistics.median,
    "min": min,
    "max": max,
    "count": len,
}


def parse_text(text: str, label: str, expected: set[str]) -> Table:
    """Read delimited text. `expected` holds bare names that help to tell the header from a title."""
    lines = text.rstrip("\x1a").split("\n")
    delimiter = _delimiter(lines, expected)
    return parse_rows(split_rows(lines, delimiter, label), label, expected, delimiter)


def field_names(start: str, expected: set[str]) -> list[str]:
    """Return the header among the first lines of delimited text, if there is one."""
    lines = start.split("\n")
    rows = [cells for _, cells in split_rows(lines, _delimiter(lines, expected), "") if _filled(cells)]
    header = _header(rows, expected) if rows else None
    return [] if header is None else [tidy(cell) for cell in rows[header] if tidy(cell)]


def _delimiter(lines: list[str], expected: set[str]) -> str:
    sample = [line for line in lines[: 20 * _LINES_SAMPLED] if line.strip()][:_LINES_SAMPLED]
    return max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter, expected))


def parse_rows(numbered: Iterable[Row], label: str, expected: set[str], delimiter: str = "") -> Table:
    """Make a table of rows that may start with a title. Without a `delimiter` they come from a worksheet."""
    rows = [row for row in numbered if _filled(row[1])]
    if not rows:
        raise TerraquiltError(f"The {label} is empty. Check that it is the right file.")
    start = _header([cells for _, cells in rows[:_LINES_SAMPLED]], expected)
    header = [] if start is None else rows[start][1]
    names = [tidy("" if cell is None else str(cell)).lstrip("#").strip() for cell in header]
    if delimiter == " " and names[:1] == [""]:  # "# x y value"
        del names[0]
    body = [row for row in rows[0 if start is None else start + 1 :] if not _is_remark(row[1], header)]
    units = [cell_text(cell) for cell in body.pop(0)[1]] if body and header and _is_units(body[0][1]) else []
    if body and header and _is_types(body[0][1]):
        del body[0]
    word = "line" if delimiter else "row"
    while len(body) > 1 and _is_total(body):
        log.warning("The %s ends with a total or mean, on %s %d, which is left out.", label, word, body.pop()[0])
    width = max(len(names), 0 if header and delimiter else max((len(cells) for _, cells in body), default=0))
    if width * len(body) - sum(len(cells) for _, cells in body) > _MAX_PADDING:
        raise TerraquiltError(
            f"The {label} has {width:,} fields, which few of its rows fill. Keep those that you need."
        )
    _check_widths(body, width, label, delimiter)
    names = [name or f"field_{place + 1}" for place, name in enumerate(names + [""] * (width - len(names)))]
    filled = (cells if len(cells) == width else (cells + [""] * width)[:width] for _, cells in body)
    columns = list(map(list, zip(*filled, strict=True))) or [[] for _ in range(width)]
    title = " ".join(cell_text(cell) for _, cells in rows[: start or 0] for cell in cells)[:_LONGEST_TITLE]
    return Table(label, names, columns, [line for line, _ in body], word, delimiter, units=units, title=title)


def split_rows(lines: list[str], delimiter: str, label: str) -> Iterator[Row]:
    """Yield the cells of each row, with the number of its first line."""
    if delimiter == " ":
        lines = [line.replace("\t", " ").replace("\xa0", " ").strip() for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for cells in reader:
            if reader.line_num > last + 1 and any(_swallowed_rows(cell, delimiter, len(cells)) for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            yield last + 1, cells
            last = reader.line_num
    except csv.Error as error:
        raise TerraquiltError(
            f"Line {last + 1} of the {label} cannot be read: {error}. Check the quotation marks on that line."
        ) from None


def _swallowed_rows(cell: str, delimiter: str, width: int) -> bool:
    """Tell a note of several lines from rows of data that a stray quotation mark ran into one cell."""
    pieces = (line.split(delimiter) for line in cell.split("\n")[1:])
    return any(len(piece) >= min(width, 3) and sum(map(_is_number, piece)) >= 2 for piece in pieces)


def _fit(lines: list[str], delimiter: str, expected: set[str]) -> tuple[int, float, int]:
    """Score a delimiter by the names it finds in the header, the rows as wide as that, and their numbers."""
    try:
        rows = [cells for line in lines for _, cells in split_rows([line], delimiter, "") if _filled(cells)]
    except TerraquiltError:
        rows = []
    if not rows:
        return 0, 0, 0
    start = _header(rows, expected)
    header, body = rows[start or 0], rows[0 if start is None else start + 1 :] or rows
    regular = sum(len(cells) == len(header) > 1 for cells in body) / len(body)
    numbers = sum(any(map(_is_number, cells)) for cells in body if len(cells) > 1)
    return min(_matches(header, expected), 2) if numbers else 0, regular, numbers


def _header(rows: list[list[Any]], expected: set[str]) -> int | None:
    """Return the header's place: the row above the data with most expected names, else the last wide one."""
    widths = sorted(sum(not _is_blank(cell) for cell in cells) for cells in rows[len(rows) // 2 :])
    best, best_score = None, (0, False)
    for place, cells in enumerate(rows):
        numbers = sum(map(_is_number, cells))
        wide = sum(not _is_blank(cell) for cell in cells) >= widths[len(widths) // 2]
        matches = _matches(cells, expected)
        if matches < 2 and numbers and wide and (best_score[0] >= 2 or _alike(cells, rows[place + 1 : place + 3])):
            break
        score = (matches if matches >= 2 else 0, wide)
        if (matches >= 2 or not numbers) and score >= best_score and (wide or matches >= 2):
            best, best_score = place, score
    return best


def _alike(cells: list[Any], following: list[list[Any]]) -> bool:
    """Whether rows have their numbers in the same places, as data do and a title does not."""
    pattern = list(map(_is_number, cells))
    return not following or any(list(map(_is_number, other)) == pattern for other in following)


def _check_widths(body: list[Row], width: int, label: str, delimiter: str) -> None:
    if not delimiter:
        return
    short = []
    for line, cells in body:
        if len(cells) != width:
            if _filled(cells[width:]) or delimiter == " ":
                remedy = {
                    ",": "Put quotes around values with a comma, or save the table with semicolons.",
                    " ": "Write NA for missing values and put quotes around names with a space, or save it as CSV.",
                }.get(delimiter, "Mend that line.")
                raise TerraquiltError(
                    f"Line {line} of the {label} has {len(cells)} values, but the table has {width} fields. {remedy}"
                )
            if _filled(cells[-1:]) and len(cells) < width:
                short.append(line)
    if short:
        log.warning(
            "%d lines of the %s are shorter than its header, first line %d. Their last fields are read as empty.",
            len(short),
            label,
            short[0],
        )


def _matches(cells: list[Any], expected: set[str]) -> int:
    return len({bare(cell) for cell in cells if isinstance(cell, str)} & expected)


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def _filled(cells: list[Any]) -> bool:
    first = cells[0] if cells else None
    return (isinstance(first, str) and first[-1:].isalnum()) or not all(map(_is_blank, cells))


def _is_number(cell: Any) -> bool:
    return bool(readings(cell)) if isinstance(cell, str) else isinstance(cell, int | float)


def _is_units(cells: list[Any]) -> bool:
    """Whether a row states units, or has only the dashes that stand for none."""
    if any(map(_is_number, cells)):
        return False
    texts = [cell_text(cell) for cell in cells]
    units = [bool(re.fullmatch(r"[(\[].*[)\]]", text)) or is_unit(text) for text in texts]
    return sum(units) >= 2 or all(found or not text.strip("-\u2013:") for text, found in zip(texts, units))


def _is_types(cells: list[Any]) -> bool:
    """Whether a row gives the fields' types as AGS4 does, such as 2DP for two decimal places."""
    texts = [text for text in map(cell_text, cells) if text]
    return all(map(_AGS_TYPE.fullmatch, texts)) and any(re.fullmatch(r"\d(DP|SF)", text) for text in texts)


def _is_total(body: list[Row]) -> bool:
    """Whether the last row sums up the others. A hole may be called Max and a class MIN, so those must show it."""
    cells, title = body[-1][1], _title(body[-1][1])
    if title not in _STATISTICS:
        return title in _TOTALS
    data = [own for _, own in body if _title(own) not in (*_STATISTICS, *_TOTALS)]
    if not data:
        return False
    if sum(not _is_blank(cell) for cell in cells) < min(sum(not _is_blank(cell) for cell in own) for own in data):
        return True
    agrees = []
    for place, cell in enumerate(cells):
        column = [_value(own[place]) for own in data if place < len(own) and _is_number(own[place])]
        if column and _is_number(cell):
            agrees.append(math.isclose(_value(cell), _STATISTICS[title](column), rel_tol=1e-6, abs_tol=_rounding(cell)))
    return len(agrees) > 1 and all(agrees)


def _title(cells: list[Any]) -> str:
    return re.sub(r"\s*(:|\(\D*\))$", "", folded(str(next(cell for cell in cells if not _is_blank(cell)))))


def _value(cell: Any) -> float:
    return next(iter(readings(cell).values())) if isinstance(cell, str) else float(cell)


def _rounding(cell: Any) -> float:
    """Return half of the last digit that a number shows."""
    decimals = re.search(r"[.,](\d+)$", cell_text(cell))
    return 0.5 / 10 ** len(decimals[1]) if decimals else 0.5


def _is_remark(cells: list[Any], header: list[Any]) -> bool:
    """Whether a row is a comment, or the header again as in files joined together."""
    if cells == header:
        return True
    first = cells[0]
    if not isinstance(first, str) or not first.startswith(("#", "```")) or folded(first) in MISSING_WORDS:
        return False
    return len(cells) != len(header) or first[1:2] in ("", " ") or not any(map(_is_number, cells))
