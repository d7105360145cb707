"""The vectorised search equals its plain twins on random input."""

import itertools

import numba
import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core.geostats.correlation_length import code_shares
from terraquilt.core.search import screen as screening
from terraquilt.core.search.gradients import FULL, code_levels, gradient_lists, gradients_of, search_lists
from terraquilt.core.search.image import known_patches, search_image
from terraquilt.core.search.novelty import forget, new_hashes, new_memory, novelty, novelty_up_to, seen_patterns
from terraquilt.core.search.probes import new_probes, score_tile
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
def fill(template, image, codes, size, overlap, points):
    read_template(template, image, codes, size, (0, 0, 0), size, overlap)
    for z, y, x, code, weight in points:
        add_point(template, image, 0, (z, y, x), code, weight / 10)


@numba.njit
def exact(template, image, position):
    return distance(template, image, position, np.inf)


@numba.njit
def tile_scores(probes, image, start, rows):
    score_tile(probes, image, start, rows)


@numba.njit
def exhaustive(template, image, size, best, state):
    screening.search_exhaustively(template, image, size, screening.whole_image(image, size), best, state)


@numba.njit
def novelty_of(seen, codes, shape, corner, size, hashes, memory, changed, bound):
    forget(memory, *changed)
    found = novelty(seen, codes, shape, corner, size, hashes, memory)
    return found, novelty_up_to(seen, codes, shape, corner, size, hashes, bound)


@numba.njit
def nearest(screen, template, image, size, place, reach, best, state):
    screening.search_near(screen, template, image, size, place, reach, best, state)


@numba.njit
def listed(lists, template, image, code, gradient, centre, size, best, state):
    return search_lists(lists, template, image, code, gradient, centre, size, best, state)


def random_codes(shape, categorical, seed=0):
    return np.random.default_rng(seed).integers(5 if categorical else UNKNOWN, size=shape, dtype=np.uint8)


def template_of(patch, image, overlap=None, points=()):
    size = patch.shape[1:]
    template = new_template(size, len(patch))
    flat = np.append(patch, np.zeros(32, np.uint8))
    fill(template, image, flat, size, overlap or (size, size), np.array(points, int).reshape(-1, 5))
    return template


def new_screen(kept, channels=1):
    return screening.new_screen(samples=64, max_tiles=999, kept=kept, channels=channels)


def position_of(image, cell):
    return image.origin + cell[0] * image.strides[1] + cell[1] * image.strides[2] + cell[2]


def box(cell, size):
    return (..., *(slice(start, start + side) for start, side in zip(cell, size)))


def misfits(first, second, categorical):
    return (first != second) * 1.0 if categorical else (np.asarray(first, float) - second) ** 2


@pytest.mark.parametrize(("categorical", "shape", "size"), CASES)
def test_the_distance_is_the_mean_misfit_in_the_overlap_plus_that_of_the_points(categorical, shape, size):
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
        wrong = misfits(patch, codes[box(cell, size)], categorical) * counted
        plain = (wrong.sum((1, 2, 3)) / np.maximum(counted.sum((1, 2, 3)), 1)).sum()
        for *place, code, weight in points:
            plain += weight / 10 * misfits(code, padded[tuple(np.add(cell, place) + MARGIN)], categorical)
        assert exact(template, image, position_of(image, cell)) == pytest.approx(plain)


def test_each_channel_has_its_kind_and_weight_and_an_auxiliary_counts_in_the_whole_patch():
    codes, size = np.stack([random_codes((1, 30, 40), kind) for kind in (True, False)]), (1, 8, 9)
    image = search_image(codes, [True, False], MARGIN, weights=[1, 0.01], simulated=1)
    patch, found = codes[box((0, 3, 4), size)], codes[box((0, 11, 20), size)]
    template = template_of(patch, image, ((0, 2, 0), (0, 0, 0)))
    plain = misfits(patch[0], found[0], True)[:, :2].mean() + 0.01 * misfits(patch[1], found[1], False).mean()
    assert exact(template, image, position_of(image, (0, 11, 20))) == pytest.approx(plain)


