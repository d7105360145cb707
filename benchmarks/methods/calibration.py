"""Whether the probabilities can be believed, for every method and beside kriging.

A *world* is a random model. One draw of 360 × 360 cells is the training image. Twelve others, of 128 × 128, are true
fields, which a method sees only at its data, and from which it makes 40 realizations each. `smooth` and `rough` are
Gaussian, `skewed` is lognormal, `channels` run unbroken from west to east, and `lenses` are of two classes in a third.

| Figure | Meaning | Right |
|---|---|---|
| sureness | the squared error of the ensemble's mean over what its spread predicts. Above 1 it is too sure | 1 |
| coverage | the share of true values between P10 and P90 | 0.8 |
| blunders | of the cells where all realizations agree, the share that is wrong | near 0 |
| over kriging | the ranked probability score, or Brier score, over that of simple kriging | 1 or less |
| flow | the flow from west to east, with channels 1000 times as conductive, over the true field's: the median | 1 |
| islands | bodies of channel in a realization that reach no edge | 0 |
| totals | the standard deviation of a realization's mean, without data, over that between true fields | 1 |

In the continuous worlds kriging is given the true model, so nothing can beat it; for classes it has the image's
covariance. `exact` samples the true conditional law: its distance from the right figures is the noise of the test.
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
_FIGURES = ("sureness", "coverage", "blunders", "error", "flow", "islands")


def _methods(world: World) -> dict[str, Callable]:
    methods = {name: getattr(core, name) for name in METHODS if name in core.__all__}
    return methods | ({"exact": exact(world)} if world.gaussian else {})


def _with_data() -> Iterator[tuple]:
    for world in WORLDS.values():
        for data in DATA:
            for name, method in _methods(world).items():
                yield world.name, data, name, *map(calibrate(method, world, data).get, _FIGURES)


def _totals(names: list[str]) -> Iterator[tuple]:
    for world in WORLDS.values():
        methods = _methods(world)
        yield world.name, *(totals(methods[name], world) if name in methods else None for name in names)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    heads = ("sureness", "coverage", "blunders", "over kriging", "flow", "islands")
    table(("World", "Data", "Method", *heads), _with_data())
    names = list(_methods(WORLDS["smooth"]))
    table(("Totals", *names), _totals(names))
