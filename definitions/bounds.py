"""The parameters of inequality data."""

from __future__ import annotations

from .parameter import Kind, Parameter

BOUNDS = (
    Parameter(
        "lower_field",
        Kind.FIELD,
        "Lower bound field",
        "For continuous values: the field of the hard data that a value is known to lie above, in rows that have no "
        "value.",
        advanced=True,
        parent="hard_data",
    ),
    Parameter(
        "upper_field",
        Kind.FIELD,
        "Upper bound field",
        "For continuous values: the field of the hard data that a value is known to lie below, such as a detection "
        "limit, or the end of a hole that stopped short of a surface.",
        advanced=True,
        parent="hard_data",
    ),
    Parameter(
        "lower",
        Kind.NUMBER_OR_RASTER,
        "Lower bound",
        "For continuous values: a number or a raster that they lie above. Nodata is no bound.",
        advanced=True,
    ),
    Parameter(
        "upper",
        Kind.NUMBER_OR_RASTER,
        "Upper bound",
        "For continuous values: a number or a raster that they lie below, such as the ground above a water table. "
        "Nodata is no bound.",
        advanced=True,
    ),
)
