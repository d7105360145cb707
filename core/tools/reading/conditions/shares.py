"""Soft data and target proportions, from rasters, tables and text."""

import logging

import numpy as np

from ....classes import listing
from ....errors import TerraquiltError
from ....grid import Grid
from ....io.raster.warp import Maps, field_on_grid, is_raster, open_maps
from ....io.tables.proportions import Classes, parse_proportions, read_proportion_table
from ....options import SiteOptions
from ....simulate.conditions.probabilities import unit_of
from ...settings import names_a_layer

log = logging.getLogger(__name__)

Shares = dict[float, np.ndarray | float]


def read_soft_map(options: SiteOptions, grid: Grid, classes: Classes) -> Shares:
    """Return each class's probabilities in the raster of soft data, if there is one."""
    if not options.soft_data or not is_raster(options.soft_data):
        return {}
    return _from_raster(options.soft_data, "soft data", grid, classes, options.soft_class)


def from_boreholes(options: SiteOptions) -> bool:
    """Whether the proportions are to be drawn from the hard data."""
    return str(options.proportions).strip().lower() in ("boreholes", "borehole")


def read_proportions(options: SiteOptions, grid: Grid, classes: Classes) -> Shares:
    """Return the target shares that a text, a table or a raster gives."""
    given = options.proportions
    if not given or from_boreholes(options):
        return {}
    if not names_a_layer(given):
        return dict(parse_proportions(given, classes))
    if is_raster(given):
        return _from_raster(given, "proportions", grid, classes, options.soft_class, only_if_needed=True)
    return dict(read_proportion_table(given, grid, classes))


def _from_raster(
    path: str, name: str, grid: Grid, classes: Classes, soft_class: str | None, only_if_needed: bool = False
) -> Shares:
    """With `only_if_needed`, the soft class serves a raster only if that has one band, and does not name it."""
    with open_maps(path, f"raster of {name}") as maps:
        listed = classes.listed(soft_class)
        layers = grid.shape[0]
        if not maps.header and maps.grid.shape[0] == 1 < layers and maps.count not in (len(listed), len(classes.codes)):
            maps = (
                maps.as_layers_of(grid) if maps.count in (layers * len(listed), layers * len(classes.codes)) else maps
            )
        named = _named_fields(maps, classes)
        if only_if_needed and (named or maps.fields > 1):
            listed = []
        fields = _fields(maps, named, listed, classes)
        log.info("The %s is read as that of class %s.", maps.label, listing(np.array(list(fields))))
        shares = np.stack([field_on_grid(maps, field, grid) for field in fields.values()])
        shares /= unit_of(shares, f"values of the {maps.label}")
        return dict(zip(fields, shares, strict=True))


def _named_fields(maps: Maps, classes: Classes) -> dict[float, int]:
    """Return the field of each class that the raster's tag or the names of its bands tell."""
    header = maps.header
    if header and header.maps:
        fields = [field for field, entry in enumerate(header.maps) if entry["kind"] == "probability"]
        if header.categorical and fields:
            codes = [classes.code(str(code), f"class of the {maps.label}") for code in header.classes]
            return dict(zip(codes, fields))
    names = [maps.names[maps.bands(field)[0] - 1].partition(", layer 1")[0] for field in range(maps.fields)]
    found = {classes.find(name): field for field, name in enumerate(names)}
    return {code: field for code, field in found.items() if code is not None}


def _fields(maps: Maps, named: dict[float, int], listed: list[float], classes: Classes) -> dict[float, int]:
    """Return the field that holds each class's probability."""
    if named and set(listed) <= set(named):
        return {code: named[code] for code in listed or named}
    if len(listed) == maps.fields:
        return {code: field for field, code in enumerate(listed)}
    exceeding = [f for f, entry in enumerate(maps.header.maps if maps.header else ()) if entry["kind"] == "exceedance"]
    if len(listed) == len(exceeding) == 1:
        return {listed[0]: exceeding[0]}
    if maps.fields == len(classes.codes) and len(listed) <= 1 and not (maps.header and maps.header.maps):
        return {code: field for field, code in enumerate(classes.codes)}
    raise TerraquiltError(
        f"The {maps.label} has {maps.fields} band(s), and does not say whose probabilities they are. Set the soft "
        f"class (SOFT_CLASS) to the class of each band, or give a band for each of the classes {classes.listing()}."
    )
