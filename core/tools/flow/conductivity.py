"""The hydraulic properties of each realization of a stack, in the units of the flow model."""

import contextlib
import logging
import threading
from dataclasses import dataclass

import numpy as np

from ...errors import TerraquiltError
from ...flow.factors import Factors
from ...io.quantities.labels import read_qualifier
from ...io.quantities.units import DAY, FRACTION, VELOCITY, UnitSystem
from ...io.raster.source import open_source
from ...io.raster.stacks.stack import Stack, open_stack
from ...io.stated.band_units import band_factor
from ...io.tables.properties import read_properties
from ...options import ExportmodflowOptions
from ...site.upscaling import Properties
from ...variable import listing
from ..site.variables import chosen_variable

log = logging.getLogger(__name__)

_PLAUSIBLE = (1e-30, 1e12)  # of a conductivity, in any units
_TIGHT = 0.02 / DAY  # metres a second. An aquifer's best ground conducts more, and clean gravel in m/s reads as less


@dataclass(frozen=True)
class Conversion:
    """Turns any field of a stack into properties: classes by a `table`, or values of some `form`. It can be pickled."""

    label: str
    classes: tuple[float, ...]
    table: dict[str, np.ndarray]
    form: str
    factor: float
    anisotropy: float

    def __call__(self, field: np.ndarray) -> Properties:
        """Return the properties of `field`."""
        return self._of_classes(field) if self.table else self._of_values(field)

    def _of_classes(self, field: np.ndarray) -> Properties:
        classes = np.array(self.classes, field.dtype)
        if len(foreign := np.unique(field[~np.isin(field, classes) & ~np.isnan(field)])):
            raise TerraquiltError(
                f"The {self.label} has values that are not among the classes in its tags: {listing(foreign)}. "
                "Set the variable type to categorical, so that the values themselves are read."
            )
        ranks = np.searchsorted(classes, field)  # NaN comes after them all
        names = [name for name in Properties._fields if name in self.table]
        arrays = {name: np.append(self.table[name], np.nan)[ranks] for name in names}
        return Properties(arrays["k"], arrays["k"], arrays["k33"], *map(arrays.get, ("ss", "sy", "porosity")))

    def _of_values(self, field: np.ndarray) -> Properties:
        form, k = self.form, field.astype(float)
        with np.errstate(over="ignore"):
            k = k if form == "conductivity" else 10**k if form == "log10" else np.exp(k)
        if np.nanmin(k) < _PLAUSIBLE[0] or np.nanmax(k) > _PLAUSIBLE[1]:
            raise TerraquiltError(
                f"The {self.label} has values from {np.nanmin(field):g} to {np.nanmax(field):g}, which taken "
                f"as {form} are not all conductivities above 0. Say whether they are the conductivity, its log10 "
                "or its ln (--values), and check the nodata value."
            )
        k *= self.factor
        return Properties(k, k, k / self.anisotropy, None, None)


