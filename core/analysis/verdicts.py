"""Put validation figures into words: what is well reproduced, what is not, and which setting to try."""

from collections.abc import Iterator, Mapping
from typing import Any

Figures = Mapping[str, Any]

# The largest figures that are still good, and still fair. These are rules of thumb.
LIMITS = {
    "histogram": (0.03, 0.07),
    "variogram": (0.10, 0.25),
    "connectivity": (0.05, 0.12),
    "patterns": (0.15, 0.40),  # as a share of what the shuffled image scores
    "copied": (0.15, 0.50),
    "specks": (0.25, 0.50),  # as a share of the way from the image's agreement to that by chance
}
_AXES = {"x": "east–west", "y": "north–south", "z": "vertically"}
_NOISE = 0.1  # a divergence that sampling alone can come near, on a small grid
_SMALL_GRID = "the grid or the image has too few known cells side by side"
_CLOSER = {
    "quilt": "fewer candidates",
    "fpsim": "fewer candidates",
    "gosim": "more iterations",
    "varmax": "less diversity",
}
_FREER = {"quilt": "more candidates", "fpsim": "more candidates", "varmax": "more diversity"}


def why_missing(figures: Figures) -> dict[str, str]:
    """Return the reason for each figure that could not be measured."""
    one = "two or more realizations are needed" if figures["realizations"] == 1 else ""
    reasons = {
        **dict.fromkeys(("variogram", "connectivity", "within", "consistency", "innovation", "copied"), _SMALL_GRID),
        "between": one or _SMALL_GRID,
        "spread": one or "the image is constant, or the realizations share no known cell",
        "honoured": "every datum lies on a cell without a value",
        "neighbours": "no datum has a simulated cell beside it",
    }
    return {name: reason for name, reason in reasons.items() if figures.get(name, 0) is None}


def summarize(figures: Figures, tool: str, parameters: Mapping[str, Any]) -> list[dict[str, str]]:
    """Return findings, the worst first. Each has a topic, a verdict, a text, and advice unless it is good."""
    conditioned = "honoured" in figures or bool(parameters.get("hard_data")) or tool == "fillgaps"
    larger, smaller = (f"Try a {way} patch size{_than(parameters, 'patch_size')}" for way in ("larger", "smaller"))
    closer, freer = (_alternative(settings.get(tool), parameters) for settings in (_CLOSER, _FREER))
    findings = [
        *_histogram(figures, conditioned, f"{smaller}{freer}."),
        *_variogram(figures, f"{larger}, so that a patch spans the largest structures."),
        *_connectivity(figures, f"{larger}{closer}."),
        *_patterns(figures, f"{larger}{closer}."),
        *_copying(figures, tool, f"{smaller}{freer}. A larger training image helps too."),
        *_variety(figures, conditioned),
        *_data(figures, parameters),
        *_comparison(figures),
        *_missing(figures),
    ]
    return sorted(findings, key=lambda finding: ("poor", "fair", "good", "note").index(finding["verdict"]))


def _than(parameters: Mapping[str, Any], name: str) -> str:
    return "" if parameters.get(name) is None else f" than {parameters[name]}"


def _alternative(change: str | None, parameters: Mapping[str, Any]) -> str:
    """Return a clause such as ', or fewer candidates than 10'. The last word of `change` names the parameter."""
    return f", or {change}{_than(parameters, change.split()[-1])}" if change else ""


def _finding(topic: str, verdict: str, text: str, advice: str = "") -> dict[str, str]:
    return {"topic": topic, "verdict": verdict, "text": text, "advice": "" if verdict == "good" else advice}


def _grade(name: str, value: float) -> str:
    good, fair = LIMITS[name]
    return "good" if value <= good else "fair" if value <= fair else "poor"


def _histogram(figures: Figures, conditioned: bool, setting: str) -> Iterator[dict[str, str]]:
    subject = "The class shares differ" if figures["categorical"] else "The cumulative distribution differs"
    text = f"{subject} from the image's by at most {100 * figures['histogram']:.1f} percentage points."
    data = ", and that the hard data are spread like its values" * conditioned
    advice = f"Check that the image looks alike everywhere{data}. {setting}"
    yield _finding("Histogram", _grade("histogram", figures["histogram"]), text, advice)


def _variogram(figures: Figures, setting: str) -> Iterator[dict[str, str]]:
    errors = figures["variogram_by_axis"]
    bias = figures["variogram_bias"]
    if not errors:
        return
    verdict = _grade("variogram", max(errors.values()))
    text = "It differs from the image's by " + ", ".join(f"{e:.0%} {_AXES[axis]}" for axis, e in errors.items()) + "."
    advice = f"{setting} Check also that the image and the grid have the same cell size."
    for sign, amount in ((1, "much"), (-1, "little")):
        axes = [a for a, error in errors.items() if _grade("variogram", error) != "good" and sign * bias[a] > error / 2]
        text += f" Values vary too {amount} {' and '.join(_AXES[axis] for axis in axes)}." * bool(axes)
    turned = figures["variogram_turned"]
    error = figures["variogram"]
    # Where the error is small, only a far better fit of the turned image is more than chance.
    if {"x", "y"} <= set(errors) and error > 0.01 and turned < error / (10 if verdict == "good" else 2):
        verdict = "fair" if verdict == "good" else verdict
        text += " The structures run in the wrong direction: they fit the image turned by 90°."
        advice = "Check whether x and y were swapped in the image or in the stack, or turn the image."
    yield _finding("Variogram", verdict, text, advice)


