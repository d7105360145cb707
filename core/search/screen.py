"""The search of a whole training image: screen coarsely, then refine exactly.

Screening compares a sample of the template's cells, the *probes*, with every other position along
each axis, 32 positions to an instruction. The best few then move downhill on the exact distance.
"""

from typing import Any, NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined, step
from ..kernels.random import integer_below, scattering_stride, uniform
from ..kernels.simd import (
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
from ..variable import UNKNOWN
from .image import SearchImage, cell_at, holds_patch, offset_of
from .shortlist import Shortlist, clear, holds, new_shortlist, offer, worst
from .template import CELLS, POINTS, SEGMENTS, Template, distance

# The probes' weights sum to this. A byte then saturates only where most probes disagree.
_WEIGHT_UNITS = 448
_TILE_ROWS = 4


class Screen(NamedTuple):
    """A search's settings and scratch space."""

    samples: int  # of the template's cells
    most_tiles: int  # of 4 × 32 positions; a larger image is searched in a random part
    probe_offsets: np.ndarray
    probe_codes: np.ndarray  # each repeated over the lanes
    probe_weights: np.ndarray
    scores: np.ndarray
    screened: Shortlist


def new_screen(samples: int, most_tiles: int, kept: int) -> Screen:
    """Return a screen that hands its best `kept` positions on to be refined."""
    probes = 2 * _WEIGHT_UNITS + samples
    return Screen(
        samples,
        most_tiles,
        np.empty(probes, np.int64),
        np.empty(probes * LANES, np.uint8),
        np.empty(probes * LANES, np.uint8),
        np.empty(_TILE_ROWS * LANES, np.uint16),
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
def _choose_probes(screen: Screen, template: Template, image: SearchImage, phase: int, random_state: np.ndarray) -> int:
    """Take a stratified sample of the cells, and the points by weight. Return how many probes that gives."""
    cells = template.counts[CELLS]
    whole = template.cell_weight[0] * cells
    for point in range(template.counts[POINTS]):
        whole += template.point_weights[point]
    unit = max(whole, 1e-30) / _WEIGHT_UNITS
    cell_units = template.cell_weight[0] * cells / unit
    samples = min(screen.samples, cells, int(cell_units) + 1)
    probes = passed = 0
    wanted = integer_below(random_state, cells // max(samples, 1))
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
            wanted = probes * cells // samples + integer_below(random_state, cells // samples)
        passed += popcount(known)
    carried = uniform(random_state)
    for point in range(template.counts[POINTS]):
        carried += template.point_weights[point] / unit
        if carried >= 1:
            offset, column = template.point_offsets[point], template.point_columns[point]
            _set_probe(screen, image, probes, offset, column, phase, template.point_codes[point], int(carried))
            probes += 1
            carried -= int(carried)
    return probes


@inlined
def _mismatches(sums: Any, found: Any, code: Any, weight: Any) -> Any:
    return add_saturating(sums, both(differs(found, code), weight))


@inlined
def _squares(sums: Any, found: Any, code: Any, weight: Any) -> Any:
    difference = subtract(widen(found), code)
    return add_saturating(sums, multiply_high(multiply(difference, difference), weight))


@inlined
def score_tile(screen: Screen, image: SearchImage, probes: int, start: int, rows: int) -> None:
    """Set `screen.scores` to the probes' weighted misfit at a tile: 32 lattice positions on each of up to 4 rows."""
    lattice, down = image.lattice, 2 * image.strides[2]
    starts = start, start + down * (rows > 1), start + 2 * down * (rows > 2), start + 3 * down * (rows > 3)
    if image.categorical:
        first = second = third = fourth = all_bytes(0)
        for probe in range(probes):
            offset = screen.probe_offsets[np.uint64(probe)]
            code, weight = load(screen.probe_codes, probe * LANES), load(screen.probe_weights, probe * LANES)
            first = _mismatches(first, load(lattice, starts[0] + offset), code, weight)
            second = _mismatches(second, load(lattice, starts[1] + offset), code, weight)
            third = _mismatches(third, load(lattice, starts[2] + offset), code, weight)
            fourth = _mismatches(fourth, load(lattice, starts[3] + offset), code, weight)
        one, two, three, four = widen(first), widen(second), widen(third), widen(fourth)
    else:
        one = two = three = four = all_shorts(0)
        for probe in range(probes):
            offset, wide = screen.probe_offsets[np.uint64(probe)], widen(load(screen.probe_codes, probe * LANES))
            scale = all_shorts(screen.probe_weights[np.uint64(probe * LANES)] << 8)
            one = _squares(one, load(lattice, starts[0] + offset), wide, scale)
            two = _squares(two, load(lattice, starts[1] + offset), wide, scale)
            three = _squares(three, load(lattice, starts[2] + offset), wide, scale)
            four = _squares(four, load(lattice, starts[3] + offset), wide, scale)
    store(screen.scores, 0, one)
    store(screen.scores, LANES, two)
    store(screen.scores, 2 * LANES, three)
    store(screen.scores, 3 * LANES, four)


@step
def _screen(
    screen: Screen,
    template: Template,
    image: SearchImage,
    size: Triple,
    first: Triple,
    last: Triple,
    random_state: np.ndarray,
) -> int:
    """Offer every other position from `first` to `last` to `screen.screened`. Return how many were seen."""
    layers, rows, columns = (last[0] - first[0]) // 2 + 1, (last[1] - first[1]) // 2 + 1, (last[2] - first[2]) // 2 + 1
    if min(layers, rows, columns) <= 0:
        return 0
    across, down = -(-columns // LANES), -(-rows // _TILE_ROWS)
    tiles, margin = layers * down * across, image.origin % image.strides[2]
    probes, seen = _choose_probes(screen, template, image, margin + first[2], random_state), 0
    # Where all tiles are seen, each after its neighbour finds its rows in the processor's cache.
    tile, stride = (
        integer_below(random_state, tiles),
        1 if tiles <= screen.most_tiles else scattering_stride(random_state, tiles),
    )
    for visited in range(tiles):
        if visited >= screen.most_tiles and worst(screen.screened) < np.inf:
            break
        tile = (tile + stride) % tiles
        strip, row = divmod(tile, down)
        z, column, row = 2 * (strip // across) + first[0], strip % across * LANES, row * _TILE_ROWS
        start = image.origin - margin + offset_of(image, z, 2 * row + first[1], column)
        score_tile(screen, image, probes, start, rows - row)
        for line in range(min(rows - row, _TILE_ROWS)):
            bound, width = all_shorts(int(min(worst(screen.screened), 65535))), min(columns - column, LANES)
            lanes, seen = (
                ~lane_bits(exceeds(load(screen.scores, line * LANES), bound)) & ((1 << width) - 1),
                seen + width,
            )
            while lanes:
                lane, lanes = lowest_bit(lanes), lanes & (lanes - 1)
                y, x = 2 * (row + line) + first[1], 2 * (column + lane) + first[2]
                score = screen.scores[np.uint64(line * LANES + lane)] + uniform(
                    random_state
                )  # the fraction breaks ties
                if score < worst(screen.screened) and holds_patch(image, z, y, x, size):
                    offer(screen.screened, score, image.origin + offset_of(image, z, y, x))
    return seen


@step
def refine(screen: Screen, template: Template, image: SearchImage, size: Triple, best: Shortlist) -> int:
    """Fill `best` with the screened positions, each moved by a cell along each axis where that lowers its distance.

    Return the number of patches compared.
    """
    clear(best)
    compared = 0
    for position in screen.screened.positions:
        if position < 0:
            break
        (z, y, x), lowest = cell_at(image, position), distance(template, image, position, np.inf)
        for axis in range(3):
            for sign in (-1, 1):
                dz, dy, dx = sign * (axis == 2), sign * (axis == 0), sign * (axis == 1)
                if holds_patch(image, z + dz, y + dy, x + dx, size):
                    moved, compared = position + offset_of(image, dz, dy, dx), compared + 1
                    found = distance(template, image, moved, lowest)
                    if found < lowest:
                        lowest, position, z, y, x = found, moved, z + dz, y + dy, x + dx
                        break
        if not holds(best, position):
            offer(best, lowest, position)
    return compared


@step
def search_near(
    screen: Screen, template: Template, image: SearchImage, size: Triple, place: Triple, reach: int, best: Shortlist,
    random_state: np.ndarray,
) -> int:  # fmt: skip
    """Fill `best` with patches like `template` within `reach` of `place` in plan, or further if those are too few.

    It stays empty only if no patch of `size` is wholly known. Return the number of patches compared.
    """
    room = image.shape[0] - size[0], image.shape[1] - size[1], image.shape[2] - size[2]
    phases, seen = integer_below(random_state, 8), 0
    while True:
        clear(screen.screened)
        north, west = max(place[1] - reach, 0), max(place[2] - reach, 0)
        last = room[0], min(place[1] + reach, room[1]), min(place[2] + reach, room[2])
        for attempt in range(8):
            bits = phases ^ attempt
            first = bits >> 2, north + (bits >> 1 & 1), west + (bits & 1)
            seen += _screen(screen, template, image, size, first, last, random_state)
            if worst(screen.screened) < np.inf:
                break
        if worst(screen.screened) < np.inf or (north + west == 0 and last == room):
            return seen + refine(screen, template, image, size, best)
        reach *= 2


@inlined
def search(
    screen: Screen, template: Template, image: SearchImage, size: Triple, best: Shortlist, random_state: np.ndarray
) -> None:
    """Fill `best` with patches like `template` from the whole image."""
    search_near(screen, template, image, size, size, max(image.shape), best, random_state)
