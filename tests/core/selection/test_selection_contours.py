"""Each step of the paper's method, against a plain twin or a known answer."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from terraquilt.core import select_image
from terraquilt.core.selection import contours
from terraquilt.core.selection.contours import contour_events, contour_segments, thresholds, triangulate
from terraquilt.core.selection.events import SampleCells, events_at_nodes


def scattered(seed, count=60, layers=1):
    generator = np.random.default_rng(seed)
    cells = np.unique(generator.integers(0, (layers, 50, 50), (count, 3)), axis=0)
    return SampleCells.at(cells, generator.integers(3, size=len(cells)).astype(float))


def plain_events(samples, triangles, radius, steps):
    classes, points = samples.values, samples.positions
    redundant = np.bincount(classes.astype(int)).argmax()
    for inside, start in itertools.product(set(classes) - {redundant}, triangles):
        if len({classes[corner] == inside for corner in start}) == 2:
            centre, event, front, seen = points[list(start)].mean(axis=0), set(start), [start], {start: 0}
            for triangle in front:
                for other in triangles - set(seen) if seen[triangle] < steps else ():
                    shared, (added, *_) = triangle & other, other - triangle
                    crossed = len(shared) == len(start) - 1 and len({classes[c] == inside for c in shared}) == 2
                    if crossed and (added in start or np.linalg.norm(points[added] - centre) <= radius):
                        event.add(added)
                        seen[other] = seen[triangle] + 1
                        front.append(other)
            yield sorted(event)


@settings(max_examples=20)
@given(
    st.integers(0, 10**6), st.sampled_from([1, 20]), st.sampled_from([1.0, 9.1, 14.3]), st.sampled_from([None, 1, 3, 5])
)
def test_events_grow_along_transitions_as_far_as_the_radius_and_the_count(seed, layers, radius, most):
    samples = scattered(seed, 60 if layers == 1 else 20, layers)
    mesh = triangulate(samples.positions)
    members = contour_events(samples, mesh, samples.values.astype(np.uint8), radius, most).members
    triangles = set(map(frozenset, mesh.corners[mesh.kept].tolist()))
    expected = plain_events(samples, triangles, radius, np.inf if most is None else most // 2)
    assert sorted(sorted(event[event >= 0]) for event in members) == sorted(expected)


def test_an_event_of_n_triangles_has_at_most_n_plus_two_samples():
    samples = scattered(0)
    for count in (1, 3, 5):
        events = contour_events(samples, triangulate(samples.positions), samples.values.astype(np.uint8), 99.0, count)
        assert (events.members >= 0).sum(axis=1).max() == count + 2


def test_a_far_sample_is_nobody_s_neighbour():
    cells = np.array([*itertools.product([0], range(0, 50, 10), range(0, 50, 10)), (0, 200, 20)])
    mesh = triangulate(cells.astype(float))
    assert mesh.kept.sum() == 32 and len(cells) - 1 not in mesh.corners[mesh.kept]


@settings(max_examples=20)
@given(st.integers(0, 10**6))
def test_thresholds_are_the_maxima_of_equation_3(seed):
    samples = scattered(seed)
    values = np.random.default_rng(seed).beta(0.4, 0.4, len(samples.values)) * 30 - 7
    mesh = triangulate(samples.positions)
    levels, sharpness = np.linspace(values.min(), values.max(), 256), np.zeros(256)
    for i, j in {link for corners in mesh.corners[mesh.kept] for link in itertools.combinations(sorted(corners), 2)}:
        rise, middle = abs(values[i] - values[j]), (values[i] + values[j]) / 2
        bell = np.exp(-((levels - middle) ** 2) / (2 * (rise / 4) ** 2))
        sharpness += rise / np.linalg.norm(samples.positions[i] - samples.positions[j]) * bell
    padded, kept = np.pad(sharpness, 1), []
    for level in np.argsort(-sharpness):
        peak = padded[level] < sharpness[level] >= max(padded[level + 2], 0.1 * sharpness.max())
        if peak and all(abs(level - other) >= 25 for other in kept):
            kept.append(level)
    found = thresholds(samples._replace(values=values), mesh)
    np.testing.assert_allclose(found, levels[sorted(kept)], atol=1.01 * (levels[1] - levels[0]))


def test_terraces_are_cut_halfway_up_each_step():
    cells = np.array(list(itertools.product([0], range(0, 60, 5), range(0, 60, 5))))
    samples = SampleCells.at(cells, np.array([0.0, 4, 10])[cells[:, 2] // 20])
    lines = contour_segments(samples, categorical=False)
    assert list(lines) == pytest.approx([2, 7], abs=0.1)
    assert [set(line[..., 1].ravel()) for line in lines.values()] == [{17.5}, {37.5}]


def test_compatibility_is_equation_5_on_matches_a_place():
    samples = np.array([[1, 0], [0, np.nan]])  # one triangle, so one event
    once_in_four, twice_in_two = [[1, 0, 0], [0, 0, 0], [0, 0, 0]], [[1, 0, 1, 0], [0, 0, 0, 0]]
    ranking = select_image([once_in_four, twice_in_two, np.ones((3, 3))], samples, "contours")
    assert ranking.compatibility == pytest.approx(np.array([1 / 4, 2 / 3, 0]) / (1 / 4 + 2 / 3))


def test_too_many_events_are_thinned(monkeypatch):
    samples = scattered(0)
    arguments = (samples, triangulate(samples.positions), samples.values.astype(np.uint8), None)
    every = contour_events(*arguments).members.tolist()
    monkeypatch.setattr(contours, "MAX_EVENTS", 20)
    thinned = contour_events(*arguments).members.tolist()
    assert 18 <= len(thinned) <= 20 < len(every) and all(event in every for event in thinned)


def test_the_baselines_take_the_samples_around_every_node_or_one_in_a_hundred():
    samples = scattered(1)
    low, high = samples.cells.min(axis=0), samples.cells.max(axis=0)
    nodes = np.argwhere(np.ones(high - low + 1)) + low
    within = np.linalg.norm(nodes[:, None] - samples.cells, axis=2) <= 6
    expected = [np.flatnonzero(row).tolist() for row in within if row.sum() > 1]
    assert [sorted(event[event >= 0]) for event in events_at_nodes(samples, 6, False).members] == expected
    wide = SampleCells.at(np.array([[0, 0, 0], [0, 50, 50], [0, 199, 199]]), np.zeros(3))
    assert len(events_at_nodes(wide, 500, True).members) == 400


def test_boreholes_are_stretched_until_they_are_as_dense_across_as_along():
    cells = np.array(list(itertools.product(range(10), range(0, 36, 12), range(0, 36, 12))))
    assert SampleCells.at(cells, np.zeros(len(cells))).stretch == 12
    assert scattered(0, layers=20).stretch == 1
