"""The filling of those gap cells of a window that have the same auxiliary rasters, or none."""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.correlation_length import is_smooth
from ...grid import Triple, triple
from ...sampling import even_sample
from ...variable import UNKNOWN
from ..structure.sizes import fitted_patch, gap_patch
from .best import holds_codes
from .blending import SequentialKriging
from .copying import PatchCopier, WindowCodes
from .trend import interpolated, plane_of
from .tuning import GapTuning
from .variogram import fitted_model

_KNOWN_PATCH_SHARE = 0.25  # an automatic patch shrinks until this share of the known cells can start one
_PALETTE_CELLS, _PALETTE_AXES = 2**15, 4
_MIN_PLANE_CELLS = 100


class FillSettings(NamedTuple):
    """How gaps are filled."""

    categorical: bool
    blend: str  # auto, yes or no
    patch: Triple | None
    candidates: int
    tuning: GapTuning


class Window(NamedTuple):
    """What a stage starts from. Arrays are (band, z, y, x), NaN where unknown, and masks are (z, y, x)."""

    values: np.ndarray
    image: np.ndarray  # to copy from: `values` itself, or a training image
    prediction: np.ndarray | None  # of the values, from auxiliary rasters
    gap: np.ndarray  # to fill now
    settled: np.ndarray  # filled before, in each realization its own way


