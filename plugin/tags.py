"""Read what a GeoTIFF of ours says about itself. QGIS does not pass on a raster's metadata."""

from __future__ import annotations

import html
import json
import re
import struct
from typing import Any, BinaryIO

_GDAL_METADATA = 42112
# By the file's first bytes: the layouts of the header, of the number of entries, and of an entry.
_LAYOUTS = {b"II*\0": ("<4xI", "<H", "<H2xII"), b"II+\0": ("<8xQ", "<Q", "<H2xQQ")}


def read_tags(path: str) -> dict[str, Any]:
    """Return the JSON of the item TERRAQUILT, or nothing."""
    try:
        with open(path, "rb") as file:
            item = re.search(r'<Item name="TERRAQUILT">([^<]*)<', _metadata(file))
        return json.loads(html.unescape(html.unescape(item[1]))) if item else {}  # GDAL escapes it twice
    except (OSError, KeyError, ValueError, struct.error):
        return {}


def _metadata(file: BinaryIO) -> str:
    def read(layout: str) -> tuple[int, ...]:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))

    header, count, entry = _LAYOUTS[file.read(4)]
    file.seek(0)
    file.seek(read(header)[0])
    entries = {tag: (length, start) for tag, length, start in [read(entry) for _ in range(read(count)[0])]}
    length, start = entries[_GDAL_METADATA]
    file.seek(start)
    return file.read(length).decode("utf-8", "replace")
