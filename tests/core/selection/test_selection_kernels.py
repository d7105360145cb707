"""The kernels of training image selection equal their plain twins."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from terraquilt.core.selection import prediction
from terraquilt.core.selection.coding import STEPS, class_codes, guess_categorical, range_codes, rank_codes
from terraquilt.core.selection.confidence import block_sums, shares_of_wins
from terraquilt.core.selection.events import SampleCells
from terraquilt.core.selection.matching import MAX_TOLERANCE, TOLERANCE, class_rates, first_matches, value_rates
from terraquilt.core.selection.tiles import single_tile
from terraquilt.core.variable import UNKNOWN, looks_categorical

SHAPES = st.sampled_from([(1, 9, 150), (1, 40, 64), (1, 20, 65), (4, 7, 33), (1, 3, 2)])
SEEDS = st.integers(0, 10**6)


def scene(shape, seed, levels, gaps):
    """Return an image's codes, and cells with codes. Some cells lie farther apart than the image is wide."""
    generator = np.random.default_rng(seed)
    image = generator.choice(levels, shape).astype(np.uint8)
    image[generator.random(shape) < 0.1 * gaps] = UNKNOWN
    image[0, 0, 0] = levels[0]
    cells = np.unique(generator.integers(0, (min(shape[0], 3), 8, 80), (12, 3)), axis=0)
    return image, cells, generator.choice(levels, len(cells)).astype(np.uint8)


def some_events(count, seed):
    members = np.full((8, 6), -1)
    for number, event in enumerate(members):
        size = 2 + number % 4
        event[:size] = np.random.default_rng([seed, number]).choice(count, size, replace=False)
    return members


def shifted(image, lag):
    """Return the code at `lag` from each cell: unknown outside the image."""
    index = np.indices(image.shape) + np.reshape(lag, (3, 1, 1, 1))
    inside = ((index >= 0) & (index < np.reshape(image.shape, (3, 1, 1, 1)))).all(axis=0)
    return np.where(inside, image[tuple(index * inside)], UNKNOWN).astype(int)


def plain_rates(image, cells, wanted, members, tolerance):
    rates = []
    for event in (event[event >= 0] for event in members):
        found = np.array([shifted(image, cells[sample] - cells[event[0]]).ravel() for sample in event])
        found = found[:, (found != UNKNOWN).all(axis=0)]
        distances = np.sqrt(((found - wanted[event, None]) ** 2).mean(axis=0))
        rates.append(np.count_nonzero(distances <= tolerance) / max(len(distances), 1))
    return np.array(rates)


@given(SHAPES, SEEDS, st.booleans(), st.booleans())
def test_matches_are_those_of_a_plain_search(shape, seed, gaps, categorical):
    image, cells, wanted = scene(shape, seed, [0, 1, 2] if categorical else [0, 10, 15, 25, 240, STEPS], gaps)
    search = (image, cells, wanted, some_events(len(cells), seed))
    tolerance = 0 if categorical else (0, TOLERANCE, MAX_TOLERANCE)[seed % 3]
    expected = plain_rates(*search, tolerance * STEPS)
    np.testing.assert_allclose(class_rates(*search) if categorical else value_rates(*search, tolerance), expected)
    tries = first_matches(*search, tolerance, np.full(len(expected), np.inf))
    np.testing.assert_array_equal(np.isfinite(tries), expected > 0)


def test_a_random_path_takes_longer_to_find_a_rarer_pattern():
    generator = np.random.default_rng(0)
    search = (np.array([[0, 0, 0], [0, 1, 1]]), np.ones(2, np.uint8), np.tile([0, 1], (400, 1)), 0)
    for share in (0.5, 0.2):
        image = (generator.random((1, 100, 100)) < share).astype(np.uint8)
        tries = first_matches(image, *search, np.full(400, np.inf))
        assert tries.mean() == pytest.approx(share**-2, rel=0.2)
    np.testing.assert_array_equal(first_matches(image, *search, np.full(400, 9.0)), np.where(tries <= 9, tries, np.inf))


@settings(max_examples=12)
@given(SHAPES, SEEDS, st.booleans(), st.booleans())
def test_the_counts_of_prediction_are_those_of_a_plain_search(shape, seed, gaps, categorical):
    image, cells, codes = scene(shape, seed, [0, 1, 2] if categorical else [90, 94, 95, 102, 103, 160], gaps)
    predictor = prediction.Predictor(SampleCells.at(cells, codes.astype(float)), codes, categorical, None)
    neighbours, counts = predictor.counts(image)
    wide, close = (0, 0) if categorical else (prediction.NEIGHBOUR_WINDOW, prediction.SAMPLE_WINDOW)
    expected = np.zeros_like(counts)
    for (sample, sweep), scale in itertools.product(np.ndindex(neighbours.shape[:2]), predictor.scales):
        places, alike = image != UNKNOWN, abs(image.astype(int) - codes[sample]) <= close
        expected[0, :, sample, sweep] += places.sum(), alike.sum()
        for used, other in enumerate(neighbours[sample, sweep]):
            if other >= 0:
                lag = np.rint(scale * (cells[other] - cells[sample])).astype(int)
                places &= abs(shifted(image, lag) - codes[other]) <= wide
                expected[used + 1, :, sample, sweep] += places.sum(), (places & alike).sum()
    np.testing.assert_allclose(counts, expected / expected[0, 0, 0, 0])


