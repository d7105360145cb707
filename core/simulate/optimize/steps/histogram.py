"""Histogram matching: each value of a field moves to the value of the same rank in a reference."""

import itertools

import numpy as np

from ....grid import Triple
from ....kernels.jit import kernel

EVERYWHERE = np.zeros(0, bool)


def histograms(values: np.ndarray, inside: np.ndarray = EVERYWHERE) -> np.ndarray:
    """Count the bytes of each channel of `values` (..., channel), at the cells `inside`. If that is empty, at all."""
    counts = np.zeros((values.shape[-1], 256), np.int64)
    _count(np.ascontiguousarray(values).reshape(-1, values.shape[-1]), inside.ravel(), counts)
    return counts


@kernel
def match_histograms(
    field: np.ndarray, inside: np.ndarray, reference: np.ndarray, counts: np.ndarray, table: np.ndarray
) -> None:
    """Give the cells `inside` of `field`, bytes (cell, channel), the histograms `reference` of its first channels."""
    _count(field, inside, counts)
    _transport(counts, reference, table)
    for channel in range(len(reference)):
        for cell in range(np.uint64(len(field))):
            if not len(inside) or inside[cell]:
                field[cell, channel] = np.int32(table[channel, field[cell, channel]] + 0.5)


def transport(counts: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """Return for each byte that `counts` (channel, 256) has the mean of `reference` over the ranks that it holds."""
    table = np.zeros(counts.shape)
    _transport(counts, reference, table)
    return table


def match_locally(field: np.ndarray, reference: np.ndarray, side: Triple) -> np.ndarray:
    """Match each of the half-overlapping windows of about `side` cells, and blend them."""
    axes = []
    for cells, wanted in zip(field.shape[:3], side, strict=True):
        count = max(round(2 * cells / wanted) - 1, 1)
        centres = (np.arange(count) + 1) * cells / (count + 1) - 0.5
        windows = []
        for index in range(count):
            span = slice(index * cells // (count + 1), -(-(index + 2) * cells // (count + 1)))
            near = np.arange(max(index - 1, 0), min(index + 2, count))
            windows.append((span, np.interp(np.arange(span.start, span.stop), centres[near], near == index)))
        axes.append(windows)
    blend = np.zeros(field.shape, np.float32)
    counts = np.zeros_like(reference)
    table = np.zeros(reference.shape)
    for (z, up), (y, down), (x, across) in itertools.product(*axes):
        weights = (up[:, None, None] * down[:, None] * across).astype(np.float32)
        window = field[z, y, x].copy()
        match_histograms(window.reshape(-1, len(reference)), EVERYWHERE, reference, counts, table)
        blend[z, y, x] += weights[..., None] * window
    return (blend + np.float32(0.5)).astype(np.uint8)


def refinement(coarse: np.ndarray, fine: np.ndarray) -> np.ndarray:
    """Return, by channel, the chance (256, 256) of each fine byte under each coarse one, from pairs (n, channel)."""
    pairs = coarse.T.astype(np.int64) * 256 + fine.T
    joint = np.array([np.bincount(row, minlength=256**2) for row in pairs]).reshape(-1, 256, 256)
    for counts in joint:  # a coarse byte that the pairs lack is like the nearest that they have
        met = np.flatnonzero(counts.sum(1))
        counts[:] = counts[met[np.searchsorted((met[1:] + met[:-1]) / 2, np.arange(256))]]
    return (joint * 2**20 // joint.sum(2, keepdims=True)).astype(np.int32)


def refined(counts: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Return the histograms that a field with `counts` (channel, 256) should have at a finer scale."""
    return np.einsum("cb,cbf->cf", counts, chances) // counts[0].sum()


@kernel
def _count(values: np.ndarray, inside: np.ndarray, counts: np.ndarray) -> None:
    for channel in range(values.shape[1]):
        for byte in range(256):
            counts[channel, byte] = 0
        for cell in range(np.uint64(len(values))):
            if not len(inside) or inside[cell]:
                counts[channel, values[cell, channel]] += 1


@kernel
def _transport(counts: np.ndarray, reference: np.ndarray, table: np.ndarray) -> None:
    for channel in range(len(reference)):
        cells = total = 0
        for level in range(256):
            cells += counts[channel, level]
            total += reference[channel, level]
        # Ranks are counted in units of 1 / (cells * total), which keeps them whole.
        level = 0
        left = reference[channel, 0] * cells
        for byte in range(256):
            wanted = counts[channel, byte] * total
            table[channel, byte] = 0
            while wanted:
                while not left:
                    level += 1
                    left = reference[channel, level] * cells
                taken = min(wanted, left)
                table[channel, byte] += level * (taken / (counts[channel, byte] * total))
                wanted -= taken
                left -= taken
