"""The units that each realization of the facies is laid in: from a stack of units, or from stacks of surfaces."""

import contextlib
import functools
import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.stacks.stack import Stack, open_stack
from ...options import SiteOptions
from ...site.layering import Surfaces
from ...strata.pile import MAX_UNITS, NO_UNIT, Pile, PileUnit, faces_of
from ...strata.stored import unpacked
from ...strata.units import PileEvidence
from ..quiet import quiet
from ..reading.site import Site
from ..reading.surface_stacks import surface_numbers
from ..reading.surfaces import read_surfaces
from ..simulation.long_runs import fingerprint_of

log = logging.getLogger(__name__)

_OF_THE_GRID = ("like", "extent", "cell_size", "crs", "layers", "z_origin", "z_size", "top_surface", "bottom_surface")


class Frame(NamedTuple):
    """One realization of the units."""

    ranks: np.ndarray  # (z, y, x): each cell's place in the pile, or `NO_UNIT`
    surfaces: Surfaces | None = None  # of a single unit, where they are known better than by its cells


@dataclass(frozen=True)
class Frames:
    """The realizations of the units, which are read when they are asked for."""

    pile: Pile
    grid: Grid
    label: str
    numbers: range  # that they have in their run, from 0
    read: Callable[[int], Frame]  # by place in the stack
    fingerprint: str
    ground: Surfaces | None = None  # those that all realizations share
    evidence: Callable[[], PileEvidence] | None = None  # what they were simulated from, if the stack says

    def require(self, numbers: Sequence[int]) -> None:
        """Refuse a run whose realizations the stack lacks. A single one serves all."""
        if len(self.numbers) > 1 and not (numbers[0] in self.numbers and numbers[-1] in self.numbers):
            raise TerraquiltError(
                f"The {self.label} holds the realizations {self.numbers[0] + 1} to {self.numbers[-1] + 1}, but those "
                f"from {numbers[0] + 1} to {numbers[-1] + 1} are asked for. Each builds on the one of its number, so "
                "ask for fewer, or simulate more of those."
            )
        if len(self.numbers) != len(numbers):
            log.info("The %s holds %d realization(s), and %d are made.", self.label, len(self.numbers), len(numbers))

    def of_number(self, number: int) -> Frame:
        """Return the frame of the realization with this number, from 0."""
        return self.read(self.numbers.index(number) if len(self.numbers) > 1 else 0)


@contextlib.contextmanager
def open_units(options: SiteOptions) -> Iterator[Frames]:
    """Open the stack of units."""
    if given := [name.upper() for name in _OF_THE_GRID if getattr(options, name) is not None]:
        log.warning("The units give the grid and its surfaces, so these are not used: %s.", ", ".join(given))
    with open_stack(str(options.units), "stack of units") as stack:
        header, pile = stack.header, _pile_of(stack)
        read = functools.partial(_from_stack, stack, pile)
        stored = header.data_summary.get("evidence")
        settings = {name: value for name, value in header.parameters.items() if name != "realizations"}
        checked = [fingerprint_of(read(index).ranks) for index in range(1 if stored else header.realizations)]
        frames = Frames(pile, stack.grid, stack.label, header.numbers, read, "", header.surfaces)

        def evidence() -> PileEvidence:
            ground = header.surfaces.top if header.surfaces else faces_of(read(0).ranks != NO_UNIT, stack.grid)[0]
            return unpacked(str(stored), pile, stack.grid, ground, stack.label)

        fingerprint = fingerprint_of(checked, stored, settings, header.seed)
        yield replace(frames, fingerprint=fingerprint, evidence=evidence if stored else None)


def without_grid(options: Any) -> Any:
    """Return the options without those that a stack of units overrules."""
    return replace(options, **dict.fromkeys(_OF_THE_GRID), layering="flat")


def frames_between(options: SiteOptions, site: Site) -> Frames:
    """Return the one unit between the surfaces, of which one or both are stacks."""
    numbers, outer = cast(range, surface_numbers(options)), cast(Surfaces, site.surfaces)
    area = ~np.isnan(outer.top)

    def read(index: int) -> Frame:
        with quiet("io", "tools.reading"):  # it was all said of the stack as a whole
            surfaces = cast(Surfaces, read_surfaces(options, site.grid, area, site.samples, numbers[index]))
        return Frame(np.where(surfaces.inside(site.grid), np.uint8(0), np.uint8(NO_UNIT)), surfaces)

    first = read(0).surfaces
    fixed = {
        side: own if np.array_equal(own[area], getattr(first, side)[area]) else np.where(area, endless, own)
        for side, own, endless in (("top", outer.top, np.inf), ("bottom", outer.bottom, -np.inf))
    }
    pile, ground = Pile((PileUnit(1, "the ground"),)), Surfaces(fixed["top"], fixed["bottom"], outer.unit)
    return Frames(pile, site.grid, "stack of surfaces", numbers, read, fingerprint_of(first), ground)


def _pile_of(stack: Stack) -> Pile:
    header = stack.header
    if not header.categorical or stack.grid.shape[0] == 1 or len(header.classes) > MAX_UNITS:
        raise TerraquiltError(
            f"The {stack.label} is no 3-D stack of units. Give the first output of simulateunits. Its stack of "
            "surfaces goes in BOTTOM_SURFACE."
        )
    try:
        units = [PileUnit(int(own["code"]), str(own["name"]), bool(own["onlaps"])) for own in header.parameters["pile"]]
    except (KeyError, TypeError, ValueError):
        log.info("The %s lists no pile, so its classes are the units, with the lowest code first.", stack.label)
        units = [PileUnit(int(code), header.legend.names.get(code, f"unit {code}")) for code in header.classes]
    return Pile(tuple(units))


def _from_stack(stack: Stack, pile: Pile, index: int) -> Frame:
    codes = stack.realization(index)
    ranks = pile.ranks_of(codes)
    if (foreign := (ranks == NO_UNIT) & ~np.isnan(codes)).any():
        raise TerraquiltError(f"The {stack.label} has the value {codes[foreign][0]:g}, which is none of its units.")
    return Frame(ranks)
