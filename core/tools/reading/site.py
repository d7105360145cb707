"""The one reader of a site, and the problem that a site poses."""

import functools
import logging
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...classes import MAX_CLASSES, distinct_values, looks_categorical
from ...errors import TerraquiltError
from ...geostats.gaussian.bounds import Bounds
from ...grid import NO_DATA, Grid, HardData
from ...io.raster.header import Legend
from ...limits import SMALLER_GRID, require_cells, require_memory, shape_text
from ...options import SiteOptions
from ...simulate.arguments import make_problem, without_cells
from ...simulate.conditions.alignment import aligned
from ...simulate.conditions.local import is_local, with_local_target
from ...simulate.conditions.shares import target_shares
from ...simulate.problem import Problem
from ...site.layering import StratigraphicGrid, Surfaces
from ...site.proportion_curve import proportion_curve
from ..settings import categorical_of
from .conditions.collective import read_collective
from .conditions.geometry import read_geometry, read_mask
from .data import named_variable, read_all_samples
from .fitted import StoredFit, fit_at
from .grid import announced, asked_grid
from .images import Images, read_auxiliaries, read_images
from .surfaces import check_surfaces, read_surfaces, with_z_range

if TYPE_CHECKING:
    from ...io.hard_data.placement import Inside, Placement
    from ...io.hard_data.samples import Samples
    from .conditions.shares import Shares
    from .conditions.soft_points import SoftPoints

log = logging.getLogger(__name__)

_NO_CELLS = NO_DATA.cells
_MASK_BYTES = 7  # a cell, between surfaces: three masks, and its place in the stratigraphic grid


@dataclass(frozen=True)
class Aims:
    """The soft data and the proportions, on the output's grid."""

    soft_map: "Shares"
    soft_points: list["SoftPoints"]
    proportions: "Shares"
    from_boreholes: bool