@pytest.mark.parametrize("counts", [(20, 0), (0, 20), (9, 11)])
def test_a_tile_of_scores_is_the_weighted_misfit_of_the_probes(counts):
    generator = np.random.default_rng(2)
    image = search_image(random_codes((1, 1, 30, 150), not counts[1]), not counts[1], MARGIN)
    probes = new_probes(64, 1)
    probes.counts[:] = counts
    offsets = generator.integers(900, size=(2, probes.room))
    codes = random_codes((2, probes.room), not counts[1])
    weights = generator.integers(30, size=(2, probes.room))
    probes.offsets[:], probes.codes[:], probes.weights[:] = offsets.ravel(), codes.repeat(32), weights.repeat(32)
    tile_scores(probes, image, 77, 4)
    for row, lane in itertools.product(range(4), range(32)):
        found = image.lattice[77 + 2 * row * image.strides[2] + lane + offsets]
        classes, values = ((misfits(found[k], codes[k], k == 0) * weights[k])[: counts[k]] for k in range(2))
        assert probes.scores[32 * row + lane] == min(64 * min(classes.sum(), 255) + (values // 256).sum(), 65535)


@pytest.mark.parametrize(("categorical", "shape", "size"), CASES)
def test_the_exhaustive_search_finds_the_very_best(categorical, shape, size):
    codes, patch = random_codes(shape, categorical), random_codes((shape[0], *size), categorical, 1)
    image, best = search_image(codes, categorical, MARGIN), new_shortlist(5)
    exhaustive(template_of(patch, image), image, size, best, np.ones(1, np.uint64))
    windows = np.lib.stride_tricks.sliding_window_view(codes, patch.shape)[0]
    plain = misfits(windows, patch, categorical).mean((-3, -2, -1)).sum(-1)
    assert best.distances == pytest.approx(np.sort(plain, axis=None)[:5])


def test_novelty_counts_the_patterns_that_the_image_lacks_and_remembers_them_until_it_forgets():
    generator, shape = np.random.default_rng(3), (1, 40, 300)
    image, field = (generator.random((2, *shape)) < 0.1).astype(np.uint8)
    field[0, 9, 9] = UNKNOWN
    seen = seen_patterns(image, np.array([1.0, 3, 3]))
    memory, everywhere = new_memory(shape), ((0, -2, -3), (1, 99, 999))

    def patterns(codes):
        return np.lib.stride_tricks.sliding_window_view(codes[0], seen.span[1:])[(..., *seen.lags.T)]

    def measured(codes, corner, size, changed=((0, 0, 0), (0, 0, 0)), bound=np.inf):
        flat = np.append(codes, np.zeros(32, np.uint8))
        return novelty_of(seen, flat, shape, corner, size, new_hashes(), memory, changed, bound)

    mirrors = [np.flip(image, axes) for axes in ((), (1,), (2,), (1, 2))]
    known = {bytes(pattern) for mirror in mirrors for pattern in patterns(mirror).reshape(-1, len(seen.lags))}
    novel = np.apply_along_axis(lambda each: UNKNOWN not in each and bytes(each) not in known, 2, patterns(field))
    places = np.argwhere(novel[::2]) * (2, 1)
    found, amount = measured(field, *everywhere)
    assert found.amount == amount == pytest.approx(2 * len(places) / np.prod(seen.span), rel=0.02)  # hashes collide
    assert found.middle[1:] == pytest.approx(places.mean(0) + np.array(seen.span[1:]) // 2, abs=1.1)
    assert 1 <= measured(field, *everywhere, bound=1.0)[1] < amount
    part, amount = measured(field, (0, 5, 37), (1, 11, 70))
    assert 0 < part.amount == amount < found.amount

    field[0, 11:20, 70:100] = 1
    remembered, amount = measured(field, *everywhere)
    assert remembered == found and amount > found.amount
    _, rows, columns = seen.span
    touching = (0, 12 - rows, 71 - columns), (1, 8 + rows, 29 + columns)
    assert measured(field, *everywhere, changed=touching)[0].amount == amount
    assert measured(image, *everywhere)[1] == 0


@pytest.mark.parametrize(("categorical", "shape", "size"), CASES)
def test_the_search_finds_a_patch_that_matches_on_its_lattice(categorical, shape, size):
    codes = random_codes(shape, categorical)
    image, found = search_image(codes, categorical, MARGIN), 0
    cell = tuple(n - side for n, side in zip(shape[1:], size))
    template = template_of(codes[box(cell, size)], image)
    for seed in range(40):  # white noise matches at one phase of the lattice only, and the phase is drawn
        best = new_shortlist(4)
        nearest(new_screen(4, shape[0]), template, image, size, size, 999, best, np.array([seed], np.uint64))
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
        nearest(new_screen(6), template, image, size, place, 10, best, np.ones(1, np.uint64))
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
        levels = code_levels(code_shares(codes), categorical)
        lists = gradient_lists(image, codes[0], gradients, levels, k=k, min_length=fewest, max_length=10**6)
        best = new_shortlist(2)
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


@pytest.mark.parametrize("shape", [(1, 40, 30), (5, 20, 12)])
def test_the_gradient_of_values_is_prewitts_whatever_the_strips(shape, monkeypatch):
    codes = random_codes(shape, categorical=False).reshape(shape)
    whole = gradients_of(codes, False)
    plain = np.stack([ndimage.prewitt(codes.astype(float), axis, mode="nearest") for axis in range(3)])
    unclipped = abs(whole) < 127
    assert np.corrcoef(whole[unclipped], plain[unclipped])[0, 1] > 0.999
    monkeypatch.setattr("terraquilt.core.search.gradients._STRIP", 1)
    assert np.array_equal(gradients_of(codes, False), whole)
