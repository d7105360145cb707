"""Copies of a user's MODFLOW 6 simulation, each with a realization's properties averaged onto its cells."""

import gc
import logging
import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.crs import CRS

from ....errors import TerraquiltError
from ....grid import Grid
from ....site.upscaling import Plan, Properties, Upscaler
from ...vector.layers import span_text
from .arrays import keep_all_digits, layer_files, quiet_flopy
from .files import SimulationFiles, list_files

log = logging.getLogger(__name__)

_METRES = {"meters": 1.0, "feet": 0.3048, "centimeters": 0.01}  # in each of MODFLOW's units of length
_ANGLES = ("angle1", "angle2", "angle3")


class UserSimulation:
    """A working copy of the simulation in `folder`, made in `scratch`. FloPy never sees the original."""

    def __init__(self, folder: Path, scratch: Path, grid: Grid, layers: Sequence[int] = ()) -> None:
        import flopy

        self._scratch = scratch
        self._files: SimulationFiles | None = None
        self._label = f"model in '{folder}'"
        original = list_files(folder)
        original.copy_to(scratch)
        with original.plain_comments(scratch), quiet_flopy():
            try:
                simulation = flopy.mf6.MFSimulation.load(
                    sim_ws=scratch, verbosity_level=0, load_only=["npf", "sto"], write_headers=False
                )
                keep_all_digits(simulation)
                models = [simulation.get_model(name) for name in simulation.model_names]
                flow = [model for model in models if model.model_type.lower().startswith("gwf")]
                self._models = [_FlowModel(model, grid, layers, self._label, alone=len(flow) == 1) for model in flow]
            except (TerraquiltError, MemoryError):
                raise
            except Exception as error:  # a faulty file can make FloPy raise anything
                cause = " ".join(str(error).replace(str(scratch), str(folder)).split())[:400]
                _close_files(error)
                raise TerraquiltError(
                    f"The {self._label} cannot be read by FloPy ({cause}). Check that it runs in MODFLOW 6."
                ) from error
        if not self._models:
            raise TerraquiltError(f"The {self._label} has no groundwater flow model (GWF). Give the flow simulation.")
        if not any(model.upscaler.overlaps for model in self._models):
            raise TerraquiltError(
                f"The {self._label} lies outside the realizations. It spans {self._models[0].span}; they span "
                f"{span_text(grid.bounds)}. Set XORIGIN, YORIGIN and ANGROT in its DIS or DISV file, in their CRS."
            )
        self._grid = grid

    def write_copy(self, folder: Path, fine: Properties) -> None:
        """Write a copy with the properties `fine` into `folder`."""
        with quiet_flopy():
            changed = sum(model.take(fine, self._scratch) for model in self._models)
        if not changed:
            grid, model = self._grid, self._models[0]
            raise TerraquiltError(
                f"The realizations fill half of no active cell of the {self._label}. Their layers reach from "
                f"{grid.z_origin:g} to {grid.z_origin + grid.shape[0] * grid.z_size:g}, and the model's from "
                f"{model.bottoms.min():g} to {model.tops.max():g}. Check the unit, datum and extent of both."
            )
        if self._files is None:
            self._files = list_files(self._scratch)
            self._account(changed, fine)
        self._files.copy_to(folder)

    def _account(self, changed: int, fine: Properties) -> None:
        wanted = sum(np.count_nonzero(model.wanted) for model in self._models)
        log.info("The realizations are averaged onto %s of the model's cells.", f"{changed:,}")
        if changed < wanted:
            log.warning(
                "%s of %s active cells lie mostly outside the realizations, and keep the model's own properties.",
                f"{wanted - changed:,}",
                f"{wanted:,}",
            )
        if (fine.ss is not None or fine.sy is not None) and not all(model.storage for model in self._models):
            log.warning("The model has no storage package (STO), so ss and sy are not used.")


