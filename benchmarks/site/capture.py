"""`capturezone` with the real MODFLOW 6, against analytic answers. The figures are what it gives over those.

A well pumps in uniform flow, among 161 × 101 cells whose rim has the analytic heads. Its zone's width is taken at the
well, and 1,000 m upstream. A cell is 0.126 of the distance to the stagnation point.
Among channels that conduct 100 times as well as the ground between them, a zone for the
time *t* must hold the water that is pumped, *Qt / bn*; that is about 100 or 1,000 cells here. A zone that reaches a
fixed head draws on that too, and is left out of the ten. Five beds differ 40-fold in conductivity
and fourfold in porosity. `scripts/modflow` installs MODFLOW 6.
"""

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio

from terraquilt.core import make_image, tools
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image

from ..measuring import table
from . import find_mf6

TIMED = False
_SIDE = 10.0  # of a cell; a layer is 1 thick
_REALIZATIONS = 10

Row = tuple[object, ...]


def _saved(folder: Path, name: str, **columns: object) -> Path:
    rows = np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, columns.values())))  # type: ignore[arg-type]
    np.savetxt(folder / f"{name}.csv", rows, "%.12g", ",", header=",".join(columns), comments="")
    return folder / f"{name}.csv"


def _exported(folder: Path, k: np.ndarray, **options: object) -> Path:
    """Export the conductivity `k`, which is (z, y, x)."""
    write_image(folder / "k.tif", k, Grid(k.shape, 0, _SIDE * k.shape[1], _SIDE, _SIDE), False)
    flow = Path(tempfile.mkdtemp(dir=folder))
    tools.exportmodflow(input=folder / "k.tif", output=flow, **options)  # type: ignore[arg-type]
    return flow


def _zone(flow: Path, time: float | None = None) -> np.ndarray:
    tools.capturezone(input=flow, time=time, mf6=find_mf6(), output=flow / "zone.tif")
    with rasterio.open(flow / "zone.tif") as dataset:
        return np.asarray(dataset.read(1))


def _sides(folder: Path, rows: int, columns: int, fall: float) -> Path:
    y = _SIDE * (np.arange(rows) + 0.5)
    x = np.repeat([0.5 * _SIDE, (columns - 0.5) * _SIDE], rows)
    return _saved(folder, "sides", x=x, y=np.tile(y, 2), head=np.repeat([50 + fall, 50], rows))


def _uniform_flow(folder: Path) -> Iterator[Row]:
    rate, flux = 10.0, 0.02
    rim = np.array([cell for cell in np.ndindex(101, 161) if cell[0] in (0, 100) or cell[1] in (0, 160)])
    y, x = _SIDE * (rim + 0.5).T
    heads = 50 - flux / 10 * x + rate / (2 * np.pi * 10) * np.log(np.hypot(x - 1205, y - 505))
    sides, well = _saved(folder, "sides", x=x, y=y, head=heads), _saved(folder, "well", x=1205, y=505, rate=-rate)
    zone = _zone(_exported(folder, np.full((1, 101, 161), 10.0), fixed_heads=sides, wells=well))
    half = rate / (2 * flux)
    for _ in range(50):
        half = rate / (2 * np.pi * flux) * (np.pi - np.arctan(half / 1000))
    for name, found, true in (
        ("stagnation point", zone[50, 121:].sum() + 0.5, rate / (2 * np.pi * flux)),
        ("width at the well", zone[:, 120].sum(), rate / (2 * flux)),
        ("width upstream", zone[:, 20].sum(), 2 * half),
    ):
        yield "a well in uniform flow", name, f"{_SIDE * found / true:.3f}"


def _channels(folder: Path) -> Iterator[Row]:
    sides, well = _sides(folder, 100, 140, 1.0), _saved(folder, "well", x=1005, y=505, rate=-10)
    ratios: dict[float, list[float]] = {200: [], 2000: []}
    for seed in range(_REALIZATIONS):
        k = np.where(make_image((100, 140), "channels", width=6, seed=seed) > 0, 30, 0.3)
        flow = _exported(folder, k[None], fixed_heads=sides, wells=well, porosity=0.2)
        for time, own in ratios.items():
            if not (zone := _zone(flow, time))[:, [0, -1]].any():
                own.append(_SIDE**2 * zone.sum() / (10 * time / 0.2))
    for cells, own in zip(("100", "1,000"), ratios.values(), strict=True):
        yield f"channels, {len(own)} realizations", f"area of {cells} cells", f"{min(own):.3f} to {max(own):.3f}"


def _beds(folder: Path) -> Iterator[Row]:
    k, porosity = np.array([1.0, 20, 0.5, 5, 2]), np.array([0.1, 0.3, 0.4, 0.2, 0.25])
    beds, grid = np.ones((5, 3, 20)), Grid((5, 3, 20), 0, 3 * _SIDE, _SIDE, _SIDE)
    write_image(folder / "porosity.tif", porosity[:, None, None] * beds, grid, False)
    y, x = _SIDE * (np.indices((3, 20)).reshape(2, -1) + 0.5)
    cases = {
        "along": ({"fixed_heads": _sides(folder, 3, 20, 1.9)}, 165 * porosity[-1] / (k[-1] * 0.01)),
        "across": (
            {"fixed_heads": _saved(folder, "base", x=x, y=y, head=50, top=1, bottom=0), "recharge": 0.001},
            porosity[1:].sum() / 0.001,
        ),
    }
    for name, (boundaries, true) in cases.items():
        flow = _exported(folder, k[:, None, None] * beds, porosity=folder / "porosity.tif", **boundaries)
        spill, times = _saved(folder, "spill", x=25, y=15), folder / "times.csv"
        tools.capturezone(input=flow, source=spill, mf6=find_mf6(), travel_times=times)
        found = float(next(csv.DictReader(times.read_text().splitlines()))["p50"])
        yield "beds", f"travel time {name} them", f"{found / true:.4f}"


def main() -> None:
    if find_mf6():
        with tempfile.TemporaryDirectory() as name:
            rows = (row for case in (_uniform_flow, _channels, _beds) for row in case(Path(name)))
            table(("Case", "Figure", "Over the analytic one"), rows)
