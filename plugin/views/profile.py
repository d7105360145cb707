"""Live sections: the 3-D results that the map shows, drawn in QGIS's Elevation Profile and so in print layouts."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    Qgis,
    QgsAbstractProfileGenerator,
    QgsAbstractProfileResults,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDoubleRange,
    QgsFeedback,
    QgsMessageLog,
    QgsPointXY,
    QgsProfileIdentifyResults,
    QgsProfileRequest,
    QgsProject,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QImage, QPainter

from ..tags import open_raster
from ..translation import tr
from . import renderers
from .cut import Cut, Point, cut_along, distances_along
from .profile_holes import NearbyHoles
from .result import Result, holds_boreholes, models_among, ticked_layers

SOURCE_ID = "terraquilt-sections"
# As in `section`: boreholes further off the line than this share of its length seldom look like the section.
_NEAR_SHARE = 0.02
_NEAR_CELLS = 2
_UNSET_TOLERANCE = 0.1  # QGIS's own, which would show no borehole
_ROOM_FOR_NAMES = 0.15  # of the section's height, above the highest collar


def new_generator(request: QgsProfileRequest) -> Generator | None:
    """Return the job that cuts the ticked results along the request's line, or None if there is nothing to cut."""
    layers = ticked_layers(QgsProject.instance())
    models, curve = models_among(layers), request.profileCurve()
    if not models or curve is None:
        return None
    line = curve.curveToLine()
    vertices = [(line.xAt(place), line.yAt(place)) for place in range(line.numPoints())]
    holes = [NearbyHoles(layer, request) for layer in layers if holds_boreholes(layer)]
    sections = [LiveSection(layer, result, request, vertices) for layer, result in reversed(models)]
    return Generator(sections, holes, vertices, request.tolerance() if request.tolerance() > _UNSET_TOLERANCE else 0)


class LiveSection:
    """One result along the line. It is made on the main thread, and read on another, where it touches no layer."""

    def __init__(
        self, layer: QgsRasterLayer, result: Result, request: QgsProfileRequest, vertices: list[Point]
    ) -> None:
        place = result.shown(layer)
        self.layer_id, self.result = layer.id(), result
        self.cut: Cut | None = None
        self.colour_of = renderers.colouring(layer, result, place)
        classes, holds_classes = result.classes(place.variable), result.holds_classes(place.variable)
        self._classes = classes if holds_classes else []
        self.class_colour_of = self.colour_of if holds_classes else renderers.class_colouring(classes)
        self._path, self._bands, self._is_in_degrees = layer.source(), result.bands(place), layer.crs().isGeographic()
        self._transform = QgsCoordinateTransform(request.crs(), layer.crs(), request.transformContext())
        self._vertices, self._plotted, self._image = vertices, distances_along(vertices), QImage()

    def read(self, feedback: QgsFeedback) -> None:
        """Read the cells under the line, and colour them."""
        points = (self._transform.transform(QgsPointXY(*vertex)) for vertex in self._vertices)
        vertices = [(point.x(), point.y()) for point in points]
        if dataset := open_raster(self._path):
            self.cut = cut_along(dataset, self._bands, vertices, self._is_in_degrees, feedback.isCanceled)
        if self.cut:
            columns, layers = self.cut.columns, self.result.layers
            pixels = b"".join(self.colour_of(column[level]) for level in reversed(range(layers)) for column in columns)
            self._image = QImage(pixels, len(columns), layers, 4 * len(columns), QImage.Format.Format_RGBA8888).copy()

    def elevations(self) -> list[float]:
        """Return the bottom and the top of the cells that have values, or nothing."""
        rows = zip(*self.cut.columns) if self.cut else ()
        known = [level for level, row in enumerate(rows) if not all(map(math.isnan, row))]
        return [self.result.z_origin + self.result.z_size * level for level in known[:1] + [n + 1 for n in known[-1:]]]

    def log_colouring(self, has_classes: bool) -> renderers.Colouring:
        """Return the colours of logs: those of their classes, also over a probability, or the ramp of the values."""
        return self.class_colour_of if has_classes or self.result.classes(0) else self.colour_of

    def cell_length(self) -> float:
        """Return a column's length in the plot's unit."""
        return self.cut.step * self._plotted[-1] / self.cut.reached[-1] if self.cut else 0

    def draw(self, context: Any) -> None:
        """Draw the part that is in view, leg by leg: in the plot's CRS each leg has a scale of its own."""
        if not (cut := self.cut):
            return
        painter, seen = context.renderContext().painter(), context.distanceRange()
        top = self.result.z_origin + self.result.layers * self.result.z_size
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for begun, ended, begun_at, ended_at in zip(cut.reached, cut.reached[1:], self._plotted, self._plotted[1:]):
            if ended <= begun or ended_at <= begun_at:
                continue
            stretch = (ended_at - begun_at) / (ended - begun)
            first = max(begun, cut.start, begun + (seen.lower() - begun_at) / stretch)
            last = min(ended, cut.start + cut.step * len(cut.columns), begun + (seen.upper() - begun_at) / stretch)
            if first < last:
                target = QRectF(begun_at + (first - begun) * stretch, top, (last - first) * stretch, 0)
                target.setBottom(self.result.z_origin)
                source = QRectF((first - cut.start) / cut.step, 0, (last - first) / cut.step, self.result.layers)
                painter.drawImage(context.worldTransform().mapRect(target.normalized()), self._image, source)

    def describe(self, distance: float, elevation: float) -> dict[str, Any] | None:
        """Return the cell at a place of the plot, if it has a value."""
        leg = next(
            (leg for leg, end in enumerate(self._plotted) if leg and self._plotted[leg - 1] <= distance < end), 0
        )
        if not (cut := self.cut) or not leg:
            return None
        share = (distance - self._plotted[leg - 1]) / (self._plotted[leg] - self._plotted[leg - 1])
        along = cut.reached[leg - 1] + share * (cut.reached[leg] - cut.reached[leg - 1])
        column = math.floor((along - cut.start) / cut.step)
        level = math.floor((elevation - self.result.z_origin) / self.result.z_size)
        is_inside = 0 <= column < len(cut.columns) and 0 <= level < self.result.layers
        if not is_inside or math.isnan(value := cut.columns[column][level]):
            return None
        name = next((entry["name"] for entry in self._classes if entry["code"] == value), None)
        return {"distance": distance, "elevation": elevation, "value": value, **({"class": name} if name else {})}


