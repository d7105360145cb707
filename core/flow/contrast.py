"""Keep the contrast between a lens and the clay around it within what double precision can solve.

The head of a lens is set by the trickle through the clay. Once the lens conducts about 10¹⁰ times as well, that trickle
is lost in the rounding of the lens's own terms, and any solver returns a wrong head, often with a sound budget. Long
before that, the lens has one head throughout, whatever its conductivity. So that can be lowered, and no head or flow
changes. A body that carries water from one boundary to another is left as it is.
"""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from .model import FlowModel

# Times the contrast at which a lens as long as the model begins to lose head along it. The error from lowering a lens
# falls in proportion to this, and that from rounding grows.
_AMPLE = 1e3
_LEAST_CONTRAST = 1e7  # any solver copes with this


def with_solvable_lenses(model: FlowModel) -> tuple[FlowModel, float | None]:
    """Return the model, and the contrast to which some of its lenses were lowered, if any were."""
    grid, properties = model.grid, model.properties
    least, most = properties.k[grid.active].min(), properties.k[grid.active].max()
    if most <= _LEAST_CONTRAST * least:
        return model, None
    contrast = max(_LEAST_CONTRAST, _AMPLE * _slenderness(model) ** 2)
    best = np.where(grid.active, np.maximum(properties.k, properties.k33), 0).reshape(grid.shape)
    ceiling = np.full(grid.shape, np.inf)
    decades = np.floor(np.log10(best[best > 0]))
    for decade in np.unique(decades):
        threshold = best[best > 0][decades == decade].max()
        if contrast * threshold >= most:
            break
        bodies, count = ndimage.label(best > threshold)
        idle = ~_carry_water(model, bodies.ravel(), count)
        idle[0] = False
        ceiling = np.where(idle[bodies], np.minimum(ceiling, contrast * threshold), ceiling)
    factor = np.minimum(ceiling / np.where(best > 0, best, 1), 1).reshape(grid.active.shape)
    if (factor == 1).all():
        return model, None
    k = properties.k * factor
    return replace(model, properties=properties._replace(k=k, k22=k, k33=properties.k33 * factor)), contrast


def _slenderness(model: FlowModel) -> float:
    """Return the model's length over the shortest way through a cell: water leaks into a lens through its thickness."""
    grid = model.grid
    width, height = model.cell_size
    thickness = (grid.tops - grid.bottoms)[grid.active].mean() if grid.shape[0] > 1 else np.inf
    return float(max(width * grid.shape[2], height * grid.shape[1]) / min(width, height, thickness))


def _carry_water(model: FlowModel, bodies: np.ndarray, count: int) -> np.ndarray:
    """Return whether each body has a source of water, or boundaries at different levels."""
    lowest, highest = np.full(count + 1, np.inf), np.full(count + 1, -np.inf)
    for stress in (model.fixed, model.rivers, model.seepage):
        np.minimum.at(lowest, bodies[stress.cells], stress.values[0])
        np.maximum.at(highest, bodies[stress.cells], stress.values[0])
    carries = highest > lowest
    carries[bodies[np.r_[model.wells.cells, model.recharge.cells]]] = True
    return carries
