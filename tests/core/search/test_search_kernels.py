"""The vectorised search equals its plain twins on random input."""

import itertools

import numba
import numpy as np
import pytest

from terraquilt.core.geostats.correlation_length import code_shares
from terraquilt.core.search import screen as screening
from terraquilt.core.search.gradients import FULL, gradient_lists, gradients_of, search_lists
from terraquilt.core.search.image import known_patches, search_image
from terraquilt.core.search.shortlist import new_shortlist
from terraquilt.core.search.template import add_point, distance, new_template, read_template
from terraquilt.core.variable import UNKNOWN, Coding, looks_categorical

MARGIN = (1, 2, 3)
CASES = [
    pytest.param(categorical, shape, size, id=f"{'classes' if categorical else 'values'}-{shape}")
    for categorical in (True, False)
    for shape, size in [((1, 1, 31, 91), (1, 9, 37)), ((1, 9, 20, 25), (4, 7, 6)), ((3, 1, 30, 40), (1, 8, 8))]
]


@numba.njit
def fill(template, image, codes, size, rim, points):
    read_template(template, image, codes, size, (0, 0, 0), size, rim)
    for z, y, x, code, weight in points:
        add_point(template, image, z, y, x, code, weight / 10)


@numba.njit
def exact(template, image, position):
    return distance(template, image, position, np.inf)


@numba.njit
def tile_scores(screen, image, probes, start, rows):
    screening.score_tile(screen, image, probes, start, rows)


@numba.njit
def nearest(screen, template, image, size, place, reach, best, state):
    screening.search_near(screen, template, image, size, place, reach, best, state)


@numba.njit
def listed(lists, template, image, code, gradient, centre, size, best, state):
    return search_lists(lists, template, image, code, gradient, centre, size, best, state)


def random_codes(shape, categorical, seed=0):
    return np.random.default_rng(seed).integers(5 if categorical else UNKNOWN, size=shape, dtype=np.uint8)


def template_of(patch, image, rim=None, points=()):
    size = patch.shape[1:]
    template = new_template(size, len(patch))
    flat = np.append(patch, np.zeros(32, np.uint8))
    fill(template, image, flat, size, rim or (size, size), np.array(points, int).reshape(-1, 5))
    return template


def position_of(image, cell):
    return image.origin + cell[0] * image.strides[1] + cell[1] * image.strides[2] + cell[2]


def box(cell, size):
    return (..., *(slice(start, start + side) for start, side in zip(cell, size)))


def misfits(first, second, categorical):
    return (first != second) * 1.0 if categorical else (np.asarray(first, float) - second) ** 2


