"""What a validation report says beside the figures: names, units and the runs' settings."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...analysis.statistics.encoding import Encoding
from ...analysis.units import horizontal_unit
from ...grid import Grid
from ...variable import number_text
from ..page import short


class ValidatedStack(NamedTuple):
    """A stack, and what its tags say."""

    name: str
    grid: Grid
    tool: str
    parameters: Mapping[str, Any]
    seed: int | None


class Setting(NamedTuple):
    """The first run is the one validated; a second is compared with it."""

    runs: Sequence[ValidatedStack]
    image_name: str
    data_name: str
    class_names: Mapping[Any, str]
    class_colours: Mapping[Any, Any] | None = None
    data_account: str = ""  # what became of the rows of the hard data
    variable: str = ""  # its name, if it is one of several
    image_is_changed: bool = False  # by the run's rotation or scaling
    warnings: Sequence[str] = ()  # of the validation itself

    def unit_along(self, axis: int) -> str:
        """Return the unit of an axis of (z, y, x). Elevations have none of their own."""
        grid = self.runs[0].grid
        if axis == 0:
            return "layers" if (grid.z_origin, grid.z_size) == (0, 1) else "elevation units"
        return short(horizontal_unit(grid))

    def classes(self, encoding: Encoding) -> list[str]:
        """Return what to call each class, or each third of a continuous image's values."""
        if not encoding.categorical:
            low, high = encoding.terciles
            return [f"values under {low:.4g}", f"values from {low:.4g} to {high:.4g}", f"values from {high:.4g} up"]
        codes = [(number_text(code), self.class_names.get(code)) for code in encoding.variable.levels.tolist()]
        return [f"{name} ({code})" if name else f"class {code}" for code, name in codes]
