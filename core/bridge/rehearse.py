"""Run the tools once on small made-up inputs: that compiles the kernels, and proves the environment."""

import contextlib
import io
import os
import tempfile

from ... import definitions
from ...definitions.shared import SIMULATION
from ..cli.console import Console
from ..cli.main import main
from ..errors import TerraquiltError

_GRID = "--columns 48 --rows 40 --seed 1"


def run(console: Console, parent: str | None = None) -> None:
    """Rehearse in a new folder under `parent`."""
    home, commands = os.getcwd(), _commands()
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        os.chdir(folder)
        try:
            for done, command in enumerate(commands):
                console.advance(done / len(commands))
                if not done or command.split()[0] != commands[done - 1].split()[0]:
                    console.say("info", f"terraquilt {command.split()[0]}")
                _perform(command)
                if command.startswith("gaussianfield"):
                    _sample("classes")
                    _sample("values")
        finally:
            os.chdir(home)


def _commands() -> list[str]:
    kinds = ("classes", "values")
    tools = map(definitions.tool, definitions.tool_names())
    methods = [tool.name for tool in tools if set(SIMULATION) <= set(tool.parameters)]
    return [
        f"makeimage {_GRID} --output classes.tif",
        f"makeimage {_GRID} --objects ellipses --output other_classes.tif",
        f"gaussianfield {_GRID} --output values.tif",
        *(
            f"{method} --training-image {kind}.tif --hard-data {kind}.gpkg --realizations 2 --seed 1 "
            f"--output {method}_{kind}.tif"
            for method in methods
            for kind in kinds
        ),
        *(f"fillgaps --input gappy_{kind}.tif --seed 1 --output filled.tif" for kind in kinds),
        "buildimage --plan classes.tif --west-east other_classes.tif --columns 12 --rows 12 --layers 8 --seed 1 "
        "--output solid.tif",
        "selectimage --candidates classes.tif other_classes.tif --hard-data classes.gpkg --output ranking.csv",
        "summarize --input quilt_classes.tif --output summary.tif",
        "validate --input quilt_classes.tif --training-image classes.tif --output report.html",
        "uphilleffort --input quilt_values.tif --output efforts.xlsx",
        "exportgslib --input classes.tif --output classes.gslib",
        "importgslib --input classes.gslib --output imported.tif",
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
