"""Spell a filled form as the arguments of the command `terraquilt`."""

from __future__ import annotations

import functools
import os
import re
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRasterLayer,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QThread, QVariant

from ..definitions.parameter import Kind, Parameter
from ..plugin.engine import ask_engine
from ..plugin.export.rasters import crs_text, export_raster
from ..plugin.export.vectors import export_features
from ..plugin.interpreter import engine_python
from ..plugin.loaded import reads_one_of
from ..plugin.translation import tr
from .described import DescribedAlgorithm
from .form import FEATURE_TYPES, typed_twin
from .plain_files import is_plain_file
from .spelling import as_the_form_spells, choice_named, listed

_ANY_LAYER = (Kind.LAYER, Kind.TEXT_OR_LAYER)
_LAYERS = (Kind.RASTER, Kind.RASTERS, Kind.NUMBER_OR_RASTER, *_ANY_LAYER, *FEATURE_TYPES)
_FILE_OUTPUTS = (Kind.HTML_OUTPUT, Kind.PICTURE_OUTPUT, Kind.FILE_OUTPUT, Kind.FOLDER_OUTPUT)
# These rasters show patterns, and have no place on the grid.
_PATTERNS = ("TRAINING_IMAGE", "OTHER_IMAGES", "IMAGE_AUXILIARY", "CANDIDATES", "PLAN", "WEST_EAST", "NORTH_SOUTH")


