"""What the tests do inside QGIS. Arguments and answers are JSON."""

import contextlib
import enum
import importlib
import os
import re
import threading
import time
from unittest import mock

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsDoubleRange,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsNetworkAccessManager,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

registry = QgsApplication.processingRegistry
Source = QgsProcessingModelChildParameterSource
Flag = QgsProcessingParameterDefinition.Flag


class Listener(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.log, self.errors, self.warnings, self.commands, self.steps = [], [], [], [], []
        self.progressChanged.connect(self.steps.append)

    def pushInfo(self, text):
        self.log.append(text)

    pushConsoleInfo = pushInfo

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushCommandInfo(self, text):
        self.commands.append(text)

    def reportError(self, text, fatalError=False):
        self.errors.append(text)


def run(name, parameters, load=(), feedback=None, settings=None):
    """Run an algorithm as the batch dialog does, without a check of its values, and load the outputs in `load`."""
    feedback, context = feedback or Listener(), QgsProcessingContext()
    context.setProject(QgsProject.instance())
    for setter, value in (settings or {}).items():
        getattr(context, setter)(value)
    for key in load:
        parameters[key] = QgsProcessingOutputLayerDefinition(parameters.get(key, "TEMPORARY_OUTPUT"), context.project())
    algorithm = registry().algorithmById(name if ":" in name else f"terraquilt:{name}")
    if name.endswith(".model3"):
        algorithm = QgsProcessingModelAlgorithm()
        algorithm.fromFile(name)
    results, ok = algorithm.run(parameters, context, feedback)
    styles = {}
    for path, details in context.layersToLoadOnCompletion().items():
        key = details.name if details.outputName in styles else details.outputName  # a model has several OUTPUTs
        styles[key] = None
        if details.postProcessor():
            layer = QgsRasterLayer(path) if path.endswith(".tif") else QgsVectorLayer(path)
            details.postProcessor().postProcessLayer(layer, context, feedback)
            styles[key] = style_of(layer)
    return {
        "ok": ok,
        "results": {key: value for key, value in results.items() if not key.startswith("CHILD_")},
        "styles": styles,
        "progress": feedback.steps,
        **{kind: "\n".join(getattr(feedback, kind)) for kind in ("log", "errors", "warnings", "commands")},
    }


def style_of(layer):
    renderer = layer.renderer()
    if isinstance(layer, QgsVectorLayer):
        return renderer and {"type": renderer.type()}
    style = {"type": renderer.type(), "bands": renderer.usesBands()}
    if renderer.type() == "paletted":
        style["classes"] = [[entry.value, entry.label, entry.color.name()] for entry in renderer.classes()]
    if renderer.type() == "singlebandpseudocolor":
        style["range"] = [renderer.classificationMin(), renderer.classificationMax()]
    return style


def drawn(path, extent, size, elevation=None):
    """Style a result as loading does, and return the colour of each pixel of its map, by row."""
    from terraquilt.plugin.views.styling import new_styler

    layer = QgsRasterLayer(path) if path.endswith(".tif") else QgsVectorLayer(path)
    new_styler().postProcessLayer(layer, QgsProcessingContext(), Listener())
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setOutputSize(QSize(*size))
    settings.setExtent(QgsRectangle(*extent))
    if elevation is not None:
        settings.setZRange(QgsDoubleRange(elevation, elevation))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return [[image.pixelColor(x, y).name() for x in range(size[0])] for y in range(size[1])]


def tags_of(path):
    return importlib.import_module("terraquilt.plugin.tags").read_tags(path)


def extent_of(path):
    return QgsRasterLayer(path).extent().toString()


def forms():
    """Describe every algorithm of the provider as the toolbox shows it."""
    return {
        algorithm.name(): {
            "label": algorithm.displayName(),
            "group": algorithm.group(),
            "help": algorithm.shortHelpString(),
            "help_url": algorithm.helpUrl(),
            "tags": algorithm.tags(),
            "has_icon": not algorithm.icon().pixmap(24).isNull(),
            "can_execute": algorithm.canExecute()[0],
            "outputs": [output.name() for output in algorithm.outputDefinitions()],
            "parameters": {field.name(): _field(field) for field in algorithm.parameterDefinitions()},
        }
        for algorithm in registry().providerById("terraquilt").algorithms()
    }


def _field(field):
    return {
        "label": field.description(),
        "help": field.help(),
        "default": field.defaultValue() if isinstance(field.defaultValue(), (str, int, float)) else None,
        "options": field.options() if field.type() == "enum" else None,
        "optional": bool(field.flags() & Flag.FlagOptional),
        "advanced": bool(field.flags() & Flag.FlagAdvanced),
    }


def wiring(name_or_file):
    """Describe a shipped model, or one in a file."""
    model = registry().createAlgorithmById(f"terraquilt:{name_or_file}") or QgsProcessingModelAlgorithm()
    if os.path.isfile(name_or_file):
        model.fromFile(name_or_file)
    return {
        "parameters": sorted(field.name() for field in model.parameterDefinitions()),
        "faults": model.validate()[1],
        "steps": {
            step: [
                child.algorithmId(),
                {key: [one.toVariant() for one in sources] for key, sources in child.parameterSources().items()},
                child.configuration(),
            ]
            for step, child in model.childAlgorithms().items()
        },
    }


def unscoped(attributes):
    """Return those of the (class, name) pairs that are members of an enum, which Qt 6 finds only in their enum."""
    modules = [
        importlib.import_module(f"qgis.{name}")
        for name in ("core", "gui", *(f"PyQt.Qt{part}" for part in ("Core", "Gui", "Network", "Widgets")))
    ]
    owners = {name: getattr(module, name) for name, _ in attributes for module in modules if hasattr(module, name)}
    members = {
        f"{owner}.{name}": getattr(owners[owner], name, None) for owner, name in attributes if not name.isupper()
    }
    return [name for name, member in members.items() if isinstance(member, (int, enum.Enum))]


def imported_by_the_plugin():
    return qgis.utils.imported_by_terraquilt


def reload_plugin():
    """Unload and load the plugin, refresh its provider, and return the number of tools at each step."""

    def count():
        return sum(algorithm.provider().id() == "terraquilt" for algorithm in registry().algorithms())

    counts = [count()]
    qgis.utils.unloadPlugin("terraquilt")
    counts.append(count())
    qgis.utils.loadPlugin("terraquilt")
    qgis.utils.startProcessingPlugin("terraquilt")
    counts.append(count())
    registry().providerById("terraquilt").refreshAlgorithms()
    return [*counts, count()]


def run_with(variables, name, parameters, setting=""):
    """Run with other environment variables, None removing one, and with the provider's setting."""
    before = dict(os.environ)
    QgsSettings().setValue("Processing/Configuration/TERRAQUILT_PYTHON", setting)
    for variable, value in variables.items():
        os.environ.pop(variable, None) if value is None else os.environ.update({variable: value})
    try:
        return run(name, parameters)
    finally:
        QgsSettings().remove("Processing/Configuration/TERRAQUILT_PYTHON")
        os.environ.clear()
        os.environ.update(before)


def set_up_from(pythons):
    """Set the engine up on a machine that has only these Pythons."""
    with mock.patch("terraquilt.plugin.installing.pythons.interpreters", lambda: pythons):
        variables = dict.fromkeys(("TERRAQUILT_PYTHON", "PIP_CERT", "UV_SYSTEM_CERTS", "UV_NATIVE_TLS"))
        return run_with(variables, "setupengine", {"DOWNLOAD_PYTHON": False})


def run_and_cancel(name, parameters, once_there_is=None):
    """Cancel at the first progress, or from another thread once a file exists."""
    feedback = Listener()

    def watch():
        while not os.path.exists(once_there_is):
            time.sleep(0.01)
        feedback.cancel()

    if once_there_is:
        threading.Thread(target=watch, daemon=True).start()
    else:
        feedback.progressChanged.connect(lambda percent: percent > 0 and feedback.cancel())
    return run(name, parameters, feedback=feedback)


def set_variable(name, value):
    os.environ[name] = value


@contextlib.contextmanager
def _behind(settings):
    for key, value in settings.items():
        QgsSettings().setValue(f"proxy/{key}", value)
    QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()
    try:
        yield
    finally:
        QgsSettings().remove("proxy")
        QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()


def proxy_variables(settings):
    from terraquilt.plugin.installing import proxy

    with _behind(settings):
        return proxy.proxy_variables()


def attempt_behind(settings, command, configuration):
    """Run a command as the set-up does, with that configuration of pip alone. Return its success and all it said."""
    from terraquilt.plugin.installing import installation, proxy

    kept = {name: text for name, text in os.environ.items() if not re.match(r"pip_|.*_proxy$", name.lower())}
    with _behind(settings), mock.patch.dict(os.environ, kept | {"PIP_CONFIG_FILE": configuration}, clear=True):
        feedback = QgsProcessingFeedback()
        outcome = installation._Installer(proxy.proxy_variables(), feedback).attempt(command)
        return outcome.succeeded, feedback.textLog() + outcome.said
