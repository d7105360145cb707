"""A sparse approximation of the inverse of a kriging system (Vecchia 1988), which preconditions its exact solution.

The data are put in a random order, and each is kriged from its nearest among those before it. Its error, in standard
deviations, is then nearly independent of the others'. With those errors as the rows of L, the inverse is about LᵀL.
"""

import math

import numpy as np

from ..kernels.jit import inlined, kernel
from .covariance import covariance_at

_NEIGHBOURS = 24  # with 12, the solution takes twice the steps; with 48, preparing costs more than it saves
_GROWTH = 1.5  # from one batch of data to the next, whose neighbours are sought together


class VecchiaInverse:
    """Multiplies by about the inverse of the covariances `table` between `places` (3, n), plus their `nugget`."""

    def __init__(self, table: np.ndarray, places: np.ndarray, nugget: np.ndarray) -> None:
        from scipy import sparse

        count = places.shape[1]
        members = _with_earlier_neighbours(places.T * _cell_sizes(table))
        rows = np.zeros(members.shape)
        cells = np.array(places.T, np.int64, order="C")
        _fill_rows(table, cells, nugget, members, np.empty((members.shape[1],) * 2), rows)
        starts = np.arange(count + 1) * members.shape[1]
        self._factor = sparse.csr_matrix((rows.ravel(), members.clip(0).ravel(), starts), (count, count))

    def __call__(self, values: np.ndarray) -> np.ndarray:
        return np.asarray(self._factor.T @ (self._factor @ values))


def _cell_sizes(table: np.ndarray) -> np.ndarray:
    """Return a cell's side along each axis, in the lags at which the covariance falls to a half."""
    z, y, x = np.array(table.shape) // 2
    return np.array(
        [1 / np.argmin(np.r_[line, 0] > line[0] / 2) for line in (table[z:, y, x], table[z, y:, x], table[z, y, x:])]
    )


def _with_earlier_neighbours(points: np.ndarray) -> np.ndarray:
    """Return for each of `points` (n, 3) its neighbours' numbers and last its own. Those that it lacks are -1."""
    from scipy.spatial import KDTree

    order = np.random.default_rng(0).permutation(len(points))
    members = np.full((len(points), _NEIGHBOURS + 1), -1, np.int32)
    members[:, -1] = np.arange(len(points))
    sought, first = math.ceil(_GROWTH * _NEIGHBOURS), 0
    while first < len(points):
        end = min(max(int(_GROWTH * first), sought), len(points))
        nearest = KDTree(points[order[:end]], balanced_tree=False).query(points[order[first:end]], sought)[1]
        later = nearest >= np.arange(first, end)[:, None]
        chosen = np.argsort(later, axis=1, kind="stable")[:, :_NEIGHBOURS]
        numbers = np.where(later, -1, order.take(nearest, mode="clip"))
        members[order[first:end], :-1] = np.take_along_axis(numbers, chosen, 1)
        first = end
    return members


@inlined
def _factorize(table: np.ndarray, cells: np.ndarray, nugget: np.ndarray, own: np.ndarray, root: np.ndarray) -> None:
    """Fill `root` with Cholesky's factor of the covariances of the data `own`. A missing one is unrelated to all."""
    for i in range(len(own)):
        for j in range(i + 1):
            entry = 1.0 if i == j else 0.0
            if own[i] >= 0 and own[j] >= 0:
                entry = covariance_at(table, cells[own[i]], cells[own[j]]) + entry * nugget[own[i]]
            for k in range(np.uint64(j)):
                entry -= root[i, k] * root[j, k]
            root[i, j] = math.sqrt(max(entry, 1e-12)) if i == j else entry / root[j, j]


@kernel
def _fill_rows(
    table: np.ndarray, cells: np.ndarray, nugget: np.ndarray, members: np.ndarray, root: np.ndarray, rows: np.ndarray
) -> None:
    """Fill each datum's row with the last row of the inverse of its members' Cholesky factor."""
    last = members.shape[1] - 1
    for datum in range(len(members)):
        _factorize(table, cells, nugget, members[datum], root)
        row = rows[datum]
        row[last] = 1
        for i in range(last, -1, -1):
            row[i] /= root[i, i]
            for j in range(np.uint64(i)):
                row[j] -= root[i, j] * row[i]
