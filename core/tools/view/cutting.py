"""What section, slice and scene share: the fields that the picture shows, the surfaces, and the output's header."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....definitions.colours import class_colours
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import cell_in_metres, crs_name, is_projected, length_unit, true_north, vertical_unit
from ...io.quantities.units import FOOT
from ...io.raster.header import Header
from ...io.raster.stacks.volume import Volume
from ...io.raster.warp import read_elevation_map
from ...io.tables.fields import folded
from ...io.vector.shapes import Line
from ...options import SceneOptions, SectionOptions, SliceOptions
from ...report.view.maps import MapFrame
from ...report.view.panels import Key, Panel
from ...variable import number_text

_MAX_PANELS = 6
_MAX_HEIGHTS_AWAY = 3  # of the grid: the ground may lie well above a deep aquifer
_UNITS = {"m": 1, "ft": FOOT, "km": 1000}  # in metres
_USUAL_MAPS = ("class", "exceedance", "probability", "mean", "deviation")  # in the order that they are shown
_PROBABILITIES = ("exceedance", "probability")
_IN_THE_VALUES_UNIT = ("mean", "percentile")


def shown_fields(volume: Volume, options: SceneOptions | SectionOptions | SliceOptions) -> list[int]:
    """Return the fields of `volume` that the picture shows, in order."""
    header = volume.header
    if (options.realization or 1) > header.realizations:
        held = "is a summary" if header.maps else f"has {header.realizations} realization(s)"
        raise TerraquiltError(
            f"The {volume.label} {held}, so realization {options.realization} cannot be shown. Leave that number out."
        )
    first = ((options.realization or 1) - 1) * header.variables
    if options.map:
        return [first + _named_map(volume, options.map)]
    if not header.maps:
        return list(range(first, first + min(header.variables, _MAX_PANELS)))
    kinds = [entry["kind"] for entry in header.maps]
    usual = [place for kind in _USUAL_MAPS for place, own in enumerate(kinds) if own == kind]
    return usual[:_MAX_PANELS] or [0]


def _named_map(volume: Volume, text: str) -> int:
    names = _map_names(volume.header)
    if text.strip().isdecimal() and 1 <= int(text) <= len(names):
        return int(text) - 1
    wanted = folded(text)
    spellings = [folded(name) for name in names]
    found = [place for place, name in enumerate(names) if f"({text.strip()})" in name]  # case first, since mG is not Mg
    found = found or [place for place, name in enumerate(spellings) if wanted == name or f"({wanted})" in name]
    found = found or [place for place, name in enumerate(spellings) if wanted in name]
    if len(found) != 1:
        listed = "; ".join(f"{number} for {name}" for number, name in enumerate(names, 1))
        cause = "several maps" if found else "no map"
        raise TerraquiltError(f"The {volume.label} has {cause} called {text!r}. Give a name or a number: {listed}.")
    return found[0]


def _map_names(header: Header) -> list[str]:
    if header.maps:
        return [entry["name"] for entry in header.maps]
    return [header.variable_name(variable) for variable in range(header.variables)]


def key_of(header: Header) -> Key:
    """Return the names and colours of the classes, or nothing for continuous values."""
    colours = class_colours(header.classes, header.legend.colours)
    return {
        code: (header.legend.names.get(code) or number_text(code), colour)
        for code, colour in zip(header.classes if header.categorical else (), colours, strict=False)
    }


def panel_of(header: Header, field: int, values: np.ndarray) -> Panel:
    """Describe the cut `values` of a field."""
    realization, variable = divmod(field, header.variables)
    quantity, unit = str(header.parameters.get("quantity") or "").partition(", ")[0], header.parameters.get("unit")
    unit = f" ({unit})" if unit else ""
    if not header.maps:
        title = "Image" if header.content == "image" else f"Realization {header.numbers[realization] + 1}"
        title += f", {header.variable_name(variable)}" if header.variables > 1 else ""
        key = key_of(header.of_variable(variable))
        if quantity and not key:
            title = f"{quantity[:1].upper()}{quantity[1:]}{unit}" + ("" if title == "Image" else f", {title.lower()}")
        return Panel(title, values, key=key, like_boreholes=variable == 0)
    name, kind = header.maps[field]["name"], header.maps[field]["kind"]
    if kind in (*_IN_THE_VALUES_UNIT, "deviation"):
        name += f" of {quantity}{unit}" if quantity else unit
    return Panel(
        name[:1].upper() + name[1:],
        values,
        key=key_of(header.of_variable(field)) if kind == "class" else {},
        limits=(0, 1) if kind in _PROBABILITIES else None,
        like_boreholes=kind in _IN_THE_VALUES_UNIT and (not header.joint or header.joint[field] == header.joint[0]),
    )


def caveat_of(header: Header) -> str:
    """Return what the name of a quantity says after its comma, as a sentence for every picture of it."""
    caveat = str(header.parameters.get("quantity") or "").partition(", ")[2]
    return caveat and f" {caveat[0].upper()}{caveat[1:]}."


def cut_header(volume: Volume, tool: str, parameters: dict[str, object]) -> Header:
    """Return the header of a cut through all fields of `volume`."""
    parameters = parameters | volume.header.meaning
    return replace(volume.header, tool=tool, parameters=parameters, targets=None, data_summary={}, surfaces=None)


def surface_on(path: str, grid: Grid, role: str) -> np.ndarray:
    """Return the (y, x) elevations of a surface, in the unit of the layers."""
    surface = read_elevation_map(path, role, grid)
    require_near_layers(surface, grid, f"{role} '{path}'")
    return np.asarray(surface, float)


def require_near_layers(elevations: np.ndarray, grid: Grid, label: str) -> None:
    """Refuse elevations that must be in another unit or from another datum than the layers'."""
    low, high = float(np.nanmin(elevations)), float(np.nanmax(elevations))
    height = grid.shape[0] * grid.z_size
    if low > grid.z_origin + (1 + _MAX_HEIGHTS_AWAY) * height or high < grid.z_origin - _MAX_HEIGHTS_AWAY * height:
        raise TerraquiltError(
            f"The {label} lies at {low:g} to {high:g}, far from the layers, which reach from "
            f"{grid.z_origin:g} to {grid.z_origin + height:g}. Check that both have the same unit and datum."
        )


