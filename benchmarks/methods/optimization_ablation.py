"""What each addition to `gosim` and `varmax` buys: it is turned off, on a case where it should matter.

The names are those of `core/simulate/optimize/tuning.py`. Ensembles are small, so a few per cent are chance.
*Roughness* is the mean difference between adjacent cells, over the image's. *Contrast* is the variance of the values,
over the image's. The other figures are those of the sections calibration and conditions.
"""

import functools
import logging
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from terraquilt.core.simulate.function import simulation_function
from terraquilt.core.simulate.gosim import Gosim
from terraquilt.core.simulate.optimize.tuning import Tuning
from terraquilt.core.simulate.problem import Problem
from terraquilt.core.simulate.varmax import Varmax

from ..measuring import table
from ..quality import score
from ..quality.calibration import calibrate
from ..quality.conditions import graded
from ..quality.images import generated, images
from ..quality.worlds import WORLDS

TIMED = False
Figures = dict[str, float]


def retuned(method_type: type[Gosim | Varmax], **changes: object) -> Callable:
    """Return the function of a method with other tuned numbers."""

    def tuning(problem: Problem) -> Tuning:
        return replace(method_type.tuning(problem), **changes)  # type: ignore[arg-type]

    return simulation_function("retuned", type("Retuned", (method_type,), {"tuning": staticmethod(tuning)}))


def _texture(name: str, method: Callable) -> Figures:
    (image,) = images(name)
    fields = method(image.values, (200, 200), image.categorical, None, 6, 0, 1)
    return {
        "patterns": score.patterns(image.values, fields, image.categorical),
        "roughness": abs(np.diff(fields)).mean() / abs(np.diff(image.values)).mean(),
        "contrast": fields.var() / image.values.var(),
    }


def _calibration(world: str, data: int, method: Callable) -> Figures:
    return calibrate(method, WORLDS[world], data, truths=8, realizations=5, threads=1)


def _beside_data(name: str, method: Callable) -> Figures:
    (image,) = images(name)
    truth = generated(name, seed=1)[:120, :120]
    hard_data = score.sample(truth, 60)
    fields = method(image.values, truth.shape, image.categorical, hard_data, 8, 0, 1)
    return score.prediction(image.values, fields, truth, hard_data, image.categorical)


def _gradient(method: Callable) -> Figures:
    return {"worst fifth": graded(method, generated("channels"), 8).worst_fifth}


_CASES: dict[str, Callable[[Callable], Figures]] = {
    **{name: functools.partial(_texture, name) for name in ("levees", "pebbles", "ridges", "hills")},
    "channels, 150 data": functools.partial(_calibration, "channels", 150),
    "smooth, 150 data": functools.partial(_calibration, "smooth", 150),
    "smooth, 20 data": functools.partial(_calibration, "smooth", 20),
    "levees, 60 data": functools.partial(_beside_data, "levees"),
    "hills, 60 data": functools.partial(_beside_data, "hills"),
    "channels, a gradient": _gradient,
}
# The method, a tuned number, the value that turns it off, the case and the figure.
_ABLATIONS: list[tuple[type[Gosim | Varmax], str, object, str, str]] = [
    (Gosim, "usage_penalty_rates", (0, 0, 0), "levees", "patterns"),
    (Gosim, "weighted_update", False, "skewed hills", "roughness"),
    (Gosim, "rank_scaled", False, "skewed hills", "patterns"),
    (Gosim, "max_data_in_span", math.inf, "channels, 150 data", "sureness"),
    (Gosim, "data_ramp", 1.0, "channels, 150 data", "sureness"),
    (Gosim, "mended", False, "channels, 150 data", "islands"),
    (Gosim, "data_count_power", 1.0, "levees, 60 data", "neighbours"),
    (Gosim, "examples", 0, "levees, 60 data", "neighbours"),
    (Gosim, "gaussian_from", (2, 3), "smooth, 150 data", "error"),
    (Gosim, "kriged_residuals", False, "smooth, 150 data", "error"),
    (Gosim, "servosystem_rate", 0.0, "channels, a gradient", "worst fifth"),
    (Varmax, "contrast_kept", False, "hills", "contrast"),
    (Varmax, "data_spared", False, "hills, 60 data", "error"),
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
