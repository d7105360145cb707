"""Write GSLIB files, in digits that read back as the very same numbers."""

import contextlib
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..output import replacing
from ..tables.numerals import readings


def grid_title(grid: Grid) -> str:
    """Return 'nx ny nz', and 'sx sy sz ox oy oz' where they say anything."""
    place = (grid.cell_width, grid.cell_height, grid.z_size, grid.west, grid.south, grid.z_origin)
    return " ".join(map(_text, grid.shape[::-1] + (place if place != (1, 1, 1, 0, 0, 0) else ())))


def write_gslib(path: str, title: str, names: Sequence[str], blocks: Iterable[np.ndarray], missing: float) -> None:
    """Write blocks of (record, variable). NaN is written as `missing`. A name that ends in .zip gives a zip."""
    with replacing(path) as draft, _created(draft) as file:
        file.write("".join(f"{line}\n" for line in (title, len(names), *map(_name, names))).encode(errors="replace"))
        for block in blocks:
            file.write(_lines(block, missing))


@contextlib.contextmanager
def _created(path: Path) -> Iterator[IO[bytes]]:
    if path.suffix.lower() != ".zip":
        with path.open("wb") as file:
            yield file
        return
    member = path.stem.lstrip(".").removesuffix(".gslib") + ".gslib"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(member, "w", force_zip64=True) as file,
    ):
        yield file


def _name(name: str) -> str:
    """A name takes one line, and must not look like a line of values."""
    words = name.replace('"', "").split()
    return " ".join(["variable"] * all(map(readings, words)) + words)[:1000]


def _text(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def _lines(block: np.ndarray, missing: float) -> bytes:
    """Spell each distinct value once, in a field padded with zero bytes, and drop the padding at the end."""
    distinct, places = np.unique(block.ravel(), return_inverse=True)
    if np.isinf(distinct).any():
        raise TerraquiltError("The input has infinite values, which a GSLIB file cannot hold. Set them to nodata.")
    if (distinct == np.float64(missing)).any():
        raise TerraquiltError(
            f"The missing-value code, {_text(missing)}, is also a value of the input. Choose another."
        )
    words = np.array([_text(missing if value != value else value) + " " for value in distinct.tolist()], "S")
    characters = words[places].view(np.uint8).reshape(len(block), -1)
    last = characters[:, -words.itemsize :]
    last[last == ord(" ")] = ord("\n")
    return characters[characters != 0].tobytes()
