"""What a patch must resemble, and the exact distance from it to a place in the training image."""

from typing import Any, NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined, step
from ..kernels.simd import (
    LANES,
    add,
    all_bytes,
    all_integers,
    both,
    differs,
    either,
    exceeds,
    lane_bits,
    load,
    popcount,
    product_pairs,
    store,
    subtract,
    total,
    widen,
)
from ..variable import UNKNOWN, misfit
from .image import SearchImage, offset_of

SEGMENTS, CELLS, POINTS = range(3)  # entries of `Template.counts`
MAX_TEMPLATE_POINTS = 2048
_LANE_NUMBERS = np.arange(1, LANES + 1, dtype=np.uint8)

Overlap = tuple[Triple, Triple]  # its depth at the near and at the far end of each axis


class Template(NamedTuple):
    """Cells already simulated, as row segments of 32 bytes, and scattered points with weights.

    The distance is `cell_weight` times the segments' misfit plus each point's weighted misfit. A
    misfit is 1 for another class, or the squared difference of two bytes.
    """

    counts: np.ndarray
    cell_weight: np.ndarray
    segment_codes: np.ndarray  # `UNKNOWN` where a cell does not count
    segment_offsets: np.ndarray
    segment_columns: np.ndarray
    point_codes: np.ndarray
    point_offsets: np.ndarray
    point_columns: np.ndarray
    point_weights: np.ndarray


def new_template(largest: Triple, channels: int = 1) -> Template:
    """Return an empty template with room for patches up to `largest`."""
    segments = channels * largest[0] * largest[1] * -(-largest[2] // LANES) + 1
    return Template(
        np.zeros(3, np.int64),
        np.ones(1),
        np.empty(segments * LANES, np.uint8),
        np.empty(segments, np.int64),
        np.empty(segments, np.int64),
        np.empty(MAX_TEMPLATE_POINTS, np.uint8),
        np.empty(MAX_TEMPLATE_POINTS, np.int64),
        np.empty(MAX_TEMPLATE_POINTS, np.int64),
        np.empty(MAX_TEMPLATE_POINTS),
    )


@inlined
def _lanes_from(first: int) -> Any:
    return exceeds(load(_LANE_NUMBERS, 0), all_bytes(min(max(first, 0), LANES)))


@step
def read_template(
    template: Template, image: SearchImage, codes: np.ndarray, shape: Triple, corner: Triple, size: Triple, rim: Overlap
) -> None:
    """Fill `template` with the known cells on the `rim` of a box of `codes`, a flat (channel, *shape) grid."""
    segments = cells = 0
    near, far = rim
    for channel in range(image.channels):
        for z in range(size[0]):
            for y in range(size[1]):
                row = ((channel * shape[0] + corner[0] + z) * shape[1] + corner[1] + y) * shape[2] + corner[2]
                hollow = near[0] <= z < size[0] - far[0] and near[1] <= y < size[1] - far[1]
                for x in range(0, size[2], LANES):
                    segment = either(load(codes, row + x), _lanes_from(size[2] - x))
                    if hollow:
                        before_far = differs(_lanes_from(size[2] - far[2] - x), all_bytes(255))
                        segment = either(segment, both(_lanes_from(near[2] - x), before_far))
                    known = popcount(lane_bits(differs(segment, all_bytes(UNKNOWN))))
                    store(template.segment_codes, segments * LANES, segment)
                    template.segment_offsets[segments] = channel * image.strides[0] + offset_of(image, z, y, x)
                    template.segment_columns[segments] = x
                    segments += known > 0
                    cells += known
    template.counts[SEGMENTS], template.counts[CELLS], template.counts[POINTS] = segments, cells, 0
    template.cell_weight[0] = 1 / max(cells, 1)


@inlined
def add_point(template: Template, image: SearchImage, z: int, y: int, x: int, code: int, weight: float) -> None:
    """Add a point at (z, y, x) from the patch's first cell, if there is room."""
    point = template.counts[POINTS]
    if point < MAX_TEMPLATE_POINTS:
        template.point_codes[point], template.point_weights[point] = code, weight
        template.point_offsets[point], template.point_columns[point] = offset_of(image, z, y, x), x
        template.counts[POINTS] += 1


@inlined
def _segment_misfit(template: Template, image: SearchImage, position: int, first: int, last: int) -> int:
    mismatches, squares = 0, all_integers(0)
    for segment in range(first, last):
        wanted = load(template.segment_codes, segment * LANES)
        found = load(image.cells, position + template.segment_offsets[np.uint64(segment)])
        known = differs(wanted, all_bytes(UNKNOWN))
        if image.categorical:
            mismatches += popcount(lane_bits(both(differs(wanted, found), known)))
        else:
            differences = subtract(widen(both(wanted, known)), widen(both(found, known)))
            squares = add(squares, product_pairs(differences, differences))
    return mismatches if image.categorical else total(squares)


@inlined
def point_distance(template: Template, image: SearchImage, position: int) -> float:
    """Return the points' part of the distance to the patch at `position`."""
    result = 0.0
    for point in range(np.uint64(template.counts[POINTS])):
        found = image.cells[np.uint64(position + template.point_offsets[point])]
        result += template.point_weights[point] * misfit(image.categorical, template.point_codes[point], found)
    return result


@step
def distance(template: Template, image: SearchImage, position: int, bound: float) -> float:
    """Return the distance to the patch at `position`, or any value above `bound` once it passes that."""
    result = point_distance(template, image, position)
    segments = template.counts[SEGMENTS]
    for first in range(0, segments, 12):
        if result > bound:
            break
        result += template.cell_weight[0] * _segment_misfit(template, image, position, first, min(first + 12, segments))
    return result
