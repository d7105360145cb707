"""Numbers as people write them: decimal commas, grouped thousands, and words and codes for "missing"."""

import logging
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

log = logging.getLogger(__name__)

MISSING_WORDS = frozenset(
    ("", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "<null>", "\\n", "none", "nodata")
) | frozenset(("no data", "missing", "-", "--", "\u2013", "\u2014", "?", "."))
SGEMS_MISSING = -9966699
MISSING_CODES = (
    *(-999, -999.25, -999.9, -999.99, -9999, -9999.9, -9999.99, -32767, -32768),
    *(-99999, -997799, -999999, -9999999, SGEMS_MISSING),
)
_NEAR = 0.1  # of a code
_HUGE = 0.99e21  # GSLIB marks what it did not estimate with ±1e21, others with the largest float


def _numeral(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}(?P<group>[{group} '\u2019])(\d{{2,3}}(?P=group))*\d{{3}})"
    return re.compile(rf"[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([ed][+-]?\d+)?", re.ASCII | re.IGNORECASE)


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}


def tidy(text: str) -> str:
    """Return `text` without the blanks, invisible marks and typographic forms that editors add."""
    if not text.isascii():
        text = re.sub("[\u200b-\u200f\u2060\ufeff\xad]", "", unicodedata.normalize("NFKC", text))
        text = re.sub("^\\s*[\u2212\u2013](?=[\\d.,])", "-", text)
    return text.strip(" \t\n\r\x1a")


def readings(text: str) -> dict[str, float]:
    """Return what `text` is worth with each decimal mark that makes it a number: "1,234" has two readings."""
    text = tidy(text).removeprefix("'")  # a spreadsheet's mark of a number kept as text
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return {
        mark: float(re.sub(rf"[^\ded+{mark}-]", "", text.lower()).replace(",", ".").replace("d", "e"))
        for mark, numeral in _NUMERALS.items()
        if numeral.fullmatch(text)
    }


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """Return the decimal marks that some cell can only be read with."""
    found = (readings(cell) for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell))
    return {mark for reading in found if len(reading) == 1 for mark in reading}


def drop_missing_codes(values: np.ndarray, label: str) -> None:
    """Set the usual codes for a missing value to NaN, unless values around them show them to be real."""
    suspect = (values <= max(MISSING_CODES)) | (values >= _HUGE)
    if not suspect.any():
        return
    distinct = np.unique(values[suspect])
    coded = np.isin(distinct, MISSING_CODES)
    huge = abs(distinct) >= _HUGE
    ordinary = distinct[~coded & ~huge]
    below_zero = values[(values < 0) & ~suspect]
    for code in distinct[coded | (huge & (huge.sum() <= 2))]:
        cells = values == code
        around = any((abs(others - code) < _NEAR * -code).any() for others in (ordinary, below_zero))
        if around and abs(code) < _HUGE and code != SGEMS_MISSING:
            log.warning("The %s has values near %.10g, so that is read as a value, not as missing.", label, code)
        else:
            log.info("In the %s, %.10g is read as missing (%d times).", label, code, cells.sum())
            values[cells] = np.nan
