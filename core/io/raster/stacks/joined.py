"""Several stacks of one run, read as one."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....errors import TerraquiltError
from ....limits import shape_text
from ...crs import same_crs
from ..source import ALL
from .stack import Stack


class JoinedStacks:
    """The realizations of all `parts`, in their order. It is read as a `Stack` is."""

    def __init__(self, parts: Sequence[Stack]) -> None:
        first = parts[0]
        for other in parts[1:]:
            _check_alike(first, other)
        for pair in itertools.combinations(parts, 2):
            _check_apart(*pair)
        self._parts = parts
        self._places = [(part, index) for part in parts for index in range(part.header.realizations)]
        self.grid, self.block, self.windows = first.grid, first.block, first.windows
        self.label = first.label if len(parts) == 1 else f"{first.label} with {len(parts) - 1} more"
        classes = sorted({code for part in parts for code in part.header.classes})  # an untagged part may lack some
        header = first.header if len(parts) == 1 else replace(first.header, classes=tuple(classes))
        self.header = replace(header, realizations=len(self._places))

    def read(
        self, realizations: Sequence[int], layer: int = 0, rows: slice = ALL, columns: slice = ALL, variable: int = 0
    ) -> np.ndarray:
        """Return a window of one layer as (realization, y, x)."""
        places = (self._places[number] for number in realizations)
        windows = [
            part.read([index for _, index in own], layer, rows, columns, variable)
            for part, own in itertools.groupby(places, key=lambda place: place[0])
        ]
        return windows[0] if len(windows) == 1 else np.concatenate(windows)


def _check_alike(first: Stack, other: Stack) -> None:
    own, theirs = first.grid, other.grid
    in_one_crs = same_crs(own.crs, theirs.crs) if own.crs and theirs.crs else own.crs == theirs.crs
    if not in_one_crs or replace(own, crs=None) != replace(theirs, crs=None):
        sizes = f"{shape_text(theirs.shape)} cells, not {shape_text(own.shape)}"
        cause = sizes if own.shape != theirs.shape else "its cells lie elsewhere"
        raise TerraquiltError(
            f"The {other.label} has another grid than the {first.label} ({cause}). Give stacks of one run."
        )
    if _variables(first) != _variables(other):
        raise TerraquiltError(
            f"The {other.label} holds other variables or classes than the {first.label}. Give stacks of one run; "
            "for stacks from other software, set the variable type."
        )


def _variables(stack: Stack) -> list[object]:
    headers = map(stack.header.of_variable, range(stack.header.variables))
    return [(own.categorical, own.legend.names, own.classes if own.tool else None) for own in headers]


def _check_apart(first: Stack, second: Stack) -> None:
    """Refuse realizations that would count twice."""
    own, other = first.header, second.header
    shared = range(max(own.numbers.start, other.numbers.start), min(own.numbers.stop, other.numbers.stop))
    if own.seed is not None and own.seed == other.seed and shared:
        raise TerraquiltError(
            f"The {first.label} and the {second.label} both hold realizations {shared.start + 1} to {shared.stop} "
            f"of the seed {own.seed}, which would count twice. To extend a run, start after its last realization "
            "(FIRST_REALIZATION)."
        )
