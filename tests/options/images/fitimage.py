import numpy as np
from option_inputs import (
    CHANNELS,
    CHANNELS_3D,
    GRID,
    MEASUREMENTS,
    NORTH,
    SOUTH,
    WELLS,
    WEST,
    WEST_HALF,
    X,
    Y,
    table_file,
)
from option_walk import Case, made_by
from rasters import load


def changes(axis):
    """How often the class changes between layers (0), from north to south (1), or from west to east (2)."""
    return lambda run: np.mean(np.diff(run.values, axis=axis) != 0)


def logged():
    return load(CHANNELS_3D.path)[:, ((NORTH - Y) // 10).astype(int), ((X - WEST) // 10).astype(int)].ravel()


_LOGS = table_file("logs.csv", x=np.tile(X, 8), y=np.tile(Y, 8), z=np.repeat(np.arange(8) + 0.5, 20), facies=logged)
_HEIGHTS = np.repeat(np.arange(8) + 0.5, 20)
_TWO_WAYS = table_file(
    "two_ways.csv",
    x=np.tile(X, 8),
    y=np.tile(Y, 8),
    b=np.tile(Y[::-1] // 160 * 160 + 5, 8),
    z=_HEIGHTS,
    low=6.2,
    high=8,
    upper=7.5 - _HEIGHTS,
    lower=8.5 - _HEIGHTS,
    facies=logged,
)
_DEPTHS = {"value_field": "facies", "top_field": "upper", "bottom_field": "lower"}
_BETWEEN = {
    "top_surface": made_by("gaussianfield", **GRID, mean=7, standard_deviation=0.7, seed=1),
    "bottom_surface": made_by("gaussianfield", **GRID, mean=1, standard_deviation=0.7, seed=2),
}
_STYLES = ("channels", "beds", "ellipses", "lobes", "meanders")
_PRESETS = ("braided-river", "meandering-river", "alluvial-fan", "buried-valleys")
_LONG = {"width": 40, "length": 200}
BASE = GRID | {"hard_data": WELLS, "seed": 1}
VALUES = {"hard_data": MEASUREMENTS}
SOLID = {"hard_data": _LOGS, "layers": 8, "z_origin": 0, "z_size": 1}
CASES = {
    "objects": [Case("lenses", {"objects": "channels"}), *map(Case, _STYLES + _PRESETS)],
    "width": Case(150, less=changes(1)),
    "length": Case(300, less=changes(2)),
    "direction": Case(0, _LONG, more=changes(2), less=changes(1)),
    "thickness": Case(12, on="3d", less=changes(0)),
    "background": Case(1, {"objects": "channels", "background": 0}),
    "y_field": Case(
        "y",
        {"hard_data": _TWO_WAYS, "value_field": "facies", "y_field": "b", "x_field": "x"},
        on="3d",
        says="inform 160 cells",
    ),
    "z_field": Case(
        "z", {"hard_data": _TWO_WAYS, "value_field": "facies", "z_field": "low"}, on="3d", says="inform 160 cells"
    ),
    "collar_field": Case(
        "high", {"hard_data": _TWO_WAYS, **_DEPTHS, "collar_field": "low"}, on="3d", says="inform 160 cells"
    ),
    "mask": Case(WEST_HALF, {"extent": None, "partial_data": True}, on="3d", says="Grid: 20 x 32"),
    "extent": Case((WEST, SOUTH, WEST + 300, NORTH), on="3d", says="Grid: 30 x 32"),
    "like": Case(CHANNELS, dict.fromkeys(GRID), says="Grid: 40 x 32"),
    "layering": [
        Case("flat", _BETWEEN | {"layering": "top"}, on="3d"),
        *(
            Case(layering, _BETWEEN, on="3d", says="follow the surfaces")
            for layering in ("top", "bottom", "proportional")
        ),
    ],
}
