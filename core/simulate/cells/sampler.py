"""The loop of direct sampling: read a cell's data event, find it in the image, and copy the cell at its centre."""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel
from ...kernels.references import by_reference
from ...search.data_event import (
    BLOCK,
    MAX_SCORE,
    MAX_TEMPERATURE,
    NO_POSITION,
    NOISE_ZERO,
    DataEvent,
    Match,
    add_term,
    clear,
    distance_at,
    is_candidate,
    scan,
    try_block,
)
from ...variable import UNKNOWN
from .bank import Bank, Orientation
from .neighbourhood import find_neighbours
from .path import END, Path, follow, next_cell
from .servosystem import Regions, odds_against_bodies, record_body

UNIT = 2048  # the distance that a neighbour of weight 1 adds, on average, at an unrelated position
SIMULATED, DATUM = 1, 2  # how a cell is informed
MAX_WEIGHT = 3.0  # of a neighbour, over that of the reference
_REFERENCE = 3  # the neighbour, counted from 0, whose weight is 1: the nearest may lie anywhere
_MIN_TEMPERATURE = 4  # with less, the noise would not break ties
_BAN = MAX_SCORE // 2  # the cost of a class that a datum rules out
_VALUE_DATUM_WEIGHT = 16.0


class Effort(NamedTuple):
    """How a cell is searched for."""

    neighbours: int
    lags: int  # of the spiral, at most
    continued: int  # neighbours whose sources are tried before the scan
    slack: int  # the distance up to which the first continuation is taken at once. Never, if negative
    blocks: int  # of the scan, at most
    matches: float  # exact ones that a scan passes, on average, before it takes one
    temperature: float  # where the neighbours are unrelated to the cell
    sharp: bool  # whether a neighbour's weight falls with the square of its distance, and not with the distance


@by_reference
class Rules(NamedTuple):
    """What holds for all realizations. Variables are in the bank's order: the simulated, and then the auxiliary."""

    shape: Triple
    orientation: Orientation
    spirals: np.ndarray
    categorical: np.ndarray  # a variable
    weights: np.ndarray  # a variable: of a term, in the unit of its kind
    auxiliary: np.ndarray  # (variable, z, y, x) on the grid: codes
    stencil: np.ndarray  # (lag, axis): where auxiliary variables are compared
    penalties: np.ndarray  # (class, z, y, x) on the grid: the log odds against each class
    steered: bool  # whether any of them is above 0
    ahead: (
        np.ndarray
    )  # (lag, axis): where the penalties count: at the cell, and around it while those cells are unknown
    followed: np.ndarray  # (view, code): whether the path follows the class's bodies
    tolerance: int  # the distance that counts as none
    data_weight: float
    scan_fraction: float


@by_reference
class State(NamedTuple):
    """One realization under way. Its arrays on the grid are flat."""

    codes: np.ndarray  # (simulated variable, cell)
    informed: np.ndarray
    sources: np.ndarray  # positions in the bank
    regions: Regions
    event: DataEvent
    neighbours: np.ndarray  # of the cell in hand: lags of the spiral
    continuations: np.ndarray  # the positions that the cell's own source and its neighbours' sources lead to
    random_state: np.ndarray


