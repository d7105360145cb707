"""Where each cell of a gap is copied from: patches are laid on FPSIM's front, and found by quilting's search."""

import numpy as np

from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...grid import Triple, triple
from ...search.gradients import gradients_of
from ...search.image import search_image, with_margin
from ...variable import UNKNOWN, Coding
from ..patches.bank import single_layout
from ..patches.canvas import new_canvas
from ..patches.paths.front import new_front
from ..patches.paths.growth import grow, new_growth
from ..patches.servosystem import plain_servosystem
from ..patches.state import PatchModel, PatchSettings, new_patch_state
from ..patches.tuning import PatchTuning
from .tuning import GapTuning

_NO_MARGIN = (0, 0, 0)


class WindowCodes:
    """A window's `values` and the `image` to copy from, both (band, z, y, x), as the search's codes.

    `guides` (guide, z, y, x) are of the same kind, and known in the gaps too. They need the window as its own image.
    """

    def __init__(self, values: np.ndarray, image: np.ndarray, guides: np.ndarray, categorical: bool) -> None:
        self.categorical = categorical
        self.own = image is values
        self.codings = [
            Coding.of(np.append(source, band) if categorical and not self.own else source, categorical, "raster")
            for source, band in zip(image, values, strict=True)
        ]
        guide_codes = [Coding.of(guide, categorical).encode(guide) for guide in guides]
        self.canvas = np.stack([*self.encoded(values), *guide_codes])
        self.image = self.canvas.copy() if self.own else self.encoded(image)
        self.image[:, (self.image == UNKNOWN).any(0)] = UNKNOWN
        self.lengths = correlation_lengths(self.image[0], categorical)

    def encoded(self, values: np.ndarray) -> np.ndarray:
        """Return the codes of (band, ...)."""
        return np.stack([coding.encode(band) for coding, band in zip(self.codings, values, strict=True)])


class PatchCopier:
    """Draws the sources of the cells of `gap` (z, y, x). The `settled` cells have a value in each realization."""

    def __init__(
        self,
        channels: WindowCodes,
        gap: np.ndarray,
        settled: np.ndarray,
        *,
        patch: Triple,
        candidates: int,
        search: PatchTuning,
        guide_weight: float,
        tuning: GapTuning,
    ) -> None:
        self.channels = channels
        self.gap = gap
        self.cells = np.flatnonzero(gap)
        self.settled = np.flatnonzero(settled)
        self.patch = patch
        self.search = search
        self.tuning = tuning
        codes, categorical, bands = channels.image, channels.categorical, len(channels.codings)
        shares = code_shares(codes[0])
        guides = len(codes) - bands
        weights = [1 / bands] * bands + [guide_weight / max(guides, 1)] * guides
        image = search_image(codes, categorical, _NO_MARGIN, weights=weights, simulated=bands)
        self.model = PatchModel(
            image=image,
            layout=single_layout(image.shape),
            servosystem=plain_servosystem(codes[0], shares, categorical, patch),
            settings=PatchSettings(candidates, sill_of(shares, categorical) + 1e-9, search.ranking),
        )
        in_image = gradients_of(codes[0], categorical)
        on_canvas = in_image if channels.own else gradients_of(channels.canvas[0], categorical)
        self.gradients = with_margin(in_image, _NO_MARGIN).reshape(3, -1), on_canvas.reshape(3, -1)

    def sources(self, settled_values: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return the (gap cell, 3) places in the image, given the realization's (band, settled cell)."""
        channels, tuning, cells = self.channels, self.tuning, self.gap.size
        canvas = new_canvas(triple(self.gap.shape), True, len(channels.canvas))
        codes = canvas.codes[: channels.canvas.size].reshape(-1, cells)
        codes[:] = channels.canvas.reshape(-1, cells)
        codes[: len(settled_values), self.settled] = channels.encoded(settled_values)
        state = new_patch_state(self.model, canvas, self.patch, generator, tuning=self.search)
        front = new_front(self.gap, self.patch, *self.gradients)
        nearby = tuning.nearby if channels.own else 0
        growth = new_growth(front, self.patch, depth=tuning.depth, edge_weight=tuning.edge_weight, nearby=nearby)
        grow(growth, state, 0, cells + 1)
        _, layer_stride, row_stride = self.model.image.strides
        layers, rest = np.divmod(canvas.sources[self.cells], layer_stride)
        return np.stack([layers, *np.divmod(rest, row_stride)], axis=1)
