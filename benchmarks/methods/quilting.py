"""quilt: speed against the yardstick, beside its quality."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from terraquilt.core import quilt

from ..cases import FIGURES, PREDICTION, SPEED, boreholes, conditional, simulated, unconditional, volume
from ..commands import command
from ..measuring import DATA, image, score, table

FLUVSIM = "gslib/ti_fluvsim_big_channels3D.zip"


def without_data(method: Callable) -> Iterator[tuple]:
    """Yield the unconditional cases."""
    for name in ("strebelle", "bangladesh", "ohau", "stone", "delta_lena", "mud_cracks"):
        yield unconditional(method, name, image(name), name in ("strebelle", "bangladesh", "ohau"))
    yield unconditional(method, "Results45, 3-D", volume("gslib/Results45_realz_0.SGEMS"), True, 10)


def with_data(method: Callable) -> Iterator[tuple]:
    """Yield the conditional cases. But for Walker Lake, the true field is the image turned by 180°."""
    for name, count in (("strebelle", 100), ("strebelle", 2000), ("stone", 100)):
        truth = image(name)[::-1, ::-1]
        yield conditional(
            method, f"{name}, {count} data", image(name), score.sample(truth, count), truth, name != "stone"
        )
    values = volume("gslib/Results45_realz_0.SGEMS")
    truth = values[:, ::-1, ::-1]
    data = boreholes(truth, 10)
    own = score.prediction(values, [truth, truth], truth, data, True)["neighbours"]
    yield conditional(method, f"Results45, 10 boreholes (true neighbours {own:.3f})", values, data, truth, count=10)
    truth = volume("walker-lake/A_WLreferenceCAT.sgems")[0]
    x, y, _, classes = np.loadtxt(DATA / "walker-lake/B_WLCATsamples.sgems", skiprows=6, dtype=int).T
    data = np.full(truth.shape, np.nan)
    data[len(truth) - 1 - y, x] = classes
    yield conditional(method, "Walker Lake, 100 data", volume("walker-lake/C_WLTICAT.sgems")[0], data, truth)


def large_image() -> Iterator[tuple]:
    values = volume(FLUVSIM)
    fields, speed = simulated(quilt, values, 10, (50, 100, 100), categorical=True)
    gap = max(abs((fields == code).mean() - (values == code).mean()) for code in np.unique(values))
    with tempfile.TemporaryDirectory() as folder:
        job = {"extent": (0, 0, 100, 100), "layers": 50, "realizations": 10, "output": Path(folder) / "a.tif"}
        yield "fluvsim on 100 x 100 x 50", *speed, gap, command("quilt", training_image=DATA / FLUVSIM, **job).megabytes


def main() -> None:
    """Print the tables."""
    table(("Image", *SPEED, *FIGURES), without_data(quilt))
    table(("Case", *SPEED, *PREDICTION, "patterns"), with_data(quilt))
    table(("Case", *SPEED, "largest gap in a class's share", "the command's peak, MB"), large_image())
