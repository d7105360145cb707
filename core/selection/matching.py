"""How often each data event occurs in an image: the matches of equation 4, for each place that it fits in."""

import numpy as np

from ..kernels import simd as vectors
from ..kernels.jit import inlined, kernel
from ..kernels.padding import padded_copy
from ..kernels.random import integer_below, scattering_stride
from ..variable import UNKNOWN
from .coding import STEPS
from .planes import KNOWN, count, narrow, pack, reset

# ε of section 2.4: the root mean square difference of a continuous match, as a share of the range.
TOLERANCE = 0.05
MAX_TOLERANCE = 0.18  # beyond it, an event's sum of squares outgrows 16 bits


def class_rates(codes: np.ndarray, cells: np.ndarray, wanted: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Return each event's exact matches a place. `wanted` holds the samples' codes."""
    classes = np.arange(int(wanted.max()) + 1)
    planes, strips = pack(codes, classes, classes)
    rates = np.empty(len(members))
    places = np.empty((len(strips), codes.shape[1]), np.uint64)
    _class_rates(planes, strips, codes.shape, bool(codes.max() == UNKNOWN), cells, wanted, members, places, rates)
    return rates


def value_rates(
    codes: np.ndarray, cells: np.ndarray, wanted: np.ndarray, members: np.ndarray, tolerance: float
) -> np.ndarray:
    """Return each event's matches within `tolerance`, a place."""
    rates = np.empty(len(members))
    offsets = np.empty(members.shape[1], np.int64)
    _value_rates(padded_copy(codes), cells, wanted, members, float(tolerance * STEPS), offsets, rates)
    return rates


def first_matches(
    codes: np.ndarray, cells: np.ndarray, wanted: np.ndarray, members: np.ndarray, tolerance: float, most: np.ndarray
) -> np.ndarray:
    """Return how many places a random path tries until each event matches, or infinity if more than `most`."""
    tries = most.copy()
    offsets = np.empty(members.shape[1], np.int64)
    _first_matches(codes, cells, wanted, members, float(tolerance * STEPS), np.zeros(1, np.uint64), offsets, tries)
    return tries


@inlined
def _size(event: np.ndarray) -> int:
    size = 0
    while size < len(event) and event[size] >= 0:
        size += 1
    return size


@inlined
def _room(cells: np.ndarray, event: np.ndarray, axis: int, side: int) -> tuple[int, int]:
    """Return where an event starts on an axis, and in how many places it fits along the image's `side`."""
    least = most = cells[event[0], axis]
    for sample in event:
        least = min(least, cells[sample, axis])
        most = max(most, cells[sample, axis])
    return least, max(0, side - (most - least))


@inlined
def _lay_out(shape: tuple[int, ...], cells: np.ndarray, event: np.ndarray, offsets: np.ndarray) -> tuple[int, int, int]:
    """Fill in the flat offsets of an event's samples from its corner. Return its room along z, y and x."""
    z, layers = _room(cells, event, 0, shape[0])
    y, rows = _room(cells, event, 1, shape[1])
    x, columns = _room(cells, event, 2, shape[2])
    for point in range(len(event)):
        cell = cells[event[point]]
        offsets[point] = ((cell[0] - z) * shape[1] + cell[1] - y) * shape[2] + cell[2] - x
    return layers, rows, columns


@kernel
def _class_rates(
    planes: np.ndarray,
    strips: np.ndarray,
    shape: tuple[int, int, int],
    has_gaps: bool,
    cells: np.ndarray,
    wanted: np.ndarray,
    members: np.ndarray,
    places: np.ndarray,
    rates: np.ndarray,
) -> None:
    for number in range(len(members)):
        event = members[number, : _size(members[number])]
        centre = cells[event[0]]
        matches = 0
        room = 1
        for axis in range(3):
            room *= _room(cells, event, axis, shape[axis])[1]
        for for_room in range(1 + has_gaps):
            reset(places, strips, planes[KNOWN if for_room else wanted[event[0]] + 1])
            for sample in event[1:]:
                cell = cells[sample]
                plane = planes[KNOWN if for_room else wanted[sample] + 1]
                narrow(places, strips, plane, cell[0] - centre[0], cell[1] - centre[1], cell[2] - centre[2])
            found = count(places, strips, planes[KNOWN])[0]
            matches, room = (matches, found) if for_room else (found, room)
        rates[number] = matches / max(room, 1)


@kernel
def _value_rates(
    codes: np.ndarray,
    cells: np.ndarray,
    wanted: np.ndarray,
    members: np.ndarray,
    tolerance: float,
    offsets: np.ndarray,
    rates: np.ndarray,
) -> None:
    highest_known = vectors.all_bytes(UNKNOWN - 1)
    for number in range(len(members)):
        event = members[number, : _size(members[number])]
        layers, rows, columns = _lay_out(codes.shape, cells, event, offsets)
        limit = vectors.all_shorts(np.uint16(len(event) * tolerance**2))
        matches, room = 0, 0
        for x in range(0, columns, vectors.LANES):
            inside = (1 << min(vectors.LANES, columns - x)) - 1
            for z in range(layers):
                for y in range(rows):
                    corner = (z * codes.shape[1] + y) * codes.shape[2] + x
                    squares = vectors.all_shorts(0)
                    gaps = vectors.all_bytes(0)
                    for point in range(len(event)):
                        found = vectors.load(codes, corner + offsets[point])
                        sought = vectors.all_shorts(wanted[np.uint64(event[point])])
                        difference = vectors.subtract(vectors.widen(found), sought)
                        squares = vectors.add_saturating(squares, vectors.multiply(difference, difference))
                        gaps = vectors.either(gaps, vectors.exceeds(found, highest_known))
                    whole = inside & ~vectors.lane_bits(gaps)
                    room += vectors.popcount(whole)
                    matches += vectors.popcount(whole & ~vectors.lane_bits(vectors.exceeds(squares, limit)))
        rates[number] = matches / max(room, 1)


@kernel
def _first_matches(
    codes: np.ndarray,
    cells: np.ndarray,
    wanted: np.ndarray,
    members: np.ndarray,
    tolerance: float,
    random_state: np.ndarray,
    offsets: np.ndarray,
    tries: np.ndarray,
) -> None:
    flat = codes.flat
    for number in range(len(members)):
        event = members[number, : _size(members[number])]
        layers, rows, columns = _lay_out(codes.shape, cells, event, offsets)
        room = layers * rows * columns
        limit = len(event) * tolerance**2
        most = tries[number]
        tries[number] = np.inf
        if room == 0:
            continue
        random_state[0] = number  # every image gets the same draws, so that their order does not matter
        place = integer_below(random_state, room)
        stride = scattering_stride(random_state, room) % room
        tried = 0
        for _ in range(room):
            place += stride - room if place + stride >= room else stride
            line, x = divmod(np.uint64(place), np.uint64(columns))
            z, y = divmod(line, np.uint64(rows))
            corner = (np.int64(z) * codes.shape[1] + np.int64(y)) * codes.shape[2] + np.int64(x)
            squares, whole = 0, True
            for point in range(len(event)):
                found = flat[corner + offsets[point]]
                whole &= found != UNKNOWN
                squares += int(np.int64(found) - np.int64(wanted[event[point]])) ** 2
            tried += whole
            if whole and squares <= limit:
                tries[number] = tried
                break
            if tried >= most:
                break
