"""Store a layer's style in its GeoPackage, where QGIS finds it: colours by name, on the map and in the 3-D view."""

import re
import sqlite3
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, tostring  # nosec B405

_TABLE = """
CREATE TABLE IF NOT EXISTS layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT, f_table_name TEXT,
    f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT, ui TEXT, update_time DATETIME
)"""
_LISTING = """
INSERT OR IGNORE INTO gpkg_contents (table_name, data_type, identifier)
VALUES ('layer_styles', 'attributes', 'layer_styles')
"""
_STYLE = """
INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML,
    useAsDefault) VALUES ('', '', :layer, 'geom', :layer, :style, 1)
"""
_HOLE_PIXELS = "5"
# An upright face gets little of a light from above, so most of its colour is its own.
_AMBIENT, _DIFFUSE = 0.8, 0.3


def store_style(
    database: sqlite3.Connection, layer: str, is_line: bool, colours: Mapping[str, str], view: Mapping[str, float]
) -> None:
    """Make `colours`, which are '#rrggbb' by the value of the field `name`, the default style of `layer`.

    The plugin opens the 3-D view with the numbers of `view`.
    """
    style = Element("qgis", version="3.22.0", styleCategories="Symbology|Symbology3D|CustomProperties|Elevation")
    style.extend([_on_the_map(is_line, colours), _in_the_view(is_line, colours)])
    SubElement(style, "elevation", clamping="Absolute", binding="Vertex", zscale="1", zoffset="0")
    properties = {f"terraquilt/{name}": f"{number:.10g}" for name, number in view.items()}
    properties["_include_in_elevation_profiles"] = "false"
    _add_options(SubElement(style, "customproperties"), properties)
    database.execute(_TABLE)
    database.execute(_LISTING)
    database.execute(_STYLE, {"layer": layer, "style": re.sub(r"[\x00-\x1f]", " ", tostring(style, "unicode"))})


def _on_the_map(is_line: bool, colours: Mapping[str, str]) -> Element:
    renderer = Element("renderer-v2", type="categorizedSymbol", attr="name")
    categories, symbols = SubElement(renderer, "categories"), SubElement(renderer, "symbols")
    for number, (name, colour) in enumerate(colours.items()):
        SubElement(categories, "category", value=name, label=name, symbol=str(number), render="true")
        symbol = SubElement(symbols, "symbol", type="line" if is_line else "fill", name=str(number), alpha="1")
        part = SubElement(symbol, "layer", {"class": "SimpleLine" if is_line else "SimpleFill", "enabled": "1"})
        keys = ("line_color",) if is_line else ("color", "outline_color")  # an upright face is all outline
        _add_options(part, dict.fromkeys(keys, _shade(colour, 1)))
    return renderer


def _in_the_view(is_line: bool, colours: Mapping[str, str]) -> Element:
    renderer = Element("renderer-3d", type="rulebased")
    SubElement(renderer, "vector-layer-3d-tiling", {"zoom-levels-count": "1"})  # so that all shows from any distance
    rules = SubElement(renderer, "rules", key="all")
    for colour, name in {colour: name for name, colour in colours.items()}.items():
        rule = SubElement(rules, "rule", key=colour, description=name, filter=f"\"colour\" = '{colour}'")
        kind, material = ("line", "simpleline") if is_line else ("polygon", "phong")
        symbol = SubElement(rule, "symbol", type=kind, material_type=material)
        shape = (
            {"simple-lines": "1", "width": _HOLE_PIXELS}
            if is_line
            else {"culling-mode": "no-culling", "rendered-facade": "3"}
        )
        SubElement(symbol, "data", {"alt-clamping": "absolute", "alt-binding": "vertex", **shape})
        ambient, diffuse = _shade(colour, 1 if is_line else _AMBIENT), _shade(colour, _DIFFUSE)
        SubElement(symbol, "material", ambient=ambient, diffuse=diffuse, specular="0,0,0,255", shininess="1")
    return renderer


def _add_options(parent: Element, options: Mapping[str, str]) -> None:
    listed = SubElement(parent, "Option", type="Map")
    for name, value in options.items():
        SubElement(listed, "Option", type="QString", name=name, value=value)


def _shade(colour: str, brightness: float) -> str:
    return ",".join(str(round(brightness * channel)) for channel in bytes.fromhex(colour[1:])) + ",255"
