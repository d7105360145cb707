"""Gather what the picture of sections shows: the cuts, the surfaces, and the boreholes and water levels nearby."""

import logging
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ...errors import TerraquiltError
from ...io.crs import vertical_scale
from ...io.output import replacing
from ...io.raster.stacks.volume import Volume
from ...io.raster.warp import is_raster
from ...options import SectionOptions
from ...report.view.panels import Panel
from ...report.view.sections import Location, ProjectedLogs, SectionDrawing, draw_sections
from ...site.section import Trace, round_exaggeration
from .beds import Beds, read_beds
from .cutting import caveat_of, elevation_symbol, frame_of, panel_of, surface_on
from .water import read_water_levels

log = logging.getLogger(__name__)

MAX_LINES = 24
_MAX_PANELS = 6  # of all lines together, unless each has but one
# Boreholes further off the line than this share of its length seldom look like the section, and crowd it.
_NEAR_SHARE = 0.02
_NEAR_CELLS = 2
_MAX_CELLS_OUTLINED = 30_000_000  # of a field. The small map of a larger one shows its whole grid, which reads nothing
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


class LineFields(NamedTuple):
    """The fields that are shown along one line, as (layer from the top, column)."""

    name: str
    trace: Trace
    fields: dict[int, np.ndarray]


def draw(options: SectionOptions, path: str, volume: Volume, cuts: list[LineFields]) -> None:
    """Save the picture."""
    for cut in cuts:
        if _is_empty(cut):
            log.warning("The line %s crosses only nodata, and is left out of the picture.", cut.name)
    cuts = [cut for cut in cuts if not _is_empty(cut)] or cuts[:1]
    ground = _Ground(options, volume, cuts)
    sections = [ground.section(cut, panels) for cut, panels in zip(cuts, _panels(volume, cuts))]
    sizes = np.array([np.subtract(section.view()[2:], section.view()[:2]) for section in sections])
    exaggeration = options.exaggeration or round_exaggeration(*sizes.max(axis=0) * (1, vertical_scale(volume.grid)))
    caption, frame = f"Vertical exaggeration {exaggeration:g}.", frame_of(volume.grid)
    if any(section.logs for section in sections):
        caption += f" Boreholes up to {ground.reach:g}{frame.unit and ' '}{frame.unit} from the line."
    elif ground.beds:
        log.warning("No borehole lies within %g of the line. Raise the borehole distance to show some.", ground.reach)
    if ground.wells is not None and not any(np.asarray(section.water_levels).size for section in sections):
        log.warning(
            "No water level lies within %g of the line. Raise the borehole distance to show some.", ground.reach
        )
    caption += caveat_of(volume.header)
    log.info("%s", caption)
    location = Location(
        frame=frame,
        modelled=volume.highest_layers() >= 0 if volume.grid.cells <= _MAX_CELLS_OUTLINED else np.ones((1, 1), bool),
        collars=ground.beds.collars().ends[:, 0, :2] if ground.beds else np.zeros((0, 2)),
    )
    with replacing(path) as draft:
        draw_sections(draft, sections, location, exaggeration * vertical_scale(volume.grid), caption, options.title)


def _is_empty(cut: LineFields) -> bool:
    return bool(np.isnan(next(iter(cut.fields.values()))).all())


