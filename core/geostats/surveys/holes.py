"""Hard data as holes. Each column of the grid that holds a datum is a hole, and a point is a hole of one layer."""

from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...sampling import even_indices

_MAX_PAIRED = 1500  # holes. More cost their square, and add little to a variogram
_CLUSTER = 4  # holes that are kept together when a survey is thinned, so that close pairs remain


class HolePairs(NamedTuple):
    """Pairs of holes that share a layer. Arrays have one row a pair."""

    lags: np.ndarray  # (pair, 2): rows southward and columns eastward
    semivariance: np.ndarray  # over the shared layers. Of class indicators, it is the share that differs
    weights: np.ndarray  # the layers of a hole are alike, so a pair counts as the root of those that it shares
    holes: np.ndarray  # (pair, 2)


class Holes(NamedTuple):
    """Channels, such as class indicators or normal scores, by hole and layer."""

    places: np.ndarray  # (hole, 2): row and column
    channels: np.ndarray  # (hole, layer, channel), with 0 where unknown
    known: np.ndarray  # (hole, layer)

    @classmethod
    def of(cls, shape: Triple, cells: np.ndarray, channels: np.ndarray) -> "Holes":
        """Arrange `channels` (channel, datum), which were found in the flat `cells` of a grid."""
        layers, columns = np.divmod(cells, shape[1] * shape[2])
        columns, holes = np.unique(columns, return_inverse=True)
        table = np.zeros((len(columns), shape[0], len(channels)), np.float32)
        known = np.zeros(table.shape[:2], bool)
        table[holes, layers] = channels.T
        known[holes, layers] = True
        return cls(np.column_stack(np.divmod(columns, shape[2])), table, known)

    def only(self, holes: np.ndarray) -> "Holes":
        """Return some of the holes."""
        return Holes(self.places[holes], self.channels[holes], self.known[holes])

    def variance(self) -> float:
        """Return the semivariance of two data that are taken at random."""
        return float(self.channels[self.known].var(axis=0, dtype=float).sum())

    def spacing(self, cell_size: tuple[float, float]) -> float:
        """Return the median distance from a hole to the nearest other. `cell_size` is in (y, x)."""
        from scipy.spatial import KDTree

        places = self.places * cell_size
        return float(np.median(KDTree(places).query(places[self._sample()], 2)[0][:, 1]))

    def pairs(self) -> HolePairs:
        """Return every pair that shares a layer; of a large survey, those of a sample."""
        chosen = self._sample()
        places, channels, known = self.only(chosen)
        flat, counted = channels.reshape(len(chosen), -1).astype(float), known.astype(float)
        shared = counted @ counted.T
        squares = (channels.astype(float) ** 2).sum(axis=2) @ counted.T
        first, second = np.nonzero(np.triu(shared, 1))
        halves = (squares[first, second] + squares[second, first]) / 2 - (flat @ flat.T)[first, second]
        layers = shared[first, second]
        return HolePairs(
            lags=places[second] - places[first],
            semivariance=np.maximum(halves, 0) / layers,
            weights=np.sqrt(layers),
            holes=np.column_stack([chosen[first], chosen[second]]),
        )

    def downhole(self, lag: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the channels (pair, channel) of the lower and the upper of all data that lie `lag` layers apart."""
        both = self.known[:, lag:] & self.known[:, :-lag]
        return self.channels[:, :-lag][both], self.channels[:, lag:][both]

    def _sample(self) -> np.ndarray:
        count = len(self.places)
        if count <= _MAX_PAIRED:
            return np.arange(count)
        from scipy.spatial import KDTree

        centres = self.places[even_indices(count, _MAX_PAIRED // _CLUSTER)]
        return np.unique(KDTree(self.places).query(centres, _CLUSTER)[1])
