"""Validation: the cost of a report, the figures of stacks whose answer is known, and the FPSIM paper's Table 2."""

import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio

from terraquilt import core

from .. import ROOT
from ..measuring import image, seconds, table, yardstick

_SHAPE = (250, 250)
_FIGURES = ("histogram", "variogram", "connectivity", "between", "within", "consistency", "innovation", "copied")
_CANDIDATES = (3, 5, 10)  # of quilting; FPSIM has 3
# Each image, with the paper's total ratio against quilting with those candidates.
_TABLE_2 = {
    "strebelle": (0.90, 0.79, 0.75),
    "bangladesh": (0.97, 1.12, 1.13),
    "stone": (7.62, 3.35, 1.18),
    "delta_lena": (13.03, 3.77, 1.48),
    "mud_cracks": (3.57, 1.52, 3.93),
}
_PAPER_SIDES = {"bangladesh": 243, "delta_lena": 250}  # the paper's images are smaller than the public ones


def main() -> None:
    """Print the three tables."""
    table(("Report on 100 of 250×250", "Seconds", "Yardsticks (limit 100)", "MB (limit 5)"), _costs())
    table(("Stack on strebelle", *_FIGURES), _known_answers())
    table(("Image", "Quilting's candidates", "Between", "Within", "Total", "Paper's total"), _table_2())


def _costs() -> Iterator[tuple]:
    """Time the whole command, from the start of its process."""
    lena = image("delta_lena")[:250, :250]
    five = np.digitize(lena, np.quantile(lena, [0.2, 0.4, 0.6, 0.8]))
    for name, values in {"strebelle": image("strebelle"), "delta_lena": lena, "delta_lena in 5 classes": five}.items():
        with tempfile.TemporaryDirectory() as folder:
            training_image, stack, page = (Path(folder, file) for file in ("image.tif", "stack.tif", "report.html"))
            _save(training_image, values[None])
            _save(stack, core.quilt(values, _SHAPE, realizations=100, seed=1))
            line = [sys.executable, ROOT, "validate", "--input", stack, "--training-image", training_image]
            line += ["--output", page]
            taken = seconds(lambda line=line: subprocess.run(line, check=True, capture_output=True), 1)
            yield name, taken, taken / yardstick(values, _SHAPE), page.stat().st_size / 1e6


def _save(path: Path, bands: np.ndarray) -> None:
    count, height, width = bands.shape
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with rasterio.open(path, "w", "GTiff", width, height, count, dtype="float32", interleave="band") as dataset:
            dataset.write(bands.astype(np.float32))


def _known_answers() -> Iterator[tuple]:
    values, generator = image("strebelle"), np.random.default_rng(0)
    stacks = {
        "quilt": core.quilt(values, _SHAPE, realizations=20, seed=1),
        "copies": [values] * 2,
        "four pieces, rearranged": [np.roll(values, (125, 125), (0, 1))] * 2,
        "turned by 90°": [np.rot90(values)] * 2,
        "cells shuffled": [generator.permutation(values.ravel()).reshape(_SHAPE) for _ in range(20)],
    }
    for name, stack in stacks.items():
        figures = core.validate(stack, values)
        yield name, *(figures[figure] for figure in _FIGURES)


def _table_2() -> Iterator[tuple]:
    """Compare 50 realizations of each method at the paper's settings (sections 3 to 3.3)."""
    for name, paper in _TABLE_2.items():
        values = image(name)[(slice(_PAPER_SIDES.get(name)),) * 2]
        settings = {"realizations": 50, "patch_size": 35}
        fast = core.fpsim(values, values.shape, candidates=3, seed=1, **settings)
        for candidates, expected in zip(_CANDIDATES, paper):
            quilted = core.quilt(values, values.shape, candidates=candidates, overlap=12, seed=2, **settings)
            ratios = core.validate(fast, values, compare=quilted)["ratios"]
            yield name, candidates, ratios["between"], ratios["within"], ratios["total"], f"{expected:.2f}"
