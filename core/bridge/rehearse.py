"""Run every tool once on small made-up inputs: that compiles the kernels, and proves the environment."""

import contextlib
import io
import os
import tempfile
from pathlib import Path

from ...definitions.simulation import METHODS
from ..cli.console import Console
from ..cli.main import main
from ..errors import TerraquiltError

_GRID = "--columns 48 --rows 40 --seed 1"
_RUN = "--realizations 2 --seed 1"


def run(console: Console, parent: str | None = None) -> None:
    """Rehearse in a new folder under `parent`."""
    home, lines = os.getcwd(), commands()
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        os.chdir(folder)
        try:
            _write_site()
            for done, command in enumerate(lines):
                console.advance(done / len(lines))
                if not done or command.split()[0] != lines[done - 1].split()[0]:
                    console.say("info", f"terraquilt {command.split()[0]}")
                _perform(command)
                if command.endswith(("--output classes.tif", "--output values.tif")):
                    _sample(Path(command.split()[-1]).stem)
        finally:
            os.chdir(home)


def commands() -> list[str]:
    """Return the command lines, each of which may read what an earlier one wrote."""
    kinds = ("classes", "values")
    return [
        f"makeimage {_GRID} --output classes.tif",
        f"makeimage {_GRID} --objects ellipses --output other_classes.tif",
        "newimage --polygons lens.gpkg --output drawn.tif",
        f"gaussianfield {_GRID} --output values.tif",
        *(
            f"{method} --training-image {kind}.tif --hard-data {kind}.gpkg {_RUN} --output {method}_{kind}.tif"
            for method in METHODS
            for kind in kinds
        ),
        *(f"fillgaps --input gappy_{kind}.tif --seed 1 --output filled.tif" for kind in kinds),
        "selectimage --candidates classes.tif other_classes.tif --hard-data classes.gpkg --output ranking.csv",
        f"crossvalidate --training-image classes.tif --hard-data classes.gpkg --folds 2 {_RUN} --output scores.html",
        "summarize --input quilt_classes.tif --output summary.tif",
        "validate --input quilt_classes.tif --training-image classes.tif --output report.html",
        f"tunevarmax --training-image values.tif --extent 0 0 24 24 {_RUN} --output tuning.html",
        "uphilleffort --input quilt_values.tif --output efforts.xlsx",
        "exportgslib --input classes.tif --output classes.gslib",
        "importgslib --input classes.gslib --output imported.tif",
        "directionfield --lines line.gpkg --like classes.tif --output rotation.tif",
        "buildimage --plan classes.tif --west-east classes.tif --columns 20 --rows 20 --layers 10 --seed 1 "
        "--output solid.tif",
        "importboreholes --intervals logs.csv --output holes.gpkg",
        f"quilt --training-image solid.tif --hard-data holes.gpkg {_RUN} --output aquifer.tif",
        "section --input aquifer.tif --line line.gpkg --output section.tif --picture section.png",
        "slice --input aquifer.tif --depth 1 --output slice.tif",
        "connectivity --input aquifer.tif --source line.gpkg --classes 1 --output joined.tif",
        "exportmodflow --input aquifer.tif --properties properties.csv --output flow",
    ]


def _perform(command: str) -> None:
    said = io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        code = main(command.split())
    if code:
        raise TerraquiltError(
            f"The engine failed its trial of 'terraquilt {command}'. Check that its interpreter has the packages of "
            f"the plugin's requirements.txt, or install it anew. It said:\n{said.getvalue().strip()}"
        )


def _write_site() -> None:
    """Write the inputs that no tool makes: a line, a polygon, borehole logs and the conductivity of each class."""
    import shapely

    from ..io.vector.features import write_features

    write_features("line.gpkg", [shapely.LineString([(1, 4), (19, 12)])], {"name": ["A"]}, None)
    write_features("lens.gpkg", [shapely.Point(0, 0).buffer(9)], {"facies": ["sand"]}, None, "Polygon")
    Path("logs.csv").write_text("hole,x,y,elevation,from,to,value\nA,5.5,6.5,10,0,4,1\nA,5.5,6.5,10,4,10,0\n")
    Path("properties.csv").write_text("code,k\n0,0.1\n1,10\n")


def _sample(kind: str) -> None:
    """Write points from the image called `kind`, and a copy of it with a gap."""
    import shapely

    from ..io.raster.image import read_raster
    from ..io.raster.writer import write_image
    from ..io.vector.features import write_features

    image = read_raster(f"{kind}.tif", "image")
    _, y, x = image.grid.centres()
    rows, columns = zip(*((7 * n % len(y), 17 * n % len(x)) for n in range(40)))
    points = shapely.points(x[list(columns)], y[list(rows)])
    write_features(f"{kind}.gpkg", points, {"value": image.values[0, rows, columns]}, None, "Point")
    image.values[:, 16:24, 20:28] = float("nan")
    write_image(f"gappy_{kind}.tif", image.values, image.grid, image.categorical)
