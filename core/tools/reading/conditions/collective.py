"""The bodies of the hard data, and blocks with a known mean."""

import logging
from typing import TYPE_CHECKING, Any

import numpy as np

from ....errors import TerraquiltError
from ....grid import Grid
from ....options import SiteOptions
from ....simulate.problem import Block
from ..images import Images

if TYPE_CHECKING:
    from ....io.hard_data.placement import Placement

log = logging.getLogger(__name__)

_USUAL_TOLERANCE = 0.05  # of the image's standard deviation


def read_collective(
    options: SiteOptions, grid: Grid, images: Images, placement: "Placement | None", mask: np.ndarray | None
) -> dict[str, Any]:
    """Return the arguments of `make_problem` for the bodies and the blocks, on the output's grid."""
    conditions: dict[str, Any] = {}
    if options.body_field:
        from ....io.hard_data.bodies import body_labels

        if not placement:
            raise TerraquiltError("A body field is given, but no hard data. Give the wells that it labels.")
        conditions["bodies"] = body_labels(placement)
    if options.blocks:
        from ....io.vector.blocks import read_blocks

        usual = _USUAL_TOLERANCE * float(np.nanstd(images.pooled(0)))
        blocks = [Block(*own) for own in read_blocks(options.blocks, grid, usual, images.zones[0][0].unit)]
        inside = np.broadcast_to(True if mask is None else mask, grid.shape)
        conditions["blocks"] = [own._replace(cells=own.cells[inside.flat[own.cells]]) for own in blocks]
    return conditions
