"""What each of our additions to the patch methods buys: the figures with that one turned off.

Without data, 30 realizations of `channels`; *pebbles* is the pattern error on that image, and *totals* is that of the
world `channels`. With data, the worlds and figures of [calibration](#calibration), on 8 true fields with 150 data and
12 realizations each. The soft data are the survey of [conditions](#conditions).
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from terraquilt.core.simulate.fpsim import Fpsim
from terraquilt.core.simulate.function import simulation_function
from terraquilt.core.simulate.quilt import Quilt

from ..cases import FIGURES, unconditional
from ..measuring import table
from ..quality import conditions, score
from ..quality.calibration import calibrate, totals
from ..quality.dense import among_boreholes
from ..quality.flow import islands
from ..quality.images import generated, images
from ..quality.walls import beds, predicted
from ..quality.worlds import WORLDS

TIMED = False
_CHOICE = {
    "nothing": {},
    "the penalty on repeats": {"repeat_penalty": 0.0},
    "the penalty on copies": {"copy_penalty": 0.0},
    "ranking by the cut": {"cut_error_weight": 0.0},
    "the servosystem": {"servosystem_gain": 0.0},
    "a target for each realization": {"share_variation": 0.0},
}
_GROWTH = {
    "nothing": {},
    "the penalty on copies": {"copy_penalty": 0.0},
    "the tolerance": {"tolerance": math.inf},
    "leaving out far cells": {"depth": 1.0},
    "the front's second count": {"edge_weight": 0.0},
    "widening short lists": {"min_listed": 1},
    "longer lists for classes": {"exact_effort": 1},
}
_CLASS_DATA = {
    "nothing": {},
    "the look-ahead": {"look_ahead_patches": 0.0},
    "smaller patches among data": {"min_patch_share": 1.0},
    "the kriged target": {"kriged_target": False},
    "all repair": {"splitting": False},
    "the repair of novel patterns": {"repair_rounds": 0},
    "that repair's slack": {"slack": 0.0},
}
_SOFT_DATA = {
    "nothing": {},
    "the guide": {"guide_weight": 0.0},
    "smaller patches": {"shrinking_by_detail": 0.0},
}
_CALIBRATION = ("sureness", "error", "flow", "islands")


def _changed(record: NamedTuple, changes: dict[str, Any]) -> Any:
    """Return a tuning with `changes` to its own numbers, and to those of the records in it."""
    return record._make(
        _changed(value, changes) if isinstance(value, tuple) else changes.get(name, value)
        for name, value in record._asdict().items()
    )


def _variants(method_type: Any, cases: dict[str, dict[str, Any]]) -> Iterator[tuple[str, Callable]]:
    records = [name for name in ("tuning", "growth_tuning") if hasattr(method_type, name)]
    for case, changes in cases.items():
        tunings = {name: _changed(getattr(method_type, name), changes) for name in records}
        yield case, simulation_function("variant", type("Variant", (method_type,), tunings))


def _without_data(method_type: Any, cases: dict[str, dict[str, Any]]) -> Iterator[tuple]:
    channels, pebbles = images("channels", "pebbles")
    for case, method in _variants(method_type, cases):
        fields = method(pebbles.values, pebbles.values.shape, False, None, 10, 0, 1)
        texture = score.patterns(pebbles.values, fields, False)
        yield case, *unconditional(method, channels, 30), texture, totals(method, WORLDS["channels"], threads=1)


def _with_data() -> Iterator[tuple]:
    sizes = {"truths": 8, "realizations": 12, "threads": 1}
    for case, method in _variants(Quilt, _CLASS_DATA):
        yield "channels", case, *map(calibrate(method, WORLDS["channels"], 150, **sizes).get, _CALIBRATION)


def _with_dense_data() -> Iterator[tuple]:
    image, truth = generated("channels"), generated("channels", 1)
    data = score.sample(truth, 2000)
    for case, method in _variants(Quilt, _CLASS_DATA):
        figures = score.prediction(image, method(image, truth.shape, True, data, 10, 0, 1), truth, data, True)
        yield case, figures["neighbours"], figures["error"]


def _with_soft_data() -> Iterator[tuple]:
    image, probability = generated("channels"), conditions.survey_map(generated("channels", 1))
    for case, method in _variants(Quilt, _SOFT_DATA):
        fields = method(image, image.shape, True, None, 20, 0, 1, soft_data={1: probability})
        yield case, score.patterns(image, fields, True), np.mean([islands(field) for field in fields])


def _other_cases() -> Iterator[tuple]:
    for case, method in _variants(Quilt, {"nothing": {}, "the levelling of seams": {"levelling": False}}):
        yield case, "a smooth field with 1,000 boreholes", "error", among_boreholes(method, 1000, 100)
    for case, method in _variants(Quilt, {"nothing": {}, "the healing of seams": {"healing_passes": 0}}):
        yield case, "a generated wall", "seams", predicted(method, beds(1), beds(2)).seams


def main() -> None:
    table(("`quilt` without", *FIGURES, "pebbles", "totals"), _without_data(Quilt, _CHOICE))
    table(("`fpsim` without", *FIGURES, "pebbles", "totals"), _without_data(Fpsim, _GROWTH))
    table(("World", "`quilt` without", "sureness", "over kriging", "flow", "islands"), _with_data())
    table(("`quilt` with 2000 data on `channels`, without", "neighbours", "error"), _with_dense_data())
    table(("`quilt` with soft data, without", "patterns", "islands"), _with_soft_data())
    table(("`quilt` without", "Case", "Figure", "Value"), _other_cases())
