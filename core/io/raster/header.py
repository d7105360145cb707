"""What a GeoTIFF of ours says about itself, in the JSON of its TERRAQUILT tag."""

import json
from dataclasses import dataclass, field
from typing import Any

from ...errors import TerraquiltError
from ...grid import Grid

TAG = "TERRAQUILT"
FORMAT = 1

Colour = tuple[int, ...]  # red, green, blue and alpha, from 0 to 255


@dataclass(frozen=True)
class Legend:
    """The names and colours of classes, by code. Either may be missing."""

    names: dict[Any, str] = field(default_factory=dict)
    colours: dict[Any, Colour] = field(default_factory=dict)


@dataclass(frozen=True)
class Header:
    """Bands run realization by realization, then variable by variable, then from the bottom layer up."""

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


def code_of(value: float) -> float:
    """Return a class code as a plain number, whole if it can be."""
    return int(value) if float(value).is_integer() else float(value)


def encode(header: Header, grid: Grid) -> str:
    """Return the tag's text."""
    colours = {code: "#" + bytes(colour[:3]).hex() for code, colour in header.legend.colours.items()}
    entries = {
        "format": FORMAT,
        "content": header.content,
        "variable_type": {True: "categorical", False: "continuous", None: None}[header.categorical],
        "classes": [
            {"code": code, "name": header.legend.names.get(code), "colour": colours.get(code)}
            for code in map(code_of, header.classes)
        ],
        "realizations": header.realizations,
        "variables": header.variables,
        "layers": grid.shape[0],
        "z_origin": grid.z_origin,
        "z_size": grid.z_size,
        "georeferenced": grid.georeferenced,
        "tool": header.tool,
        "parameters": header.parameters,
        "seed": header.seed,
        **({"maps": header.maps} if header.maps else {}),
    }
    # GDAL escapes its tags as XML, which mangles entities in names: leave it nothing to escape.
    text = json.dumps(entries, default=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))
    return text.replace("&", r"\u0026").replace("<", r"\u003c").replace(">", r"\u003e")


def decode(text: str, label: str) -> tuple[Header, Layering]:
    """Read the tag's text. `label` names the file in errors."""
    try:
        entries = json.loads(text)
        if entries["format"] <= FORMAT:
            return _header(entries), Layering(
                int(entries["layers"]), float(entries["z_origin"]), float(entries["z_size"]), entries["georeferenced"]
            )
    except (ValueError, KeyError, TypeError) as error:
        raise TerraquiltError(
            f"The {label} has a damaged {TAG} tag. Make the file again, or remove the tag with gdal_edit -unsetmd."
        ) from error
    raise TerraquiltError(
        f"The {label} has format version {entries['format']}, and this Terraquilt reads up to {FORMAT}. Upgrade it."
    )


def _header(entries: dict[str, Any]) -> Header:
    classes = entries["classes"]
    return Header(
        content=entries["content"],
        categorical={"categorical": True, "continuous": False, None: None}[entries["variable_type"]],
        classes=tuple(code_of(entry["code"]) for entry in classes),
        legend=Legend(
            {entry["code"]: str(entry["name"]) for entry in classes if entry["name"]},
            {entry["code"]: (*bytes.fromhex(entry["colour"][1:]), 255) for entry in classes if entry["colour"]},
        ),
        realizations=int(entries["realizations"]),
        variables=int(entries["variables"]),
        tool=str(entries["tool"]),
        parameters=dict(entries["parameters"]),
        seed=entries["seed"],
        maps=tuple(entries.get("maps", ())),
    )
