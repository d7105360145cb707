"""The demo's boreholes and its picture, in the current folder: `demo_files.py boreholes` or `picture`."""

import sys

import numpy as np
import pyogrio
import rasterio
import shapely

BOREHOLES = 100
FACIES = {"background": "#546e7a", "channel": "#f4d060"}


def boreholes():
    with rasterio.open("ground.tif") as ground:
        facies = ground.read(1)
        cells = np.random.default_rng(1).choice(facies.size, BOREHOLES, replace=False)
        points = shapely.points(*ground.xy(*np.unravel_index(cells, facies.shape)))
        form = {"geometry_type": "Point", "crs": ground.crs.to_wkt(), "dataset_options": {"VERSION": "1.2"}}
    pyogrio.raw.write("boreholes.gpkg", shapely.to_wkb(points), [facies.flat[cells].astype(int)], ["facies"], **form)


def picture():
    from matplotlib.colors import ListedColormap
    from matplotlib.figure import Figure

    _, _, shapes, (facies,) = pyogrio.raw.read("boreholes.gpkg")
    x, y = shapely.get_coordinates(shapely.from_wkb(shapes)).T
    classes = ListedColormap(list(FACIES.values()))
    panels = [
        ("Training image", "training_image.tif", 1, classes),
        ("Realization 1", "realizations.tif", 1, classes),
        ("Realization 2", "realizations.tif", 2, classes),
        ("Probability of a channel", "probability.tif", 2, "viridis"),
    ]
    figure = Figure((13, 3.9), layout="constrained")
    for axes, (title, path, band, colours) in zip(figure.subplots(1, len(panels)), panels):
        with rasterio.open(path) as raster:
            west, south, east, north = raster.bounds
            shown = axes.imshow(raster.read(band), colours, vmin=0, vmax=1, extent=(west, east, south, north))
        axes.set(title=title, xticks=[], yticks=[], xlabel=f"{(east - west) / 1000:g} km")
        for code, (name, colour) in enumerate(FACIES.items() if path != "training_image.tif" else ()):
            at = facies == code
            axes.scatter(x[at], y[at], 18, colour, edgecolors="black" if code else "white", label=f"borehole in {name}")
    figure.colorbar(shown, shrink=0.8)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=len(FACIES), frameon=False)
    figure.savefig("demo.png", dpi=100)


if __name__ == "__main__":
    {"boreholes": boreholes, "picture": picture}[sys.argv[1]]()
