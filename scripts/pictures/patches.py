"""Draw the pictures of docs/patches.md."""

import importlib
import sys
from pathlib import Path

import numpy as np
from drawing import ROOT, class_style, in_scratch_folder, maps, panels, run_examples, save, shell, show

sys.path.insert(0, str(ROOT))
read = importlib.import_module("benchmarks.quality.images").read  # importing benchmarks names the checkout terraquilt


def laid(name: str, path_of: str | None) -> tuple[np.ndarray, np.ndarray]:
    """Return a realization by the class `name`, and a number for the piece of the image that each cell comes from."""
    from terraquilt.core.simulate.arguments import make_problem

    image = read(Path.cwd() / "image.tif")
    engine = getattr(importlib.import_module(f"terraquilt.core.simulate.{name.lower()}"), name)
    simulation = engine(make_problem(image, image.shape, True))
    method, generator = simulation.method, np.random.default_rng(1)
    method.with_sources = True
    state = method.new_state(generator)
    (getattr(simulation, path_of) if path_of else simulation).lay(state, generator)
    y, x = np.indices(image.shape)
    shifts = state.canvas.sources.reshape(image.shape) - y * method.model.image.strides[2] - x
    return method.fields(state.canvas)[0][0], shifts


with in_scratch_folder():
    run_examples("patches.md")
    for name, path_of in (("Quilt", "path"), ("Fpsim", None)):
        field, shifts = laid(name, path_of)
        left, middle, right = panels("Training image", "Patches", "Realization", height=3.6)
        show(left, "image.tif")
        middle.imshow(shifts * 0.618034 % 1, cmap="Pastel1", interpolation="nearest")
        middle.contour(field, [0.5], colors="black", linewidths=0.5)
        right.imshow(field, interpolation="nearest", **class_style("image.tif"))
        save(right, f"patches-{name.lower()}")
    for size in (8, 110):
        shell(f"terraquilt quilt --training-image image.tif --patch-size {size} --seed 1 --output {size}.tif")
    sizes = {"Training image": "image.tif", "8 cells": "8.tif", "Automatic": "quilt.tif", "110 cells": "110.tif"}
    maps("patches-size", 2.8, sizes)
