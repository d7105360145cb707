"""Levelling of the steps between the patches of a smooth image.

Kriging bends a field through its data, but leaves its steps. Among dense data those are most of the error, and the
kriging overshoots beside them. So each step is spread over a correlation length, by the
screened Poisson equation (Bhat et al. 2008).
"""

import numpy as np


def levelled(field: np.ndarray, sources: np.ndarray, row_step: int, length: float) -> np.ndarray:
    """Return `field` (z, y, x) without steps in plan. `sources` are its cells' places in an image of `row_step`."""
    from scipy import fft

    divergence = np.zeros(field.shape, np.float32)
    stiffness = np.full((1, 1, 1), length**-2, np.float32)
    for axis, step in ((1, row_step), (2, 1)):
        if field.shape[axis] > 1:
            jumps = _jumps(np.moveaxis(field, axis, 0), np.diff(np.moveaxis(sources, axis, 0), axis=0) != step)
            along = np.moveaxis(divergence, axis, 0)
            along[:-1] += jumps
            along[1:] -= jumps
            waves = np.arange(field.shape[axis], dtype=np.float32) * (np.pi / field.shape[axis])
            stiffness = stiffness + np.expand_dims(2 - 2 * np.cos(waves), (0, 3 - axis))
    return np.asarray(field + fft.idctn(fft.dctn(divergence, axes=(1, 2)) / stiffness, axes=(1, 2)))


def _jumps(lines: np.ndarray, at_seam: np.ndarray) -> np.ndarray:
    """Return by how much each slope along the first axis exceeds those around it, at the seams."""
    from scipy import ndimage

    slopes = np.nan_to_num(np.diff(lines, axis=0)).astype(np.float32)
    sound = (~at_seam).astype(np.float32)
    sums, counts = (ndimage.uniform_filter1d(part, 5, axis=0) for part in (slopes * sound, sound))
    return np.asarray((slopes - sums / np.maximum(counts, 0.1)) * at_seam)
