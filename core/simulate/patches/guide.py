"""The pull of the target shares, from soft data or proportions, on the choice of each patch.

A lattice of points joins the template, each asking for a class that its place should have more of than the image does.
Each weighs as the log of that odds ratio, as evidence does in Bayes' rule.
Their common factor adapts from patch to patch, so that the realizations follow the target and no more.
"""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.blocks import block_means
from ...grid import Triple, triple
from ...kernels.jit import inlined, step
from ...kernels.random import integer_below
from ...kernels.references import by_reference
from ...sampling import even_fractions
from ...search.image import SearchImage
from ...search.template import Template, add_point
from ...variable import UNKNOWN
from .bank import ImageBank
from .canvas import Canvas, index_of

_MAX_NODES = 2**20
_NODES_PER_LENGTH = 6
_POINTS_PER_SIDE, _POINTS_PER_SIDE_3D = 12, 7
_MIN_WEIGHT = 0.015  # a weaker one is not worth a point
_MAX_CHANCE = 0.99  # so that certainty has a finite weight
_MIN_LOG_FACTOR, _MAX_LOG_FACTOR = -4.0, 3.0


@by_reference
class Guide(NamedTuple):
    """A lattice of nodes `step` cells apart. Without target shares it is empty."""

    codes: np.ndarray  # the class that each node asks for
    chances: np.ndarray  # that it should have
    weights: np.ndarray  # for a small excess over the image's share, that excess
    step: Triple
    power: float  # the mean of weight times excess


_NO_NODES = np.zeros((0, 0, 0), np.float32)
NO_GUIDE = Guide(np.zeros((0, 0, 0), np.uint8), _NO_NODES, _NO_NODES, (1, 1, 1), 1.0)

# How one realization is following the guide. In the last patch a point stood for `point_share` of the cells, and the
# points' weighted chances summed to `expected`.
FOLLOWING = np.dtype([("log_weight_factor", "f8"), ("point_share", "f8"), ("expected", "f8"), ("first_point", "i8")])


def new_guide(bank: ImageBank, convexity: float) -> Guide:
    """Return the guide to the target shares of the bank's problem. A weight grows by exp(`convexity` × excess)."""
    target = bank.problem.target_shares
    if target is None:
        return NO_GUIDE
    step = np.clip(np.round(bank.lengths / _NODES_PER_LENGTH), 1, 8).astype(int)
    while math.prod(nodes := -(-np.array(target.shape[1:]) // step)) > _MAX_NODES:
        step += nodes > 8
    shares = bank.shares[: len(target), None, None, None]
    excesses = np.maximum(np.nan_to_num(block_means(target, triple(step)) - shares), 0)
    # Where several classes are wanted more, the nodes take turns among them.
    running = excesses.cumsum(0)
    codes = (running <= even_fractions(running[0].size).reshape(running[0].shape) * running[-1]).sum(0)
    codes = np.minimum(codes, len(target) - 1)
    priors = bank.shares[codes].clip(1 - _MAX_CHANCE, _MAX_CHANCE)
    chances = np.minimum(priors + running[-1], _MAX_CHANCE)
    weights = priors * (1 - priors) * np.log(chances / (1 - chances) * (1 - priors) / priors)
    weights *= np.exp(convexity * running[-1])
    return Guide(
        codes=codes.astype(np.uint8),
        chances=(priors + np.take_along_axis(excesses, codes[None], 0)[0]).astype(np.float32),
        weights=weights.astype(np.float32),
        step=triple(np.where(np.array(target.shape[1:]) > 1, step, 2**31)),
        power=max(float(np.mean(weights * running[-1])), 1e-9),
    )


@step
def add_guide(
    guide: Guide,
    following: np.ndarray,
    weight: float,
    template: Template,
    image: SearchImage,
    canvas: Canvas,
    box: tuple[Triple, Triple, bool],
    random_state: np.ndarray,
) -> None:
    """Add the guide's points to `template`, as its last. `box` is a corner, a size, and whether full cells count."""
    following[0].first_point = template.point_count[0]
    if len(guide.codes) == 0:
        return
    corner, size, anew = box
    across = _POINTS_PER_SIDE if size[0] == 1 else _POINTS_PER_SIDE_3D
    dz, dy, dx = -(-size[0] // across), -(-size[1] // across), -(-size[2] // across)
    following[0].point_share = dz * dy * dx / (size[0] * size[1] * size[2])
    following[0].expected = 0
    unit = _point_unit(following, weight)
    for z in range(integer_below(random_state, dz), size[0], dz):
        for y in range(integer_below(random_state, dy), size[1], dy):
            for x in range(integer_below(random_state, dx), size[2], dx):
                k, j, i = corner[0] + z, corner[1] + y, corner[2] + x
                node = k // guide.step[0], j // guide.step[1], i // guide.step[2]
                if guide.weights[node] > _MIN_WEIGHT and (anew or canvas.codes[index_of(canvas, k, j, i)] == UNKNOWN):
                    add_point(template, image, 0, (z, y, x), guide.codes[node], unit * guide.weights[node])
                    following[0].expected += guide.weights[node] * guide.chances[node]


@inlined
def _point_unit(following: np.ndarray, weight: float) -> float:
    return weight * following[0].point_share * math.exp(following[0].log_weight_factor)


@step
def adapt_guide(
    guide: Guide,
    following: np.ndarray,
    weight: float,
    rate: float,
    template: Template,
    image: SearchImage,
    position: int,
) -> None:
    """Raise the guide's weight after the patch at `position` if it follows too little, and lower it if too much."""
    unit = _point_unit(following, weight) * image.weights[0]
    if len(guide.codes) == 0 or unit == 0:
        return
    shortfall = following[0].expected
    for point in template.points[following[0].first_point : template.point_count[0]]:
        if image.cells[position + point.offset] == point.code:
            shortfall -= point.weight / unit
    factor = following[0].log_weight_factor + rate * shortfall * following[0].point_share / guide.power
    following[0].log_weight_factor = min(max(factor, _MIN_LOG_FACTOR), _MAX_LOG_FACTOR)
