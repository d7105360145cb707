"""A flow grid on the columns of a stack, in layers that follow its surfaces as those of its simulation did."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..grid import Grid
from ..site.connectivity import joined_cells
from ..site.layering import Surfaces
from ..site.upscaling import ModelPlan
from .grid import FlowGrid, Rectilinear

_ROUNDING = 1e-6  # of a layer: a centre on a surface lies above it, whatever the last bit says


@dataclass(frozen=True)
class ModelLayers:
    """A flow grid, and its links to the `box` of flat layers in which a stack is stored."""

    grid: FlowGrid
    box: Grid
    ground: np.ndarray  # the elevation of each column's top surface
    sources: np.ndarray  # for each cell of the grid, the flat index of the box's cell that holds its centre
    known: np.ndarray  # (z, y, x): the box's cells with a value
    places: np.ndarray  # for each of those, the flat index of the grid's cell that holds its centre

    @classmethod
    def following(cls, box: Grid, known: np.ndarray, surfaces: Surfaces | None, layering: str) -> "ModelLayers":
        """Return the layers through the `known` cells. Where a surface is not given, their outline stands for it."""
        layers, rows, columns = box.shape
        filled = known.reshape(layers, -1)
        lowest, highest = filled.argmax(axis=0), layers - 1 - filled[::-1].argmax(axis=0)
        outline = box.z_origin + box.z_size * np.array([highest + 1, lowest], float)
        stated = _stated(surfaces, outline, box)
        # A box may stop short of a surface. The model then stops with it, but its layers still follow the surface.
        ends = stated if layers == 1 else np.where(abs(stated - outline) <= box.z_size, stated, outline)
        used = filled.any(axis=0) & (ends[0] > ends[1])
        faces, active = _faces(box, stated, ends, used, layering if layers > 1 else "proportional")

        centres = (faces[:-1] + faces[1:]) / 2
        source_layers = np.clip(np.floor((centres - box.z_origin) / box.z_size), lowest, highest).astype(np.int64)
        sources = source_layers * (rows * columns) + np.arange(rows * columns)
        active &= known.ravel()[sources]
        edges = Rectilinear(box.cell_width * np.arange(columns + 1.0), box.cell_height * np.arange(rows, -1.0, -1))
        plan = ModelPlan(edges.boxes(), (box.west, box.south), 0.0)
        grid = FlowGrid((len(active), rows, columns), plan, edges, faces, active)
        places = [grid.cells_at(np.flatnonzero(layer), z) for layer, z in zip(filled, box.centres()[0], strict=True)]
        return cls(grid, box, stated[0], sources, known, np.concatenate(places))

    def from_box(self, values: np.ndarray) -> np.ndarray:
        """Return the box's `values` (z, y, x) on the grid's cells."""
        return np.asarray(values.ravel()[self.sources])

    def to_box(self, values: np.ndarray, missing: float = np.nan) -> np.ndarray:
        """Return the grid's `values` on the box's cells (z, y, x)."""
        result = np.full(self.box.shape, missing, values.dtype)
        result[self.known] = values.ravel()[self.places]
        return result

    def joined(self, permeable: np.ndarray, source: np.ndarray) -> np.ndarray:
        """Return the cells of the box that `permeable` ones join to the `source` in these layers."""
        reached = self.from_box(source)
        reached.flat[self.places[(source & permeable)[self.known]]] = True
        conducts = self.from_box(permeable) & self.grid.active
        joined = joined_cells(conducts.reshape(self.grid.shape), reached.reshape(self.grid.shape))
        return np.asarray((self.to_box(joined, missing=False) | source) & permeable)

    def bodies(self) -> tuple[np.ndarray, int]:
        """Return the number, from 1, of the body of active cells that each cell belongs to, and how many there are."""
        labels, count = ndimage.label(self.grid.active.reshape(self.grid.shape))
        return labels.reshape(self.grid.active.shape), count

    def pieces_in_plan(self) -> int:
        """Return how many separate pieces the aquifer has, seen from above."""
        return int(ndimage.label(self.grid.active.any(axis=0).reshape(self.grid.shape[1:]))[1])


def _stated(surfaces: Surfaces | None, outline: np.ndarray, box: Grid) -> np.ndarray:
    """Return the top and the bottom surface, (2, column)."""
    if surfaces is None:
        return outline
    given = np.array([surfaces.top.ravel(), surfaces.bottom.ravel()], float)
    if box.shape[0] == 1:  # one layer hangs from the one surface that is given, and ends where that is unknown
        return np.nan_to_num(np.where(np.isinf(given), given[::-1] + box.z_size * np.array([[1], [-1]]), given))
    return np.where(np.isfinite(given), given, outline)


def _faces(
    box: Grid, stated: np.ndarray, ends: np.ndarray, used: np.ndarray, layering: str
) -> tuple[np.ndarray, np.ndarray]:
    """Return the faces from the top down, and the cells that lie between the `ends` in the columns that are `used`.

    A cell lies between them if its centre does. The first and the last of a column reach just to them.
    """
    top, bottom = ends
    base = {"flat": np.full(len(top), box.z_origin), "top": stated[0]}.get(layering, stated[1])
    thickness = np.full(len(top), float(box.z_size))
    if layering == "proportional":
        span = stated[0] - stated[1]
        count = max(round(span[used].mean() / box.z_size), 1) if box.shape[0] > 1 and used.any() else 1
        thickness = np.where(span > 0, span / count, thickness)
    low, past = (np.ceil((end - base) / thickness - 0.5 - _ROUNDING) for end in (bottom, top))
    low = np.where(past > low, low, np.floor(((top + bottom) / 2 - base) / thickness))
    past = np.maximum(past, low + 1)
    first, last = (0, box.shape[0]) if layering == "flat" or not used.any() else (low[used].min(), past[used].max())
    if layering == "flat":
        low, past = low.clip(0, last - 1), past.clip(1, last)
    face = np.arange(last, first - 1, -1)[:, None]
    faces = base + face * thickness
    faces = np.where(face > past, np.maximum(faces, top), np.where(face == past, top, faces))
    faces = np.where(face < low, np.minimum(faces, bottom), np.where(face == low, bottom, faces))
    return faces, used & (face[1:] >= low) & (face[1:] < past)
