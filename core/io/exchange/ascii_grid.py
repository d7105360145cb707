"""Check an Esri ASCII grid before GDAL reads it: GDAL takes a word for 0, and does not count the values."""

import contextlib
import itertools
import logging
import math
import os
import re
import uuid
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio

from ...errors import TerraquiltError
from ..text import open_text
from .matrix import is_matrix, read_matrix

log = logging.getLogger(__name__)

_KEY = r"(ncols|nrows|[xy]llcorner|[xy]llcenter|cellsize|dx|dy|nodata_value)\s"
_MISSING = {"na", "n/a", "#n/a", "nan", "-nan", "null", "*"}
_SPARE_NODATA = "-1e308"
_SPELLING = str.maketrans(",d", ".e")  # a decimal comma, and Fortran's exponent


@contextlib.contextmanager
def checked(path: str, label: str) -> Iterator[str]:
    """Yield what GDAL should open: `path`, or a tidy copy in memory if it is a grid in text that GDAL would misread."""
    if is_matrix(path):
        with _as_geotiff(read_matrix(path, label)) as name:
            log.info("The %s is read as a matrix of cells, with the first row to the north.", label)
            yield name
        return
    start = b""
    with contextlib.suppress(OSError), open(path, "rb") as file:
        start = file.read(256)
    marked = start.lstrip(b"\xef\xbb\xbf\xff\xfe").replace(b"\0", b"")
    if not re.match(rf"\s*{_KEY}", marked.decode("latin-1").lower()):
        yield path
        return
    if not sum(changed for _, changed in _lines(path, label)) and marked == start:
        yield path
        return
    files = {os.path.basename(path): "\n".join(line for line, _ in _lines(path, label)).encode()}
    beside = (Path(path).with_suffix(".prj"), Path(path).with_suffix(".PRJ"), Path(path + ".aux.xml"))
    files |= {file.name: file.read_bytes() for file in beside if file.is_file()}
    with contextlib.ExitStack() as stack:
        folder = uuid.uuid4().hex
        copies = [stack.enter_context(rasterio.MemoryFile(content, folder, name)) for name, content in files.items()]
        yield copies[0].name


@contextlib.contextmanager
def _as_geotiff(values: np.ndarray) -> Iterator[str]:
    with rasterio.MemoryFile(ext=".tif") as file:
        with file.open(driver="GTiff", height=len(values), width=values.shape[1], count=1, dtype=values.dtype) as copy:
            copy.write(values, 1)
        yield file.name


def _lines(path: str, label: str) -> Iterator[tuple[str, bool]]:
    """Yield each line with missing values spelled as a number, and whether that changed it."""
    with open_text(path, label) as file:
        lines = ((number, line.lower().replace("\x1a", "")) for number, line in enumerate(file, 1) if line.strip())
        header: dict[str, str] = {}
        for number, line in lines:
            if not re.match(rf"\s*{_KEY}", line):
                lines = itertools.chain([(number, line)], lines)  # type: ignore[assignment]
                break
            key, value, *_ = *line.split(), ""
            header[key] = value
        stated = header.get("nodata_value", "")
        header["nodata_value"] = nodata = stated if _is_number(stated) else _SPARE_NODATA
        if not all(map(_is_number, header.values())) or not {"ncols", "nrows"} <= set(header):
            raise TerraquiltError(f"The header of the {label} is truncated, or has a word for a number. Mend it.")
        yield "\n".join(f"{key} {value}" for key, value in header.items()), stated not in ("", nodata)
        found = 0
        for number, line in lines:
            words = line.split()
            found += len(words)
            if _are_numbers(line):
                yield line.strip(), False
                continue
            words = [nodata if word in _MISSING or word == stated else word for word in words]
            for word in itertools.filterfalse(_is_number, words):
                raise TerraquiltError(
                    f"Line {number} of the {label} has {word[:40]!r} where a number belongs. "
                    "Mend it, and part the values by spaces."
                )
            yield " ".join(words), True
    columns, rows = (int(float(header[key].translate(_SPELLING))) for key in ("ncols", "nrows"))
    if found != columns * rows:
        fault = "is truncated or lacks values" if found < columns * rows else "has too many values"
        raise TerraquiltError(
            f"The {label} {fault}: it has {found}, and its {columns} columns and {rows} rows need {columns * rows}. "
            "Check its header, or export it again."
        )


def _is_number(word: str) -> bool:
    return bool(word) and _are_numbers(word)


def _are_numbers(text: str) -> bool:
    try:
        numbers = list(map(float, text.translate(_SPELLING).split()))
    except ValueError:
        return False
    return text.isascii() and "_" not in text and all(map(math.isfinite, numbers))
