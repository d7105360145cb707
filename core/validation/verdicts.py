"""Put validation figures into words: what is well reproduced, what is not, and which setting to try."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..simulate.conditions.local import is_local
from .finding import VERDICTS, Finding
from .run import Run

Figures = Mapping[str, Any]

# The largest figures that are still good, and still fair. These are rules of thumb.
LIMITS = {
    "histogram": (0.03, 0.07),
    "trend": (0.05, 0.10),
    "correlation": (0.05, 0.15),
    "variogram": (0.10, 0.25),
    "connectivity": (0.05, 0.12),
    "patterns": (0.15, 0.40),  # as a share of what the shuffled image scores
    "copied": (0.15, 0.50),
    "sameness": (0.2, 0.5),  # the share of the image's variance that the realizations lack
    "missed": (0, 0.05),  # of the data
    "unmatched": (0.15, 0.30),  # of the logged length
    "misfit": (1.25, 2),  # over the measurement error
    "specks": (0.25, 0.50),  # as a share of the way from the image's agreement to that by chance
}
PREDICTION = "Prediction"  # the topic of the cross-validation
_AXES = {"x": "east–west", "y": "north–south", "z": "vertically"}
_NOISE = 0.1  # a divergence that sampling alone can come near, on a small grid
_FEW_REALIZATIONS = 10
_SMALL_GRID = "the grid or the image has too few known cells side by side"
_ALL_THE_SAME = "The realizations are all the same."
_CLOSER = {
    "quilt": "fewer candidates",
    "fpsim": "fewer candidates",
    "gosim": "more iterations",
    "varmax": "less diversity",
}
_FREER = {"quilt": "more candidates", "fpsim": "more candidates", "varmax": "more diversity"}
_STEERING = {"auxiliary": "auxiliary variables", "soft_data": "soft data", "proportions": "target proportions"}


def why_missing(figures: Figures) -> dict[str, str]:
    """Return the reason for each figure that could not be measured."""
    one = "two or more realizations are needed" if figures["realizations"] == 1 else ""
    reasons = {
        **dict.fromkeys(("variogram", "connectivity", "within", "consistency", "innovation", "copied"), _SMALL_GRID),
        "between": one or _SMALL_GRID,
        "spread": one or "the image is constant, or the realizations share no known cell",
        "trend": one or "no simulated cell has a target",
        "honoured": "every datum lies on a cell without a value",
        "neighbours": "no datum has a simulated cell beside it",
    }
    return {name: reason for name, reason in reasons.items() if figures.get(name, 0) is None}


def findings(figures: Figures, run: Run, prediction: Sequence[Finding] = ()) -> list[dict[str, str]]:
    """Return all findings: those of the cross-validation, the `prediction`, and then the others, the worst first."""
    conditioned = "honoured" in figures or bool(run.parameters.get("hard_data")) or run.tool == "fillgaps"
    larger, smaller = _resized(run, larger=True), _resized(run, larger=False)
    closer, freer = (_alternative(settings.get(run.tool), run.parameters) for settings in (_CLOSER, _FREER))
    # An image that was turned or scaled as a whole is compared as the run saw it.
    local = [name for name in run.steered if run.uniform(name) is None]
    unforeseen = [name for name in run.steered if name in ("auxiliary", "zones")] if run.shares is None else []
    against_image = [
        *_excused(_histogram(figures, run, conditioned, f"{smaller}{freer}."), unforeseen),
        *_excused(_variogram(figures, f"{larger}, so that the largest structures are seen whole."), local),
        *_excused(_connectivity(figures, f"{larger}{closer}."), run.steered),
        *_excused(_patterns(figures, f"{larger}{closer}."), run.steered),
        *_excused(_joint(figures), local),
        *_trend(figures, conditioned),
    ]
    if any(finding.topic == PREDICTION and finding.verdict == "poor" for finding in prediction):
        advice = "Data that contradict the image cause this: mend the image before you change a setting."
        against_image = [found._replace(advice=advice) if found.advice else found for found in against_image]
    every = [
        *against_image,
        *_copying(figures, run.tool, f"{smaller}{freer}. A larger training image helps too."),
        *_excused(_variety(figures, conditioned), local),
        *_data(figures, run.parameters),
        *_logged_length(figures),
        *_around_data(figures, run),
        *_comparison(figures),
        *_missing(figures),
    ]
    every = [*prediction, *sorted(every, key=lambda found: VERDICTS.index(found.verdict))]
    return [(found._replace(advice="") if found.verdict == "good" else found)._asdict() for found in every]


def input_names(inputs: Sequence[str]) -> str:
    """Return a run's inputs in words."""
    return ", ".join(_STEERING.get(name, name) for name in inputs)


