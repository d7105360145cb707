"""How far each engine's inner loop is from the processor's limit, in cells compared a nanosecond, on `channels`.

The limit is a bare loop of the same vector instructions, on bytes in the first cache. An engine's rate includes all
that surrounds its loop: reading a template and refining the best, drawing candidates and the M-step, or adding noise.
"""

from collections.abc import Iterator

import numpy as np

from terraquilt.core.kernels import simd
from terraquilt.core.kernels.jit import kernel
from terraquilt.core.kernels.random import new_random_state
from terraquilt.core.search import data_event
from terraquilt.core.search.screen import search_near
from terraquilt.core.search.template import read_template
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.optimize.steps import e_step, iteration, matches, patterns, scale_data, usage
from terraquilt.core.simulate.optimize.steps.histogram import EVERYWHERE
from terraquilt.core.simulate.quilt import Quilt

from ..measuring import seconds, table
from ..quality.images import generated

_BYTES, _REPEATS = 8192, 2000
_PATTERN, _DRAWS = (1, 11, 11), 24
_NEIGHBOURS, _BLOCKS = 20, 192


@kernel
def _bare_mismatches(cells, weights):
    weight = simd.load(weights, 0)
    first = second = simd.all_bytes(0)
    for repeat in range(_REPEATS):
        code = simd.all_bytes(repeat)
        for start in range(0, _BYTES, 2 * simd.LANES):
            first = simd.add_saturating(first, simd.weighted_mismatch(simd.load(cells, start), code, weight))
            later = simd.load(cells, start + simd.LANES)
            second = simd.add_saturating(second, simd.weighted_mismatch(later, code, weight))
    simd.store(weights, 0, simd.add_saturating(first, second))


@kernel
def _bare_products(cells, values):
    sums = simd.all_integers(np.int32(0))
    for repeat in range(_REPEATS):
        factors = simd.load(values, repeat % simd.LANES)
        for start in range(0, _BYTES, simd.LANES):
            sums = simd.add(sums, simd.product_pairs(simd.widen_evens_first(simd.load(cells, start)), factors))
    return simd.long_total(sums)


@kernel
def _searches(state, size, overlap):
    canvas, template, image, positions = state.canvas, state.template, state.model.image, 0
    for repeat in range(_REPEATS):
        corner = (0, 7 * repeat % 200, 11 * repeat % 200)
        read_template(template, image, canvas.codes, canvas.shape, corner, size, (overlap, (0, 0, 0)))
        positions += search_near(state.screen, template, image, size, size, 999, state.best, state.random_state)
    return positions


@kernel
def _scans(image, event, random_state):
    for _ in range(_REPEATS):
        start = data_event.Match(data_event.NO_POSITION, data_event.MAX_SCORE)
        data_event.scan(image, event, image.order, _BLOCKS, 200, 0, start, random_state)


def _patch_search(image: np.ndarray, generator: np.random.Generator) -> float:
    method = Quilt(make_problem(image, image.shape))
    state = method.method.new_state(generator)
    method.path.lay(state, generator)
    compared = _searches(state, method.patch, method.overlap) * state.screen.probes.samples
    return compared / seconds(lambda: _searches(state, method.patch, method.overlap))


def _patchmatch(image: np.ndarray, generator: np.random.Generator) -> float:
    cells = (255 * image).astype(np.uint8)[None, ..., None]
    known = patterns.patterns_of(cells, np.ones(cells.shape[:3], bool), _PATTERN)
    found = matches.lattice(cells.shape[:3], _PATTERN, (1, 2, 2), matches.ALL_ACTIVE)
    search = e_step.new_search(known, draws=_DRAWS, reach=0, data_weights=e_step.data_weights(_PATTERN, 0, 0))
    free = iteration.Constraints(np.zeros((0, 256), np.int64), EVERYWHERE, np.zeros((0, 0), np.int16))
    noise = generator.integers(256, size=(image.size, 1), dtype=np.uint8)
    fixed = usage.NO_USAGE, known, scale_data.NO_SCALE_DATA, free, iteration.NO_PUSH, search
    scratch = iteration.new_workspace(cells.shape), new_random_state(generator)
    each = seconds(lambda: iteration.iterate(noise.copy(), found, *fixed, *scratch, 0, 1), 9)
    return found.gains.size * (_DRAWS + 3) * np.prod(_PATTERN) / each  # with the three that are propagated


def _event_scan(image: np.ndarray, generator: np.random.Generator) -> float:
    codes = image.astype(np.uint8).ravel()
    blocks = len(codes) // data_event.BLOCK
    order = generator.permutation(np.arange(blocks // 4, 3 * blocks // 4, dtype=np.int32))
    searched = data_event.EventImage(codes, np.full(blocks, -1, np.int64), order, data_event.noise_table())
    event = data_event.new_event(_NEIGHBOURS, 128)
    terms = event.classes
    terms.offsets[:_NEIGHBOURS] = generator.integers(-8, 8, (_NEIGHBOURS, 2)) @ (image.shape[1], 1)
    terms.codes[:_NEIGHBOURS], terms.weights[:_NEIGHBOURS] = generator.integers(2, size=_NEIGHBOURS), 8
    terms.size[0] = _NEIGHBOURS
    state = new_random_state(generator)
    return _REPEATS * _BLOCKS * data_event.BLOCK * _NEIGHBOURS / seconds(lambda: _scans(searched, event, state))


def _rows() -> Iterator[tuple]:
    image, generator = generated("channels"), np.random.default_rng(0)
    cells, values = generator.integers(256, size=_BYTES, dtype=np.uint8), np.arange(64, dtype=np.uint16)
    mismatches = _BYTES * _REPEATS / seconds(lambda: _bare_mismatches(cells, cells[: simd.LANES].copy()), 25)
    products = _BYTES * _REPEATS / seconds(lambda: _bare_products(cells, values), 25)
    for engine, loop, measure, limit in (
        ("`quilt`, `fpsim`", "weighted mismatches", _patch_search, mismatches),
        ("`gosim`, `varmax`", "sums of products", _patchmatch, products),
        ("`directsampling`", "weighted mismatches", _event_scan, mismatches),
    ):
        rate = measure(image, generator)
        yield engine, loop, rate / 1e9, limit / 1e9, f"{rate / limit:.0%}"


def main() -> None:
    table(("Methods", "Loop", "Rate", "Limit", "Share of the limit"), _rows())
