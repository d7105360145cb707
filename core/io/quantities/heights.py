"""How an input counts its elevations."""

import logging
from typing import NamedTuple

import numpy as np

from .references import VerticalReference
from .units import length_name, ratio

log = logging.getLogger(__name__)


class Heights(NamedTuple):
    """How an input counts its elevations, as far as it says."""

    unit: float | None = None
    datum: str = ""  # as `references` names it
    downward: bool = False  # whether they are depths below the datum

    def converted(self, values: np.ndarray, unit: float | None, label: str) -> np.ndarray:
        """Return `values` as elevations in `unit`."""
        factor = float(ratio(self.unit, unit))
        if self.unit and unit and factor != 1:
            log.info("The %s is converted from %s to %s.", label, length_name(self.unit), length_name(unit))
        if self.downward:
            log.info("The %s holds %s, so its sign is changed.", label, VerticalReference.BELOW_DATUM.value)
        return values * (-factor if self.downward else factor)