def frame_of(grid: Grid) -> MapFrame:
    """Return what a map of `grid` needs for its scale bar and its north arrow."""
    if not grid.crs:
        return MapFrame(grid.bounds, (1, 1), unit="", reference="")
    north = true_north(grid.crs, (grid.west + grid.east) / 2, (grid.south + grid.north) / 2)
    return MapFrame(grid.bounds, ground_scale(grid), _symbol(length_unit(grid.crs)), crs_name(grid.crs), north)


def elevation_symbol(grid: Grid) -> str:
    """Return the symbol of the unit of elevations, or '' if that is unknown."""
    return _symbol(vertical_unit(grid))


def _symbol(metres: float | None) -> str:
    return next((symbol for symbol, size in _UNITS.items() if metres and abs(metres / size - 1) < 1e-4), "")


def checked_exaggeration(given: float | None) -> float | None:
    """Return the vertical exaggeration that was given, if any."""
    if given == 0:
        raise TerraquiltError("The vertical exaggeration is 0. Give 1 for true scale, or leave it out.")
    return given


def line_names(lines: Sequence[Line]) -> list[str]:
    """Return the name of each line: its own, or letters as on a geological map."""
    letters = (chr(ord("A") + place % 26) + str(place // 26 or "") for place in range(len(lines)))
    return [line.name or f"{letter}–{letter}′" for line, letter in zip(lines, letters)]


def ground_scale(grid: Grid) -> tuple[float, float]:
    """Return the length of one unit of x and of y. Degrees are turned into metres."""
    if not grid.crs or is_projected(grid.crs):
        return 1, 1
    width, height = cell_in_metres(grid)
    return width / grid.cell_width, height / grid.cell_height