class CopiedStage:
    """Fills a gap with the image's cells as they are. Threads may share it."""

    def __init__(self, window: Window, settings: FillSettings) -> None:
        self.image = window.image
        self.bands = _compared_bands(window, settings)
        values = window.values[self.bands]
        image = values if window.image is window.values else window.image[self.bands]
        guides = values[:0] if window.prediction is None else window.prediction[self.bands]
        channels = WindowCodes(values, image, guides, settings.categorical)
        scale = 1.0 if window.prediction is None else _unexplained(values[0], guides[0], settings.categorical)
        self.copier = _copier(window, channels, settings, scale)

    def fill(self, settled_values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return (band, gap cell) of one realization, given its (band, settled cell)."""
        z, y, x = self.copier.sources(settled_values[self.bands], generator).T
        return self.image[:, z, y, x]


class BlendedStage:
    """Fills a gap with a drift, plus residuals that are copied and then conditioned by kriging. Threads may share it.

    The drift is the auxiliary rasters' prediction, the plane of a sloping raster, or a constant.
    """

    def __init__(self, window: Window, settings: FillSettings) -> None:
        own = window.image is window.values
        drift, image_drift = _drifts(window, settings.tuning)
        residuals = (window.values - drift).astype(np.float32)
        image = residuals if own else (window.image - image_drift).astype(np.float32)
        drift = np.broadcast_to(drift, residuals.shape)
        self.gap_drift = drift[:, window.gap]
        self.settled_drift = drift[:, window.settled]
        self.cells = np.flatnonzero(window.gap)
        self.settled = np.flatnonzero(window.settled)
        self.bands = _compared_bands(window, settings)
        compared = residuals[self.bands]
        # Residuals vary with the level and with the edges of what is predicted, so like places are sought.
        guides = compared[:0] if window.prediction is None else window.prediction[self.bands[:1]]
        channels = WindowCodes(compared, compared if own else image[self.bands], guides, categorical=False)
        self.copier = _copier(window, channels, settings, 1.0, smooth=window.prediction is None and is_smooth(image[0]))
        known = ~np.isnan(residuals).any(0) & ~window.gap
        known.ravel()[self.settled] = ~np.isnan(self.settled_drift).any(0)
        self.kriging = SequentialKriging(window.gap, known, fitted_model(image), settings.tuning)
        self.image = np.stack([interpolated(band) for band in image], axis=-1, dtype=np.float32)
        if own:  # a source beside the gap has neighbours in it
            self.kriging.estimate(self.image)
        self.field = np.ascontiguousarray(np.moveaxis(residuals, 0, -1))
        self.limits = _limits(window)
        self.palette = Palette(window.image) if _keeps_colours(window, settings) else None

    def fill(self, settled_values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return (band, gap cell) of one realization, given its (band, settled cell)."""
        settled_residuals = settled_values - self.settled_drift
        field = self.field.copy()
        by_cell = field.reshape(-1, field.shape[-1])
        by_cell[self.settled] = settled_residuals.T
        self.kriging.blend(field, self.image, self.copier.sources(settled_residuals[self.bands], generator))
        filled = np.clip(by_cell[self.cells].T + self.gap_drift, *self.limits)
        return self.palette.nearest(filled) if self.palette else filled


class Palette:
    """A sample of the colours, or spectra, that an `image` (band, z, y, x) really holds."""

    def __init__(self, image: np.ndarray) -> None:
        from scipy.spatial import KDTree

        known = np.flatnonzero(~np.isnan(image).any(0))
        sample = known if len(known) <= _PALETTE_CELLS else even_sample(known, _PALETTE_CELLS)
        colours = image.reshape(len(image), -1)[:, sample].astype(float)
        colours = colours[:, np.lexsort(colours)]
        self.colours = colours[:, np.r_[True, np.diff(colours).any(0)]]  # equal ones would slow the tree
        deviations = colours.std(1, keepdims=True)
        deviations[deviations == 0] = 1
        _, components = np.linalg.eigh(np.cov(colours / deviations, bias=True))
        self.axes = (components[:, -_PALETTE_AXES:] / deviations).T
        self.tree = KDTree((self.axes @ self.colours).T)

    def nearest(self, values: np.ndarray) -> np.ndarray:
        """Return for each of `values` (band, cell) about the nearest real colour."""
        return self.colours[:, self.tree.query((self.axes @ values).T, eps=1.0)[1]]


def _compared_bands(window: Window, settings: FillSettings) -> np.ndarray:
    bands = len(window.values)
    return np.unique(np.linspace(0, bands - 1, min(bands, settings.tuning.max_channels)).round().astype(int))


def _copier(
    window: Window, channels: WindowCodes, settings: FillSettings, scale: float, smooth: bool = False
) -> PatchCopier:
    """Return the copier, whose automatic patch is shrunk by `scale`."""
    usual = np.array(gap_patch(channels.lengths, triple(window.gap.shape)))
    automatic = triple(np.minimum(usual, np.maximum(np.round(scale * usual), settings.tuning.min_guided_side)))
    tuning = settings.tuning
    search, guide_weight = tuning.smooth if smooth else tuning.blended, tuning.blended_guide_weight
    if settings.blend == "no":
        search = tuning.copied if window.prediction is None else tuning.guided
        guide_weight = tuning.guide_weight
    share = 0 if settings.patch else _KNOWN_PATCH_SHARE
    return PatchCopier(
        channels,
        window.gap,
        window.settled,
        patch=fitted_patch(settings.patch or automatic, channels.image[0] == UNKNOWN, share),
        candidates=settings.candidates,
        search=search,
        guide_weight=guide_weight,
        tuning=tuning,
    )


def _unexplained(values: np.ndarray, prediction: np.ndarray, categorical: bool) -> float:
    """Return the error of a `prediction` over that of the best constant."""
    both = ~np.isnan(values) & ~np.isnan(prediction)
    values, prediction = values[both], prediction[both]
    if categorical:
        constant = len(values) - np.unique(values, return_counts=True)[1].max()
        return np.count_nonzero(values != prediction) / max(constant, 1)
    return math.sqrt(np.var(values - prediction) / (np.var(values) or 1))


def _drifts(window: Window, tuning: GapTuning) -> tuple[np.ndarray, np.ndarray]:
    """Return the drift of the values, and that of the image."""
    if window.prediction is not None:
        return window.prediction, window.prediction
    own = window.image is window.values
    rasters = [window.values] if own else [window.values, window.image]
    if all(np.count_nonzero(~np.isnan(raster).any(0)) >= _MIN_PLANE_CELLS for raster in rasters):
        fits = [[plane_of(band) for band in raster] for raster in rasters]
        if any(plane.share > tuning.plane_share for planes in fits for plane in planes):
            drifts = [np.stack([plane.heights() for plane in planes]) for planes in fits]
            return drifts[0], drifts[-1]
    means = np.nanmean(window.image, (1, 2, 3), float, keepdims=True)
    return means, means


def _limits(window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Return the least and greatest (band, 1) that a fill may be: those seen, unless the prediction goes beyond."""
    limits = []
    for extreme in (np.fmin, np.fmax):
        limit = extreme(extreme.reduce(window.values, (1, 2, 3)), extreme.reduce(window.image, (1, 2, 3))).astype(float)
        if window.prediction is not None:
            seen = extreme.reduce(np.where(np.isnan(window.values), np.nan, window.prediction), (1, 2, 3))
            limit += extreme(extreme.reduce(window.prediction[:, window.gap], 1) - seen, 0)
        limits.append(limit[:, None])
    return limits[0], limits[1]


def _keeps_colours(window: Window, settings: FillSettings) -> bool:
    """Tell whether blended bands go to real colours. A prediction may know of others, unless a band holds codes."""
    if settings.blend != "auto" or len(window.values) == 1:
        return False
    return window.prediction is None or any(holds_codes(band) for band in window.values)
