"""The validation report: its sections and their words."""

from collections.abc import Mapping, Sequence
from typing import Any

from ... import __version__
from ..analysis.measures import MAX_PAIRED
from ..analysis.validate import Assessment
from ..analysis.views import MAX_DRAWN
from ..limits import shape_text
from .page import Finding, Gallery, Section, Table, render_page
from .validation_charts import Charts
from .validation_maps import Maps
from .validation_setting import Run, Setting

_ROWS = {
    "histogram": ("Histogram error", "0"),
    "variogram": ("Variogram error", "0"),
    "connectivity": ("Connectivity error", "0"),
    "honoured": ("Share of the data honoured", "1"),
    "misfit": ("Root mean square misfit", "the data's error"),
    "neighbours": ("Cells beside a datum that agree with it", "as in the image"),
    "neighbours_in_image": ("The same in the image", ""),
    "neighbours_by_chance": ("The same by chance", ""),
    "between": ("Between: from each other", "high"),
    "within": ("Within: from the image", "0"),
    "spread": ("Variance between realizations, over the image's", "1 without data"),
    "consistency": ("Consistency", "0"),
    "innovation": ("Innovation", "high"),
    "copied": ("Share of the structures in large copied pieces", "0"),
}


def validation_page(assessment: Assessment, setting: Setting) -> str:
    """Return the report as one HTML page."""
    figures = assessment.figures
    ensemble = assessment.ensembles[0]
    maps = Maps(ensemble, setting)
    charts = Charts(assessment, setting)

    def table(*names: str) -> Table:
        return _table(figures, setting.runs, names)

    count = figures["realizations"]
    first = setting.runs[0]
    encoding = ensemble.reference.encoding
    classes = "" if encoding.categorical else " The image's values are cut into thirds, which serve as classes."
    classes += f" Only the {MAX_DRAWN} commonest classes are drawn." * (encoding.class_count > MAX_DRAWN)
    marks = " Dots are the data, in the colour that the map should have there; a cross marks one that was missed."
    together = "The realizations taken together." + marks * bool(ensemble.fit)
    pictures: list[str | Gallery] = [*maps.fields()]
    if count > 1 or ensemble.fit:
        pictures += [together, *maps.means()]
    sections = [
        Section("Summary", [_headline(figures["summary"]), *(Finding(**finding) for finding in figures["summary"])]),
        Section("The image and the realizations", pictures),
        Section(
            "Histograms, variograms and connectivity",
            [
                table("histogram", "variogram", "connectivity"),
                "The dashed black line is the image. A band spans all realizations, around their mean. "
                "Where the image leaves the band, no realization reproduces it.",
                charts.histogram_and_variograms(),
                "Connectivity is the chance that two cells of one class, a given distance apart, are joined through "
                "cells of that class. It governs flow." + classes,
                charts.connectivity(),
            ],
        ),
        Section(
            "Conditioning",
            [
                f"The hard data of {setting.data_name} inform {figures['data']} simulated cells"
                + (f", and {unseen} without a value" if (unseen := len(ensemble.fit.seen) - figures["data"]) else "")
                + ". A datum is well honoured if the cells around it agree with it as often as neighbours do in the "
                "image.",
                table("honoured", "misfit", "neighbours", "neighbours_in_image", "neighbours_by_chance"),
            ]
            if ensemble.fit
            else ["No hard data were given, so the conditioning was not checked."],
        ),
        Section(
            "Patterns and variety (ANODI)",
            [
                "The analysis of distance compares histograms of patterns at several resolutions, by their "
                "divergence: 0 if they are equal, 1 if they share nothing. Good realizations are close to the image "
                "and far from each other." + _paired(figures),
                table("between", "within", "spread"),
                *_ratios(figures),
                *([charts.distances()] if figures["within"] is not None and len(assessment.divergences) > 2 else []),
            ],
        ),
        Section(
            "Consistency and innovation",
            [
                "Consistency is the divergence of the fine texture from the image's, by local binary patterns. "
                "Innovation is 0 for a realization that is one piece of the image, and 1 if no two neighbouring places "
                "come from neighbouring places of it." + " Both are measured on layers." * (ensemble.shape[0] > 1),
                table("consistency", "innovation", "copied"),
                maps.pieces(),
            ],
        ),
        Section("How the realizations were made", [block for run in setting.runs for block in _run(run)]),
    ]
    subtitle = (
        f"{count} realization{'s' * (count > 1)} of {shape_text(ensemble.shape)} cells, against the training image "
        f"{setting.image_name}{''.join(f', compared with {run.name}' for run in setting.runs[1:])}. "
        f"Terraquilt {__version__}."
    )
    return render_page(f"Validation of {first.name}", subtitle, sections)


def _headline(findings: Sequence[Mapping[str, str]]) -> str:
    sentences = []
    for verdict, start in (("good", "Good"), ("fair", "Only fair"), ("poor", "Poor")):
        if topics := [finding["topic"].lower() for finding in findings if finding["verdict"] == verdict]:
            sentences.append(f"{start}: {', '.join(topics)}.")
    return " ".join(sentences)


def _table(figures: Mapping[str, Any], runs: Sequence[Run], names: Sequence[str]) -> Table:
    columns = [figures, figures.get("compare", {})][: len(runs)]
    rows = [
        [_ROWS[name][0], *(column.get(name) for column in columns), _ROWS[name][1]] for name in names if name in figures
    ]
    return Table(["Figure", *(run.name for run in runs), "Ideal"], rows)


def _paired(figures: Mapping[str, Any]) -> str:
    many = max(figures["realizations"], figures.get("compare", figures)["realizations"]) > MAX_PAIRED
    return f" Between and the plot use the first {MAX_PAIRED} realizations." if many else ""


def _ratios(figures: Mapping[str, Any]) -> list[Table]:
    meanings = {
        "between": "over 1",
        "within": "under 1",
        "total": "over 1",
        "consistency": "over 1",
        "innovation": "over 1",
    }
    rows = [[name.capitalize(), value, meanings[name]] for name, value in figures.get("ratios", {}).items()]
    return [Table(["Ratio", "First stack against second", "The first is better if"], rows)] if rows else []


def _run(run: Run) -> list[str | Table]:
    if not run.tool:
        return [f"{run.name} has no Terraquilt tags, so its tool, parameters and seed are not known."]
    settings = {"tool": run.tool, "seed": run.seed} | {k: v for k, v in run.parameters.items() if k != "seed"}
    rows = [[name, _setting_text(value)] for name, value in settings.items() if value is not None]
    return [Table(["Setting", run.name], rows)]


def _setting_text(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