def test_a_sweep_takes_the_nearest_samples_before_or_those_that_the_image_ties_to_it():
    stripes = np.tile(np.random.default_rng(0).integers(2, size=200, dtype=np.uint8), (1, 60, 1))
    cells = np.array(
        [[0, 0, 10], [0, 9, 14], [0, 17, 7], [0, 18, 13], [0, 20, 10], [0, 21, 12], [0, 23, 6], [0, 35, 10]]
    )
    for own in (0, 1):  # the value to be predicted has no say
        codes = np.array([1, 0, 1, 0, own, 1, 0, 1], np.uint8)
        southward, _, northward, _ = prediction.Predictor(SampleCells.at(cells, codes), codes, True, None).counts(
            stripes
        )[0][4]
        assert southward.tolist() == [3, 2, 1, 0]
        assert northward.tolist() == [7, 5, 6, -1]
    within_five = prediction.Predictor(SampleCells.at(cells, codes), codes, True, 5).counts(stripes)[0][4]
    assert set(within_five.ravel()) == {2, 3, 5, 6, -1}


def test_the_chances_of_the_classes_of_a_sample_sum_to_one():
    image = np.random.default_rng(0).integers(2, size=(1, 12, 12), dtype=np.uint8).repeat(4, 1).repeat(4, 2)
    cells, total = np.array([[0, 0, 0], [0, 1, 2], [0, 2, 1], [0, 3, 3]]), 0
    for own in (0, 1):
        codes = np.array([1, own, 0, 1], np.uint8)
        total += prediction.Predictor(SampleCells.at(cells, codes), codes, True, None).chances(image)[1]
    np.testing.assert_allclose(total, 1)


@pytest.mark.parametrize("kind", [np.float32, np.float64, np.int16, np.int64])
def test_classes_are_coded_by_their_rank_among_the_sampled(kind):
    codes = class_codes([np.array([[[7, 7, -3, 500, 7]]], kind)], np.array([500.0, 7, 500]))
    assert codes.images[0].ravel().tolist() == [0, 0, 254, 1, 0] and codes.samples.tolist() == [1, 0, 1]


def test_a_fraction_rounded_in_a_text_file_is_the_image_s_class():
    image = np.array([[[0, 1 / 255, np.nan, 2 / 255]]], np.float32)
    assert class_codes([image], np.array([0.003922, 0.007843])).images[0].ravel().tolist() == [254, 0, UNKNOWN, 1]


def test_a_stray_image_does_not_stretch_the_range_of_values():
    images = [np.array([[[10, 15, 20, np.nan]]]), np.array([[[1e9, 12.0]]])]
    codes = range_codes(images, np.array([10.0, 20.0]))
    assert [image.ravel().tolist() for image in codes.images] == [[0, 63, 125, UNKNOWN], [STEPS, 25]]


def test_skewed_values_stay_apart_on_the_scale_of_ranks():
    values = 10.0 ** np.arange(-8, 2)
    assert np.diff(rank_codes([], values).samples.astype(int)).min() >= 3


@pytest.mark.parametrize("levels", [[0, 1], range(20), range(40), range(99), [0.1, 0.25], np.arange(11) / 10])
def test_the_kind_of_variable_is_guessed_as_for_a_simulation(levels):
    image = np.resize(np.array([*levels, np.nan]), (1, 30, 30))
    assert guess_categorical([image[:, :1], image]) == looks_categorical(image)


def test_resampling_has_the_chances_of_a_binomial():
    assert shares_of_wins(np.array([[1.0, 0], [1, 0], [0, 1]])) == pytest.approx([20 / 27, 7 / 27], abs=0.05)
    assert shares_of_wins(np.array([[2.0, 2, 1], [1, 1, 0]])).tolist() == [0.5, 0.5, 0]


def test_events_of_one_block_are_resampled_together():
    positions = np.array([[0.0, 0, 0], [0, 3, 3], [0, 0, 12], [0, 50, 50], [0, 99, 0]])
    shares = np.array([[1, 0], [0.5, 0.5], [0, 1], [0.25, 0.75], [0, 0]])
    assert block_sums(shares, positions, np.arange(5), 10).tolist() == [[1.5, 0.5], [0, 1], [0.25, 0.75]]


@pytest.mark.parametrize("copies", [(1, 1, 1), (1, 2, 2), (1, 1, 4), (1, 3, 1)])
def test_copies_with_seams_are_reduced_to_one(copies):
    tile = np.indices((2, 33, 40)).sum(axis=0).astype(np.uint8)
    np.testing.assert_array_equal(single_tile(np.tile(tile, copies), False), tile)
    nearly = np.tile(tile, copies)
    nearly[-1, -1, -1] = 0
    assert single_tile(nearly, False).shape == nearly.shape


def test_a_periodic_pattern_is_kept_whole():
    chequers = (np.indices((1, 160, 160)) // 20).sum(axis=0).astype(np.uint8) % 2
    assert single_tile(chequers, True).shape == chequers.shape
