"""The picture of a variogram beside its data, and the page of a Gaussian field."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..geostats.gaussian.fit import Observations
from ..geostats.gaussian.variogram import Variogram
from .figures import BLACK, BLUE, ORANGE, picture
from .page import Gallery, PageFinding, Picture, Section, render_page, settings_table

_MOST_POINTS = 1500
_BINS = 14
_LEAST_PAIRS = 5


def variogram_picture(variogram: Variogram, observations: Observations, draws: np.ndarray, caption: str) -> Picture:
    """Draw the model beside the experimental variogram. `draws` (realization, observation) are less their trend."""
    chosen = np.random.default_rng(0).permutation(len(observations.lower))[:_MOST_POINTS]
    first, second = (chosen[side] for side in np.triu_indices(len(chosen), 1))
    lags = variogram.major * variogram.distance(*(observations.places[first] - observations.places[second]).T)
    longest = min(2 * variogram.major, lags.max()) if len(lags) else variogram.major
    first, second, lags = (part[lags <= longest] for part in (first, second, lags))
    halves = np.mean([(values[first] - values[second]) ** 2 / 2 for values in draws], axis=0)
    is_exact = observations.lower == observations.upper

    def draw(axes: Any) -> None:
        along = np.linspace(0, longest, 100)
        model = variogram.deviation**2 * (1 - variogram.correlation(along / variogram.major))
        axes.plot(along, model, color=BLACK, label="Model")
        series = [
            (np.ones(len(lags), bool), "o", BLUE, "Data" if is_exact.all() else "Data and values drawn at bounds")
        ]
        if not is_exact.all():
            series.append((is_exact[first] & is_exact[second], "x", ORANGE, "Data alone"))
        for pairs, marker, colour, label in series:
            bins = np.minimum(lags[pairs] / longest * _BINS, _BINS - 1).astype(int)
            counts = np.bincount(bins, minlength=_BINS)
            shown = counts >= _LEAST_PAIRS
            means = (np.bincount(bins, each[pairs], _BINS)[shown] / counts[shown] for each in (lags, halves))
            axes.plot(*means, marker, color=colour, label=label)
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)

    is_round = variogram.major == variogram.minor and not np.ptp(observations.places[:, 2])
    return picture(draw, caption, "Distance" if is_round else "Distance, scaled to the longest range", "Semivariance")


def gaussian_page(
    variogram: Variogram, observations: Observations, draws: np.ndarray, is_fitted: bool, settings: Mapping[str, Any]
) -> str:
    """Return the page that shows a Gaussian field's variogram beside its data."""
    exact = int(np.count_nonzero(observations.lower == observations.upper))
    counted = f"{exact} data and {len(observations.lower) - exact} bounds at points"
    text = (
        f"It was fitted to {counted}, by maximum likelihood." if is_fitted else f"It was not fitted to the {counted}."
    )
    blocks: list[Any] = [PageFinding("Variogram", "note", text)]
    if len(observations.lower) > 1:
        caption = "The model beside the data. Where bounds hide high or low values, the data alone vary too little."
        blocks.append(Gallery([variogram_picture(variogram, observations, draws, caption)]))
    sections = [Section("Variogram", blocks), Section("Settings", [settings_table("Value", settings)])]
    return render_page("Gaussian random field", variogram.text(bool(observations.places[:, 2].any())), sections)
