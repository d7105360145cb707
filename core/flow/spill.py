"""Where a spill goes in one field of flow, and how its arrivals vary over an ensemble."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .capture import Track
from .field import FlowField
from .model import NoSolution
from .particles import AT_WATER_TABLE, ParticleEvents, Starts, removals, starts_under, wet_cells

_TRACE = 1e-6  # of a particle: less than this has not reached a boundary


class Receptor(NamedTuple):
    """A well, a river or another place that a spill may reach."""

    name: str
    kind: str


class Sources(NamedTuple):
    """Points of the map that stand for spills. Each starts at its elevation, or at NaN for want of one."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    owners: np.ndarray  # the place in `names` of each point's spill
    names: tuple[str, ...]


class Arrival(NamedTuple):
    """A spill at a receptor."""

    time: float  # of its first particle
    share: float  # of the spill that leaves the aquifer there


class Pathline(NamedTuple):
    """The way of one particle."""

    source: int
    receptor: Receptor | None  # that takes most of it
    time: float  # at that receptor, or else at its end
    points: np.ndarray  # (point, 3) on the map


class Spills(NamedTuple):
    """What becomes of the spills in one realization."""

    arrivals: dict[tuple[int, Receptor], Arrival]  # by the number of the spill
    paths: list[Pathline]


class TravelTimes(NamedTuple):
    """The arrivals of one spill at one receptor, over an ensemble."""

    probability: float
    share: float
    percentiles: tuple[float, ...]  # 10, 50 and 90, among the realizations in which it arrives


def follow_spills(
    field: FlowField,
    sources: Sources,
    start: str,
    receptors: Sequence[Receptor],
    of_exchanges: np.ndarray,
    watched: Mapping[Receptor, np.ndarray],
    track: Track,
) -> Spills:
    """Follow the spills to the `receptors`, of which `of_exchanges` gives one for each of the field's exchanges.

    A receptor that is `watched` takes no water, and is reached by passing through its cells.
    """
    starts, owners = _starts(field, sources, start)
    tracks = track(starts)
    removed = removals(field, tracks)
    reached = of_exchanges[removed.exchanges]
    real = removed.shares > _TRACE
    weights = 1 / np.bincount(owners)[owners]
    arrivals = {}
    for source, receptor in np.unique(np.c_[owners[removed.particles], reached][real], axis=0).tolist():
        own = real & (owners[removed.particles] == source) & (reached == receptor)
        share = removed.shares[own] @ weights[removed.particles[own]]
        arrivals[source, receptors[receptor]] = Arrival(float(removed.times[own].min()), float(share))

    events = tracks.paths or tracks.sinks
    entered = np.where(np.diff(events.particles, prepend=-1) == 0, np.roll(events.times, 1), 0)
    for place, cells in watched.items():
        passing = np.isin(events.cells, cells)
        for source in np.unique(owners[events.particles[passing]]).tolist():
            arrivals[source, place] = Arrival(float(entered[passing & (owners[events.particles] == source)].min()), 0.0)

    greatest = {int(removed.particles[place]): place for place in np.argsort(removed.shares) if real[place]}
    paths = []
    for own in np.split(np.arange(len(events.times)), np.flatnonzero(np.diff(events.particles)) + 1):
        particle = int(events.particles[own[0]])
        end = greatest.get(particle)
        time = float(events.times[own[-1]] if end is None else removed.times[end])
        points = _on_map(field, events.chosen(own[events.times[own] <= time]))
        paths.append(Pathline(int(owners[particle]), None if end is None else receptors[reached[end]], time, points))
    return Spills(arrivals, paths)


def _starts(field: FlowField, sources: Sources, start: str) -> tuple[Starts, np.ndarray]:
    """Return the particles, and the spill of each. One that would start above the water table sinks to it."""
    grid = field.grid
    starts, points = starts_under(field, sources.x, sources.y, wet_cells(field), np.array([0.5]))
    if start != "all":
        z = np.where(np.isnan(sources.z) | (start == "top"), np.inf, sources.z)[points]
        bottoms, levels = grid.bottoms.flat[starts.cells], field.levels.flat[starts.cells]
        is_below = bottoms <= z
        # Each point's cells run from the top down, and the first that reaches below it holds it.
        kept = np.flatnonzero(is_below)[np.unique(points[is_below], return_index=True)[1]]
        heights = ((z - bottoms) / (levels - bottoms)).clip(1 - AT_WATER_TABLE, AT_WATER_TABLE)
        starts, points = Starts(*(own[kept] for own in starts._replace(heights=heights))), points[kept]
    owners = sources.owners[points]
    for lost in sorted(set(range(len(sources.names))) - set(owners.tolist())):
        raise NoSolution(
            f"the spill {sources.names[lost]!r} meets no water: the aquifer is dry there, or lies above it"
        )
    return starts, owners


def _on_map(field: FlowField, events: ParticleEvents) -> np.ndarray:
    points = np.c_[(*field.grid.plan.to_grid(*events.points[:, :2].T), events.points[:, 2])]
    return np.asarray(points if len(points) > 1 else points.repeat(2, axis=0))


def travel_times(arrivals: Sequence[Arrival], realizations: int) -> TravelTimes:
    """Sum up the `arrivals`, which are those of some of so many `realizations`."""
    if not arrivals:
        return TravelTimes(0.0, 0.0, (np.nan,) * 3)
    times, shares = np.array(arrivals).T
    percentiles = tuple(np.percentile(times, (10, 50, 90)).tolist())
    return TravelTimes(len(arrivals) / realizations, float(shares.sum() / realizations), percentiles)
