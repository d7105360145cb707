"""The boreholes near a live section, moved onto it. QGIS's own profile shows only those that the line hits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeedback,
    QgsGeometry,
    QgsPointXY,
    QgsProfileRequest,
    QgsTextFormat,
    QgsTextRenderer,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtCore import QLineF, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QPen

from ...definitions.colours import NO_CLASS
from .cut import Point
from .renderers import Colouring

_OUTLINE_MM, _CORE_MM = 2.0, 1.4
_NAME_POINTS, _NAME_MM = 7, 2.8  # the size of a name, and the width that it takes

Vertex = tuple[float, float, float]


class _Bed(NamedTuple):
    hole: str
    piece: QLineF  # in distance and elevation
    colour: QColor


class NearbyHoles:
    """One layer of boreholes. It is made on the main thread, and read on another."""

    def __init__(self, layer: QgsVectorLayer, request: QgsProfileRequest) -> None:
        self._source = QgsVectorLayerFeatureSource(layer)
        self._request = QgsFeatureRequest().setDestinationCrs(request.crs(), request.transformContext())
        self.has_classes = "class_name" in layer.fields().names()
        self._beds: list[_Bed] = []

    def read(self, vertices: list[Point], reach: float, colour_of: Colouring, feedback: QgsFeedback) -> None:
        """Keep the pieces whose middle is within `reach` of the line."""
        line = QgsGeometry.fromPolylineXY([QgsPointXY(*vertex) for vertex in vertices])
        self._beds = []
        for feature in self._source.getFeatures(self._request.setFilterRect(line.boundingBox().buffered(reach))):
            if feedback.isCanceled():
                return
            for top, bottom, value in _pieces(feature):
                middle = QgsPointXY((top[0] + bottom[0]) / 2, (top[1] + bottom[1]) / 2)
                if line.closestSegmentWithContext(middle)[0] <= reach**2:
                    ends = (QPointF(_distance_of(x, y, line), z) for x, y, z in (top, bottom))
                    colour = QColor(*colour_of(value))
                    colour = colour if colour.alpha() else QColor(NO_CLASS)
                    self._beds.append(_Bed(str(feature["hole"] or ""), QLineF(*ends), colour))

    def elevations(self) -> list[float]:
        return [elevation for bed in self._beds for elevation in (bed.piece.y1(), bed.piece.y2())]

    def draw(self, context: Any) -> None:
        render, to_pixels = context.renderContext(), context.worldTransform()
        painter, per_mm = render.painter(), render.scaleFactor()
        for width in (_OUTLINE_MM, _CORE_MM):
            for bed in self._beds:
                colour = bed.colour if width == _CORE_MM else QColor("black")
                painter.setPen(QPen(colour, width * per_mm, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
                painter.drawLine(to_pixels.map(bed.piece))
        collars = {
            bed.hole: to_pixels.map(bed.piece.p1()) for bed in sorted(self._beds, key=lambda own: own.piece.y1())
        }
        lettering, free_from = QgsTextFormat(), -math.inf
        lettering.setSize(_NAME_POINTS)
        for name, collar in sorted(collars.items(), key=lambda named: named[1].x()):
            if collar.x() >= free_from:  # zooming in makes room for the others
                free_from, start = collar.x() + _NAME_MM * per_mm, collar + QPointF(per_mm, -per_mm)
                QgsTextRenderer.drawText(
                    start, math.pi / 2, Qgis.TextHorizontalAlignment.Left, [name], render, lettering
                )


def _distance_of(x: float, y: float, line: QgsGeometry) -> float:
    return float(line.lineLocatePoint(QgsGeometry.fromPointXY(QgsPointXY(x, y))))


def _pieces(feature: QgsFeature) -> Iterator[tuple[Vertex, Vertex, float]]:
    """Yield the straight pieces of an interval with its value, and the ignored beds above and below it with NaN."""
    vertices = [(vertex.x(), vertex.y(), vertex.z()) for vertex in feature.geometry().vertices()]
    if len(vertices) < 2 or math.isnan(vertices[0][2]):
        return
    for top, bottom in zip(vertices, vertices[1:]):
        yield top, bottom, _number(feature, "value")
    if above := _beyond(vertices[1], vertices[0], _number(feature, "ignored_above")):
        yield above, vertices[0], math.nan
    if below := _beyond(vertices[-2], vertices[-1], _number(feature, "ignored_below")):
        yield vertices[-1], below, math.nan


def _beyond(start: Vertex, end: Vertex, length: float) -> Vertex | None:
    if not length > 0 or start == end:
        return None
    x, y, z = (last + (last - first) * length / math.dist(start, end) for first, last in zip(start, end))
    return x, y, z


def _number(feature: QgsFeature, field: str) -> float:
    value = feature[field] if feature.fieldNameIndex(field) >= 0 else None
    return float(value) if isinstance(value, (int, float)) else math.nan
