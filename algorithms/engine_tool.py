"""The algorithm of every tool that the engine runs."""

from __future__ import annotations

import os
import re
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsVectorLayer

from ..definitions.parameter import Kind, Parameter
from ..plugin.translation import tr
from .described import DescribedAlgorithm
from .models.workflows import WORKFLOWS


class EngineTool(DescribedAlgorithm):
    """Runs `terraquilt <tool>` in a child process."""

    def createInstance(self) -> EngineTool:
        return EngineTool(self.tool)

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        """A model's step may have a FALLBACK: what to pass on if the engine refuses, as an input's key or a text."""
        super().initAlgorithm(configuration)
        self._fallback: dict[str, str] = (configuration or {}).get("FALLBACK") or {}

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        # Imported here to keep them out of QGIS's start.
        from ..plugin.engine import ask_engine
        from ..plugin.interpreter import engine_python
        from ..plugin.process import quoted
        from .command import Command

        feedback = feedback or QgsProcessingFeedback()
        passed_on = {key: parameters.get(source, source) for key, source in self._fallback.items()}
        needed = (own.key for own in self.shown if own.required and not own.kind.is_output)
        if self._fallback and not all(parameters.get(key) for key in needed):
            return passed_on
        python = engine_python()
        command = Command(self, parameters, context, feedback)
        feedback.pushInfo(tr("Command:"))
        feedback.pushCommandInfo(quoted(["terraquilt", *command.arguments]))
        returned, refusal = ask_engine(python, command.arguments, feedback, context)
        if refusal and not self._fallback:
            raise QgsProcessingException(refusal + self._out_of_reach(refusal, context))
        if refusal:
            message = tr("“{label}” is left out, and the model goes on without it: {cause}")
            feedback.pushWarning(message.format(label=self.displayName(), cause=refusal))
            for path in command.outputs.values():
                _cancel_loading(path, context)
            return passed_on

        results = {result.name.upper(): returned.get(result.name) for result in self.tool.results}
        for parameter, path in command.outputs.items():
            if os.path.exists(path):
                results[parameter.key] = path
            if context.willLoadLayerOnCompletion(path):
                _prepare_loading(parameter, path, context)
        return results

    def _out_of_reach(self, refusal: str, context: QgsProcessingContext) -> str:
        """Return a note if this is a step of a workflow whose form lacks a parameter that the engine advises."""
        model = context.expressionContext().variable("model_name")
        workflow = next((workflow.tool for workflow in WORKFLOWS if tr(workflow.tool.label) == model), None)
        if workflow is None:
            return ""
        advised = set(re.findall(r"--[\w-]+|(?<=\()[A-Z_]+", refusal))
        offered = {parameter.key for parameter in workflow.parameters}
        advised |= {
            own.key
            for own in self.shown
            if "_" in own.name and own.advanced and f"the {own.name.replace('_', ' ')} " in refusal
        }
        names = [own.key for own in self.shown if advised & {own.key, own.flag} and own.key not in offered]
        note = tr("This model does not offer {names}: run its step “{label}” from the toolbox.")
        return f" {note.format(names=', '.join(names), label=self.displayName())}" if names else ""


def _cancel_loading(path: str, context: QgsProcessingContext) -> None:
    pending = context.layersToLoadOnCompletion()
    if path in pending:
        context.setLayersToLoadOnCompletion({name: pending[name] for name in pending if name != path})


def _prepare_loading(output: Parameter, path: str, context: QgsProcessingContext) -> None:
    from ..plugin.views.styling import new_styler

    if not os.path.exists(path):  # an output that this input did not call for
        _cancel_loading(path, context)
        return
    details = context.layerToLoadOnCompletionDetails(path)
    if details.name == output.key:  # a model names a layer after its output's key
        details.name = tr(output.label)
    if output.layers:
        _load_each_layer(output, path, context)
    elif output.kind in (Kind.RASTER_OUTPUT, Kind.VECTOR_OUTPUT):
        details.setPostProcessor(new_styler())


def _load_each_layer(output: Parameter, path: str, context: QgsProcessingContext) -> None:
    """Load the layers of a GeoPackage that have features, in place of its first. They bring their own styles."""
    from ..plugin.views.styling import new_styler

    project = context.layerToLoadOnCompletionDetails(path).project
    _cancel_loading(path, context)
    for name in output.layers:
        source = f"{path}|layername={name}"
        if QgsVectorLayer(source).featureCount() > 0:
            details = QgsProcessingContext.LayerDetails(f"{tr(output.label)}: {name}", project, output.key)
            details.forceName = True
            context.addLayerToLoadOnCompletion(source, details)
            context.layerToLoadOnCompletionDetails(source).setPostProcessor(new_styler())
