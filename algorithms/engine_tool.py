"""The algorithm of every tool that the engine runs."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ..definitions.parameter import Kind, Parameter
from ..plugin.translation import tr
from .described import DescribedAlgorithm


class EngineTool(DescribedAlgorithm):
    """Runs `terraquilt <tool>` in a child process."""

    def createInstance(self) -> EngineTool:
        return EngineTool(self.tool)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        # Imported here to keep them out of QGIS's start.
        from ..plugin.child import quoted
        from ..plugin.engine import run_engine
        from ..plugin.interpreter import engine_python
        from .command import Command

        feedback = feedback or QgsProcessingFeedback()
        python = engine_python()
        command = Command(self, parameters, context, feedback)
        feedback.pushInfo(tr("Command:"))
        feedback.pushCommandInfo(quoted(["terraquilt", *command.arguments]))
        returned = run_engine(python, command.arguments, feedback)

        results = {result.name.upper(): returned.get(result.name) for result in self.tool.results}
        for parameter, path in command.outputs.items():
            if os.path.exists(path):
                results[parameter.key] = path
            if context.willLoadLayerOnCompletion(path):
                _prepare_loading(parameter, path, context)
        return results


def _prepare_loading(output: Parameter, path: str, context: QgsProcessingContext) -> None:
    from ..plugin.styling import new_styler

    if not os.path.exists(path):  # an output that this input did not call for
        pending = context.layersToLoadOnCompletion()
        context.setLayersToLoadOnCompletion({name: pending[name] for name in pending if name != path})
        return
    details = context.layerToLoadOnCompletionDetails(path)
    if details.name == output.key:  # a model names a layer after its output's key
        details.name = tr(output.label)
    if output.kind in (Kind.RASTER_OUTPUT, Kind.VECTOR_OUTPUT):
        details.setPostProcessor(new_styler())
