"""`terraquilt scene`: fences, bodies and boreholes for a 3-D view."""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ....definitions.colours import NO_CLASS
from ... import progress
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import vertical_scale
from ...io.raster.stacks.volume import Volume, open_volume
from ...io.vector.scene import SceneWriter, rectangles_as_wkb, writing_scene
from ...io.vector.shapes import Line, read_section_lines
from ...options import SceneOptions
from ...report.view.panels import Key, ramp_steps
from ...site.faces import Bodies, fence_panels, on_ground
from ...site.section import round_exaggeration, trace_line
from .beds import Beds, read_beds
from .cutting import checked_exaggeration, ground_scale, line_names, panel_of, shown_fields
from .solids import Solid, chosen_solids

log = logging.getLogger(__name__)

MAX_FACES = 10_000_000  # which take about 2.2 GB of disk
_MANY_FACES = 1_000_000
_FACES_AT_ONCE = 50_000
_FENCES_EACH_WAY = 3


class _Legend(NamedTuple):
    """How values are drawn: as their classes, or in steps of a ramp, so that neighbours can be merged."""

    key: Key
    borders: np.ndarray | None = None  # between the steps

    def labels(self, values: np.ndarray) -> np.ndarray:
        """Return the place of each value in the key, from 1, or 0 for none."""
        if self.borders is not None:
            return np.where(np.isnan(values), 0, np.searchsorted(self.borders, values, "right") + 1)
        codes = np.array(list(self.key), values.dtype)
        return np.where(np.isin(values, codes), np.searchsorted(codes, values) + 1, 0)

    def columns(self, labels: np.ndarray) -> dict[str, list]:
        """Return the fields of features that have these labels."""
        entries = [(np.nan, ("ignored", NO_CLASS)), *self.key.items()]
        return {
            "value": [entries[label][0] for label in labels],
            "name": [entries[label][1][0] for label in labels],
            "colour": [entries[label][1][1] for label in labels],
        }


def run(options: SceneOptions) -> None:
    """Write the three layers, with their styles."""
    exaggeration = checked_exaggeration(options.exaggeration)
    with open_volume(options.input) as volume, writing_scene(options.output, volume.grid.crs) as scene:
        grid, field = volume.grid, shown_fields(volume, options)[0]
        beds = read_beds(options.boreholes, volume) if options.boreholes else None
        lines = read_section_lines(options.lines, grid) if options.lines else []
        if not (lines or options.classes or options.threshold is not None):
            lines = _lines_each_way(grid)
        filled = np.zeros(grid.shape[0], bool)  # the layers in which anything is drawn
        if lines:
            filled |= _add_fences(scene, volume, field, lines)
        progress.report(0.1)
        with progress.part(0.1, 0.95):
            filled |= _add_bodies(scene, grid, chosen_solids(volume, field, options))
        if not filled.any():
            raise TerraquiltError(
                f"Nothing of the {volume.label} would be drawn. Draw the lines inside the area that was simulated, "
                "or choose other classes or a lower threshold."
            )
        if beds:
            _add_boreholes(scene, beds, grid)
        along_x, along_y = ground_scale(grid)
        length = max((grid.east - grid.west) * along_x, (grid.north - grid.south) * along_y)
        bottom, top = grid.z_origin + grid.z_size * (np.flatnonzero(filled)[[0, -1]] + (0, 1))
        exaggeration = exaggeration or round_exaggeration(length, (top - bottom) * vertical_scale(grid))
        log.info("The 3-D view suits a vertical exaggeration of %g.", exaggeration)
        scene.style(exaggeration * vertical_scale(grid), elevation=(bottom + top) / 2)


def _lines_each_way(grid: Grid) -> list[Line]:
    _, y, x = grid.centres()
    shares = np.arange(1, _FENCES_EACH_WAY + 1) / (_FENCES_EACH_WAY + 1)
    across = [[(grid.west, own), (grid.east, own)] for own in y[(shares * len(y)).astype(int)]]
    down = [[(own, grid.north), (own, grid.south)] for own in x[(shares * len(x)).astype(int)]]
    return [Line("", np.array(ends)) for ends in (*across, *down)]


