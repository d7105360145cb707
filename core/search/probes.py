"""Probes: a weighted sample of a template, which is compared with 128 positions of the image at once."""

from typing import Any, NamedTuple

import numpy as np

from ..kernels.jit import inlined, step
from ..kernels.random import integer_below, uniform
from ..kernels.references import by_reference
from ..kernels.simd import (
    LANES,
    add_saturating,
    all_bytes,
    all_shorts,
    differs,
    lane_bits,
    load,
    lowest_bit,
    multiply,
    multiply_high,
    popcount,
    store,
    subtract,
    weighted_mismatch,
    widen,
)
from ..variable import UNKNOWN
from .image import SearchImage, holds_classes
from .template import Template

TILE_ROWS = 4
CLASSES, VALUES = range(2)  # the two lists of probes
_WEIGHT_UNITS = 448  # the probes' weights sum to this. A byte then saturates only where most probes disagree
_MISMATCH = 128.0**2  # the squared difference of values that scores as much as another class, at one weight
_MISMATCH_SCORE = int(_MISMATCH) >> 8


@by_reference
class Probes(NamedTuple):
    """The arrays are flat (list, probe)."""

    samples: int  # of each channel's cells
    room: int  # in each list
    counts: np.ndarray
    offsets: np.ndarray  # in the image's lattice
    codes: np.ndarray  # each repeated over the lanes
    weights: np.ndarray  # the same
    scores: np.ndarray  # of the last tile


def new_probes(samples: int, channels: int) -> Probes:
    """Return room for `samples` of each channel's cells, and for the points."""
    room = 2 * _WEIGHT_UNITS + channels * samples
    return Probes(
        samples=samples,
        room=room,
        counts=np.zeros(2, np.int64),
        offsets=np.empty(2 * room, np.int64),
        codes=np.empty(2 * room * LANES, np.uint8),
        weights=np.empty(2 * room * LANES, np.uint8),
        scores=np.empty(TILE_ROWS * LANES, np.uint16),
    )


@inlined
def _add_probe(
    probes: Probes, image: SearchImage, categorical: bool, offset: int, column: int, phase: int, code: int, weight: int
) -> None:
    kind = CLASSES if categorical else VALUES
    probe = kind * probes.room + probes.counts[kind]
    shifted = column + phase
    probes.offsets[probe] = offset - column + (shifted & 1) * (image.strides[2] // 2) + (shifted >> 1)
    store(probes.codes, probe * LANES, all_bytes(code))
    store(probes.weights, probe * LANES, all_bytes(min(weight, 255)))
    probes.counts[kind] += 1


@inlined
def _importance(weight: float, categorical: bool) -> float:
    return weight if categorical else weight * _MISMATCH


@step
def choose_probes(probes: Probes, template: Template, image: SearchImage, phase: int, random_state: np.ndarray) -> None:
    """Take a stratified sample of each channel's cells, and the points by weight. `phase` is the first column."""
    points = template.points[: template.point_count[0]]
    whole = 0.0
    for channel in range(len(image.weights)):
        if template.cell_counts[channel]:
            whole += _importance(image.weights[channel], holds_classes(image, channel))
    for point in points:
        whole += _importance(point.weight, point.ceiling == 1)
    unit = max(whole, 1e-30) / _WEIGHT_UNITS
    probes.counts[CLASSES] = probes.counts[VALUES] = 0
    for channel in range(len(image.weights)):
        if template.cell_counts[channel]:
            units = _importance(image.weights[channel], holds_classes(image, channel)) / unit
            _sample_cells(probes, template, image, channel, units, phase, random_state)
    carried = uniform(random_state)
    for point in points:
        carried += _importance(point.weight, point.ceiling == 1) / unit
        if carried >= 1:
            _add_probe(probes, image, point.ceiling == 1, point.offset, point.column, phase, point.code, int(carried))
            carried -= int(carried)


@inlined
def _sample_cells(
    probes: Probes,
    template: Template,
    image: SearchImage,
    channel: int,
    units: float,
    phase: int,
    random_state: np.ndarray,
) -> None:
    cells = template.cell_counts[channel]
    samples = min(probes.samples if channel == 0 else probes.samples // 2, cells, int(units) + 1)
    weight = max(int(units / samples + 0.5), 1)
    taken = passed = 0
    wanted = integer_below(random_state, cells // samples)
    for segment in range(template.segment_starts[channel], template.segment_starts[channel + 1]):
        known = lane_bits(differs(load(template.segment_codes, segment * LANES), all_bytes(UNKNOWN)))
        while taken < samples and wanted < passed + popcount(known):
            rest = known
            for _ in range(wanted - passed):
                rest &= rest - 1
            lane = lowest_bit(rest)
            offset = template.segment_offsets[segment] + lane
            column = template.segment_columns[segment] + lane
            code = template.segment_codes[segment * LANES + lane]
            _add_probe(probes, image, holds_classes(image, channel), offset, column, phase, code, weight)
            taken += 1
            wanted = taken * cells // samples + integer_below(random_state, cells // samples)
        passed += popcount(known)


@inlined
def _mismatches(sums: Any, found: Any, code: Any, weight: Any) -> Any:
    return add_saturating(sums, weighted_mismatch(found, code, weight))


@inlined
def _squares(sums: Any, found: Any, code: Any, weight: Any) -> Any:
    difference = subtract(widen(found), code)
    return add_saturating(sums, multiply_high(multiply(difference, difference), weight))


@inlined
def score_tile(probes: Probes, image: SearchImage, start: int, rows: int) -> None:
    """Set `probes.scores` to the weighted misfit at a tile: 32 lattice positions on each of up to 4 rows."""
    lattice, down = image.lattice, 2 * image.strides[2]
    starts = start, start + down * (rows > 1), start + 2 * down * (rows > 2), start + 3 * down * (rows > 3)
    first = second = third = fourth = all_bytes(0)
    for probe in range(probes.counts[CLASSES]):
        offset = probes.offsets[np.uint64(probe)]
        code = load(probes.codes, probe * LANES)
        weight = load(probes.weights, probe * LANES)
        first = _mismatches(first, load(lattice, starts[0] + offset), code, weight)
        second = _mismatches(second, load(lattice, starts[1] + offset), code, weight)
        third = _mismatches(third, load(lattice, starts[2] + offset), code, weight)
        fourth = _mismatches(fourth, load(lattice, starts[3] + offset), code, weight)
    one = multiply(widen(first), all_shorts(_MISMATCH_SCORE))
    two = multiply(widen(second), all_shorts(_MISMATCH_SCORE))
    three = multiply(widen(third), all_shorts(_MISMATCH_SCORE))
    four = multiply(widen(fourth), all_shorts(_MISMATCH_SCORE))
    for probe in range(probes.room, probes.room + probes.counts[VALUES]):
        offset = probes.offsets[np.uint64(probe)]
        wide = widen(load(probes.codes, probe * LANES))
        scale = all_shorts(probes.weights[np.uint64(probe * LANES)] << 8)
        one = _squares(one, load(lattice, starts[0] + offset), wide, scale)
        two = _squares(two, load(lattice, starts[1] + offset), wide, scale)
        three = _squares(three, load(lattice, starts[2] + offset), wide, scale)
        four = _squares(four, load(lattice, starts[3] + offset), wide, scale)
    store(probes.scores, 0, one)
    store(probes.scores, LANES, two)
    store(probes.scores, 2 * LANES, three)
    store(probes.scores, 3 * LANES, four)
