"""What a GeoTIFF of ours says about itself, in the JSON of its TERRAQUILT tag."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ...classes import number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ...site.layering import Surfaces
from ...targets import Targets

TAG = "TERRAQUILT"
FORMAT = 2  # of joint variables. Other files keep format 1, so that the first release still reads them

Colour = tuple[int, ...]  # red, green, blue and alpha, from 0 to 255


@dataclass(frozen=True)
class Legend:
    """The names and colours of classes, by code. Either may be missing."""

    names: dict[Any, str] = field(default_factory=dict)
    colours: dict[Any, Colour] = field(default_factory=dict)

    def label(self, code: float) -> str:
        """Return a class's code with its name, if it has one, as in "2 (sand)"."""
        return number_text(code) + (f" ({self.names[code]})" if code in self.names else "")


@dataclass(frozen=True)
class Band:
    """One of several variables that were simulated together."""

    name: str
    categorical: bool
    classes: tuple[float, ...] = ()
    legend: Legend = field(default_factory=Legend)


@dataclass(frozen=True)
class Header:
    """Bands run realization by realization, then variable by variable, then from the bottom layer up.

    With joint variables, `categorical`, `classes` and `legend` are the first's.
    """

    content: str = "realizations"  # or image, or summary
    categorical: bool | None = None
    classes: tuple[float, ...] = ()
    legend: Legend = field(default_factory=Legend)
    realizations: int = 1
    variables: int = 1
    tool: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)
    seed: int | None = None
    maps: tuple[dict[str, str], ...] = ()  # of a summary: the kind and name of each variable
    joint: tuple[Band, ...] = ()  # each variable, where they differ in kind or name
    targets: Targets | None = None
    data_summary: dict[str, Any] = field(default_factory=dict)  # what became of the rows of the hard data
    first_realization: int = 1  # the number in its run, from 1
    fingerprint: str = ""  # of what the run read, and of its settings
    surfaces: Surfaces | None = field(default=None, compare=False, repr=False)  # of a stack; not in the JSON

    @classmethod
    def of_bands(cls, bands: Sequence[Band], **others: Any) -> "Header":
        """Return the header of one variable, or of several joint ones."""
        first = bands[0]
        return cls(
            categorical=first.categorical,
            classes=first.classes,
            legend=first.legend,
            variables=len(bands),
            joint=tuple(bands) if len(bands) > 1 else (),
            **others,
        )

    @classmethod
    def of_probability(cls, name: str, tool: str, parameters: dict[str, Any]) -> "Header":
        """Return the header of a summary whose one map is the probability called `name`."""
        maps = ({"kind": "probability", "name": name},)
        return cls(content="summary", categorical=False, tool=tool, parameters=parameters, maps=maps)

    @property
    def meaning(self) -> dict[str, Any]:
        """The parameters that say what the values are, which a summary or a cut keeps."""
        return {name: text for name, text in self.parameters.items() if name in ("quantity", "unit")}

    @property
    def numbers(self) -> range:
        """The number of each realization in its run, from 0: the one that its seed is spawned with."""
        return range(self.first_realization - 1, self.first_realization - 1 + self.realizations)

    def of_variable(self, variable: int) -> "Header":
        """Return the header with the kind, classes and legend of variable number `variable`, from 0."""
        if not self.joint or not variable:
            return self
        band = self.joint[variable]
        targets = self.targets and Targets(self.targets.steered)
        return replace(self, categorical=band.categorical, classes=band.classes, legend=band.legend, targets=targets)

    def variable_name(self, variable: int) -> str:
        """Return the name of variable number `variable`, from 0."""
        return self.joint[variable].name if self.joint else f"band {variable + 1}"

    def bands(self, layers: int, realization: int, variable: int = 0) -> range:
        """Return the numbers, from 1, of the bands that hold the layers of one field."""
        first = (realization * self.variables + variable) * layers + 1
        return range(first, first + layers)


@dataclass(frozen=True)
class Layering:
    """The part of a grid that a GeoTIFF has no place for."""

    layers: int
    z_origin: float
    z_size: float
    georeferenced: bool
    z_unit: float | None = None


