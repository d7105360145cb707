"""The gaps of a raster of any size, tile by tile: only the surroundings of gaps are searched, and held in memory."""

import logging
import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from ... import progress
from ...errors import TerraquiltError
from ...grid import Triple
from ...limits import require_memory
from ...search.image import known_patches
from ...variable import UNKNOWN, listing
from ..patches.state import candidate_count
from ..runner import settle_threads
from ..sizes import fitted_patch, gap_patch, given_patch, sides_text
from .window import GapWindow

log = logging.getLogger(__name__)

TILE = 512
_AHEAD = 32  # cells past a tile that are filled too, and dropped, so that its edge does not show
_SURROUNDINGS, _WIDEST = 160, 2560  # cells around a tile's gaps that are read at first, and at most
_SMALLEST_PATCH, _MIN_PATCHES, _AMPLE_PATCHES = 4, 50, 5000
_BYTES_PER_CELL = 100  # of a window, for each band

# Gives a window's values (band, z, y, x), NaN where unknown, and which (y, x) may be filled.
Reader = Callable[[slice, slice], tuple[np.ndarray, np.ndarray]]


class Fill(NamedTuple):
    """The gaps of one tile."""

    cells: tuple[np.ndarray, ...]  # z, y and x
    values: np.ndarray  # (realization, band, cell)


