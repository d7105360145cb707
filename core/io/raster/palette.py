"""Give a finished GeoTIFF its colour table and category names, where rasterio cannot."""

import html
import struct
from pathlib import Path

import numpy as np

from .header import Colour

_COLOUR_MAP = 320  # the TIFF tag
_MAX_NAMED_CODE = 1023  # GDAL lists a name for every code from 0


def fill_colour_table(path: Path, colours: dict[int, Colour]) -> None:
    """Overwrite the table of a little-endian palette TIFF.

    GDAL reads the table of a file with any number of bands, as the first band's, but writes it for two at most.
    """
    with path.open("rb+") as file:
        start = file.read(16)
        big = start[2] == ord("+")
        file.seek(struct.unpack_from("<Q" if big else "<I", start, 8 if big else 4)[0])
        entry = struct.Struct("<HHQQ" if big else "<HHII")
        entries = int.from_bytes(file.read(8 if big else 2), "little")
        for tag, _, count, offset in entry.iter_unpack(file.read(entries * entry.size)):
            if tag == _COLOUR_MAP:
                table = np.zeros((3, count // 3), "<u2")
                for code, colour in colours.items():
                    if 0 <= code < count // 3:
                        table[:, code] = [257 * channel for channel in colour[:3]]
                file.seek(offset)
                file.write(table.tobytes())


def write_category_names(path: Path, names: dict[int, str], bands: int) -> None:
    """Repeat the names in the file beside `path` where GDAL, and so other programs, look for them."""
    if not names or not all(isinstance(code, int) and 0 <= code <= _MAX_NAMED_CODE for code in names):
        return
    listed = "".join(
        f"<Category>{html.escape(names.get(code, ''), quote=False)}</Category>" for code in range(max(names) + 1)
    )
    lines = (
        f'<PAMRasterBand band="{band}"><CategoryNames>{listed}</CategoryNames></PAMRasterBand>\n'
        for band in range(1, bands + 1)
    )
    path.with_name(path.name + ".aux.xml").write_text(f"<PAMDataset>\n{''.join(lines)}</PAMDataset>\n", "utf-8")