@dataclass(frozen=True)
class Site:
    """All that is known of a site, on the output's grid. Under a layering, its problem lies on a stratigraphic one."""

    grid: Grid
    surfaces: Surfaces | None  # NaN outside the study area
    layering: str
    strata: StratigraphicGrid | None  # unless the layering is flat
    mask: np.ndarray | None  # (z, y, x), where z may be 1: the cells that get a value
    names: tuple[str, ...]  # of the simulated variables; the next four have an item for each
    categorical: tuple[bool, ...]
    legends: tuple[Legend, ...]
    all_samples: tuple["Samples | None", ...]
    placements: tuple["Placement | None", ...]
    images: list[list[np.ndarray]]  # each zone's variables, at the grid's cell size; empty without a training image
    conditions: dict[str, Any]  # the other keywords of `make_problem` that are given
    aims: Aims | None
    local: bool = False  # whether the target follows the hard data
    fit: StoredFit | None = None  # of an image that was fitted to this site's data, and must not know hidden ones

    @property
    def legend(self) -> Legend:
        """The first variable's legend."""
        return self.legends[0]

    @property
    def samples(self) -> "Samples | None":
        """The first variable's samples."""
        return self.all_samples[0]

    @property
    def hard_data(self) -> tuple[HardData, ...]:
        """Each variable's data on the output's grid."""
        return tuple(placement.data if placement else NO_DATA for placement in self.placements)

    @property
    def accounts(self) -> list[str]:
        """For each variable, what became of the rows of its hard data; empty where it has none."""
        return [placement.summary if placement else "" for placement in self.placements]

    @property
    def data_summary(self) -> dict[str, Any]:
        """The `accounts`, as a stack's header keeps them."""
        accounts = self.accounts
        return {"text": accounts if len(accounts) > 1 else accounts[0]} if any(accounts) else {}

    @property
    def given(self) -> list[str]:
        """The keywords of a method's function that the inputs amount to, beside the mask."""
        aims = self.aims or Aims({}, [], {}, from_boreholes=False)
        more = {
            "soft_data": aims.soft_map or aims.soft_points,
            "proportions": aims.proportions or aims.from_boreholes or self.local,
            "multiband": len(self.names) > 1,
        }
        return [*self.conditions, *(name for name, is_given in more.items() if is_given)]

    def require_taken(self, method_type: Any, tool: str) -> None:
        """Refuse a method that would ignore an input."""
        if ignored := [name for name in self.given if name not in method_type.conditions]:
            what = "joint variables" if ignored[0] == "multiband" else ignored[0].upper()
            raise TerraquiltError(f"{tool} does not take {what}. Leave that out, or use quilt or directsampling.")

    def problem(self, hidden: np.ndarray = _NO_CELLS) -> Problem:
        """Return the problem, without the hard and soft data in the flat cells `hidden` of the output's grid."""
        if not len(hidden):
            return self._complete
        data = [self.carried(without_cells(own, hidden)) for own in self.hard_data]
        if self.fit:
            image = self.fit.refitted(data[0], self.categorical[0], self.grid, self._whole.shape, self.images[0][0])
            return self._localized(self._aimed(self._posed([[image]], data), hidden))
        simulated = [
            replace(variable, hard_data=self._as_classes(own, variable))
            for variable, own in zip(self._whole.simulated, data, strict=True)
        ]
        problem = aligned(replace(self._whole, variables=(*simulated, *self._whole.auxiliary)))
        redone = self.aims and (self.aims.soft_points or self.aims.from_boreholes)
        return self._localized(self._aimed(problem, hidden) if redone else problem)

    def on_grid(self, field: np.ndarray, hidden: np.ndarray = _NO_CELLS) -> np.ndarray:
        """Return a realization of `problem(hidden)` on the output's grid. Cells outside the mask hold anything."""
        if not self.strata or self.mask is None:
            return field
        field = self.strata.to_box(field, self.mask, self._sources)
        if "lower" in self.conditions:  # two bounds can share a cell too
            Bounds.from_sides(self.conditions["lower"], self.conditions["upper"]).keep(field)
        # Where a layer is thicker than the output's, two data can share its cell.
        for values, own, variable in zip(field.reshape(len(self.names), -1), self.hard_data, self._whole.simulated):
            if not variable.data_error:
                data = self._as_classes(without_cells(own, hidden), variable)
                values[data.cells] = data.values
        return field

    @functools.cached_property
    def _sources(self) -> list[np.ndarray]:
        return self.strata.sources(self.mask) if self.strata and self.mask is not None else []

    @functools.cached_property
    def _complete(self) -> Problem:
        return self._localized(self._whole)

    @functools.cached_property
    def _whole(self) -> Problem:
        """The problem with all the data, before a local target is drawn from them."""
        return self._aimed(self._posed(self.images, [self.carried(own) for own in self.hard_data]), _NO_CELLS)

    def _localized(self, problem: Problem) -> Problem:
        return with_local_target(problem, exact=self.conditions.get("data_error") == 0) if self.local else problem

    def _posed(self, zones: list[list[np.ndarray]], data: list[HardData]) -> Problem:
        joint = len(self.names) > 1
        images = [zone if joint else zone[0] for zone in zones]
        conditions = dict(self.conditions)
        for name in conditions.keys() & {"rotation", "scaling", "zones"}:
            conditions[name] = self._mapped(conditions[name])
        for name in conditions.keys() & {"lower", "upper"}:
            conditions[name] = self.carried(conditions[name])
        if "bodies" in conditions:  # all data are carried, so that a label goes where its own datum does
            cells, labels = self.carried(conditions["bodies"])
            conditions["bodies"] = HardData(cells[labels != ""], labels[labels != ""])
        if "blocks" in conditions and self.strata:  # a cell counts as often as it is shown on the output's grid
            conditions["blocks"] = [own._replace(cells=self.strata.cells_of(own.cells)) for own in conditions["blocks"]]
        conditions["auxiliary"] = [self._mapped(values) for values in conditions.get("auxiliary", ())]
        return make_problem(
            images[0],
            self.strata.shape if self.strata else self.grid.shape,
            self.categorical if joint else self.categorical[0],
            data if joint else data[0],
            mask=self.strata.mask(self.mask) if self.strata and self.mask is not None else self.mask,
            other_images=images[1:],
            multiband=joint,
            variable_names=self.names,
            **conditions,
        )

    def _aimed(self, problem: Problem, hidden: np.ndarray) -> Problem:
        if not self.aims:
            return problem
        sources = [{code: self._mapped(values) for code, values in self.aims.soft_map.items()}]
        for points in self.aims.soft_points:
            carried = {code: self.carried(without_cells(data, hidden)) for code, data in points.items()}
            sources.append(
                {code: _spelled_out(data, problem.shape) for code, data in carried.items() if len(data.cells)}
            )
        proportions = {code: self._mapped(values) for code, values in self.aims.proportions.items()}
        if self.aims.from_boreholes:
            classes = problem.primary.coding.levels
            curve = proportion_curve(problem.primary.hard_data, classes, problem.shape)
            proportions = dict(zip(classes.tolist(), curve[..., None, None], strict=True))
        return replace(problem, target_shares=target_shares(problem, sources, proportions))

    def _mapped(self, values: Any) -> Any:
        return self.strata.from_box(values) if self.strata and isinstance(values, np.ndarray) else values

    def carried(self, data: HardData) -> HardData:
        """Return data of the output's grid on the problem's."""
        return self.strata.data_from_box(data) if self.strata else data

    @staticmethod
    def _as_classes(data: HardData, variable: Any) -> HardData:
        """Return the data with the image's own class codes, which a text file may have rounded."""
        values = variable.coding.match_classes(data.values, "hard data") if variable.categorical else data.values
        return HardData(data.cells, values)


