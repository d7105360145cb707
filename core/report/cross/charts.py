"""The charts of a cross-validation: the differences, a reliability diagram, and a map of the surprises."""

from typing import Any

import numpy as np

from ...analysis.units import horizontal_unit
from ...grid import Grid
from ...validation.cross.comparison import Comparison
from ..figures import BLACK, BLUE, GREY, colour_bar, picture, tick_coordinates
from ..page import Picture, short

_INTERVALS = np.linspace(0.1, 0.9, 9)
_DATA_PER_BIN = 30  # of predicted chances: fewer make the diagram noise
_MAX_BINS = 10
_MAX_VECTOR_MARKS = 2000


def differences(comparison: Comparison) -> Picture:
    """Return each choice's score less kriging's, with its interval."""
    choices = [*comparison.choices, comparison.local, comparison.constant]
    excess = np.array([comparison.excess(choice, comparison.kriging) for choice in choices])

    def draw(axes: Any) -> None:
        places = np.arange(len(choices))
        axes.axvline(0, color=BLACK, linestyle="--", linewidth=1)
        axes.errorbar(excess[:, 0], places, xerr=excess[:, 1], fmt="o", color=BLUE, capsize=3)
        axes.set_yticks(places, [f"{choice.method}\n{short(choice.image, 22)}".strip() for choice in choices])
        axes.set_ylim(len(choices) - 0.5, -0.5)
        axes.locator_params(axis="x", nbins=5)

    caption = "A choice beats kriging where its whole bar lies left of the dashed line."
    return picture(draw, caption, "Score less kriging's", "Choice", size=(3.4, max(2.2, 0.45 * len(choices))))


def reliability(comparison: Comparison) -> Picture:
    """Return the reliability diagram of the best choice: how often what it predicts comes true."""
    forecast = comparison.best.forecast
    if comparison.survey.classes is None:
        stated = _INTERVALS
        found, margins = np.array([comparison.mean(forecast.within(share)) for share in stated]).T
        labels = ("Width of the central range, as a chance", "Share of the hidden values in it")
        caption = "Reliability. Points under the diagonal mean ranges that are too narrow."
    else:
        stated, found, margins = _binned(comparison)
        labels = ("Probability given to a class", "Share of the cases in which it was there")
        caption = "Reliability. A line flatter than the diagonal means too sure a method, or few realizations."

    def draw(axes: Any) -> None:
        axes.plot([0, 1], [0, 1], "--", color=BLACK, linewidth=1)
        axes.errorbar(stated, found, yerr=margins, fmt="o-", color=BLUE, capsize=3)
        axes.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), aspect="equal")

    return picture(draw, f"{caption} Bars span 95% intervals.", *labels, size=(3.8, 3.8))


def _binned(comparison: Comparison) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return, for bins of the probabilities of all classes, their mean, the share that came true, and its margin."""
    chances = comparison.best.forecast.probabilities
    came_true = comparison.survey.ranks_of(comparison.observed)[:, None] == np.arange(chances.shape[1])
    count = int(np.clip(len(chances) // _DATA_PER_BIN, 4, _MAX_BINS))
    bins = np.minimum(chances * count, count - 1).astype(int)
    rows = []
    for number in np.unique(bins):
        inside = bins == number
        share = came_true[inside].mean()
        margin = comparison.mean(((came_true - share) * inside).sum(axis=1)).margin * len(chances) / inside.sum()
        # A share of 0 or 1 has no standard error, so the rule of three gives its interval.
        if share in (0, 1):
            margin = 3 / len(np.unique(comparison.holes[inside.any(axis=1)]))
        rows.append((chances[inside].mean(), share, margin))
    stated, found, margins = np.array(rows).T
    return stated, found, np.array([np.minimum(margins, found), np.minimum(margins, 1 - found)])


def surprises(comparison: Comparison, grid: Grid) -> Picture:
    """Return the data from above, by the best choice's score. A borehole shows its mean."""
    _, rows, columns = comparison.survey.places[:, comparison.scored]
    sizes = np.bincount(comparison.holes)
    y, x, scores = (
        np.bincount(comparison.holes, values) / sizes
        for values in (grid.centres()[1][rows], grid.centres()[2][columns], comparison.best.forecast.scores)
    )
    order = scores.argsort()
    worst = max(scores.max(), 1e-12)

    def draw(axes: Any) -> None:
        area = np.clip(6000 / len(scores), 2, 60) * (0.3 + scores[order] / worst)
        drawn = axes.scatter(x[order], y[order], area, scores[order], cmap="magma_r", vmin=0, vmax=worst)
        drawn.set(edgecolor="#555555", linewidth=0.3, rasterized=len(scores) > _MAX_VECTOR_MARKS, clip_on=False)
        colour_bar(axes, drawn, "Score")
        shape = (grid.north - grid.south) / (grid.east - grid.west)
        axes.set(xlim=(grid.west, grid.east), ylim=(grid.south, grid.north), facecolor=GREY + "66")
        axes.set_aspect(np.clip(shape, 0.25, 2) / shape)
        tick_coordinates(axes, (grid.west, grid.east), (grid.south, grid.north))
        for label in axes.get_yticklabels():
            label.set(rotation=90, verticalalignment="center")

    unit = short(horizontal_unit(grid))
    caption = "The surprises: large, dark dots were predicted worst."
    return picture(
        draw,
        caption + (" A borehole shows its mean." if sizes.max() > 1 else ""),
        f"x ({unit})",
        f"y ({unit})",
        size=(3.8, 3.8),
    )
