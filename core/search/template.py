"""What a patch must resemble, and the exact distance from it to a place in the training image."""

from typing import Any, NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined, step
from ..kernels.references import by_reference
from ..kernels.simd import (
    LANES,
    add,
    all_bytes,
    all_integers,
    both,
    byte_total,
    differs,
    either,
    joined,
    lane_bits,
    lanes_from,
    load,
    load_two,
    popcount,
    product_pairs,
    store,
    subtract,
    total,
    twice,
    widen_evens_first,
)
from ..variable import UNKNOWN
from .image import SearchImage, holds_classes, offset_of

MAX_TEMPLATE_POINTS = 2048
MAX_SQUARE = 255.0**2
_SQUARES = np.arange(-255.0, 256) ** 2  # by difference. Reading one is faster than converting a whole number
_SEGMENTS_PER_CHECK, _POINTS_PER_CHECK = 24, 32  # after so many, a distance that has passed its bound is given up

Overlap = tuple[Triple, Triple]  # its depth at the near and at the far end of each axis


@by_reference
class Template(NamedTuple):
    """Known cells, as row segments of 32 bytes by channel, and scattered points with weights.

    The distance is the sum over the channels of their weight times the mean misfit of their cells, plus each point's
    weighted misfit. A misfit is 1 for another class, or the squared difference of two codes.
    """

    segment_starts: np.ndarray  # each channel's first segment, and last their count
    cell_counts: np.ndarray  # by channel
    segment_codes: np.ndarray  # `UNKNOWN` where a cell does not count
    segment_weights: np.ndarray  # 1 where it does, else 0
    segment_offsets: np.ndarray
    segment_columns: np.ndarray
    point_count: np.ndarray  # one number
    points: np.ndarray  # of `_POINT`


# `ceiling` is the largest misfit: 1 makes a squared difference a mismatch of classes.
_POINT = np.dtype([("offset", "i8"), ("weight", "f8"), ("ceiling", "f8"), ("column", "i4"), ("code", "i4")])