@kernel
def simulate_cells(bank: Bank, rules: Rules, state: State, path: Path, effort: Effort, limit: int) -> int:
    """Simulate up to `limit` further cells of `path`, and count them.

    A cell that has a source is simulated again, unless that still fits. Data stay.
    """
    for done in range(limit):
        cell = next_cell(path)
        if cell == END:
            return done
        line, x = divmod(cell, rules.shape[2])
        z, y = divmod(line, rules.shape[1])
        place = z, y, x
        view = _on_grid(rules.orientation.views, place)
        spiral = rules.spirals[view, : effort.lags]
        count = find_neighbours(state.informed, rules.shape, place, spiral, effort.neighbours, state.neighbours)
        variogram = spiral[state.neighbours[min(count - 1, _REFERENCE)]].variogram if count else 1.0
        temperature = int(min(max(effort.temperature * variogram, _MIN_TEMPERATURE), MAX_TEMPERATURE))
        clear(state.event)
        if effort.slack < 0:
            _add_penalties(bank, rules, state, place, view, temperature)
        _add_own_data(bank, rules, state, cell)
        _add_auxiliary(bank, rules, state, place, bank.layouts[view])
        continued = _add_neighbours(bank, rules, state, cell, place, view, count, effort)
        _copy(bank, state, cell, _search(bank, rules, state, view, continued, effort, temperature))
        if rules.followed[view, state.codes[0, cell]]:
            follow(path, rules.shape, place)
            if len(path.waiting):
                record_body(state.regions, place)
    return limit


@inlined
def _copy(bank: Bank, state: State, cell: int, position: int) -> None:
    datum = state.informed[cell] == DATUM
    for variable in range(len(state.codes)):
        if not datum or state.codes[variable, cell] == UNKNOWN:
            state.codes[variable, cell] = bank.image.codes[variable * len(bank.origins) + position]
    state.sources[cell] = position
    state.informed[cell] = DATUM if datum else SIMULATED


@inlined
def _on_grid(values: np.ndarray, place: Triple) -> float:
    """Read an array whose axes have the grid's length or 1."""
    layers, rows, columns = values.shape
    return values[min(place[0], layers - 1), min(place[1], rows - 1), min(place[2], columns - 1)]


@inlined
def _offset(bank: Bank, rules: Rules, layout: np.record, place: Triple, lag: Triple) -> int:
    """Return a lag of the grid as a step in a view. One that is longer than the margin ends there."""
    cosine, sine = _on_grid(rules.orientation.cosines, place), _on_grid(rules.orientation.sines, place)
    z, y, x = int(np.int64(lag[0])), int(np.int64(lag[1])), int(np.int64(lag[2]))
    if sine != 0 or cosine != 1:
        row, column = int(np.rint(cosine * y - sine * x)), int(np.rint(cosine * x + sine * y))
        y, x = min(max(row, -bank.margin[1]), bank.margin[1]), min(max(column, -bank.margin[2]), bank.margin[2])
    return z * layout.layer_step + y * layout.row_step + x


@inlined
def _add_penalties(bank: Bank, rules: Rules, state: State, place: Triple, view: int, temperature: int) -> None:
    """Divide a position's chance by the odds against its class, and against those that it foretells nearby."""
    against_bodies = odds_against_bodies(state.regions, place)
    for row in range(len(rules.ahead) if against_bodies or rules.steered else 0):
        lag = rules.ahead[row, 0], rules.ahead[row, 1], rules.ahead[row, 2]
        z, y, x = place[0] + lag[0], place[1] + lag[1], place[2] + lag[2]
        inside = 0 <= z < rules.shape[0] and 0 <= y < rules.shape[1] and 0 <= x < rules.shape[2]
        if inside and (row == 0 or not state.informed[(z * rules.shape[1] + y) * rules.shape[2] + x]):
            offset = _offset(bank, rules, bank.layouts[view], place, lag)
            for code in range(len(rules.penalties)):
                odds = _on_grid(rules.penalties[code], (z, y, x)) + against_bodies * rules.followed[view, code]
                if temperature * odds >= 1:
                    add_term(state.event.penalties, offset, code, min(temperature * odds, UNIT))


@inlined
def _add_own_data(bank: Bank, rules: Rules, state: State, cell: int) -> None:
    """Ask of a datum's source that it has the datum's values, since the other variables are copied from it."""
    if state.informed[cell] == DATUM:
        for variable in range(len(state.codes)):
            code, offset = state.codes[variable, cell], variable * len(bank.origins)
            if code != UNKNOWN and rules.categorical[variable]:
                add_term(state.event.demands, offset, code, _BAN)
            elif code != UNKNOWN:
                add_term(state.event.values, offset, code, _VALUE_DATUM_WEIGHT * rules.weights[variable])


