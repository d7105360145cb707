"""Realizations of a pile of units, from logs, a geological map and the user's own surfaces."""

import itertools
import logging
from collections.abc import Generator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import ndimage

from .. import progress
from ..errors import TerraquiltError
from ..geostats.gaussian.bounds import NO_BOUNDS, Bounds
from ..grid import Grid
from ..simulate.runner import seeds_of
from ..threads import in_threads
from .logs import ColumnLogs, Picks, holes_text, out_of_order
from .pile import NO_UNIT, Pile
from .seeds import Step, seed_of_part
from .surface import Surface

log = logging.getLogger(__name__)

TOLERANCE = 0.5  # layers by which a log may contradict another, or a surface: no cell would show it
_FEW_CONTACTS = 8
_PADDING = 25  # times the cells of the plan that a surface's Fourier transforms may hold


@dataclass(frozen=True)
class PileEvidence:
    """What is known of a pile. Maps are (y, x)."""

    pile: Pile
    grid: Grid
    ground: np.ndarray  # NaN where it is unknown
    logs: ColumnLogs
    hole_names: list[str] = field(default_factory=list)
    outcrops: np.ndarray | None = None  # the place in the pile of the unit at the ground, or `NO_UNIT`
    given: dict[int, np.ndarray] = field(default_factory=dict)  # the user's own bases, NaN where they are unknown

    def without_columns(self, columns: np.ndarray) -> "PileEvidence":
        """Return the evidence without the holes that pass through the flat `columns`."""
        hidden = np.isin(self.logs.hole, self.logs.hole[np.isin(self.logs.column, columns)])
        return replace(self, logs=self.logs.subset(~hidden))


