"""`terraquilt assignproperties`: a lognormal conductivity within the facies of each realization."""

import contextlib
import logging
import threading
from dataclasses import replace

import numpy as np

from ....definitions.strata.assignproperties import TOOL
from ...errors import TerraquiltError
from ...geostats.gaussian.variogram import Variogram
from ...geostats.rotation import length_of
from ...grid import NO_DATA, Grid, HardData
from ...io.crs import is_projected, vertical_scale
from ...io.hard_data.placement import place
from ...io.hard_data.samples import read_samples
from ...io.quantities.units import VELOCITY
from ...io.raster.header import Header, Legend
from ...io.raster.stacks.stack import open_stack
from ...io.raster.writer import writing
from ...io.stated.field_units import read_quantity, stated_system
from ...io.tables import names
from ...io.tables.properties import ClassProperties, read_properties
from ...io.tables.table import read_table
from ...options import AssignpropertiesOptions
from ...simulate.runner import seed_of, settle_seed
from ...site.layering import StratigraphicGrid
from ...strata.conductivity import Conductivity, Law
from ...threads import in_threads
from ..images.blank_grid import spacing_of
from ..settings import recorded
from ..site.variables import chosen_variable
from .class_properties import by_class, grid_of, lengths_of

log = logging.getLogger(__name__)

_K_FIELDS = ("k", "kh", "hk", "conductivity", "hydraulicconductivity", "value")
_KEPT_SETTINGS = ("layering", "top_surface", "bottom_surface")  # of the facies' run, for the flow model
_MAX_DEVIATION = 4.0  # of log10 k. All rocks and soils together have about 3
_MIN_LENGTH = 0.1  # cells. A shorter one is most likely in the wrong unit
_FAR = 4.0  # standard deviations from its facies' mean, at which a measurement is doubted


def run(options: AssignpropertiesOptions) -> None:
    """Write the conductivity of each realization."""
    with open_stack(options.input, "stack", options.layers) as stack, contextlib.ExitStack() as outputs:
        grid, variable = grid_of(stack, options.z_size), chosen_variable(stack, options.variable)
        source = stack.header.of_variable(variable)
        if not source.categorical:
            raise TerraquiltError(f"The {stack.label} holds continuous values. Give a stack of facies or units.")
        table = read_properties(options.properties, source, stack.label, lengths_of(grid))
        laws = _laws(table, source, grid, options.model)
        ratios, porosities = table.values["k33"] / table.values["k"], table.values.get("porosity")
        if options.porosity and (porosities is None or np.isnan(porosities).any()):
            raise TerraquiltError("A stack of porosity needs a porosity for each class in the table. Add that column.")
        first = stack.realization(0, variable)
        measured, unit = _measured(options, grid, table) if options.hard_data else (NO_DATA, table.unit)
        _check_measured(measured, first, laws)
        model = Conductivity(laws, grid.shape, spacing_of(grid), measured, _strata(source, grid, first))

        seed = settle_seed(options.seed)
        settings = {name: source.parameters[name] for name in _KEPT_SETTINGS if name in source.parameters}
        settings |= recorded(options, TOOL) | {"unit": unit}
        settings["anisotropy"] = float(np.exp(-np.nanmean(by_class(first, np.log(ratios), source, stack.label))))
        has_porosity = porosities is not None and not np.isnan(porosities).any()
        mean_porosity = np.nanmean(by_class(first, np.asarray(porosities), source, "")) if has_porosity else None
        settings["porosity"] = mean_porosity and float(mean_porosity)
        del first
        paths = {
            "conductivity": options.output,
            "vertical conductivity": options.vertical,
            "porosity": options.porosity,
        }
        writers = {
            quantity: outputs.enter_context(writing(path, grid, _header(source, settings, quantity, seed), np.float32))
            for quantity, path in paths.items()
            if path
        }
        reading = threading.Lock()  # GDAL's datasets are not for several threads

        def realize(index: int) -> dict[str, np.ndarray]:
            with reading:
                facies = stack.realization(index, variable)
            fields = {"vertical conductivity": by_class(facies, ratios, source, stack.label)}
            fields["conductivity"] = model.realize(facies, seed_of(seed, source.numbers[index]))
            fields["vertical conductivity"] *= fields["conductivity"]
            if options.porosity:
                fields["porosity"] = by_class(facies, np.asarray(porosities), source, stack.label)
            return {quantity: fields[quantity] for quantity in writers}

        outputs.callback(reading.acquire)  # so that no thread reads on while the stack is closed
        made = in_threads(realize, range(source.realizations), options.threads, 2 * model.cells)
        for index, fields in enumerate(outputs.enter_context(contextlib.closing(made))):
            for quantity, writer in writers.items():
                writer.write(index, fields[quantity])


def _header(source: Header, settings: dict[str, object], quantity: str, seed: int) -> Header:
    parameters = settings | {"quantity": quantity} | ({"unit": None} if quantity == "porosity" else {})
    plain = replace(source, categorical=False, classes=(), legend=Legend(), variables=1, joint=(), targets=None)
    return replace(plain, tool=TOOL.name, parameters=parameters, seed=seed, data_summary={}, fingerprint="")


