"""The pull of the target shares, from soft data or proportions, on the choice of each patch.

A lattice of points joins the template, each asking for a class that its place should have more of than the image does.
The pull only puts bodies about where they are wanted. The last step then meets the shares.
"""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.blocks import block_means
from ...grid import Triple, triple
from ...kernels.jit import step
from ...kernels.random import integer_below
from ...kernels.references import by_reference
from ...sampling import even_fractions
from ...search.image import SearchImage
from ...search.template import Template, add_point
from ...variable import UNKNOWN
from .canvas import Canvas, index_of, on_grid

_MAX_NODES = 2**20
_NODES_PER_LENGTH = 6
_POINTS_PER_SIDE, _POINTS_PER_SIDE_3D = 12, 7
_MIN_EXCESS = 0.02  # a smaller one is not worth a point


@by_reference
class Guide(NamedTuple):
    """A lattice of nodes `step` cells apart. Without target shares it is empty."""

    codes: np.ndarray  # the class that each node asks for
    weights: np.ndarray  # of each node's point, if it stood for all cells of a patch
    step: Triple


NO_GUIDE = Guide(np.zeros((0, 0, 0), np.uint8), np.zeros((0, 0, 0), np.float32), (1, 1, 1))


def new_guide(pull: np.ndarray | None, lengths: np.ndarray, weight: float) -> Guide:
    """Return the guide for a `target_pull`, on an image of these correlation `lengths`."""
    if pull is None or not weight:
        return NO_GUIDE
    step = np.clip(np.round(lengths / _NODES_PER_LENGTH), 1, 8).astype(int)
    while math.prod(nodes := -(-np.array(pull.shape[1:]) // step)) > _MAX_NODES:
        step += nodes > 8
    running = np.maximum(block_means(pull, triple(step)), 0).cumsum(0)
    # Where several classes are wanted more, the nodes take turns among them.
    codes = (running <= even_fractions(running[0].size).reshape(running[0].shape) * running[-1]).sum(0)
    return Guide(
        codes=np.minimum(codes, len(pull) - 1).astype(np.uint8),
        weights=(weight * running[-1] * (running[-1] > _MIN_EXCESS)).astype(np.float32),
        step=triple(np.where(np.array(pull.shape[1:]) > 1, step, 2**31)),
    )


@step
def add_guide(
    guide: Guide,
    template: Template,
    image: SearchImage,
    canvas: Canvas,
    box: tuple[Triple, Triple, bool],
    random_state: np.ndarray,
) -> None:
    """Add the guide's points to `template`. `box` is a corner, a size, and whether cells that are filled count."""
    if len(guide.codes) == 0:
        return
    corner, size, anew = box
    across = _POINTS_PER_SIDE if size[0] == 1 else _POINTS_PER_SIDE_3D
    dz, dy, dx = -(-size[0] // across), -(-size[1] // across), -(-size[2] // across)
    point_share = dz * dy * dx / (size[0] * size[1] * size[2])
    for z in range(integer_below(random_state, dz), size[0], dz):
        for y in range(integer_below(random_state, dy), size[1], dy):
            for x in range(integer_below(random_state, dx), size[2], dx):
                place = corner[0] + z, corner[1] + y, corner[2] + x
                k, j, i = on_grid(canvas, place)
                node = k // guide.step[0], j // guide.step[1], i // guide.step[2]
                if guide.weights[node] and (anew or canvas.codes[index_of(canvas, *place)] == UNKNOWN):
                    add_point(template, image, 0, (z, y, x), guide.codes[node], point_share * guide.weights[node])
