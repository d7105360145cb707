"""The one reader of the flow parameters: all that makes a stack's realizations into flow models."""

import contextlib
import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...flow.boundaries import Boundaries
from ...flow.grid import FlowGrid
from ...flow.layers import ModelLayers
from ...flow.model import build_model
from ...flow.observations import ObservedHeads
from ...grid import Grid
from ...io.crs import is_projected, length_unit, vertical_scale, vertical_unit
from ...io.exchange.modflow.files import simulation_folder
from ...io.exchange.modflow.simulation import TIME_UNITS
from ...io.exchange.modflow.user_model import UserSimulation
from ...io.flow.boundaries import read_fixed_heads, read_recharge, read_rivers, read_wells
from ...io.flow.observations import read_observations
from ...io.quantities.units import DAY, LENGTH, TIME, VELOCITY, UnitSystem, length_name
from ...io.raster.stacks.stack import Stack
from ...limits import require_memory, shape_text
from ...options import ExportmodflowOptions
from ...site.upscaling import Properties
from ..reading.grid import require_thickness
from .conductivity import StackProperties
from .layering import StackLayers

log = logging.getLogger(__name__)

MADE_UP = "only to compare realizations: the gradient is made up"
_BYTES_PER_CELL = 150  # the properties on the stack's cells and on the model's, and the links between them
_BOUNDARIES = ("fixed_heads", "rivers", "wells", "recharge", "seepage", "unconfined")


