"""The gaps in one window of a raster, filled on FPSIM's front."""

import math

import numpy as np

from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...grid import Triple, triple
from ...search.gradients import gradients_of
from ...search.image import search_image, with_margin
from ...variable import UNKNOWN, Coding
from ..patches.bank import single_layout
from ..patches.canvas import new_canvas
from ..patches.front import new_front
from ..patches.growth import grow, new_growth
from ..patches.servosystem import plain_servosystem
from ..patches.state import PatchModel, PatchSettings, new_patch_state
from .blending import Membrane, trend_of

_MAX_CHANNELS = 6  # of a raster's bands, evenly spaced, that the search compares
_NEARBY = 160  # cells
_DEPTH, _EDGE_WEIGHT = 0.3, 1.0
_TRENDING = 0.5  # the share of the variance in the smoothed values from which they have a trend
_TREND_WIDTH = 10


class GapWindow:
    """Arrays are (band, z, y, x). Without a `training` image, the known `values` are it."""

    def __init__(self, values: np.ndarray, training: np.ndarray | None, categorical: bool, blend: bool) -> None:
        self.values, self.own, self.categorical = values, training is None, categorical
        image = values if training is None else training
        self.blend = blend and not np.isnan(values).all((1, 2, 3)).any()
        self.trend, self.trending = np.broadcast_to(0.0, values.shape), False
        if self.blend:
            self.limits = [
                (min(np.nanmin(a), np.nanmin(b)), max(np.nanmax(a), np.nanmax(b))) for a, b in zip(values, image)
            ]
            trend = _trends(values)
            image_trend = trend if self.own else _trends(image)
            if _has_trend(values, trend) or _has_trend(image, image_trend):
                self.trend, self.trending, image = trend, True, image - image_trend
        self.image_values = image
        self.channels = np.unique(np.linspace(0, len(image) - 1, min(len(image), _MAX_CHANNELS)).round().astype(int))
        self.variables = [
            Coding.of(np.append(image[band], values[band]) if categorical else image[band], categorical, "raster")
            for band in self.channels
        ]
        self.codes = self._encoded(image)
        self.codes[:, np.isnan(image).any(0)] = UNKNOWN
        self.lengths = correlation_lengths(self.codes[0], categorical)

    def _encoded(self, values: np.ndarray) -> np.ndarray:
        return np.stack([variable.encode(values[band]) for variable, band in zip(self.variables, self.channels)])

    def prepare(self, gap: np.ndarray, settled: np.ndarray, patch: Triple, candidates: int) -> None:
        """Get ready to fill `gap` (z, y, x). The `settled` cells were gaps of earlier windows, and have their fill."""
        self.gap, self.settled, self.patch = gap, settled, patch
        margin, shares = (int(self.codes.shape[1] > 1), 1, 1), code_shares(self.codes[0])
        self.image = search_image(self.codes, self.categorical, margin)
        # The blend looks a cell past each source, so beyond the image lies NaN.
        self.sources = with_margin(self.image_values, margin, np.nan).reshape(len(self.values), -1)
        self.servosystem = plain_servosystem(self.codes[0], shares, self.categorical, patch)
        self.rules = PatchSettings(candidates, sill_of(shares, self.categorical) + 1e-9)
        gradients = gradients_of(self.codes[0], self.categorical)
        if self.own and len(self.values) == 1:  # with several bands, the canvas also knows cells that lack some
            self.canvas_codes, on_canvas = self.codes, gradients
        else:
            self.canvas_codes = self._encoded(self.values - self.trend)
            on_canvas = gradients_of(self.canvas_codes[0], self.categorical)
        self.gradients = np.hstack([with_margin(gradients, margin).reshape(3, -1), on_canvas.reshape(3, -1)])
        if self.blend:
            self.membrane = Membrane(gap, settled | ~np.isnan(self.values).any(0))

    def fill(self, settled_values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return (band, gap cell) for one realization, given its (band, settled cell)."""
        shape, cells = triple(self.gap.shape), self.gap.size
        detail = settled_values - self.trend[:, self.settled]
        canvas = new_canvas(shape, True, len(self.channels))
        codes = canvas.codes[: len(self.channels) * cells].reshape(-1, *shape)
        codes[:] = self.canvas_codes
        codes[:, self.settled] = self._encoded(detail)
        model = PatchModel(self.image, single_layout(self.image.shape), self.servosystem, self.rules)
        patcher = new_patch_state(model, canvas, self.patch, generator)
        front = new_front(self.gap, self.patch, self.gradients, self.gradients.shape[1] - cells, 1.0)
        growth = new_growth(front, self.patch, depth=_DEPTH, edge_weight=_EDGE_WEIGHT, nearby=_NEARBY * self.own)
        grow(growth, patcher, 0, cells + 1)
        sources = canvas.sources.reshape(shape)[self.gap]
        filled = self.sources[:, sources]
        if not self.blend:
            return filled
        fields = (self.values - self.trend).astype(float, copy=False)
        fields[:, self.settled], fields[:, self.gap] = detail, filled
        strides, reach = (*self.image.strides[1:], 1), math.sqrt(self.lengths[1] * self.lengths[2])
        reach *= 1 if self.trending else 0.5  # without a trend, a wide correction shows as a glow
        for band, field in enumerate(fields):
            loads = self.membrane.steps(field.ravel(), self.sources[band], sources, strides)
            blended = field[self.gap] + self.membrane.settle(loads, reach) + self.trend[band][self.gap]
            field[self.gap] = np.clip(blended, *self.limits[band])
        return fields[:, self.gap]


def _trends(values: np.ndarray) -> np.ndarray:
    return np.stack([trend_of(band, _TREND_WIDTH) for band in values])


def _has_trend(values: np.ndarray, trend: np.ndarray) -> bool:
    return any(np.nanvar(band - smooth) < (1 - _TRENDING) * np.nanvar(band) for band, smooth in zip(values, trend))
