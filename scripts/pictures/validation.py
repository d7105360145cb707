"""Draw the pictures of docs/validation.md and docs/selection.md."""

import geopandas
import numpy as np
import pandas
from drawing import class_style, in_scratch_folder, outlines, panels, run_examples, save, shell, show
from matplotlib.axes import Axes


def wells(axes: Axes) -> None:
    x, y, facies = np.loadtxt("wells.csv", delimiter=",", skiprows=1).T
    axes.scatter(x, y, c=facies, edgecolors="white", linewidths=0.7, s=20, **class_style("ground.tif"))


def cross_validation() -> None:
    left, middle, right = panels("Score less kriging's", "Reliability", "Surprises", height=3.2)
    scores = pandas.read_csv("scores.csv").query("method != 'kriging'")[::-1]
    left.errorbar(scores.less_kriging, scores.image.fillna(scores.method), xerr=scores.margin_kriging, fmt="o")
    left.axvline(0, color="black", linestyle="--", linewidth=1)
    left.margins(y=0.25)
    points = geopandas.read_file("predictions.gpkg")
    bins = points.groupby(np.minimum(points.p_1 * 4, 3).astype(int))[["p_1", "observed"]].mean()
    middle.plot([0, 1], [0, 1], "--", color="black", linewidth=1)
    middle.plot(bins.p_1, bins.observed, "o-")
    middle.set(xlabel="probability of a channel", ylabel="share of wells in one", aspect="equal")
    dots = right.scatter(points.geometry.x, points.geometry.y, 12 + 30 * points.score, points.score, cmap="magma_r")
    dots.set(edgecolor="0.4", linewidth=0.3)
    right.figure.colorbar(dots, label="score", shrink=0.8)
    right.set(aspect="equal", xticks=[], yticks=[])
    for axes in (left, middle, right):
        axes.set_axis_on()
    save(right, "validation-cross")


def validation() -> None:
    run_examples("validation.md")
    shell("terraquilt quilt --training-image east.tif --hard-data wells.csv --seed 1 --output right.tif")
    site = panels("The site, and its wells", "east.tif", "north.tif", height=3.4)
    runs = panels("The site", "A realization from north.tif", "A realization from east.tif", height=3.4)
    for axes, name in zip([*site, *runs], ("ground", "east", "north", "ground", "stack", "right"), strict=True):
        show(axes, f"{name}.tif")
    for axes in (site[0], *runs):
        wells(axes)
    save(site[0], "validation-site")
    save(runs[0], "validation-wrong")
    cross_validation()


def selection() -> None:
    run_examples("selection.md")
    first, *others = panels("Wells and contours", "north.tif", "east.tif", "A realization from the winner", height=2.7)
    first.set(xlim=(0, 1000), ylim=(0, 1000), aspect="equal")
    outlines(first, "contours.gpkg", "0.4")
    for axes, name in zip(others, ("north", "east", "realizations"), strict=True):
        show(axes, f"{name}.tif")
    wells(first)
    save(first, "selection")


if __name__ == "__main__":
    for draw in (validation, selection):
        with in_scratch_folder():
            draw()
