"""What a fitted image holds, and what the data could not tell, in plain words."""

import numpy as np

from ..grid import HardData
from .request import FittedImage

_FEW_HOLES = 30
_THIN = 1.5  # layers
_WIDE_RANGE = 2.5  # the greatest plausible width over the least
_ENDLESS = 10.0  # longest lags
_NOISY = 0.2  # the nugget's share


def rounded(size: float) -> str:
    """Return a size with two significant digits, as a fit deserves."""
    return f"{float(f'{size:.2g}'):,.12g}"


def description(fit: FittedImage) -> str:
    """Return the style and the sizes in a sentence."""
    along, across, vertical = map(rounded, fit.sizes)
    subject = "values that are alike over patches" if fit.classes is None else fit.objects.replace("-", " ")
    is_endless = fit.sizes.across > _ENDLESS * fit.bins.longest
    text = f"The fitted image has {subject} {'far wider than the site' if is_endless else f'{across} wide'}"
    if along != across and not is_endless:
        text += f", {along} long towards {fit.direction % 180:.0f}°"
    return f"{text} and {vertical} thick." if len(fit.image) > 1 else f"{text}."


def hole_count(data: HardData, fit: FittedImage) -> int:
    """Return the number of holes or points."""
    return len(np.unique(data.cells % (fit.request.grid[1] * fit.request.grid[2])))


def caveats(fit: FittedImage, data: HardData) -> list[str]:
    """Return what is assumed rather than measured, the weightiest first."""
    count = hole_count(data, fit)
    found = [*_of_width(fit), *_of_thickness(fit)]
    variogram = fit.variogram
    if fit.request.direction is None and not (variogram.resolved and variogram.elongation > 1):
        drawn = "round in plan" if fit.sizes.along == fit.sizes.across else "from west to east"
        found.append(f"The data show no direction, so the bodies are drawn {drawn}. Give one if you know it.")
    if variogram.resolved and variogram.nugget > _NOISY * (variogram.nugget + variogram.sill):
        share = variogram.nugget / (variogram.nugget + variogram.sill)
        found.append(
            f"About {share:.0%} of what holes differ by is there even between neighbours: errors in the logs or their "
            "places, or bodies smaller than a cell. Simulate with local proportions, which allow for that in classes."
        )
    if count < _FEW_HOLES:
        found.append(f"With only {count} holes or points, the shares and all sizes are rough.")
    if fit.classes is not None:
        found.append(
            "Holes can't tell the shape of a body, or whether bodies join up: lenses and channels may fit them equally "
            "well, and carry water very differently. Choose the style from what you know of the setting."
        )
    return found


def _of_width(fit: FittedImage) -> list[str]:
    if fit.request.width is not None:
        return []
    width, (least, most) = rounded(fit.sizes.across), fit.plausible_widths
    if not fit.variogram.resolved:
        return [
            f"The data can't tell how wide the bodies are. Holes are typically {rounded(fit.bins.spacing)} apart, and "
            "the closest are not clearly more alike than others: the bodies are narrower than that, or the holes are "
            f"too few or too noisy. The width of {width} is an assumption. Give the width if you know it."
        ]
    if most > _WIDE_RANGE * least:
        return [f"The data tell the width only roughly: from {rounded(least)} to {rounded(most)} fits them as well."]
    return []


def _of_thickness(fit: FittedImage) -> list[str]:
    if len(fit.image) == 1 or fit.request.thickness is not None:
        return []
    if not fit.has_logs:
        return ["The data are no logs, so they can't tell how thick the beds are. Give the thickness if you know it."]
    if fit.sizes.vertical < _THIN * fit.request.spacing[0]:
        return ["The beds are hardly thicker than a layer, and thinner ones are lost. Use thinner layers."]
    return []