class TiledGapFiller:
    """A raster of `shape` (z, y, x) with gaps. `training` is (band, z, y, x), or None for the raster's own cells."""

    def __init__(
        self, read: Reader, shape: Triple, training: np.ndarray | None, categorical: bool, blend: bool,
        patch_size: Any = None, candidates: int | None = None,
    ) -> None:  # fmt: skip
        self.read, self.shape, self.training, self.categorical, self.blend = read, shape, training, categorical, blend
        self.asked = None if patch_size is None else given_patch(patch_size, shape)
        self.candidates = candidate_count(candidates)
        self.patches: set[Triple] = set()
        if training is not None and shape[0] > 1 and training.shape[1] == 1:
            raise TerraquiltError("The raster has layers, but the training image is 2-D. Give a 3-D image, or none.")

    def strips(self, count: int, seed: int, threads: int | None) -> Iterator[tuple[slice, list[Fill]]]:
        """Yield each row of tiles, from the north, with the fills of `count` realizations."""
        _, height, width = self.shape
        above: list[Fill] = []
        with ThreadPoolExecutor(settle_threads(threads)) as executor:
            for top in range(0, height, TILE):
                rows = slice(top, min(top + TILE, height))
                fills: list[Fill] = []
                for left in range(0, width, TILE):
                    columns = slice(left, min(left + TILE, width))
                    done = (top + (rows.stop - top) * left / width) / height
                    with progress.part(done, done + (rows.stop - top) * (columns.stop - left) / (width * height)):
                        if fill := self._fill_tile(rows, columns, above + fills[-1:], count, seed, executor):
                            fills.append(fill)
                yield rows, fills
                above = [_within(fill, slice(rows.stop - 2 * _AHEAD, rows.stop), slice(0, width)) for fill in fills]
        if self.patches:
            smallest, largest = (sides_text(pick(self.patches, key=math.prod), self.shape) for pick in (min, max))
            sizes = smallest if smallest == largest else f"{smallest} to {largest}"
            log.info("Settings: patch size %s, %d candidates.", sizes, self.candidates)

    def _fill_tile(
        self, rows: slice, columns: slice, earlier: list[Fill], count: int, seed: int, executor: ThreadPoolExecutor
    ) -> Fill | None:
        values, allowed = self.read(rows, columns)
        z, y, x = np.nonzero(np.isnan(values).any(0) & allowed)
        if not len(z):
            return None
        cells = z, y + rows.start, x + columns.start
        require_memory(
            8 * count * len(values) * len(z), f"{count:,} fills of {len(z):,} cells", "Ask for fewer realizations."
        )
        window, near_rows, near_columns, allowed = self._window_around(cells)
        origin = (0, near_rows.start, near_columns.start)
        own = tuple(place - start for place, start in zip(cells, origin))
        gap, settled = np.zeros((2, *window.values.shape[1:]), bool)
        gap[:, own[1].min() : own[1].max() + 1 + _AHEAD, own[2].min() : own[2].max() + 1 + _AHEAD] = True
        gap &= np.isnan(window.values).any(0) & allowed
        before = [_within(fill, near_rows, near_columns) for fill in earlier]
        places = [
            np.concatenate([np.zeros(0, int), *(fill.cells[axis] - origin[axis] for fill in before)])
            for axis in range(3)
        ]
        order = np.argsort(np.ravel_multi_index(places, gap.shape))
        known = np.concatenate([np.zeros((count, len(values), 0)), *(fill.values for fill in before)], 2)[..., order]
        settled[tuple(places)] = True
        window.prepare(gap, settled, self._patch_for(window), self.candidates)
        kept = np.searchsorted(np.flatnonzero(gap), np.ravel_multi_index(own, gap.shape))

        def realize(index: int) -> np.ndarray:
            sequence = np.random.SeedSequence(seed, spawn_key=(index, rows.start, columns.start))
            return window.fill(known[index], np.random.default_rng(sequence))[:, kept]

        filled = np.empty(
            (count, len(values), len(z)),
            np.result_type(values, window.values if self.training is None else self.training),
        )
        for index, fill in enumerate(executor.map(realize, range(count))):
            filled[index] = fill
            progress.report((index + 1) / count)
        present = values[:, z, y, x]  # a cell may lack only some of its bands
        np.copyto(filled, present, where=~np.isnan(present))
        return Fill(cells, filled)

    def _window_around(self, cells: tuple[np.ndarray, ...]) -> tuple[GapWindow, slice, slice, np.ndarray]:
        """Read the surroundings of `cells`, widening them until they hold enough to learn from."""
        margin = _SURROUNDINGS
        while True:
            rows, columns = (
                slice(max(int(place.min()) - margin, 0), min(int(place.max()) + 1 + margin, side))
                for place, side in zip(cells[1:], self.shape[1:])
            )
            values, allowed = self.read(rows, columns)
            unknown = np.isnan(values if self.training is None else self.training).max(0)
            smallest = (min(2, self.shape[0]), min(_SMALLEST_PATCH, self.shape[1]), min(_SMALLEST_PATCH, self.shape[2]))
            patches = known_patches(unknown)(smallest)
            last = self.training is not None or values.shape[1:] == self.shape or margin >= _WIDEST
            if last or patches >= max(_AMPLE_PATCHES, len(cells[0]) // 4):
                break
            margin *= 2
        if self.training is None and patches < _MIN_PATCHES:
            raise TerraquiltError(
                f"The raster has too few known cells to learn from around the gap at row {cells[1][0]}, column "
                f"{cells[2][0]}: {patches} wholly known patches of {sides_text(smallest, self.shape)} cells. "
                "Give a training image."
            )
        if unknown.all():
            raise TerraquiltError("The training image has no cell that is known in every band. Check its nodata value.")
        require_memory(_BYTES_PER_CELL * values.size, "the surroundings of a gap", "Fill fewer bands at a time.")
        return GapWindow(values, self.training, self.categorical, self.blend), rows, columns, allowed

    def _patch_for(self, window: GapWindow) -> Triple:
        asked = self.asked or gap_patch(window.lengths, self.shape)
        patch = fitted_patch(asked, window.codes[0] == UNKNOWN, 0.25 if self.asked is None else 0)
        self.patches.add(patch)
        return patch


def _within(fill: Fill, rows: slice, columns: slice) -> Fill:
    _, y, x = fill.cells
    inside = (y >= rows.start) & (y < rows.stop) & (x >= columns.start) & (x < columns.stop)
    return Fill(tuple(place[inside] for place in fill.cells), fill.values[..., inside])


def check_classes(classes: np.ndarray, training: np.ndarray) -> None:
    """Refuse a raster with `classes` that the training image lacks."""
    offered = np.unique(training[~np.isnan(training)])
    if len(foreign := np.setdiff1d(classes, offered)):
        raise TerraquiltError(
            f"The raster holds classes that the training image lacks: {listing(foreign)}. The raster has "
            f"{listing(classes)}; the image has {listing(offered)}. "
            "Recode one of them, or set the variable type to continuous."
        )


def blends(blend: str, categorical: bool, bands: int) -> bool:
    """Tell whether fills are bent to meet their edges: with "auto", those of a single continuous band."""
    if blend not in ("auto", "yes", "no"):
        raise TerraquiltError(f"The blend must be 'auto', 'yes' or 'no', not {blend!r}.")
    if blend == "yes" and categorical:
        raise TerraquiltError("Classes cannot be blended. Leave the blend at auto, or make the variable continuous.")
    return not categorical and bands == 1 if blend == "auto" else blend == "yes"
