"""`importboreholes` on 400 generated holes, and on Babbitt's. The time is that of the whole command, beside the time
to start the command and to read the three tables with pandas. The error is the greatest distance between an end of an
interval and where wellpathpy's minimum curvature puts it, as a share of the
hole's length. It is measured only if that library is installed."""

import importlib.util
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas
import pyogrio
import shapely

from .. import ROOT
from ..commands import Cost, command, python
from ..measuring import table
from ..quality.images import public_file

TABLES = ("collar", "assay", "survey")
HOLES, STATIONS, INTERVALS = 400, 8, 80  # the last two of each hole


def _generate(folder: Path) -> None:
    """Write curved holes of 200 m, with Babbitt's field names."""
    generator = np.random.default_rng(1)
    names = np.array([f"H{number}" for number in range(HOLES)])
    x, y, z = generator.uniform((0, 0, 80), (2000, 2000, 120), (HOLES, 3)).round(2).T
    turns = generator.normal(0, 2, (2, HOLES, STATIONS)).cumsum(axis=2)
    azimuths = (generator.uniform(0, 360, (HOLES, 1)) + turns[0]) % 360
    dips = np.minimum(generator.uniform(45, 85, (HOLES, 1)) + turns[1], 90)
    depths, tops = np.tile(np.arange(STATIONS) * 25, HOLES), np.tile(np.arange(INTERVALS) * 2.5, HOLES)
    tables = {
        "collar": {"BHID": names, "XCOLLAR": x, "YCOLLAR": y, "ZCOLLAR": z},
        "survey": {"BHID": names.repeat(STATIONS), "AT": depths, "AZ": azimuths.ravel(), "DIP": dips.ravel()},
        "assay": {"BHID": names.repeat(INTERVALS), "FROM": tops, "TO": tops + 2.5, "CU": generator.random(len(tops))},
    }
    for name, columns in tables.items():
        pandas.DataFrame(columns).round(3).to_csv(folder / f"{name}.csv", index=False)


def _error(lines: pandas.DataFrame, collars: pandas.DataFrame, surveys: pandas.DataFrame) -> float:
    from wellpathpy import deviation

    worst = 0.0
    for hole, own in lines.groupby("hole"):
        depths = own[["from_depth", "to_depth"]].to_numpy().ravel()
        stations = surveys[surveys["BHID"] == hole].sort_values("AT")
        along, dips, azimuths = stations[["AT", "DIP", "AZ"]].to_numpy(float).T
        # A hole runs straight below its last station.
        along = np.append(along, max(along[-1], depths.max()) + 1)
        inclinations, azimuths = 90 - np.append(dips, dips[-1]), np.append(azimuths, azimuths[-1]) % 360
        distinct, place = np.unique(depths, return_inverse=True)
        path = deviation(along, inclinations, azimuths).minimum_curvature().resample(distinct)
        expected = collars.loc[hole].to_numpy(float) + np.column_stack([path.easting, path.northing, -path.depth])
        ends = shapely.get_point(own.geometry.to_numpy()[:, None], [0, -1])
        distances = np.linalg.norm(shapely.get_coordinates(ends, include_z=True) - expected[place], axis=1)
        worst = max(worst, distances.max() / depths.max())
    return worst


def _median(run: Callable[[], Cost]) -> float:
    return statistics.median(run().seconds for _ in range(3))


def _row(folder: Path, output: Path) -> tuple[object, ...]:
    collars, assays, surveys = (folder / f"{name}.csv" for name in TABLES)
    options = {"collars": collars, "intervals": assays, "surveys": surveys, "value_field": "CU", "output": output}
    whole = _median(lambda: command("importboreholes", **options))
    start = _median(lambda: python(ROOT, "importboreholes", "--help"))
    reading = "import pandas, sys; [pandas.read_csv(path) for path in sys.argv[1:]]"
    least = start + _median(lambda: python("-c", reading, collars, assays, surveys))
    lines = pyogrio.read_dataframe(output)
    error = None
    if importlib.util.find_spec("wellpathpy"):
        by_hole = pandas.read_csv(collars, dtype={"BHID": str}).set_index("BHID")
        error = _error(lines, by_hole, pandas.read_csv(surveys, dtype={"BHID": str}))
    valued = pandas.read_csv(assays)["CU"].count()
    return f"{valued:,}", f"{len(lines):,}", error, whole, least, whole / least


def _rows() -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as name:
        _generate(folder := Path(name))
        yield "generated", *_row(folder, folder / "lines.gpkg")
        if public := public_file("babbitt/collar.csv"):
            yield "Babbitt", *_row(public.parent, folder / "lines.gpkg")


def main() -> None:
    table(["Holes", "valued intervals", "placed", "error", "s", "start and read (s)", "ratio"], _rows())
