"""The page of a cross-validation, and the part of it that a validation report repeats."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .... import __version__
from ...grid import Grid
from ...validation.cross.comparison import Choice, Comparison
from ...validation.cross.verdict import findings, overall
from ...variable import number_text
from ..page import Gallery, PageFinding, PageTable, Section, Warnings, render_page, settings_table
from .charts import differences, reliability, surprises

_MAX_LISTED = 10  # surprises


def cross_validation_page(
    comparison: Comparison,
    grid: Grid,
    *,
    hole_names: Sequence[str],
    class_names: Mapping[Any, str],
    account: str,
    warnings: Sequence[str],
    settings: Mapping[str, Any],
) -> str:
    """Return the page. `hole_names` has one name a datum, and `account` says what became of the rows of the data."""
    verdict = [PageFinding(*finding) for finding in findings(comparison)]
    surprising = (
        "A surprise is a hidden datum that the realizations missed. Scattered ones are to be expected. A lone large "
        "one may be a faulty log, and a cluster marks ground that the image does not describe."
    )
    sections = [
        Section("Verdict", [overall(comparison)[1], *verdict]),
        Section("Scores", [*score_blocks(comparison), *([Warnings(warnings)] if warnings else [])]),
        Section(
            f"Probabilities and surprises of {comparison.best.name}",
            [
                Gallery([reliability(comparison), surprises(comparison, grid)]),
                surprising,
                _largest_surprises(comparison, grid, hole_names, class_names),
            ],
        ),
        Section("How it was made", [account, settings_table("Value", settings)]),
    ]
    subtitle = (
        f"{len(comparison.scored):,} data in {comparison.holes.max() + 1:,} boreholes or points, hidden in "
        f"{len(np.unique(comparison.folds[comparison.scored]))} folds. Terraquilt {__version__}."
    )
    return render_page(f"Cross-validation on {settings.get('hard_data', 'the hard data')}", subtitle, sections)


def score_blocks(comparison: Comparison) -> list[str | PageTable | Gallery]:
    """Return the table of scores, with what it takes to read it."""
    score = (
        "the ranked probability score, in the unit of the values: for a single guess it is the absolute error"
        if comparison.survey.classes is None
        else "Brier's, summed over the classes: 0 for a sure and right prediction, and 2 for a sure and wrong one"
    )
    several = len(comparison.choices) > 1
    rivals = {"kriging": comparison.kriging, "the constant": comparison.constant}
    if several:
        rivals = {"the best": comparison.best} | rivals
    rows = [
        [
            *([choice.image] if comparison.best.image else []),
            choice.method,
            choice.score,
            choice.fair_score,
            *(_difference(comparison, choice, rival) for rival in rivals.values()),
        ]
        for choice in (*comparison.choices, *comparison.baselines)
    ]
    header = ["Method", "Score", "Corrected for sample size", *(f"Difference from {name}" for name in rivals)]
    return [
        f"Each fold of the data was hidden in turn, and predicted from the others. The score is {score}. "
        "Lower is better.",
        PageTable(["Image", *header] if comparison.best.image else header, rows),
        "Few realizations score a little worse than many, so differences are taken between the scores corrected for "
        "sample size. ± spans the 95% interval: a difference smaller than that may be chance. The constant gives "
        "the other data's histogram everywhere. Kriging has a variogram and a nugget that are fitted to the data of "
        "each fold. The nearest hole is a single guess. The local shares, or mean, are a moving average whose reach is "
        "chosen by leaving holes out. They follow the run's layering, and use neither the image nor soft data.",
        *([Gallery([differences(comparison)])] if several else []),
    ]


def _difference(comparison: Comparison, choice: Choice, rival: Choice) -> str:
    if choice is rival:
        return "–"
    excess = comparison.excess(choice, rival)
    if not excess.margin:
        return f"{excess.value:+.2g}"
    digits = int(np.clip(1 - np.floor(np.log10(excess.margin)), 0, 12))
    return f"{excess.value:+.{digits}f}\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}{excess.margin:.{digits}f}"


def _largest_surprises(
    comparison: Comparison, grid: Grid, hole_names: Sequence[str], class_names: Mapping[Any, str]
) -> PageTable:
    """List the worst datum of each of the holes with the worst."""
    survey, forecast = comparison.survey, comparison.best.forecast
    order = np.argsort(-forecast.scores, kind="stable")
    worst = order[np.sort(np.unique(comparison.holes[order], return_index=True)[1])[:_MAX_LISTED]]
    axes = [2, 1, 0] if grid.shape[0] > 1 else [2, 1]
    places = survey.places[:, comparison.scored]
    named = ["Hole"] if any(hole_names) else []
    rows: list[list[object]] = []
    for datum in worst:
        place = [f"{grid.centres()[axis][places[axis, datum]]:.10g}" for axis in axes]
        observed = comparison.observed[datum]
        if survey.classes is None:
            found = [f"{value:.4g}" for value in (observed, *forecast.statistics[datum, 1:])]
        else:
            chances = forecast.probabilities[datum]
            names = [class_names.get(c) or number_text(c) for c in (observed, survey.classes[chances.argmax()])]
            found = [names[0], f"{chances[survey.ranks_of(observed)]:.0%}", names[1], f"{chances.max():.0%}"]
        name = [hole_names[comparison.scored[datum]]] if named else []
        rows.append([*name, *place, *found])
    heads = (
        ["P10", "P50", "P90"]
        if survey.classes is None
        else ["Probability of the observed", "Predicted", "Probability of the predicted"]
    )
    return PageTable([*named, *("zyx"[axis] for axis in axes), "Observed", *heads], rows)
