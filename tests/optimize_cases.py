"""Images and data for the tests of gosim and varmax."""

import functools

import numpy as np
from scipy import ndimage


@functools.cache
def smooth(shape, width=3.0, seed=0):
    values = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), width, mode="wrap")
    values = (values / values.std()).astype(np.float32)
    values.flags.writeable = False  # no method may write to its input
    return values


def classes(shape, codes=(0, 7, 200), seed=0):
    values = smooth(shape, 2.5, seed)
    return np.array(codes)[np.digitize(values, np.quantile(values, np.arange(1, len(codes)) / len(codes)))]


def sampled(truth, count):
    data = np.full(truth.shape, np.nan)
    cells = np.random.default_rng(0).choice(truth.size, count, replace=False)
    data.flat[cells] = truth.flat[cells]
    return data


def roughness(values):
    return abs(np.diff(values, axis=-1)).mean()
