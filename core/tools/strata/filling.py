"""A simulation within units: each is a site of its own, with its image, its layering and its data."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ... import progress
from ...classes import listing, number_text
from ...errors import TerraquiltError
from ...geostats.gaussian.bounds import Bounds
from ...grid import NO_DATA, HardData
from ...inference.fit_image import fitted_image
from ...inference.request import FitRequest
from ...io.tables.value_field import foreign
from ...simulate.arguments import without_cells
from ...simulate.problem import Problem
from ...site.layering import StratigraphicGrid, Surfaces
from ...strata.pile import NO_UNIT, faces_of
from ...strata.seeds import Step, seed_of_part
from ..images.blank_grid import spacing_of
from ..reading.site import Aims, Site
from .fills import UnitFill, classes_of, settled
from .frames import Frame

log = logging.getLogger(__name__)

_FOR_EVERY_IMAGE = ("rotation", "scaling", "data_error", "lower", "upper")  # the others go with the training image


class Filling:
    """The fills of a site's units, made ready by the `first` frame. It can be pickled, and threads may share it.

    `prepare` makes the method of a problem; without it, only the fills are chosen.
    The data in the flat cells `hidden` are not used.
    """

    def __init__(
        self,
        site: Site,
        fills: list[UnitFill],
        first: Frame,
        prepare: Callable[[Problem], Any] | None,
        seed: int,
        hidden: np.ndarray = NO_DATA.cells,
    ) -> None:
        self.site, self._prepare, self._hidden = site, prepare, hidden
        self._data = [without_cells(own, hidden) for own in site.hard_data]
        self.fills = [self._settled(fill, first, rank, len(fills), seed) for rank, fill in enumerate(fills)]
        self.names: dict[Any, str] = dict(site.legend.names)
        self._classes = [self._classes_of(fill) for fill in self.fills]
        self.classes = self._with_codes_of_their_own() if site.categorical[0] else np.zeros(0)
        if lacking := [fill.unit.name for fill in self.fills if fill.kind == "uniform" and fill.value is None]:
            raise TerraquiltError(
                f"The unit {lacking[0]} is uniform, but has no data to take a value from. Give its value, or 'empty', "
                "in UNIT_FILLS."
            )
        exact = np.concatenate(
            [*(own.values for own in self._data), self.classes, [fill.value or 0 for fill in self.fills]]
        )
        self.dtype = np.dtype(np.float32 if (exact.astype(np.float32) == exact).all() else np.float64)
        self.settings: dict[str, dict[str, Any]] = {}  # by unit, as they were chosen for the first frame
        for rank, fill in enumerate(self.fills):
            self._announce(fill, rank, first)

    def realize(self, job: tuple[Frame, np.random.SeedSequence]) -> np.ndarray:
        """Return (variable, z, y, x), NaN outside the units and the study area."""
        frame, seed = job
        field = np.full((len(self._data), *self.site.grid.shape), np.nan, self.dtype)
        for rank, fill in enumerate(self.fills):
            inside = self._inside(frame, rank)
            if fill.is_simulated and inside.any() and self._prepare:
                own = self._site_of(rank, frame, inside)
                with progress.part(rank / len(self.fills), (rank + 1) / len(self.fills)):
                    problem = own.problem(self._hidden)
                    values = self._prepare(problem).realize(seed_of_part(seed, Step.FACIES, rank))
                problem.forget_images()
                np.copyto(field, own.on_grid(values, self._hidden), where=inside)
            elif fill.value is not None:
                np.copyto(field, self.dtype.type(fill.value), where=inside)
        if "lower" in self.site.conditions:  # a uniform unit has no law to draw from
            Bounds.from_sides(self.site.conditions["lower"], self.site.conditions["upper"]).keep(field)
        if self.site.categorical[0] or not self.site.conditions.get("data_error"):
            cells, values = self._data[0]  # those that a unit's image lacks, and those of uniform units
            field.flat[cells] = np.where(np.isnan(field.flat[cells]), np.nan, values)
        return field

    def _inside(self, frame: Frame, rank: int) -> np.ndarray:
        inside = frame.ranks == rank
        return inside if self.site.mask is None else inside & self.site.mask

    def _data_in(self, frame: Frame, rank: int, variable: int = 0) -> HardData:
        cells, values = self._data[variable]
        own = frame.ranks.ravel()[cells] == rank
        return HardData(cells[own], values[own])

    def _data_of(self, frame: Frame, rank: int) -> HardData:
        """Return the data that tell what a unit is made of. A cell at a contact may have the class of the next unit."""
        cells, values = data = self._data_in(frame, rank)
        ranks, plan = frame.ranks.ravel(), frame.ranks[0].size
        beside = (
            ranks[np.where(cells < plan, cells, cells - plan)],
            ranks[np.where(cells + plan < ranks.size, cells + plan, cells)],
        )
        is_inner = np.isin(beside, (rank, NO_UNIT)).all(axis=0)
        if not is_inner.any():
            return data
        kept = np.isin(values, values[is_inner]) if self.site.categorical[0] else is_inner
        return HardData(cells[kept], values[kept])

    def _settled(self, fill: UnitFill, first: Frame, rank: int, count: int, seed: int) -> UnitFill:
        data = self._data_of(first, rank)
        fill = settled(fill, self.site, data.values, is_last=0 < rank == count - 1)
        if fill.kind not in ("auto", "fit"):
            return fill
        log.info("An image is fitted to the data in %s.", fill.unit.name)
        try:
            if not len(data.cells):
                raise TerraquiltError("It holds no data.")
            strata = self._layers_of(fill, first, rank, first.ranks == rank)[1]
            request = FitRequest(strata.shape, spacing_of(self.site.grid))
            image = fitted_image(strata.data_from_box(data), self.site.categorical[0], request, seed + rank).image
        except TerraquiltError as error:
            if fill.kind == "fit":
                raise TerraquiltError(f"No image can be fitted to the unit {fill.unit.name}. {error}") from error
            log.warning("No image can be fitted to the unit %s, which is left uniform. %s", fill.unit.name, error)
            return settled(replace(fill, kind="uniform"), self.site, data.values, is_last=True)
        return replace(fill, kind="fit", image=image)

    def _images_of(self, fill: UnitFill) -> list[list[np.ndarray]]:
        return self.site.images if fill.image is None else [[fill.image]]

    def _classes_of(self, fill: UnitFill) -> np.ndarray | None:
        if not (fill.is_simulated and self.site.categorical[0]):
            return None
        return classes_of(*(zone[0] for zone in self._images_of(fill)))

    def _with_codes_of_their_own(self) -> np.ndarray:
        """Return all the classes. A uniform unit without data becomes a class, with the unit's name."""
        given = [fill.value for fill in self.fills if fill.value is not None]
        known = (own for own in self._classes if own is not None)
        classes = set(np.concatenate([self.site.hard_data[0].values, given, *known]).tolist())
        for rank, fill in enumerate(self.fills):
            if fill.kind == "uniform" and fill.value is None:
                named = [code for code, name in self.names.items() if name.casefold() == fill.unit.name.casefold()]
                taken = classes | set(self.names)
                code = named[0] if named else int(max(taken)) + 1 if fill.unit.code in taken else fill.unit.code
                self.fills[rank] = replace(fill, value=code)
                self.names.setdefault(code, fill.unit.name)
                classes.add(code)
        return np.array(sorted(classes))

    def _layers_of(
        self, fill: UnitFill, frame: Frame, rank: int, inside: np.ndarray
    ) -> tuple[Surfaces, StratigraphicGrid]:
        """Return a unit's surfaces, and just the layers that hold its cells `inside`."""
        grid = self.site.grid
        surfaces = frame.surfaces or Surfaces(*faces_of(frame.ranks == rank, grid))
        if fill.layering != "flat":
            return surfaces, StratigraphicGrid.following(surfaces, fill.layering, grid, inside)
        level = np.full(grid.shape[1:], grid.z_origin)
        return surfaces, StratigraphicGrid.following(Surfaces(level, level), "bottom", grid, inside)

    def _site_of(self, rank: int, frame: Frame, inside: np.ndarray) -> Site:
        site, fill, classes = self.site, self.fills[rank], self._classes[rank]
        surfaces, strata = self._layers_of(fill, frame, rank, inside)
        data = [self._data_in(frame, rank, variable) for variable in range(len(self._data))]
        if classes is not None:
            data[0] = without_cells(data[0], data[0].cells[foreign(data[0].values, classes)])
        conditions, aims, has_data = site.conditions, site.aims, bool(len(data[0].cells))
        if fill.kind != "main":
            conditions = {name: value for name, value in conditions.items() if name in _FOR_EVERY_IMAGE}
            aims = Aims({}, [], {}, from_boreholes=True) if aims and aims.from_boreholes else None
        for side in conditions.keys() & {"lower", "upper"}:
            cells = conditions[side].cells
            conditions = conditions | {side: without_cells(conditions[side], cells[~inside.ravel()[cells]])}
        return replace(
            site,
            surfaces=surfaces,
            layering=fill.layering,
            strata=strata,
            mask=inside,
            placements=tuple(own and replace(own, data=part) for own, part in zip(site.placements, data, strict=True)),
            images=self._images_of(fill),
            conditions=conditions,
            aims=aims and replace(aims, from_boreholes=aims.from_boreholes and has_data),
            local=site.local and has_data,
            fit=site.fit if fill.kind == "main" else None,
        )

    def _announce(self, fill: UnitFill, rank: int, first: Frame) -> None:
        """Log what fills a unit, and prepare its method once, so that it says what it chose and any fault shows now."""
        name, values = fill.unit.name, self._data_of(first, rank).values
        self.settings[name] = {"fill": fill.kind}
        if fill.kind == "empty":
            log.info("The unit %s is left empty.", name)
        elif fill.kind == "uniform":
            self.settings[name]["value"] = fill.value
            log.info("The unit %s is uniform: %s.", name, self.names.get(fill.value) or number_text(fill.value or 0))
        else:
            source = {"main": "the training image", "image": "its own image", "fit": "a fitted image"}[fill.kind]
            if len(self.fills) > 1:
                log.info("The unit %s takes %s, %s layering and %d data.", name, source, fill.layering, len(values))
            self.settings[name]["layering"] = fill.layering
            if self._prepare and (inside := self._inside(first, rank)).any():
                problem = self._site_of(rank, first, inside).problem(self._hidden)
                self.settings[name] |= self._prepare(problem).settings
                problem.forget_images()
        if (classes := self._classes[rank]) is not None and (lacking := foreign(values, classes)).any():
            log.warning(
                "%d of the %d data in %s have classes that its image lacks: %s. They hold in their own cells alone.",
                np.count_nonzero(lacking),
                len(values),
                name,
                listing(np.unique(values[lacking])),
            )


def warn_of_data_outside(site: Site, frame: Frame) -> None:
    """Point out the data that lie in no unit of the first frame. The top of a log is often one such cell."""
    cells = site.hard_data[0].cells
    outside = np.count_nonzero(frame.ranks.ravel()[cells] == NO_UNIT)
    if outside > len(np.unique(cells % frame.ranks[0].size)) or 2 * outside > len(cells):
        log.warning("%d of the %d informed cells lie outside the units, and are left out.", outside, len(cells))
