"""How a tool is described. QGIS's form, the command's options and the reference are all made from this."""

from __future__ import annotations

import enum
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


class Kind(enum.Enum):
    """What a parameter holds. The command takes layers and outputs as paths."""

    RASTER = "raster"
    RASTERS = "rasters"
    POINTS = "point layer or table"
    POINTS_OR_LINES = "point layer, line layer or table"
    LINES = "line layer"
    POLYGONS = "polygon layer"
    GEOMETRIES = "point, line or polygon layer"
    TABLE = "table"
    LAYER = "raster, vector layer or table"
    NUMBER_OR_RASTER = "number or raster"
    TEXT_OR_LAYER = "text, raster or table"
    FILE = "file"
    FOLDER = "folder"
    FIELD = "field"
    FIELDS = "fields"
    NUMBER = "number"
    INTEGER = "whole number"
    BOOLEAN = "switch"
    CHOICE = "choice"
    CHOICES = "choices"
    TEXT = "text"
    EXTENT = "extent"
    CRS = "CRS"
    RASTER_OUTPUT = "raster output"
    VECTOR_OUTPUT = "vector output"
    TABLE_OUTPUT = "table output"
    HTML_OUTPUT = "HTML output"
    PICTURE_OUTPUT = "picture output"
    FILE_OUTPUT = "file output"
    FOLDER_OUTPUT = "folder output"

    @property
    def is_output(self) -> bool:
        """Whether the tool writes to the parameter's path."""
        return self.name.endswith("_OUTPUT")

    @property
    def is_input_path(self) -> bool:
        """Whether the parameter always names one or more files to read."""
        return self in _PATHS

    @property
    def may_be_input_path(self) -> bool:
        """Whether the parameter can name a file to read, if only in place of a number or a text."""
        return self.is_input_path or self in (Kind.NUMBER_OR_RASTER, Kind.TEXT_OR_LAYER)

    @property
    def is_list(self) -> bool:
        """Whether the parameter holds several values. The command hands them on as a tuple."""
        return self in (Kind.RASTERS, Kind.FIELDS, Kind.CHOICES)


_PATHS = (
    Kind.RASTER,
    Kind.RASTERS,
    Kind.POINTS,
    Kind.POINTS_OR_LINES,
    Kind.LINES,
    Kind.POLYGONS,
    Kind.GEOMETRIES,
    Kind.TABLE,
    Kind.LAYER,
    Kind.FILE,
    Kind.FOLDER,
)
PICTURE_EXTENSIONS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Parameter:
    """One input or output. `name` is Python's spelling; a `default` of None means automatic or absent."""

    name: str
    kind: Kind
    label: str
    help: str
    default: float | str | bool | tuple[str, ...] | None = None
    required: bool = False
    advanced: bool = False
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()  # saved models hold an option's place: only ever append
    parent: str = ""  # the layer that a field belongs to
    continues: str = ""  # of a list: the parameter whose further values it holds, as in `--input a.tif b.tif`
    extensions: tuple[str, ...] = ()  # of a file, without the dot; the first is the default
    layers: tuple[str, ...] = ()  # of an output that is a GeoPackage of several
    command_only: bool = False
    optional: bool = False  # of one with a default that was added to a released tool, whose saved models lack it
    dialog_default: int | None = None  # where QGIS's dialog starts, if scripts keep another default
    usual: bool = False  # of an optional output: QGIS's form writes it unless the user skips it

    @property
    def key(self) -> str:
        """The name in QGIS."""
        return self.name.upper()

    @property
    def is_mandatory(self) -> bool:
        """Whether QGIS wants a value. It calls a saved model invalid that lacks one, even where there is a default."""
        return self.required if self.default is None else not (self.advanced or self.command_only or self.optional)

    @property
    def flag(self) -> str:
        """The name in the command."""
        return "--" + self.name.replace("_", "-")


@dataclass(frozen=True)
class Result:
    """A value that a tool returns beside its files, for a model to pass on."""

    name: str
    kind: Kind
    label: str


@dataclass(frozen=True)
class Tool:
    """`terraquilt:<name>` in QGIS and `terraquilt <name>` in a shell."""

    name: str
    label: str
    group: str  # a key of groups.GROUPS
    summary: str
    help: str  # when to use it; paragraphs are parted by blank lines
    parameters: tuple[Parameter, ...]
    results: tuple[Result, ...] = ()
    tags: tuple[str, ...] = ()
    paper: str = ""
    guide: str = ""  # the page of docs/ that tells how to use it, without .md
    examples: tuple[str, ...] = ()  # of the command's options, on the files of core/bridge/rehearse.py, which runs them

    @property
    def continued(self) -> dict[str, str]:
        """The list that continues each parameter that has one."""
        return {parameter.continues: parameter.name for parameter in self.parameters if parameter.continues}

    def spread(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return `values` with all but the first of a parameter's moved to the list that continues it."""
        spread = dict(values)
        for name, rest in self.continued.items():
            if isinstance(values[name], (list, tuple)):
                spread[name], *others = values[name] or [None]
                given = values[rest] if isinstance(values[rest], (list, tuple)) else [values[rest]]
                spread[rest] = tuple(value for value in (*others, *given) if value is not None) or None
        return spread