def colour_of(text: str) -> Colour:
    """Return the opaque colour that is written '#rrggbb'."""
    red, green, blue = bytes.fromhex(text[1:])
    return red, green, blue, 255


def code_of(value: float) -> float:
    """Return a class code as a plain number, whole if it can be."""
    return int(value) if float(value).is_integer() else float(value)


def encode(header: Header, grid: Grid) -> str:
    """Return the tag's text."""
    is_extension = header.content == "realizations" and header.first_realization > 1
    optional = {
        "maps": header.maps,
        "joint": [{"name": band.name, **_kind_entries(band)} for band in header.joint],
        "targets": header.targets and asdict(header.targets),
        "data_summary": header.data_summary,
        "first_realization": header.first_realization if is_extension else None,
        "fingerprint": header.fingerprint,
        "z_unit": grid.z_unit,
    }
    entries = {
        "format": FORMAT if header.joint else 1,
        "content": header.content,
        **_kind_entries(header),
        "realizations": header.realizations,
        "variables": header.variables,
        "layers": grid.shape[0],
        "z_origin": grid.z_origin,
        "z_size": grid.z_size,
        "georeferenced": grid.georeferenced,
        "tool": header.tool,
        "parameters": header.parameters,
        "seed": header.seed,
        **{name: entry for name, entry in optional.items() if entry},
    }
    # GDAL escapes its tags as XML, which mangles entities in names: leave it nothing to escape.
    text = json.dumps(entries, default=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))
    return text.replace("&", r"\u0026").replace("<", r"\u003c").replace(">", r"\u003e")


def _kind_entries(variable: Header | Band) -> dict[str, Any]:
    colours = {code: "#" + bytes(colour[:3]).hex() for code, colour in variable.legend.colours.items()}
    return {
        "variable_type": {True: "categorical", False: "continuous", None: None}[variable.categorical],
        "classes": [
            {"code": code, "name": variable.legend.names.get(code), "colour": colours.get(code)}
            for code in map(code_of, variable.classes)
        ],
    }


def decode(text: str, label: str) -> tuple[Header, Layering]:
    """Read the tag's text. `label` names the file in errors."""
    try:
        entries = json.loads(text)
        if entries["format"] <= FORMAT:
            return _header(entries), Layering(
                int(entries["layers"]),
                float(entries["z_origin"]),
                float(entries["z_size"]),
                entries["georeferenced"],
                float(entries.get("z_unit", 0)) or None,
            )
    except (ValueError, KeyError, TypeError) as error:
        raise TerraquiltError(
            f"The {label} has a damaged {TAG} tag. Make the file again, or remove the tag with gdal_edit -unsetmd."
        ) from error
    raise TerraquiltError(
        f"The {label} has format version {entries['format']}, and this Terraquilt reads up to {FORMAT}. Upgrade it."
    )


def _header(entries: dict[str, Any]) -> Header:
    joint = tuple(Band(str(entry["name"]), **_kind(entry)) for entry in entries.get("joint", ()))
    if entries["content"] != "summary" and len(joint) not in (0, entries["variables"]):
        raise ValueError("the joint variables are not as many as the variables")
    aims = entries.get("targets")
    return Header(
        content=entries["content"],
        **_kind(entries),
        realizations=int(entries["realizations"]),
        variables=int(entries["variables"]),
        tool=str(entries["tool"]),
        parameters=dict(entries["parameters"]),
        seed=entries["seed"],
        maps=tuple(entries.get("maps", ())),
        joint=joint,
        targets=Targets(tuple(aims["steered"]), tuple(aims["shares"]), list(aims["blocks"])) if aims else None,
        data_summary=dict(entries.get("data_summary", {})),
        first_realization=int(entries.get("first_realization", 1)),
        fingerprint=str(entries.get("fingerprint", "")),
    )


def _kind(entries: dict[str, Any]) -> dict[str, Any]:
    classes = entries["classes"]
    return {
        "categorical": {"categorical": True, "continuous": False, None: None}[entries["variable_type"]],
        "classes": tuple(code_of(entry["code"]) for entry in classes),
        "legend": Legend(
            {entry["code"]: str(entry["name"]) for entry in classes if entry["name"]},
            {entry["code"]: colour_of(entry["colour"]) for entry in classes if entry["colour"]},
        ),
    }