@pytest.mark.parametrize(("categorical", "shape", "size"), CASES)
def test_the_distance_is_the_mean_misfit_on_the_rim_plus_that_of_the_points(categorical, shape, size):
    generator, codes = np.random.default_rng(1), random_codes(shape, categorical)
    image, padded = search_image(codes, categorical, MARGIN), np.pad(codes[0], [(m, m) for m in MARGIN], "symmetric")
    for _ in range(20):
        patch = random_codes((shape[0], *size), categorical, generator)
        patch[generator.random(patch.shape) < 0.3] = UNKNOWN
        near, far = (tuple(int(generator.integers(side // 2 + 1)) for side in size) for _ in range(2))
        points = [(*(generator.integers(-m, s + m) for m, s in zip(MARGIN, size)), 3, w) for w in (1, 2, 7)]
        template = template_of(patch, image, (near, far), points)
        counted = patch != UNKNOWN
        counted[box(near, np.subtract(size, near) - far)] = False
        cell = [generator.integers(n - side + 1) for n, side in zip(shape[1:], size)]
        plain = misfits(patch, codes[box(cell, size)], categorical)[counted].sum() / max(counted.sum(), 1)
        for *place, code, weight in points:
            plain += weight / 10 * misfits(code, padded[tuple(np.add(cell, place) + MARGIN)], categorical)
        assert exact(template, image, position_of(image, cell)) == pytest.approx(plain)


@pytest.mark.parametrize("categorical", [True, False])
def test_a_tile_of_scores_is_the_weighted_misfit_of_the_probes(categorical):
    generator, image = (
        np.random.default_rng(2),
        search_image(random_codes((1, 1, 30, 150), categorical), categorical, MARGIN),
    )
    screen, probes = screening.new_screen(64, 10, 3), 20
    offsets, codes, weights = (
        generator.integers(900, size=probes),
        random_codes(probes, categorical),
        generator.integers(30, size=probes),
    )
    screen.probe_offsets[:probes] = offsets
    screen.probe_codes[: 32 * probes], screen.probe_weights[: 32 * probes] = codes.repeat(32), weights.repeat(32)
    tile_scores(screen, image, probes, 77, 4)
    for row, lane in itertools.product(range(4), range(32)):
        wrong = misfits(image.lattice[77 + 2 * row * image.strides[2] + lane + offsets], codes, categorical)
        plain = min(wrong @ weights, 255) if categorical else min((wrong * weights // 256).sum(), 65535)
        assert screen.scores[32 * row + lane] == plain


@pytest.mark.parametrize(("categorical", "shape", "size"), CASES)
def test_the_search_finds_a_patch_that_matches_on_its_lattice(categorical, shape, size):
    codes = random_codes(shape, categorical)
    image, found = search_image(codes, categorical, MARGIN), 0
    cell = tuple(n - side for n, side in zip(shape[1:], size))
    template = template_of(codes[box(cell, size)], image)
    for seed in range(40):  # white noise matches at one phase of the lattice only, and the phase is drawn
        best = new_shortlist(4)
        nearest(screening.new_screen(64, 999, 4), template, image, size, size, 999, best, np.array([seed], np.uint64))
        kept = best.positions >= 0
        assert list(best.distances[kept]) == sorted(exact(template, image, at) for at in best.positions[kept])
        found += best.positions[0] == position_of(image, cell)
    assert found >= 2


def test_the_search_stays_near_and_widens_only_to_find_wholly_known_patches():
    codes, size = random_codes((1, 1, 120, 200), True), (1, 8, 8)
    codes[..., 100:] = UNKNOWN
    image = search_image(codes, True, MARGIN)
    template = template_of(random_codes((1, *size), True, 5), image)
    for place, reach in [((0, 30, 40), 11), ((0, 60, 150), 81)]:
        best = new_shortlist(6)
        nearest(screening.new_screen(64, 999, 6), template, image, size, place, 10, best, np.ones(1, np.uint64))
        y, x = np.divmod(best.positions[best.positions >= 0] - image.origin, image.strides[2])
        assert len(x) and (x + 8 <= 100).all() and max(abs(y - place[1]).max(), abs(x - place[2]).max()) <= reach


def test_known_patches_are_counted():
    unknown = np.random.default_rng(0).random((4, 9, 11)) < 0.05
    plain = np.lib.stride_tricks.sliding_window_view(unknown, (2, 3, 4)).any((3, 4, 5))
    assert known_patches(unknown)((2, 3, 4)) == np.count_nonzero(~plain)


def test_the_gradient_of_classes_does_not_depend_on_their_codes():
    codes = random_codes((3, 12, 14), True)
    assert np.array_equal(gradients_of(codes, True), gradients_of(np.array([9, 0, 200, 3, 1], np.uint8)[codes], True))
    step = np.zeros((1, 5, 6), np.uint8)
    step[..., 3:] = 7
    assert gradients_of(step, True)[:, 0, 2].tolist() == [[0] * 6, [0] * 6, [0, 0, FULL, -FULL, 0, 0]]


@pytest.mark.parametrize("categorical", [True, False])
def test_a_gradient_list_holds_the_cells_of_equation_6_and_widens_when_short(categorical):
    codes, size, centre, k = random_codes((1, 1, 60, 70), categorical), (1, 5, 5), (0, 2, 2), 4
    image, gradients = search_image(codes, categorical, MARGIN), gradients_of(codes[0], categorical)
    template, code = template_of(codes[box((0, 18, 28), size)], image), int(codes[0, 0, 20, 30])
    wanted, counts = tuple(gradients[:, 0, 20, 30].tolist()), []
    for fewest in (1, 300):
        lists, best = gradient_lists(image, codes[0], gradients, code_shares(codes), k, fewest, 10**6), new_shortlist(2)
        counts.append(listed(lists, template, image, code, wanted, centre, size, best, np.ones(1, np.uint64)))
        assert best.positions[0] == position_of(image, (0, 18, 28))
    middle = np.floor(np.array(wanted[1:]) / 128 * k + 0.5)[:, None, None]
    inside = (abs(np.floor(gradients[1:, 0] / 128 * k) + 0.5 - middle) < 1).all(0)
    alike = lists.levels[codes[0, 0]] == lists.levels[code]
    assert counts[0] == (inside & alike)[2:-2, 2:-2].sum() < counts[1]


@pytest.mark.parametrize("scale", [1e-300, 1e-9, 1, 1e30])
def test_a_code_is_the_count_of_levels_under_the_value(scale):
    generator = np.random.default_rng(0)
    for known in (generator.lognormal(0, 3, 3000), 1e12 + generator.random(3000), np.full(9, 2.0)):
        variable = Coding.of(scale * known, False)
        values = np.concatenate(
            [scale * known, variable.levels, np.nextafter(variable.levels, np.inf), [-1e300, 1e300]]
        )
        assert np.array_equal(variable.encode(values), np.searchsorted(variable.levels, values))


def test_codes_keep_the_order_of_values_and_tell_skewed_ones_apart():
    values = np.sort(np.random.default_rng(0).lognormal(0, 3, 5000))
    codes = Coding.of(values, False).encode(np.append(values, np.nan))
    assert codes[-1] == UNKNOWN and (np.diff(codes[:-1].astype(int)) >= 0).all() and codes[2500] - codes[0] > 50


@pytest.mark.parametrize(
    ("levels", "expected"),
    [([0, 1], True), ([-5, 1e6], True), (np.arange(3) / 255, True), (np.arange(11) / 10, False), (range(256), False)],
)
def test_classes_are_told_from_measurements(levels, expected):
    assert looks_categorical(np.tile(np.array(levels, np.float32), (20, 1))) is expected
