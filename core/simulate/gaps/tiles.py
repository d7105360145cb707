"""The gaps of a raster of any size, tile by tile: only the surroundings of gaps are searched, and held in memory."""

import functools
import logging
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from ... import progress
from ...classes import listing
from ...errors import TerraquiltError
from ...grid import Triple
from ...limits import require_memory
from ...search.image import known_patches
from ...threads import in_threads
from ..patches.state import candidate_count
from ..structure.sizes import given_patch, sides_text
from .stage import FillSettings
from .tuning import GapTuning
from .window import MIN_PATCHES, GapWindow, smallest_patch

if TYPE_CHECKING:
    from ..cluster import Cluster

log = logging.getLogger(__name__)

TILE = 512
SURROUNDINGS = 160  # cells around a tile's gaps that are read at first
_WIDEST = 2560  # and at most
_AHEAD = 32  # cells past a tile that are filled too, and dropped, so that its edge does not show
_BEHIND = 64  # rows of the tiles above whose fill a tile continues
_AMPLE_PATCHES = 5000
_BYTES_PER_CELL = 60  # of a window, for each band and each auxiliary raster

Summary = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]  # an ensemble's best fill and uncertainty


class Scene(Protocol):
    """A raster of `shape` (z, y, x) with gaps, which is read in windows."""

    shape: Triple

    def gaps(self, rows: slice, columns: slice) -> np.ndarray:
        """Return which cells (z, y, x) are to be filled."""

    def values(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (band, z, y, x), NaN where unknown. A gap may lack only some of the bands."""

    def auxiliary(self, rows: slice, columns: slice) -> np.ndarray:
        """Return (raster, z, y, x), NaN where unknown. There may be none."""


class Fill(NamedTuple):
    """The gaps of one tile."""

    cells: tuple[np.ndarray, ...]  # z, y and x
    values: np.ndarray  # (realization, band, cell)
    summary: tuple[np.ndarray, ...] = ()  # the best fill and its uncertainty, each (band, cell)

    def within(self, rows: slice, columns: slice) -> "Fill":
        """Return the realizations in a window."""
        _, y, x = self.cells
        inside = (y >= rows.start) & (y < rows.stop) & (x >= columns.start) & (x < columns.stop)
        return Fill(tuple(place[inside] for place in self.cells), self.values[..., inside])


class _Tile(NamedTuple):
    """What a tile's realizations need beside its window."""

    settled: list[np.ndarray]  # the fills (realization, band, cell) of the earlier tiles in the window
    order: np.ndarray  # which puts their cells into the window's order
    kept: np.ndarray  # the window's gap cells that are the tile's own
    seed: int
    rows: slice
    columns: slice


def _realize(window: GapWindow, tile: _Tile, bands: int, index: int) -> np.ndarray:
    known = np.hstack([np.zeros((bands, 0)), *(values[index] for values in tile.settled)])[:, tile.order]
    sequence = np.random.SeedSequence(tile.seed, spawn_key=(index, tile.rows.start, tile.columns.start))
    return window.fill(known, np.random.default_rng(sequence))[:, tile.kept]


class TiledGapFiller:
    """Fills a `scene`. `training` is (band, z, y, x), or None for the scene's own cells."""

    tuning = GapTuning()

    def __init__(
        self,
        scene: Scene,
        *,
        training: np.ndarray | None,
        categorical: bool,
        blend: str,
        patch_size: Any = None,
        candidates: int | None = None,
        cluster: "Cluster | None" = None,
    ) -> None:
        if blend not in ("auto", "yes", "no"):
            raise TerraquiltError(f"The blend must be 'auto', 'yes' or 'no', not {blend!r}.")
        if blend == "yes" and categorical:
            raise TerraquiltError(
                "Classes cannot be blended. Leave the blend at auto, or make the variable continuous."
            )
        if training is not None and scene.shape[0] > 1 and training.shape[1] == 1:
            raise TerraquiltError("The raster has layers, but the training image is 2-D. Give a 3-D image, or none.")
        if training is not None and np.isnan(training).any(0).all():
            raise TerraquiltError("The training image has no cell that is known in every band. Check its nodata value.")
        self.scene = scene
        self.cluster = cluster
        self.training = training
        blend = "no" if categorical else blend
        search = self.tuning.copied if blend == "no" else self.tuning.blended
        self.settings = FillSettings(
            categorical=categorical,
            blend=blend,
            patch=None if patch_size is None else given_patch(patch_size, scene.shape),
            candidates=candidate_count(candidates, search.candidates),
            tuning=self.tuning,
        )
        self._patches: set[Triple] = set()
        self._guided = 0  # cells that auxiliary rasters guided
        self._unguided = 0  # and that they did not, though some were given

    def strips(
        self, count: int, seed: int, threads: int | None, summary: Summary | None = None
    ) -> Iterator[tuple[slice, list[Fill]]]:
        """Yield each row of tiles, from the north, with the fills of `count` realizations.

        A `summary` is of those and, where they are few, of the next ones too.
        """
        _, height, width = self.scene.shape
        members = max(count, self.tuning.best_of) if summary else count
        above: list[Fill] = []
        for top in range(0, height, TILE):
            rows = slice(top, min(top + TILE, height))
            fills, last_rows = [], []
            beside: list[Fill] = []
            for left in range(0, width, TILE):
                columns = slice(left, min(left + TILE, width))
                done = (top + (rows.stop - top) * left / width) / height
                with progress.part(done, done + (rows.stop - top) * (columns.stop - left) / (width * height)):
                    fill = self._fill_tile(rows, columns, above + beside, members, seed, threads)
                if fill:
                    beside = [fill]
                    last_rows.append(fill.within(slice(rows.stop - _BEHIND, rows.stop), columns))
                    fills.append(
                        Fill(fill.cells, fill.values[:count].copy(), summary(fill.values)) if summary else fill
                    )
            yield rows, fills
            above = last_rows
        self._log_settings()

    def _fill_tile(
        self, rows: slice, columns: slice, earlier: list[Fill], count: int, seed: int, threads: int | None
    ) -> Fill | None:
        z, y, x = np.nonzero(self.scene.gaps(rows, columns))
        if not len(z):
            return None
        cells = z, y + rows.start, x + columns.start
        values, near_rows, near_columns = self._surroundings(cells)
        auxiliary = self.scene.auxiliary(near_rows, near_columns)
        window_bytes = _BYTES_PER_CELL * (values.size + auxiliary.size)
        require_memory(window_bytes, "the surroundings of a gap", "Fill fewer bands at a time.")
        fill_bytes = 16 * count * len(values) * len(z)
        require_memory(fill_bytes, f"{count:,} fills of {len(z):,} cells", "Ask for fewer realizations.")

        def flat(places: tuple[np.ndarray, ...]) -> np.ndarray:
            local = places[0], places[1] - near_rows.start, places[2] - near_columns.start
            return np.ravel_multi_index(local, values.shape[1:])

        own = flat(cells)
        before = [fill.within(near_rows, near_columns) for fill in earlier]
        settled_cells = np.concatenate([own[:0], *(flat(fill.cells) for fill in before)])
        order = np.argsort(settled_cells)
        settled, gap = np.zeros((2, *values.shape[1:]), bool)
        settled.ravel()[settled_cells] = True
        _, y, x = np.unravel_index(own, gap.shape)
        gap[:, y.min() : y.max() + 1 + _AHEAD, x.min() : x.max() + 1 + _AHEAD] = True
        gap &= self.scene.gaps(near_rows, near_columns) & ~settled
        window = GapWindow(
            values, training=self.training, auxiliary=auxiliary, gap=gap, settled=settled, settings=self.settings
        )
        self._patches |= window.patches()
        guided = int(np.count_nonzero(window.guided.ravel()[own]))
        self._guided += guided
        self._unguided += len(own) - guided if len(auxiliary) else 0
        kept = np.searchsorted(np.flatnonzero(gap), own)

        settled_values = [fill.values for fill in before]
        realize = functools.partial(
            _realize, window, _Tile(settled_values, order, kept, seed, rows, columns), len(values)
        )
        if self.cluster:
            fills = self.cluster.map(self.cluster.send(realize), range(count), cells=len(own))
        else:
            fills = in_threads(realize, range(count), threads, cells=values.size)
        dtype = np.result_type(values, values if self.training is None else self.training)
        filled = np.empty((count, len(values), len(own)), dtype)
        for index, fill in enumerate(fills):
            filled[index] = fill
        present = values.reshape(len(values), -1)[:, own]  # a cell may lack only some of its bands
        np.copyto(filled, present, where=~np.isnan(present))
        return Fill(tuple(place.astype(np.int32) for place in cells), filled)

    def _surroundings(self, cells: tuple[np.ndarray, ...]) -> tuple[np.ndarray, slice, slice]:
        """Read the values around `cells`, in a window that widens until it holds enough to learn from."""
        shape, margin = self.scene.shape, SURROUNDINGS
        while True:
            rows, columns = (
                slice(max(int(place.min()) - margin, 0), min(int(place.max()) + 1 + margin, side))
                for place, side in zip(cells[1:], shape[1:], strict=True)
            )
            values = self.scene.values(rows, columns)
            if self.training is not None:
                return values, rows, columns
            patches = known_patches(np.isnan(values).any(0))(smallest_patch(shape))
            if values.shape[1:] == shape or margin >= _WIDEST or patches >= max(_AMPLE_PATCHES, len(cells[0]) // 4):
                break
            margin *= 2
        if patches < MIN_PATCHES:
            raise TerraquiltError(
                f"The raster has too few known cells to learn from around the gap at row {cells[1][0]}, column "
                f"{cells[2][0]}: {patches} wholly known patches of {sides_text(smallest_patch(shape), shape)} cells. "
                "Give a training image."
            )
        return values, rows, columns

    def _log_settings(self) -> None:
        if self._patches:
            sides = [sides_text(pick(self._patches, key=math.prod), self.scene.shape) for pick in (min, max)]
            sizes = " to ".join(dict.fromkeys(sides))
            log.info("Settings: patch size %s, %d candidates.", sizes, self.settings.candidates)
        if self._unguided:
            say = log.warning if self._unguided > self._guided else log.info
            say(
                "The auxiliary rasters guided %d gap cells. At the other %d they are unknown, or share too few known "
                "cells with the raster to learn from.",
                self._guided,
                self._unguided,
            )
        elif self._guided:
            log.info("The auxiliary rasters guided all %d gap cells.", self._guided)


def check_classes(classes: np.ndarray, training: np.ndarray) -> None:
    """Refuse a raster with `classes` that the training image lacks."""
    offered = np.unique(training[~np.isnan(training)])
    if len(foreign := np.setdiff1d(classes, offered)):
        raise TerraquiltError(
            f"The raster holds classes that the training image lacks: {listing(foreign)}. The raster has "
            f"{listing(classes)}; the image has {listing(offered)}. "
            "Recode one of them, or set the variable type to continuous."
        )
