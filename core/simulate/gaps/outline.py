"""Which cells of a raster of any size are gaps: a bit a cell, and what lies inside the outline of the known ones."""

import logging
from collections.abc import Iterator

import numpy as np

from ...grid import Triple

log = logging.getLogger(__name__)

_CELLS_AT_ONCE = 2**22
_IN_PLAN = np.array([np.zeros((3, 3)), [[0, 1, 0], [1, 1, 1], [0, 1, 0]], np.zeros((3, 3))])


class CellSet:
    """Some cells of a raster of `shape` (z, y, x), at first none."""

    def __init__(self, shape: Triple) -> None:
        self.shape = shape
        self._bits = np.zeros((*shape[:2], -(-shape[2] // 8)), np.uint8)

    def strips(self) -> Iterator[slice]:
        """Yield the rows, in runs that fit in memory."""
        layers, rows, columns = self.shape
        step = max(_CELLS_AT_ONCE // (layers * columns), 1)
        return (slice(top, min(top + step, rows)) for top in range(0, rows, step))

    def read(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return a window as (z, y, x) of bool."""
        left, right, _ = columns.indices(self.shape[2])
        cells = np.unpackbits(self._bits[:, rows, left // 8 : -(-right // 8)], axis=2).view(bool)
        return cells[..., left % 8 : left % 8 + right - left]

    def write(self, rows: slice, cells: np.ndarray) -> None:
        """Set whole rows, from (z, y, x) or (y, x)."""
        self._bits[:, rows] = np.packbits(cells, axis=-1)

    def count(self) -> int:
        """Return the number of cells."""
        return sum(int(np.count_nonzero(self.read(rows))) for rows in self.strips())

    def grown(self, radius: int) -> "CellSet":
        """Return the cells within `radius` of these, in plan."""
        grown = CellSet(self.shape)
        for rows in self.strips():
            top = max(rows.start - radius, 0)
            widened = self.read(slice(top, rows.stop + radius)).copy()
            near = np.zeros(widened.shape, bool)
            for down in range(radius, -1, -1):  # the disc's chords, from the shortest
                for _ in range(_half_chord(radius, down) - _half_chord(radius, down + 1)):
                    widened[..., 1:] |= widened[..., :-1]
                    widened[..., :-1] |= widened[..., 1:]
                near[:, down:] |= widened[:, : -down or None]
                near[:, : -down or None] |= widened[:, down:]
            grown.write(rows, near[:, rows.start - top : rows.stop - top])
        return grown


def _half_chord(radius: int, offset: int) -> int:
    return int(max(radius**2 - offset**2, 0) ** 0.5)


def keep_to_outline(gaps: CellSet, blank: CellSet, enclosed_only: bool) -> None:
    """Take from `gaps` those that known cells do not enclose, or else warn if most lie outside the raster's outline.

    `blank` are the cells with no known band.
    """
    before = gaps.count()
    if enclosed_only:
        for rows, cells in _open_cells(blank):
            gaps.write(rows, gaps.read(rows) & ~cells)
        if left := before - gaps.count():
            log.info("%d gap cells are not enclosed by known ones, and stay as they are.", left)
    elif 2 * (outside := _count_outside(gaps, blank)) > before:
        log.warning(
            "%d of the %d gap cells lie outside the outline of the known cells, and are made up too. To fill only the "
            "holes, set 'enclosed only' (ENCLOSED_ONLY, --enclosed-only), or give a study area.",
            outside,
            before,
        )


def _open_cells(blank: CellSet) -> Iterator[tuple[slice, np.ndarray]]:
    """Yield by rows the `blank` cells from which a path of such cells leads to the edge of their layer.

    Each run of rows is labelled alone, and the labels are then joined across the runs.
    """
    from scipy import ndimage, sparse
    from scipy.sparse import csgraph

    def labelled() -> Iterator[tuple[slice, np.ndarray]]:
        used = 0
        for rows in blank.strips():
            labels, count = ndimage.label(blank.read(rows), _IN_PLAN)
            yield rows, np.where(labels > 0, labels + used, -1)
            used += count

    links = []
    above = np.zeros((blank.shape[0], blank.shape[2]), np.int32)  # label 0 is all that lies beyond the edge
    most = 0
    for rows, labels in labelled():
        ends = [labels[..., 0], labels[..., -1], *([labels[:, -1]] if rows.stop == blank.shape[1] else [])]
        for first, second in [(above, labels[:, 0]), *((np.zeros_like(end), end) for end in ends)]:
            links.append(np.stack([first, second])[:, (first >= 0) & (second >= 0)])
        above = labels[:, -1].copy()
        most = max(most, int(labels.max()))
    pairs = np.hstack(links)
    graph = sparse.coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (most + 1, most + 1))
    bodies = csgraph.connected_components(graph, directed=False)[1]
    is_open = np.append(bodies == bodies[0], False)
    for rows, labels in labelled():
        yield rows, is_open[labels]


def _count_outside(gaps: CellSet, blank: CellSet) -> int:
    """Count the gap cells that lie between known cells neither along their row nor along their column.

    So a stripe is inside the outline, although it runs from edge to edge.
    """
    layers, height, width = blank.shape
    first, last = np.full((layers, 1, width), height), np.full((layers, 1, width), -1)
    for rows in blank.strips():
        start, stop = _known_span(blank.read(rows), 1)
        first = np.where(start <= stop, np.minimum(first, rows.start + start), first)
        last = np.where(start <= stop, rows.start + stop, last)
    if (last < 0).all():
        return 0  # there is no outline
    count = 0
    for rows in blank.strips():
        y, x = np.ogrid[rows, :width]
        start, stop = _known_span(blank.read(rows), 2)
        count += int(np.count_nonzero(gaps.read(rows) & ((y < first) | (y > last)) & ((x < start) | (x > stop))))
    return count


def _known_span(blank: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the first and the last known cell of each line along `axis`. Without any, the last is -1."""
    last = blank.shape[axis] - 1 - np.flip(blank, axis).argmin(axis, keepdims=True)
    return blank.argmin(axis, keepdims=True), np.where(blank.all(axis, keepdims=True), -1, last)
