"""Check a tool's files before it starts: inputs exist, and outputs can be written without harming one."""

import argparse
import contextlib
import itertools
import os
import re
from collections.abc import Iterator

from ...definitions.parameter import Kind, Parameter, Tool
from ..errors import TerraquiltError
from ..io import output
from .options import is_input_path

# GDAL's names for what is no plain file, such as NETCDF:file:variable.
_CONNECTION = re.compile(r"/vsi|[A-Za-z][\w+]+:")


@contextlib.contextmanager
def checked_paths(tool: Tool, options: argparse.Namespace) -> Iterator[None]:
    """Check the paths in `options`. Readers go on to protect the files that an input refers to."""
    given = [(parameter, value) for parameter in tool.parameters if (value := getattr(options, parameter.name))]
    outputs = [(parameter, _file_of(path)) for parameter, path in given if parameter.kind.is_output]
    for (first, path), (second, other) in itertools.combinations(outputs, 2):
        if any(output.same_file(a, b) for a in _parts(path) for b in _parts(other)):
            raise TerraquiltError(f"{first.flag} and {second.flag} both write '{path}'. Give each its own file.")
    with output.planning(part for _, path in outputs for part in _parts(path)):
        for parameter, value in given:
            if is_input_path(parameter):
                for path in value if parameter.kind is Kind.RASTERS else [value]:
                    _check_input(parameter, path)
        for parameter, path in outputs:
            _check_output(parameter, path)
        yield


def _file_of(path: str) -> str:
    return path if os.path.exists(path) else path.partition("|layername=")[0]


def _parts(path: str) -> list[str]:
    stem, extension = os.path.splitext(path)
    return [path, *(stem + ending for ending in output.SHAPEFILE_PARTS if extension.lower() == ".shp")]


def _check_input(parameter: Parameter, path: str) -> None:
    file = _file_of(path)
    if not os.path.exists(file) and not _CONNECTION.match(file):
        name = parameter.name.replace("_", " ")
        raise TerraquiltError(
            f"The file '{file}', given as the {name} ({parameter.flag}), does not exist. Check the path."
        )
    output.protect(_parts(file), parameter.flag)


def _check_output(parameter: Parameter, path: str) -> None:
    output.check_writable(path)
    if "tif" in parameter.extensions:
        output.check_geotiff_name(path)
