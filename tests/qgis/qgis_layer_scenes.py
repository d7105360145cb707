"""What the tests do inside QGIS with layers that only QGIS has: in memory, edited, virtual or loaded."""

import contextlib
import threading
import time
from pathlib import Path

from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsField,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProject,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from qgis_scenes import Listener, Source, registry, run


def _memory_layer(kind, fields, rows):
    layer = QgsVectorLayer(f"{kind}{''.join(f'&field={field}' for field in fields)}", "my / wells", "memory")
    for shape, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(shape))
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    return QgsProject.instance().addMapLayer(layer)


def run_on_points(change, points, parameters, file=None):
    """Quilt with points whose layer is changed in QGIS alone. `points` are rows of x, y, facies and a flag."""
    rows = [(f"POINT({x} {y})", number, facies, flag) for number, (x, y, facies, flag) in enumerate(points)]
    layer = _memory_layer("Point?crs=EPSG:32633", ("fid:integer", "facies:integer", "flag:integer"), rows)
    if file:
        saved = run("native:savefeatures", {"INPUT": layer, "OUTPUT": file})["results"]["OUTPUT"]
        layer = QgsProject.instance().addMapLayer(QgsVectorLayer(saved, "saved"))
    source, field = layer.id(), "facies"
    if change == "selection":
        layer.selectByExpression("flag = 1")
        source = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    elif change == "filter":
        layer.setSubsetString("flag = 1")
    elif change == "edits":
        layer.startEditing()
        layer.deleteFeatures([feature.id() for feature in layer.getFeatures("flag = 0")])
    elif change == "virtual field":
        field = "derived"
        layer.addExpressionField("if(flag = 1, facies, NULL)", QgsField(field, layer.fields().field("flag").type()))
    elif change == "join":
        table = _memory_layer("None?", ("key:integer", "code:integer"), [("", *row[1:3]) for row in rows if row[3]])
        join, field = QgsVectorLayerJoinInfo(), "log_code"
        join.setJoinLayer(table)
        join.setJoinFieldName("key")
        join.setTargetFieldName("fid")
        join.setPrefix("log_")
        layer.addJoin(join)
    elif change == "crs":
        layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32733"))
    return run("quilt", {**parameters, "HARD_DATA": source, "VALUE_FIELD": field})


def run_with_mask(shapes, parameters):
    layer = _memory_layer("CurvePolygon?crs=EPSG:32633", ("name:string",), [(shape, "area") for shape in shapes])
    return run("quilt", {**parameters, "MASK": layer.id()})


def run_on_raster(name, key, path, parameters, crs=None, ranges=(), keep_nodata=True):
    """Run with a raster whose CRS or nodata values are set on its layer."""
    layer = QgsProject.instance().addMapLayer(QgsRasterLayer(path, "my image"))
    if crs is not None:
        layer.setCrs(QgsCoordinateReferenceSystem(crs))
    for band in range(1, layer.bandCount() + 1):
        layer.dataProvider().setUseSourceNoDataValue(band, keep_nodata)
        layer.dataProvider().setUserNoDataValue(band, [QgsRasterRange(*span) for span in ranges])
    return run(name, {**parameters, key: layer.id()})


@contextlib.contextmanager
def _gdal_raising(raises):
    """Whether GDAL raises is one switch for all of QGIS, which any plugin may set."""
    switches, before = (gdal.DontUseExceptions, gdal.UseExceptions), gdal.GetUseExceptions()
    switches[raises]()
    try:
        yield
    finally:
        switches[before]()


def run_in_memory(name, path, parameters, gdal_raises):
    """Run with a copy of a raster that is in GDAL's memory."""
    gdal.FileFromMemBuffer("/vsimem/a.tif", Path(path).read_bytes())
    with _gdal_raising(gdal_raises):
        return run_on_raster(name, "INPUT", "/vsimem/a.tif", parameters)


def select_among(layers, parameters):
    """Select among raster layers, given as names and paths."""
    added = [QgsProject.instance().addMapLayer(QgsRasterLayer(path, name)).id() for name, path in layers.items()]
    return run("selectimage", {**parameters, "CANDIDATES": added})


def run_on_virtual_raster(path, formula, parameters):
    """Quilt an image that exists only as a formula in QGIS."""
    source = QgsRasterLayer(path, "image")
    entry, virtual = QgsRasterDataProvider.VirtualRasterInputLayers(), QgsRasterDataProvider.VirtualRasterParameters()
    entry.name, entry.uri, entry.provider = "image", path, "gdal"
    virtual.crs, virtual.extent, virtual.formula, virtual.rInputLayers = source.crs(), source.extent(), formula, [entry]
    virtual.width, virtual.height = source.width(), source.height()
    layer = QgsRasterLayer(QgsRasterDataProvider.encodeVirtualRasterProviderUri(virtual), "formula", "virtualraster")
    return run("quilt", {**parameters, "TRAINING_IMAGE": QgsProject.instance().addMapLayer(layer).id()})


