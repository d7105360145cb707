"""The validation report: its sections and their words."""

from collections.abc import Mapping, Sequence
from typing import Any

from ... import __version__
from ..limits import shape_text
from ..validation.assessment import Assessment
from ..validation.cross.comparison import Comparison
from ..validation.measures import Ensemble
from ..validation.verdicts import PREDICTION
from ..validation.views import MAX_DRAWN
from .cross.charts import reliability, surprises
from .cross.scores import score_blocks
from .page import Gallery, PageFinding, PageTable, Section, Warnings, render_page, settings_table
from .validation_parts.charts import Charts
from .validation_parts.maps import EnsembleMaps
from .validation_parts.setting import Setting, ValidatedStack

_ROWS = {
    "histogram": ("Histogram error", "0"),
    "trend": ("Error of the shares from place to place", "0"),
    "variogram": ("Variogram error", "0"),
    "connectivity": ("Connectivity error", "0"),
    "honoured": ("Share of the data honoured", "1"),
    "logged_length": ("Share of the logged length that is matched", "1"),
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


def measured_sections(assessment: Assessment, setting: Setting) -> list[Section]:
    """Return the sections that need no cross-validation, and can be drawn while that runs."""
    ensemble = assessment.ensembles[0]
    maps = EnsembleMaps(ensemble, setting)
    charts = Charts(assessment, setting)
    return [
        _pictures(ensemble, maps, setting),
        _curves(assessment, setting, charts),
        *_joint(assessment.figures),
        _conditioning(assessment, setting),
        _patterns(assessment, setting, charts),
        _innovation(assessment, setting, maps),
        Section("How the realizations were made", [_settings(source) for source in setting.runs]),
    ]


def validation_page(
    figures: Mapping[str, Any], comparison: Comparison | None, setting: Setting, measured: Sequence[Section]
) -> str:
    """Return the report as one HTML page, given its `measured_sections`."""
    summary = Section("Summary", [*_headline(figures), *(PageFinding(**finding) for finding in figures["summary"])])
    cautions = [Section("Warnings", [Warnings(setting.warnings)])] if setting.warnings else []
    sections = [summary, *_prediction(comparison, setting), *cautions, *measured]
    count = "1 realization" if figures["realizations"] == 1 else f"{figures['realizations']} realizations"
    variable = f" The variable is {setting.variable}." if setting.variable else ""
    subtitle = (
        f"{count} of {shape_text(setting.runs[0].grid.shape)} cells, against the training image {setting.image_name}"
        f"{''.join(f', compared with {source.name}' for source in setting.runs[1:])}.{variable} "
        f"Terraquilt {__version__}."
    )
    return render_page(f"Validation of {setting.runs[0].name}", subtitle, sections)


def _headline(figures: Mapping[str, Any]) -> list[str]:
    findings = [finding for finding in figures["summary"] if finding["topic"] not in (PREDICTION, "Probabilities")]
    sentences = []
    for verdict, start in (("good", "Good"), ("fair", "Only fair"), ("poor", "Poor")):
        if topics := [finding["topic"].lower() for finding in findings if finding["verdict"] == verdict]:
            sentences.append(f"{start}: {', '.join(topics)}.")
    if "heading" not in figures:
        return [" ".join(sentences)]
    return [figures["heading"], f"How they copy the image and meet the data counts for less. {' '.join(sentences)}"]


def _pictures(ensemble: Ensemble, maps: EnsembleMaps, setting: Setting) -> Section:
    blocks: list[str | Gallery] = [*maps.fields()]
    if setting.image_is_changed:
        blocks.insert(0, "The image is shown, and compared, turned and scaled as the run asked.")
    if len(ensemble) > 1 or ensemble.fit:
        text = "The realizations taken together."
        if ensemble.fit:
            text += " Dots are the data, in the colour that the map should have there; a cross marks a missed one."
        blocks += [text, *maps.means()]
    return Section("The image and the realizations", blocks)


def _prediction(comparison: Comparison | None, setting: Setting) -> list[Section]:
    if not comparison:
        return []
    text = (
        "Realizations can copy an image well, and the image still be wrong for the site. Only data that they have not "
        "seen can tell, so new ones were made for a short cross-validation. The tool crossvalidate makes a full one."
    )
    pictures = [reliability(comparison)]
    if comparison.survey.shape == setting.runs[0].grid.shape:
        pictures.append(surprises(comparison, setting.runs[0].grid))
    else:
        text += f" For speed, this one took the {len(comparison.scored):,} data in the middle of the grid."
    return [Section("Prediction of hidden data", [text, *score_blocks(comparison), Gallery(pictures)])]


def _curves(assessment: Assessment, setting: Setting, charts: Charts) -> Section:
    encoding = assessment.ensembles[0].reference.encoding
    connectivity = (
        "Connectivity is the chance that two cells of one class, a given distance apart, are joined through cells of "
        "that class. It governs flow."
    )
    if not encoding.categorical:
        connectivity += " The image's values are cut into thirds, which serve as classes."
    if encoding.class_count > MAX_DRAWN:
        connectivity += f" Only the {MAX_DRAWN} commonest classes are drawn."
    blocks: list[str | Gallery | PageTable] = [
        _table(assessment.figures, setting.runs, "histogram", "trend", "variogram", "connectivity"),
        "The dashed black line is the image. A band spans all realizations, around their mean. "
        "Where the image leaves the band, no realization reproduces it.",
        charts.histogram_and_variograms(),
        connectivity,
        charts.connectivity(),
    ]
    return Section("Histograms, variograms and connectivity", blocks)


def _joint(figures: Mapping[str, Any]) -> list[Section]:
    if "joint" not in figures:
        return []
    correlations = [[pair, r["realizations"], r["image"]] for pair, r in figures["joint"]["correlations"].items()]
    blocks: list[str | PageTable] = [
        "The rest of this report is about one variable: set BANDS to the number of another to see that. A class is "
        "correlated through its indicator, and of several the one that is farthest off is listed.",
        PageTable(["Correlation of", "Realizations", "Image"], correlations),
        PageTable(["Variable", "Histogram error"], list(figures["joint"]["histograms"].items())),
    ]
    return [Section("Joint variables", blocks)]


def _conditioning(assessment: Assessment, setting: Setting) -> Section:
    figures = assessment.figures
    if not (fit := assessment.ensembles[0].fit):
        return Section("Conditioning", ["No hard data were given, so the conditioning was not checked."])
    text = f"The hard data of {setting.data_name} inform {figures['data']} simulated cells"
    if unseen := len(fit.seen) - figures["data"]:
        text += f", and {unseen} without a value"
    text += ". A datum is well honoured if the cells around it agree with it as often as neighbours do in the image."
    names = ("honoured", "logged_length", "misfit", "neighbours", "neighbours_in_image", "neighbours_by_chance")
    return Section("Conditioning", [setting.data_account, text, _table(figures, setting.runs, *names)])


def _patterns(assessment: Assessment, setting: Setting, charts: Charts) -> Section:
    figures = assessment.figures
    blocks: list[str | Gallery | PageTable] = [
        "The analysis of distance compares histograms of patterns at several resolutions, by their divergence: 0 if "
        "they are equal, 1 if they share nothing. Good realizations are close to the image and far from each other."
        + _sampled(figures, "Between, within and the plot", "within"),
        _table(figures, setting.runs, "between", "within", "spread"),
        *_ratios(figures),
    ]
    if figures["within"] is not None and len(assessment.divergences) > 2:
        blocks.append(charts.distances())
    return Section("Patterns and variety (ANODI)", blocks)


def _innovation(assessment: Assessment, setting: Setting, maps: EnsembleMaps) -> Section:
    text = (
        "Consistency is the divergence of the fine texture from the image's, by local binary patterns. Innovation is 0 "
        "for a realization that is one piece of the image, and 1 if no two neighbouring places come from neighbouring "
        "places of it."
    )
    if assessment.ensembles[0].shape[0] > 1:
        text += " Both are measured on layers."
    text += _sampled(assessment.figures, "These figures", "consistency", "innovation")
    table = _table(assessment.figures, setting.runs, "consistency", "innovation", "copied")
    return Section("Consistency and innovation", [text, table, maps.pieces()])


def _table(figures: Mapping[str, Any], runs: Sequence[ValidatedStack], *names: str) -> PageTable:
    columns = [figures, figures.get("compare", {})][: len(runs)]
    rows = [
        [_ROWS[name][0], *(column.get(name) for column in columns), _ROWS[name][1]] for name in names if name in figures
    ]
    return PageTable(["Figure", *(run.name for run in runs), "Ideal"], rows)


def _sampled(figures: Mapping[str, Any], subject: str, *names: str) -> str:
    sampled = figures.get("sampled") or figures.get("compare", {}).get("sampled")
    if not sampled:
        return ""
    errors = [f"of {name} is {sampled[name]:.2g}" for name in names if sampled[name] is not None]
    stated = f" The standard error {', and that '.join(errors)}." if errors else ""
    return f" {subject} use the first {sampled['realizations']} realizations.{stated}"


def _ratios(figures: Mapping[str, Any]) -> list[PageTable]:
    meanings = {
        "between": "over 1",
        "within": "under 1",
        "total": "over 1",
        "consistency": "over 1",
        "innovation": "over 1",
    }
    rows = [[name.capitalize(), value, meanings[name]] for name, value in figures.get("ratios", {}).items()]
    return [PageTable(["Ratio", "First stack against second", "The first is better if"], rows)] if rows else []


def _settings(source: ValidatedStack) -> str | PageTable:
    if not source.tool:
        return f"{source.name} has no Terraquilt tags, so its tool, parameters and seed are not known."
    parameters = {name: value for name, value in source.parameters.items() if name != "seed"}
    return settings_table(source.name, {"tool": source.tool, "seed": source.seed} | parameters)
