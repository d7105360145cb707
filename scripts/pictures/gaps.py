"""Draw the picture of docs/gaps.md. Run it from the repository's root: `python -m scripts.pictures.gaps`."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from benchmarks.quality.gaps import discs, other_date
from benchmarks.quality.images import generated
from terraquilt.core import fill_gaps
from terraquilt.core.simulate.gaps.best import central_values

from .drawing import INCHES, in_scratch_folder, save


def main() -> None:
    truth = generated("pebbles")
    gap = discs(truth.shape, 16) | (np.indices(truth.shape)[0] % 80 // 4 == 17)
    holed, auxiliary = np.where(gap, np.nan, truth), other_date(truth)
    ground = {"cmap": colormaps["gray"].with_extremes(bad="#6baed6"), "vmin": 0, "vmax": 1}
    figure = Figure((INCHES, 5.4), layout="constrained")
    for row, guides in zip(figure.subplots(2, 4), ([], [auxiliary]), strict=True):
        fields = fill_gaps(holed, realizations=40, seed=1, threads=1, auxiliary=guides)
        best, deviation = central_values(fields[:, None])
        first = ("Another date: hazy and noisy", auxiliary, {"cmap": "gray"}) if guides else ("Gaps", holed, ground)
        panels = (
            first,
            ("One realization", fields[0], ground),
            ("Best fill", best[0], ground),
            ("Uncertainty", deviation[0], {"cmap": "gray_r", "vmin": 0, "vmax": 0.35}),
        )
        for axes, (title, values, style) in zip(row, panels, strict=True):
            axes.imshow(values[:160, :160], interpolation="nearest", **style)
            axes.set_title(title, fontsize=10)
            axes.set(xticks=[], yticks=[])
    with in_scratch_folder():
        save(axes, "gaps")


if __name__ == "__main__":
    main()
