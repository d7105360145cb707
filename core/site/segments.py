"""Cut straight segments, such as the pieces of a borehole, at the faces of a grid's cells."""

import numpy as np

from ..grid import Grid
from ..limits import require_memory
from .minimum_curvature import ranges

_BYTES_PER_PIECE = 250


def cut_at_faces(starts: np.ndarray, ends: np.ndarray, grid: Grid, flat: bool) -> tuple[np.ndarray, ...]:
    """Return each piece's segment, its share of that, and its middle. Ends and middles are rows of (x, y, z).

    What lies outside the grid comes in pieces too. A `flat` grid has no faces between layers.
    """
    corner = np.array([grid.west, grid.south, grid.z_origin])
    size = np.array([grid.cell_width, grid.cell_height, grid.z_size])
    first, last = (starts - corner) / size, (ends - corner) / size
    owners = [np.arange(len(starts))] * 2
    cuts = [np.zeros(len(starts)), np.ones(len(starts))]
    for axis, side in enumerate(grid.shape[::-1][: 2 if flat else 3]):
        start, end = first[:, axis], last[:, axis]
        lowest = np.clip(np.floor(np.minimum(start, end)) + 1, 0, side + 1)
        counts = np.maximum(np.clip(np.ceil(np.maximum(start, end)), 0, side + 1) - lowest, 0).astype(np.int64)
        require_memory(_BYTES_PER_PIECE * counts.sum(), "the cells along the boreholes", "Use larger cells.")
        segment, place = ranges(counts)
        owners.append(segment)
        cuts.append((lowest[segment] + place - start[segment]) / (end - start)[segment])
    owner, cut = np.concatenate(owners), np.concatenate(cuts)
    order = np.lexsort((cut, owner))
    owner, cut = owner[order], cut[order]
    within = np.flatnonzero((np.diff(owner) == 0) & (np.diff(cut) > 0))
    segment, middle = owner[within], (cut[within] + cut[within + 1]) / 2
    return segment, np.diff(cut)[within], starts[segment] + middle[:, None] * (ends - starts)[segment]
