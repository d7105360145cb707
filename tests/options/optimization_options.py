"""The cases of the options that gosim, varmax and tunevarmax share."""

from option_inputs import MEASUREMENTS
from option_walk import Case

_MEASURED = {"hard_data": MEASUREMENTS}
OPTIMIZATION = {
    "patch_size": Case(12),
    "overlap": Case(2),
    "candidates": Case(2),
    "scales": Case(2, {"scales": 1}),
    "iterations": [Case(2), Case("4,1", {"iterations": "4,3"})],
    "data_weight": [
        Case(1, _MEASURED | {"scales": 1, "data_weight": 0.7}, on="values"),
        Case("0,0.5", _MEASURED | {"data_weight": "0.5,0.5"}, on="values"),
    ],
    "histogram_matching": [Case("local"), Case("off"), Case("local", {"scales": 1}, on="values")],
    "start": Case("noise"),
    "as_published": Case(True, says="start noise"),
}
