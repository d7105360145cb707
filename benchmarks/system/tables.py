"""Reading points and GSLIB grids: the time, and how it grows with the points."""

import functools
import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from terraquilt.core.grid import Grid
from terraquilt.core.io.exchange import gslib
from terraquilt.core.io.hard_data.placement import read_hard_data
from terraquilt.core.io.vector.features import write_features, write_table
from terraquilt.core.options import DataOptions

from ..measuring import seconds, table
from ..quality.images import generated, public_file

COUNTS = (20_000, 200_000)
GRID = Grid.plain((1, 1000, 1000))


def _save(path: Path, count: int) -> None:
    generator = np.random.default_rng(1)
    x, y = generator.uniform(0, 1000, (2, count)).round(2)
    facies = generator.integers(3, size=count)
    if path.suffix == ".gpkg":
        write_features(str(path), shapely.points(x, y), {"facies": facies}, None, "Point")
        return
    write_table(str(path), {"x": x, "y": y, "facies": facies})
    if path.suffix == ".txt":
        path.write_text(path.read_text().replace(",", ";").replace(".", ","))


def _points() -> Iterator[tuple[object, ...]]:
    for name, suffix in (("CSV", "csv"), ("semicolons and decimal commas", "txt"), ("GeoPackage", "gpkg")):
        times = []
        for count in COUNTS:
            with tempfile.TemporaryDirectory() as folder:
                _save(path := Path(folder, f"points.{suffix}"), count)
                times.append(seconds(functools.partial(read_hard_data, DataOptions(hard_data=str(path)), GRID, True)))
        yield name, *times, times[1] / times[0]


def _grids() -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as folder:
        own, values = Path(folder, "ridges.gslib"), generated("ridges")
        np.savetxt(own, values.ravel(), "%.5f", header=f"{values.shape[1]} {len(values)} 1\n1\nvalue", comments="")
        for path in filter(None, (own, public_file("gslib/ti_fluvsim_big_channels3D.zip"))):
            read = functools.partial(gslib.read_grid, path)
            yield path.name, f"{read().values.size:,}", seconds(read)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    table(["Points read and placed", *(f"{count:,} (s)" for count in COUNTS), "ratio"], _points())
    table(["GSLIB grid read", "values", "s"], _grids())