def _strata(header: Header, grid: Grid, first: np.ndarray) -> StratigraphicGrid | None:
    """Return the layers that the facies were laid in, if they follow surfaces that all realizations share."""
    layering, surfaces = header.parameters.get("layering", "flat"), header.surfaces
    if layering == "flat" or grid.shape[0] == 1:
        return None
    if not surfaces or not surfaces.can_guide(layering):
        log.info("The stack does not hold the surfaces of its layering, so the conductivity lies in flat layers.")
        return None
    log.info("The conductivity follows the layering of the facies, %s.", layering)
    return StratigraphicGrid.following(surfaces, layering, grid, surfaces.inside(grid) | ~np.isnan(first))


def _laws(table: ClassProperties, header: Header, grid: Grid, model: str) -> dict[float, Law]:
    blank = np.full(len(header.classes), np.nan)
    columns = (table.values.get(name, blank) for name in ("k", "log10_k_sd", "length", "vertical_length"))
    laws = {}
    for code, k, deviation, length, vertical in zip(header.classes, *(own.tolist() for own in columns), strict=True):
        name = f"class {header.legend.label(code)}"
        if not deviation > 0:
            laws[code] = Law(k, Variogram(model, 1, 1, deviation=0))
            continue
        if grid.crs and not is_projected(grid.crs):
            raise TerraquiltError(
                "The stack is in degrees, but correlations need lengths. Simulate in a projected CRS."
            )
        if deviation > _MAX_DEVIATION:
            raise TerraquiltError(
                f"The log10_k_sd of {name} is {deviation:g}, which is a factor of 10^{deviation:g}. Give the standard "
                "deviation of the logarithm, not of k: it is seldom above 1.5."
            )
        if np.isnan(length) or (np.isnan(vertical) and grid.shape[0] > 1):
            lacking = "length" if np.isnan(length) else "vertical_length"
            raise TerraquiltError(
                f"The {name} has a log10_k_sd but no {lacking}. Give that in the table of properties."
            )
        length = length_of(length, f"length of {name}", 0, min(grid.cell_width, grid.cell_height), _MIN_LENGTH)
        vertical = vertical / vertical_scale(grid) if grid.shape[0] > 1 else 1.0
        laws[code] = Law(k, Variogram(model, length, length, vertical, deviation=deviation))
    if not any(law.variogram.deviation for law in laws.values()):
        log.warning("The table gives no class a log10_k_sd, so each is uniform.")
    return laws


def _measured(options: AssignpropertiesOptions, grid: Grid, properties: ClassProperties) -> tuple[HardData, str | None]:
    """Return the measured conductivities, as the geometric mean in each cell, and their unit."""
    asked = [options.value_field] if options.value_field else []
    expected = (*asked, *_K_FIELDS, *names.PLACE_NAMES)
    table = read_table(str(options.hard_data), "hard data", expected, shape="Point|LineString Z")
    field = table.field(asked[0], "value field") if asked else table.guess(_K_FIELDS, "conductivity")
    if field is None:
        raise TerraquiltError(f"Set the value field of the {table.label}. Its fields are: {table.listing()}.")
    samples = read_samples(options, grid.crs, categorical=False, value_field=table.names[field])
    own = stated_system(table, field, VELOCITY, is_main=True)
    if own.time and not properties.unit:
        log.warning("The table's k states no unit, and is taken to be in that of the measurements.")
    system = properties.system if properties.unit else own
    values = read_quantity(table, field, VELOCITY, system, is_main=True)[np.asarray(samples.rows)]
    if not (values > 0).all():
        row = np.asarray(samples.rows)[np.argmin(values > 0)]
        raise TerraquiltError(
            f"The conductivity on {table.where(row)} is not above 0. Give conductivities, or call a field of their "
            "logarithms log10_k."
        )
    cells, logs = place(replace(samples, values=np.log10(values)), grid, categorical=False)
    return HardData(cells, 10**logs), properties.unit or (own.symbol(VELOCITY) if own.time else None)


def _check_measured(measured: HardData, facies: np.ndarray, laws: dict[float, Law]) -> None:
    """Point out measurements that the first realization leaves out, or whose facies could hardly have them."""
    found = facies.ravel()[measured.cells]
    if outside := np.count_nonzero(np.isnan(found)):
        log.warning("%d measured cell(s) are nodata in the stack, and are left out.", outside)
    far = uniform = 0
    for code, (median, variogram) in laws.items():
        offsets = abs(np.log10(measured.values[found == facies.dtype.type(code)] / median))
        far += int((offsets > _FAR * variogram.deviation).sum()) if variogram.deviation else 0
        uniform += 0 if variogram.deviation else len(offsets)
    if far:
        log.warning(
            "%d of %d measured cells lie over %g standard deviations from their facies' k. Check their unit, and that "
            "the logs put the right facies there.",
            far,
            len(found),
            _FAR,
        )
    if uniform:
        log.warning("%d measured cell(s) lie in a facies with no log10_k_sd, and change only themselves.", uniform)
