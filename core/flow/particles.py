"""Particles in a field of flow: where they start, and how much of each the boundaries take.

A well that takes only a part of what passes through its cell is a weak sink. To stop every particle there would
swell its capture zone, and to stop none would empty it. So a particle goes on, less the share that the well takes.
"""

from typing import NamedTuple

import numpy as np

from .field import FlowField

AT_WATER_TABLE = 0.999  # of a cell's wet height: on the face itself, a particle would belong to no cell


class Starts(NamedTuple):
    """Where particles are released, in the frame of the model's plan."""

    cells: np.ndarray
    x: np.ndarray
    y: np.ndarray
    heights: np.ndarray  # as shares of each cell's wet height


class ParticleEvents(NamedTuple):
    """Moments in the lives of particles, in order of particle and then of time."""

    particles: np.ndarray
    cells: np.ndarray
    times: np.ndarray
    points: np.ndarray  # (event, 3), in the frame of the model's plan

    def chosen(self, which: np.ndarray) -> "ParticleEvents":
        """Return some of the events."""
        return ParticleEvents(*(own[which] for own in self))


class Tracks(NamedTuple):
    """What became of the particles."""

    sinks: ParticleEvents  # each passage through a weak sink, and each particle's end unless its time ran out
    are_ends: np.ndarray  # of those
    cross_the_top: np.ndarray  # of those: whether the particle left the aquifer through the top of the cell
    paths: ParticleEvents | None  # its start, each face that it crosses, and its end; the cell is that before the event


class Removals(NamedTuple):
    """The parts of particles that boundaries take."""

    particles: np.ndarray
    exchanges: np.ndarray  # the place of each boundary among the field's exchanges
    shares: np.ndarray  # of the particle as it was released
    times: np.ndarray


def removals(field: FlowField, tracks: Tracks) -> Removals:
    """Share each particle out among the boundaries in the cells that it meets."""
    exchanges, events = field.exchanges, tracks.sinks
    outlets = np.flatnonzero(exchanges.rates < 0)
    # A cell has two groups of outlets: those at its top, and those that are spread through it.
    groups = 2 * exchanges.cells[outlets] + field.cross_the_top[outlets]
    order = np.argsort(groups, kind="stable")
    outlets, groups = outlets[order], groups[order]
    totals = np.bincount(groups, -exchanges.rates[outlets], 2 * field.levels.size)

    met = 2 * events.cells + tracks.cross_the_top
    taken = np.minimum(totals[met] / np.maximum(field.throughputs[events.cells], 1e-100), 1 - 1e-12)
    kept = np.where(tracks.are_ends, 0, np.log1p(-taken))
    before = np.cumsum(kept) - kept
    left = np.exp(before - before[np.searchsorted(events.particles, events.particles)])
    shares = left * np.where(tracks.are_ends, 1, taken)

    first = np.searchsorted(groups, met)
    counts = np.searchsorted(groups, met, "right") - first
    event = np.repeat(np.arange(len(met)), counts)
    outlet = outlets[first[event] + np.arange(len(event)) - (counts.cumsum() - counts)[event]]
    own_shares = shares[event] * -exchanges.rates[outlet] / totals[met[event]]
    return Removals(events.particles[event], outlet, own_shares, events.times[event])


def highest_wet_cells(field: FlowField) -> np.ndarray:
    """Return whether each cell (layer, column) is the highest in its column that holds water."""
    wet = wet_cells(field)
    return np.asarray(wet & (wet.cumsum(axis=0) == 1))


def wet_cells(field: FlowField) -> np.ndarray:
    """Return whether each cell (layer, column) holds water."""
    return np.asarray(field.grid.active & (field.levels > field.grid.bottoms))


def starts_under(
    field: FlowField, x: np.ndarray, y: np.ndarray, cells: np.ndarray, heights: np.ndarray
) -> tuple[Starts, np.ndarray]:
    """Return a start at each of the `heights` in each of the `cells` (layer, column) under points of the map.

    Also return the point of each.
    """
    plan = field.grid.plan
    columns = field.grid.columns_at(x, y)
    points, layers = np.nonzero((cells[:, columns] & (columns >= 0)).T)
    points, layers = np.repeat(points, len(heights)), np.repeat(layers, len(heights))
    columns = columns[points]
    west, south, east, north = plan.boxes[columns].T
    own_x, own_y = plan.from_grid(x[points], y[points])
    inset = 1e-7 * np.minimum(east - west, north - south)
    own_x, own_y = np.clip(own_x, west + inset, east - inset), np.clip(own_y, south + inset, north - inset)
    return Starts(layers * cells.shape[1] + columns, own_x, own_y, np.resize(heights, len(points))), points
