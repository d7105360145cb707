"""What the bands of a result are: realization by realization, then variable by variable, then from the bottom up."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..tags import read_tags

_BOREHOLE_FIELDS = {"hole", "from_depth", "to_depth"}
_CHANCES = ("probability", "exceedance")


class Place(NamedTuple):
    """Which band of a result is meant. Each number counts from 0."""

    realization: int
    variable: int  # or map, of a summary
    layer: int


@dataclass(frozen=True)
class Result:
    """A raster of Terraquilt's, as its tags describe it."""

    tags: dict[str, Any]
    realizations: int
    variables: int
    layers: int
    z_origin: float
    z_size: float

    @property
    def is_by_depth(self) -> bool:
        """Whether it hangs from the ground, so that its elevations are minus the depths."""
        return bool(self.tags.get("parameters", {}).get("every_depth"))

    @property
    def has_elevations(self) -> bool:
        return self.layers > 1 and not self.is_by_depth

    def band(self, place: Place) -> int:
        return (place.realization * self.variables + place.variable) * self.layers + place.layer + 1

    def bands(self, place: Place) -> range:
        """Return the bands of all the layers of the field that holds `place`."""
        first = self.band(place._replace(layer=0))
        return range(first, first + self.layers)

    def shown(self, layer: QgsRasterLayer) -> Place:
        """Return the place of the band that `layer` shows."""
        bands = layer.renderer().usesBands() if layer.renderer() else []
        field, level = divmod(max(bands[0] if bands else 1, 1) - 1, self.layers)
        return Place(field // self.variables, field % self.variables, level)

    def names(self) -> list[str]:
        """Return the name of each map or variable."""
        named = self.tags.get("maps") or self.tags.get("joint") or ()
        return [str(entry["name"]) for entry in named] or [str(number + 1) for number in range(self.variables)]

    def is_chance(self, variable: int) -> bool:
        return bool(self.tags.get("maps")) and self.tags["maps"][variable]["kind"] in _CHANCES

    def classes(self, variable: int) -> list[dict[str, Any]]:
        """Return the classes that a variable has, or that a summary's map is about."""
        own = self.tags["joint"][variable] if self.tags.get("joint") else self.tags
        return list(own.get("classes") or ()) if own.get("variable_type") == "categorical" else []

    def holds_classes(self, variable: int) -> bool:
        maps = self.tags.get("maps")
        return bool(self.classes(variable)) and (not maps or maps[variable]["kind"] == "class")


def result_of(layer: QgsMapLayer | None) -> Result | None:
    """Return what a layer holds, or None if it is no result whose bands are as its tags say."""
    if not isinstance(layer, QgsRasterLayer) or not layer.isValid() or layer.providerType() != "gdal":
        return None
    try:
        state = os.stat(layer.source())
    except (OSError, ValueError):
        return None
    result = _described(layer.source(), state.st_mtime_ns, state.st_size)
    return result if result and result.realizations * result.variables * result.layers == layer.bandCount() else None


@functools.lru_cache(64)
def _described(path: str, modified: int, size: int) -> Result | None:
    tags = read_tags(path) if path.lower().endswith((".tif", ".tiff", ".vrt")) else {}
    try:
        counts = int(tags["realizations"]), int(tags["variables"]), int(tags["layers"])
        return Result(tags, *counts, float(tags["z_origin"]), float(tags["z_size"]))
    except (KeyError, TypeError, ValueError):
        return None


def holds_boreholes(layer: QgsMapLayer) -> bool:
    """Whether a layer has the lines that importboreholes writes."""
    return isinstance(layer, QgsVectorLayer) and layer.isSpatial() and set(layer.fields().names()) >= _BOREHOLE_FIELDS


def ticked_layers(project: QgsProject) -> list[QgsMapLayer]:
    """Return the layers that the map shows, from the top down."""
    root = project.layerTreeRoot()
    return [layer for layer in root.layerOrder() if (node := root.findLayer(layer)) and node.isVisible()]


def models_among(layers: list[QgsMapLayer]) -> list[tuple[QgsRasterLayer, Result]]:
    """Return the 3-D results that have true elevations."""
    return [(layer, result) for layer in layers if (result := result_of(layer)) and result.has_elevations]
