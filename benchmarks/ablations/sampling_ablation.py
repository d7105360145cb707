"""What each addition to `directsampling` buys: it is turned off, on a case where it should matter.

The names are those of `core/simulate/cells/tuning.py`. Ensembles are small, so a few per cent are chance.
"""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from terraquilt.core import direct_sampling
from terraquilt.core.simulate.cells import tuning

from ..measuring import table
from ..quality import conditions, score, sites
from ..quality.calibration import calibrate
from ..quality.flow import islands
from ..quality.images import generated
from ..quality.worlds import WORLDS

TIMED = False
Figures = dict[str, float]


def _without_data(image: np.ndarray, categorical: bool = True) -> Figures:
    fields = direct_sampling(image, (200, 200), categorical, None, 6, 0, 1)
    return {name: getattr(score, name)(image, fields, categorical) for name in ("histogram", "patterns")}


def _with_data(name: str, categorical: bool) -> Figures:
    truth = generated(name, 1)[:120, :120]
    data = score.sample(truth, 200)
    fields = direct_sampling(generated(name), truth.shape, categorical, data, 6, 0, 1)
    return score.prediction(generated(name), fields, truth, data, categorical)


def _with_survey(name: str) -> Figures:
    survey = conditions.survey_map(generated(name, 1)[:160, :160])
    fields = direct_sampling(generated(name), survey.shape, True, None, 6, 0, 1, soft_data={1: survey})
    return {"patterns": score.patterns(generated(name), fields, True), "islands": np.mean(list(map(islands, fields)))}


_CASES: dict[str, Callable[[], Figures]] = {
    "channels": lambda: _without_data(WORLDS["channels"].image()),
    "ellipses": lambda: _without_data(generated("ellipses")),
    "pebbles": lambda: _without_data(generated("pebbles"), False),
    "ellipses, 200 data": functools.partial(_with_data, "ellipses", True),
    "channels, 200 data": functools.partial(_with_data, "channels", True),
    "a fan with a trend": lambda: {"score": sites.brier(direct_sampling, sites.fan(), realizations=12)},
    "pebbles, 200 data": functools.partial(_with_data, "pebbles", False),
    "lenses, 60 data": lambda: calibrate(direct_sampling, WORLDS["lenses"], 60, truths=6, realizations=8, threads=1),
    "channels, a survey": functools.partial(_with_survey, "channels"),
    "ellipses, a survey": functools.partial(_with_survey, "ellipses"),
}
# The record, a tuned number, the value that turns it off, the case and the figure.
_ABLATIONS: list[tuple[str, str, object, str, str]] = [
    ("CHANNELS", "servosystem_gain", 0.0, "channels", "histogram"),
    ("CHANNELS", "repairs", 0, "channels", "patterns"),
    ("CHANNELS", "target_weight", 0.0, "channels, a survey", "islands"),
    ("BODIES", "target_weight", 0.0, "ellipses, a survey", "patterns"),
    ("BODIES", "repairs", 0, "ellipses", "patterns"),
    ("BODIES", "top_stride", 0.0, "a fan with a trend", "score"),
    ("BODIES", "sharp", False, "ellipses, 200 data", "error"),
    ("CHANNELS", "data_weight", 1.0, "channels, 200 data", "neighbours"),
    ("BODIES", "neighbours", 40, "lenses, 60 data", "sureness"),
    ("VALUES", "top_stride", 2.0, "pebbles", "patterns"),
    ("VALUES", "data_weight", 1.0, "pebbles, 200 data", "neighbours"),
]


def _rows() -> Iterator[tuple]:
    at_defaults = functools.cache(lambda case: _CASES[case]())
    for record, name, value, case, figure in _ABLATIONS:
        usual = getattr(tuning, record)
        setattr(tuning, record, usual._replace(**{name: value}))
        try:
            without = _CASES[case]()
        finally:
            setattr(tuning, record, usual)
        yield f"`{name}`", case, figure, at_defaults(case)[figure], without[figure]


def main() -> None:
    table(("Mechanism", "Case", "Figure", "With it", "Without"), _rows())
