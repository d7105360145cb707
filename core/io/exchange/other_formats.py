"""Formats of logs that are not read, named for what they are."""

import contextlib
import re

from ...errors import TerraquiltError

_SIGNATURES = (
    (
        r"(?:[ \t]*(?:#.*)?\n)*[ \t]*~V",
        "a LAS well log",
        "Export its curves as CSV, as lasio does, with a field for the well's name and one for the depth.",
    ),
    (
        r"\s*#GEFID",
        "a GEF file, of a sounding or a borehole",
        "Export its layers as CSV, as pygef can, with the hole's name, x, y, elevation, top and bottom in each row.",
    ),
    (
        r'\s*"?\*\*\??[A-Z]{3,4}"?[\s,;]',
        "in AGS3, the edition before AGS4",
        "Convert it to AGS4, or save its groups HOLE and GEOL as CSV, with their headings in the first row.",
    ),
)


def refuse_other_formats(path: str, start: str, label: str) -> None:
    """Refuse a file whose text has this `start`, if that shows a format that is not read."""
    for signature, name, remedy in _SIGNATURES:
        if re.match(signature, start, re.IGNORECASE):
            raise TerraquiltError(f"The {label} is {name}, which is not read. {remedy}")
    with contextlib.suppress(OSError), open(path, "rb") as file:
        if file.read(4) == b"LASF" and not start:
            raise TerraquiltError(
                f"The {label} is a LAS point cloud, which is not read. In QGIS, export it to a vector layer."
            )