def _panels(volume: Volume, cuts: list[LineFields]) -> list[list[Panel]]:
    """Return the panels of each line. A map has one ramp for all lines."""
    fields = list(cuts[0].fields)[: max(_MAX_PANELS // len(cuts), 1)]
    whole = {field: panel_of(volume.header, field, np.hstack([cut.fields[field] for cut in cuts])) for field in fields}
    return [
        [replace(panel, values=cut.fields[field], limits=panel.value_range()) for field, panel in whole.items()]
        for cut in cuts
    ]


class _Ground:
    """What is drawn over the sections, read once for all lines."""

    def __init__(self, options: SectionOptions, volume: Volume, cuts: list[LineFields]) -> None:
        self._grid, self._scale = volume.grid, frame_of(volume.grid).scale
        longest = max(cut.trace.stop - cut.trace.start for cut in cuts)
        usual = float(f"{max(_NEAR_SHARE * longest, _NEAR_CELLS * cuts[0].trace.step):.2g}")
        self.reach = usual if options.borehole_distance is None else options.borehole_distance
        self.beds = read_beds(options.boreholes, volume) if options.boreholes else None
        self._top = surface_on(options.top_surface, self._grid, "top surface") if options.top_surface else None
        bottom = options.bottom_surface
        self._bottom = surface_on(bottom, self._grid, "bottom surface") if bottom else None
        self._own = volume.header.surfaces  # those that the result was simulated between
        self._water_table: np.ndarray | None = None
        self.wells: np.ndarray | None = None  # (well, x y level)
        if options.water_levels and is_raster(options.water_levels):
            self._water_table = surface_on(options.water_levels, self._grid, "water table")
        elif options.water_levels:
            self.wells = read_water_levels(options.water_levels, options.water_field, self._grid)

    def section(self, cut: LineFields, panels: list[Panel]) -> SectionDrawing:
        grid, trace = self._grid, cut.trace
        line = shapely.linestrings(trace.vertices[:, 1:] * self._scale)
        east, north = np.diff(shapely.get_coordinates(line)[[0, -1]], axis=0)[0]
        heading = round(math.degrees(math.atan2(east, north)) / 45)
        return SectionDrawing(
            name=cut.name,
            line=trace.vertices[:, 1:],
            ends=("", "") if line.is_closed else (_COMPASS[(heading + 4) % 8], _COMPASS[heading % 8]),
            panels=panels,
            bounds=(trace.start, grid.z_origin, trace.stop, grid.z_origin + grid.shape[0] * grid.z_size),
            elevation_unit=elevation_symbol(grid),
            distances=trace.distances,
            surfaces=self._surfaces(trace, ~np.isnan(panels[0].values)),
            bends=trace.bends,
            logs=self._logs(self.beds, line) if self.beds else None,
            water_table=None if self._water_table is None else _along(self._water_table, trace),
            water_levels=None
            if self.wells is None
            else self._projected(self.wells[self._near(self.wells, line)], line),
        )

    def _near(self, places: np.ndarray, line: shapely.LineString) -> np.ndarray:
        return np.asarray(shapely.distance(line, shapely.points(places[..., :2] * self._scale)) <= self.reach)

    def _projected(self, places: np.ndarray, line: shapely.LineString) -> np.ndarray:
        """Return (x, y, z) `places` as their distance along the line and their elevation."""
        distances = shapely.line_locate_point(line, shapely.points(places[..., :2] * self._scale))
        return np.stack([distances, places[..., 2]], axis=-1)

    def _logs(self, beds: Beds, line: shapely.LineString) -> ProjectedLogs | None:
        """Project the intervals whose middle is near the line onto it."""
        beds = beds.subset(self._near(beds.ends.mean(axis=1), line))
        return (
            ProjectedLogs(self._projected(beds.ends, line), beds.values, list(beds.holes), beds.key)
            if len(beds.ends)
            else None
        )

    def _surfaces(self, trace: Trace, known: np.ndarray) -> list[np.ndarray]:
        """Return the top and the bottom along the line: the surfaces given, the run's own, or its cells' outline."""
        grid, is_modelled = self._grid, known.any(axis=0)
        top = np.where(is_modelled, grid.z_origin + grid.z_size * (grid.shape[0] - known.argmax(axis=0)), np.nan)
        bottom = np.where(is_modelled, grid.z_origin + grid.z_size * known[::-1].argmax(axis=0), np.nan)
        if self._own:
            top, bottom = (
                np.where(is_modelled, _along(own, trace), np.nan) for own in (self._own.top, self._own.bottom)
            )
        top = top if self._top is None else _along(self._top, trace)
        bottom = bottom if self._bottom is None else _along(self._bottom, trace)
        if self._top is not None and self._bottom is not None and (crossed := bottom - top > grid.z_size / 2).any():
            raise TerraquiltError(
                f"The surfaces cross: the top lies below the bottom along {crossed.mean():.0%} of the section, first "
                f"at distance {trace.distances[crossed][0]:g}. Check that they are not exchanged, and are both "
                "elevations."
            )
        return [top, bottom]


def _along(surface: np.ndarray, trace: Trace) -> np.ndarray:
    return np.where(trace.rows < 0, np.nan, surface[trace.rows, trace.columns])