class _FlowModel:
    """One groundwater flow model of the simulation, with the properties that it came with."""

    def __init__(self, model: Any, grid: Grid, layers: Sequence[int], label: str, alone: bool) -> None:
        self._name = model.name
        self._flow = _package(model, "npf")
        self.storage = _package(model, "sto")
        cells = _package(model, "dis") or _package(model, "disv")
        if cells is None or self._flow is None:
            lack = "an unstructured grid (DISU)" if cells is None else "no NPF package"
            raise TerraquiltError(f"The {label} has {lack}. Give a model with a DIS or DISV grid and an NPF package.")
        _check_unit(cells, grid, label)
        self._shape = cells.botm.array.shape
        self.bottoms = cells.botm.array.reshape(self._shape[0], -1).astype(float)
        self.tops = np.vstack([cells.top.array.reshape(1, -1), self.bottoms[:-1]])
        self.wanted = self._read(cells.idomain, 1) > 0
        if layers:
            if max(layers) > len(self.tops):
                raise TerraquiltError(f"The {label} has no layer {max(layers)}. Choose from 1 to {len(self.tops)}.")
            self.wanted &= np.isin(np.arange(1, len(self.tops) + 1), layers)[:, None]
        elif grid.shape[0] == 1 < len(self.tops):
            log.warning("The realizations are 2-D, so every layer of the model gets them. Set the layers to change.")
        plan = _plan(cells)
        self.upscaler = Upscaler(grid, plan)
        x, y = plan.to_grid(plan.boxes[:, [0, 0, 2, 2]], plan.boxes[:, [1, 3, 1, 3]])
        self.span = span_text((x.min(), y.min(), x.max(), y.max()))
        # K22 in a model that is joined to another needs angles in their exchange, which may lack them.
        self._directional = alone or self._flow.k22.has_data()
        self._own = self._own_properties()
        if _package(model, "tvk"):
            log.warning("The model changes its conductivity in time (TVK), which will override the realizations'.")

    def _read(self, array: Any, default: Any) -> np.ndarray:
        if not array.has_data():
            return np.broadcast_to(default, self.bottoms.shape)
        return np.asarray(array.array, float).reshape(self.bottoms.shape)

    def _is_ratio(self, name: str) -> bool:
        return bool(getattr(self._flow, f"{name}overk").get_data())

    def _own_properties(self) -> dict[str, np.ndarray]:
        own = {"k": self._read(self._flow.k, np.nan)}
        for name in ("k22", "k33"):
            own[name] = self._read(getattr(self._flow, name), 1.0 if self._is_ratio(name) else own["k"])
        own |= {name: self._read(array, 0) for name in _ANGLES if (array := getattr(self._flow, name)).has_data()}
        if self.storage:
            own |= {name: self._read(getattr(self.storage, name), 0.0) for name in ("ss", "sy")}
        return own

    def take(self, fine: Properties, folder: Path) -> int:
        """Write the packages anew with the averages of `fine`, and return how many cells took them."""
        coarse = self.upscaler.average(fine, self.tops, self.bottoms)
        changed = self.wanted & ~np.isnan(coarse.k)
        flow: dict[str, Any] = {"k": coarse.k, "k22": coarse.k22, "k33": coarse.k33}
        if not self._directional:
            flow["k"] = np.sqrt(coarse.k * flow.pop("k22"))
        flow |= {name: flow[name] / flow["k"] for name in ("k22", "k33") if name in flow and self._is_ratio(name)}
        flow |= {name: 0.0 for name in _ANGLES if name in self._own}
        self._write(self._flow, flow, changed, folder)
        storage = {name: values for name, values in (("ss", coarse.ss), ("sy", coarse.sy)) if values is not None}
        if self.storage and storage:
            if "ss" in storage and self.storage.storagecoefficient.get_data():
                storage["ss"] = storage["ss"] * (self.tops - self.bottoms)
            self._write(self.storage, storage, changed, folder)
        return int(np.count_nonzero(changed))

    def _write(self, package: Any, arrays: dict[str, Any], changed: np.ndarray, folder: Path) -> None:
        for name, values in arrays.items():
            merged = np.where(changed, values, self._own[name]).reshape(self._shape)
            array = getattr(package, name)
            array.set_record({"data": 1.0})  # FloPy parts only a constant into layers
            array.make_layered()
            array.set_record(layer_files(folder, f"{self._name}_{name}", merged))
        package.write()


def _package(model: Any, kind: str) -> Any:
    """Return the package of that type, whatever the user has named it."""
    return next((package for package in model.packagelist if package.package_type.lower() == kind), None)


def _check_unit(cells: Any, grid: Grid, label: str) -> None:
    unit = str(cells.length_units.get_data()).lower()
    if grid.crs and unit in _METRES:
        name, metres = CRS.from_wkt(grid.crs).units_factor
        if abs(metres / _METRES[unit] - 1) > 1e-3:
            raise TerraquiltError(
                f"The {label} is in {unit}, and the unit of the realizations' CRS is the {name}. "
                "Simulate in a CRS, and with elevations, in the model's unit."
            )


def _plan(cells: Any) -> Plan:
    origin = float(cells.xorigin.get_data() or 0), float(cells.yorigin.get_data() or 0)
    angle = float(cells.angrot.get_data() or 0)
    if cells.package_type.lower() == "dis":
        x = np.r_[0, np.cumsum(cells.delr.array, dtype=float)]
        y = np.r_[0, np.cumsum(cells.delc.array[::-1], dtype=float)][::-1]  # row 1 is the furthest from the origin
        sides = np.broadcast_arrays(x[None, :-1], y[1:, None], x[None, 1:], y[:-1, None])
        return Plan(np.stack(sides, axis=-1).reshape(-1, 4), origin, angle)
    import shapely

    vertices = {int(number): (float(x), float(y)) for number, x, y in cells.vertices.array.tolist()}
    rings = [row[4 : 4 + int(row[3])] for row in sorted(cells.cell2d.array.tolist())]
    corners = [vertices[int(number)] for ring in rings for number in ring]
    owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    shapes = shapely.polygons(shapely.linearrings(corners, indices=owners))
    boxes = shapely.bounds(shapes)
    if np.allclose(shapely.area(shapes), np.prod(boxes[:, 2:] - boxes[:, :2], axis=1), rtol=1e-9, atol=0):
        return Plan(boxes, origin, angle)
    shapely.prepare(shapes)
    return Plan(boxes, origin, angle, lambda places, x, y: shapely.intersects_xy(shapes[places], x, y))


def _close_files(error: BaseException | None) -> None:
    """Drop the file that FloPy has left open in the frames of its `error`. Windows would not remove its folder."""
    while error:
        traceback.clear_frames(error.__traceback__)
        error = error.__cause__ or error.__context__
    gc.collect()