class StackProperties:
    """Turns a stack's realizations into properties. Its `units` are those asked for, or else the conductivity's own."""

    def __init__(
        self, options: ExportmodflowOptions, stack: Stack, asked: UnitSystem, opened: contextlib.ExitStack
    ) -> None:
        self._options = options
        self._stack = stack
        self._reading = threading.Lock()
        self._variable = chosen_variable(stack, options.variable)
        self._header = stack.header.of_variable(self._variable)
        self._table: dict[str, np.ndarray] = {}
        self._factor = 1.0
        self._tags = stack.header.parameters if stack.header.parameters.get("quantity") == "conductivity" else {}
        self.units, self.stated_unit = self._read_table(asked) if self._header.categorical else self._read_unit(asked)
        anisotropy = options.anisotropy or self._tags.get("anisotropy") or 1
        classes = self._header.classes
        self.conversion = Conversion(stack.label, classes, self._table, options.values, self._factor, anisotropy)
        self._vertical = self._beside(options.vertical, "stack of vertical conductivity", opened)
        self._vertical_factor = self._factor
        if self._vertical and (unit := _unit_of(str(options.vertical))):
            self._vertical_factor = band_factor(unit, VELOCITY, self.units, self._vertical.label)
        porosity = options.porosity
        self._porosities = self._beside(porosity if isinstance(porosity, str) else None, "porosity", opened)
        self._porosity_factor = 1.0
        if self._porosities:
            self._porosity_factor = band_factor(_unit_of(str(porosity)), FRACTION, UnitSystem(), self._porosities.label)
        self._porosity = self._tags.get("porosity") if porosity is None else porosity

    def field(self, index: int) -> np.ndarray:
        """Return the values of a realization, from 0. Threads may share this."""
        with self._reading:
            field = self._stack.realization(index, self._variable)
        if np.isnan(field).all():
            raise TerraquiltError(f"Realization {index + 1} of the {self._stack.label} is all nodata. Leave it out.")
        return field

    def factors(self, index: int) -> Factors:
        """Return the factors that matching gave a realization. They are not part of its properties."""
        return Factors.stored(self._stack.header.parameters, index)

    def of(self, field: np.ndarray, index: int) -> Properties:
        """Return the properties of `field`, which is realization `index` or was made from it."""
        fine = self.conversion(field)
        if self._vertical:
            k33 = self._read_beside(self._vertical, index, field, _PLAUSIBLE[1])
            fine = fine._replace(k33=self._vertical_factor * k33)
        if self._porosities:
            factor = self._porosity_factor
            return fine._replace(porosity=factor * self._read_beside(self._porosities, index, field, 1 / factor))
        if self._porosity is not None:
            return fine._replace(porosity=np.broadcast_to(float(self._porosity), field.shape))
        return fine

    def warn_if_tight(self, fine: Properties, units: UnitSystem) -> None:
        """Point out conductivities that state no unit, and seem to be in seconds where the model counts longer."""
        greatest = float(np.nanmax(fine.k))
        if not self.stated_unit and (units.time or 1) > 1 and greatest * units.size(VELOCITY) < _TIGHT:
            log.warning(
                "The greatest conductivity is %g, which in %s is that of a silt. If it is in m/s, say so in its "
                "header, as k (m/s), or set the unit of time (--time-unit).",
                greatest,
                units.text(VELOCITY),
            )

    def _read_table(self, asked: UnitSystem) -> tuple[UnitSystem, str | None]:
        options, label = self._options, self._stack.label
        if not options.properties:
            raise TerraquiltError(
                f"The {label} has classes without properties: {listing(np.array(self._header.classes))}. Give a table "
                "with the columns code and k. If the values are conductivities, set the variable type to continuous."
            )
        if options.anisotropy is not None or options.values != "conductivity":
            log.warning("The settings for continuous values are not used: the table gives k and k33 as they are.")
        table = read_properties(options.properties, self._header, label, asked)
        self._table = dict(table.values)
        if not (self._table.get("porosity", np.ones(1)) > 0).all() and options.porosity is None:
            log.warning("The table lacks a porosity above 0 for some classes, so none is kept for travel times.")
            del self._table["porosity"]
        if np.nansum(self._table.get("log10_k_sd", 0)):
            log.warning("Each class gets one conductivity. For it to vary by log10_k_sd, run assignproperties first.")
        return table.system, table.unit

    def _read_unit(self, asked: UnitSystem) -> tuple[UnitSystem, str | None]:
        options, label = self._options, self._stack.label
        if options.properties:
            raise TerraquiltError(
                f"The {label} holds continuous values, and a table of properties is for classes. Leave it out, "
                "or set the variable type to categorical."
            )
        log.info("The values are taken as %s.", "k" if options.values == "conductivity" else f"{options.values}(k)")
        said = read_qualifier(text := _unit_of(options.input), VELOCITY)
        if said.logarithm and options.values != "conductivity" and said.logarithm in (options.values, "log"):
            text = said.unit.text if said.unit else ""
        self._factor = band_factor(text, VELOCITY, asked, label)
        return (asked.or_else(said.unit.system), said.unit.text) if said.unit else (asked, None)

    def _beside(self, path: str | None, name: str, opened: contextlib.ExitStack) -> Stack | None:
        """Open a stack that goes with ours: it has the same columns, and one realization or as many."""
        if not path:
            return None
        own, other = self._stack, opened.enter_context(open_stack(path, name, categorical=False))
        is_on_grid = other.grid.shape in (own.grid.shape, (1, *own.grid.shape[1:]))
        if not is_on_grid or not np.allclose(other.grid.bounds, own.grid.bounds, 0, 1e-3 * own.grid.cell_width):
            raise TerraquiltError(
                f"The {other.label} does not lie on the cells of the {own.label}. Give the one that assignproperties "
                "wrote with it, or resample a map to its grid."
            )
        if other.header.realizations not in (1, own.header.realizations):
            raise TerraquiltError(
                f"The {other.label} has {other.header.realizations} realizations, and the {own.label} has "
                f"{own.header.realizations}. Give stacks of one run."
            )
        return other

    def _read_beside(self, other: Stack, index: int, field: np.ndarray, most: float) -> np.ndarray:
        with self._reading:
            values = other.realization(min(index, other.header.realizations - 1))
        values = np.where(np.isnan(field), np.nan, values.astype(float))
        if not ((values > 0) & (values <= most))[~np.isnan(field)].all():
            raise TerraquiltError(
                f"The {other.label} needs a value above 0, and at most {most:g}, wherever the {self._stack.label} has "
                "one. Check its values and its nodata."
            )
        return values


def _unit_of(path: str) -> str:
    """Return the unit that a raster states in our tag or in its first band, or nothing."""
    with open_source(path, "stack") as source:
        return str((source.header and source.header.parameters.get("unit")) or source.unit())
