"""Sites of drillers' logs: a made-up one that is noisy and not stationary, and two public basins."""

from collections.abc import Iterator

import numpy as np
import pandas

from terraquilt.core import gaussian_field

from .images import public_file

ROCK = ("rock", "lava", "sandstone", "shale", "claystone", "conglomerate", "siltstone", "lime")  # of the field Texture
_BASINS = {"Shasta": (-226_000, 372_000, -186_000, 428_000), "Scott": (-251_000, 368_000, -228_000, 411_000)}
_CELL, _LAYER, _LAYERS = 250, 2, 30  # metres, and down to 60
_SHAPE = (24, 100, 100)


def lenses(seed: int, trend: float = 0.0) -> np.ndarray:
    """Return three classes. With a `trend`, in standard deviations, 2 gains eastward and downward, and 1 northward."""
    sizes = {"correlation_length": 18, "minor_length": 11, "vertical_length": 5, "direction": 60}
    first, second = gaussian_field(_SHAPE, **sizes, realizations=2, seed=seed, threads=1)
    up, south, east = np.ix_(*(np.linspace(-trend, trend, side) for side in _SHAPE))
    return np.where(first + east - up / 2 > 0.5, 2, second - south > 0.2)


def drilled(ground: np.ndarray, holes: int, seed: int, misplaced: float = 0.0) -> np.ndarray:
    """Return logs of half to all the depth, of which the share `misplaced` show ground up to 20 cells away."""
    generator, plan = np.random.default_rng(seed), np.array(ground.shape[1:])
    places = np.array(np.unravel_index(generator.choice(plan.prod(), holes, replace=False), plan))
    errors = generator.integers(-20, 21, places.shape) * (generator.random(holes) < misplaced)
    seen = ground[(..., *np.clip(places + errors, 0, plan[:, None] - 1))]
    reached = np.arange(len(ground))[:, None] >= generator.integers(len(ground) // 2, size=holes)
    logs = np.full(ground.shape, np.nan)
    logs[(..., *places)] = np.where(reached, seen, np.nan)
    return logs


def california() -> pandas.DataFrame | None:
    """Return the public logs, if they were given."""
    path = public_file("california/logs.csv")
    return pandas.read_csv(path) if path else None


def broad_classes(rows: pandas.DataFrame) -> np.ndarray:
    """Return 0 for fine, 1 for coarse, 2 for rock, and -1. The file's own classification comes before its texture."""
    graded = rows["Classification"].map({"fine": 0, "coarse": 1})
    return graded.fillna(rows["Texture"].isin(ROCK) * 3 - 1).to_numpy(int)


def sites() -> Iterator[tuple[str, np.ndarray]]:
    """Yield each site's name, and its logs on a grid."""
    yield "made up, exact", drilled(lenses(1, trend=1.2), 400, seed=1)
    yield "made up, noisy", drilled(lenses(1, trend=1.2), 400, seed=1, misplaced=0.4)
    if (rows := california()) is not None:
        for name, bounds in _BASINS.items():
            yield name, _gridded(rows, bounds)


def _gridded(rows: pandas.DataFrame, bounds: tuple[int, int, int, int]) -> np.ndarray:
    """Return the class with most length in each cell that is over half logged. Layers follow the ground."""
    west, south, east, north = bounds
    rows = rows.assign(code=broad_classes(rows), x=rows["X_CATEALEALBERS_m"], y=rows["Y_CATEALEALBERS_m"])
    rows = rows[
        (rows["code"] >= 0) & rows["x"].between(west, east, "neither") & rows["y"].between(south, north, "neither")
    ]
    depths = _LAYER * np.arange(_LAYERS + 1)
    above = np.clip(depths, rows[["LITH_TOP_DEPTH_m"]].to_numpy(), None)
    within = np.diff(np.minimum(above, rows[["LITH_BOT_DEPTH_m"]].to_numpy())).clip(0)
    lengths = np.zeros((3, (north - south) // _CELL, (east - west) // _CELL, _LAYERS))
    cells = ((north - rows["y"]) // _CELL).astype(int), ((rows["x"] - west) // _CELL).astype(int)
    np.add.at(lengths, (rows["code"], *cells), within)
    return np.moveaxis(np.where(lengths.sum(axis=0) > _LAYER / 2, lengths.argmax(axis=0), np.nan), -1, 0)[::-1]