def _spelled_out(data: HardData, shape: tuple[int, ...]) -> np.ndarray:
    values = np.full(shape, np.nan, np.float32)
    values.flat[data.cells] = data.values
    return values


def read_site(
    options: SiteOptions, grid: Grid | None = None, *, images: Images | None = None, inside: "Inside | None" = None
) -> Site:
    """Read all that `options` say of a site, onto `grid` or else the one that they ask for.

    Without a training image there is one variable, and the study area or the data give what is left open of the grid.
    A tool that reads a finished run passes the `images` that it has read already, and the cells `inside` the surfaces.
    """
    images = images or (read_images(options) if options.training_image else None)
    fit = StoredFit.of(options.training_image)
    if fit and images and grid is None:
        options = fit.with_grid(options, images.first.grid)
    local = is_local(options.proportions)
    options = replace(options, proportions=None) if local else options
    plan, samples = _plan_and_samples(options, images, grid)
    logs = next((own for own in samples if own), None)
    has_surfaces = options.top_surface or options.bottom_surface
    area = read_mask(options, replace(plan, shape=(1, *plan.shape[1:]))) if has_surfaces else None
    everywhere = read_surfaces(options, plan, None if area is None else area[0], logs)
    surfaces = everywhere.within(area[0]) if everywhere and area is not None else everywhere
    if grid is None:
        if not images:
            from .without_image import with_own_layers

            plan = with_own_layers(options, plan, surfaces, logs)
        grid = announced(with_z_range(options, plan, surfaces, logs))
    require_memory((_MASK_BYTES if surfaces else 1) * grid.cells, f"{shape_text(grid.shape)} cells", SMALLER_GRID)
    strata, mask = None, None
    if surfaces and everywhere:
        mask = surfaces.inside(grid)
        check_surfaces(surfaces, grid, mask, logs)
        log.info("Between the surfaces lie %s of the grid's %s cells.", f"{mask.sum():,}", f"{grid.cells:,}")
        inside = functools.partial(everywhere.hold, grid)  # data beside the study area still inform it
        if options.layering != "flat":
            strata = StratigraphicGrid.following(everywhere, options.layering, grid, mask)
            log.info("The patterns are laid in %d layers that follow the surfaces.", strata.layers)
    else:
        mask = read_mask(options, grid)
    categorical = images.categorical if images else (_holds_classes(options, logs),)
    placements = _placed(samples, grid, categorical, inside)
    if everywhere and logs:
        from .logs import warn_of_contradictions

        warn_of_contradictions(options, logs, everywhere, grid)
    legends = _legends(options, images, samples)
    conditions = (read_auxiliaries(options, images, grid) if images else {}) | read_geometry(options, grid)
    conditions |= read_collective(options, grid, images, placements[0], mask) if images else {}
    conditions["data_error"] = options.data_error
    if options.lower_field or options.upper_field or options.lower is not None or options.upper is not None:
        from .conditions.bounds import read_bounds

        conditions |= read_bounds(options.lower, options.upper, grid, placements[0]).sides()
    return Site(
        grid=grid,
        surfaces=surfaces,
        layering=options.layering,
        strata=strata,
        mask=mask,
        names=images.names if images else ("value",),
        categorical=categorical,
        legends=legends,
        all_samples=tuple(samples),
        placements=placements,
        images=images.at_cell_size(grid) if images else [],
        conditions={name: value for name, value in conditions.items() if value is not None},
        aims=_aims(options, grid, images, legends[0], has_data=bool(placements[0])) if images else None,
        local=local,
        fit=fit and fit_at(options, grid),
    )


