"""`terraquilt exportmodflow`: a MODFLOW 6 simulation for each realization."""

import contextlib
import functools
import logging
import re
import shutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ....definitions.site.exportmodflow import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import is_projected
from ...io.exchange.modflow.files import simulation_folder
from ...io.exchange.modflow.running import find_program, solve_heads
from ...io.exchange.modflow.standalone import write_simulation
from ...io.exchange.modflow.user_model import UserSimulation
from ...io.output import filling
from ...io.raster.header import Header
from ...io.raster.stack import Stack, open_stack
from ...io.raster.writer import writing
from ...io.tables.properties import read_properties
from ...limits import require_disk, require_memory, shape_text
from ...options import ExportmodflowOptions
from ...site.upscaling import Properties
from ...variable import listing
from ..settings import categorical_of, recorded
from .variables import chosen_variable

log = logging.getLogger(__name__)

_PREFIX = "realization_"
_BYTES_PER_CELL = 100  # the properties, and FloPy's copies of them
_STORED_PER_CELL = 20  # bytes of k, k33 and idomain
_PLAUSIBLE = (1e-30, 1e12)  # of a conductivity, in any units


def run(options: ExportmodflowOptions) -> None:
    """Write the simulations, and run them if the heads are wanted."""
    model = _checked_folders(options)
    program = find_program(options.mf6) if options.heads else ""
    categorical = categorical_of(options)
    if categorical is None and options.values != "conductivity" and not options.properties:
        categorical = False
    with open_stack(options.input, "stack", options.layers, categorical) as stack, contextlib.ExitStack() as outputs:
        grid, count = _grid(options, stack), stack.header.realizations
        variable = chosen_variable(stack, options.variable)
        properties_of = _converter(options, stack.header.of_variable(variable), stack.label)
        require_memory(_BYTES_PER_CELL * grid.cells, f"{shape_text(grid.shape)} cells", f"Crop the {stack.label}.")
        draft = outputs.enter_context(filling(options.output))
        write: Callable[..., None]
        if model:
            scratch = draft / ".model"
            scratch.mkdir()
            outputs.callback(shutil.rmtree, scratch, ignore_errors=True)
            write = UserSimulation(model, scratch, grid, _layer_numbers(options.model_layers)).write_copy
        else:
            require_disk(draft, _STORED_PER_CELL * grid.cells * count, f"{count:,} simulations")
            write = functools.partial(write_simulation, grid=grid, gradient=options.gradient)
        if options.heads:
            header = Header(categorical=False, realizations=count, tool=TOOL.name, parameters=recorded(options, TOOL))
            heads = outputs.enter_context(writing(options.heads, grid, header, np.float32))
        for index in range(count):
            field = stack.realization(index, variable)
            if np.isnan(field).all():
                raise TerraquiltError(f"Realization {index + 1} of the {stack.label} is all nodata. Leave it out.")
            folder = draft / f"{_PREFIX}{index + 1:0{max(len(str(count)), 3)}}"
            write(folder, fine=properties_of(field))
            if options.heads:
                heads.write(index, solve_heads(program, folder))
            progress.report((index + 1) / count)


def _checked_folders(options: ExportmodflowOptions) -> Path | None:
    """Return the folder of the user's simulation, if there is one."""
    output = Path(options.output).resolve()
    if earlier := next(output.glob(f"{_PREFIX}[0-9]*"), None):
        raise TerraquiltError(
            f"The output folder '{options.output}' already holds {earlier.name}, whose results would be lost or mixed "
            "with the new ones. Choose another folder, or remove the earlier export."
        )
    if not options.model:
        if options.model_layers:
            raise TerraquiltError("The layers to change are given, but no model. Give your model, or leave them out.")
        return None
    model = simulation_folder(options.model)
    if model == output or model in output.parents:
        raise TerraquiltError(
            f"The output '{options.output}' lies in the model's folder, which is never written to. Choose another."
        )
    if options.heads:
        raise TerraquiltError(
            "Heads are made only without a model. Leave them out, and run the copies as you run yours."
        )
    return model