def new_template(largest: Triple, channels: int = 1) -> Template:
    """Return an empty template with room for patches up to `largest`."""
    segments = channels * largest[0] * largest[1] * -(-largest[2] // LANES) + 1
    return Template(
        segment_starts=np.zeros(channels + 1, np.int64),
        cell_counts=np.zeros(channels, np.int64),
        segment_codes=np.empty(segments * LANES, np.uint8),
        segment_weights=np.empty(segments * LANES, np.uint8),
        segment_offsets=np.empty(segments, np.int64),
        segment_columns=np.empty(segments, np.int64),
        point_count=np.zeros(1, np.int64),
        points=np.empty(MAX_TEMPLATE_POINTS, _POINT),
    )


@step
def read_template(
    template: Template,
    image: SearchImage,
    codes: np.ndarray,
    shape: Triple,
    corner: Triple,
    size: Triple,
    overlap: Overlap,
) -> None:
    """Fill `template` from a box of `codes`, a flat (channel, *shape) grid.

    A simulated channel gives its known cells in the `overlap`, and an auxiliary one those of the whole box.
    """
    segments = 0
    near, far = overlap
    for channel in range(len(image.weights)):
        cells = 0
        for z in range(size[0]):
            for y in range(size[1]):
                row = ((channel * shape[0] + corner[0] + z) * shape[1] + corner[1] + y) * shape[2] + corner[2]
                hollow = near[0] <= z < size[0] - far[0] and near[1] <= y < size[1] - far[1]
                for x in range(0, size[2], LANES):
                    segment = either(load(codes, row + x), lanes_from(size[2] - x))
                    if hollow and channel < image.simulated:
                        before_far = differs(lanes_from(size[2] - far[2] - x), all_bytes(255))
                        segment = either(segment, both(lanes_from(near[2] - x), before_far))
                    counted = differs(segment, all_bytes(UNKNOWN))
                    known = popcount(lane_bits(counted))
                    store(template.segment_codes, segments * LANES, segment)
                    store(template.segment_weights, segments * LANES, both(counted, all_bytes(1)))
                    template.segment_offsets[segments] = channel * image.strides[0] + offset_of(image, z, y, x)
                    template.segment_columns[segments] = x
                    segments += known > 0
                    cells += known
        template.segment_starts[channel + 1] = segments
        template.cell_counts[channel] = cells
    template.point_count[0] = 0


@inlined
def add_point(template: Template, image: SearchImage, channel: int, place: Triple, code: int, weight: float) -> None:
    """Add a point at `place` from the patch's first cell, if there is room. The channel's weight multiplies its own."""
    if template.point_count[0] < MAX_TEMPLATE_POINTS:
        point = template.points[template.point_count[0]]
        point.offset = channel * image.strides[0] + offset_of(image, place[0], place[1], place[2])
        point.column = place[2]
        point.code = code
        point.weight = weight * image.weights[channel]
        point.ceiling = 1.0 if holds_classes(image, channel) else MAX_SQUARE
        template.point_count[0] += 1


@inlined
def scale_points(template: Template, first: int, factor: float) -> None:
    """Multiply the weights of the points from number `first` on."""
    for index in range(first, template.point_count[0]):
        template.points[index].weight *= factor


@inlined
def _under(template: Template, image: SearchImage, position: int, segment: int) -> Any:
    """Return the codes that the patch at `position` has in a segment."""
    return load(image.cells, position + template.segment_offsets[np.uint64(segment)])


@inlined
def _mismatches(template: Template, image: SearchImage, position: int, first: int, last: int) -> int:
    codes, weights = template.segment_codes, template.segment_weights
    counts = twice(all_bytes(0))
    for segment in range(first, last - 1, 2):
        found = joined(_under(template, image, position, segment), _under(template, image, position, segment + 1))
        at = segment * LANES
        counts = add(counts, both(differs(found, load_two(codes, at)), load_two(weights, at)))
    if (last - first) & 1:
        at = (last - 1) * LANES
        odd = both(differs(_under(template, image, position, last - 1), load(codes, at)), load(weights, at))
        counts = add(counts, joined(odd, all_bytes(0)))
    return byte_total(counts)


@inlined
def _squares(template: Template, image: SearchImage, position: int, first: int, last: int) -> int:
    squares = all_integers(0)
    for segment in range(first, last):
        wanted, found = load(template.segment_codes, segment * LANES), _under(template, image, position, segment)
        known = differs(wanted, all_bytes(UNKNOWN))
        gaps = subtract(widen_evens_first(both(wanted, known)), widen_evens_first(both(found, known)))
        squares = add(squares, product_pairs(gaps, gaps))
    return total(squares)


@inlined
def _point_distance(template: Template, image: SearchImage, position: int, first: int, last: int) -> float:
    result = 0.0
    for index in range(np.uint64(first), np.uint64(last)):
        point = template.points[index]
        square = _SQUARES[np.uint64(255 + np.int64(image.cells[np.uint64(position + point.offset)]) - point.code)]
        result += point.weight * (square if square < point.ceiling else point.ceiling)
    return result


@step
def distance(template: Template, image: SearchImage, position: int, bound: float) -> float:
    """Return the distance to the patch at `position`, or any value above `bound` once it passes that."""
    result = 0.0
    for channel in range(len(image.weights)):
        weight = image.weights[channel] / max(template.cell_counts[channel], 1)
        categorical = holds_classes(image, channel)
        end = template.segment_starts[channel + 1]
        for first in range(template.segment_starts[channel], end, _SEGMENTS_PER_CHECK):
            if result > bound:
                return result
            last = min(first + _SEGMENTS_PER_CHECK, end)
            if categorical:
                result += weight * _mismatches(template, image, position, first, last)
            else:
                result += weight * _squares(template, image, position, first, last)
    for first in range(0, template.point_count[0], _POINTS_PER_CHECK):
        if result > bound:
            break
        last = min(first + _POINTS_PER_CHECK, template.point_count[0])
        result += _point_distance(template, image, position, first, last)
    return result
