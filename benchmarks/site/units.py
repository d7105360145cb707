"""`simulateunits` and `assignproperties` on true sites of known law, and on real logs.

*A bedrock* lies 40 m down and varies by 12 m, on 100 × 100 cells. 150 holes of 10 to 55 m reach it or stop short. Each
row is the mean of 30 sites with 40 realizations, and the variogram is fitted. The rival interpolates the picks, by
linear radial functions. *Coverage* is the share of the true surface between P10 and P90, which should be 0.8. *Error*
is the root mean square error of the mean over the rival's. *Broken* is the most by which a log leaves its unit.

*Three units* are a valley fill that has cut through a till, over bedrock, on 60 × 60 cells. The table has the share of
100 sites whose true volume lies between P10 and P90.

*Conductivity* gives the errors of log k within each of two facies: the mean's in standard deviations, and the others
as shares of what was asked.

*Shasta Valley* is scored as in [from_logs](probabilities.md#from_logs), by five folds of 12 realizations. *Over* is
the score over that of the local shares. As one unit it has a fitted image of three classes; as two, a cover with its
own fitted image lies on uniform rock.
"""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np

from terraquilt import core
from terraquilt.core.geostats.gaussian.variogram import Variogram
from terraquilt.core.strata.conductivity import Law

from ..measuring import table
from ..quality.calibration import sureness
from ..quality.logs import sites
from ..quality.piles import THREE_UNITS, bedrock_figures, cover_over_rock, pile_figures, property_figures

TIMED = False
_BEDROCKS = {"gaussian": 30, "matern": 40, "spherical": 40, "exponential": 50}  # each model's range, in cells
_LAWS = {
    0: Law(0.01, Variogram("exponential", 120, 120, 3, deviation=0.8)),
    1: Law(20, Variogram("exponential", 60, 60, 1.5, deviation=0.3)),
}


def _means(figures: list[dict[str, float]]) -> list[float]:
    return [float(np.mean([own[name] for own in figures]).round(3)) for name in figures[0]]


def _bedrocks() -> Iterator[tuple]:
    for model, length in _BEDROCKS.items():
        yield f"{model}, {length}", *_means([bedrock_figures(model, length, site) for site in range(30)])


def _piles() -> Iterator[tuple]:
    for holes in (30, 100):
        yield holes, *_means([pile_figures(site, holes) for site in range(100)])


def _conductivities() -> Iterator[tuple]:
    for name, figures in zip(("background", "channels"), property_figures(_LAWS), strict=True):
        yield name, *_means([figures])


def _shasta() -> Iterator[tuple]:
    for name, logs in sites():
        if name == "Shasta":
            yield "one unit", *_predicted(logs, as_pile=False)
            yield "a cover over rock", *_predicted(logs, as_pile=True)


def _predicted(logs: np.ndarray, as_pile: bool) -> tuple[float, ...]:
    drawn, logged = [], []

    def method(image: np.ndarray, shape: tuple, categorical: bool, kept: np.ndarray, **own: Any) -> np.ndarray:
        if as_pile:
            fields = cover_over_rock(kept, own["realizations"])
        else:
            fields = core.quilt(image, shape, categorical, kept, **own, proportions="local")
        hidden = np.isnan(kept) & ~np.isnan(logs)
        drawn.append(fields[:, hidden])
        logged.append(logs[hidden])
        return fields

    result = core.cross_validate(method, None, logs, True, realizations=12, seed=1, threads=1)
    return result.fair_score, result.fair_score / result.local, sureness(np.hstack(drawn), np.hstack(logged), True)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    table(("A bedrock", "short holes", "broken, m", "bias, m", "the rival's bias, m", "coverage", "error"), _bedrocks())
    volumes = (f"volume of {unit.name}" for unit in THREE_UNITS.units)
    table(("Three units: holes", "share without till", "broken, m", "crossings", *volumes), _piles())
    table(("Conductivity", "mean", "spread", "length", "vertical length"), _conductivities())
    table(("Shasta Valley", "score", "over", "sureness"), _shasta())
