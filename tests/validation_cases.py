"""Images and stacks whose validation figures are known."""

import itertools

import numpy as np
from scipy import ndimage

KINDS = ("binary", "classes", "continuous")


def layered(kind, shape=(96, 96), seed=0):
    """A smooth field that is drawn out along x. Its class codes are not their ranks."""
    noise = np.random.default_rng(seed).standard_normal(shape)
    values = ndimage.gaussian_filter(noise, (1, 1.5, 5)[-len(shape) :], mode="wrap")
    if kind == "continuous":
        return (100 + 20 * values / values.std()).astype(np.float32)
    cuts = np.quantile(values, [0.6] if kind == "binary" else [0.3, 0.75])
    return np.array([7, 2, 40], np.float32)[np.digitize(values, cuts)]


def alike(kind, count, shape=(96, 96)):
    """Independent fields of the process that made `layered`."""
    return np.array([layered(kind, shape, seed) for seed in range(1, count + 1)])


def shuffled(image, count):
    generator = np.random.default_rng(0)
    return np.array([generator.permutation(image.ravel()).reshape(image.shape) for _ in range(count)])


def mosaic(image, side, seed=0):
    """The image's grid, tiled with pieces from random places of it."""
    generator, result = np.random.default_rng(seed), image.copy()
    for corner in itertools.product(*(range(0, length, side) for length in image.shape)):
        tile = result[tuple(slice(start, start + side) for start in corner)]
        starts = generator.integers(np.subtract(image.shape, tile.shape) + 1)
        tile[...] = image[tuple(slice(start, start + length) for start, length in zip(starts, tile.shape))]
    return result


def sampled(truth, count):
    data = np.full(truth.shape, np.nan)
    cells = np.random.default_rng(0).choice(truth.size, count, replace=False)
    data.flat[cells] = truth.flat[cells]
    return data


def finding(figures, topic):
    (found,) = (each for each in figures["summary"] if each["topic"] == topic)
    return found
