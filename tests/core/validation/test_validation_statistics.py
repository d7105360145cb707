"""Each statistic against a plain twin, and against the independent scorer."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from scipy.spatial.distance import jensenshannon, pdist, squareform
from validation_cases import KINDS, alike, layered, mosaic, sampled

from terraquilt.core import validate
from terraquilt.core.analysis.statistics import anodi
from terraquilt.core.analysis.statistics.consistency import Consistency
from terraquilt.core.analysis.statistics.curves import Curves
from terraquilt.core.analysis.statistics.divergence import Shares, jensen_shannon
from terraquilt.core.analysis.statistics.encoding import Encoding
from terraquilt.core.analysis.statistics.innovation import innovation_index
from terraquilt.core.analysis.statistics.matching import WindowMatcher
from terraquilt.core.analysis.statistics.texture import relative_consistency, relative_innovation
from terraquilt.core.validation import measures

every_kind = pytest.mark.parametrize("kind", KINDS)


def with_gaps(values, share=0.05):
    return np.where(np.random.default_rng(0).random(values.shape) < share, np.nan, values)


def plain_divergence(first, second):
    keys = list(first.keys() | second.keys())
    return jensenshannon([first[key] for key in keys], [second[key] for key in keys], 2) ** 2


def assert_agrees(scorer, image, fields, categorical):
    figures, expected = validate(fields, image, categorical), scorer.score(image, fields, categorical)
    for name in ("histogram", "variogram", "connectivity", "spread"):
        assert figures[name] == pytest.approx(expected[name], abs=6e-5), name


@pytest.mark.parametrize(("name", "categorical"), [("strebelle", True), ("dunes", True), ("stone", False)])
def test_figures_agree_with_the_scorer_on_public_images(scorer, public_image, name, categorical):
    image = public_image(name)
    assert_agrees(scorer, image, np.array([mosaic(image, 40, seed)[:, :100] for seed in range(3)]), categorical)


@every_kind
def test_figures_agree_with_the_scorer_in_three_dimensions(scorer, kind):
    image, fields = layered(kind, (12, 30, 40)), alike(kind, 3, (15, 36, 24))
    assert_agrees(scorer, image, fields, kind != "continuous")
    data = sampled(fields[0], 300)
    fields = np.where(np.isnan(data), fields, data)
    expected = scorer.prediction(image, fields, fields[0], data, kind != "continuous")
    figures = validate(fields, image, hard_data=data)
    assert (figures["honoured"], figures["neighbours"]) == pytest.approx((1, expected["neighbours"]), abs=6e-5)


@every_kind
def test_curves_equal_their_plain_twins_on_a_field_with_gaps(kind):
    values = with_gaps(layered(kind, (7, 16, 40)), 0.2)
    encoding = Encoding(values, kind != "continuous")
    curves, field = Curves(encoding, values.shape), encoding.image
    variogram = curves.variogram(field)
    connectivity = curves.connectivity(field, variogram)
    for axis, length in enumerate(values.shape):
        assert np.isnan(variogram[axis, length // 3 :]).all()
        for lag in range(1, length // 3 + 1):
            along = np.moveaxis(values, axis, 0)
            steps = along[lag:] - along[:-lag]
            expected = np.nanmean(np.minimum(abs(steps), 1) if encoding.categorical else steps**2) / 2
            assert variogram[axis, lag - 1] * encoding.deviation**2 == pytest.approx(expected, rel=1e-4)
            for rank in range(encoding.class_count):
                bodies = np.moveaxis(ndimage.label(field.classes == rank)[0], axis, 0)
                both = (bodies[lag:] > 0) & (bodies[:-lag] > 0)
                assert connectivity[rank, axis, lag - 1] == pytest.approx(
                    np.mean((bodies[lag:] == bodies[:-lag])[both])
                )


def test_the_divergence_equals_scipys():
    generator = np.random.default_rng(0)
    for first, second in generator.integers(4, size=(20, 2, 30)):
        expected = jensenshannon(first, second, 2) ** 2
        assert jensen_shannon(Shares.of(first), Shares.of(second)) == pytest.approx(expected)
    assert jensen_shannon(Shares.of(np.array([3, 0])), Shares.of(np.array([0, 1]))) == 1
    assert math.isnan(jensen_shannon(Shares.of(np.zeros(2)), Shares.of(np.ones(2))))


def plain_binary_patterns(values, level):
    rows, columns = (side // level for side in values.shape)
    blocks = values[: rows * level, : columns * level].reshape(rows, level, columns, level)
    means = blocks.mean((1, 3))
    shrunk = np.where(means == 0.5, blocks[:, level // 2, :, level // 2], means).round()
    windows = sliding_window_view(shrunk, (4, 4)).reshape(-1, 16)
    return Counter(tuple(window) for window in windows if not np.isnan(window).any())


def test_anodi_of_binary_images_equals_its_plain_twin():
    image = (layered("binary", (44, 50)) == 7) * 1.0
    first, second = (alike("binary", 6, (52, 41)) == 7).reshape(2, 3, 52, 41) * 1.0
    first[0, :3, :3] = np.nan
    weights = 0.5 ** np.arange(1, 11)

    def by_level(pairs):
        counts = [[[plain_binary_patterns(field, level) for field in pair] for level in range(1, 11)] for pair in pairs]
        return np.mean([[plain_divergence(*level) for level in pair] for pair in counts], 0)

    between = [by_level(itertools.combinations(fields, 2)) for fields in (first, second)]
    within = [by_level((field, image) for field in fields) for fields in (first, second)]
    figures = validate(first, image, compare=second)
    assert figures["between"] == pytest.approx(np.average(between[0], weights=weights))
    assert figures["within"] == pytest.approx(np.average(within[0], weights=weights))
    ratios = [np.average(own / other, weights=weights) for own, other in (between, within)]
    assert [figures["ratios"][name] for name in ("between", "within", "total")] == pytest.approx(
        [*ratios, ratios[0] / ratios[1]]
    )


def test_patches_go_to_the_nearest_prototype_over_their_known_cells():
    generator = np.random.default_rng(0)
    patches, prototypes = with_gaps(generator.normal(size=(300, 12))), generator.normal(size=(9, 12))
    nearest = np.nansum((patches[:, None] - prototypes) ** 2, -1).argmin(1)
    assert anodi._count_nearest(np.split(patches, 3), prototypes).tolist() == np.bincount(nearest).tolist()


def test_scaling_recovers_the_distances_of_points_in_a_plane():
    points = np.random.default_rng(0).random((8, 2))
    places, explained = anodi.scaling(squareform(pdist(points) ** 2)[..., None])
    assert pdist(places) == pytest.approx(pdist(points))
    assert explained.sum() == pytest.approx(1)


def plain_rings(values, neighbours, radius, categorical):
    """List the label and the standard deviation of each ring of known cells."""
    angles = 2 * np.pi * np.arange(neighbours) / neighbours
    offsets = (radius * np.array([np.sin(angles), np.cos(angles)])).round(6)
    found = []
    for row, column in itertools.product(*(range(radius, side - radius) for side in values.shape)):
        places = (offsets.round() if categorical else offsets) + np.array([[row], [column]])
        ring, centre = ndimage.map_coordinates(values, places, order=0 if categorical else 1), values[row, column]
        if not np.isnan(ring + centre).any():
            bits = ring != centre if categorical else ring >= centre
            label = bits.sum() if np.sum(bits != np.roll(bits, 1)) <= 2 else -1
            found.append(((label, centre if categorical else 0), np.std(bits if categorical else ring)))
    return found


@every_kind
def test_consistency_equals_its_plain_twin(kind):
    categorical = kind != "continuous"
    image, values = (layered(kind, (22, 25), seed).astype(float) for seed in (0, 1))
    values = with_gaps(values, 0.01) if categorical else values
    divergences = []
    for ring in ((8, 1), (12, 2), (16, 3)):
        rings = [plain_rings(each, *ring, categorical) for each in (image, values)]
        tenths = np.arange(1, 10) / 10
        edges = tenths / 2 if categorical else np.quantile([deviation for _, deviation in rings[0]], tenths)
        counts = [Counter((label, np.sum(deviation > edges)) for label, deviation in each) for each in rings]
        divergences.append(plain_divergence(*counts))
    encoding = Encoding(image[None], categorical)
    assert Consistency(encoding)(encoding.field(values[None])) == pytest.approx(np.mean(divergences), rel=0.01)


@every_kind
def test_matches_have_the_error_that_they_state_and_are_nearly_the_best(kind):
    encoding = Encoding(layered(kind, (2, 30, 30)), kind != "continuous")
    field = encoding.field(with_gaps(layered(kind, (1, 32, 32), 1), 0.02))
    matcher = WindowMatcher(encoding, 8)
    matches = matcher(field.codes[0], field.scores[0])
    sources = sliding_window_view(encoding.image.codes.astype(float), (8, 8), (1, 2))
    codes = np.where(np.isnan(field.scores[0]), np.nan, field.codes[0])
    stated, best = [], []
    for (row, top), (column, left) in itertools.product(enumerate(matches.tops), enumerate(matches.lefts)):
        squares = (sources - codes[top : top + 8, left : left + 8]) ** 2
        errors = np.nanmean(np.minimum(squares, 1) if encoding.categorical else squares, (-2, -1))
        stated.append(errors[tuple(matches.offsets[row, column] + (0, top, left))])
        best.append(errors.min())
    assert matches.errors.ravel() * matcher._variance == pytest.approx(stated)
    assert np.mean(stated) < 1.25 * np.mean(best)


def test_copies_are_found_in_an_image_too_large_to_index_whole(monkeypatch):
    monkeypatch.setattr("terraquilt.core.analysis.statistics.matching._MAX_INDEXED", 1000)
    image = layered("classes")
    assert validate(image[7:70, 11:], image)["innovation"] == 0


def test_the_spread_of_a_large_grid_is_sampled(monkeypatch):
    image, fields = layered("classes", (48, 48)), alike("classes", 4, (48, 48))
    whole = validate(fields, image)["spread"]
    monkeypatch.setattr(measures, "_MAX_TALLIES", 3000)
    assert 0 < abs(validate(fields, image)["spread"] - whole) < 0.05


def test_the_formulas_of_the_variance_paper():
    assert innovation_index(np.array([50])) == 0
    assert innovation_index(np.ones(50)) == pytest.approx(1)
    assert innovation_index(np.array([30, 10])) == pytest.approx(
        ((0.75**1.3 + 0.25**1.3) ** (-1 / 1.3) - 1) / (40 ** (3 / 13) - 1)
    )
    assert relative_innovation(0.6, 0.2) == pytest.approx(0.8 / 0.4)
    assert relative_consistency(0.01, 0.03) == pytest.approx(3)
