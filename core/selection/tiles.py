"""An image made of copies of one tile is judged by that tile.

Size alone gives no advantage, because matches are counted per place. But the seams between copies show patterns
that the tile lacks, and would collect the data events that fit no image.
"""

import numpy as np

from ..kernels.jit import kernel

# Cells along a side. A smaller repeat is a feature of the pattern, not a sign of tiling.
_SMALLEST_TILE = 32


def single_tile(codes: np.ndarray, categorical: bool) -> np.ndarray:
    """Return the tile that (z, y, x) `codes` repeat in plan, or `codes` if they have no seams."""
    for axis in (1, 2):
        layers, rows, columns = codes.shape
        side = _period(codes.reshape((layers, rows, columns) if axis == 1 else (layers * rows, columns, 1)))
        if side < codes.shape[axis]:
            steps = abs(np.diff(codes.take(range(side + 1), axis).astype(np.int16), axis=axis))
            sharpness = (steps > 0 if categorical else steps).sum(axis=(0, 3 - axis))
            if sharpness[-1] > sharpness[:-1].max():  # otherwise the pattern itself is periodic
                codes = codes.take(range(side), axis)
    return codes


@kernel
def _period(codes: np.ndarray) -> int:
    """Return the shortest length that repeats along the middle axis and fills it, with a change where copies meet."""
    length = codes.shape[1]
    for side in range(_SMALLEST_TILE, length // 2 + 1):
        repeats = length % side == 0
        seam = False
        for block in range(len(codes) * repeats):
            for cell in range(codes.shape[2]):
                seam |= codes[block, side - 1, cell] != codes[block, side, cell]
        for block in range(len(codes) * seam):
            for line in range(side, length):
                for cell in range(codes.shape[2] * repeats):
                    repeats &= codes[block, line, cell] == codes[block, line - side, cell]
            if not repeats:
                break
        if repeats and seam:
            return side
    return length
