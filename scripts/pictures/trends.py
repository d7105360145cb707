"""Draw the pictures of docs/fan.md and docs/trends.md."""

import numpy as np
import rasterio
from drawing import class_style, in_scratch_folder, maps, outlines, panels, run_examples, save, shell, show


def fan_site() -> None:
    left, right = panels("DEM and outline", "Flow lines and directions", height=3.6)
    left.figure.colorbar(show(left, "dem.tif", cmap="YlOrBr"), label="elevation, m", shrink=0.8)
    outlines(left, "outline.csv", "black")
    right.figure.colorbar(show(right, "rotation.tif", cmap="coolwarm"), label="rotation, degrees", shrink=0.8)
    outlines(right, "flow.csv", "black")
    with rasterio.open("rotation.tif") as dataset:
        rows, columns = (places.ravel() for places in np.mgrid[15 : dataset.height : 30, 15 : dataset.width : 30])
        azimuths = np.radians(dataset.read(1)[rows, columns] + 90)
        right.quiver(*dataset.xy(rows, columns), np.sin(azimuths), np.cos(azimuths), color="0.3", pivot="middle")
    save(right, "fan-site")


def fan() -> None:
    run_examples("fan.md")
    maps("fan-image", 2.4, {name.title(): f"{name}.tif" for name in ("upper", "middle", "lower", "image")})
    fan_site()
    plain = "terraquilt directsampling --training-image image.tif --like dem.tif --mask outline.csv --seed 1"
    shell(f"{plain} --output plain.tif")
    shell(f"{plain} --rotation rotation.tif --output turned.tif")
    shell(f"{plain} --rotation rotation.tif --auxiliary dem.tif --derive-auxiliary westward --output both.tif")
    maps("fan-realizations", 2.8, {"Neither": "plain.tif", "Rotation": "turned.tif", "Rotation and trend": "both.tif"})
    left, right = panels("A realization", "Probability of a channel", height=3.7)
    show(left, "fan.tif")
    right.figure.colorbar(show(right, "probability.tif", 2, cmap="viridis", vmin=0, vmax=1), shrink=0.8)
    x, y, facies = np.loadtxt("boreholes.csv", delimiter=",", skiprows=1).T
    for axes in (left, right):
        axes.scatter(x, y, c=facies, edgecolors="white", linewidths=1.5, s=50, **class_style("fan.tif"))
    save(right, "fan-probability")


def layerings() -> None:
    names = ("flat", "top", "bottom", "proportional")
    for axes, layering in zip(panels(*names, height=2.2), names, strict=True):
        shell(
            "terraquilt quilt --training-image solid.tif --top-surface top.asc --bottom-surface bottom.asc "
            f"--layering {layering} --seed 1 --output aquifer.tif"
        )
        with rasterio.open("aquifer.tif") as dataset:
            section = dataset.read(masked=True)[:, dataset.height // 2]
        axes.imshow(section, origin="lower", aspect="auto", interpolation="nearest", **class_style("aquifer.tif"))
    save(axes, "trends-layering")


def trends() -> None:
    run_examples("trends.md")
    truth, coarse, first, second = panels("True field", "Coarse raster", "Realization 1", "Realization 2", height=2.8)
    show(truth, "truth.tif")
    show(coarse, "coarse.tif", cmap="cividis")
    show(first, "downscaled.tif")
    show(second, "downscaled.tif", 2)
    save(second, "trends-downscaling")
    files = {"Training image": "image.tif", "Proportions": "graded.tif", "Rotation": "turned.tif", "Zones": "zoned.tif"}
    maps("trends-conditions", 2.8, files)
    layerings()


if __name__ == "__main__":
    for draw in (fan, trends):
        with in_scratch_folder():
            draw()
