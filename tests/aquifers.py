"""Small 3-D stacks and layers for the tests of sections, connectivity and MODFLOW."""

import numpy as np
from rasterio.crs import CRS

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Band, Header, Legend
from terraquilt.core.io.raster.writer import writing
from terraquilt.core.io.vector.features import write_features

UTM = CRS.from_epsg(32633).to_wkt()
WEST, NORTH, BOTTOM = 500_000, 4_001_000, 30  # with cells of 10 by 10 by 2
NAMES = {0: "clay", 1: "sand", 2: "coarse gravel"}


def grid_of(shape, **changes):
    return Grid(
        shape,
        **{
            "west": WEST,
            "north": NORTH,
            "cell_width": 10,
            "cell_height": 10,
            "crs": UTM,
            "z_origin": BOTTOM,
            "z_size": 2,
        }
        | changes,
    )


def save_stack(path, fields, categorical=True, names=NAMES, **changes):
    """Write (realization, z, y, x)."""
    classes = tuple(np.unique(fields[~np.isnan(fields)]).tolist()) if categorical else ()
    header = Header(categorical=categorical, classes=classes, legend=Legend(names), realizations=len(fields))
    with writing(path, grid_of(fields.shape[1:], **changes), header, fields.dtype) as writer:
        for index, field in enumerate(fields):
            writer.write(index, field)
    return str(path)


def save_joint_stack(path, porosity, facies, **changes):
    """Write two (realization, z, y, x) variables, of which the second has classes."""
    joint = Band("porosity", False), Band("facies", True, tuple(NAMES), Legend(NAMES))
    header = Header(categorical=False, realizations=len(facies), variables=2, joint=joint)
    with writing(path, grid_of(facies.shape[1:], **changes), header, np.float32) as writer:
        for index, fields in enumerate(zip(porosity, facies)):
            writer.write(index, np.array(fields))
    return str(path)


def save_shapes(path, *shapes, crs=UTM, **columns):
    write_features(str(path), shapes, columns or {"number": np.arange(len(shapes))}, crs, "Unknown")
    return str(path)


def at(column, row, *z):
    """Return the place that lies so many cells east and south of the north-west corner."""
    return WEST + 10 * column, NORTH - 10 * row, *z
