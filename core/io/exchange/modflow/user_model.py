"""Copies of a user's MODFLOW 6 simulation, each with a realization's properties averaged onto its cells."""

import collections
import logging
import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

import numpy as np

from ....errors import TerraquiltError
from ....grid import Grid
from ....site.upscaling import Properties, Upscaler
from ...crs import length_unit, span_text
from ...quantities.units import UnitSystem, length_name
from .arrays import GridData, layer_files
from .blocks import InputFile
from .files import list_files
from .results import save_porosity
from .simulation import GroundwaterModel, Simulation

log = logging.getLogger(__name__)

_ANGLES = ("ANGLE1", "ANGLE2", "ANGLE3")


class UserSimulation:
    """The simulation in `folder`, which is only read. A working copy is made in `scratch`."""

    def __init__(self, folder: Path, scratch: Path, box: Grid, layers: Sequence[int] = ()) -> None:
        list_files(folder).copy_to(scratch)
        self.simulation = simulation = Simulation(scratch, origin=folder)
        self.units = _common_units(simulation, box)
        _part_shared_packages(simulation)
        self.models = [ChangedModel(model, box, layers) for model in simulation.models]
        if not any(model.upscaler.overlaps for model in self.models):
            raise TerraquiltError(
                f"The {simulation.label} lies outside the realizations. It spans "
                f"{span_text(self.models[0].grid.bounds)}; they span {span_text(box.bounds)}. "
                "Set XORIGIN, YORIGIN and ANGROT in its DIS or DISV file, in their CRS."
            )
        self._box = box
        self._files = list_files(scratch)

    def write_copy(self, folder: Path, fine: Properties, explain: bool = False) -> None:
        """Write a copy with the properties `fine` into `folder`. With `explain`, log what became of them."""
        self._files.copy_to(folder)
        changed = sum(model.write(folder, fine) for model in self.models)
        if not changed:
            box, faces = self._box, self.models[0].grid.faces
            raise TerraquiltError(
                f"The realizations fill half of no active cell of the {self.simulation.label}. Their layers reach "
                f"from {box.z_origin:g} to {box.z_origin + box.shape[0] * box.z_size:g}, and the model's from "
                f"{faces.min():g} to {faces.max():g}. Check the unit, datum and extent of both."
            )
        if explain:
            self._explain(changed, fine)

    def _explain(self, changed: int, fine: Properties) -> None:
        wanted = sum(np.count_nonzero(model.wanted) for model in self.models)
        log.info("The realizations are averaged onto %s of the model's cells.", f"{changed:,}")
        if changed < wanted:
            log.warning(
                "%s of %s active cells lie mostly outside the realizations, and keep the model's own properties.",
                f"{wanted - changed:,}",
                f"{wanted:,}",
            )
        kinds = [{row[0].upper() for row in model.packages} for model in self.simulation.models]
        if (fine.ss is not None or fine.sy is not None) and not all("STO6" in own for own in kinds):
            log.warning("The model has no storage package (STO), so ss and sy are not used.")
        if fine.ss is not None and any("CSUB6" in own for own in kinds):
            log.warning("The model has a subsidence package (CSUB), which holds its specific storage: ss is not used.")
        if any("TVK6" in model.flow.options for model in self.models):
            log.warning("The model changes its conductivity in time (TVK), which will override the realizations'.")
        changes_storage = any(model.storage and "TVS6" in model.storage.options for model in self.models)
        if changes_storage and (fine.ss is not None or fine.sy is not None):
            log.warning("The model changes its storage in time (TVS), which will override the realizations'.")


class _Package:
    """An NPF or STO package. Its own arrays are read only where cells keep them."""

    def __init__(self, file: InputFile, shape: tuple[int, ...], prefix: str) -> None:
        self.options = file.settings("OPTIONS")
        self.arrays = GridData(file)
        self._file = file
        self._shape = shape
        self._prefix = prefix
        self._own: dict[str, np.ndarray] = {}

    def own(self, name: str) -> np.ndarray:
        """Return an array as (layer, column), or what MODFLOW takes in its absence."""
        if name not in self._own:
            if name in self.arrays or name == "K":
                self._own[name] = self.arrays.read(name, self._shape).reshape(self._shape[0], -1)
            else:
                self._own[name] = self.own("K") if name in ("K22", "K33") else np.zeros(1)
        return self._own[name]

    def write(self, folder: Path, arrays: dict[str, np.ndarray], changed: np.ndarray, keeps_some: bool) -> None:
        """Write the package into `folder`, with the `arrays` in the cells that are `changed`."""
        lines = {}
        for name, values in arrays.items():
            merged = np.where(changed, values, self.own(name) if keeps_some else values[changed].min())
            lines[name] = layer_files(folder, name, f"{self._prefix}_{name.lower()}", merged.reshape(self._shape))
        self._file.save(folder, lines=self.arrays.replaced(lines))


