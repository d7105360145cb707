"""The site and the method of the run that made a stack. The stack holds its settings, and the user gives its files."""

import importlib
import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .... import definitions
from ....definitions import shared
from ....definitions.matching.matchheads import OF_THE_RUN, TOOL
from ....definitions.parameter import Kind, Parameter
from ....definitions.simulation import METHODS
from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.stacks.stack import Stack
from ...options import MatchheadsOptions, SiteOptions
from ...simulate.collective.faults import Faults
from ...simulate.collective.method import honouring
from ...simulate.conditions.arrays import with_holes_filled
from ...simulate.simulator import Simulator
from ...simulate.windows import window_unit
from ...site.layering import StratigraphicGrid
from ..reading.site import Site, read_site

log = logging.getLogger(__name__)

METHOD_TAG = "method"  # among the parameters of a matched stack: the tool whose settings it holds
_FUNCTIONS = {"quilt": "quilt", "fpsim": "fpsim", "gosim": "gosim", "directsampling": "direct_sampling"}
_OF_ONE_FILE = ("x_field", "y_field", "data_crs")  # another file may place its rows otherwise
_FILE_ENDINGS = (".tif", ".tiff", ".vrt", ".gpkg", ".shp", ".csv", ".xlsx", "(not a file)")


def read_run_site(options: MatchheadsOptions, stack: Stack) -> Site:
    """Return the site as the run read it, on the cells of `stack` that have a value."""
    header = stack.header
    if header.tool not in ("", TOOL.name, *METHODS) or header.content != "realizations":
        raise TerraquiltError(
            f"The {stack.label} was made by {header.tool or 'no simulation'}. Give the realizations that a simulation "
            "drew from the training image, with a table of the classes' properties."
        )
    if "fills" in header.parameters:
        raise TerraquiltError(
            f"The {stack.label} was simulated within units or surfaces that differ by realization, which matching "
            "cannot keep. Simulate between one top and one bottom surface."
        )
    settings = {own.name: _setting(own, options, stack) for own in OF_THE_RUN}
    if settings["variable_type"] == "auto" and header.tool and not header.joint:
        settings["variable_type"] = "categorical" if header.categorical else "continuous"
    inside = ~np.isnan(stack.realization(0))
    reading = SiteOptions(**settings, class_codes=header.parameters.get("class_codes"))
    site = read_site(reading, stack.grid, inside=inside if header.surfaces else None)
    site = replace(site, mask=None if inside.all() and not header.surfaces else inside, surfaces=header.surfaces)
    layering = header.parameters.get("layering")
    if header.surfaces and layering in ("top", "bottom", "proportional"):
        strata = StratigraphicGrid.following(header.surfaces, layering, stack.grid, inside)
        site = replace(site, layering=layering, strata=strata)
    return site


def _setting(parameter: Parameter, options: MatchheadsOptions, stack: Stack) -> Any:
    """Return what the user gives, or else what the run had."""
    given, recorded = getattr(options, parameter.name), stack.header.parameters.get(parameter.name)
    if given not in (None, parameter.default, (), []) or recorded in (None, []):
        return given
    if (
        parameter.name in _OF_ONE_FILE
        and stack.header.parameters.get("hard_data") != Path(options.hard_data or "").name
    ):
        return given
    if parameter.kind is Kind.TEXT_OR_LAYER:
        is_file = str(recorded).lower().partition("|")[0].endswith(_FILE_ENDINGS)
    elif parameter.kind is Kind.NUMBER_OR_RASTER:
        is_file = isinstance(recorded, str)
    else:
        is_file = parameter.kind.is_input_path
    if not is_file:
        return recorded
    if parameter is shared.CLASS_TABLE:  # the stack holds its codes
        return None
    raise TerraquiltError(
        f"The {stack.label} was simulated with {parameter.name.upper()} ({recorded}), and the matched realizations "
        f"must honour that too. Give it again ({parameter.flag})."
    )


def method_of(header: Header) -> tuple[str, dict[str, Any]]:
    """Return the tool that draws new realizations like those of a stack, and its own settings."""
    tool = header.parameters.get(METHOD_TAG) if header.tool == TOOL.name else header.tool
    if tool not in _FUNCTIONS:
        log.info("New parts and new realizations are drawn by quilt.")
        return "quilt", {}
    common = {own.name for own in (*shared.SIMULATION, *OF_THE_RUN)}
    names = [own.name for own in definitions.tool(tool).parameters if own.name not in common]
    return tool, {name: header.parameters[name] for name in names if name in header.parameters}


def simulator_of(site: Site, tool: str, settings: dict[str, Any]) -> Simulator:
    """Return the simulator of the site's problem."""
    name = _FUNCTIONS[tool]
    method_type = getattr(importlib.import_module(f"...simulate.{name}", __package__), name).method_type
    site.require_taken(method_type, tool)
    return Simulator.of(honouring(method_type(site.problem(), **settings)))


def start_of(site: Site, fields: np.ndarray) -> np.ndarray | None:
    """Return a stack's realization (variable, z, y, x) on the problem's grid, or None if it is none of that problem."""
    problem = site.problem()
    inside = np.broadcast_to(True if site.mask is None else site.mask, site.grid.shape)
    if len(fields) != len(problem.simulated) or np.isnan(fields[:, inside]).any():
        return None
    if site.strata:
        fields = np.array([site.strata.from_box(with_holes_filled(field)) for field in fields])
    fields = fields.astype(np.result_type(problem.dtype, np.float32))
    for field, variable in zip(fields, problem.simulated, strict=True):
        cells, values = variable.hard_data
        if variable.categorical and not np.isin(field[~np.isnan(field)], variable.coding.levels).all():
            return None
        if site.strata and not variable.data_error:
            field.flat[cells] = values
        elif not variable.data_error and not np.allclose(*_known(field.flat[cells], values), rtol=1e-5, atol=0):
            return None
    first, lower, upper = fields[0], problem.lower, problem.upper
    if (first.flat[lower.cells] < lower.values).any() or (first.flat[upper.cells] > upper.values).any():
        return None
    if problem.has_collective and Faults(problem, window_unit(problem))(first):
        return None
    return fields if problem.mask is None else np.where(problem.mask, fields, np.nan)


def _known(found: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return found[~np.isnan(found)], wanted[~np.isnan(found)]
