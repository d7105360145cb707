"""The error of one realization of a smooth field, among very many data or on a very large grid."""

import math
from collections.abc import Callable

import numpy as np
from scipy import ndimage

LAYERS = 30


def smoothed_noise(shape: tuple[int, ...], seed: int) -> np.ndarray:
    """Return noise under a Gaussian filter of 2 × 7 × 7 cells, or 7 × 7, with a standard deviation of 1."""
    noise = np.random.default_rng(seed).standard_normal(shape, np.float32)
    field = ndimage.gaussian_filter(noise, (2, 7, 7)[-len(shape) :], mode="wrap")
    return field / field.std()


def among_boreholes(method: Callable, holes: int, side: int) -> float:
    """Return the root mean square error through so many whole `holes`, on `LAYERS` × `side` × `side` cells."""
    truth = smoothed_noise((LAYERS, side, side), 1)
    drilled = (np.random.default_rng(0).permutation(side**2) < holes).reshape(side, side)
    fields = method(smoothed_noise((40, 100, 100), 0), truth.shape, False, np.where(drilled, truth, np.nan), 1, 0, 1)
    return math.sqrt(np.mean((fields[0] - truth) ** 2))


def in_a_corner(method: Callable, side: int, data: int = 300, corner: int = 120) -> float:
    """Return the error among so many `data` in a `corner` of a grid of `side` × `side` cells."""
    truth = smoothed_noise((corner, corner), 1)
    hard_data = np.full((side, side), np.nan, np.float32)
    sampled = (np.random.default_rng(0).permutation(corner**2) < data).reshape(corner, corner)
    hard_data[:corner, :corner][sampled] = truth[sampled]
    field = method(smoothed_noise((300, 300), 0), (side, side), False, hard_data, 1, 0, 1)[0]
    return math.sqrt(np.mean((field[:corner, :corner] - truth) ** 2))
