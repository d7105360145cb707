"""What a tool's options mean: the files that they name, the variable type, and what an output records of them."""

import logging
import os
import re
from typing import Any, Protocol

from ...definitions.parameter import Kind, Parameter, Tool
from ..options import Options

log = logging.getLogger(__name__)

# A field's layer may be left out if this other one is given, and has the field.
_STAND_INS = {"collars": "intervals", "intervals": "collars", "soft_points": "soft_data"}
_NOT_RECORDED = ("threads", "scheduler")  # they change no result


class _HasVariableType(Protocol):
    @property
    def variable_type(self) -> str: ...


def input_paths(parameter: Parameter, value: Any) -> list[str]:
    """Return the files that a given `value` names: none where it is a number or a text."""
    if parameter.kind is Kind.NUMBER_OR_RASTER:
        return [value] if isinstance(value, str) else []
    if parameter.kind is Kind.TEXT_OR_LAYER:
        return [value] if names_a_layer(value) else []
    if not parameter.kind.is_input_path:
        return []
    return list(value) if parameter.kind.is_list else [value]


def names_a_layer(value: str) -> bool:
    """Whether a text-or-layer option names a layer, be it a missing one, rather than a text such as 1=0.3,2=0.7."""
    file = value.partition("|")[0]
    return os.path.exists(file) or bool(re.search(r"\.[A-Za-z]\w{1,6}$|^/vsi|^[A-Z]{2,}\w*:\D{2}|://", file))


def warn_of_orphans(options: Options, tool: Tool) -> None:
    """Point out a field whose layer was forgotten: the result would pass for a conditioned one."""
    for parameter in tool.parameters:
        layers = (parameter.parent, _STAND_INS.get(parameter.parent, ""))
        if parameter.parent and getattr(options, parameter.name) and not any(getattr(options, n, None) for n in layers):
            log.warning("%s is not used without --%s.", parameter.flag, parameter.parent.replace("_", "-"))


def categorical_of(options: _HasVariableType) -> bool | None:
    """Return the variable type as the Python functions take it."""
    return {"categorical": True, "continuous": False}.get(options.variable_type)


def recorded(options: Options, tool: Tool) -> dict[str, Any]:
    """Return the settings to store in an output. Files go by name alone, since outputs get shared."""
    settings = {}
    for parameter in tool.parameters:
        value = getattr(options, parameter.name)
        if value is None or parameter.kind.is_output or parameter.name in _NOT_RECORDED:
            continue
        if names := [_file_name(path) for path in input_paths(parameter, value)]:
            value = names if parameter.kind.is_list else names[0]
        settings[parameter.name] = value
    return settings


def _file_name(path: str) -> str:
    """A connection string or an address may hold a password."""
    return os.path.basename(path.rstrip("/\\")) if os.path.exists(path.partition("|")[0]) else "(not a file)"
