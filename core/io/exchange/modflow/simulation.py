"""What a MODFLOW 6 simulation says of its flow models: their packages, their grids and their units."""

import functools
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np

from ....errors import TerraquiltError
from ....flow.grid import FlowGrid, Rectilinear
from ....site.upscaling import ModelPlan
from ...quantities.units import DAY, FOOT, YEAR, UnitSystem
from .arrays import GridData
from .blocks import InputFile, fortran_number
from .files import NAME_FILE

LENGTH_UNITS = {"meters": 1.0, "feet": FOOT, "centimeters": 0.01}  # in metres, as MODFLOW spells them
TIME_UNITS = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": DAY, "years": YEAR}


class Simulation:
    """The simulation in `folder`. Messages place its files in `origin`, of which it may be a copy."""

    def __init__(self, folder: Path, origin: Path | None = None) -> None:
        self.folder = folder
        self.origin = origin or folder
        self.label = f"model in '{self.origin}'"
        names = self.file(NAME_FILE)
        self.models = [GroundwaterModel(self, row) for row in names.rows("MODELS") if row[0].upper() == "GWF6"]
        if not self.models:
            raise TerraquiltError(f"The {self.label} has no groundwater flow model (GWF). Give the flow simulation.")
        exchanges = [row for row in names.rows("EXCHANGES") if row[0].upper() == "GWF6-GWF6"]
        self.joined = {name.upper() for row in exchanges for name in row[2:4]}  # models, to others or to themselves
        if not (timing := names.settings("TIMING").get("TDIS6")):
            raise names.fault("it names no TDIS6 file")
        timing_file = self.file(timing[0])
        self.periods = int(timing_file.number("DIMENSIONS", "NPER", 1))
        self.time_unit = _unit(timing_file, "TIME_UNITS", TIME_UNITS)

    def file(self, name: str) -> InputFile:
        """Read one of its files."""
        return InputFile(self.folder, name, f"file {name} of the {self.label}")


class GroundwaterModel:
    """One flow model (GWF) of a simulation, given by its line in mfsim.nam."""

    def __init__(self, simulation: Simulation, row: list[str]) -> None:
        if len(row) < 3:
            raise simulation.file(NAME_FILE).fault("a model lacks its file or its name")
        self.simulation = simulation
        self.name = row[2]
        self.name_file = simulation.file(row[1])
        self.packages = [own for own in self.name_file.rows("PACKAGES") if len(own) > 1]

    def file_of(self, kind: str) -> str | None:
        """Return the name of the file of a type of package, such as NPF6."""
        return next((row[1] for row in self.packages if row[0].upper() == kind), None)

    def package(self, kind: str) -> InputFile | None:
        """Read a package, if the model has one of that type."""
        name = self.file_of(kind)
        return self.simulation.file(name) if name else None

    def listed_package(self, kind: str) -> InputFile:
        """Read a package that the model is known to have."""
        return self.simulation.file(str(self.file_of(kind)))

    def set_package(self, kind: str, name: str) -> None:
        """Let the name file, once it is saved, give the file `name` for a type of package."""
        if not self.file_of(kind):
            self.packages.append([kind, name])
        for row in self.packages:
            row[1] = name if row[0].upper() == kind else row[1]
        self.name_file.set_rows(self.name_file.blocks("PACKAGES")[0], self.packages)

    @property
    def listing(self) -> str:
        """The name of its listing file."""
        stated = self.name_file.settings("OPTIONS").get("LIST")
        return stated[0] if stated else str(PurePosixPath(self.name_file.name).with_suffix(".lst"))

    @functools.cached_property
    def discretization(self) -> InputFile:
        """Its DIS or DISV package."""
        cells = self.package("DIS6") or self.package("DISV6")
        if cells is None or not self.file_of("NPF6"):
            lack = "an unstructured grid (DISU)" if self.file_of("DISU6") else "no NPF package" if cells else "no grid"
            raise TerraquiltError(
                f"The {self.simulation.label} has {lack}. Give a model with a DIS or DISV grid and an NPF package."
            )
        return cells

    def units(self) -> UnitSystem:
        """Return the units that it states."""
        return UnitSystem(_unit(self.discretization, "LENGTH_UNITS", LENGTH_UNITS), self.simulation.time_unit)

    def shape(self) -> tuple[int, ...]:
        """Return its number of layers, rows and columns; or of layers and cells."""
        file = self.discretization
        counts = ("NLAY", "NROW", "NCOL") if self.file_of("DIS6") else ("NLAY", "NCPL")
        shape = tuple(int(file.number("DIMENSIONS", keyword)) for keyword in counts)
        if min(shape) < 1:
            raise file.fault("it has no cells")
        return shape

    def domain(self) -> np.ndarray:
        """Read its IDOMAIN, which is above 0 in active cells, and below 0 in those that water passes down through."""
        arrays, shape = GridData(self.discretization), self.shape()
        return arrays.read("IDOMAIN", shape, by_row=len(shape) == 2) if "IDOMAIN" in arrays else np.ones(shape)

    def is_transient(self) -> bool:
        """Whether its flow may change in time. With storage, a model is transient unless it says otherwise."""
        storage = self.package("STO6")
        return self.simulation.periods > 1 or bool(storage and "STEADY-STATE" not in storage.settings("PERIOD"))

    def grid(self) -> FlowGrid:
        """Read its cells."""
        file, shape = self.discretization, self.shape()
        is_structured = len(shape) == 3
        arrays = GridData(file)
        top = arrays.read("TOP", shape[1:], by_row=True).reshape(1, -1)
        faces = np.vstack([top, arrays.read("BOTM", shape, by_row=not is_structured).reshape(shape[0], -1)])
        origin = file.number("OPTIONS", "XORIGIN", 0), file.number("OPTIONS", "YORIGIN", 0)
        angle = file.number("OPTIONS", "ANGROT", 0)
        active = self.domain().reshape(shape[0], -1) > 0
        if is_structured:
            x = np.r_[0, arrays.read("DELR", shape[2:]).cumsum()]
            y = np.r_[0, arrays.read("DELC", shape[1:2])[::-1].cumsum()][::-1]  # row 1 is furthest from the origin
            edges = Rectilinear(x, y)
            return FlowGrid(shape, ModelPlan(edges.boxes(), origin, angle), edges, faces, active)
        polygons = _Polygons(_cell_shapes(file, shape[1]))
        return FlowGrid(shape, polygons.plan(origin, angle), polygons, faces, active)


