"""A field of two classes as a groundwater model sees it. Class 1 is the aquifer."""

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu


def flow(field: np.ndarray, contrast: float = 1000) -> float:
    """Return the effective conductivity from west to east, where class 1 conducts `contrast` times as well as 0."""
    rows, columns = field.shape
    resistance = np.where(field == 1, 0.5 / contrast, 0.5)  # from a cell's centre to its face
    # Head differences across the faces. The west and east edges are faces too, and the others are closed.
    eastward = sparse.kron(sparse.eye(rows), sparse.eye(columns + 1, columns) - sparse.eye(columns + 1, columns, -1))
    southward = sparse.kron(sparse.eye(rows - 1, rows, 1) - sparse.eye(rows - 1, rows), sparse.eye(columns))
    difference = sparse.vstack([eastward, southward]).tocsr()
    conductance = 1 / (abs(difference) @ resistance.ravel())
    source = np.zeros(field.shape)
    source[:, 0] = 1 / resistance[:, 0]  # a head of 1 in the west, and of 0 in the east
    system = (difference.T @ sparse.diags(conductance) @ difference).tocsc()
    head = splu(system, permc_spec="MMD_AT_PLUS_A").solve(source.ravel()).reshape(field.shape)
    return float(np.sum(head[:, -1] / resistance[:, -1]) * columns / rows)


def islands(field: np.ndarray) -> int:
    """Return the number of bodies of class 1 that reach no edge, even by a corner."""
    framed = np.pad(field == 1, 1, constant_values=True)
    return ndimage.label(framed, np.ones((3, 3)))[1] - 1
