"""Candidates and samples for the tests of training image selection."""

import functools

import numpy as np
from scipy import ndimage

from terraquilt.core.synthetic.objects import make_image

METHODS = ("auto", "contours", "exhaustive", "partial", "direct")
DIRECTIONS = (0, 60, 120)


@functools.cache
def channels(direction, seed=1, shape=(90, 100)):
    image = make_image(shape, width=7, amplitude=4, direction=direction, levee_width=2, seed=seed).astype(np.float32)
    image.flags.writeable = False  # so every test also shows that inputs are left alone
    return image


def ridges(direction, seed=1):
    """A continuous image with the grain of `channels`."""
    return ndimage.gaussian_filter((channels(direction, seed) == 1).astype(np.float32), 2)


def sampled(field, count=300, seed=0):
    """Keep `count` cells of a 2-D field, or as many boreholes of a 3-D one."""
    height, width = field.shape[-2:]
    rows, columns = np.divmod(np.random.default_rng(seed).choice(height * width, count, replace=False), width)
    samples = np.full(field.shape, np.nan)
    samples[..., rows, columns] = field[..., rows, columns]
    return samples


def contest(draw=channels, right=1, count=300):
    """Return three candidates, and samples of another field like the one at `right`."""
    return [draw(direction) for direction in DIRECTIONS], sampled(draw(DIRECTIONS[right], 7), count)
