"""The gaps in one window of a raster, filled in stages: first where the most auxiliary rasters are known."""

from collections.abc import Iterator

import numpy as np

from ...grid import Triple, triple
from ...search.image import known_patches
from .regression import predicted
from .stage import BlendedStage, CopiedStage, FillSettings, Window

MIN_PATCHES = 50  # of the smallest size, to learn from
_SMALLEST_PATCH = (2, 4, 4)


class GapWindow:
    """Fills the `gap` (z, y, x) of `values`. The `settled` cells were gaps of earlier windows. Threads may share it.

    `values` and `training` are (band, z, y, x), and `auxiliary` is (raster, z, y, x). Without a training image, and
    wherever auxiliary rasters guide the fill, patterns come from the known values.
    """

    def __init__(
        self,
        values: np.ndarray,
        *,
        training: np.ndarray | None,
        auxiliary: np.ndarray,
        gap: np.ndarray,
        settled: np.ndarray,
        settings: FillSettings,
    ) -> None:
        cells = np.flatnonzero(gap | settled)
        self.cell_count = len(cells)
        self.gap = gap.ravel()[cells]
        self.guided = np.zeros(gap.shape, bool)
        # Each stage, and which of `cells` it starts from and fills.
        self.stages: list[tuple[CopiedStage | BlendedStage, np.ndarray, np.ndarray]] = []
        kind = CopiedStage if settings.blend == "no" else BlendedStage
        for rasters, part in _parts(values, auxiliary, gap, settings.tuning.max_guided_stages):
            prediction = predicted(values, auxiliary[rasters], settings.categorical) if rasters.any() else None
            image = values if training is None or rasters.any() else training
            stage = kind(Window(values, image, prediction, part, settled), settings)
            self.stages.append((stage, settled.ravel()[cells], part.ravel()[cells]))
            settled = settled | part
            self.guided |= part & rasters.any()

    def patches(self) -> set[Triple]:
        """Return the patch sizes in use."""
        return {stage.copier.patch for stage, _, _ in self.stages}

    def fill(self, settled_values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return (band, gap cell) of one realization, given its (band, settled cell)."""
        values = np.empty((len(settled_values), self.cell_count))
        values[:, ~self.gap] = settled_values
        for stage, before, own in self.stages:
            values[:, own] = stage.fill(values[:, before], generator)
        return values[:, self.gap]


def smallest_patch(shape: tuple[int, ...]) -> Triple:
    """Return the smallest patch that holds a pattern, on a raster of `shape` (z, y, x)."""
    return triple(np.minimum(_SMALLEST_PATCH, shape))


def _parts(
    values: np.ndarray, auxiliary: np.ndarray, gap: np.ndarray, most: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield which auxiliary rasters guide a stage, and its part of the gap: the `most` commonest sets, then none."""
    left = gap.copy()
    if len(auxiliary):
        known = ~np.isnan(auxiliary)
        packed = np.ascontiguousarray(np.packbits(known[:, gap], axis=0).T)
        _, firsts, counts = np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True, return_counts=True)
        commonest = known[:, gap].T[firsts[np.argsort(-counts, kind="stable")]]
        for rasters in sorted(commonest[commonest.any(1)][:most], key=lambda own: -own.sum()):
            covered = known[rasters].all(0)
            part = left & covered
            if (
                part.any()
                and known_patches(np.isnan(values).any(0) | ~covered)(smallest_patch(gap.shape)) >= MIN_PATCHES
            ):
                yield rasters, part
                left &= ~part
    if left.any():
        yield np.zeros(len(auxiliary), bool), left