def _add_fences(scene: SceneWriter, volume: Volume, field: int, lines: list[Line]) -> np.ndarray:
    """Write a feature for each line and class, and return which layers they cross."""
    traces = [trace_line(line.vertices, volume.grid, ground_scale(volume.grid)) for line in lines]
    cuts = [volume.columns(field, trace.rows, trace.columns) for trace in traces]
    shown = panel_of(volume.header, field, np.hstack(cuts))
    legend = _Legend(shown.key) if shown.key else _Legend(*ramp_steps(*shown.value_range()))
    panels = 0
    for name, trace, cut in zip(line_names(lines), traces, cuts):
        corners, labels = fence_panels(legend.labels(cut), trace.edges, trace.vertices, volume.grid)
        present = np.unique(labels)
        shapes = [rectangles_as_wkb(corners[labels == label]) for label in present]
        scene.add("fences", shapes, line=name, **legend.columns(present))
        panels += len(labels)
    log.info("Fences: %d, of %s panels. They show: %s.", len(lines), f"{panels:,}", shown.title)
    return np.asarray(~np.isnan(shown.values).all(axis=1))


def _add_bodies(scene: SceneWriter, grid: Grid, solids: Iterator[Solid]) -> np.ndarray:
    """Write a feature for each body, or block of a large one, and return which layers they fill."""
    filled, faces, numbered = np.zeros(grid.shape[0], bool), 0, 0
    along_x, along_y = ground_scale(grid)
    cell_volume = grid.cell_width * along_x * grid.cell_height * along_y * grid.z_size * vertical_scale(grid)
    for solid in solids:
        if not solid.inside.any():
            log.warning("No cell is %s, so it has no body.", solid.name)
            continue
        filled |= solid.inside.any(axis=(1, 2))
        bodies = Bodies(solid.inside)
        corners, pieces = _faces_within_limit(bodies, MAX_FACES - faces)
        order = np.argsort(pieces, kind="stable")
        present, starts = np.unique(pieces[order], return_index=True)
        stops = np.r_[starts[1:], len(order)]
        for batch in np.split(np.arange(len(present)), np.flatnonzero(np.diff(starts // _FACES_AT_ONCE)) + 1):
            shapes = [rectangles_as_wkb(on_ground(corners[order[starts[each] : stops[each]]], grid)) for each in batch]
            scene.add(
                "bodies",
                shapes,
                body=numbered + bodies.body[present[batch]],
                value=solid.value,
                name=solid.name,
                colour=solid.colour,
                volume=cell_volume * bodies.cells[present[batch]],
            )
        count, size = int(bodies.body.max()), cell_volume * np.count_nonzero(solid.inside)
        log.info("Bodies of %s: %s, of volume %.6g and %s faces.", solid.name, f"{count:,}", size, f"{len(pieces):,}")
        faces, numbered = faces + len(pieces), numbered + count
    if faces > _MANY_FACES:
        log.warning("So many faces take long to load. A probability above a threshold has smoother bodies.")
    return filled


def _faces_within_limit(bodies: Bodies, room: int) -> tuple[np.ndarray, np.ndarray]:
    found = []
    for corners, pieces in bodies.faces():
        found.append((corners, pieces))
        room -= len(pieces)
        if room < 0:
            raise TerraquiltError(
                f"The bodies have over {MAX_FACES:,} faces, which no view could turn. Draw fences, fewer classes, or "
                "a probability above a threshold."
            )
    return np.concatenate([corners for corners, _ in found]), np.concatenate([pieces for _, pieces in found])


def _add_boreholes(scene: SceneWriter, beds: Beds, grid: Grid) -> None:
    x, y = beds.ends[:, 0, 0], beds.ends[:, 0, 1]
    beds = beds.subset((grid.locate(x, y)[0] >= 0) & (beds.ends[:, 0] != beds.ends[:, 1]).any(axis=1))
    if not len(beds.values):
        log.warning("No interval of a borehole lies on the grid, so none is drawn. Points have no length to draw.")
        return
    known = beds.values[~np.isnan(beds.values)]
    legend = _Legend(beds.key) if beds.key or not len(known) else _Legend(*ramp_steps(known.min(), known.max()))
    beds = beds.subset(np.argsort(beds.values, kind="stable"))  # the order of the legend
    columns = legend.columns(legend.labels(beds.values)) | {"value": beds.values}
    scene.add("boreholes", list(shapely.to_wkb(shapely.linestrings(beds.ends))), hole=beds.holes, **columns)
    log.info("Boreholes: %d.", len(beds.collars().values))
