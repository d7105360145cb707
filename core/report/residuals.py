"""The picture of an ensemble's heads against the observed ones."""

import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..flow.observations import HeadFit, ObservedHeads
from .figures import BLACK, BLUE, VERMILION, styled, tick_coordinates, undated


def draw_residuals(path: Path, observations: ObservedHeads, fit: HeadFit, unit: str, caption: str) -> None:
    """Save the residuals against the observed heads, beside a map of their means."""
    in_unit = f" ({unit})" if unit else ""
    with styled():
        figure = Figure((10, 4.6), dpi=130, layout="constrained")
        chart, plan = figure.subplots(1, 2, width_ratios=(3, 2))
        _draw_ranges(chart, fit)
        chart.set(xlabel=f"Observed head{in_unit}", ylabel=f"Simulated less observed head{in_unit}")
        means = np.nanmean(fit.residuals, axis=0)
        limit = float(abs(means).max()) or 1.0
        points = plan.scatter(
            observations.x,
            observations.y,
            c=means,
            cmap="RdBu",
            vmin=-limit,
            vmax=limit,
            edgecolors=BLACK,
            linewidths=0.4,
        )
        plan.set_aspect("equal", adjustable="datalim")
        tick_coordinates(plan, plan.get_xlim(), plan.get_ylim())
        plan.tick_params("y", labelrotation=90)
        figure.colorbar(points, ax=plan, label=f"Mean residual{in_unit}")
        figure.supxlabel(textwrap.fill(caption, 150), x=0.01, ha="left", fontsize=9)
        figure.savefig(path, metadata=undated(path))


def _draw_ranges(axes: Any, fit: HeadFit) -> None:
    low, middle, high = np.nanpercentile(fit.residuals, (0, 50, 100), axis=0)
    axes.axhline(0, color=BLACK, linewidth=0.8)
    for chosen, colour, marker, label in (
        (fit.spanned, BLUE, "o", "spanned"),
        (~fit.spanned, VERMILION, "s", "not spanned"),
    ):
        axes.vlines(fit.observed[chosen], low[chosen], high[chosen], colour, linewidth=1)
        axes.plot(
            fit.observed[chosen], middle[chosen], marker, color=colour, markersize=3.5, label=f"{label}: {chosen.sum()}"
        )
    axes.legend(
        title="Median and range of the realizations", loc="lower left", bbox_to_anchor=(0, 1), ncols=2, alignment="left"
    )
