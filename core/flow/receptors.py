"""Which of a model's boundaries the user's targets stand for, and what the others are called."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .boundaries import Wells
from .field import WELL_KINDS, FlowField
from .grid import FlowGrid, Screens
from .spill import Receptor

_KINDS = {
    **dict.fromkeys(WELL_KINDS, "well"),
    **dict.fromkeys(("RIV", "SFR"), "river"),
    "CHD": "fixed head",
    "GHB": "general head",
    "DRN": "drain",
    "LAK": "lake",
    "EVT": "evaporation",
}
_OWN_PACKAGES = {"CHD": Receptor("fixed heads", "fixed head"), "DRN": Receptor("seepage", "seepage")}


class Target(NamedTuple):
    """A feature whose water is asked about."""

    name: str
    screens: Screens  # one for each of its columns
    is_well: bool  # or else a line or an area, which stands for every outlet in it

    def cells(self, grid: FlowGrid) -> np.ndarray:
        """Return the cells that it is open to."""
        layers, places = np.nonzero(grid.lengths_in(self.screens))
        return np.asarray(layers * grid.active.shape[1] + self.screens.columns[places])

    def exchanges(self, field: FlowField) -> np.ndarray:
        """Return which of the field's exchanges are its own, whether or not they take water."""
        own = np.isin(field.exchanges.cells, self.cells(field.grid))
        if self.is_well and (self.screens.tops == self.screens.bottoms).all():  # a point's Z may be the collar's
            own = np.isin(field.exchanges.cells % field.levels.shape[1], self.screens.columns)
        return np.asarray(own & np.isin(field.exchanges.kinds, WELL_KINDS) if self.is_well else own)


class Names(NamedTuple):
    """What the export knows of the boundaries of a model of our own."""

    wells: Wells | None
    rivers: Sequence[str]  # of each line of its package


def receptors_of(field: FlowField, targets: Sequence[Target], names: Names | None) -> tuple[list[Receptor], np.ndarray]:
    """Return the receptors that take water, and the place among them of each exchange that does, or else -1."""
    exchanges = field.exchanges
    takes = exchanges.rates < 0
    numbers: dict[Receptor, int] = {}
    places = np.full(len(takes), -1)

    def assign(receptor: Receptor, chosen: np.ndarray | int) -> None:
        free = np.atleast_1d(np.arange(len(takes))[chosen])
        if len(free := free[takes[free] & (places[free] < 0)]):
            places[free] = numbers.setdefault(receptor, len(numbers))

    for target in targets:
        assign(Receptor(target.name, "well" if target.is_well else "target"), target.exchanges(field))
    for well in own_wells(names):
        assign(Receptor(well.name, "well"), well.exchanges(field))
    for name in dict.fromkeys(names.rivers if names else ()):
        lines = [line for line, own in enumerate(names.rivers if names else ()) if own == name]
        assign(Receptor(name, "river"), (exchanges.kinds == "RIV") & np.isin(exchanges.lines, lines))
    for place in np.flatnonzero((places < 0) & takes & np.isin(exchanges.kinds, WELL_KINDS)).tolist():
        assign(
            Receptor(f"{exchanges.packages[place]}, {_column_name(field.grid, exchanges.cells[place])}", "well"), place
        )
    for package in np.unique(exchanges.packages[(places < 0) & takes]).tolist():
        chosen = exchanges.packages == package
        kind = str(exchanges.kinds[chosen][0])
        usual = Receptor(package, _KINDS.get(kind, kind))
        assign(_OWN_PACKAGES.get(kind, usual) if names else usual, chosen)
    return list(numbers), places


def own_wells(names: Names | None) -> list[Target]:
    """Return the wells of a model of our own that pump."""
    if not names or not (wells := names.wells):
        return []
    ends = wells.screens.columns, wells.screens.tops, wells.screens.bottoms
    pumping = np.flatnonzero(wells.rates < 0).tolist()
    return [Target(wells.names[well], Screens(*(own[[well]] for own in ends)), is_well=True) for well in pumping]


def _column_name(grid: FlowGrid, cell: int) -> str:
    _, *place = (int(index) + 1 for index in np.unravel_index(cell, grid.shape))
    return f"row {place[0]}, column {place[1]}" if len(place) == 2 else f"cell {place[0]}"
