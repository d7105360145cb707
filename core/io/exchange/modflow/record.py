"""What an export notes beside each simulation, for the tools that come after it. MODFLOW's files have no CRS."""

import json
import zlib
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ....errors import TerraquiltError
from ....flow.boundaries import Wells
from ....flow.grid import Screens
from ....grid import Grid
from ...quantities.units import UnitSystem
from .arrays import FOLDER
from .blocks import read_bytes
from .files import list_files

PREFIX = "realization_"
SOLVED = "solved"
_FILE = f"{FOLDER}/export.json"
_FORMAT = 1


@dataclass(frozen=True)
class ExportRecord:
    """The stack that a simulation was made from, and what became of it."""

    box: Grid
    units: UnitSystem
    is_own: bool  # or else it is a copy of the user's model
    is_made_up: bool = False  # whether only a gradient drives it
    wells: Wells | None = None
    rivers: list[str] = field(default_factory=list)  # the name of the river of each line of the RIV package
    outcome: str = ""  # SOLVED, or why its run failed; empty if it was not run
    checksum: int = 0  # of the simulation's input, to tell whether it was edited since

    def save(self, folder: Path) -> None:
        """Write the record of the simulation in `folder`, as that now stands."""
        entries = {"format": _FORMAT, **asdict(replace(self, checksum=checksum_of(folder) if self.is_own else 0))}
        if self.wells:  # JSON has no infinity
            for end in ("tops", "bottoms"):
                entries["wells"]["screens"][end] = np.nan_to_num(getattr(self.wells.screens, end))
        (folder / FOLDER).mkdir(exist_ok=True)
        (folder / _FILE).write_text(json.dumps(entries, default=lambda value: value.tolist()))


def read_record(folder: Path) -> ExportRecord | None:
    """Return the record of a simulation, unless it was made by other software or an earlier release."""
    if not (path := folder / _FILE).is_file():
        return None
    try:
        entries: dict[str, Any] = json.loads(read_bytes(path))
        if entries.pop("format") > _FORMAT:
            raise TerraquiltError(f"The export in '{folder}' was made by a later Terraquilt. Upgrade this one.")
        if wells := entries["wells"]:
            screens = Screens(**{name: np.array(values) for name, values in wells["screens"].items()})
            entries["wells"] = Wells(screens, np.array(wells["rates"], float), tuple(wells["names"]))
        entries["box"] = Grid(**entries["box"] | {"shape": tuple(entries["box"]["shape"])})
        entries["units"] = UnitSystem(*entries["units"])
        return ExportRecord(**entries)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise TerraquiltError(f"The file '{path}' is damaged. Export the realizations again.") from None


def checksum_of(folder: Path) -> int:
    """Return a checksum of all that the simulation in `folder` reads."""
    checksum = 0
    for _, path in sorted(list_files(folder).inputs.items()):
        checksum = zlib.crc32(read_bytes(path), checksum)
    return checksum
