"""Check a tool's files before it starts: inputs exist, and outputs can be written without harming one."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ...definitions.parameter import PICTURE_EXTENSIONS, Kind, Parameter, Tool
from ..errors import TerraquiltError
from ..io import output
from ..io.arrival import parts_of
from ..options import Options
from .settings import input_paths

# GDAL's names for what is no plain file, such as NETCDF:file:variable.
_CONNECTION = re.compile(r"/vsi|[A-Za-z][\w+]+:")


@contextlib.contextmanager
def checked_paths(tool: Tool, options: Options, released: output.Release = contextlib.nullcontext) -> Iterator[None]:
    """Check the paths in `options`. Readers go on to protect the files that an input refers to."""
    given = [(parameter, value) for parameter in tool.parameters if (value := getattr(options, parameter.name))]
    outputs = [(parameter, _file_of(path)) for parameter, path in given if parameter.kind.is_output]
    for (first, path), (second, other) in itertools.combinations(outputs, 2):
        if any(output.same_file(a, b) for a in _parts(path) for b in _parts(other)):
            raise TerraquiltError(f"{first.flag} and {second.flag} both write '{path}'. Give each its own file.")
    with output.planning((part for _, path in outputs for part in _parts(path)), released):
        for parameter, value in given:
            for path in input_paths(parameter, value):
                _check_input(parameter, path)
                if parameter.kind is Kind.FOLDER:
                    _check_outside(parameter, path, outputs)
        for parameter, path in outputs:
            _check_output(parameter, path)
        existing = [path for _, path in outputs if os.path.isfile(path)]
        with released(existing):
            for path in existing:
                output.check_unlocked(path)
        yield


def _file_of(path: str) -> str:
    return path if os.path.exists(path) else path.partition("|layername=")[0]


def _parts(path: str) -> list[str]:
    return [path, *map(str, parts_of(Path(path))[1:])]


def _check_input(parameter: Parameter, path: str) -> None:
    file = _file_of(path)
    if not os.path.exists(file) and not _CONNECTION.match(file):
        name = parameter.name.replace("_", " ")
        what = "folder" if parameter.kind is Kind.FOLDER else "file"
        raise TerraquiltError(
            f"The {what} '{file}', given as the {name} ({parameter.flag}), does not exist. Check the path."
        )
    output.protect(_parts(file), parameter.flag)


def _check_outside(parameter: Parameter, folder: str, outputs: list[tuple[Parameter, str]]) -> None:
    """Refuse an input folder within an output folder, whose content the tool may replace."""
    for written, path in outputs:
        if written.kind is Kind.FOLDER_OUTPUT and Path(path).resolve() in Path(folder).resolve().parents:
            raise TerraquiltError(
                f"The input '{folder}' ({parameter.flag}) lies in the output folder '{path}', where it could be "
                "overwritten. Choose another output folder."
            )


def _check_output_folder(path: str) -> None:
    if os.path.isdir(path):
        if not os.access(path, os.W_OK | os.X_OK):
            raise TerraquiltError(f"The output folder '{path}' is read-only. Choose another.")
    elif os.path.exists(path):
        raise TerraquiltError(f"The output '{path}' is a file. Give the name of a folder.")
    else:
        output.check_writable(path)


def _check_output(parameter: Parameter, path: str) -> None:
    if parameter.kind is Kind.FOLDER_OUTPUT:
        _check_output_folder(path)
        return
    output.check_writable(path)
    if parameter.kind is Kind.PICTURE_OUTPUT and Path(path).suffix[1:].lower() not in PICTURE_EXTENSIONS:
        endings = ", ".join(f".{extension}" for extension in PICTURE_EXTENSIONS)
        raise TerraquiltError(f"The output '{path}' will be a picture. Give it a name that ends in one of {endings}.")
    if "tif" in parameter.extensions:
        output.check_geotiff_name(path)
