"""The class search against the processor's popcount rate, in cells compared a nanosecond, on `channels`."""

import math
from collections.abc import Iterator

import numba
import numpy as np

from terraquilt.core.kernels.simd import popcount
from terraquilt.core.search.screen import search_near
from terraquilt.core.search.template import read_template
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.quilt import Quilt

from ..measuring import seconds, table
from ..quality.images import generated

WORDS, REPEATS = 1024, 2000


@numba.njit
def _masked_popcounts(words, masks):
    mismatches = 0
    for template in range(REPEATS):
        for word in range(len(words)):
            mismatches += popcount((words[word] ^ template) & masks[word])
    return mismatches


@numba.njit
def _searches(state, size, overlap):
    canvas, template, image, positions = state.canvas, state.template, state.model.image, 0
    for repeat in range(REPEATS):
        corner = (0, 7 * repeat % 200, 11 * repeat % 200)
        read_template(template, image, canvas.codes, canvas.shape, corner, size, (overlap, (0, 0, 0)))
        positions += search_near(state.screen, template, image, size, size, 999, state.best, state.random_state)
    return positions


def rows() -> Iterator[tuple]:
    words = np.random.default_rng(0).integers(2**63, size=(2, WORDS))
    peak = 64 * WORDS * REPEATS / seconds(lambda: _masked_popcounts(*words)) / 1e9
    yield "XOR, AND and popcount on words in the cache", peak, 1.0
    values, generator = generated("channels"), np.random.default_rng(0)
    method = Quilt(make_problem(values, values.shape))
    state = method.method.new_state(generator)
    method.path.lay(state, generator)
    nanoseconds = 1e9 * seconds(lambda: _searches(state, method.patch, method.overlap))
    made = _searches(state, method.patch, method.overlap) * state.screen.probes.samples / nanoseconds
    yield "the search: comparisons that it makes", made, made / peak
    positions = math.prod(side - patch + 1 for side, patch in zip(values.shape, method.patch[1:]))
    spared = REPEATS * positions * int(state.template.cell_counts[0]) / nanoseconds
    yield "the same: comparisons of the exhaustive search that it stands for", spared, spared / peak


def main() -> None:
    table(("Loop", "cells a nanosecond", "× the popcount rate"), rows())
