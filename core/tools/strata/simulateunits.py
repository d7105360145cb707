"""`terraquilt simulateunits`: realizations of a pile of units, from logs."""

import contextlib
import logging
import math
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ....definitions.strata.simulateunits import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import is_projected, vertical_scale
from ...io.hard_data.samples import Samples
from ...io.output import write_text
from ...io.raster.header import Band, Header, Legend
from ...io.raster.image import read_grid
from ...io.raster.writer import check_room, writing
from ...limits import SMALLER_GRID, require_cells, require_memory, shape_text
from ...options import SimulateunitsOptions
from ...simulate.runner import settle_seed
from ...site.layering import Surfaces
from ...strata.ensemble import PileSummary
from ...strata.logs import ColumnLogs
from ...strata.pile import NO_UNIT, ranks_in_cells
from ...strata.stored import packed
from ...strata.units import PileEvidence, UnitModel
from ..reading.conditions.geometry import read_mask
from ..reading.grid import announced
from ..reading.surfaces import check_surfaces, read_surfaces, with_z_range
from ..reading.without_image import plan_and_samples, round_size, with_own_layers
from ..settings import recorded
from .class_properties import height_unit
from .pile_logs import PileReader
from .pile_maps import ground_between_collars, read_outcrops, read_own_bases

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 8
_LAYERS_PER_HOLE, _MOST_LAYERS = 20, 200  # by default
_FITTING = 0.2  # of the progress


def run(options: SimulateunitsOptions) -> None:
    """Fit the surfaces, and write the units of each realization."""
    evidence, area = _read(options)
    check_room(options.output, evidence.grid, options.realizations * evidence.grid.shape[0], 1, True)
    with progress.part(0, _FITTING):
        model = UnitModel(evidence)
    grid = announced(_deep_enough(options, evidence.grid, model.lowest))
    require_memory(_BYTES_PER_CELL * grid.cells, f"{shape_text(grid.shape)} cells", SMALLER_GRID)
    seed, count, pile = settle_seed(options.seed), options.realizations, model.pile
    ground = np.where(area, evidence.ground, np.float32(np.nan))
    settings = recorded(options, TOOL) | {"pile": [unit._asdict() for unit in pile.units], "variograms": _laws(model)}
    common = Header(realizations=count, tool=TOOL.name, parameters=settings, seed=seed)
    legend = Legend({unit.code: unit.name for unit in pile.units})
    header = replace(common, categorical=True, classes=tuple(sorted(legend.names)), legend=legend)
    header = replace(header, data_summary={"evidence": packed(replace(evidence, logs=model.logs))})
    header = replace(header, surfaces=Surfaces(ground, np.where(np.isnan(ground), ground, -np.inf)))
    codes = np.zeros(NO_UNIT + 1, np.result_type(*map(np.min_scalar_type, pile.codes)))
    codes[: len(pile.units)] = pile.codes
    summary = PileSummary(model, ground, grid, vertical_scale(grid))
    with contextlib.ExitStack() as outputs, progress.part(_FITTING, 1):
        units = outputs.enter_context(writing(options.output, grid, header, codes.dtype))
        if options.surfaces:
            plan = replace(grid, shape=(1, *grid.shape[1:]), z_origin=0.0, z_size=1.0)
            surfaces = outputs.enter_context(writing(options.surfaces, plan, _of_surfaces(common, model), np.float32))
            if unit := height_unit(grid):  # so that it is converted, or not, where it is given as a surface
                surfaces.dataset.units = [unit] * surfaces.dataset.count
        realizations = outputs.enter_context(contextlib.closing(model.realizations(count, seed, options.threads)))
        for index, drawn in enumerate(realizations):
            bases = np.where(area, drawn, np.nan).astype(np.float32)
            ranks = ranks_in_cells(bases, ground, grid)
            units.write(index, codes[ranks], ranks != NO_UNIT)
            if options.surfaces:
                surfaces.write(index, bases)
            summary.add(bases)
        for own, (low, middle, high) in zip(pile.units[:-1], summary.volume_percentiles(), strict=True):
            log.info("Volume of %s: %.4g, and from %.4g to %.4g in 8 cases of 10.", own.name, middle, low, high)
        if options.report:
            from ...report.strata import units_page

            write_text(options.report, units_page(summary, recorded(options, TOOL) | {"seed": seed}))


