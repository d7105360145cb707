"""Measured values in one unit: the training image's if it states one, or else that of most rows."""

import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ..quantities.labels import Label, label_words, read_name, read_qualifier
from ..quantities.units import FLOW, LENGTH, TRANSMISSIVITY, VELOCITY, Dimension
from ..tables.fields import Table, folded
from .qualifiers import stated, units_beside

log = logging.getLogger(__name__)

VALUE_UNIT_FIELD = "value_unit"  # importboreholes writes it for values that state one
_DIMENSIONS = (VELOCITY, TRANSMISSIVITY, FLOW, LENGTH)


class ValueUnit(NamedTuple):
    """What brings each row to one unit, and that unit; empty if the table states none that is known."""

    factor: float | np.ndarray = 1.0
    text: str = ""


def value_unit(table: Table, field: int, image_unit: str = "") -> ValueUnit:
    """Values may be anything, so a unit that is not known matters only if the rows have several."""
    where = f"Field {table.names[field]!r} of the {table.label}"
    beside, is_its_own = units_beside(table, field)
    texts = [*table.units[field : field + 1], *beside]
    dimension = next((own for own in _DIMENSIONS if _states(table.names[field], texts, own, is_its_own)), None)
    if dimension is None:
        if is_its_own and len({folded(text) for text in beside}) > 1:
            listed = ", ".join(repr(text[:40]) for text in beside[:5])
            raise TerraquiltError(f"{where} is in several units: {listed}. Bring all rows into one.")
        return ValueUnit()
    said = stated(table, field, dimension, ("value",), is_main=dimension != LENGTH)
    if said.unit is None:
        return ValueUnit()
    wanted = read_qualifier(image_unit, dimension)
    if wanted.unit and wanted.unit.dimension != dimension:
        raise TerraquiltError(f"{where} is in {said.unit.text}, but the variable is in {image_unit!r}. Check both.")
    unit = wanted.unit or said.unit
    factor = said.factor(unit.size)
    if np.any(factor != 1):
        if said.logarithm or wanted.logarithm:
            raise TerraquiltError(f"{where} must be in {unit.text} in every row: logarithms are not converted.")
        log.warning(
            "%s is converted to %s, the unit of %s.", where, unit.text, "the variable" if wanted.unit else "most rows"
        )
    return ValueUnit(factor, f"{said.logarithm} {unit.text}".strip())


def _states(name: str, texts: list[str], dimension: Dimension, is_its_own: bool) -> bool:
    """Whether a unit of `dimension` is stated. A length in a field called "unit" is more likely that of the depths."""
    labels: list[Label] = list(read_name(name, dimension)) if len(label_words(name)) > 1 else []  # fs is no ft/s
    if is_its_own or dimension != LENGTH or len(texts) <= 1:
        labels += [read_qualifier(text, dimension) for text in texts]
    return any(label.unit and label.unit.dimension == dimension and not label.unknown for label in labels)
