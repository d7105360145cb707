"""The search of a whole training image: screen coarsely, then refine exactly.

Screening compares a sample of the template's cells, the *probes*, with every other position along
each axis, 32 positions to an instruction. The best few then move downhill on the exact distance.
"""

from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..jit import inlined, step
from ..variable import UNKNOWN
from .chance import below, scattering_stride, uniform
from .image import SearchImage, cell_at, holds_patch, offset_of
from .shortlist import Shortlist, clear, holds, new_shortlist, offer, worst
from .template import CELLS, POINTS, SEGMENTS, Template, distance
from .vectors import (
    LANES,
    add_saturating,
    all_bytes,
    all_shorts,
    both,
    differs,
    exceeds,
    lane_bits,
    load,
    lowest_bit,
    multiply,
    multiply_high,
    popcount,
    store,
    subtract,
    widen,
)

# The probes' weights sum to this. A byte then saturates only where most probes disagree.
_WEIGHT_UNITS = 448


class Screen(NamedTuple):
    """A search's settings and scratch space."""

    samples: int  # of the template's cells
    most_runs: int  # of 32 positions; a larger image is searched in a random part
    probe_offsets: np.ndarray
    probe_codes: np.ndarray  # each repeated over the lanes
    probe_weights: np.ndarray
    scores: np.ndarray
    screened: Shortlist


def new_screen(samples: int, most_runs: int, kept: int) -> Screen:
    """Return a screen that hands its best `kept` positions on to be refined."""
    probes = 2 * _WEIGHT_UNITS + samples
    return Screen(
        samples,
        most_runs,
        np.empty(probes, np.int64),
        np.empty(probes * LANES, np.uint8),
        np.empty(probes * LANES, np.uint8),
        np.empty(LANES, np.uint16),
        new_shortlist(kept),
    )