class ChangedModel:
    """One flow model of the simulation, and the cells of it that take a realization's properties."""

    def __init__(self, model: GroundwaterModel, box: Grid, layers: Sequence[int]) -> None:
        self.grid = grid = model.grid()
        self._prefix = file_prefix(model)
        self.flow = _Package(model.listed_package("NPF6"), grid.shape, self._prefix)
        storage = model.package("STO6")
        self.storage = _Package(storage, grid.shape, self._prefix) if storage else None
        self.wanted = grid.active
        count = grid.shape[0]
        if layers:
            if max(layers) > count:
                raise TerraquiltError(
                    f"The {model.simulation.label} has no layer {max(layers)}. Choose from 1 to {count}."
                )
            self.wanted = grid.active & np.isin(np.arange(1, count + 1), layers)[:, None]
        elif box.shape[0] == 1 < count:
            log.warning("The realizations are 2-D, so every layer of the model gets them. Set the layers to change.")
        self.upscaler = Upscaler(box, grid.plan)
        # K22 in a model that has an exchange needs angles there, which the exchange may lack.
        self._is_directional = "K22" in self.flow.arrays or model.name.upper() not in model.simulation.joined
        self._takes_ss = not model.file_of("CSUB6")  # beside which MODFLOW wants it to be 0

    def write(self, folder: Path, fine: Properties) -> int:
        """Write the packages anew with the averages of `fine`, and return how many cells took them."""
        grid = self.grid
        coarse = self.upscaler.average(fine, grid.tops, grid.bottoms)
        changed = self.wanted & ~np.isnan(coarse.k)
        if not changed.any():
            return 0
        keeps_some = bool((grid.active & ~changed).any())
        flow = {"K": coarse.k, "K22": coarse.k22, "K33": coarse.k33}
        if not self._is_directional:
            flow["K"] = np.sqrt(coarse.k * flow.pop("K22"))
        ratios = [name for name in flow if f"{name}OVERK" in self.flow.options]
        flow |= {name: flow[name] / flow["K"] for name in ratios}
        flow |= {name: np.zeros(changed.shape) for name in _ANGLES if name in self.flow.arrays}
        self.flow.write(folder, flow, changed, keeps_some)
        given = {"SS": coarse.ss if self._takes_ss else None, "SY": coarse.sy}
        storage = {name: values for name, values in given.items() if values is not None}
        if self.storage and storage:
            if "SS" in storage and "STORAGECOEFFICIENT" in self.storage.options:
                storage["SS"] = storage["SS"] * (grid.tops - grid.bottoms)
            self.storage.write(folder, storage, changed, keeps_some)
        if coarse.porosity is not None:  # the model has none of its own to keep
            save_porosity(folder, self._prefix, np.where(changed, coarse.porosity, coarse.porosity[changed].mean()))
        return int(np.count_nonzero(changed))


def file_prefix(model: GroundwaterModel) -> str:
    """Return the start of the names of our own files for a model, whose name may hold any sign."""
    return re.sub(r"[^A-Za-z0-9_-]", lambda found: f"{ord(found[0]):x}", model.name)


def _part_shared_packages(simulation: Simulation) -> None:
    """Give each model an NPF and an STO file of its own, where several read one."""
    for kind in ("NPF6", "STO6"):
        readers = collections.Counter(str(model.file_of(kind)).lower() for model in simulation.models)
        for model in simulation.models:
            if (file := model.package(kind)) and readers[file.name.lower()] > 1:
                shared = PurePosixPath(file.name)
                own = str(shared.with_name(f"{shared.stem}_{file_prefix(model)}_own{shared.suffix}"))
                file.save(simulation.folder, own)
                model.set_package(kind, own)
                model.name_file.save(simulation.folder)


def _common_units(simulation: Simulation, box: Grid) -> UnitSystem:
    """Return the units of the simulation. Its lengths are those of the realizations' CRS, in which it must lie."""
    length = length_unit(box.crs)
    whose = "the realizations' CRS"
    for model in simulation.models:
        stated = model.units().length
        if stated and length and abs(length / stated - 1) > 1e-3:
            raise TerraquiltError(
                f"The {simulation.label} is in {length_name(stated)}, and {whose} in {length_name(length)}. "
                "Simulate in a CRS, and with elevations, in the model's unit."
            )
        if stated and not length:
            length, whose = stated, "another of its models"
    return UnitSystem(length, simulation.time_unit)