def _plan_and_samples(
    options: SiteOptions, images: Images | None, grid: Grid | None
) -> tuple[Grid, list["Samples | None"]]:
    """Return the grid, whose layers may yet change, and each variable's samples in its CRS."""
    if images:
        plan = grid or asked_grid(options, images.first)
        samples = read_all_samples(options, images, plan.crs)
    else:
        from .without_image import plan_and_samples, read_own_samples

        plan, own = (grid, read_own_samples(options, grid.crs)) if grid else plan_and_samples(options)
        samples = [own]
    require_cells((1, *plan.shape[1:]), f"output grid, with cells of {plan.cell_width:g},")
    return plan, samples


def _holds_classes(options: SiteOptions, samples: "Samples | None") -> bool:
    stated = categorical_of(options)
    if stated is None and samples:
        return bool(samples.names) or looks_categorical(samples.values)
    return bool(stated)


def _placed(
    samples: list["Samples | None"], grid: Grid, categorical: tuple[bool, ...], inside: "Inside | None"
) -> tuple["Placement | None", ...]:
    if not any(samples):
        return (None,) * len(samples)
    from ...io.hard_data.placement import place_samples

    return tuple(place_samples(own, grid, kind, inside) if own else None for own, kind in zip(samples, categorical))


def _legends(options: SiteOptions, images: Images | None, samples: list["Samples | None"]) -> tuple[Legend, ...]:
    legends = [images.legend(variable) if images else Legend() for variable in range(len(samples))]
    if options.class_table:
        from ...io.tables.class_table import read_class_table

        named = named_variable(images) if images else 0
        names = read_class_table(options.class_table).names(legends[named].names)
        legends[named] = replace(legends[named], names=names)
    for variable, own in enumerate(samples):
        names = legends[variable].names | (own.names if own else {})
        if images:
            from ...io.tables.class_names import with_users_names

            names = with_users_names(images.legend(variable).names, names)
        legends[variable] = replace(legends[variable], names=names)
    return tuple(legends)


def _aims(options: SiteOptions, grid: Grid, images: Images, legend: Legend, has_data: bool) -> Aims | None:
    if not (options.soft_data or options.soft_points or options.proportions):
        if options.soft_class:
            log.warning("--soft-class is not used without --soft-data.")
        return None
    from ...io.tables.proportions import Classes
    from .conditions import shares
    from .conditions.soft_points import read_soft_points

    codes = distinct_values(images.pooled(0), MAX_CLASSES) if images.categorical[0] else None
    if codes is None:
        raise TerraquiltError(
            "Soft data and proportions are for classes, but the image's (first) variable is continuous. Give what you "
            "know as an auxiliary raster, or set the variable type to categorical."
        )
    if shares.from_boreholes(options) and not has_data:
        raise TerraquiltError("The proportions are to come from the boreholes, but there are no hard data. Give some.")
    classes = Classes(tuple(codes.tolist()), legend.names)
    return Aims(
        soft_map=shares.read_soft_map(options, grid, classes),
        soft_points=read_soft_points(options, grid, classes),
        proportions=shares.read_proportions(options, grid, classes),
        from_boreholes=shares.from_boreholes(options),
    )
