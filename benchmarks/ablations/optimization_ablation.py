"""What each addition to `gosim` and `varmax` buys: it is turned off, on a case where it should matter.

The names are those of `core/simulate/optimize/tuning.py`. Ensembles are small, so a few per cent are chance.
*Roughness* is the mean difference between adjacent cells, over the image's. The other figures are those of
the sections calibration and conditions.
"""

import functools
import logging
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from terraquilt.core.simulate.function import simulation_function
from terraquilt.core.simulate.gosim import Gosim
from terraquilt.core.simulate.optimize.tuning import OptimizationTuning
from terraquilt.core.simulate.problem import Problem
from terraquilt.core.simulate.varmax import Varmax

from ..measuring import table
from ..quality import score
from ..quality.calibration import calibrate
from ..quality.conditions import survey_map
from ..quality.flow import islands
from ..quality.images import generated
from ..quality.worlds import WORLDS

TIMED = False
Figures = dict[str, float]


def retuned(method_type: type[Gosim | Varmax], **changes: object) -> Callable:
    """Return the function of a method with other tuned numbers."""

    def tuning(problem: Problem) -> OptimizationTuning:
        return replace(method_type.tuning(problem), **changes)  # type: ignore[arg-type]

    return simulation_function("retuned", type("Retuned", (method_type,), {"tuning": staticmethod(tuning)}))


def _texture(name: str, method: Callable, **settings: object) -> Figures:
    hills = generated("hills")
    noisy = hills + 0.3 * np.random.default_rng(0).standard_normal(hills.shape)
    image = {"skewed": np.exp(1.5 * hills), "noisy": noisy}[name] if name in ("skewed", "noisy") else generated(name)
    categorical = name == "levees"
    fields = method(image, (200, 200), categorical, None, 6, 0, 1, **settings)
    return {
        "patterns": score.patterns(image, fields, categorical),
        "roughness": abs(np.diff(fields)).mean() / abs(np.diff(image)).mean(),
    }


def _calibration(world: str, data: int, method: Callable) -> Figures:
    return calibrate(method, WORLDS[world], data, truths=8, realizations=5, threads=1)


def _rare_class(method: Callable) -> Figures:
    image = generated("channels").copy()
    image[100:104, 100:104] = 2
    hard_data = np.full((60, 60), np.nan)
    hard_data[30, 30] = 2
    fields = method(image, hard_data.shape, True, hard_data, 12, 0, 1)
    return {"cells of its body, of 16": np.sum(fields[:, 26:35, 26:35] == 2) / len(fields)}


def _survey(method: Callable) -> Figures:
    image, survey = generated("channels"), survey_map(generated("channels", 1)[:160, :160])
    return {
        "patterns": score.patterns(image, method(image, survey.shape, True, None, 8, 0, 1, soft_data={1: survey}), True)
    }


def _channels(method: Callable) -> Figures:
    image = generated("channels")
    fields = method(image, image.shape, True, None, 40, 0, 1)
    return {"connectivity": score.connectivity(image, fields, True), "islands": np.mean(list(map(islands, fields)))}


_CASES: dict[str, Callable[[Callable], Figures]] = {
    "levees": functools.partial(_texture, "levees"),
    "skewed hills": functools.partial(_texture, "skewed"),
    "noisy hills": functools.partial(_texture, "noisy"),
    "hills, λ = 0.5": functools.partial(_texture, "hills", diversity=0.5),
    "channels, 150 data": functools.partial(_calibration, "channels", 150),
    "smooth, 150 data": functools.partial(_calibration, "smooth", 150),
    "one datum of a rare class": _rare_class,
    "channels, a survey": _survey,
    "channels": _channels,
}
# The method, a tuned number, the value that turns it off, the case and the figure.
_ABLATIONS: list[tuple[type[Gosim | Varmax], str, object, str, str]] = [
    (Gosim, "usage_penalty_rates", (0, 0, 0), "levees", "patterns"),
    (Gosim, "weighted_update", False, "channels", "islands"),
    (Gosim, "detail_kept", False, "noisy hills", "roughness"),
    (Gosim, "rank_scaled", False, "skewed hills", "patterns"),
    (Gosim, "max_data_in_span", math.inf, "channels, 150 data", "sureness"),
    (Gosim, "data_ramp", 1.0, "channels, 150 data", "sureness"),
    (Gosim, "repaired", False, "channels, 150 data", "islands"),
    (Gosim, "examples", 0, "one datum of a rare class", "cells of its body, of 16"),
    (Gosim, "kriged_residuals", False, "smooth, 150 data", "error"),
    (Gosim, "target_weights", (0, 0, 0), "channels, a survey", "patterns"),
    (Varmax, "contrast_kept", False, "hills, λ = 0.5", "roughness"),
]


@functools.cache
def _at_defaults(method_type: type[Gosim | Varmax], case: str) -> Figures:
    return _CASES[case](retuned(method_type))


def _rows() -> Iterator[tuple]:
    for method_type, name, value, case, figure in _ABLATIONS:
        without = _CASES[case](retuned(method_type, **{name: value}))
        method = method_type.__name__.lower()
        yield f"`{name}`", method, case, figure, _at_defaults(method_type, case)[figure], without[figure]


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    table(("Mechanism", "Method", "Case", "Figure", "With it", "Without"), _rows())
