"""Conductivity within facies against its stated law, and maps of columns against sums by hand."""

import numpy as np
import pytest

from terraquilt.core.geostats.gaussian.variogram import Variogram
from terraquilt.core.grid import HardData
from terraquilt.core.strata import columns
from terraquilt.core.strata.conductivity import Conductivity, Law

CLAY, SAND, SILT, N = 1, 2, 3, np.nan
# Each row is a column, from the top down.
FIELD = np.array(
    [
        [N, CLAY, CLAY, SAND, SAND, CLAY],
        [CLAY, SAND, CLAY, SILT, SAND, SAND],
        [SAND, SAND, CLAY, CLAY, N, N],
        [N, N, CLAY, CLAY, CLAY, CLAY],
        [N, N, N, N, N, N],
    ]
).T[::-1, None]


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (columns.thickness(FIELD, [SAND, SILT], 2), [4, 8, 4, 0, N]),
        (columns.depth(FIELD, [SAND], 2), [4, 2, 0, N, N]),
        (columns.depth(FIELD, [SAND], 2, layers=2), [4, 8, 0, N, N]),
        (columns.cover(FIELD, [CLAY], 2), [4, 2, 0, 8, N]),
        (columns.cover(FIELD, [CLAY], 2, layers=2), [4, 4, 0, 8, N]),
        (columns.cover(FIELD, [CLAY], 2, aquifer=[SILT]), [6, 4, 4, 8, N]),
        (columns.transmissivity(FIELD, 2), [14, 22, 12, 8, N]),
    ],
)
def test_a_map_of_columns_equals_the_sum_by_hand(found, expected):
    np.testing.assert_array_equal(found[0], expected)


def test_each_facies_has_its_own_mean_spread_and_lengths():
    laws = {
        CLAY: Law(1e-3, Variogram("exponential", 40, 40, 2, deviation=0.8)),
        SAND: Law(20, Variogram("exponential", 80, 80, 1.5, deviation=0.3)),
    }
    facies = np.broadcast_to(np.where(np.arange(80) < 40, CLAY, SAND), (20, 60, 80)).astype(np.float32)
    model = Conductivity(laws, facies.shape, (0.5, 10, 10))
    logs = np.log10([model.realize(facies, np.random.SeedSequence(seed)) for seed in range(6)])
    for own, (median, variogram) in zip(np.split(logs, 2, axis=3), laws.values()):
        scores = (own - np.log10(median)) / variogram.deviation
        assert abs(scores.mean()) < 0.05 and scores.std() == pytest.approx(1, abs=0.05)
        lengths = [-3 * size / np.log(1 - np.diff(scores, axis=axis).var() / 2) for axis, size in ((3, 10), (1, 0.5))]
        assert lengths == pytest.approx([variogram.major, variogram.vertical], rel=0.05)


def test_a_measurement_informs_only_the_facies_that_holds_it():
    variogram = Variogram("exponential", 30, 30, deviation=0.5)
    laws = {CLAY: Law(1, variogram), SAND: Law(1, variogram), SILT: Law(7, Variogram("exponential", 1, 1, deviation=0))}
    facies = np.array([[[CLAY, CLAY, SAND, SAND, SILT, N]]], np.float32)
    model = Conductivity(laws, facies.shape, (1, 1, 1), HardData(np.array([1]), np.array([10.0])))
    fields = np.array([model.realize(facies, np.random.SeedSequence(seed))[0, 0] for seed in range(200)])
    assert (fields[:, 1] == 10).all() and (fields[:, 4] == 7).all() and np.isnan(fields[:, 5]).all()
    assert np.log10(fields[:, [0, 2]]).mean(axis=0) == pytest.approx([np.exp(-0.1), 0], abs=0.1)
