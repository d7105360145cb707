"""A cross-validation in plain words."""

import numpy as np

from ..finding import Finding
from .comparison import Choice, Comparison, Estimate

INTERVAL = 0.8  # from P10 to P90
_SLIGHT = 0.05  # chances that are off by less mislead nobody, however sure it is that they are off
_GROSS = 0.15
_FAR_BEHIND = 0.25  # of kriging's score. A sound simulation of a smooth field can lose a fifth
_MIN_TELLING = 30  # holes: with fewer, a right image often loses to a constant by chance
_MIN_TURNING_GAIN = 0.02  # of the constant's score. An image without a direction gains less
_CHECK_IMAGE = (
    "The training image probably does not fit the data. Check its direction, its cell size and its classes or unit, "
    "and compare other images."
)


def findings(comparison: Comparison) -> list[Finding]:
    """Say which choice predicts best, whether it beats the baselines, and whether its chances can be believed."""
    return [_best(comparison), against_constant(comparison), _against_kriging(comparison), calibration(comparison)]


def against_constant(comparison: Comparison, topic: str = "Against a constant") -> Finding:
    """Judge whether the best choice knows anything of the hidden data. A wrong image does not."""
    best, constant, kriging = comparison.best, comparison.constant, comparison.kriging
    excess = comparison.excess(best, constant)
    over_kriging = comparison.excess(best, kriging)
    text = f"Simulation predicts hidden data {_margin_text(excess, constant)} a constant, which ignores their place."
    if excess.surely_negative and over_kriging.value <= 0:
        return Finding(topic, "good", text)
    telling = comparison.holes.max() + 1 >= _MIN_TELLING
    turning = comparison.gain_by_turning
    # Where the image has not shown its worth, one standard error against its direction is evidence enough.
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
    if excess.surely_negative or (telling and excess.value < -excess.margin / 2):  # by a standard error
        return Finding(topic, "good", text)
    if not telling:
        return Finding(topic, "note", text, "So few boreholes can neither confirm the training image nor refute it.")
    advice = "Either the image does not fit, or the data lie too far apart to tell of each other: compare other images."
    return Finding(topic, "note" if excess.value < 0 else "fair", text, advice)


def calibration(comparison: Comparison) -> Finding:
    """Judge whether the best choice's 80% means 80%."""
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
        f"a score of {best.score:.3g}, where lower is better. Endless realizations would score {best.fair_score:.3g}, "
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


def _far_behind_kriging(comparison: Comparison) -> bool:
    excess = comparison.excess(comparison.best, comparison.kriging)
    return excess.surely_positive and excess.value > _FAR_BEHIND * comparison.kriging.score


def _margin_text(excess: Estimate, baseline: Choice) -> str:
    """Return words such as '12% (± 8) better than'."""
    way = "better" if excess.value < 0 else "worse"
    if baseline.score < 1e-9:
        return f"{abs(excess.value):.2g} (± {excess.margin:.2g}) {way} than"
    return f"{abs(excess.value) / baseline.score:.0%} (± {100 * excess.margin / baseline.score:.0f}) {way} than"
