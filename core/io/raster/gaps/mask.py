"""A raster that marks the gaps of another: a cloud mask, or a quality band with codes or bit flags."""

import contextlib
import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....errors import TerraquiltError
from ....grid import Grid
from ..source import Source, open_source
from ..warp import Maps
from .windowed import WindowedMaps

log = logging.getLogger(__name__)

# What a mask reads as. A quality band says VOID by a code of its own; where it is nodata itself, it is UNSAID.
CLEAR, GAP, VOID, UNSAID = range(4)
_MAX_BIT = 31
_MAX_SCL = 11


class Marks(NamedTuple):
    """A cell is a gap if it lies in one of the ranges of `values` or has one of the `bits`; without any, if not 0."""

    values: tuple[tuple[float, float], ...] = ()
    bits: int = 0
    highest: float = np.inf  # of the codes that such a band can hold
    void_value: float | None = None  # the code, or
    void_bits: int = 0  # the flag, by which it says that the scene has no data there


PRESETS = {
    "plain": Marks(),
    # Level-2A scene classification: defective, cloud shadow, cloud of medium and of high probability, thin cirrus.
    "sentinel2-scl": Marks(values=((1, 1), (3, 3), (8, 10)), highest=_MAX_SCL, void_value=0),
    # Collection 2: dilated cloud, cirrus, cloud and cloud shadow are bits 1 to 4. Bit 0 is fill.
    "landsat-qa-pixel": Marks(bits=0b11110, void_bits=1),
}


def marks_of(preset: str, values: str | None, bits: str | None) -> Marks:
    """Return the marks of a preset, and those of the user's lists too."""
    marks = PRESETS[preset]
    flags = marks.bits
    for low, high in _ranges(bits, "gap bits", "3,4 or 1-4"):
        if not (0 <= low <= high <= _MAX_BIT and low % 1 == high % 1 == 0):
            raise TerraquiltError(
                f"The gap bits are numbered from 0, the lowest, to {_MAX_BIT}, so {bits!r} cannot be used. "
                "Give each bit's number, not its value: 3, not 8."
            )
        flags |= 2 ** int(high + 1) - 2 ** int(low)
    return marks._replace(values=(*marks.values, *_ranges(values, "gap values", "3,8-10")), bits=flags)


def _ranges(text: str | None, name: str, example: str) -> list[tuple[float, float]]:
    number = r"(-?\d+(?:\.\d+)?)"
    ranges = []
    for word in re.findall(r"[^,;\s]+", re.sub(r"(?<=\d)\s+[-–]\s+|–", "-", text or "")):
        match = re.fullmatch(f"{number}(?:-{number})?", word)
        if not match or float(match[1]) > float(match[2] or match[1]):
            raise TerraquiltError(f"The {name} must be numbers or rising ranges, such as {example}, not {word!r}.")
        ranges.append((float(match[1]), float(match[2] or match[1])))
    return ranges


@contextlib.contextmanager
def open_gap_mask(path: str, band: int | None, marks: Marks, grid: Grid) -> Iterator[WindowedMaps]:
    """Open a mask on any grid. On `grid` it reads as CLEAR, GAP, VOID or UNSAID, and as NaN where it does not reach."""
    with open_source(path, "gap mask") as source:
        if (band is None and source.count > 1) or (band or 1) > source.count:
            raise TerraquiltError(
                f"The {source.label} has {source.count} band(s). Set the band of the gap mask (GAP_MASK_BAND, "
                f"--gap-mask-band) to a number from 1 to {source.count}."
            )
        maps = _Decoded(source.label, source.grid, source.count, [], None, source, marks=marks)
        yield WindowedMaps(maps, range((band or 1) - 1, band or 1), grid, "classes")


@dataclass(frozen=True)
class _Decoded(Maps):
    """Decodes a mask on its own cells, before any resampling could mix codes or round off bits."""

    source: Source
    marks: Marks = PRESETS["plain"]

    def window(self, band: int, rows: slice, columns: slice) -> np.ndarray:
        codes, marks = self.source.read([band], rows, columns, scaled=False)[0], self.marks
        unknown = np.isnan(codes)
        codes[unknown] = 0
        if not marks.values and not marks.bits:
            return (codes != 0).astype(np.float32)
        if codes.max() > marks.highest or (marks.bits and (codes % 1).any()):
            raise TerraquiltError(
                f"The {self.label} holds values such as {codes.max():g}, which are no codes of that kind of quality "
                "band. Check its band and its type, and that it was not resampled by interpolation."
            )
        marked = codes.astype(np.int64) & marks.bits != 0 if marks.bits else np.zeros(codes.shape, bool)
        nodata = self.source.dataset.nodatavals[band - 1]
        for low, high in np.array(marks.values, codes.dtype):
            marked |= np.where(unknown, nodata is not None and low <= nodata <= high, (low <= codes) & (codes <= high))
        void = np.zeros(codes.shape, bool)
        if marks.void_value is not None or marks.void_bits:
            void = unknown | (codes == marks.void_value) | (codes.astype(np.int64) & marks.void_bits != 0)
        # A nodata value of 0 is mostly the background of a mask that was made from polygons.
        return np.select([marked, void, unknown & (nodata != 0)], [GAP, VOID, UNSAID], CLEAR).astype(np.float32)
