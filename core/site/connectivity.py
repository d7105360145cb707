"""Which cells are joined to a source through permeable cells."""

import numpy as np
from scipy import ndimage

BYTES_PER_CELL = 24  # a realization as it is read, its labels, and the count of each cell


def joined_cells(permeable: np.ndarray, source: np.ndarray) -> np.ndarray:
    """Return whether each cell lies in a body of `permeable` cells that holds a cell of the `source`.

    Cells join through their faces, as water passes between the cells of a flow model, and not through their edges.
    """
    labels, count = ndimage.label(permeable)
    reached = np.zeros(count + 1, bool)
    reached[labels[source]] = True
    reached[0] = False
    return np.asarray(reached[labels])
