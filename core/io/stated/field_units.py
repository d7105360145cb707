"""A table's fields as quantities, in the units that the job counts in."""

import logging
from collections.abc import Collection, Iterable

import numpy as np

from ...errors import TerraquiltError
from ..quantities.references import VerticalReference
from ..quantities.units import LENGTH, Dimension, UnitSystem, ratio
from ..raster.voids import Voids
from ..tables.fields import Table
from .qualifiers import HEIGHTS, Stated, stated

log = logging.getLogger(__name__)

_BASES = {"log10": 10.0, "ln": np.e}


def stated_system(table: Table, field: int | None, dimension: Dimension, is_main: bool = False) -> UnitSystem:
    """Return the length and the time in a field's unit, for a job that has no units of its own."""
    unit = stated(table, field, dimension, is_main=is_main).unit
    return unit.system if unit else UnitSystem()


def read_quantity(
    table: Table,
    field: int,
    dimension: Dimension,
    system: UnitSystem,
    kind: Iterable[str] = (),
    is_main: bool = False,
    understood: Collection[str] = (),
) -> np.ndarray:
    """Return a field in the units of `system`, with NaN for missing. One that states no unit is taken to be in them.

    What `system` leaves open stays as the field has it. The last three arguments are those of `qualifiers.stated`.
    """
    said = stated(table, field, dimension, kind, is_main, understood)
    values = table.measures(field)
    if said.logarithm:
        if said.logarithm not in _BASES:
            raise TerraquiltError(
                f"Field {table.names[field]!r} of the {table.label} holds logarithms. Say which: log10 or ln."
            )
        with np.errstate(over="ignore"):
            values = _BASES[said.logarithm] ** values
    return _converted(table, field, values, said, dimension, system)


def read_elevations(
    table: Table, field: int, unit: float | None, kind: Iterable[str] = HEIGHTS, is_main: bool = False
) -> np.ndarray:
    """Return a field of elevations or heads in `unit`. Depths below sea level change sign, and others are refused."""
    said = stated(table, field, LENGTH, kind, is_main)
    if said.reference and not said.reference.is_absolute:
        raise TerraquiltError(
            f"Field {table.names[field]!r} of the {table.label} holds {said.reference.value}, where elevations are "
            "needed. Give a field of elevations."
        )
    known = Voids(f"field {table.names[field]!r}", are_elevations=True).cleared(table.measures(field))
    values = _converted(table, field, known, said, LENGTH, UnitSystem(unit))
    if said.reference is VerticalReference.BELOW_DATUM:
        log.info("Field %r holds %s, so its sign is changed.", table.names[field], said.reference.value)
        return 0 - values
    return values


def _converted(
    table: Table, field: int, values: np.ndarray, said: Stated, dimension: Dimension, system: UnitSystem
) -> np.ndarray:
    if said.unit is None:
        return values
    target = system.or_else(said.unit.system)
    size = target.size(dimension)
    if np.any((factor := said.factor(size)) != 1):
        own = "its rows' units" if np.any(ratio(said.sizes, said.size) != 1) else said.unit.text
        name = table.names[field]
        log.info("Field %r of the %s is converted from %s to %s.", name, table.label, own, target.text(dimension))
    return values * factor
