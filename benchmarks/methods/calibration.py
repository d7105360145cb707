"""Whether the probabilities can be believed, for every method and beside kriging.

A *world* is a random model. One draw of 360 × 360 cells is the training image. Others, of 128 × 128, are true fields,
which a method sees only at its data. `smooth` and `rough` are Gaussian, and `skewed` is lognormal: each has 16 true
fields, with 10 realizations of each. `channels` run unbroken from west to east, and `lenses` are of two classes in a
third: each has 12, with 40 realizations. Blunders fall as realizations are added; the other figures are corrected for
their number.

| Figure | Meaning | Right |
|---|---|---|
| sureness | the squared error of the ensemble's mean over what its spread predicts. Above 1 it is too sure | 1 |
| coverage | the share of true values between P10 and P90 | 0.8 |
| blunders | of the cells where all realizations agree, the share that is wrong | near 0 |
| score | the ranked probability score, which for two classes is the Brier score | low |
| kriging | the score of simple kriging on the same data | |
| over kriging | the one over the other | 1 or less |
| flow | the flow from west to east, with channels 1000 times as conductive, over the true field's: the median | 1 |
| islands | bodies of channel in a realization that reach no edge | 0 |
| totals | the standard deviation of a realization's mean, without data, over that between true fields | 1 |

In the continuous worlds kriging is given the true model, so nothing can beat it; for classes it has the image's
covariance. `exact` samples the true conditional law: its distance from the right figures is the noise of the test.
Totals rest on 120 realizations, and so have a standard error of about 7%.
`varmax` at λ = 0 is `gosim`, and is meant to be wider than the truth at any other.
"""

import logging
from collections.abc import Callable, Iterator

from terraquilt import core

from ..measuring import table
from ..quality.calibration import calibrate, exact, totals
from ..quality.worlds import WORLDS, World

TIMED = False
METHODS = ("quilt", "fpsim", "gosim", "direct_sampling")
DATA = (20, 150)
_VALUE_SAMPLE, _CLASS_SAMPLE = (16, 10), (12, 40)  # true fields, and realizations of each
_FOR_TOTALS = 120
_FIGURES = ("sureness", "coverage", "blunders", "score", "kriging", "error", "flow", "islands")


def _methods(world: World) -> dict[str, Callable]:
    methods = {name: getattr(core, name) for name in METHODS}
    return methods | ({"exact": exact(world)} if world.gaussian else {})


def _with_data() -> Iterator[tuple]:
    for world in WORLDS.values():
        truths, realizations = _CLASS_SAMPLE if world.categorical else _VALUE_SAMPLE
        for data in DATA:
            for name, method in _methods(world).items():
                figures = calibrate(method, world, data, truths=truths, realizations=realizations, threads=1)
                yield world.name, data, name, *map(figures.get, _FIGURES)


def _totals(names: list[str]) -> Iterator[tuple]:
    for world in WORLDS.values():
        methods = _methods(world)
        spreads = {name: totals(methods[name], world, realizations=_FOR_TOTALS, threads=1) for name in methods}
        yield world.name, *map(spreads.get, names)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    heads = ("sureness", "coverage", "blunders", "score", "kriging", "over kriging", "flow", "islands")
    table(("World", "Data", "Method", *heads), _with_data())
    names = list(_methods(WORLDS["smooth"]))
    table(("Totals", *names), _totals(names))