def _resized(run: Run, larger: bool) -> str:
    """Return the advice to take in more, or less, of a pattern at a time."""
    if run.tool == "directsampling":
        return f"Try {'more' if larger else 'fewer'} neighbours{_than(run.parameters, 'neighbours')}"
    return f"Try a {'larger' if larger else 'smaller'} patch size{_than(run.parameters, 'patch_size')}"


def _than(parameters: Mapping[str, Any], name: str) -> str:
    return "" if parameters.get(name) is None else f" than {parameters[name]}"


def _alternative(change: str | None, parameters: Mapping[str, Any]) -> str:
    """Return a clause such as ', or fewer candidates than 10'. The last word of `change` names the parameter."""
    return f", or {change}{_than(parameters, change.split()[-1])}" if change else ""


def _grade(name: str, value: float) -> str:
    good, fair = LIMITS[name]
    return "good" if value <= good else "fair" if value <= fair else "poor"


def _excused(found: Iterator[Finding], inputs: Sequence[str]) -> Iterator[Finding]:
    """A difference from the image is no error where the run's `inputs` ask for one."""
    for finding in found:
        if inputs and finding.verdict in ("fair", "poor") and finding.text != _ALL_THE_SAME:
            names = input_names(inputs)
            first = finding.text.partition(". ")[0].rstrip(".")
            yield Finding(finding.topic, "note", f"{first}. A difference is expected, as the run was given: {names}.")
        else:
            yield finding


def _histogram(figures: Figures, run: Run, conditioned: bool, setting: str) -> Iterator[Finding]:
    subject = "The class shares differ" if figures["categorical"] else "The cumulative distribution differs"
    target = "the image's" if run.shares is None else "the run's targets"
    text = f"{subject} from {target} by at most {100 * figures['histogram']:.1f} percentage points."
    verdict = _grade("histogram", figures["histogram"])
    if verdict != "good" and _grade("histogram", figures.get("histogram_beyond_data", 1)) == "good":
        yield Finding("Histogram", "note", f"{text} The hard data differ the same way, and are followed.")
        return
    data = ", and that the hard data are spread like its values" if conditioned else ""
    advice = f"Check that the image looks alike everywhere{data}. {setting}"
    if run.shares is not None:
        advice = "Check that the image has parts with the shares that you ask for, and that the hard data agree."
    yield Finding("Histogram", verdict, text, advice)


def _trend(figures: Figures, conditioned: bool) -> Iterator[Finding]:
    if figures.get("trend") is None:
        return
    verdict = _grade("trend", figures["trend"])
    text = f"From place to place, the shares miss their targets by {100 * figures['trend']:.1f} percentage points."
    if conditioned and verdict != "good":
        yield Finding("Trend", "note", f"{text} Hard data overrule the targets around them.")
    else:
        advice = "Check that the image has parts with the shares that you ask for, or try directsampling."
        yield Finding("Trend", verdict, text, advice)


def _joint(figures: Figures) -> Iterator[Finding]:
    if "joint" not in figures:
        return
    correlations, histograms = figures["joint"]["correlations"], figures["joint"]["histograms"]
    gaps = {pair: abs(both["realizations"] - both["image"]) for pair, both in correlations.items()}
    pair, variable = max(gaps, key=gaps.__getitem__), max(histograms, key=histograms.get)
    text = (
        f"Correlations differ from the image's by at most {gaps[pair]:.2f} ({pair}), and histograms by at most "
        f"{100 * histograms[variable]:.1f} percentage points ({variable})."
    )
    advice = "Check that each variable's hard data agree with its band of the image, in their unit and their relation."
    yield Finding("Joint variables", _grade("correlation", gaps[pair]), text, advice)


