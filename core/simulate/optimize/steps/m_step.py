"""The M-step: each cell becomes a weighted mean of the patterns that cover it (Yang et al., equation 12)."""

import numpy as np

from ....grid import Triple
from ....kernels.jit import inlined, kernel, step
from ....kernels.simd import FLOAT_LANES, add, all_floats, load, load_as_floats, multiply, store
from .matches import PatchMatches, is_active
from .patterns import Patterns

_GOOD_MISFIT = 16.0  # in squared bytes: patterns that fit better than this weigh about the same


def compose(
    patterns: Patterns, matches: PatchMatches, shape: Triple, image: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the weighted mean of `image` (z, y, x) under `matches`, and the image cell that weighs most in it."""
    sums, weights, heaviest = np.zeros((3, *shape), np.float32)
    sources = np.zeros(shape, np.int64)
    _compose(patterns, matches, image, sums, weights, heaviest, sources)
    return np.divide(sums, weights, out=sums, where=weights > 0), sources


@inlined
def _fit_weight(patterns: Patterns, misfit: float) -> np.float32:
    """Weigh a pattern by its fit, as the robust energy of Kwatra et al. (2005) does."""
    return np.float32(1) / np.sqrt(misfit + np.float32(_GOOD_MISFIT)) if patterns.weighted else np.float32(1)


@inlined
def _source(patterns: Patterns, matches: PatchMatches, k: int, j: int, i: int) -> int:
    """Return the flat cell of the image at which a patch's pattern starts."""
    _, height, width, _ = patterns.cells.shape
    z = matches.z[k] + matches.offsets[k, j, i, 0]
    y = matches.y[j] + matches.offsets[k, j, i, 1]
    return (z * height + y) * width + matches.x[i] + matches.offsets[k, j, i, 2]


@step
def m_step(patterns: Patterns, matches: PatchMatches, sums: np.ndarray, weights: np.ndarray, field: np.ndarray) -> None:
    """Fill `field` with the bytes that `matches` make. `sums` and `weights` (z, y, x, channel) are zero, and end so."""
    _, height, width, channels = patterns.cells.shape
    window = patterns.window
    for k in range(len(matches.z)):
        for j in range(len(matches.y)):
            for i in range(len(matches.x)):
                if not is_active(matches, k, j, i):
                    continue
                z, y, x = matches.z[k], matches.y[j], matches.x[i]
                fit_weight = all_floats(_fit_weight(patterns, matches.misfits[k, j, i]))
                gain = all_floats(matches.gains[k, j, i])
                source = _source(patterns, matches, k, j, i)
                for layer in range(window.shape[0]):
                    for row in range(window.shape[1]):
                        to = (((z + layer) * sums.shape[1] + y + row) * sums.shape[2] + x) * channels
                        origin = (source + (layer * height + row) * width) * channels
                        first = (layer * window.shape[1] + row) * window.shape[2]
                        for lane in range(0, window.shape[2], FLOAT_LANES):
                            weight = multiply(load(window, first + lane), fit_weight)
                            values = multiply(load_as_floats(patterns.cells, origin + lane), gain)
                            store(sums, to + lane, add(load(sums, to + lane), multiply(weight, values)))
                            store(weights, to + lane, add(load(weights, to + lane), weight))
    for cell in range(np.uint64(field.size)):
        weight, old = weights.flat[cell], field.flat[cell]
        mean = sums.flat[cell] / weight + np.float32(0.5)
        field.flat[cell] = np.uint8(np.int32(mean if mean < 255 else np.float32(255))) if weight > 0 else old
        sums.flat[cell] = weights.flat[cell] = 0


@kernel
def _compose(
    patterns: Patterns,
    matches: PatchMatches,
    image: np.ndarray,
    sums: np.ndarray,
    weights: np.ndarray,
    heaviest: np.ndarray,
    sources: np.ndarray,
) -> None:
    _, height, width, channels = patterns.cells.shape
    for k in range(len(matches.z)):
        for j in range(len(matches.y)):
            for i in range(len(matches.x)):
                if not is_active(matches, k, j, i):
                    continue
                z, y, x = matches.z[k], matches.y[j], matches.x[i]
                fit_weight = _fit_weight(patterns, matches.misfits[k, j, i])
                gain = matches.gains[k, j, i]
                source = _source(patterns, matches, k, j, i)
                for layer in range(patterns.size[0]):
                    for row in range(patterns.size[1]):
                        to = ((z + layer) * sums.shape[1] + y + row) * sums.shape[2] + x
                        origin = source + (layer * height + row) * width
                        for column in range(patterns.size[2]):
                            weight = fit_weight * patterns.window[layer, row, column * channels]
                            cell = to + column
                            sums.flat[cell] += weight * gain * image.flat[origin + column]
                            weights.flat[cell] += weight
                            heavier = weight > heaviest.flat[cell]
                            sources.flat[cell] = origin + column if heavier else sources.flat[cell]
                            heaviest.flat[cell] = max(weight, heaviest.flat[cell])