def _unit(file: InputFile, keyword: str, sizes: dict[str, float]) -> float | None:
    return sizes.get((file.settings("OPTIONS").get(keyword) or [""])[0].lower())


def _cell_shapes(file: InputFile, count: int) -> np.ndarray:
    """Return the polygons of a DISV grid. MODFLOW takes its vertices and cells in the order of their lines."""
    import shapely

    try:
        vertices = np.array([[fortran_number(row[1]), fortran_number(row[2])] for row in file.rows("VERTICES")])
        rings = [[int(word) - 1 for word in row[4 : 4 + int(row[3])]] for row in file.rows("CELL2D")[:count]]
        owners = np.repeat(np.arange(count), [len(ring) for ring in rings])
        return np.asarray(shapely.polygons(shapely.linearrings(vertices[np.concatenate(rings)], indices=owners)))
    except (ValueError, IndexError, shapely.errors.ShapelyError):
        raise file.fault(f"its blocks VERTICES and CELL2D do not describe {count:,} cells") from None


@dataclass(frozen=True)
class _Polygons:
    """The columns of a DISV grid, in the model's frame."""

    shapes: np.ndarray

    def __call__(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        import shapely

        points, found = shapely.STRtree(self.shapes).query(shapely.points(x, y), "intersects")
        columns = np.full(len(x), -1)
        np.maximum.at(columns, points, found)
        return columns

    def plan(self, origin: tuple[float, float], angle: float) -> ModelPlan:
        import shapely

        boxes = shapely.bounds(self.shapes)
        areas = np.prod(boxes[:, 2:] - boxes[:, :2], axis=1)
        if np.allclose(shapely.area(self.shapes), areas, rtol=1e-9, atol=0):
            return ModelPlan(boxes, origin, angle)
        shapely.prepare(self.shapes)
        return ModelPlan(boxes, origin, angle, self._contain)

    def _contain(self, columns: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        import shapely

        return np.asarray(shapely.intersects_xy(self.shapes[columns], x, y))
