"""What a raster says of its values: in a band's unit, in its tags, or in a compound CRS."""

import logging

from ...errors import TerraquiltError
from ..crs import vertical_axis
from ..quantities.heights import Heights
from ..quantities.labels import Label, read_qualifier
from ..quantities.references import VerticalReference, require_one_datum
from ..quantities.units import EXAMPLES, LENGTH, Dimension, UnitSystem, length_name, ratio

log = logging.getLogger(__name__)


def band_label(unit: str, dimension: Dimension, label: str) -> Label:
    """Read the `unit` of a band of the raster that messages call `label`."""
    said = read_qualifier(unit, dimension)
    if said.unit and said.unit.dimension != dimension:
        raise TerraquiltError(
            f"The {label} says that it is in {unit[:40]!r}, but a unit such as {EXAMPLES[dimension]} is needed. "
            "Check that it is the right raster."
        )
    if said.unknown and unit.lower() not in ("unknown", "unspecified", "none", "1"):
        log.warning("The unit of the %s, %r, is not understood in full. Check what its values are.", label, unit[:40])
    return said


def band_factor(unit: str, dimension: Dimension, system: UnitSystem, label: str) -> float:
    """Return what brings a band in `unit` to `system`, as for a raster of conductivity or recharge."""
    said = band_label(unit, dimension, label)
    if said.logarithm:
        raise TerraquiltError(f"The {label} says that it holds logarithms, {unit[:40]!r}. Give the values themselves.")
    if said.unit is None:
        return 1.0
    target = system.or_else(said.unit.system)
    if (factor := float(ratio(said.unit.size, target.size(dimension)))) != 1:
        log.info("The %s is converted from %s to %s.", label, said.unit.text, target.text(dimension))
    return factor


def stated_heights(unit: str, crs: str | None, label: str) -> Heights:
    """Return what the `unit` of its band and its `crs` say of a surface or a DEM."""
    said, axis = band_label(unit, LENGTH, label), vertical_axis(crs)
    if said.reference and not said.reference.is_absolute:
        raise TerraquiltError(
            f"The {label} holds {said.reference.value}, by its unit {unit[:40]!r}, where elevations are needed. "
            "Convert it with the ground's elevation, as in the Raster calculator of QGIS."
        )
    size, downward = said.unit.size if said.unit else None, said.reference is VerticalReference.BELOW_DATUM
    if axis is None:
        return Heights(size, said.datum, downward)
    if size and axis.unit and ratio(size, axis.unit) != 1:
        raise TerraquiltError(
            f"The {label} is in {length_name(size)} by its band's unit, but in {length_name(axis.unit)} by its CRS. "
            "Mend the one that is wrong."
        )
    datum = require_one_datum({f"the band of the {label}": said.datum, "its CRS": axis.datum})
    return Heights(axis.unit, datum, downward or axis.downward)
