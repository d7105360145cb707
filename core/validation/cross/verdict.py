"""A cross-validation in plain words."""

import numpy as np

from ..finding import Finding
from .comparison import Choice, Comparison, Estimate

INTERVAL = 0.8  # from P10 to P90
# A probability that is off by less than this is not reported, even where the error is significant.
_SLIGHT = 0.05
_GROSS = 0.15
_FAR_BEHIND = 0.25  # of kriging's score. A sound simulation of a smooth field can lose a fifth
_BEHIND_AVERAGE = 0.1  # of the moving average's score, which is a far weaker rival where the ground is smooth
_NO_GAIN = 0.02  # of the constant's score. A smaller gain is of no use, however sure
_LIKELY_GAIN = 0.05  # one that is only probable must be this large
_MIN_SURE = 0.02  # the share of the predictions that must be nearly certain, for those to be judged
_MIN_TELLING = 30  # holes: with fewer, a right image often loses to a constant by chance
_MIN_TURNING_GAIN = 0.02  # of the constant's score. An image without a direction gains less
_CHECK_IMAGE = (
    "The training image probably does not fit the data. Check its direction, its cell size and its classes or unit, "
    "and compare other images."
)
_TRY_LOCAL = "The data change over the site in a way that the image does not show. Set the proportions to local."


def findings(comparison: Comparison) -> list[Finding]:
    """Say which choice predicts best, whether it beats the baselines, and whether its chances can be believed."""
    rivals = against_constant(comparison), _against_kriging(comparison), _against_simple_rivals(comparison)
    return [_best(comparison), *rivals, calibration(comparison)]


def overall(comparison: Comparison) -> tuple[str, str]:
    """Return the `heading` of the best choice."""
    return heading(against_constant(comparison), calibration(comparison))


def heading(prediction: Finding, probabilities: Finding) -> tuple[str, str]:
    """Return one verdict, and a sentence, from the findings of `against_constant` and of `calibration`."""
    reliability = probabilities.verdict
    if prediction.verdict == "poor":
        return "poor", "Do not rely on these realizations: their training image does not fit the data."
    if reliability == "poor":
        return "poor", "Do not rely on these probabilities: they are much surer than hidden data bear out."
    if prediction.verdict == "note":
        return "unproven", "Unproven: nothing shows that they predict hidden data better than a constant."
    if prediction.verdict == "fair":
        return "fair", "Only fair: a simpler method predicts hidden data as well or better."
    if reliability == "fair":
        return "fair", "Only fair: they predict hidden data, but their probabilities are off."
    if reliability == "note":
        return "unproven", "Unproven: they predict hidden data, but whether their probabilities hold is not known."
    return "good", "Good: they predict hidden data, and their probabilities can be believed."


def against_constant(comparison: Comparison, topic: str = "Against a constant") -> Finding:
    """Judge whether the best choice knows anything of the hidden data. A wrong image does not."""
    best, constant, kriging = comparison.best, comparison.constant, comparison.kriging
    excess = comparison.excess(best, constant)
    over_kriging = comparison.excess(best, kriging)
    text = f"Simulation predicts hidden data {_margin_text(excess, constant)} a constant, which ignores their place."
    gain = -excess.value / max(constant.score, 1e-30)
    is_better = excess.surely_negative and gain >= _NO_GAIN
    if is_better and over_kriging.value <= 0 and not _behind_average(comparison):
        return Finding(topic, "good", text)
    telling = comparison.holes.max() + 1 >= _MIN_TELLING
    turning = comparison.gain_by_turning
    # If the image does not clearly beat a constant, a gain of one standard error from turning it is reported.
    needed = turning.margin / 2 if telling and not excess.surely_negative else turning.margin
    if turning.value > max(needed, _MIN_TURNING_GAIN * constant.score):
        text += " The data's structures seem to run across the image's: kriging does better with it turned by 90°."
        advice = "Turn the training image or set a rotation, check that x and y are not swapped, and compare the two."
        return Finding(topic, "poor", text, advice)
    if excess.surely_positive or (excess.value >= 0 and over_kriging.surely_positive):
        return Finding(topic, "poor", text, _CHECK_IMAGE)
    if _far_behind_kriging(comparison):
        text += f" But it does {_margin_text(over_kriging, kriging)} kriging."
        return Finding(topic, "fair", text, _CHECK_IMAGE)
    if _behind_average(comparison):
        text += f" But it does {_margin_text(comparison.excess(best, comparison.local), comparison.local)} the "
        return Finding(topic, "fair", f"{text}{comparison.local.method}, a moving average of the data.", _TRY_LOCAL)
    if is_better or (telling and gain >= _LIKELY_GAIN and excess.value < -excess.margin / 2):  # by a standard error
        return Finding(topic, "good", text)
    text += " As far as the data tell, it is no better than that."
    if not telling:
        return Finding(topic, "note", text, "So few boreholes can neither confirm the training image nor refute it.")
    advice = "Either the image does not fit, or the data lie too far apart to tell of each other: compare other images."
    return Finding(topic, "note" if gain >= _NO_GAIN else "fair", text, advice)