@inlined
def _set_probe(
    screen: Screen, image: SearchImage, probe: int, offset: int, column: int, phase: int, code: int, weight: int
) -> None:
    shifted = column + phase
    screen.probe_offsets[probe] = offset - column + (shifted & 1) * (image.strides[2] // 2) + (shifted >> 1)
    store(screen.probe_codes, probe * LANES, all_bytes(code))
    store(screen.probe_weights, probe * LANES, all_bytes(min(weight, 255)))


@step
def _choose_probes(screen: Screen, template: Template, image: SearchImage, phase: int, state: np.ndarray) -> int:
    """Take a stratified sample of the cells, and the points by weight. Return how many probes that gives."""
    cells = template.counts[CELLS]
    whole = template.cell_weight[0] * cells
    for point in range(template.counts[POINTS]):
        whole += template.point_weights[point]
    unit = max(whole, 1e-30) / _WEIGHT_UNITS
    cell_units = template.cell_weight[0] * cells / unit
    samples = min(screen.samples, cells, int(cell_units) + 1)
    probes = passed = 0
    wanted = below(state, cells // max(samples, 1))
    for segment in range(template.counts[SEGMENTS]):
        known = lane_bits(differs(load(template.segment_codes, segment * LANES), all_bytes(UNKNOWN)))
        while probes < samples and wanted < passed + popcount(known):
            rest = known
            for _ in range(wanted - passed):
                rest &= rest - 1
            lane = lowest_bit(rest)
            offset, column = template.segment_offsets[segment] + lane, template.segment_columns[segment] + lane
            code = template.segment_codes[segment * LANES + lane]
            _set_probe(screen, image, probes, offset, column, phase, code, max(int(cell_units / samples + 0.5), 1))
            probes += 1
            wanted = probes * cells // samples + below(state, cells // samples)
        passed += popcount(known)
    carried = uniform(state)
    for point in range(template.counts[POINTS]):
        carried += template.point_weights[point] / unit
        if carried >= 1:
            offset, column = template.point_offsets[point], template.point_columns[point]
            _set_probe(screen, image, probes, offset, column, phase, template.point_codes[point], int(carried))
            probes += 1
            carried -= int(carried)
    return probes


@inlined
def score_run(screen: Screen, image: SearchImage, probes: int, start: int) -> None:
    """Set `screen.scores` to the probes' weighted misfit at 32 lattice positions from `start` on."""
    if image.categorical:
        mismatches = all_bytes(0)
        for probe in range(probes):
            found = load(image.lattice, start + screen.probe_offsets[np.uint64(probe)])
            wrong = differs(found, load(screen.probe_codes, probe * LANES))
            mismatches = add_saturating(mismatches, both(wrong, load(screen.probe_weights, probe * LANES)))
        store(screen.scores, 0, widen(mismatches))
    else:
        squares = all_shorts(0)
        for probe in range(probes):
            found = load(image.lattice, start + screen.probe_offsets[np.uint64(probe)])
            difference = subtract(widen(found), widen(load(screen.probe_codes, probe * LANES)))
            weight = all_shorts(screen.probe_weights[np.uint64(probe * LANES)] << 8)
            squares = add_saturating(squares, multiply_high(multiply(difference, difference), weight))
        store(screen.scores, 0, squares)


@step
def _screen(
    screen: Screen, template: Template, image: SearchImage, size: Triple, phase: Triple, state: np.ndarray
) -> None:
    """Offer the positions `phase` + 2k to `screen.screened`."""
    layers = (image.shape[0] - size[0] - phase[0]) // 2 + 1
    rows = (image.shape[1] - size[1] - phase[1]) // 2 + 1
    columns = (image.shape[2] - size[2] - phase[2]) // 2 + 1
    runs_a_row = (columns + LANES - 1) // LANES
    runs = layers * rows * runs_a_row
    if min(layers, rows, columns) <= 0:
        return
    margin = image.origin % image.strides[2]
    probes = _choose_probes(screen, template, image, margin + phase[2], state)
    run, stride = below(state, runs), scattering_stride(state, runs)
    for visited in range(runs):
        if visited >= screen.most_runs and worst(screen.screened) < np.inf:
            break
        run = (run + stride) % runs
        row, first = divmod(run, runs_a_row)
        z, y, first = 2 * (row // rows) + phase[0], 2 * (row % rows) + phase[1], first * LANES
        score_run(screen, image, probes, image.origin - margin + offset_of(image, z, y, first))
        too_far = lane_bits(exceeds(load(screen.scores, 0), all_shorts(int(min(worst(screen.screened), 65535)))))
        lanes = ~too_far & ((1 << min(columns - first, LANES)) - 1)
        while lanes:
            lane = lowest_bit(lanes)
            lanes &= lanes - 1
            x = 2 * (first + lane) + phase[2]
            score = screen.scores[lane] + uniform(state)  # the fraction breaks ties
            if score < worst(screen.screened) and holds_patch(image, z, y, x, size):
                offer(screen.screened, score, image.origin + offset_of(image, z, y, x))


@step
def descend(template: Template, image: SearchImage, size: Triple, position: int, best: Shortlist) -> None:
    """Move `position` by a cell along each axis where that lowers its distance, and offer it to `best`."""
    z, y, x = cell_at(image, position)
    lowest = distance(template, image, position, np.inf)
    for axis in range(3):
        for sign in (-1, 1):
            dz, dy, dx = sign * (axis == 2), sign * (axis == 0), sign * (axis == 1)
            if holds_patch(image, z + dz, y + dy, x + dx, size):
                moved = position + offset_of(image, dz, dy, dx)
                found = distance(template, image, moved, lowest)
                if found < lowest:
                    lowest, position, z, y, x = found, moved, z + dz, y + dy, x + dx
                    break
    if not holds(best, position):
        offer(best, lowest, position)


@step
def search(
    screen: Screen, template: Template, image: SearchImage, size: Triple, best: Shortlist, state: np.ndarray
) -> None:
    """Fill `best` with patches of `size` near `template`. It stays empty only if no patch is wholly known."""
    clear(screen.screened)
    clear(best)
    first = below(state, 8)
    for attempt in range(8):
        bits = first ^ attempt
        _screen(screen, template, image, size, (bits >> 2, (bits >> 1) & 1, bits & 1), state)
        if worst(screen.screened) < np.inf:
            break
    for position in screen.screened.positions:
        if position >= 0:
            descend(template, image, size, position, best)