class Generator(QgsAbstractProfileGenerator):
    """QGIS runs it on a thread of its own."""

    def __init__(self, sections: list[LiveSection], holes: list[NearbyHoles], line: list[Point], reach: float) -> None:
        super().__init__()
        self.sections, self.holes = sections, holes
        self._line, self._reach, self._feedback = line, reach, QgsFeedback()

    def sourceId(self) -> str:
        return SOURCE_ID

    def feedback(self) -> QgsFeedback:
        return self._feedback

    def generateProfile(self, context: Any = None) -> bool:
        for section in self.sections:
            try:
                section.read(self._feedback)
            except (QgsCsException, RuntimeError) as error:
                message = tr("A live section could not be read: {cause}").format(cause=error)
                QgsMessageLog.logMessage(message, "Terraquilt", Qgis.MessageLevel.Warning)
        if crossed := [section for section in self.sections if section.elevations()]:
            usual = max(_NEAR_SHARE * distances_along(self._line)[-1], _NEAR_CELLS * crossed[-1].cell_length())
            for holes in self.holes:
                holes.read(
                    self._line, self._reach or usual, crossed[-1].log_colouring(holes.has_classes), self._feedback
                )
        return not self._feedback.isCanceled()

    def takeResults(self) -> Results:
        return Results(self.sections, self.holes)


class Results(QgsAbstractProfileResults):
    """The sections from the lowest layer of the map up, and the boreholes over them."""

    def __init__(self, sections: list[LiveSection], holes: list[NearbyHoles]) -> None:
        super().__init__()
        self.sections, self._holes = sections, holes
        ground = [elevation for section in sections for elevation in section.elevations()]
        logged = [elevation for own in holes for elevation in own.elevations()]
        self._range = QgsDoubleRange(math.inf, -math.inf)  # which widens no other source's
        if ground:
            low, high = min(ground + logged), max(ground + logged)
            self._range = QgsDoubleRange(
                low, max(high, max(logged, default=-math.inf) + _ROOM_FOR_NAMES * (high - low))
            )

    def type(self) -> str:
        return SOURCE_ID

    def zRange(self) -> QgsDoubleRange:
        return self._range

    def distanceToHeightMap(self) -> dict[float, float]:
        return {}  # a section has no one height at a distance

    def sampledPoints(self) -> list[Any]:
        return []

    def asGeometries(self) -> list[Any]:
        return []

    def renderResults(self, context: Any) -> None:
        painter, along, up = context.renderContext().painter(), context.distanceRange(), context.elevationRange()
        frame = QRectF(along.lower(), up.lower(), along.upper() - along.lower(), up.upper() - up.lower())
        parts: list[LiveSection | NearbyHoles] = [*self.sections, *self._holes]
        for part in parts:
            painter.save()
            painter.setClipRect(context.worldTransform().mapRect(frame))
            part.draw(context)
            painter.restore()

    def identify(self, *asked: Any) -> list[QgsProfileIdentifyResults]:
        """Answer a click. A dragged box comes as two ranges, and is not answered."""
        found = []
        for section in reversed(self.sections) if len(asked) == 2 else ():
            layer = QgsProject.instance().mapLayer(section.layer_id)
            if layer and (cell := section.describe(asked[0].distance(), asked[0].elevation())):
                found.append(QgsProfileIdentifyResults(layer, [cell]))
        return found
