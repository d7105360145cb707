"""An algorithm whose name, help and form come from a tool's definition."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProperty
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QWidget

from ..definitions.groups import GROUPS
from ..definitions.parameter import Parameter, Tool
from ..plugin.folders import icon, manual_page
from ..plugin.translation import tr
from .form import add_field, qgis_output, qgis_parameters
from .plain_files import is_plain_file
from .spelling import as_the_form_spells


def group_label(group: str) -> str:
    """Return the name of a group in the toolbox."""
    return tr(GROUPS[group])


class DescribedAlgorithm(QgsProcessingAlgorithm):
    """Shows a tool in the toolbox. Subclasses run it."""

    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.shown = tuple(parameter for parameter in tool.parameters if not parameter.command_only)

    def name(self) -> str:
        return self.tool.name

    def displayName(self) -> str:
        return tr(self.tool.label)

    def groupId(self) -> str:
        return self.tool.group

    def group(self) -> str:
        return group_label(self.tool.group)

    def icon(self) -> QIcon:
        return icon(self.tool.name)

    def tags(self) -> list[str]:
        return list(dict.fromkeys([self.tool.name, *map(tr, self.tool.tags), *self.tool.tags]))

    def shortDescription(self) -> str:
        return tr(self.tool.summary)

    def shortHelpString(self) -> str:
        paragraphs = [tr(self.tool.summary), *map(tr, self.tool.help.split("\n\n"))]
        if self.tool.paper:
            paragraphs.append(tr("Method: {paper}").format(paper=self.tool.paper))
        return "\n".join(paragraphs)

    def helpUrl(self) -> str:
        return manual_page(self.tool.name)

    def createCustomParametersWidget(self, parent: QWidget | None = None) -> QWidget | None:
        from .dialog import new_dialog

        return new_dialog(self, self.tool, parent)

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for parameter in self.shown:
            for field in qgis_parameters(parameter, self.is_made_by_default(parameter)):
                add_field(self, field, parameter)
        for result in self.tool.results:
            if all(parameter.name != result.name or not parameter.kind.is_output for parameter in self.shown):
                self.addOutput(qgis_output(result))

    def is_made_by_default(self, output: Parameter) -> bool:
        """Whether an output is written unless the user skips it. Where none is required or usual, all are."""
        if output.required or output.usual:
            return True
        outputs = [other for other in self.shown if other.kind.is_output]
        return output.kind.is_output and not any(other.required or other.usual for other in outputs)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        values = as_the_form_spells(self.shown, parameters, context)
        for parameter in self.shown:
            if is_plain_file(parameter, values.get(parameter.key), context):
                values[parameter.key] = QgsProperty.fromExpression("''")  # which QGIS accepts, and does not open
        return super().checkParameterValues(values, context)