def _read(options: SimulateunitsOptions) -> tuple[PileEvidence, np.ndarray]:
    """Return the evidence, and the columns of the study area. Holes beside that still inform it."""
    reader = PileReader(options)
    plan, samples = plan_and_samples(replace(reader.options, variable_type="categorical"))
    if samples is None:
        raise TerraquiltError("The units need boreholes. Give some (HARD_DATA).")
    require_cells((1, *plan.shape[1:]), f"output grid, with cells of {plan.cell_width:g},")
    if plan.crs and not is_projected(plan.crs):
        raise TerraquiltError("The grid is in degrees, but surfaces need lengths. Give a projected CRS (CRS).")
    if options.layers == 1:
        raise TerraquiltError("A pile of units needs a 3-D grid. Give more layers than one, or leave their number out.")
    plan = replace(plan, shape=(max(plan.shape[0], 2), *plan.shape[1:]))
    logs = reader.logs(samples, plan)
    mask = read_mask(options, replace(plan, shape=(1, *plan.shape[1:])))
    area = np.ones(plan.shape[1:], bool) if mask is None else mask[0]
    surfaces = read_surfaces(options, plan, area, samples) or ground_between_collars(logs, plan)
    inside = surfaces.within(area)
    # The holes outside the grid must not stretch its layers.
    in_grid = Samples(logs.top, logs.top, logs.value, logs.top, logs.bottom, are_lines=True, heights=samples.heights)
    if options.z_size is None and not options.layers:
        options = replace(options, z_size=_usual_layer(logs, inside.top))
    grid = with_z_range(options, with_own_layers(options, plan, inside, in_grid), inside, in_grid)
    require_memory(_BYTES_PER_CELL * grid.cells, f"{shape_text(grid.shape)} cells", SMALLER_GRID)
    check_surfaces(inside, grid, inside.inside(grid), samples)
    outcrops = read_outcrops(options, reader, grid)
    given = read_own_bases(options, reader.pile, grid)
    return PileEvidence(reader.pile, grid, surfaces.top, logs, samples.hole_names, outcrops, given), area


def _usual_layer(logs: ColumnLogs, ground: np.ndarray) -> float:
    """Return a thickness that resolves the logs, whatever the relief."""
    lengths = np.bincount(logs.hole, logs.top - logs.bottom)[np.unique(logs.hole)]
    height = np.nanmax(ground) - logs.bottom.min()
    return round_size(max(np.median(lengths) / _LAYERS_PER_HOLE, height / _MOST_LAYERS))


def _deep_enough(options: SimulateunitsOptions, grid: Grid, lowest: float) -> Grid:
    """Return the grid with more layers below, where the bases go deeper than any hole and the options allow it."""
    more = math.ceil((grid.z_origin - lowest) / grid.z_size)
    if more <= 0:
        return grid
    if (
        options.z_origin is not None
        or options.layers
        or (options.like and read_grid(options.like, "grid").shape[0] > 1)
    ):
        log.info("The bases may go down to %.4g, below the grid. Their own stack (SURFACES) shows them whole.", lowest)
        return grid
    return replace(grid, shape=(grid.shape[0] + more, *grid.shape[1:]), z_origin=grid.z_origin - more * grid.z_size)


def _laws(model: UnitModel) -> dict[str, dict[str, Any]]:
    fits = {model.pile.units[base].name: surface.fit for base, surface in model.surfaces.items()}
    return {name: asdict(fit.variogram) | {"mean": fit.mean, "ground": fit.slopes[0]} for name, fit in fits.items()}


def _of_surfaces(header: Header, model: UnitModel) -> Header:
    bands = tuple(Band(f"base of {unit.name}", False) for unit in model.pile.units[:-1])
    parameters = header.parameters | {"quantity": "elevation", "unit": height_unit(model.grid)}
    joint = bands if len(bands) > 1 else ()
    return replace(header, categorical=False, variables=len(bands), joint=joint, parameters=parameters)
