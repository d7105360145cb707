"""Training image selection: accuracy beside the paper's, and speed against one convolution a sample and candidate."""

import functools
import logging
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy import signal

from terraquilt.core import select_image
from terraquilt.core.selection.warnings import NO_FIT
from terraquilt.core.synthetic.objects import make_image

from ..measuring import DATA, seconds, table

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
_DRAWN_FIELDS = 30  # of each concept
_TIMED_SETS = 10
_TEMPLATE = 21  # cells along a side: a radius of 10


def case(kind: str, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the candidates, and the samples as (right image, set, y, x)."""
    with np.load(DATA / "ti-selection" / f"{FILES[kind]}.npz") as file:
        return file[f"candidates_{size}"], file[f"samples_{size}"]


@functools.cache
def decisions(method: str, kind: str, size: int, first_set: int = 0) -> np.ndarray:
    """Return (right image, set, 3): whether that image alone is first, the winner's confidence, and if none fits."""
    candidates, samples = case(kind, size)
    samples = samples[:, first_set:]
    found = np.empty((*samples.shape[:2], 3))
    for right, number in np.ndindex(*samples.shape[:2]):
        ranking = select_image(candidates, samples[right, number], method, kind != "continuous")
        found[right, number] = _wins(ranking, right), ranking.confidence[ranking.best], NO_FIT in ranking.warnings
    return found


def _wins(ranking: Any, right: int) -> bool:
    return np.flatnonzero(ranking.rank == 1).tolist() == [right]


def _percentages(values: Sequence[float]) -> list[str]:
    return [f"{value:.1f}" for value in (*values, np.mean(values))]


def _accuracy_rows(sets: slice) -> Iterator[list[str]]:
    for method in ("paper", "contours", "auto"):
        rows = []
        for kind in FILES:
            if method == "paper":
                rows.append(list(PAPER[kind]))
            else:
                rows.append([100 * decisions(method, kind, size)[:, sets, 0].mean() for size in SIZES])
            yield [method, kind, *_percentages(rows[-1])]
        yield [method, "mean", *_percentages(np.mean(rows, axis=0).tolist())]


def _baseline_rows() -> Iterator[list[str]]:
    for method, published in PAPER_BASELINES.items():
        yield [method, "paper", *_percentages(published)]
        ours = [100 * decisions(method, "binary", size, HELD_OUT.start)[..., 0].mean() for size in SIZES]
        yield [method, "ours", *_percentages(ours)]


def _calibration_rows() -> Iterator[list[object]]:
    for method in ("contours", "auto"):
        found = [decisions(method, kind, size)[:, HELD_OUT].reshape(-1, 3) for kind in FILES for size in SIZES]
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
            yield [method, name, *_percentages((100 * np.mean(found, axis=0)).tolist())]


def _speed_row(kind: str, size: int) -> list[object]:
    candidates, samples = case(kind, size)
    sets = samples.reshape(-1, *samples.shape[2:])[:: samples[..., 0, 0].size // _TIMED_SETS]

    def decision(method: str) -> float:
        return seconds(lambda: [select_image(candidates, s, method, kind != "continuous") for s in sets], 5) / len(sets)

    template = np.ones((_TEMPLATE, _TEMPLATE), np.float32)
    plain = seconds(lambda: signal.fftconvolve(candidates[0], template, "valid"), 101) * size * len(candidates)
    contours, auto = decision("contours"), decision("auto")
    return [kind, size, 1e3 * contours, f"{plain / contours:.0f}×", 1e3 * auto, auto / contours]


def main() -> None:
    """Print the tables."""
    logging.getLogger("terraquilt").setLevel(logging.ERROR)  # near ties are common here
    columns = [*(f"{size} samples" for size in SIZES), "Mean"]
    for title, sets in (("the half of the sets that no setting was chosen on", HELD_OUT), ("all sets", slice(None))):
        print(f"\nAccuracy in percent, on {title}:")
        table(["Method", "Images", *columns], _accuracy_rows(sets))
    print("\nThe baselines, on the binary images and the held-out half:")
    table(["Method", "Whose", *columns], _baseline_rows())
    print("\nHow often the winner is right, by its confidence, on the held-out half:")
    table(
        ["Method", "Under 0.6", "0.6 to 0.8", "0.8 to 0.95", "0.95 and over", "Warned that none fits"],
        _calibration_rows(),
    )
    print("\nAccuracy in percent, on images that makeimage draws:")
    table(["Method", "Images", *columns], _drawn_rows())
    print("\nOne decision, against one float32 convolution for each sample and candidate:")
    header = ["Images", "Samples", "contours (ms)", "Speed", "auto (ms)", "auto over contours"]
    table(header, (_speed_row(kind, size) for kind in FILES for size in SIZES))