def _variogram(figures: Figures, setting: str) -> Iterator[Finding]:
    errors, bias = figures["variogram_by_axis"], figures["variogram_bias"]
    if not errors:
        return
    verdict = _grade("variogram", max(errors.values()))
    text = "It differs from the image's by " + ", ".join(f"{e:.0%} {_AXES[axis]}" for axis, e in errors.items()) + "."
    advice = f"{setting} Check also that the image and the grid have the same cell size."
    for sign, amount in ((1, "much"), (-1, "little")):
        axes = [a for a, error in errors.items() if _grade("variogram", error) != "good" and sign * bias[a] > error / 2]
        if axes:
            text += f" Values vary too {amount} {' and '.join(_AXES[axis] for axis in axes)}."
    turned, error = figures["variogram_turned"], figures["variogram"]
    # Where the error is small, only a far better fit of the turned image is more than chance.
    if {"x", "y"} <= set(errors) and error > 0.01 and turned < error / (10 if verdict == "good" else 2):
        verdict = "fair" if verdict == "good" else verdict
        text += " The structures run in the wrong direction: they fit the image turned by 90°."
        advice = "Check whether x and y were swapped in the image or in the stack, or turn the image."
    yield Finding("Variogram", verdict, text, advice)


def _connectivity(figures: Figures, advice: str) -> Iterator[Finding]:
    error, bias = figures["connectivity"], figures["connectivity_bias"]
    if error is None:
        return
    verdict = _grade("connectivity", error)
    text = f"The chance that two like cells lie in one body is off by {100 * error:.1f} percentage points."
    if verdict != "good":
        if abs(bias) > error / 2:
            text += " Bodies are more connected than in the image." if bias > 0 else " Bodies are broken up."
        if by_axis := figures["connectivity_by_axis"]:
            text += f" The error is largest {_AXES[max(by_axis, key=by_axis.get)]}."
        if figures["masked"] > 0.01 and bias < 0:
            text += " Cells without a value cut bodies too."
    yield Finding("Connectivity", verdict, text, advice)


def _patterns(figures: Figures, advice: str) -> Iterator[Finding]:
    shuffled = figures["shuffled"]
    names = {"within": "patterns", "consistency": "fine texture"}
    shares = {
        label: figures[name] / max(shuffled[name], _NOISE)
        for name, label in names.items()
        if figures[name] is not None and shuffled[name] is not None
    }
    if shares:
        scores = " and ".join(f"{100 * share:.0f} for {label}" for label, share in shares.items())
        text = f"On a scale where the image scores 0 and its shuffled cells 100, the realizations score {scores}."
        yield Finding("Patterns", _grade("patterns", max(shares.values())), text, advice)


def _copying(figures: Figures, tool: str, advice: str) -> Iterator[Finding]:
    if figures["copied"] is None:
        return
    verdict = _grade("copied", figures["copied"])
    share = f"{figures['copied']:.0%} of their structures repeat large pieces of it"
    if tool == "fillgaps":
        yield Finding("Originality", "note", f"Filled images keep the known cells of the image: {share}.")
    elif verdict == "good":
        yield Finding("Originality", verdict, f"The realizations take little verbatim from the image: {share}.")
    else:
        text = f"The realizations copy the image verbatim: {share}. Such copying understates the uncertainty."
        yield Finding("Originality", verdict, text, advice)


def _variety(figures: Figures, conditioned: bool) -> Iterator[Finding]:
    spread = figures["spread"]
    if spread is None:
        return
    verdict = _grade("sameness", 1 - spread)
    text = f"The variance between realizations is {spread:.0%} of the image's variance."
    if spread < 1e-6:
        yield Finding("Variety", "poor", _ALL_THE_SAME, "Make them with different seeds.")
    elif conditioned and verdict != "good":
        yield Finding("Variety", "note", f"{text} Hard data lower it, and the more so the denser they are.")
    else:
        advice = "That is expected if they follow hard data. If not, try a larger training image, or varmax."
        yield Finding("Variety", verdict, text, advice)