@inlined
def _add_auxiliary(bank: Bank, rules: Rules, state: State, place: Triple, layout: np.record) -> None:
    for number in range(len(rules.auxiliary)):
        variable = len(state.codes) + number
        terms = state.event.demands if rules.categorical[variable] else state.event.values
        for row in range(len(rules.stencil)):
            lag = rules.stencil[row, 0], rules.stencil[row, 1], rules.stencil[row, 2]
            beside = max(place[0] + lag[0], 0), max(place[1] + lag[1], 0), max(place[2] + lag[2], 0)
            code = _on_grid(rules.auxiliary[number], beside)
            if code != UNKNOWN:
                offset = variable * len(bank.origins) + _offset(bank, rules, layout, place, lag)
                add_term(terms, offset, code, rules.weights[variable])


@inlined
def _add_neighbours(
    bank: Bank, rules: Rules, state: State, cell: int, place: Triple, view: int, count: int, effort: Effort
) -> int:
    """Add the neighbours to the event. List where the sources of the nearest lead to, and count those positions."""
    layout, spiral, listed = bank.layouts[view], rules.spirals[view], 0
    if state.sources[cell] != NO_POSITION:
        state.continuations[0] = state.sources[cell]
        listed = 1
    unit = 1 / spiral[state.neighbours[min(count - 1, _REFERENCE)]].closeness if count else 1.0
    for number in range(count):
        lag = spiral[np.uint64(state.neighbours[number])]
        other = np.uint64(cell + lag.step)
        offset = _offset(bank, rules, layout, place, (lag.z, lag.y, lag.x))
        weight = unit * lag.closeness
        weight = min(weight * weight if effort.sharp else weight, MAX_WEIGHT)
        if state.informed[other] == DATUM:
            weight *= rules.data_weight
        for variable in range(len(state.codes)):
            code, step = state.codes[variable, other], variable * len(bank.origins) + offset
            if code != UNKNOWN and rules.categorical[variable]:
                add_term(state.event.classes, step, code, max(weight * rules.weights[variable], 1.0))
            elif code != UNKNOWN:
                add_term(state.event.values, step, code, weight * rules.weights[variable])
        if number < effort.continued:
            position = state.sources[other] - offset
            if state.sources[other] != NO_POSITION and layout.start <= position < layout.stop:
                state.continuations[listed] = position
                listed += is_candidate(bank.image, position)
    return listed


@inlined
def _search(
    bank: Bank,
    rules: Rules,
    state: State,
    view: int,
    continued: int,
    effort: Effort,
    temperature: int,
) -> int:
    """Return the position to copy: the first continuation if it fits, else a draw from around them all and a scan."""
    image, event, layout = bank.image, state.event, bank.layouts[view]
    if (
        continued
        and effort.slack >= 0
        and distance_at(image, event, state.continuations[0]) <= rules.tolerance + effort.slack
    ):
        return state.continuations[0]
    best = Match(NO_POSITION, MAX_SCORE)
    for number in range(continued):
        block, tried = state.continuations[number] // BLOCK, False
        for earlier in range(number):
            tried |= state.continuations[earlier] // BLOCK == block
        if not tried:
            best = try_block(image, event, block, temperature, best, state.random_state)
    blocks = image.order[layout.first_block : layout.end_block]
    count = min(effort.blocks, math.ceil(rules.scan_fraction * len(blocks)))
    threshold = rules.tolerance + int(temperature * (NOISE_ZERO - math.log(effort.matches)))
    best = scan(image, event, blocks, count, temperature, threshold, best, state.random_state)
    if best.score >= _BAN and event.demands.size[0]:  # the class that is asked for is rare
        best = scan(image, event, blocks, len(blocks), temperature, _BAN, best, state.random_state)
    return best.position
