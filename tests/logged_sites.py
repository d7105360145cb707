"""Made-up ground, and logs from it."""

import numpy as np
from scipy import ndimage


def smooth(shape, scales, seed):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).standard_normal(shape), scales, mode="wrap")
    return field / field.std()


def lenses(shape=(20, 90, 90), seed=0):
    """Class 7 cuts across 3 and 5."""
    return np.where(
        smooth(shape, (1.2, 4, 4), seed) > 0.6, 7, np.where(smooth(shape, (2, 5, 5), seed + 100) > 0.3, 5, 3)
    )


def drilled(ground, holes, seed=0):
    chosen = np.zeros(ground.shape[-2:], bool)
    chosen.flat[np.random.default_rng(seed).choice(chosen.size, holes, replace=False)] = True
    return np.where(chosen, ground, np.nan)


def spoiled(logs, share, seed=0):
    """Return the logs with that share of them exchanged among themselves, as if their places were wrong."""
    generator, logs = np.random.default_rng(seed), logs.copy()
    columns = logs.reshape(len(logs), -1)
    holes = generator.permutation(np.flatnonzero(~np.isnan(columns).all(axis=0)))
    holes = holes[: round(share * len(holes))]
    columns[:, holes] = columns[:, np.roll(holes, 1)]
    return logs


def changes(field):
    return np.array([np.mean(np.diff(field.astype(float), axis=axis) != 0) for axis in range(field.ndim)])