def _connectivity(figures: Figures, advice: str) -> Iterator[dict[str, str]]:
    error = figures["connectivity"]
    bias = figures["connectivity_bias"]
    if error is not None:
        verdict = _grade("connectivity", error)
        text = f"The chance that two like cells lie in one body is off by {100 * error:.1f} percentage points."
        if verdict != "good" and abs(bias) > error / 2:
            text += " Bodies are more connected than in the image." if bias > 0 else " Bodies are broken up."
        if verdict != "good":
            by_axis = figures["connectivity_by_axis"]
            text += f" The error is largest {_AXES[max(by_axis, key=by_axis.get)]}." if by_axis else ""
            text += " Cells without a value cut bodies too." * (figures["masked"] > 0.01 and bias < 0)
        yield _finding("Connectivity", verdict, text, advice)


def _patterns(figures: Figures, advice: str) -> Iterator[dict[str, str]]:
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
        yield _finding("Patterns", _grade("patterns", max(shares.values())), text, advice)


def _copying(figures: Figures, tool: str, advice: str) -> Iterator[dict[str, str]]:
    if figures["copied"] is not None:
        verdict = _grade("copied", figures["copied"])
        share = f"{figures['copied']:.0%} of their structures repeat large pieces of it"
        if tool == "fillgaps":
            yield _finding("Originality", "note", f"Filled images keep the known cells of the image: {share}.")
        elif verdict == "good":
            yield _finding("Originality", verdict, f"The realizations take little verbatim from the image: {share}.")
        else:
            text = f"The realizations copy the image verbatim: {share}. Such copying understates the uncertainty."
            yield _finding("Originality", verdict, text, advice)


def _variety(figures: Figures, conditioned: bool) -> Iterator[dict[str, str]]:
    spread = figures["spread"]
    if spread is None:
        return
    text = f"The variance between realizations is {spread:.0%} of the image's variance."
    if spread < 1e-6:
        yield _finding("Variety", "poor", "The realizations are all the same.", "Make them with different seeds.")
    elif conditioned and spread < 0.8:
        yield _finding("Variety", "note", f"{text} Hard data lower it, and the more so the denser they are.")
    else:
        advice = "That is expected if they follow hard data. If not, try a larger training image, or varmax."
        yield _finding("Variety", "good" if spread >= 0.8 else "fair" if spread >= 0.5 else "poor", text, advice)


def _data(figures: Figures, parameters: Mapping[str, Any]) -> Iterator[dict[str, str]]:
    if figures.get("honoured") is None:
        if "honoured" not in figures and parameters.get("hard_data"):
            yield _finding("Hard data", "note", "The run had hard data.", "Give them here too, to check the fit.")
        return
    honoured = figures["honoured"]
    error = parameters.get("data_error")
    share = "all" if honoured == 1 else f"{min(honoured, 0.999):.1%}"
    text = f"The realizations honour {share} of the {figures['data']} data."
    advice = "Check that these are the data of the run, with the same value field and coordinate system."
    if "misfit" in figures and isinstance(error, int | float) and error > 0:
        text = f"The misfit at the data is {figures['misfit']:.3g}, for a measurement error of {error:g}."
        excess = figures["misfit"] / error
        yield _finding("Hard data", "good" if excess <= 1.25 else "fair" if excess <= 2 else "poor", text, advice)
    else:
        if "misfit" in figures and honoured < 1:
            text += f" The root mean square misfit is {figures['misfit']:.3g}."
        yield _finding("Hard data", "good" if honoured == 1 else "fair" if honoured >= 0.95 else "poor", text, advice)
    if figures["neighbours"] is not None:
        found, usual, chance = (figures[f"neighbours{kind}"] for kind in ("", "_in_image", "_by_chance"))
        verdict = _grade("specks", (usual - found) / max(usual - chance, 0.1))
        text = (
            f"{found:.0%} of the cells beside a datum agree with it; in the image {usual:.0%}, by chance {chance:.0%}."
        )
        if verdict != "good":
            text += " Data stand out as specks, as if stamped on afterwards." * (honoured >= 0.95)
        advice = "Give the data to the simulation itself. If it had them, try a smaller patch size, or another image."
        yield _finding("Around the data", verdict, text, advice)


def _comparison(figures: Figures) -> Iterator[dict[str, str]]:
    ratios: Figures = figures.get("ratios", {})
    if ratios and ratios["total"] is None:
        reason = "It needs two or more realizations in each stack, which differ from each other and from the image."
        yield _finding("Comparison", "note", f"ANODI's total is missing. {reason}")
    elif ratios:
        total = ratios["total"]
        winner = "The two are level" if 0.9 < total < 1 / 0.9 else f"The {'first' if total > 1 else 'second'} is better"
        text = (
            f"The first stack's realizations differ from each other {ratios['between']:.2f} times as much as the "
            f"second's, and from the image {ratios['within']:.2f} times as much. "
            f"{winner} by ANODI's total, {total:.2f}."
        )
        yield _finding("Comparison", "note", text)


def _missing(figures: Figures) -> Iterator[dict[str, str]]:
    missing = figures["missing"]
    for reason in dict.fromkeys(missing.values()):
        names = ", ".join(name for name in missing if missing[name] == reason)
        yield _finding("Missing figures", "note", f"Not measured: {names} ({reason}).")
    if figures["realizations"] < 10:
        text = "With so few realizations, a figure can be poor by chance alone."
        yield _finding("Few realizations", "note", text, "Make 20 or more before you change a setting.")
