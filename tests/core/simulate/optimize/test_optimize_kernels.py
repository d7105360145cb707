"""The kernels that gosim and varmax share, against plain twins."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from terraquilt.core.simulate.optimize.pyramid import resample
from terraquilt.core.simulate.optimize.steps import patterns as layout
from terraquilt.core.simulate.optimize.steps.e_step import MAX_DATA, data_weights, new_search
from terraquilt.core.simulate.optimize.steps.histogram import EVERYWHERE, histograms, match_histograms, match_locally
from terraquilt.core.simulate.optimize.steps.iteration import NO_PUSH, Constraints, Push, iterate, new_workspace
from terraquilt.core.simulate.optimize.steps.m_step import compose
from terraquilt.core.simulate.optimize.steps.matches import ALL_ACTIVE, UNMATCHED, inherit, lattice
from terraquilt.core.simulate.optimize.steps.scale_data import NO_SCALE_DATA, data_in_place, relocated
from terraquilt.core.simulate.optimize.steps.usage import NO_USAGE, pattern_usage

ALL = 10**6
FREE = Constraints(np.zeros((0, 256), np.int64), EVERYWHERE, np.zeros((0, 0), np.int16))


def iterated(field, patterns, data=NO_SCALE_DATA, push=NO_PUSH, *, count=1, usage=NO_USAGE, active=ALL_ACTIVE, **more):
    """Return the new field, the matches, the last target and the data's weights."""
    field, workspace = field.copy(), new_workspace(field.shape)
    matches = lattice(field.shape[:3], patterns.size, tuple(min(side, 2) for side in patterns.size), active)
    weights = data_weights(patterns.size, 0.5, 0.5)
    search = new_search(patterns, **{"draws": ALL, "reach": 64, "data_weights": weights} | more)
    flat, state = field.reshape(-1, field.shape[3]), np.ones(1, np.uint64)
    iterate(flat, matches, usage, patterns, data, FREE, push, search, workspace, state, 0, count)
    target = workspace.target.view(np.int16)
    return SimpleNamespace(field=field, matches=matches, target=target, weights=weights)


def repulsion(mean, diversity, contrast_kept=False):
    offsets = (-diversity * mean).astype(np.float32).reshape(-1, mean.shape[3])
    return Push(offsets, 1 / (1 - diversity), contrast_kept)


def patches(matches, size):
    """Yield each patch's node, its cells in the field, and its pattern's cells in the image."""
    for node in np.ndindex(matches.gains.shape):
        start = np.array([matches[axis][node[axis]] for axis in range(3)])
        boxes = (tuple(map(slice, first, first + size)) for first in (start, start + matches.offsets[node]))
        yield node, *boxes


def plain_update(matches, image, size, shape):
    """Yang et al., equation 12: return the weighted mean, and the value of the heaviest pattern."""
    z, y, x = (np.sin(np.pi * np.arange(1, side + 1) / (side + 1)) ** 2 for side in size)
    sums, weights, heaviest, values = np.zeros((4, *shape))
    for node, cells, pattern in patches(matches, size):
        weight = np.einsum("z,y,x->zyx", z, y, x) / np.sqrt(matches.misfits[node] + 16)
        sums[cells] += weight * matches.gains[node] * image[pattern]
        weights[cells] += weight
        values[cells] = np.where(weight > heaviest[cells], image[pattern], values[cells])
        heaviest[cells] = np.maximum(weight, heaviest[cells])
    return sums / weights, values


