"""Draw the pictures of docs/optimization.md."""

import runpy

import numpy as np
import rasterio
from drawing import ROOT, class_style, in_scratch_folder, panels, run_examples, save
from matplotlib.colors import LinearSegmentedColormap

runpy.run_path(str(ROOT / "benchmarks" / "__init__.py"))  # makes the checkout the package terraquilt


def read(path: str) -> np.ndarray:
    with rasterio.open(path) as dataset:
        return dataset.read(1).astype(float)


def scales() -> None:
    from terraquilt.core.simulate.arguments import make_problem
    from terraquilt.core.simulate.gosim import Gosim

    image = read("channels.tif")
    optimizer = Gosim(make_problem(image, image.shape)).optimizer
    draft = optimizer.start(np.random.default_rng(1))
    for level, stage in enumerate(optimizer.stages):
        if level:
            optimizer.descend(draft)
        optimizer.refine(draft, stage.iterations)
        if not level:
            refined = draft.field[0, ..., 0] / 255
    maps = image, draft.start[0, ..., 0] / 255, refined, optimizer.finish(draft)[0]
    ramp = LinearSegmentedColormap.from_list("share", class_style("channels.tif")["cmap"].colors)
    titles = "Training image", "First guess, on coarse cells", "Refined on those cells", "Realization"
    for axes, values in zip(panels(*titles, height=2.7), maps, strict=True):
        axes.imshow(values, cmap=ramp, vmin=0, vmax=1, interpolation="nearest")
    save(axes, "optimization-gosim")


def diversities() -> None:
    from terraquilt.core import gaussian_field, varmax

    image, truth = gaussian_field((160, 160), correlation_length=35, realizations=2, seed=1)
    rows, columns = np.random.default_rng(1).integers(160, size=(2, 14))
    data = np.full(truth.shape, np.nan)
    data[rows, columns] = truth[rows, columns]
    values = 0, 0.2, 0.4
    ensembles = [varmax(image, image.shape, False, data, 60, seed=1, diversity=value) for value in values]
    first, *others = panels("A realization, and the wells", *(f"Spread at λ = {value}" for value in values), height=2.6)
    first.imshow(ensembles[1][0], cmap="cividis")
    first.plot(columns, rows, "wo", markeredgecolor="black", markersize=5, scalex=False, scaley=False)
    for axes, fields in zip(others, ensembles, strict=True):
        drawn = axes.imshow(fields.std(0), cmap="magma", vmin=0, vmax=1.4)
    first.figure.colorbar(drawn, ax=others, label="Standard deviation", shrink=0.85)
    save(first, "optimization-varmax")


if __name__ == "__main__":
    with in_scratch_folder():
        run_examples("optimization.md")
        scales()
        diversities()
