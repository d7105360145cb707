"""The search for a data event, against a plain twin."""

import numpy as np
import pytest

from terraquilt.core.kernels.jit import kernel
from terraquilt.core.kernels.random import new_random_state
from terraquilt.core.search import data_event
from terraquilt.core.search.data_event import BLOCK, MAX_SCORE, NO_POSITION, EventImage, Match, distance_at, scan

BLOCKS = 12
INNER = np.arange(1, BLOCKS - 1, dtype=np.int32)
CLASS_UNIT = 37


@kernel
def search(image, event, temperature, threshold, random_state, distances, found):
    for position in range(BLOCK, len(distances) - BLOCK):
        distances[position] = distance_at(image, event, position)
    for draw in range(len(found)):
        start = Match(NO_POSITION, MAX_SCORE)
        best = scan(image, event, image.order, BLOCKS, temperature, threshold, start, random_state)
        found[draw, 0], found[draw, 1] = best


def searched(codes, allowed, terms, temperature=0, threshold=0, draws=1):
    event = data_event.new_event(40, CLASS_UNIT)
    for kind, rows in terms.items():
        own = getattr(event, kind)
        own.offsets[: len(rows)], own.codes[: len(rows)], own.weights[: len(rows)] = np.transpose(rows)
        own.size[0] = len(rows)
    image = EventImage(codes, np.packbits(allowed, bitorder="little").view("<i8"), INNER, data_event.noise_table())
    distances, found = np.zeros(BLOCKS * BLOCK, np.int64), np.zeros((draws, 2), np.int64)
    search(image, event, temperature, threshold, new_random_state(np.random.default_rng(0)), distances, found)
    return distances, found


def plain_distance(codes, terms, position):
    def read(kind):
        return [(int(codes[position + offset]), code, weight) for offset, code, weight in terms[kind].tolist()]

    distance = sum(weight for found, code, weight in read("penalties") if found == code)
    distance += sum(weight for found, code, weight in read("demands") if found != code)
    distance += sum((found - code) ** 2 * weight // 65536 for found, code, weight in read("values"))
    distance += CLASS_UNIT * min(sum(weight for found, code, weight in read("classes") if found != code), 255)
    return min(distance, MAX_SCORE)


@pytest.mark.parametrize("seed", range(8))
def test_the_scan_finds_the_candidate_that_a_plain_search_finds(seed):
    generator, plane = np.random.default_rng(seed), BLOCKS * BLOCK
    codes = np.r_[generator.integers(0, 3, plane), generator.integers(0, 255, plane)].astype(np.uint8)
    allowed = generator.random(plane) < 0.7

    def rows(most, start, levels, heaviest):
        return generator.integers(
            [start - BLOCK, 0, 1], [start + BLOCK, levels, heaviest], (generator.integers(1, most), 3)
        )

    terms = {
        "penalties": rows(6, 0, 3, 9000),
        "demands": rows(4, 0, 3, 20000),
        "values": rows(14, plane, 255, 30000),
        "classes": rows(40, 0, 3, 30),
    }
    distances, [(position, score)] = searched(codes, allowed, terms)
    inner = np.arange(BLOCK, plane - BLOCK)
    expected = np.array([plain_distance(codes, terms, each) for each in inner])
    assert distances[inner].tolist() == expected.tolist()
    assert allowed[position]
    assert score == distances[position] == expected[allowed[inner]].min()


@pytest.mark.parametrize("matches", [None, 32])
def test_a_position_is_drawn_by_its_distance_whether_or_not_the_scan_stops_early(matches):
    codes = np.random.default_rng(1).integers(0, 3, BLOCKS * BLOCK).astype(np.uint8)
    temperature = 1000
    threshold = int(temperature * (data_event.NOISE_ZERO - np.log(matches))) if matches else 0
    terms = {"penalties": [(0, 1, temperature), (0, 2, 2 * temperature)]}
    _, found = searched(codes, np.ones(len(codes), bool), terms, temperature, threshold, draws=4000)
    chances = np.bincount(codes[BLOCK:-BLOCK]) * np.exp(-np.arange(3))
    assert np.bincount(codes[found[:, 0]]) / len(found) == pytest.approx(chances / chances.sum(), abs=0.03)