@pytest.mark.parametrize(
    ("size", "channels", "count", "mismatch", "gain", "diversity", "strips"),
    [
        ((1, 5, 7), 1, 0, 0, 1, 0.0, True),
        ((1, 4, 3), 1, 12, 0, 1.3, 0.4, True),
        ((2, 3, 9), 5, 30, 9e4, 1, 0.25, True),
        ((3, 4, 5), 2, 5, 0, 1.3, 0.0, False),
        ((3, 4, 5), 1, 2000, 0, 1, 0.0, True),
    ],
)
def test_an_exhaustive_iteration_equals_the_plain_one(
    size, channels, count, mismatch, gain, diversity, strips, monkeypatch
):
    if not strips:
        monkeypatch.setattr(layout, "_MAX_STRIP_BYTES", 0)
    generator = np.random.default_rng(count)
    shape, factor = (1 if size[0] == 1 else 5, 9, 12), np.array([1, 2, 3])
    image = generator.integers(0, 256, (size[0] + 1, 11, 14, channels), np.uint8)
    fine = generator.integers(0, 3 if mismatch else 256, image.shape[:3] * factor, np.uint8)
    known = np.ones(image.shape[:3], bool)
    known[0, 2, 3] = False
    field, mean = generator.integers(0, 256, (2, *shape, channels), np.uint8)
    cells = generator.choice(np.prod(shape * factor), count, replace=False)
    places = np.array(np.unravel_index(cells, shape * factor))
    data = data_in_place(places, generator.choice(fine.ravel(), count), fine, shape=shape, factor=factor)
    data = data._replace(mismatch=float(mismatch))
    patterns = layout.patterns_of(image, known, size)

    result = iterated(field, patterns, data, repulsion(mean, diversity), max_gain=gain)

    matches, target = result.matches, result.target
    assert abs(target - (field - diversity * mean) / (1 - diversity)).max() <= 0.501
    starts = np.argwhere(sliding_window_view(known, size).all((3, 4, 5)))
    every = np.moveaxis(sliding_window_view(image, size, (0, 1, 2))[tuple(starts.T)], 1, -1).astype(float)
    every = every.reshape(len(starts), -1)
    for node, cells, pattern in patches(matches, size):
        offsets = data.places - factor * [side.start for side in cells]
        own = np.flatnonzero(((offsets >= 0) & (offsets < factor * size)).all(1))
        if len(own) > MAX_DATA:
            own = own[-(-np.arange(1, MAX_DATA + 1) * len(own) // MAX_DATA) - 1]
        found = fine[tuple(np.moveaxis(factor * starts[:, None] + offsets[own], 2, 0))].astype(float)
        values, weight, wanted = data.values[own], result.weights[len(own)], target[cells].ravel()
        gains = ((every * wanted).sum(1) + weight * (found * values).sum(1)) / (
            (every**2).sum(1) + weight * (found**2).sum(1)
        )
        gains = gains.clip(1 / gain, gain)[:, None]
        at_data = mismatch * (found != values) if mismatch else (values - gains * found) ** 2
        energies = (((wanted - gains * every) ** 2).sum(1) + weight * at_data.sum(1)) / wanted.size
        chosen = starts.tolist().index([side.start for side in pattern])
        assert [energies[chosen], matches.misfits[node]] == pytest.approx([energies.min()] * 2, rel=1e-6)
        assert matches.gains[node] == pytest.approx(gains[chosen].item())
    for channel in range(channels):
        mean, heaviest = plain_update(matches, image[..., channel], size, shape)
        assert abs(result.field[..., channel] - mean.clip(0, 255)).max() <= 0.501
    values = np.ascontiguousarray(image[..., -1], np.float32)
    composed, sources = compose(patterns, matches, shape, values)
    assert composed == pytest.approx(mean, rel=1e-4)
    assert np.mean(values.ravel()[sources] == heaviest) > 0.98  # duplicates at the border tie


def test_the_target_ranks_patterns_as_equation_9_does():
    generator = np.random.default_rng(0)
    image, field, mean = (generator.integers(0, 50, (1, side, side, 1), np.uint8) * 4 for side in (20, 4, 4))
    patterns = layout.patterns_of(image, np.ones((1, 20, 20), bool), (1, 4, 4))
    every = sliding_window_view(image[0, ..., 0].astype(float), (4, 4))
    chosen = []
    for diversity in (0.0, 0.75):
        matches = iterated(field, patterns, push=repulsion(mean, diversity)).matches
        energies = ((field[0, ..., 0] - every) ** 2 - diversity * (every - mean[0, ..., 0]) ** 2).sum((2, 3))
        chosen.append(tuple(matches.offsets[0, 0, 0, 1:]))
        assert chosen[-1] == np.unravel_index(energies.argmin(), energies.shape)
    assert chosen[0] != chosen[1]


def test_a_target_can_keep_the_contrast_of_its_field():
    field, mean = np.random.default_rng(0).integers(0, 256, (2, 1, 20, 20, 2), np.uint8)
    patterns = layout.patterns_of(field, np.ones((1, 20, 20), bool), (1, 4, 4))
    target = iterated(field, patterns, push=repulsion(mean, 0.5, contrast_kept=True)).target
    pushed, cells = field - 0.5 * mean, (0, 1, 2)
    expected = field.mean(cells) + (pushed - pushed.mean(cells)) * field.std(cells) / pushed.std(cells)
    assert abs(target - expected).max() <= 0.501


def test_patchmatch_spreads_one_lucky_match_over_the_field():
    image = np.random.default_rng(0).integers(0, 256, (1, 48, 48, 1), np.uint8)
    patterns = layout.patterns_of(image, np.ones((1, 48, 48), bool), (1, 8, 8))
    piece = image[:, 5:45, 3:43]
    result = iterated(piece, patterns, draws=60, count=4)
    assert np.mean((result.matches.offsets == (0, 5, 3)).all(-1)) > 0.95
    assert np.mean(result.field == piece) > 0.9


def test_penalties_rise_on_the_kinds_that_are_overused():
    generator = np.random.default_rng(0)
    image = generator.integers(0, 256, (1, 30, 30, 1), np.uint8)
    patterns = layout.patterns_of(image, np.ones((1, 30, 30), bool), (1, 4, 4))
    usage = pattern_usage(patterns, 8, 0.3)
    matches = iterated(image // 2, patterns, usage=usage).matches
    kinds = [usage.kinds[tuple(side.start for side in pattern)] for *_, pattern in patches(matches, patterns.size)]
    excess = (np.bincount(kinds, minlength=8) + 1) / (usage.shares * len(kinds) + 1)
    assert usage.penalties == pytest.approx(np.clip(excess**0.3, 0.5, 2))
    assert usage.penalties[:4].max() > 1 > usage.penalties[4:].max()  # the first split is into dark and bright


def test_finer_patches_inherit_the_offset_of_the_nearest_coarse_one():
    coarse, fine = lattice((1, 4, 8), (1, 4, 4), (1, 4, 4)), lattice((1, 8, 16), (1, 4, 4), (1, 4, 4))
    coarse.offsets[...] = np.where(coarse.x[:, None] == 0, (0, 1, 2), (0, 3, -4))
    inherit(fine, coarse, size=(1, 4, 4), old_size=(1, 4, 4), ratio=(1, 2, 2))
    assert (fine.offsets == np.where(fine.x[:, None] < 8, (0, 2, 4), (0, 6, -8))).all()


def test_patches_outside_the_mask_are_left_alone():
    image, field = np.random.default_rng(0).integers(0, 256, (2, 1, 20, 20, 1), np.uint8)
    patterns = layout.patterns_of(image, np.ones((1, 20, 20), bool), (1, 4, 4))
    result = iterated(field, patterns, active=np.indices((1, 17, 17))[2] < 6)
    assert ((result.matches.offsets[..., 0] == UNMATCHED) == (result.matches.x >= 6)).all()
    assert np.array_equal(result.field[:, :, 9:], field[:, :, 9:])
    assert np.mean(result.field[:, :, :6] == field[:, :, :6]) < 0.1


def test_data_of_one_coarse_cell_are_averaged():
    places = np.array([[0, 0, 0], [0, 3, 4], [5, 6, 0]])
    cells, means, counts = relocated(places, np.array([[10], [30], [255]]), shape=(1, 2, 2), factor=(1, 4, 4))
    assert cells.T.tolist() == [[0, 0, 1], [0, 1, 0]]
    assert means.tolist() == [[20], [255]]
    assert counts.tolist() == [2, 1]


def test_histogram_matching_equals_matching_by_rank():
    generator = np.random.default_rng(0)
    field = generator.integers(90, 130, (700, 2), np.uint8)
    inside = np.arange(700) % 7 > 0
    reference = (255 * generator.random((200, 2)) ** 3).astype(np.uint8)
    result = field.copy()
    match_histograms(result, inside, histograms(reference), np.ones((2, 256), np.int64), np.ones((2, 256)))
    assert np.array_equal(result[~inside], field[~inside])
    for own, wanted, found in zip(field[inside].T, reference.T, result[inside].T):
        ranked = np.sort(wanted).repeat(3)
        assert abs(found - [ranked[np.sort(own) == value].mean() for value in own]).max() <= 0.501


def test_local_matching_removes_a_trend():
    noise = np.random.default_rng(0).integers(0, 100, (1, 40, 200, 1))
    field = (noise + np.arange(200)[:, None] * 0.7).astype(np.uint8)
    matched = match_locally(field, histograms(field), (1, 40, 40)).astype(float)
    assert abs(matched[:, :, :100].mean() - matched[:, :, 100:].mean()) < 7  # from 70


@pytest.mark.parametrize(("spacing", "bilinear"), [((2, 2, 2), False), ((1, 0.5, 0.5), False), ((1, 0.5, 0.5), True)])
def test_resampling_equals_the_plain_filter(spacing, bilinear):
    values = expected = np.random.default_rng(0).random((5, 9, 12, 2))
    shape = tuple(np.ceil(np.divide(values.shape[:3], spacing)).astype(int).tolist())
    for axis, (old, new, gap) in enumerate(zip(values.shape, shape, spacing)):
        matrix = np.zeros((new, old))
        for row, cell in itertools.product(range(new), range(-9, old + 9)):
            distance = (cell + 0.5 - (row + 0.5) * gap) / max(gap, 1)
            lanczos = np.sinc(distance) * np.sinc(distance / 3) * (abs(distance) < 3)
            matrix[row, np.clip(cell, 0, old - 1)] += max(1 - abs(distance), 0) if bilinear else lanczos
        expected = np.moveaxis(np.tensordot(matrix / matrix.sum(1, keepdims=True), expected, (1, axis)), 0, axis)
    assert resample(values, shape, spacing, bilinear) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("shape", "size"), [((1, 70, 90), (1, 12, 5)), ((6, 9, 11), (3, 1, 11))])
def test_patch_sums_equal_the_plain_ones(shape, size):
    values = np.random.default_rng(0).integers(255**2, size=shape)
    assert np.array_equal(layout.patch_sums(values, size), sliding_window_view(values, size).sum((3, 4, 5)))
