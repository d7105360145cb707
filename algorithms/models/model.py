"""The shipped models, as tools of the provider."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildDependency,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QWidget

from ...definitions.parameter import Parameter
from ...plugin.folders import icon, manual_page
from ...plugin.translation import tr
from ..described import DescribedAlgorithm, group_label
from ..form import add_field, qgis_parameters, typed_twin
from .steps import Step, Workflow, definition

_Source = QgsProcessingModelChildParameterSource


class ModelEntry(DescribedAlgorithm):
    """Stands for a model in the toolbox. QGIS runs only instances, so the model is not built until it is used."""

    def __init__(self, workflow: Workflow) -> None:
        super().__init__(workflow.tool)
        self._workflow = workflow

    def icon(self) -> QIcon:
        return icon("model")

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._workflow)


class ShippedModel(QgsProcessingModelAlgorithm):
    """A model that keeps its name in every language."""

    def __init__(self, workflow: Workflow) -> None:
        super().__init__()
        self._workflow = workflow
        tool = workflow.tool
        # A model that is loaded without a version calls its outputs STEP:NAME in every QGIS.
        self.loadVariant({"model_name": tr(tool.label), "model_group": "Terraquilt"})
        self.setHelpContent({"SHORT_DESCRIPTION": tr(tool.summary), "ALG_DESC": tr(tool.help)})
        inputs = [parameter for parameter in tool.parameters if not parameter.kind.is_output]
        fields = [field for parameter in inputs for field in qgis_parameters(parameter, False)]
        names = [field.name() for field in fields]
        for place, field in enumerate(fields):
            box = QgsProcessingModelParameter(field.name())
            box.setDescription(field.description())
            box.setPosition(QPointF(130, 60 + 65 * place))
            self.addModelParameter(field, box)
        self.setParameterOrder(names)
        for place, step in enumerate(workflow.steps):
            self.addChildAlgorithm(_child(step, QPointF(560 + 90 * place, 80 + 160 * place)))
        self.updateDestinationParameters()
        for parameter in tool.parameters:
            if parameter.kind.is_output:
                self._redefine(parameter)

    def _redefine(self, output: Parameter) -> None:
        """Make an output as the workflow defines it. QGIS has made it as the step's tool does."""
        made = self.parameterDefinition(output.key)
        if made is None:  # the step's tool is not registered yet
            return
        field = made.clone()
        if not output.required:
            field.setFlags(field.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
        field.setCreateByDefault(output.required or output.usual)
        self.removeParameter(output.key)
        add_field(self, field, output)

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._workflow)

    def name(self) -> str:
        return self._workflow.tool.name

    def displayName(self) -> str:
        return tr(self._workflow.tool.label)

    def groupId(self) -> str:
        return self._workflow.tool.group

    def group(self) -> str:
        return group_label(self.groupId())

    def icon(self) -> QIcon:
        return icon("model")

    def helpUrl(self) -> str:
        return manual_page(self.name())

    def createCustomParametersWidget(self, parent: QWidget | None = None) -> QWidget | None:
        from ..dialog import new_dialog

        return new_dialog(self, self._workflow.tool, parent)

    def shortHelpString(self) -> str:
        return f"{tr(self._workflow.tool.summary)}\n{tr(self._workflow.tool.help)}"


def _source(name: str) -> QgsProcessingModelChildParameterSource:
    step, _, key = name.rpartition(":")
    return _Source.fromChildOutput(step, key) if step else _Source.fromModelParameter(key)


def _child(step: Step, position: QPointF) -> QgsProcessingModelChildAlgorithm:
    tool = definition(step.tool)
    child = QgsProcessingModelChildAlgorithm(f"terraquilt:{tool.name}")
    child.setChildId(step.id)
    child.setDescription(tr(tool.label))
    child.setPosition(position)
    if step.fallback:
        child.setConfiguration({"FALLBACK": dict(step.fallback)})
    if step.after:
        child.setDependencies([QgsProcessingModelChildDependency(step.after)])
    outputs: dict[str, QgsProcessingModelOutput] = {}
    for parameter in tool.parameters:
        if parameter.key in step.wiring:
            child.addParameterSources(parameter.key, [_source(name) for name in step.wiring[parameter.key].split()])
            if (twin := typed_twin(parameter)) and step.wiring[parameter.key] == parameter.key:
                child.addParameterSources(twin.key, [_source(twin.key)])
        elif parameter.default is not None:  # the designer wants a value, and None leaves the default to the tool
            child.addParameterSources(parameter.key, [_Source.fromStaticValue(step.fixed.get(parameter.key))])
        elif parameter.key in step.outputs:
            output = QgsProcessingModelOutput(parameter.key, tr(parameter.label))
            output.setChildId(step.id)
            output.setChildOutputName(parameter.key)
            output.setPosition(position + QPointF(300, 50 + 40 * len(outputs)))
            outputs[parameter.key] = output
    child.setModelOutputs(outputs)
    return child
