"""Smooth surfaces across gaps: the trend of a raster, and the correction that takes the steps out of a fill."""

import numpy as np

from ...geostats.conjugate_gradients import conjugate_gradients

_ITERATIONS = 80


class Membrane:
    """The cells of a gap, tied to each other and to the known cells beside them."""

    def __init__(self, gap: np.ndarray, known: np.ndarray) -> None:
        from scipy import sparse

        self.cells = np.flatnonzero(gap)
        places, count = np.unravel_index(self.cells, gap.shape), len(self.cells)
        numbers = np.zeros(gap.size, np.int64)
        numbers[self.cells] = np.arange(count)
        # For each direction: the axis, the sign, the gap cells with a neighbour there, and that neighbour's cell.
        self.links: list[tuple[int, int, np.ndarray, np.ndarray]] = []
        rows, columns, degrees = [], [], np.zeros(count)
        for axis in range(3):
            for sign in (-1, 1):
                own = np.flatnonzero(places[axis] != (0 if sign < 0 else gap.shape[axis] - 1))
                other = self.cells[own] + sign * int(np.prod(gap.shape[axis + 1 :]))
                inner = gap.ravel()[other]
                rows.append(own[inner])
                columns.append(numbers[other[inner]])
                tied = inner | known.ravel()[other]
                self.links.append((axis, sign, own[tied], other[tied]))
                degrees[own[tied]] += 1
        pairs = np.concatenate(rows), np.concatenate(columns)
        self.numbers, self.gap, self.degrees = numbers, gap.ravel(), degrees
        self.ties = sparse.csr_array((np.ones(len(pairs[0])), pairs), (count, count))

    def settle(self, loads: np.ndarray, reach: float = np.inf) -> np.ndarray:
        """Return the displacement of the gap's cells under `loads`. It dies away over about `reach` cells."""
        stiffness = self.degrees + 1 / reach**2 + 1e-12
        return conjugate_gradients(lambda x: stiffness * x - self.ties @ x, loads, _ITERATIONS, 1e-4)

    def steps(self, field: np.ndarray, image: np.ndarray, sources: np.ndarray, strides: tuple[int, ...]) -> np.ndarray:
        """Return the loads that give each pair of cells the difference that they have where they were copied from.

        `field` and `image` are flat; `sources` holds the position in `image` of each of the gap's cells.
        """
        loads = np.zeros(len(self.cells))
        for axis, sign, own, other in self.links:
            step = np.nan_to_num(field[other] - image[sources[own] + sign * strides[axis]])
            inner = self.gap[other]
            loads[own] += np.where(inner, step / 2, step)
            loads[self.numbers[other[inner]]] -= step[inner] / 2
        return loads


def harmonic_fill(values: np.ndarray) -> np.ndarray:
    """Return `values` (z, y, x), with at least one known, with each NaN the mean of its neighbours."""
    gap = np.isnan(values)
    if not gap.any():
        return values
    blocks = np.pad(values, [(0, side % 2) for side in values.shape], constant_values=np.nan)
    blocks = blocks.reshape([n for side in blocks.shape for n in (side // 2, 2)])
    with np.errstate(invalid="ignore"):
        coarse = harmonic_fill(np.nansum(blocks, (1, 3, 5)) / (~np.isnan(blocks)).sum((1, 3, 5)))
    filled = values.astype(float)
    filled[gap] = coarse[tuple(place // 2 for place in np.nonzero(gap))]
    membrane, flat = Membrane(gap, ~gap), filled.reshape(-1)
    loads = np.zeros(len(membrane.cells))
    for _, _, own, other in membrane.links:
        loads[own] += flat[other] - flat[membrane.cells[own]]
    flat[membrane.cells] += membrane.settle(loads)
    return filled


def trend_of(values: np.ndarray, width: float) -> np.ndarray:
    """Return `values` (z, y, x) smoothed in plan over `width` cells, and carried across the gaps. A plane is kept."""
    from scipy import ndimage

    margin = int(3 * width) + 1
    padded = np.pad(harmonic_fill(values), [(0, 0), (margin, margin), (margin, margin)], "reflect", reflect_type="odd")
    side = 2 * int(width) + 1
    for _ in range(3):
        padded = ndimage.uniform_filter(padded, (1, side, side), output=float)
    return padded[:, margin:-margin, margin:-margin]
