"""Run a tool with and without one option, in this process, and read what it made."""

import contextlib
import functools
import io
import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyogrio
from rasters import load, opened

from terraquilt import definitions
from terraquilt.core.cli.main import main
from terraquilt.definitions.parameter import Kind

_FOLDER = tempfile.TemporaryDirectory(prefix="terraquilt-options-")
_EXTENSIONS = {
    Kind.RASTER_OUTPUT: ".tif",
    Kind.VECTOR_OUTPUT: ".gpkg",
    Kind.TABLE_OUTPUT: ".csv",
    Kind.HTML_OUTPUT: ".html",
    Kind.PICTURE_OUTPUT: ".png",
    Kind.FOLDER_OUTPUT: "",
}


@dataclass(frozen=True)
class Case:
    """The run with the option set to `value` (after), against the run without that (before).

    Both have the tool's BASE, or `on="values"` or `"3d"` its VALUES or SOLID laid over it, and then `given`, in which
    None takes an option away. The two results must differ, unless `same`. Functions take a `Run`.
    """

    value: object
    given: dict = field(default_factory=dict)
    on: str = "base"
    more: Callable | None = None  # a figure that the option raises
    less: Callable | None = None
    gives: Callable | None = None  # true after, and not before
    says: str = ""  # a text that is logged after, and not before
    needed: bool = False  # the run before is refused
    refused: bool = False  # the run after is refused, and `says` why
    same: bool = False


class File:
    """An input, which `write(path)` makes when a case first needs it."""

    def __init__(self, name, write):
        self._name, self._write = name, write

    @functools.cached_property
    def path(self):
        path = Path(tempfile.mkdtemp(dir=_FOLDER.name), self._name)
        self._write(path)
        return path

    def __str__(self):
        return str(self.path)


def text_file(name, text):
    return File(name, lambda path: path.write_text(text, encoding="utf-8"))


def made_by(tool, name="made.tif", **options):
    """Return the input that is another tool's OUTPUT."""

    def write(path):
        code, log, _ = _command(tool, (*_words(tool, options), "--output", str(path)))
        assert code == 0, log

    return File(name, write)


@dataclass(frozen=True)
class Run:
    code: int
    log: str
    results: dict  # the texts that the command printed, by name
    paths: dict  # of the outputs, by name

    @functools.cached_property
    def values(self):
        """OUTPUT as (band, y, x), with NaN for nodata."""
        return self.raster("output")

    def raster(self, name):
        return load(self.paths[name])

    def place(self, name="output"):
        """Return a raster's bounds, cell size and CRS, and our tag but for the settings that it only repeats."""
        with opened(self.paths[name]) as dataset:
            tag = json.loads(dataset.tags().get("TERRAQUILT", "{}"))
            found = {"bounds": tuple(dataset.bounds), "cell_size": dataset.res[0], "crs": str(dataset.crs)}
        repeated = ("parameters", "seed", "targets", "fingerprint")
        return found | {key: value for key, value in tag.items() if key not in repeated}

    def table(self, name="output"):
        """Return the columns of a table or layer, with the geometries as WKB."""
        typed = {"AUTODETECT_TYPE": "YES"} if self.paths[name].suffix == ".csv" else {}
        meta, _, geometries, columns = pyogrio.raw.read(self.paths[name], **typed)
        return dict(zip(meta["fields"], columns)) | {"geometry": geometries, "crs": meta["crs"]}

    def text(self, name="output"):
        return self.paths[name].read_text(encoding="utf-8")

    @functools.cached_property
    def content(self):
        """All that was made, for comparing. A page repeats its settings, so a case must say what it looks for there."""
        return [self.results, *(self._content(name, path) for name, path in self.paths.items() if path.exists())]

    def _content(self, name, path):
        if path.suffix == ".tif":
            return self.place(name), np.nan_to_num(self.raster(name), nan=-1e30).tobytes()
        if path.suffix == ".gpkg":
            return repr({key: np.asarray(column).tolist() for key, column in self.table(name).items()})
        if path.is_dir():  # without the first line, which may hold the time
            files = (file for file in path.rglob("*") if file.is_file())
            return {file.relative_to(path): file.read_bytes().partition(b"\n")[2] for file in files}
        return None if path.suffix == ".html" else path.read_bytes()


def run(tool, options, spell=None):
    """Run a tool, once for equal options. An optional output is asked for by True, or by a file's name.

    `spell(tool, options)` returns the words of the inputs, if another program is to choose them.
    """
    outputs = {}
    for parameter in definitions.tool(tool).parameters:
        asked = options.get(parameter.name) or parameter.required
        if parameter.kind.is_output and asked:
            ending = _EXTENSIONS.get(parameter.kind, "." + "".join(parameter.extensions[:1]))
            outputs[parameter] = asked if isinstance(asked, str) else parameter.name + ending
    return _run(tool, (spell or _words)(tool, options), tuple(outputs.items()))


@functools.cache
def _run(tool, words, outputs):
    folder = Path(tempfile.mkdtemp(dir=_FOLDER.name))
    words += tuple(word for parameter, name in outputs for word in (parameter.flag, str(folder / name)))
    code, log, printed = _command(tool, words)
    assert "Traceback" not in log, log
    results = dict(line.split(": ", 1) for line in printed.replace(str(folder), "").splitlines() if ": " in line)
    return Run(code, log, results, {parameter.name: folder / name for parameter, name in outputs})


def _words(tool, options):
    parameters = {parameter.name: parameter for parameter in definitions.tool(tool).parameters}
    words = []
    for name, value in sorted(options.items()):
        parameter = parameters[name]
        if value is None or parameter.kind.is_output:
            continue
        if parameter.kind is Kind.BOOLEAN:
            words.append(parameter.flag if value else f"--no-{parameter.flag[2:]}")
        elif parameter.kind is Kind.EXTENT:
            words += [parameter.flag, *map(str, value)]
        else:
            words += [f"{parameter.flag}={item}" for item in (value if isinstance(value, tuple | list) else [value])]
    return tuple(words)


def _command(tool, words):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()) as log:
        code = main([tool, *words])
    return code, log.getvalue(), printed.getvalue()
