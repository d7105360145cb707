"""Minimum curvature against small steps along a direction that turns at a steady rate."""

import itertools

import numpy as np
from scipy.spatial import geometric_slerp

from terraquilt.core.site.minimum_curvature import HolePaths, Stations

STEPS = 400  # between two stations


def walked(depths, azimuths, plunges):
    """Return the depth and the offset after each step."""
    azimuths, plunges = np.radians(azimuths), np.radians(plunges)
    across = np.cos(plunges)
    directions = np.column_stack([across * np.sin(azimuths), across * np.cos(azimuths), -np.sin(plunges)])
    lengths = np.repeat(np.diff(depths) / STEPS, STEPS)
    middles = (np.arange(STEPS) + 0.5) / STEPS
    steps = np.concatenate([geometric_slerp(*pair, middles) for pair in itertools.pairwise(directions)])
    return np.cumsum(lengths), np.cumsum(steps * lengths[:, None], axis=0)


def test_paths_equal_a_walk_in_small_steps():
    generator = np.random.default_rng(1)
    holes, count = 5, 6
    depths = np.cumsum(generator.uniform(5, 80, (holes, count)), axis=1)
    depths -= depths[:, :1]
    azimuths, plunges = generator.uniform(-40, 40, (holes, count)) % 360, generator.uniform(-10, 90, (holes, count))
    shuffled = generator.permutation(holes * count)
    parts = np.repeat(np.arange(holes), count), depths, azimuths, plunges
    paths = HolePaths(Stations(*(part.ravel()[shuffled] for part in parts)), holes)
    for hole in range(holes):
        along, expected = walked(depths[hole], azimuths[hole], plunges[hole])
        np.testing.assert_allclose(paths.offsets(np.full(len(along), hole), along), expected, atol=1e-3)


def test_a_hole_is_straight_beyond_its_stations_and_vertical_without_any():
    paths = HolePaths(Stations(np.array([1]), np.array([10.0]), np.array([270.0]), np.array([30.0])), 2)
    found = paths.offsets(np.array([0, 1, 1]), np.array([8.0, 2, 20]))
    np.testing.assert_allclose(found, [(0, 0, -8), (-(3**0.5), 0, -1), (-10 * 3**0.5, 0, -10)], atol=1e-12)
