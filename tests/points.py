"""Tables and layers for tests, and the grid that they are placed on."""

import warnings

import numpy as np
import pyogrio
import pyproj
import shapely
from hypothesis import strategies as st

from terraquilt.core.grid import Grid
from terraquilt.core.io.hard_data.placement import read_hard_data
from terraquilt.core.options import DataOptions

UTM = pyproj.CRS("EPSG:32633").to_wkt()
# Seven columns of 10 m and four rows of 25 m, so that no swap or flip goes unseen.
GRID = Grid((1, 4, 7), 500_000, 4_000_100, 10, 25, UTM)


def write(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return str(path)


def save_layer(path, geometries, crs="EPSG:32633", layer=None, kind="Unknown", **fields):
    """Write Shapely geometries, WKT or None, with their fields."""
    shapes = [shapely.from_wkt(shape) if isinstance(shape, str) else shape for shape in geometries]
    columns = [np.array(column, object if isinstance(column[0], str) else None) for column in fields.values()]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        wkb = shapely.to_wkb(np.array(shapes, object))
        pyogrio.raw.write(str(path), wkb, columns, list(fields), layer=layer, geometry_type=kind, crs=crs)
    return str(path)


@st.composite
def mutated(draw, content):
    """Replace a few runs of bytes with nothing, with any bytes, or with those that mean most to a reader."""
    telling = [*(bytes([byte]) for byte in b'\n\r\t ,;"#.-e0\0\x1a'), b"1e999", b"nan", b"9" * 30, b"\xff\xfe", b""]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        piece = draw(st.sampled_from(telling) | st.binary(max_size=3))
        content = content[:start] + piece + content[start + draw(st.integers(0, 3)) :]
    return content


def placed(source, grid=GRID, categorical=True, names=None, **options):
    """Return the value of each informed cell, by (row, column), or in 3-D by (layer, row, column)."""
    data, _ = read_hard_data(DataOptions(hard_data=source, **options), grid, categorical, names)
    cells = np.transpose(np.unravel_index(data.cells, grid.shape))[:, int(grid.shape[0] == 1) :]
    return dict(zip(map(tuple, cells.tolist()), data.values.tolist()))
