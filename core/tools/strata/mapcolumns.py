"""`terraquilt mapcolumns`: a map of each realization's columns."""

import functools
import logging
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....definitions.strata.mapcolumns import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...io.crs import vertical_scale
from ...io.quantities.units import TRANSMISSIVITY, VELOCITY
from ...io.raster.header import Header
from ...io.raster.stacks.stack import Stack, open_stack
from ...io.raster.writer import writing
from ...io.stated.band_units import band_factor, band_label
from ...io.tables.properties import read_properties
from ...options import MapcolumnsOptions
from ...strata import columns
from ..settings import recorded
from ..site.variables import chosen_variable, listed_classes, named_classes
from .class_properties import by_class, grid_of, height_unit, lengths_of

log = logging.getLogger(__name__)

Measure = Callable[[np.ndarray], np.ndarray]

_USED_BY = {"aquifer": ("cover",), "min_thickness": ("depth", "cover"), "properties": ("transmissivity",)}


def run(options: MapcolumnsOptions) -> None:
    """Write one map a realization."""
    for name, quantities in _USED_BY.items():
        if getattr(options, name) and options.quantity not in quantities:
            raise TerraquiltError(
                f"{name.upper()} is for {' and '.join(quantities)}, but the quantity is {options.quantity}. "
                "Change that, or leave it out."
            )
    with open_stack(options.input, "stack", options.layers) as stack:
        grid, count = grid_of(stack, options.z_size), stack.header.realizations
        if grid.shape[0] == 1 and not options.z_size:
            raise TerraquiltError(
                f"The {stack.label} is 2-D, so it has no columns. Give a 3-D stack, with its number of layers (LAYERS) "
                "if it comes from other software, or the thickness of this one (Z_SIZE)."
            )
        variable = chosen_variable(stack, options.variable)
        source = stack.header.of_variable(variable)
        if options.quantity == "transmissivity":
            measure, unit = _transmissivity(options, stack, source, grid.z_size)
        else:
            measure = _of_classes(options, source, stack.label, grid.z_size)
            unit = height_unit(grid)
        parameters = recorded(options, TOOL) | {"unit": unit}
        header = Header(categorical=False, realizations=count, tool=TOOL.name, parameters=parameters)
        header = replace(header, first_realization=source.first_realization)
        plan = replace(grid, shape=(1, *grid.shape[1:]), z_origin=0.0, z_size=1.0)
        lacking = known = 0
        with writing(options.output, plan, header, np.float32) as writer:
            for index in range(count):
                field = stack.realization(index, variable)
                values, has_cells = measure(field), ~np.isnan(field).all(axis=0)
                writer.write(index, values)
                known += int(has_cells.sum())
                lacking += int((has_cells & np.isnan(values)).sum())
                progress.report((index + 1) / count)
    if lacking:
        log.warning(
            "%.1f%% of the columns have no such bed, and are nodata. A summary gives the depth where there is one; the "
            "thickness gives the chance that there is.",
            100 * lacking / known,
        )


def _of_classes(options: MapcolumnsOptions, header: Header, label: str, z_size: float) -> Measure:
    if not header.categorical:
        raise TerraquiltError(
            f"The {label} holds continuous values, and {options.quantity} is of classes. Give facies."
        )
    classes = named_classes(options.classes, header, label)
    if not classes:
        raise TerraquiltError(
            f"Give the classes (CLASSES) whose {options.quantity} is to be mapped. The {label} has: "
            f"{listed_classes(header)}."
        )
    if options.quantity == "thickness":
        return functools.partial(columns.thickness, classes=classes, z_size=z_size)
    layers = math.ceil((options.min_thickness or 0) / z_size - 1e-6)
    if options.quantity == "depth":
        return functools.partial(columns.depth, classes=classes, z_size=z_size, layers=layers)
    aquifer = named_classes(options.aquifer, header, label)

    def text(codes: list[float]) -> str:
        return ", ".join(map(header.legend.label, codes))

    if both := sorted(set(aquifer) & set(classes)):
        raise TerraquiltError(f"The class {text(both)} cannot be both the cover and the aquifer.")
    ending = text(aquifer or [code for code in header.classes if code not in classes])
    log.info("The cover is of %s, and ends at the first bed of %s.", text(classes), ending or "no class")
    return functools.partial(columns.cover, classes=classes, z_size=z_size, layers=layers, aquifer=aquifer)


def _transmissivity(
    options: MapcolumnsOptions, stack: Stack, header: Header, z_size: float
) -> tuple[Measure, str | None]:
    """Return the measure, and its unit if the conductivity states one."""
    lengths, z_size = lengths_of(stack.grid), z_size * vertical_scale(stack.grid)
    if header.categorical:
        if not options.properties:
            raise TerraquiltError(f"The {stack.label} holds classes. Give their conductivities (PROPERTIES).")
        table = read_properties(options.properties, header, stack.label, lengths)
        counted = named_classes(options.classes, header, stack.label)
        k = np.where(np.isin(header.classes, counted or header.classes), table.values["k"], 0)
        unit = table.system.symbol(TRANSMISSIVITY) if table.unit else None
        return lambda field: columns.transmissivity(by_class(field, k, header, stack.label), z_size), unit
    if options.properties or options.classes:
        raise TerraquiltError(f"The {stack.label} holds values, not classes. Leave out the classes and their table.")
    stated = str(header.parameters.get("unit") or "")
    if (quantity := str(header.parameters.get("quantity", "conductivity"))) != "conductivity":
        raise TerraquiltError(f"The {stack.label} holds {quantity}. Give a stack of conductivity, or of facies.")
    factor, own = band_factor(stated, VELOCITY, lengths, stack.label), band_label(stated, VELOCITY, stack.label).unit
    unit = lengths.or_else(own.system).symbol(TRANSMISSIVITY) if own else None

    def measure(field: np.ndarray) -> np.ndarray:
        if (field < 0).any():
            raise TerraquiltError(f"The {stack.label} has values below 0. Give the conductivity, not its logarithm.")
        return columns.transmissivity(field, factor * z_size)

    return measure, unit
