"""gosim and varmax at their default settings: speed on one thread against the yardstick, and quality."""

from collections.abc import Callable

import numpy as np

from terraquilt.core import gosim, varmax
from terraquilt.core.synthetic.gaussian import gaussian_field

from ..cases import FIGURES, PREDICTION, SPEED, boreholes, conditional, simulated, volume
from ..measuring import image, score, table

PAPER = {
    "patch_size": 11,
    "overlap": 10,
    "scales": 5,
    "iterations": 20,
    "start": "noise",
    "histogram_matching": "off",
    "reclassification": "kmeans",
}


def roughness(values: np.ndarray) -> float:
    """Return the mean absolute difference between adjacent cells."""
    return float(np.mean([abs(np.diff(values, axis=axis)).mean() for axis in (-1, -2)]))


def unconditional(name: str, method: Callable, values: np.ndarray, categorical: bool, count: int, more: dict) -> tuple:
    fields, speed = simulated(
        method, values, count, None, count if method is varmax else 5, categorical=categorical, **more
    )
    figures = score.score(values, fields, categorical)
    return f"{method.__name__}, {name}", *speed, *map(figures.get, FIGURES), roughness(fields) / roughness(values)


def main() -> None:
    """Print the unconditional cases, then those with data."""
    strebelle = image("strebelle")
    layers = volume("gslib/Results45_realz_0.SGEMS")
    gaussian = gaussian_field((200, 200), correlation_length=40, seed=0)[0]
    cases = (
        ("strebelle", gosim, strebelle, True, 50, {}),
        ("strebelle, the paper's settings", gosim, strebelle, True, 20, PAPER),
        ("the same with 8 extra images", gosim, strebelle, True, 20, PAPER | {"extra_images": 8}),
        ("mud_cracks", gosim, image("mud_cracks"), False, 50, {}),
        ("stone", gosim, image("stone"), False, 50, {}),
        ("Results45, 3-D", gosim, layers, True, 10, {}),
        ("strebelle", varmax, strebelle, True, 50, {}),
        ("stone", varmax, image("stone"), False, 50, {}),
        ("Gaussian, 100 of 200 x 200", varmax, gaussian, False, 100, {}),
    )
    table(("Case", *SPEED, *FIGURES, "roughness over the image's"), (unconditional(*case) for case in cases))

    truth, turned = strebelle[::-1, ::-1], layers[:, ::-1, ::-1]
    few, many = (score.sample(truth, count) for count in (100, 2000))
    cases = (
        (gosim, "gosim, strebelle, 100 data", strebelle, few, truth),
        (gosim, "gosim, strebelle, 2000 data", strebelle, many, truth),
        (gosim, "gosim, Results45, 20 boreholes", layers, boreholes(turned, 20), turned, True, 5),
        (varmax, "varmax, strebelle, 100 data", strebelle, few, truth),
    )
    table(("Case", *SPEED, *PREDICTION, "patterns"), (conditional(*case) for case in cases))
