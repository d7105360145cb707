"""The page that shows how the diversity of variance maximization was chosen."""

import functools
from typing import Any

import numpy as np

from ..simulate.optimize.diversity import DIVERSITIES, DiversityChoice
from .figures import BLACK, BLUE, ORANGE, colour_bar, draw_raster, picture
from .page import Gallery, PageFinding, PageTable, Picture, Section, render_page

_MAP_CELLS = 240  # along a side, at most: more would not show
_MAPS_ACROSS = 3
_MAPS_INCHES = (7.5, 7.5)


def tuning_page(
    tuning: DiversityChoice, image: np.ndarray, classes: np.ndarray | None, settings: dict[str, Any]
) -> str:
    """Return the page for `tuning`. `classes` are the codes of `image`, or None if it is continuous."""
    trials = tuning.trials
    limits = float(np.nanmin(image)), float(np.nanmax(image))
    most = max(float(np.nanmax(np.nan_to_num(trial.variances))) for trial in trials)
    spread = "Variance" if classes is None else "Chance that two differ"
    scaled = [None] * len(trials) if tuning.innovation is None else tuning.innovation.scores.tolist()
    figures = PageTable(
        (
            "λ",
            "Divergence from the image",
            "Its standard error",
            "Consistency, scaled",
            "Innovation",
            "Innovation, scaled",
            spread,
        ),
        [
            (
                f"{trial.diversity:g}",
                trial.divergence,
                trial.error,
                consistency,
                trial.innovation,
                innovation,
                f"{trial.variance:.4g}",
            )
            for trial, consistency, innovation in zip(trials, tuning.consistency.scores.tolist(), scaled, strict=True)
        ],
    )
    curves = picture(
        functools.partial(_draw_curves, tuning),
        "Points are measured, and lines are cubic fits. Both scores are scaled from their lowest to their highest.",
        "Diversity λ",
        "Scaled score",
    )
    examples = _maps([trial.example for trial in trials], classes, limits, "Value")
    variances = _maps([trial.variances for trial in trials], None, (0, most or 1), spread)
    rows = [(name.replace("_", " "), str(value)) for name, value in settings.items()]
    layer = ["The maps show the middle layer."] if len(image) > 1 else []
    sections = [
        Section("Result", findings(tuning)),
        Section("Consistency and innovation", [Gallery([curves]), figures]),
        Section("One realization at each λ", [*layer, Gallery([examples])]),
        Section("Variation between the realizations", [Gallery([variances])]),
        Section("Settings", [PageTable(("Parameter", "Value"), rows)]),
    ]
    return render_page("Tuning of variance maximization", f"Diversity λ = {tuning.diversity:g}", sections)


def findings(tuning: DiversityChoice) -> list[PageFinding]:
    """Say which diversity was chosen, what it gains, and what speaks against relying on it."""
    text = f"λ = {tuning.diversity:g} is the largest whose scaled consistency stays at {tuning.threshold:g} or above."
    gain = tuning.variance / tuning.trials[0].variance if tuning.trials[0].variance else 1.0
    found = [
        PageFinding("Diversity", "note", text, "Use it with the same image, data, grid and settings."),
        PageFinding("Variance", "note", f"At that λ the realizations vary {gain:.2f} times as much as at λ = 0."),
    ]
    if not tuning.clear:
        text = "Consistency changes no more from λ = 0 to 0.5 than chance would make it, so the choice is uncertain."
        advice = "No λ in this range clearly harms the texture. Judge by the maps, or try more realizations."
        found.append(PageFinding("Consistency", "warning", text, advice))
    return found


def _draw_curves(tuning: DiversityChoice, axes: Any) -> None:
    steps = np.linspace(0, DIVERSITIES[-1], 101)
    curves = ((tuning.consistency, "Consistency", BLUE, "o"), (tuning.innovation, "Innovation", ORANGE, "s"))
    for curve, label, colour, marker in curves:
        if curve is not None:
            axes.plot(steps, curve.fit(steps), color=colour)
            axes.plot(DIVERSITIES, curve.scores, marker, color=colour, label=label)
    axes.axhline(tuning.threshold, color=BLACK, linestyle=":", linewidth=1, label="Threshold")
    axes.axvline(tuning.diversity, color=BLACK, linewidth=1, label=f"Chosen: {tuning.diversity:g}")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def _maps(maps: list[np.ndarray], classes: np.ndarray | None, limits: tuple[float, float], label: str) -> Picture:
    """Draw the map of each diversity, side by side and on one scale."""
    step = -(-max(maps[0].shape) // _MAP_CELLS)
    thinned = [values[::step, ::step] for values in maps]
    rows, columns = thinned[0].shape
    width = 1.05 * max(columns, rows / 2)
    height = rows + 0.15 * width

    def draw(axes: Any) -> None:
        for index, (diversity, values) in enumerate(zip(DIVERSITIES, thinned, strict=True)):
            west, north = index % _MAPS_ACROSS * width, index // _MAPS_ACROSS * height
            drawn = draw_raster(axes, values, classes, limits, extent=(west, west + columns, north + rows, north))
            axes.text(west, north - 0.02 * width, f"λ = {diversity:g}", va="bottom")
        axes.set(xlim=(0, _MAPS_ACROSS * width), ylim=(north + rows, 0))
        axes.set_axis_off()
        if classes is None:
            colour_bar(axes, drawn, label)

    return picture(draw, f"{label} at each diversity." if classes is None else "Classes.", size=_MAPS_INCHES)
