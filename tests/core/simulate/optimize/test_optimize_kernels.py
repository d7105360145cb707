"""The kernels that gosim and varmax share, against plain twins."""

import itertools

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from terraquilt.core.simulate.optimize import patterns as layout
from terraquilt.core.simulate.optimize.e_step import data_weights, new_search
from terraquilt.core.simulate.optimize.histogram import histograms, match_histograms, match_locally
from terraquilt.core.simulate.optimize.iteration import NO_REPULSION, Repulsion, iterate, new_workspace
from terraquilt.core.simulate.optimize.m_step import compose
from terraquilt.core.simulate.optimize.matches import inherit, lattice
from terraquilt.core.simulate.optimize.pyramid import resample
from terraquilt.core.simulate.optimize.relocate import NO_SCALE_DATA, relocate
from terraquilt.core.simulate.optimize.usage import NO_USAGE, pattern_usage

ALL = 10**6


def iterated(field, patterns, data=NO_SCALE_DATA, repulsion=NO_REPULSION, gain=1, draws=ALL, count=1, usage=NO_USAGE):
    """Return the new field, the matches, the last target and the data's weights."""
    field, workspace = field.copy(), new_workspace(field.shape)
    matches = lattice(field.shape[:3], patterns.size, tuple(min(side, 2) for side in patterns.size))
    weights = data_weights(patterns, 0.5)
    search = new_search(patterns, draws, 64, weights, gain)
    flat, unmatched, state = field.reshape(-1, field.shape[3]), np.zeros((0, 256), np.int64), np.ones(1, np.uint64)
    iterate(flat, matches, usage, patterns, data, unmatched, repulsion, search, workspace, state, 0, count)
    return field, matches, workspace.target.view(np.int16), weights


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
    ("size", "channels", "count", "gain", "diversity", "strips"),
    [
        ((1, 5, 7), 1, 0, 1, 0.0, True),
        ((1, 4, 3), 1, 12, 1.3, 0.4, True),
        ((2, 3, 9), 5, 30, 1, 0.25, True),
        ((3, 4, 5), 2, 5, 1.3, 0.0, False),
    ],
)
def test_an_exhaustive_iteration_equals_the_plain_one(size, channels, count, gain, diversity, strips, monkeypatch):
    if not strips:
        monkeypatch.setattr(layout, "_MAX_STRIP_BYTES", 0)
    generator = np.random.default_rng(count)
    shape = (1 if size[0] == 1 else 5, 9, 12)
    image = generator.integers(0, 256, (size[0] + 1, 11, 14, channels), np.uint8)
    known = np.ones(image.shape[:3], bool)
    known[0, 2, 3] = False
    field, mean = generator.integers(0, 256, (2, *shape, channels), np.uint8)
    places = np.array(np.unravel_index(generator.choice(np.prod(shape), count, replace=False), shape))
    data = relocate(places, generator.integers(0, 256, (count, channels)), shape, (1, 1, 1), size)
    patterns = layout.patterns_of(image, known, size)
    repulsion = Repulsion(mean.astype(np.float32).ravel(), diversity, False)

    result, matches, target, weights = iterated(field, patterns, data, repulsion, gain)

    assert abs(target - (field - diversity * mean) / (1 - diversity)).max() <= 0.501
    usable = sliding_window_view(known, size).all((3, 4, 5))
    every = np.moveaxis(sliding_window_view(image, size, (0, 1, 2))[usable], 1, -1).astype(float)
    for node, cells, pattern in patches(matches, size):
        at_data, values = (data.known[cells], data.values[cells]) if count else (np.zeros(1), 0)
        weight = at_data * float(weights[int(at_data.sum()) // channels])
        tried = np.concatenate([every, image[pattern][None]])
        numerators = ((target[cells] + weight * values) * tried).sum((1, 2, 3, 4), keepdims=True)
        gains = np.clip(numerators / ((1 + weight) * tried**2).sum((1, 2, 3, 4), keepdims=True), 1 / gain, gain)
        energies = ((target[cells] - gains * tried) ** 2 + weight * (values - gains * tried) ** 2).mean((1, 2, 3, 4))
        assert known[pattern].all()
        assert [energies[-1], matches.misfits[node]] == pytest.approx([energies.min()] * 2, rel=1e-6)
        assert matches.gains[node] == pytest.approx(gains[-1].item())
    for channel in range(channels):
        mean, heaviest = plain_update(matches, image[..., channel], size, shape)
        assert abs(result[..., channel] - mean.clip(0, 255)).max() <= 0.501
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
        matches = iterated(field, patterns, repulsion=Repulsion(mean.astype(np.float32).ravel(), diversity, False))[1]
        energies = ((field[0, ..., 0] - every) ** 2 - diversity * (every - mean[0, ..., 0]) ** 2).sum((2, 3))
        chosen.append(tuple(matches.offsets[0, 0, 0, 1:]))
        assert chosen[-1] == np.unravel_index(energies.argmin(), energies.shape)
    assert chosen[0] != chosen[1]


def test_a_target_can_keep_the_contrast_of_its_field():
    field, mean = np.random.default_rng(0).integers(0, 256, (2, 1, 20, 20, 2), np.uint8)
    patterns = layout.patterns_of(field, np.ones((1, 20, 20), bool), (1, 4, 4))
    target = iterated(field, patterns, repulsion=Repulsion(mean.astype(np.float32).ravel(), 0.5, True))[2]
    pushed, cells = field - 0.5 * mean, (0, 1, 2)
    expected = field.mean(cells) + (pushed - pushed.mean(cells)) * field.std(cells) / pushed.std(cells)
    assert abs(target - expected).max() <= 0.501


def test_patchmatch_spreads_one_lucky_match_over_the_field():
    image = np.random.default_rng(0).integers(0, 256, (1, 48, 48, 1), np.uint8)
    patterns = layout.patterns_of(image, np.ones((1, 48, 48), bool), (1, 8, 8))
    piece = image[:, 5:45, 3:43]
    result, matches, *_ = iterated(piece, patterns, draws=60, count=4)
    assert np.mean((matches.offsets == (0, 5, 3)).all(-1)) > 0.95
    assert np.mean(result == piece) > 0.9


def test_penalties_rise_on_the_kinds_that_are_overused():
    generator = np.random.default_rng(0)
    image = generator.integers(0, 256, (1, 30, 30, 1), np.uint8)
    patterns = layout.patterns_of(image, np.ones((1, 30, 30), bool), (1, 4, 4))
    usage = pattern_usage(patterns, 8, 0.3)
    matches = iterated(image // 2, patterns, usage=usage)[1]
    kinds = [usage.kinds[tuple(side.start for side in pattern)] for *_, pattern in patches(matches, patterns.size)]
    excess = (np.bincount(kinds, minlength=8) + 1) / (usage.shares * len(kinds) + 1)
    assert usage.penalties == pytest.approx(np.clip(excess**0.3, 0.5, 2))
    assert usage.penalties[:4].max() > 1 > usage.penalties[4:].max()  # the first split is into dark and bright


def test_finer_patches_inherit_the_offset_of_the_nearest_coarse_one():
    coarse, fine = lattice((1, 4, 8), (1, 4, 4), (1, 4, 4)), lattice((1, 8, 16), (1, 4, 4), (1, 4, 4))
    coarse.offsets[...] = np.where(coarse.x[:, None] == 0, (0, 1, 2), (0, 3, -4))
    inherit(fine, coarse, (1, 4, 4), (1, 4, 4), (1, 2, 2))
    assert (fine.offsets == np.where(fine.x[:, None] < 8, (0, 2, 4), (0, 6, -8))).all()


def test_data_of_one_coarse_cell_are_averaged():
    places = np.array([[0, 0, 0], [0, 3, 4], [5, 6, 0]])
    data = relocate(places, np.array([[10], [30], [255]]), (1, 2, 2), (1, 4, 4), (1, 1, 2))
    assert data.values[0, ..., 0].tolist() == [[0, 20], [255, 0]]
    assert data.known[0, ..., 0].tolist() == [[0, 1], [1, 0]]
    assert data.near.ravel().tolist() == [1, 1]


def test_histogram_matching_equals_matching_by_rank():
    generator = np.random.default_rng(0)
    field = generator.integers(90, 130, (600, 2), np.uint8)
    reference = (255 * generator.random((200, 2)) ** 3).astype(np.uint8)
    result = field.copy()
    match_histograms(result, histograms(reference), np.ones((2, 256), np.int64), np.ones((2, 256)))
    for own, wanted, found in zip(field.T, reference.T, result.T):
        ranked = np.sort(wanted).repeat(3)
        assert abs(found - [ranked[np.sort(own) == value].mean() for value in own]).max() <= 0.501


def test_local_matching_removes_a_trend():
    noise = np.random.default_rng(0).integers(0, 100, (1, 40, 200, 1))
    field = (noise + np.arange(200)[:, None] * 0.7).astype(np.uint8)
    matched = match_locally(field, histograms(field), (1, 40, 40)).astype(float)
    assert abs(matched[:, :, :100].mean() - matched[:, :, 100:].mean()) < 7  # from 70


@pytest.mark.parametrize("spacing", [(2, 2, 2), (1, 0.5, 0.5)])
def test_resampling_equals_the_plain_lanczos_filter(spacing):
    values = expected = np.random.default_rng(0).random((5, 9, 12, 2))
    shape = tuple(np.ceil(np.divide(values.shape[:3], spacing)).astype(int).tolist())
    for axis, (old, new, gap) in enumerate(zip(values.shape, shape, spacing)):
        matrix = np.zeros((new, old))
        for row, cell in itertools.product(range(new), range(-9, old + 9)):
            distance = (cell + 0.5 - (row + 0.5) * gap) / max(gap, 1)
            matrix[row, np.clip(cell, 0, old - 1)] += np.sinc(distance) * np.sinc(distance / 3) * (abs(distance) < 3)
        expected = np.moveaxis(np.tensordot(matrix / matrix.sum(1, keepdims=True), expected, (1, axis)), 0, axis)
    assert resample(values, shape, spacing) == pytest.approx(expected, abs=1e-5)