def calibration(comparison: Comparison) -> Finding:
    """Judge whether the best choice's 80% means 80%, and its 100% means 100%."""
    forecast = comparison.best.forecast
    if comparison.survey.classes is None:
        promised = np.full(len(comparison.scored), INTERVAL)
        kept = forecast.within(INTERVAL)
        text = f"Its range from P10 to P90 should hold 80% of the hidden values, and holds {kept.mean():.0%}"
    else:
        promised, kept = forecast.likeliest.T
        text = f"It gives the likeliest class {promised.mean():.0%} on average, and that class is right "
        text += f"{kept.mean():.0%} of the time"
    shortfall = comparison.mean(promised - kept)
    text += f", give or take {shortfall.margin:.0%}."
    if comparison.survey.classes is not None and (sure := forecast.sure[:, 0].mean()) >= _MIN_SURE:
        stated, right = forecast.sure[:, 1:].mean(axis=0) / sure
        text += (
            f" Where nearly all realizations agree, they should be right {stated:.0%} of the time, and are {right:.0%}."
        )
        of_sure = comparison.mean((forecast.sure[:, 1] - forecast.sure[:, 2]) / sure)
        if of_sure.value > max(of_sure.margin, _SLIGHT, shortfall.value):  # a sound mean may hide false certainty
            shortfall = of_sure
    if abs(shortfall.value) <= max(shortfall.margin, _SLIGHT):
        if shortfall.margin > _GROSS:
            return Finding("Probabilities", "note", f"{text} The data are too few to tell whether its 80% means 80%.")
        return Finding("Probabilities", "good", f"{text} As far as the data tell, its 80% means 80%.")
    if shortfall.value < 0:
        advice = "Its maps err on the safe side. An image that varies less, or is smoother, may fit better."
        return Finding("Probabilities", "fair", f"{text} It is too vague: its 80% means more than 80%.", advice)
    verdict = "poor" if shortfall.value > _GROSS else "fair"
    advice = (
        "Take its maps as less certain than they look. Try an image with smaller or more varied structures, and look "
        "for faulty data among the surprises."
    )
    return Finding("Probabilities", verdict, f"{text} It is too sure: its 80% means less than 80%.", advice)


def _best(comparison: Comparison) -> Finding:
    best, *others = comparison.choices
    score = (
        f"a score of {best.score:.3g}, where lower is better. Corrected for sample size it is {best.fair_score:.3g}, "
        f"against kriging's {comparison.kriging.score:.3g} and a constant's {comparison.constant.score:.3g}"
    )
    if not others:
        return Finding("Score", "note", f"Simulation by {best.name} has {score}.")
    text = f"Simulation by {best.name} predicts best, with {score}."
    level = [other.name for other in others if not comparison.excess(other, best).surely_positive]
    if not level:
        return Finding("Best choice", "note", f"{text} Every other choice is clearly behind.")
    text += f" The data cannot tell this choice from {'; '.join(level)}."
    return Finding("Best choice", "note", text, "Choose among those on geological grounds, or simulate with each.")


def _against_kriging(comparison: Comparison) -> Finding:
    excess = comparison.excess(comparison.best, comparison.kriging)
    text = f"Simulation predicts hidden data {_margin_text(excess, comparison.kriging)} kriging."
    if excess.surely_negative:
        return Finding("Against kriging", "good", f"{text} It beats kriging.")
    if excess.surely_positive:
        verdict = "poor" if _far_behind_kriging(comparison) else "fair"
        advice = "For the value at one place, kriging is the better guide. Try another image or method, or a trend."
        return Finding("Against kriging", verdict, f"{text} It does not beat kriging.", advice)
    advice = "That is usual with sparse data. What simulation adds is shapes, connectivity and totals."
    return Finding("Against kriging", "note", f"{text} The data cannot say that either beats the other.", advice)


def _against_simple_rivals(comparison: Comparison) -> Finding:
    best, local, nearest = comparison.best, comparison.local, comparison.nearest
    excess = comparison.excess(best, local)
    text = (
        f"Simulation predicts hidden data {_margin_text(excess, local)} the {local.method}, a moving average of the "
        f"data, and {_margin_text(comparison.excess(best, nearest), nearest)} the nearest hole."
    )
    if _behind_average(comparison):
        return Finding("Against simple rivals", "poor", text, _TRY_LOCAL)
    if excess.surely_positive and excess.value > _NO_GAIN * local.score:
        return Finding("Against simple rivals", "fair", text, _TRY_LOCAL)
    return Finding("Against simple rivals", "good" if excess.surely_negative else "note", text)


def _behind_average(comparison: Comparison) -> bool:
    excess = comparison.excess(comparison.best, comparison.local)
    return excess.surely_positive and excess.value > _BEHIND_AVERAGE * comparison.local.score


def _far_behind_kriging(comparison: Comparison) -> bool:
    excess = comparison.excess(comparison.best, comparison.kriging)
    return excess.surely_positive and excess.value > _FAR_BEHIND * comparison.kriging.score


def _margin_text(excess: Estimate, baseline: Choice) -> str:
    """Return words such as '12% (± 8) better than'."""
    way = "better" if excess.value < 0 else "worse"
    if baseline.score < 1e-9:
        return f"{abs(excess.value):.2g} (± {excess.margin:.2g}) {way} than"
    return f"{abs(excess.value) / baseline.score:.0%} (± {100 * excess.margin / baseline.score:.0f}) {way} than"
