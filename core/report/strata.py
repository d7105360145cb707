"""The page of a pile of units: their volumes, and the depth, the spread and the variogram of each base."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..strata.ensemble import PileSummary
from .figures import colour_bar, draw_raster, picture, tick_coordinates
from .page import Gallery, PageTable, Picture, Section, render_page, settings_table
from .variogram import variogram_picture

_DRAWS = 4


def units_page(summary: PileSummary, settings: Mapping[str, Any]) -> str:
    """Return the page of the realizations in `summary`."""
    units = summary.model.pile.units
    rows = [(unit.name, *(f"{v:.4g}" for v in own)) for unit, own in zip(units, summary.volume_percentiles())]
    note = "Volumes are in the cube of the unit of x and y, and within the study area. The last unit has no base."
    sections = [Section("Volumes", [PageTable(("Unit", "P10", "P50", "P90"), rows), note])]
    for base, (mean, spread) in enumerate(zip(*summary.depths(), strict=True)):
        marks = "Dots are holes that meet the base, and crosses holes that only bound it."
        pictures = [
            _map(summary, base, mean, "Depth", f"Its mean depth below the ground. {marks}"),
            _map(summary, base, spread, "Standard deviation", "How much it differs between realizations."),
        ]
        text = "It is your own surface."
        if surface := summary.model.surfaces.get(base):
            fit, generator = surface.fit, np.random.default_rng(0)
            draws = np.array([(surface.draw(generator) - surface.trend).flat[surface.observed] for _ in range(_DRAWS)])
            caption = "The variogram about the trend. The contacts alone miss the places that no hole reached."
            pictures.append(variogram_picture(fit.variogram, surface.observations, draws, caption))
            text = f"Its trend follows {fit.slopes[0]:.0%} of the ground's relief. Variogram: {fit.variogram.text()}."
        sections.append(Section(f"Base of {units[base].name}", [text, Gallery(pictures)]))
    sections.append(Section("Settings", [settings_table("Value", settings)]))
    subtitle = f"{' over '.join(unit.name for unit in units)}; {len(summary.volumes)} realization(s)"
    return render_page("Units", subtitle, sections)


def _map(summary: PileSummary, base: int, values: np.ndarray, label: str, caption: str) -> Picture:
    grid, picks = summary.grid, summary.model.picks
    _, y, x = grid.centres()
    row, column = np.divmod(picks.columns, grid.shape[2])
    meets = picks.lower[base] == picks.upper[base]

    def draw(axes: Any) -> None:
        colour_bar(axes, draw_raster(axes, values, extent=(grid.west, grid.east, grid.south, grid.north)), label)
        size = min(14, 1500 / len(meets))
        axes.scatter(x[column[meets]], y[row[meets]], size, "white", marker="o", edgecolors="black", linewidths=0.3)
        axes.scatter(x[column[~meets]], y[row[~meets]], size, "white", marker="x", linewidths=0.6)
        tick_coordinates(axes, (grid.west, grid.east), (grid.south, grid.north))

    return picture(draw, caption)
