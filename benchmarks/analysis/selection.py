"""How often `selectimage` ranks the right image first, in percent. A tie is a miss.

On generated images each decision has three new candidates, a new true field, and samples at random places; a cell of
the table holds 60 decisions. The public sets are those of Abdollahifard, Baharvand and Mariethoz (2019), for 3 binary,
3 three-class and 10 continuous images. Of the 50 sets of each that are at hand, 25 served to choose our settings, and
the other 25 are scored. The paper's own figures are over all its sets, each case at the radius that proved best.

`contours` is the paper's method, and `auto` is Terraquilt's own. With 60 or 75 decisions a case, its standard error is
up to 6 points; that of the mean over all the paper's images is about 1.
"""

import functools
import logging
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from terraquilt.core import select_image
from terraquilt.core.selection.warnings import NO_FIT
from terraquilt.core.synthetic.objects import make_image

from ..measuring import table
from ..quality.images import public_file

TIMED = False
SIZES = (36, 81, 225, 400)
FILES = {"binary": "binary", "classes": "categorical", "continuous": "continuous"}
# The paper's tables 1 to 4, each case at its best radius.
PAPER = {"binary": (58.3, 82.0, 99.0, 100), "classes": (58.7, 82.7, 100, 100), "continuous": (56.9, 68.9, 87.0, 89.7)}
PAPER_BASELINES = {
    "exhaustive": (57.3, 84.0, 98.0, 100),
    "partial": (54.0, 78.7, 97.7, 100),
    "direct": (58.3, 81.7, 98.0, 100),
}
HELD_OUT = slice(25, None)  # the settings were chosen on the first 25 sets of each image
# Concepts for `makeimage`, other than those that the settings were chosen on.
CONCEPTS: dict[str, list[dict[str, Any]]] = {
    "channels of three directions": [{"width": 8, "direction": angle} for angle in (15, 60, 105)],
    "ellipses of three sizes": [{"objects": "ellipses", "width": width} for width in (5, 9, 16)],
    "channels of three sinuosities, with levees": [
        {"width": 7, "levee_width": 2, "length": 50, "amplitude": amplitude} for amplitude in (0, 6, 14)
    ],
}
_DRAWN_FIELDS = 20  # of each concept


def case(kind: str, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the candidates, and the samples as (right image, set, y, x)."""
    with np.load(public_file(f"ti-selection/{FILES[kind]}.npz")) as file:
        return file[f"candidates_{size}"], file[f"samples_{size}"]


@functools.cache
def decisions(method: str, kind: str, size: int) -> np.ndarray:
    """Return (right image, set, 3): whether that image alone is first, the winner's confidence, and if none fits."""
    candidates, samples = case(kind, size)
    samples = samples[:, HELD_OUT]
    found = np.empty((*samples.shape[:2], 3))
    for right, number in np.ndindex(*samples.shape[:2]):
        ranking = select_image(candidates, samples[right, number], method, kind != "continuous")
        found[right, number] = _wins(ranking, right), ranking.confidence[ranking.best], NO_FIT in ranking.warnings
    return found


def _wins(ranking: Any, right: int) -> bool:
    return np.flatnonzero(ranking.rank == 1).tolist() == [right]


def _percentages(values: Sequence[float]) -> list[str]:
    return [f"{value:.1f}" for value in (*values, np.mean(values))]


def _accuracy_rows() -> Iterator[list[str]]:
    for method in ("the paper", "contours", "auto"):
        rows = []
        for kind in FILES:
            if method == "the paper":
                rows.append(list(PAPER[kind]))
            else:
                rows.append([100 * decisions(method, kind, size)[..., 0].mean() for size in SIZES])
            yield [kind, method, *_percentages(rows[-1])]
        yield ["all", method, *_percentages(np.mean(rows, axis=0).tolist())]


def _baseline_rows() -> Iterator[list[str]]:
    for method, published in PAPER_BASELINES.items():
        yield [method, "the paper", *_percentages(published)]
        ours = [100 * decisions(method, "binary", size)[..., 0].mean() for size in SIZES]
        yield [method, "Terraquilt", *_percentages(ours)]


def _calibration_rows() -> Iterator[list[object]]:
    for method in ("contours", "auto"):
        found = [decisions(method, kind, size).reshape(-1, 3) for kind in FILES for size in SIZES]
        right, confidence, misfit = np.concatenate(found).T
        bands = np.digitize(confidence, (0.6, 0.8, 0.95))
        shares = [f"{right[bands == band].mean():.0%} of {np.sum(bands == band)}" for band in range(4)]
        yield [method, *shares, f"{misfit.mean():.1%}"]


def _drawn_rows() -> Iterator[list[str]]:
    """Every decision has new candidates, a new field, and samples at random places."""
    for name, concepts in CONCEPTS.items():
        generator, wins = np.random.default_rng(0), {"contours": [], "auto": []}
        for _ in range(_DRAWN_FIELDS):
            drawn = [make_image((100, 100), seed=int(generator.integers(2**31)), **own) for own in 2 * concepts]
            candidates, fields = drawn[: len(concepts)], drawn[len(concepts) :]
            for right, field in enumerate(fields):
                order = generator.permutation(field.size).reshape(field.shape)
                sets = [np.where(order < size, field, np.nan) for size in SIZES]
                for method, found in wins.items():
                    found.append([_wins(select_image(candidates, samples, method), right) for samples in sets])
        for method, found in wins.items():
            yield [name, method, *_percentages((100 * np.mean(found, axis=0)).tolist())]


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)  # near ties are common here
    columns = [*(f"{size} samples" for size in SIZES), "Mean"]
    table(["Generated images", "Method", *columns], _drawn_rows())
    if public_file("ti-selection"):
        table(["The paper's images", "Method", *columns], _accuracy_rows())
        table(["Baseline, on its binary images", "By", *columns], _baseline_rows())
        bands = ["Confidence under 0.6", "0.6 to 0.8", "0.8 to 0.95", "0.95 and over"]
        table(["Right winners on its images", *bands, "Warned that none fits"], _calibration_rows())
