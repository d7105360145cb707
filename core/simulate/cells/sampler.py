"""The loop of direct sampling: read a cell's data event, find it in the image, and copy the cell at its centre."""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel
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
from .path import Effort

SIMULATED, DATUM = 1, 2  # how a cell is informed
MAX_WEIGHT = 3.0  # of a neighbour, over that of the reference
_REFERENCE = 3  # the neighbour, counted from 0, whose weight is 1: the nearest may lie anywhere
_MIN_TEMPERATURE = 4  # with less, the noise would not break ties
_CLASS_DATUM_WEIGHT = MAX_SCORE // 2
_VALUE_DATUM_WEIGHT = 16.0


class Rules(NamedTuple):
    """What holds for all realizations. Variables are in the bank's order: the simulated, and then the auxiliary."""

    shape: Triple
    orientation: Orientation
    spirals: np.ndarray
    categorical: np.ndarray  # a variable
    weights: np.ndarray  # a variable: of a term, in the unit of its kind
    auxiliary: np.ndarray  # (variable, z, y, x) on the grid: codes
    stencil: np.ndarray  # (lag, axis): where auxiliary variables are compared
    log_odds: np.ndarray  # (class, z, y, x) on the grid: how much each class is favoured. It may have no classes
    temperature: float  # where the neighbours are unrelated to the cell
    tolerance: float  # the distance that counts as none
    data_weight: float
    scan_fraction: float


class State(NamedTuple):
    """One realization under way. Its arrays on the grid are flat."""

    codes: np.ndarray  # (simulated variable, cell)
    informed: np.ndarray
    sources: np.ndarray  # positions in the bank
    event: DataEvent
    neighbours: np.ndarray  # of the cell in hand: lags of the spiral
    continuations: np.ndarray  # the positions that the cell's own source and its neighbours' sources lead to
    random_state: np.ndarray


@kernel
def simulate_cells(bank: Bank, rules: Rules, state: State, cells: np.ndarray, effort: Effort) -> None:
    """Simulate `cells` in turn. One that has a source is simulated again, unless that still fits. Data stay."""
    plane = len(bank.origins)
    for cell in cells:
        line, x = divmod(cell, rules.shape[2])
        z, y = divmod(line, rules.shape[1])
        place = z, y, x
        view = _on_grid(rules.orientation.views, place)
        spiral = rules.spirals[view, : effort.lags]
        count = find_neighbours(state.informed, rules.shape, place, spiral, effort.neighbours, state.neighbours)
        variogram = spiral[state.neighbours[min(count - 1, _REFERENCE)]].variogram if count else 1.0
        temperature = int(
            min(max(rules.temperature * effort.temperature * variogram, _MIN_TEMPERATURE), MAX_TEMPERATURE)
        )
        clear(state.event)
        tolerance = rules.tolerance + _add_log_odds(rules, state.event, place, temperature)
        _add_own_data(bank, rules, state, cell)
        _add_auxiliary(bank, rules, state, place, bank.layouts[view])
        continued = _add_neighbours(bank, rules, state, cell, place, view, count, effort.continued)
        position = _search(bank, rules, state, cell, view, continued, effort, temperature, int(tolerance))
        state.sources[cell] = position
        datum = state.informed[cell] == DATUM
        for variable in range(len(state.codes)):
            if not datum or state.codes[variable, cell] == UNKNOWN:
                state.codes[variable, cell] = bank.image.codes[variable * plane + position]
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
    z, y, x = np.int64(lag[0]), np.int64(lag[1]), np.int64(lag[2])
    if sine != 0 or cosine != 1:
        row, column = np.int64(np.rint(cosine * y - sine * x)), np.int64(np.rint(cosine * x + sine * y))
        y, x = min(max(row, -bank.margin[1]), bank.margin[1]), min(max(column, -bank.margin[2]), bank.margin[2])
    return z * layout.layer_step + y * layout.row_step + x


@inlined
def _add_log_odds(rules: Rules, event: DataEvent, place: Triple, temperature: int) -> float:
    """Multiply each class's chance by its odds. Return what that adds to the distance of the likeliest class."""
    lowest, highest, total = np.inf, -np.inf, 0.0
    for code in range(len(rules.log_odds)):
        lowest = min(lowest, _on_grid(rules.log_odds[code], place))
        highest = max(highest, _on_grid(rules.log_odds[code], place))
    if highest <= lowest:
        return 0.0
    for code in range(len(rules.log_odds)):
        cost = temperature * (_on_grid(rules.log_odds[code], place) - lowest)
        if cost > 0:
            add_term(event.demands, 0, code, cost)
            total += cost + 0.5
    return total - temperature * (highest - lowest)


@inlined
def _add_own_data(bank: Bank, rules: Rules, state: State, cell: int) -> None:
    """Ask of a datum's source that it has the datum's values, since the other variables are copied from it."""
    if state.informed[cell] == DATUM:
        for variable in range(len(state.codes)):
            code, offset = state.codes[variable, cell], variable * len(bank.origins)
            if code != UNKNOWN and rules.categorical[variable]:
                add_term(state.event.demands, offset, code, _CLASS_DATUM_WEIGHT)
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
    bank: Bank, rules: Rules, state: State, cell: int, place: Triple, view: int, count: int, continued: int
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
        weight = min(unit * lag.closeness * (rules.data_weight if state.informed[other] == DATUM else 1.0), MAX_WEIGHT)
        for variable in range(len(state.codes)):
            code, step = state.codes[variable, other], variable * len(bank.origins) + offset
            if code != UNKNOWN and rules.categorical[variable]:
                add_term(state.event.classes, step, code, max(weight * rules.weights[variable], 1.0))
            elif code != UNKNOWN:
                add_term(state.event.values, step, code, weight * rules.weights[variable])
        if number < continued:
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
    cell: int,
    view: int,
    continued: int,
    effort: Effort,
    temperature: int,
    tolerance: int,
) -> int:
    """Return the position to copy: the first continuation if it fits, else a draw from around them all and a scan."""
    image, event, layout = bank.image, state.event, bank.layouts[view]
    if continued and effort.keeps and distance_at(image, event, state.continuations[0]) <= tolerance:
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
    threshold = tolerance + int(temperature * (NOISE_ZERO - math.log(effort.matches)))
    best = scan(image, event, blocks, count, temperature, threshold, best, state.random_state)
    if state.informed[cell] == DATUM and best.score >= _CLASS_DATUM_WEIGHT:  # its class is rare
        best = scan(image, event, blocks, len(blocks), temperature, _CLASS_DATUM_WEIGHT, best, state.random_state)
    return best.position
