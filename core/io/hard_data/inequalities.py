"""Rows whose value is known only to lie above or below a bound."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ..stated.value_unit import ValueUnit, value_unit
from ..tables.class_table import read_values
from ..tables.fields import Table

log = logging.getLogger(__name__)


def with_bounds(
    table: Table, asked: dict[str, int], values: np.ndarray, unit: ValueUnit
) -> tuple[np.ndarray, np.ndarray]:
    """Return the values, and the bounds (row, 2) of the rows without one, NaN where there is none.

    Such a row takes a bound in place of its value, so that it is placed and accounted for as any other.
    """
    lower, upper = (
        _in_unit(table, asked[side], unit) if side in asked else np.full(len(values), np.nan)
        for side in ("lower", "upper")
    )
    if (crossed := np.flatnonzero(lower > upper)).size:
        row = crossed[0]
        raise TerraquiltError(
            f"The bounds cross in {len(crossed)} row(s): on {table.where(row)} the lower one, {lower[row]:g}, lies "
            f"above the upper one, {upper[row]:g}. Check that their fields are not exchanged."
        )
    if (broken := np.flatnonzero((values < lower) | (values > upper))).size:
        raise TerraquiltError(
            f"The value breaks its own bound in {len(broken)} row(s), as {values[broken[0]]:g} does on "
            f"{table.where(broken[0])}. Empty the value where only the bound is known, or mend the bound."
        )
    bounds = np.where(np.isnan(values)[:, None], np.column_stack([lower, upper]), np.nan)
    if np.isnan(bounds).all():
        log.warning("No row of the %s has a bound and no value, so the bounds say nothing.", table.label)
    return np.where(np.isnan(values), np.fmax(lower, upper), values), bounds


def _in_unit(table: Table, field: int, of_values: ValueUnit) -> np.ndarray:
    """Return a field of bounds in the unit of the values. One that states no unit has theirs."""
    own = value_unit(table, field, of_values.text)
    return read_values(table, field, {}).values * (own.factor if own.text else of_values.factor)