def _grid(options: ExportmodflowOptions, stack: Stack) -> Grid:
    grid = stack.grid
    if grid.crs and not is_projected(grid.crs):
        raise TerraquiltError(
            f"The {stack.label} is in degrees, and MODFLOW needs lengths. Simulate in a projected CRS."
        )
    if options.z_size == 0:
        raise TerraquiltError("The layer thickness is 0. Give more, or leave it out.")
    z_origin = grid.z_origin if options.z_origin is None else options.z_origin
    grid = replace(grid, z_origin=z_origin, z_size=options.z_size or grid.z_size)
    if grid.shape[0] > 1 or not options.model:
        log.info("The stack has %d layer(s) of %g, from elevation %g up.", grid.shape[0], grid.z_size, grid.z_origin)
    return grid


def _layer_numbers(text: str | None) -> list[int]:
    numbers: list[int] = []
    for word in re.sub(r"\s*-\s*", "-", text or "").replace(",", " ").split():
        found = re.fullmatch(r"([1-9]\d{0,4})(?:-([1-9]\d{0,4}))?", word)
        if not found or int(found[2] or found[1]) < int(found[1]):
            raise TerraquiltError(f"The layers to change cannot be {text!r}. Give numbers from 1, such as 1,3-5.")
        numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
    return numbers


def _converter(options: ExportmodflowOptions, header: Header, label: str) -> Callable[[np.ndarray], Properties]:
    """Return the function from a realization to its properties."""
    if not header.categorical:
        if options.properties:
            raise TerraquiltError(
                f"The {label} holds continuous values, and a table of properties is for classes. Leave it out, "
                "or set the variable type to categorical."
            )
        log.info("The values are taken as %s.", "k" if options.values == "conductivity" else f"{options.values}(k)")
        return functools.partial(_from_values, options=options, label=label)
    if not options.properties:
        raise TerraquiltError(
            f"The {label} has classes without properties: {listing(np.array(header.classes))}. Give a "
            "table with the columns code and k. If the values are conductivities, set the variable type to continuous."
        )
    if options.anisotropy is not None or options.values != "conductivity":
        log.warning("The settings for continuous values are not used: the table gives k and k33 as they are.")
    found = read_properties(options.properties, header, label).values
    table = {name: found[name] for name in ("k", "k33", "ss", "sy") if name in found}
    return functools.partial(_from_classes, table=table, header=header, label=label)


def _from_classes(field: np.ndarray, table: dict[str, np.ndarray], header: Header, label: str) -> Properties:
    classes = np.array(header.classes, field.dtype)
    if len(foreign := np.unique(field[~np.isin(field, classes) & ~np.isnan(field)])):
        raise TerraquiltError(
            f"The {label} has values that are not among the classes in its tags: {listing(foreign)}. "
            "Set the variable type to categorical, so that the values themselves are read."
        )
    ranks = np.searchsorted(classes, field)  # NaN comes after them all
    arrays = {name: np.append(values, np.nan)[ranks] for name, values in table.items()}
    return Properties(k=arrays["k"], k22=arrays["k"], k33=arrays["k33"], ss=arrays.get("ss"), sy=arrays.get("sy"))


def _from_values(field: np.ndarray, options: ExportmodflowOptions, label: str) -> Properties:
    k = field.astype(float)
    with np.errstate(over="ignore"):
        k = k if options.values == "conductivity" else 10**k if options.values == "log10" else np.exp(k)
    if np.nanmin(k) < _PLAUSIBLE[0] or np.nanmax(k) > _PLAUSIBLE[1]:
        raise TerraquiltError(
            f"The {label} has values from {np.nanmin(field):g} to {np.nanmax(field):g}, which taken as "
            f"{options.values} are not all conductivities above 0. Say whether they are the conductivity, its log10 "
            "or its ln (--values), and check the nodata value."
        )
    return Properties(k=k, k22=k, k33=k / (options.anisotropy or 1), ss=None, sy=None)
