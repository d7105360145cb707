"""The outer faces of bodies of cells, and the panels of a fence, merged into rectangles."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..grid import Grid

# A larger body is cut into closed blocks, since a reader holds a whole feature at once, at about 1.5 kB a face.
_MAX_BODY_CELLS = 100_000
_BLOCK_SIDE = 64  # in cells. The cuts then add a few faces in a hundred
_CELLS_AT_ONCE = 2**21


class Rectangles(NamedTuple):
    """Rectangles of one label each, in planes of cells. Each spans from `first` up to, and without, `stop`."""

    plane: np.ndarray
    first: np.ndarray  # (rectangle, row or column)
    stop: np.ndarray
    label: np.ndarray


def merged(labels: np.ndarray) -> Rectangles:
    """Cover the cells of (plane, row, column) `labels` that are not 0: with runs along rows, stacked where equal."""
    padded = np.pad(labels, ((0, 0), (0, 0), (1, 1)))
    changes = padded[..., 1:] != padded[..., :-1]
    plane, row, start = np.nonzero(changes[..., :-1] & (labels != 0))
    stop = np.nonzero(changes[..., 1:] & (labels != 0))[2] + 1
    runs = np.stack([row, labels[plane, row, start], stop, start, plane]).astype(np.int32)
    runs = runs[:, np.lexsort(runs)]
    row, label, stop, start, plane = runs
    goes_on = (runs[1:, 1:] == runs[1:, :-1]).all(axis=0) & (np.diff(row) == 1)
    opens, closes = np.r_[True, ~goes_on][: len(row)], np.r_[~goes_on, True][: len(row)]
    return Rectangles(
        plane=plane[opens],
        first=np.c_[row[opens], start[opens]],
        stop=np.c_[row[closes] + 1, stop[opens]],
        label=label[opens],
    )


class Bodies:
    """The groups of cells of (z, y, x) `inside` that join through their faces, in pieces that are each closed."""

    def __init__(self, inside: np.ndarray) -> None:
        self._labels, count = ndimage.label(inside)
        self.body = np.arange(count + 1)  # of each piece; piece 0 is the outside
        for body in np.flatnonzero(self._cells(count + 1) > _MAX_BODY_CELLS).tolist():
            if body:
                self._cut(body)
        self.cells = self._cells(len(self.body))  # of each piece

    def faces(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield the corners (face, 4, z y x) of outer faces, anticlockwise from outside, and the piece of each."""
        for axis in range(3):
            # Runs go along z in upright faces: neighbouring columns of a bed more often share a thickness.
            axes = {0: (0, 1, 2), 1: (1, 2, 0), 2: (2, 1, 0)}[axis]
            planes = self._labels.transpose(axes)
            at_once = max(_CELLS_AT_ONCE // planes[0].size, 1)
            for start in range(0, len(planes), at_once):
                places = np.arange(start, min(start + at_once, len(planes)))
                own = planes[places]
                for outward in (-1, 1):
                    beyond = planes[np.clip(places + outward, 0, len(planes) - 1)]
                    beyond[(places + outward < 0) | (places + outward == len(planes))] = 0
                    found = merged(np.where(own != beyond, own, 0))
                    corners = _corners(found, found.plane + start + (outward > 0))[..., np.argsort(axes)]
                    corners = corners.astype(np.min_scalar_type(max(planes.shape)))
                    is_mirrored = axis == 2  # (2, 1, 0) is no rotation of (0, 1, 2)
                    yield corners[:, ::-1] if (outward < 0) != is_mirrored else corners, found.label

    def _cells(self, pieces: int) -> np.ndarray:
        return np.sum([np.bincount(layer.ravel(), minlength=pieces) for layer in self._labels], axis=0)

    def _cut(self, body: int) -> None:
        _, rows, columns = self._labels.shape
        for row in range(0, rows, _BLOCK_SIDE):
            for column in range(0, columns, _BLOCK_SIDE):
                block = self._labels[:, row : row + _BLOCK_SIDE, column : column + _BLOCK_SIDE]
                block[block == body] = len(self.body)
                self.body = np.append(self.body, body)


def _corners(found: Rectangles, level: np.ndarray) -> np.ndarray:
    """Return (rectangle, 4, level row column), anticlockwise about the axis of the levels."""
    (top, left), (bottom, right) = found.first.T, found.stop.T
    corners = [(level, top, left), (level, bottom, left), (level, bottom, right), (level, top, right)]
    return np.array(corners, np.int32).transpose(2, 0, 1)


def on_ground(corners: np.ndarray, grid: Grid) -> np.ndarray:
    """Return the (x, y, z) of corners that are counted in cells as (z, y, x). What was anticlockwise stays so."""
    steps, origin = (grid.cell_width, -grid.cell_height, grid.z_size), (grid.west, grid.north, grid.z_origin)
    return corners[..., ::-1] * np.array(steps, float) + origin


def fence_panels(labels: np.ndarray, edges: np.ndarray, vertices: np.ndarray, grid: Grid) -> tuple[np.ndarray, ...]:
    """Return the corners (panel, 4, x y z) of a fence, and the label of each panel.

    `labels` is (layer, column), and `edges` has the distances between which its columns lie. The line's `vertices`
    are rows of distance, x and y. A column that holds a bend is parted there, so that every panel is flat.
    """
    reached, x, y = vertices.T
    parted = np.union1d(edges, reached[(reached > edges[0]) & (reached < edges[-1])])
    middles = (parted[:-1] + parted[1:]) / 2
    legs = np.searchsorted(reached, middles)
    own = labels[:, np.searchsorted(edges, middles) - 1].T
    kinds = int(labels.max()) + 1
    found = merged(np.where(own > 0, own + kinds * legs[:, None], 0)[None])
    _, along, layer = _corners(found, found.plane).transpose(2, 0, 1)
    distances = parted[along]
    places = np.interp(distances, reached, x), np.interp(distances, reached, y), grid.z_origin + grid.z_size * layer
    return np.stack(places, axis=-1), found.label % kinds
