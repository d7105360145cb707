"""Run every tool once on small made-up inputs: that compiles the kernels, and proves the environment."""

import contextlib
import io
import itertools
import os
import tempfile
from pathlib import Path

from ... import definitions
from ...definitions.hydrology import NEED_MODFLOW
from ..cli.console import Console
from ..cli.main import main
from ..errors import TerraquiltError
from ..io.exchange.modflow.running import PROGRAM_VARIABLE

_SAMPLED = {"classes.tif", "values.tif"}  # images from which `_sample` makes more inputs


def run(console: Console, parent: str | None = None) -> None:
    """Rehearse in a new folder under `parent`."""
    home, has_modflow = os.getcwd(), bool(os.environ.get(PROGRAM_VARIABLE))
    lines = [line for line in commands() if has_modflow or line.split()[0] not in NEED_MODFLOW]
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        os.chdir(folder)
        try:
            _write_site()
            for done, command in enumerate(lines):
                console.advance(done / len(lines))
                if not done or command.split()[0] != lines[done - 1].split()[0]:
                    console.say("info", f"terraquilt {command.split()[0]}")
                _perform(command)
                for image in _outputs(command) & _SAMPLED:
                    _sample(Path(image).stem)
        finally:
            os.chdir(home)


def commands() -> list[str]:
    """Return the examples of all tools as command lines, each after those that write what it reads."""
    waiting = [f"{name} {example}" for name in definitions.tool_names() for example in definitions.tool(name).examples]
    waiting.sort(key=lambda line: not _outputs(line) & _SAMPLED)
    ordered: list[str] = []
    while waiting:
        unwritten = set().union(*map(_outputs, waiting))
        ordered.append(next(line for line in waiting if unwritten.isdisjoint(set(line.split()) - _outputs(line))))
        waiting.remove(ordered[-1])
    return ordered


def _outputs(line: str) -> set[str]:
    name, *words = line.split()
    flags = {parameter.flag for parameter in definitions.tool(name).parameters if parameter.kind.is_output}
    return {path for flag, path in itertools.pairwise(words) if flag in flags}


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
    Path("shores.csv").write_text('wkt,head\n"LINESTRING (0.5 0, 0.5 40)",2\n"LINESTRING (47.5 0, 47.5 40)",1\n')
    Path("heads.csv").write_text("x,y,head\n12.5,10.5,1.7\n30.5,25.5,1.4\n")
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
