"""The search of a whole training image: screen coarsely, then refine exactly.

Screening compares the template's probes with every other position along each axis. The best few then move downhill on
the exact distance. So the very best match can be missed.
"""

from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined, step
from ..kernels.random import integer_below, scattering_stride, uniform
from ..kernels.references import by_reference
from ..kernels.simd import LANES, all_shorts, exceeds, lane_bits, load, lowest_bit
from .image import SearchImage, cell_at, holds_patch, offset_of
from .probes import TILE_ROWS, Probes, choose_probes, new_probes, score_tile
from .shortlist import Shortlist, clear, holds, new_shortlist, offer, worst
from .template import Template, distance

Region = tuple[Triple, Triple]  # the first and the last cell of the image at which a patch may start


@by_reference
class Screen(NamedTuple):
    """A search's settings and scratch space."""

    probes: Probes
    max_tiles: int  # of 4 × 32 positions; a larger image is searched in a random part
    screened: Shortlist


def new_screen(*, samples: int, max_tiles: int, kept: int, channels: int = 1) -> Screen:
    """Return a screen that compares `samples` cells, and hands its best `kept` positions on to be refined."""
    return Screen(new_probes(samples, channels), max_tiles, new_shortlist(kept))


@inlined
def whole_image(image: SearchImage, size: Triple) -> Region:
    """Return the region of all patches of `size`."""
    zero = np.int64(0)
    return (zero, zero, zero), (image.shape[0] - size[0], image.shape[1] - size[1], image.shape[2] - size[2])  # type: ignore[return-value]


@step
def _screen(
    screen: Screen, template: Template, image: SearchImage, size: Triple, region: Region, random_state: np.ndarray
) -> int:
    """Offer every other position of `region` to `screen.screened`. Return how many were seen."""
    first, last = region
    layers, rows, columns = (last[0] - first[0]) // 2 + 1, (last[1] - first[1]) // 2 + 1, (last[2] - first[2]) // 2 + 1
    if min(layers, rows, columns) <= 0:
        return 0
    across = -(-columns // LANES)
    down = -(-rows // TILE_ROWS)
    tiles = layers * down * across
    margin = image.origin % image.strides[2]
    scores = screen.probes.scores
    choose_probes(screen.probes, template, image, margin + first[2], random_state)
    tile = integer_below(random_state, tiles)
    # Where all tiles are seen, each after its neighbour finds its rows in the processor's cache.
    stride = 1 if tiles <= screen.max_tiles else scattering_stride(random_state, tiles)
    seen = 0
    for visited in range(tiles):
        if visited >= screen.max_tiles and worst(screen.screened) < np.inf:
            break
        tile = (tile + stride) % tiles
        strip = tile // down
        z, row, column = 2 * (strip // across) + first[0], tile % down * TILE_ROWS, strip % across * LANES
        start = image.origin - margin + offset_of(image, z, 2 * row + first[1], column)
        score_tile(screen.probes, image, start, rows - row)
        width = min(columns - column, LANES)
        for line in range(min(rows - row, TILE_ROWS)):
            bound = all_shorts(int(min(worst(screen.screened), 65535)))
            lanes = ~lane_bits(exceeds(load(scores, line * LANES), bound)) & ((1 << width) - 1)
            seen += width
            while lanes:
                lane = lowest_bit(lanes)
                lanes &= lanes - 1
                y, x = 2 * (row + line) + first[1], 2 * (column + lane) + first[2]
                score = scores[np.uint64(line * LANES + lane)] + uniform(random_state)  # the fraction breaks ties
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
        z, y, x = cell_at(image, position)
        lowest = distance(template, image, position, np.inf)
        for axis in range(3):
            for sign in (-1, 1):
                dz, dy, dx = sign * (axis == 2), sign * (axis == 0), sign * (axis == 1)
                if holds_patch(image, z + dz, y + dy, x + dx, size):
                    moved = position + offset_of(image, dz, dy, dx)
                    found = distance(template, image, moved, lowest)
                    compared += 1
                    if found < lowest:
                        lowest = found
                        position = moved
                        z, y, x = z + dz, y + dy, x + dx
                        break
        if not holds(best, position):
            offer(best, lowest, position)
    return compared


@step
def search(
    screen: Screen,
    template: Template,
    image: SearchImage,
    size: Triple,
    region: Region,
    best: Shortlist,
    random_state: np.ndarray,
) -> int:
    """Fill `best` with patches like `template` from `region`. Return the number of patches compared.

    It stays empty only if no patch there is wholly known.
    """
    first, last = region
    phases = integer_below(random_state, 8)
    seen = 0
    clear(screen.screened)
    for attempt in range(8):
        bits = phases ^ attempt
        shifted = first[0] + (bits >> 2), first[1] + (bits >> 1 & 1), first[2] + (bits & 1)
        seen += _screen(screen, template, image, size, (shifted, last), random_state)
        if worst(screen.screened) < np.inf:
            break
    return seen + refine(screen, template, image, size, best)


@step
def search_near(
    screen: Screen,
    template: Template,
    image: SearchImage,
    size: Triple,
    place: Triple,
    reach: int,
    best: Shortlist,
    random_state: np.ndarray,
) -> int:
    """Search within `reach` of `place` in plan, or further if the patches there are too few."""
    whole = whole_image(image, size)
    first, last = whole
    compared = 0
    while True:
        north_west = first[0], max(place[1] - reach, 0), max(place[2] - reach, 0)
        south_east = last[0], min(place[1] + reach, last[1]), min(place[2] + reach, last[2])
        compared += search(screen, template, image, size, (north_west, south_east), best, random_state)
        if worst(screen.screened) < np.inf or (north_west, south_east) == whole:
            return compared
        reach *= 2


@step
def search_exhaustively(
    template: Template, image: SearchImage, size: Triple, region: Region, best: Shortlist, random_state: np.ndarray
) -> None:
    """Fill `best` with the patches of `region` that are most like `template`, as the papers do."""
    first, last = region
    clear(best)
    for z in range(first[0], last[0] + 1):
        for y in range(first[1], last[1] + 1):
            for x in range(first[2], last[2] + 1):
                if holds_patch(image, z, y, x, size):
                    position = image.origin + offset_of(image, z, y, x)
                    found = distance(template, image, position, worst(best))
                    offer(best, found + 1e-9 * uniform(random_state), position)  # ties fall at random