def _data(figures: Figures, parameters: Mapping[str, Any]) -> Iterator[Finding]:
    if figures.get("honoured") is None:
        if "honoured" not in figures and parameters.get("hard_data"):
            advice = "Give them here too, to check the fit and whether the image suits them."
            yield Finding("Hard data", "note", "The run had hard data.", advice)
        return
    honoured, error = figures["honoured"], parameters.get("data_error")
    advice = "Check that these are the data of the run, with the same value field and coordinate system."
    if "misfit" in figures and isinstance(error, int | float) and error > 0:
        text = f"The misfit at the data is {figures['misfit']:.3g}, for a measurement error of {error:g}."
        yield Finding("Hard data", _grade("misfit", figures["misfit"] / error), text, advice)
        return
    share = "all" if honoured == 1 else f"{min(honoured, 0.999):.1%}"
    text = f"The realizations honour {share} of the {figures['data']} data."
    if "misfit" in figures and honoured < 1:
        text += f" The root mean square misfit is {figures['misfit']:.3g}."
    yield Finding("Hard data", _grade("missed", 1 - honoured), text, advice)


def _logged_length(figures: Figures) -> Iterator[Finding]:
    if (matched := figures.get("logged_length")) is None:
        return
    text = f"The realizations match {min(matched, 0.99) if matched < 1 else 1:.0%} of the logged length in the model."
    if matched < 1:
        text += " A cell has one class, so thin beds are lost, and so are holes that others in their cell outvote."
    advice = "Use thinner layers and smaller cells. Holes in one place that disagree can't all be met."
    yield Finding("Logged length", _grade("unmatched", 1 - matched), text, advice)


def _around_data(figures: Figures, run: Run) -> Iterator[Finding]:
    if figures.get("honoured") is None or figures["neighbours"] is None:
        return
    found, usual, chance = (figures[f"neighbours{kind}"] for kind in ("", "_in_image", "_by_chance"))
    verdict = _grade("specks", (usual - found) / max(usual - chance, 0.1))
    text = f"{found:.0%} of the cells beside a datum agree with it; in the image {usual:.0%}, by chance {chance:.0%}."
    if verdict != "good" and is_local(run.conditions.get("proportions")):
        yield Finding("Around the data", "note", f"{text} With local proportions, noisy logs are meant to stand alone.")
        return
    if verdict != "good" and _grade("missed", 1 - figures["honoured"]) != "poor":
        text += " Data stand out as specks, as if stamped on afterwards."
    advice = "Give the data to the simulation itself. If it had them, try a smaller patch size, or another image."
    yield Finding("Around the data", verdict, text, advice)


def _comparison(figures: Figures) -> Iterator[Finding]:
    ratios: Figures = figures.get("ratios", {})
    if ratios and ratios["total"] is None:
        reason = "It needs two or more realizations in each stack, which differ from each other and from the image."
        yield Finding("Comparison", "note", f"ANODI's total is missing. {reason}")
    elif ratios:
        total = ratios["total"]
        winner = "The two are level" if 0.9 < total < 1 / 0.9 else f"The {'first' if total > 1 else 'second'} is better"
        text = (
            f"The first stack's realizations differ from each other {ratios['between']:.2f} times as much as the "
            f"second's, and from the image {ratios['within']:.2f} times as much. "
            f"{winner} by ANODI's total, {total:.2f}."
        )
        yield Finding("Comparison", "note", text)


def _missing(figures: Figures) -> Iterator[Finding]:
    missing = why_missing(figures)
    for reason in dict.fromkeys(missing.values()):
        names = ", ".join(name for name in missing if missing[name] == reason)
        yield Finding("Missing figures", "note", f"Not measured: {names} ({reason}).")
    if figures["realizations"] < _FEW_REALIZATIONS:
        text = "With so few realizations, a figure can be poor by chance alone."
        yield Finding("Few realizations", "note", text, "Make 20 or more before you change a setting.")