def run_between_native_tools(image, samples, area, output):
    """Run a model that buffers a polygon, quilts inside it, summarizes, and samples the summary at the points."""
    model = QgsProcessingModelAlgorithm("chain")
    steps = {
        "native:buffer": {"INPUT": area, "DISTANCE": 50, "JOIN_STYLE": 1},
        "terraquilt:quilt": {"TRAINING_IMAGE": image, "HARD_DATA": samples, "MASK": ..., "REALIZATIONS": 3},
        "terraquilt:summarize": {"INPUT": ...},
        "native:rastersampling": {"INPUT": samples, "RASTERCOPY": ..., "COLUMN_PREFIX": "band", "OUTPUT": output},
    }
    previous = None
    for algorithm, values in steps.items():
        child = QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(algorithm.partition(":")[2])
        for key, value in values.items():
            source = Source.fromChildOutput(previous, "OUTPUT") if value is ... else Source.fromStaticValue(value)
            child.addParameterSources(key, [source])
        if "OUTPUT" in values:
            _expose(child)
        previous = model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    feedback, context = Listener(), QgsProcessingContext()
    ok = model.run({model.destinationParameterDefinitions()[0].name(): output}, context, feedback)[1]
    return {"ok": ok, "errors": feedback.errors}


def _expose(child):
    output = QgsProcessingModelOutput("sampled")
    output.setChildOutputName("OUTPUT")
    child.setModelOutputs({"sampled": output})


def run_on_text(path, options, parameters):
    """Quilt with a delimited text layer."""
    layer = QgsVectorLayer(f"{Path(path).as_uri()}?{options}", "text", "delimitedtext")
    return run("quilt", {**parameters, "HARD_DATA": QgsProject.instance().addMapLayer(layer).id()})


def run_on_odd_fields(points, parameters):
    """Quilt with a layer whose other fields a GeoPackage cannot hold as they are."""
    fields = ("FACIES:string", "facies:boolean", "geom:string", "tags:string[]", "seen:date")
    rows = [(f"POINT({x} {y})", "other", bool(facies), "point", ["a", "b"], None) for x, y, facies in points]
    layer = _memory_layer("Point?crs=EPSG:32633", fields, rows)
    return run("quilt", {**parameters, "HARD_DATA": layer.id(), "VALUE_FIELD": "facies"})


def spelled(kinds, values):
    """Return the command's arguments for a tool with an optional parameter of each of the `kinds`, named after it."""
    from terraquilt.algorithms.command import Command
    from terraquilt.algorithms.engine_tool import EngineTool
    from terraquilt.definitions.parameter import Kind, Parameter, Tool

    parameters = [
        Parameter(kind.lower(), Kind[kind], kind, "", choices=("a", "b", "c"), parent="layer" * (kind == "FIELDS"))
        for kind in kinds
    ]
    algorithm = EngineTool(Tool("trial", "Trial", "simulate", "", "", tuple(parameters))).create()
    context = QgsProcessingContext()
    accepted, why = algorithm.checkParameterValues(values, context)
    if not accepted:
        return why
    try:
        return Command(algorithm, values, context, Listener()).arguments[1:]
    except QgsProcessingException as error:
        return str(error)


def input_arguments(name, values):
    """Return the words that a tool's form gives the command for its inputs, once QGIS has checked them."""
    from terraquilt.algorithms.command import Command

    algorithm, context = registry().createAlgorithmById(f"terraquilt:{name}"), QgsProcessingContext()
    outputs = {output.name(): "TEMPORARY_OUTPUT" for output in algorithm.destinationParameterDefinitions()}
    accepted, why = algorithm.checkParameterValues(values | outputs, context)
    assert accepted, why
    command = Command(algorithm, values, context, Listener())
    of_outputs = {word for output, path in command.outputs.items() for word in (output.flag, path)}
    return [word for word in command.arguments[1:] if word not in of_outputs]


def run_on_another_datum(name, parameters, points, raster, operation):
    """Run in a project that has chosen an `operation` from WGS 84 to ED50 / UTM 30N. Return where QGIS draws points."""
    source, target = QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateReferenceSystem("EPSG:23030")
    choices = QgsProject.instance().transformContext()
    choices.addCoordinateOperation(source, target, operation)
    QgsProject.instance().setTransformContext(choices)
    layer = _memory_layer("Point?crs=EPSG:4326", ("facies:integer",), [(f"POINT({x} {y})", 1) for x, y in points])
    drawn = [QgsCoordinateTransform(source, target, choices).transform(x, y) for x, y in points]
    given = {"MASK_RASTER": raster} if raster else {"HARD_DATA": layer.id()}
    return run(name, parameters | given) | {"drawn": [[point.x(), point.y()] for point in drawn]}


def converted(path, target, driver):
    """Copy a raster with QGIS's GDAL, and tell whether it has that driver."""
    with _gdal_raising(True):
        return bool(gdal.GetDriverByName(driver) and gdal.Translate(target, path, format=driver))


def run_onto_loaded_layer(name, parameters, key, from_thread):
    """Run onto the file of a styled layer of the project. Return its state then, and each source that it has had."""
    path = parameters[key]
    layer = QgsProject.instance().addMapLayer(
        (QgsRasterLayer if path.endswith(".tif") else QgsVectorLayer)(path, "old")
    )
    layer.setOpacity(0.25)
    sources, answer = [], {}
    layer.dataSourceChanged.connect(lambda: sources.append([layer.source(), threading.current_thread().name]))
    worker = threading.Thread(target=lambda: answer.update(run(name, parameters)))
    worker.start() if from_thread else worker.run()
    while worker.is_alive():
        QgsApplication.processEvents()
        time.sleep(0.005)
    size = layer.bandCount() if path.endswith(".tif") else layer.featureCount()
    return answer | {"size": size, "valid": layer.isValid(), "opacity": layer.opacity(), "sources": sources}
