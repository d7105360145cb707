"""The conductivities and the recharge that may be adjusted, and by how much."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...classes import number_text
from ...errors import TerraquiltError
from ...flow.factors import Factors
from ...io.tables.class_names import find_name
from ...options import MatchheadsOptions

_GREATEST = 1e4  # factor


@dataclass(frozen=True)
class Ranges:
    """The greatest factor, either way, for each of some classes and for the recharge. None stands for all values."""

    conductivity: dict[float | None, float]
    recharge: float | None
    names: tuple[str, ...]  # of each parameter

    @property
    def widest(self) -> list[float]:
        """The greatest factor of each parameter."""
        return [*self.conductivity.values(), *([self.recharge] if self.recharge else [])]

    def factors(self, parameters: np.ndarray) -> Factors:
        """Return the factors for `parameters` that run from 0 to 1, evenly in the logarithm."""
        factors = np.power(self.widest, 2 * parameters - 1).tolist()
        return Factors(tuple(zip(self.conductivity, factors, strict=False)), factors[-1] if self.recharge else 1.0)


def read_ranges(options: MatchheadsOptions, classes: Sequence[float], names: Mapping[Any, str]) -> Ranges:
    """Return what the options allow for these `classes`, of which continuous values have none."""
    recharge = options.recharge_range if (options.recharge_range or 1) > 1 else None
    if recharge and options.recharge is None:
        remedy = "That of your own model cannot be adjusted." if options.model else "Give one."
        raise TerraquiltError(f"The recharge has a range, but none is given (--recharge). {remedy}")
    text = (options.conductivity_range or "").strip()
    conductivity: dict[float | None, float] = {}
    if text and "=" not in text:
        conductivity = dict.fromkeys(classes, _factor(text)) if classes else {None: _factor(text)}
    elif text:
        known = {number_text(code): code for code in classes} | {names[code]: code for code in classes if code in names}
        for item in filter(str.strip, re.split("[,;]", text)):
            name, _, factor = item.rpartition("=")
            if (code := find_name(name.strip(), known)) is None:
                raise TerraquiltError(
                    f"The range of conductivity {item.strip()!r} names no class. Give one factor for all, or pairs "
                    f"such as sand=2,clay=10. The classes are: {', '.join(known) or 'none'}."
                )
            conductivity[code] = _factor(factor)
    conductivity = {code: factor for code, factor in conductivity.items() if factor > 1}
    labels = [
        "conductivity" if code is None else f"conductivity of {names.get(code) or f'class {number_text(code)}'}"
        for code in conductivity
    ]
    return Ranges(conductivity, recharge, (*labels, *(["recharge"] if recharge else [])))


def _factor(text: str) -> float:
    try:
        factor = float(text)
    except ValueError:
        factor = np.nan
    if not 1 <= factor <= _GREATEST:
        raise TerraquiltError(
            f"The range of a conductivity is a factor from 1 to {_GREATEST:,.0f}, not {text.strip()!r}. "
            "With 3, it may be a third or three times what is given."
        )
    return factor