class Command:
    """The `arguments` for one run, and the paths of its `outputs` by parameter. Layers are exported on the way."""

    def __init__(
        self,
        algorithm: DescribedAlgorithm,
        values: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self._algorithm, self._context, self._feedback = algorithm, context, feedback
        self._values = as_the_form_spells(algorithm.shown, values, context)
        self.outputs: dict[Parameter, str] = {}
        self.arguments = [algorithm.tool.name]
        for parameter in algorithm.shown:
            self.arguments += self._output(parameter) if parameter.kind.is_output else self._input(parameter)
        self._refuse_overwriting_layers()
        self._warn_of_points_on_a_plain_image()

    def _is_given(self, key: str) -> bool:
        value = self._values.get(key)
        if isinstance(value, QgsProperty):
            value = value.value(self._context.expressionContext())[0]
        if isinstance(value, QgsCoordinateReferenceSystem):
            return value.isValid()
        is_null = value is None or (isinstance(value, (QVariant, QgsRectangle)) and value.isNull())
        return not is_null and not (isinstance(value, (str, list)) and not value)

    def _read(self, reader: str, key: str, *more: object) -> Any:
        return getattr(self._algorithm, f"parameterAs{reader}")(self._values, key, self._context, *more)

    def _input(self, parameter: Parameter) -> list[str]:
        kind, key = parameter.kind, parameter.key
        if kind is Kind.CRS and not self._is_given(key):
            crs = self._extent_crs()
            return [parameter.flag, crs_text(crs)] if crs.isValid() else []
        if key == "THREADS" and not self._is_given(key) and hasattr(self._context, "maximumThreads"):
            most = self._context.maximumThreads()  # from Algorithm Settings, where the default is every processor
            return [parameter.flag, str(most)] if most > 0 and most != QThread.idealThreadCount() else []
        twin = typed_twin(parameter)
        if twin and self._is_given(twin.key):
            if not self._is_given(key):
                return [f"{parameter.flag}={self._text(twin)}"]
            if self._values[twin.key] != parameter.default:
                message = tr("“{label}” is given both as a layer and as a value. Clear one of the two.")
                raise QgsProcessingException(message.format(label=tr(parameter.label)))
        if not self._is_given(key):
            if parameter.required and parameter.default is None:
                raise QgsProcessingException(tr("“{label}” is required.").format(label=tr(parameter.label)))
            return []
        if kind is Kind.BOOLEAN:
            switch = self._read("Boolean", key)
            return [] if switch == parameter.default else [parameter.flag if switch else f"--no-{parameter.flag[2:]}"]
        if kind is Kind.EXTENT:
            return [parameter.flag, *self._extent(parameter)]
        words = []
        for text in self._texts(parameter):
            words += [f"{parameter.flag}={text}"] if text.startswith("-") else [parameter.flag, text]
        return words

    def _texts(self, parameter: Parameter) -> list[str]:
        """Return the text of each of a parameter's values."""
        value = self._values.get(parameter.key)
        if parameter.kind is Kind.RASTERS:
            return self._rasters(parameter)
        if parameter.kind is Kind.FIELDS:
            return listed(value, ";", self._context)
        if parameter.kind is Kind.CHOICES:
            return [choice_named(parameter, str(place)) for place in self._values[parameter.key]]
        return [self._text(parameter)]

    def _text(self, parameter: Parameter) -> str:
        kind, key = parameter.kind, parameter.key
        if is_plain_file(parameter, self._values[key], self._context):
            return os.path.abspath(self._values[key])
        if kind in (Kind.RASTER, Kind.NUMBER_OR_RASTER):
            return self._raster(parameter, self._read("RasterLayer", key))
        if kind in _ANY_LAYER and isinstance(layer := self._read("Layer", key), QgsRasterLayer):
            return self._raster(parameter, layer)
        if kind in FEATURE_TYPES or kind in _ANY_LAYER:
            source = self._read("Source", key)
            if source is None:
                raise QgsProcessingException(self._algorithm.invalidSourceError(self._values, key))
            fields = [field for field in self._algorithm.shown if field.parent == parameter.name]
            names = [name for field in fields if self._is_given(field.key) for name in self._texts(field)]
            return export_features(source, names, self._grid_crs, self._context, self._feedback)
        if kind is Kind.CRS:
            crs = self._read("Crs", key)
            return crs_text(crs) if crs.isValid() else self._read("String", key)
        if kind is Kind.CHOICE:
            return choice_named(parameter, self._read("String", key))
        text = self._read("String", key)
        if kind is Kind.INTEGER and re.fullmatch(r"\d+(\.\d+)?(e\+\d\d)?", text) and not text.isdigit():
            return str(int(float(text))) if float(text).is_integer() else text  # a model may pass on 3.0 or 1e+06
        return text

    def _raster(self, parameter: Parameter, layer: object) -> str:
        if not isinstance(layer, QgsRasterLayer) or not layer.isValid():
            raise QgsProcessingException(self._algorithm.invalidRasterError(self._values, parameter.key))
        grid_crs = QgsCoordinateReferenceSystem() if parameter.key in _PATTERNS else self._grid_crs
        return export_raster(layer, grid_crs, self._context, self._feedback, named=parameter.kind is Kind.RASTERS)

    def _rasters(self, parameter: Parameter) -> list[str]:
        layers, given = self._read("LayerList", parameter.key), self._values[parameter.key]
        if not layers or (isinstance(given, list) and len(layers) < len(given)):  # QGIS drops those it cannot open
            message = tr("Not all of “{label}” could be opened as rasters. Check their paths.")
            raise QgsProcessingException(message.format(label=tr(parameter.label)))
        return [self._raster(parameter, layer) for layer in layers]

    def _extent(self, parameter: Parameter) -> list[str]:
        crs = self._read("Crs", "CRS") if self._is_given("CRS") else QgsCoordinateReferenceSystem()
        box = self._read("Extent", parameter.key, crs)
        return [repr(side) for side in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())]

    def _extent_crs(self) -> QgsCoordinateReferenceSystem:
        """Return the CRS that the extent was drawn in: it is the output's unless another is named."""
        value = self._values.get("EXTENT")
        is_bare = isinstance(value, str) and value.count(",") == 3 and "[" not in value
        if not self._is_given("EXTENT") or is_bare:  # QGIS would guess the project's
            return QgsCoordinateReferenceSystem()
        return self._read("ExtentCrs", "EXTENT")

    @functools.cached_property
    def _grid_crs(self) -> QgsCoordinateReferenceSystem:
        """The CRS that the engine's grid will have, as far as the form tells."""
        if self._algorithm.parameterDefinition("COLLARS"):  # boreholes stay in the CRS of their collars
            tables = (self._read("Source", key) for key in ("COLLARS", "INTERVALS") if self._is_given(key))
            if stated := [table.sourceCrs() for table in tables if table is not None and table.sourceCrs().isValid()]:
                return stated[0]
        if self._is_given("CRS"):
            return self._read("Crs", "CRS")
        if self._extent_crs().isValid():
            return self._extent_crs()
        rasters = [parameter.key for parameter in self._algorithm.shown if parameter.kind is Kind.RASTER]
        key = next(
            (key for key in ("LIKE", "INPUT", "DEM", "TRAINING_IMAGE") if key in rasters and self._is_given(key)), ""
        )
        layer = self._read("RasterLayer", key) if key else None
        if key == "TRAINING_IMAGE" and self._is_given("MASK") and not self._is_given("EXTENT"):
            area = self._read("Source", "MASK")
            if area is not None and area.sourceCrs().isValid():
                return self._crs_with_area(layer, area)
        return layer.crs() if layer else QgsCoordinateReferenceSystem()

    def _crs_with_area(
        self, image: QgsRasterLayer | None, area: QgsProcessingFeatureSource
    ) -> QgsCoordinateReferenceSystem:
        """Either the image or the study area gives the grid. Where their CRSs differ, the engine says which."""
        if image is None or not image.crs().isValid() or image.crs() == area.sourceCrs():
            return area.sourceCrs()
        silent, as_it_is = QgsProcessingFeedback(), QgsCoordinateReferenceSystem()
        paths = [
            export_raster(image, as_it_is, self._context, silent),
            export_features(area, (), as_it_is, self._context, self._feedback),
        ]
        answer = ask_engine(engine_python(), ["--bridge", "grid_crs", *paths], silent)
        return image.crs() if answer.refusal else QgsCoordinateReferenceSystem.fromWkt(answer.results["crs"] or "")

    def _output(self, parameter: Parameter) -> list[str]:
        key = parameter.key
        value = self._values.get(key)
        sink = value.sink.staticValue() if isinstance(value, QgsProcessingOutputLayerDefinition) else value
        if sink == "":  # an empty cell of the batch table
            self._values[key] = None
        if isinstance(sink, str) and sink.startswith("memory:"):  # the engine can only write files
            project = getattr(value, "destinationProject", None)
            self._values[key] = QgsProcessingOutputLayerDefinition(QgsProcessing.TEMPORARY_OUTPUT, project)
        elif parameter.required and not self._is_given(key):
            self._values[key] = QgsProcessing.TEMPORARY_OUTPUT
        elif not self._is_given(key):
            if key in self._values or not self._algorithm.is_made_by_default(parameter):
                return []
            self._values[key] = QgsProcessing.TEMPORARY_OUTPUT
        path = self._read("FileOutput" if parameter.kind in _FILE_OUTPUTS else "OutputLayer", key)
        if not path:
            return []
        self.outputs[parameter] = path
        return [parameter.flag, os.path.abspath(path)]

    def _refuse_overwriting_layers(self) -> None:
        """The engine refuses an output that is an input, but it sees only the copy of an exported layer."""
        existing = [path for path in self.outputs.values() if os.path.exists(path)]
        for parameter in self._algorithm.shown if existing else ():
            for layer in self._layers(parameter):
                if file := reads_one_of(layer, existing):
                    message = tr("The output {path} is also the input “{label}”. Choose another name for the output.")
                    raise QgsProcessingException(message.format(path=file, label=tr(parameter.label)))

    def _warn_of_points_on_a_plain_image(self) -> None:
        """QGIS draws a raster without georeferencing below the x axis, and the engine's grid lies above it."""
        names = {parameter.key for parameter in self._algorithm.shown}
        grid = "LIKE" if self._is_given("LIKE") else "TRAINING_IMAGE"
        if not {"HARD_DATA", "EXTENT", grid} <= names or self._is_given("EXTENT"):
            return
        if not self._is_given("HARD_DATA") or not self._is_given(grid):
            return
        layer, points = self._read("RasterLayer", grid), self._read("Source", "HARD_DATA")
        if layer is None or points is None or points.sourceExtent().isNull():
            return
        is_plain = layer.extent() == QgsRectangle(0, -layer.height(), layer.width(), 0)
        if is_plain and layer.extent().contains(points.sourceExtent()):
            message = tr(
                "QGIS draws {name} below the x axis, where the points are, but a grid without georeferencing starts "
                "at (0, 0) and goes up. To use points drawn on the image, calculate the extent from its layer."
            )
            self._feedback.pushWarning(message.format(name=layer.name()))

    def _layers(self, parameter: Parameter) -> list[QgsMapLayer]:
        if parameter.kind not in _LAYERS or not self._is_given(parameter.key):
            return []
        value = self._values[parameter.key]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        return self._algorithm.parameterAsLayerList({parameter.key: value}, parameter.key, self._context)