class UnitModel:
    """A pile made ready to draw from. Threads may share it."""

    def __init__(self, evidence: PileEvidence) -> None:
        self.evidence, self.pile, self.grid = evidence, evidence.pile, evidence.grid
        self._tolerance = TOLERANCE * self.grid.z_size
        self.logs = self._in_order(self._under_known_ground(evidence.logs))
        self._check_given()
        self.picks = Picks.of(self.logs, self.pile, self._tolerance)
        if len(self.picks.overruled):
            log.warning(
                "%d hole(s) share a cell with one nearer its centre that has other contacts, and give way to it: %s. "
                "Smaller cells would part them.",
                len(self.picks.overruled),
                self._holes(self.picks.overruled),
            )
        self._check_ground()
        outcrops = self._outcrops()
        self._check_met(outcrops)
        nearest = ndimage.distance_transform_edt(np.isnan(evidence.ground), return_distances=False, return_indices=True)
        ground = evidence.ground[tuple(nearest)].astype(float)
        self.surfaces: dict[int, Surface] = {}
        for base in range(self.pile.bases):
            if not self._is_given(base):
                with progress.part(base / self.pile.bases, (base + 1) / self.pile.bases):
                    self.surfaces[base] = self._surface(base, ground, outcrops)

    @property
    def lowest(self) -> float:
        """An elevation that the bases seldom lie below."""
        lows = [*self.evidence.given.values(), *(surface.lowest for surface in self.surfaces.values())]
        return float(np.nanmin(np.array(lows)[:, ~np.isnan(self.evidence.ground)]))

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return the elevation of each base (base, y, x), NaN where the ground is unknown."""
        given = self.evidence.given
        free = np.empty((self.pile.bases, *self.grid.shape[1:]))
        for base in range(self.pile.bases):
            generator = np.random.default_rng(seed_of_part(seed, Step.BASES, base))
            with progress.part(base / len(free), (base + 1) / len(free)):
                free[base] = self.surfaces[base].draw(generator) if base in self.surfaces else given[base]
        bases = self.pile.stacked(free, self.evidence.ground)
        for base in sorted(given, reverse=True):  # a given base stands, and the others give way to it
            bases[: base + 1] = np.fmax(bases[: base + 1], given[base])
            bases[base:] = np.fmin(bases[base:], given[base])
        return np.minimum(bases, self.evidence.ground)

    def realizations(self, count: int, seed: int, threads: int | None) -> Generator[np.ndarray, None, None]:
        """Yield the bases of `count` realizations in order."""
        return in_threads(self.realize, seeds_of(seed, count), threads, 2 * _PADDING * self.evidence.ground.size)

    def _holes(self, holes: np.ndarray) -> str:
        return holes_text(holes, self.evidence.hole_names)

    def _is_given(self, base: int) -> bool:
        given = self.evidence.given.get(base)
        return given is not None and not (np.isnan(given) & ~np.isnan(self.evidence.ground)).any()

    def _under_known_ground(self, logs: ColumnLogs) -> ColumnLogs:
        kept = logs.subset(~np.isnan(self.evidence.ground.ravel()[logs.column]))
        if not len(kept.hole):
            raise TerraquiltError("No hole lies where the ground is known. Check the top surface's extent.")
        if len(lost := np.setdiff1d(logs.hole, kept.hole)):
            log.warning(
                "%d hole(s) lie where the ground is unknown, and are left out: %s.", len(lost), self._holes(lost)
            )
        return kept

    def _in_order(self, logs: ColumnLogs) -> ColumnLogs:
        wrong = out_of_order(logs, self._tolerance)
        if not len(wrong):
            return logs
        order = " over ".join(unit.name for unit in self.pile.units)
        reversed_logs = logs._replace(value=self.pile.bases - logs.value)
        if len(out_of_order(reversed_logs, self._tolerance)) < len(wrong):
            raise TerraquiltError(
                f"The pile is {order}, but the logs of {len(wrong):,} hole(s) have an older unit above a younger one: "
                f"{self._holes(wrong)}. They fit the opposite order better. List the units from the youngest down."
            )
        listed = holes_text(wrong, self.evidence.hole_names, most=None)
        if 2 * len(wrong) > len(np.unique(logs.hole)):
            raise TerraquiltError(
                f"The pile is {order}, but most logs have an older unit above a younger one: {listed}. Check the "
                "order of the units. Beds that alternate are facies within one unit."
            )
        log.warning("%d log(s) contradict the order of the pile, %s, and are left out: %s.", len(wrong), order, listed)
        return logs.subset(~np.isin(logs.hole, wrong))

    def _check_given(self) -> None:
        logs, given = self.logs, sorted(self.evidence.given.items())
        for (base, upper), (older, lower) in itertools.pairwise(given):
            if crossed := np.count_nonzero(lower > upper + self._tolerance):
                names = self.pile.units[older].name, self.pile.units[base].name
                log.warning(
                    "The given base of %s lies above that of %s in %d columns, and is cut off.", *names, crossed
                )
        for base, elevations in given:
            at = elevations.ravel()[logs.column]
            wrong = np.where(logs.value > base, logs.length_within(np.inf, at), logs.length_within(at, -np.inf))
            if len(holes := np.flatnonzero(np.bincount(logs.hole, wrong) > self._tolerance)):
                log.warning(
                    "The logs contradict the given base of %s: a length of %.4g lies on its wrong side, in %d "
                    "hole(s): %s. The surface stands. Leave it out to have one that honours the logs.",
                    self.pile.units[base].name,
                    wrong[np.isin(logs.hole, holes)].sum(),
                    len(holes),
                    self._holes(holes),
                )

    def _check_ground(self) -> None:
        logs = self.logs
        above = logs.length_within(np.inf, self.evidence.ground.ravel()[logs.column])
        if len(holes := np.flatnonzero(np.bincount(logs.hole, above) > self.grid.z_size)):
            log.warning(
                "%d hole(s) start more than a layer above the top surface, which cuts off a length of %.4g: %s.",
                len(holes),
                above[np.isin(logs.hole, holes)].sum(),
                self._holes(holes),
            )

    def _outcrops(self) -> np.ndarray:
        """Return the mapped units, but for the columns in which a log says otherwise."""
        ground, logs = self.evidence.ground, self.logs
        if self.evidence.outcrops is None:
            return np.full(ground.shape, NO_UNIT, np.uint8)
        outcrops = np.where(np.isnan(ground), NO_UNIT, self.evidence.outcrops).astype(np.uint8)
        columns = self.picks.columns
        for base in range(self.pile.bases):
            lower, upper = (side.ravel()[columns] for side in self._mapped(base, outcrops))
            outcrops.flat[columns[(lower > self.picks.upper[base]) | (upper < self.picks.lower[base])]] = NO_UNIT
        overruled = (outcrops != self.evidence.outcrops) & ~np.isnan(ground)
        if len(holes := np.unique(logs.hole[overruled.ravel()[logs.column]])):
            log.warning(
                "%d hole(s) start in another unit than the geological map shows, and hold in their own cells: %s.",
                len(holes),
                self._holes(holes),
            )
        return outcrops

    def _mapped(self, base: int, outcrops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the bounds (y, x) on a free base that put the mapped unit at the ground, and in the highest cell."""
        ground, grid, ranks = self.evidence.ground.astype(float), self.grid, range(len(self.pile.units))
        highest_centre = grid.z_origin + (np.ceil((ground - grid.z_origin) / grid.z_size - 0.5) - 0.501) * grid.z_size
        under = np.isin(outcrops, [rank for rank in ranks if base in self.pile.above(rank)])
        over = np.isin(outcrops, [rank for rank in ranks if base in self.pile.below(rank)])
        return np.where(under, ground, -np.inf), np.where(over, highest_centre, np.inf)

    def _check_met(self, outcrops: np.ndarray) -> None:
        for rank, unit in enumerate(self.pile.units):
            own_surfaces = [base for base in (rank - 1, rank) if 0 <= base < self.pile.bases]
            is_met = (self.logs.value == rank).any() or (outcrops == rank).any()
            if not is_met and not all(base in self.evidence.given for base in own_surfaces):
                raise TerraquiltError(
                    f"No hole meets the unit {unit.name!r} (code {unit.code}), so nothing says where it lies. Check "
                    "its code and the extent. Or leave it out of the pile, show it on a geological map, or give its "
                    "surfaces (KNOWN_SURFACES)."
                )

    def _surface(self, base: int, ground: np.ndarray, outcrops: np.ndarray) -> Surface:
        holes = _bounded(self.picks.columns, self.picks.lower[base], self.picks.upper[base])
        areas = NO_BOUNDS
        if self.evidence.outcrops is not None or base in self.evidence.given:
            lower, upper = self._mapped(base, outcrops)
            if (given := self.evidence.given.get(base)) is not None:
                lower, upper = (np.where(np.isnan(given), side, given) for side in (lower, upper))
                holes = holes.subset(np.isnan(given.ravel()[holes.cells]))
            areas = _bounded(np.arange(ground.size), lower.ravel(), upper.ravel())
        grid, name = self.grid, self.pile.units[base].name
        surface = Surface(holes, areas, ground, (grid.z_size, grid.cell_height, grid.cell_width))
        contacts = int(np.count_nonzero(holes.lower == holes.upper))
        log.info(
            "The base of %s has %d contacts and %d bounds. It follows %.0f%% of the ground's relief. Variogram: %s.",
            name,
            contacts,
            len(holes.cells) - contacts,
            100 * surface.fit.slopes[0],
            surface.fit.variogram.text(),
        )
        if contacts < _FEW_CONTACTS and base not in self.evidence.given:
            log.warning("Only %d hole(s) meet the base of %s, so its variogram is mostly a guess.", contacts, name)
        return surface


def _bounded(cells: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> Bounds:
    return Bounds(cells, lower, upper).subset(np.isfinite(lower) | np.isfinite(upper))