@dataclass(frozen=True)
class FlowSetting:
    """What all realizations share. It has either `layers`, for a model of our own, or the user's `simulation`."""

    box: Grid
    units: UnitSystem
    properties: StackProperties
    layers: StackLayers | None
    boundaries: Boundaries
    simulation: UserSimulation | None
    observations: ObservedHeads | None

    @property
    def is_made_up(self) -> bool:
        """Whether nothing but a gradient of our own drives the flow."""
        return self.simulation is None and self.boundaries.are_made_up

    @property
    def cells(self) -> int:
        """The number of the model's cells."""
        if self.simulation:
            return sum(model.grid.active.size for model in self.simulation.models)
        return self.box.cells

    @property
    def head_unit(self) -> str:
        """The symbol of the unit of the heads, or nothing if that is unknown."""
        return self.units.symbol(LENGTH) if self.units.length else ""

    def ground(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the model's top at points of the map, or NaN outside it."""
        if self.layers:
            return _ground_of(self.layers.first, x, y)
        return _top_of([model.grid for model in self.simulation.models] if self.simulation else [], x, y)


def read_flow(options: ExportmodflowOptions, stack: Stack, scratch: Path, opened: contextlib.ExitStack) -> FlowSetting:
    """Read the flow parameters. The user's model is copied into `scratch`, and other stacks stay `opened`."""
    box = _box(options, stack)
    require_memory(_BYTES_PER_CELL * box.cells, f"{shape_text(box.shape)} cells", f"Crop the {stack.label}.")
    asked = UnitSystem(length_unit(box.crs), TIME_UNITS.get(options.time_unit))
    if options.model:
        simulation = _user_simulation(options, box, scratch)
        properties = StackProperties(options, stack, _model_units(simulation, asked), opened)
        units = _stated_for_model(simulation, asked, properties)
        setting = FlowSetting(box, units, properties, None, Boundaries(), simulation, None)
    else:
        if options.model_layers:
            raise TerraquiltError("The layers to change are given, but no model. Give your model, or leave them out.")
        properties = StackProperties(options, stack, asked, opened)
        field = properties.field(0)
        layers = StackLayers(options, stack.header, box, ~np.isnan(field))
        units, boundaries = _boundaries(options, layers.first, properties, properties.of(field, 0))
        setting = FlowSetting(box, units, properties, layers, boundaries, None, None)
    if not options.observations:
        return setting
    observations = read_observations(options.observations, options.head_field, box, setting.ground, units.length)
    return replace(setting, observations=observations)


def _box(options: ExportmodflowOptions, stack: Stack) -> Grid:
    box = stack.grid
    if box.crs and not is_projected(box.crs):
        raise TerraquiltError(
            f"The {stack.label} is in degrees, and MODFLOW needs lengths. Simulate in a projected CRS."
        )
    if box.shape[0] > 1 and vertical_scale(box) != 1:
        raise TerraquiltError(
            f"The layers of the {stack.label} are in {length_name(vertical_unit(box) or 1)}, and its x and y in "
            f"{length_name(length_unit(box.crs) or 1)}, but MODFLOW needs one unit. Simulate again with the elevations "
            "in that of the CRS: importboreholes converts them (ELEVATION_UNIT)."
        )
    require_thickness(options.z_size)
    z_origin = box.z_origin if options.z_origin is None else options.z_origin
    box = replace(box, z_origin=z_origin, z_size=options.z_size or box.z_size)
    if box.shape[0] > 1 or not (options.model or options.top_surface or options.bottom_surface):
        log.info("The stack has %d layer(s) of %g, from elevation %g up.", box.shape[0], box.z_size, box.z_origin)
    return box


def _user_simulation(options: ExportmodflowOptions, box: Grid, scratch: Path) -> UserSimulation:
    for name in (*_BOUNDARIES, "top_surface", "bottom_surface"):
        if getattr(options, name) not in (None, False):
            raise TerraquiltError(
                f"Your model keeps its own layers and boundaries, so --{name.replace('_', '-')} would not be used. "
                "Add that to the model, or leave one of the two out."
            )
    return UserSimulation(simulation_folder(str(options.model)), scratch, box, _layer_numbers(options.model_layers))


def _layer_numbers(text: str | None) -> list[int]:
    numbers: list[int] = []
    for word in re.sub(r"\s*-\s*", "-", text or "").replace(",", " ").split():
        found = re.fullmatch(r"([1-9]\d{0,4})(?:-([1-9]\d{0,4}))?", word)
        if not found or int(found[2] or found[1]) < int(found[1]):
            raise TerraquiltError(f"The layers to change cannot be {text!r}. Give numbers from 1, such as 1,3-5.")
        numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
    return numbers


def _model_units(simulation: UserSimulation, asked: UnitSystem) -> UnitSystem:
    own = simulation.units
    if own.time and asked.time and own.time != asked.time:
        raise TerraquiltError(
            f"Your model counts in {own.text(TIME)}, not in {asked.text(TIME)}. Leave the unit of time out. "
            "To say which unit the conductivity is in, write it in its header, as k (m/s)."
        )
    return own.or_else(asked)


def _stated_for_model(simulation: UserSimulation, asked: UnitSystem, properties: StackProperties) -> UnitSystem:
    units = _model_units(simulation, asked)
    if properties.stated_unit and not (units.time and units.length):
        log.warning(
            "The conductivity is in %s, but your model states no unit of %s, so it is taken to count in %s. If it "
            "does not, state its TIME_UNITS and LENGTH_UNITS.",
            properties.stated_unit,
            "length" if units.time else "time",
            properties.units.text(VELOCITY),
        )
    elif units.time and units.length and not properties.stated_unit:
        log.info("The conductivity states no unit, and is taken to be in the model's: %s.", units.symbol(VELOCITY))
    return properties.units


def _boundaries(
    options: ExportmodflowOptions, layers: ModelLayers, properties: StackProperties, fine: Properties
) -> tuple[UnitSystem, Boundaries]:
    """Read the boundaries, and try them on the first realization's properties, `fine`."""
    units = properties.units
    if all(getattr(options, name) in (None, False) for name in _BOUNDARIES[:-1]) and options.recharge is None:
        if options.unconfined:
            raise TerraquiltError("A water table needs boundaries. Give fixed heads, rivers, or recharge and seepage.")
        log.warning(
            "No boundary is given, so heads fall by a made-up gradient of %g from west to east. That only serves to "
            "compare realizations: it says nothing of the site's heads or flow.",
            options.gradient,
        )
        return units, Boundaries(gradient=options.gradient)
    units = units.or_else(UnitSystem(time=DAY))
    log.info("The model counts in %s, and so does every number that states no unit.", units.text(VELOCITY))
    properties.warn_if_tight(fine, units)
    unit = None if options.recharge_unit == "auto" else options.recharge_unit
    boundaries = Boundaries(
        fixed_heads=read_fixed_heads(options.fixed_heads, layers, units) if options.fixed_heads else None,
        rivers=read_rivers(options.rivers, layers, units) if options.rivers else None,
        wells=read_wells(options.wells, layers, units) if options.wells else None,
        recharge=None if options.recharge is None else read_recharge(options.recharge, unit, layers, units),
        seepage=options.seepage,
        unconfined=options.unconfined,
    )
    _check_levels(layers, boundaries)
    model = build_model(layers, boundaries, fine)
    if boundaries.wells:
        for owner in model.wells.owners[np.isin(model.wells.cells, model.fixed.cells)]:
            raise TerraquiltError(
                f"The well {boundaries.wells.names[owner]!r} lies in a cell of fixed head, where MODFLOW would ignore "
                "it. Move the boundary further from the well."
            )
    if lost := np.count_nonzero(layers.grid.active & ~model.grid.active):
        total = np.count_nonzero(layers.grid.active)
        log.warning("%s of %s cells lie in pockets with no outlet, and are left out.", f"{lost:,}", f"{total:,}")
    return units, boundaries


def _check_levels(layers: ModelLayers, boundaries: Boundaries) -> None:
    """Point out heads and stages that do not belong to this aquifer, as those in another unit or datum."""
    grid, fixed, rivers = layers.grid, boundaries.fixed_heads, boundaries.rivers
    given = {
        "fixed heads": fixed and (fixed.screens.columns, fixed.heads),
        "stages": rivers and (rivers.columns, rivers.stages),
    }
    for name, (columns, levels) in ((name, own) for name, own in given.items() if own):
        base = grid.bottoms.flat[grid.cells_at(columns, -np.inf)]
        said = f"The {name} run from {levels.min():g} to {levels.max():g}"
        if (levels < base).all() and (boundaries.unconfined or name == "stages"):
            raise TerraquiltError(
                f"{said}, below the aquifer's base there, at {base.min():g} or more. Check their unit and datum."
            )
        if (levels < base).all():
            log.warning("%s, below the aquifer's base there. Check their unit and datum.", said)
        if (boundaries.unconfined or boundaries.seepage) and (levels > 2 * layers.ground[columns] - base).all():
            log.warning("%s, far above the ground there, at %g or less.", said, layers.ground[columns].max())


def _ground_of(layers: ModelLayers, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    columns = layers.grid.columns_at(x, y)
    return np.where(columns >= 0, layers.ground[columns], np.nan)


def _top_of(grids: Sequence[FlowGrid], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    tops = np.full(len(x), np.nan)
    for grid in grids:
        columns = grid.columns_at(x, y)
        tops = np.where(columns >= 0, grid.tops[0, columns], tops)
    return tops
