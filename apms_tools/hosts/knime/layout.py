"""Which ports and settings a tool has as a Python node. Saved workflows depend on all of this."""

from typing import Any

from apms_tools.framework.parameters import Kind, Parameter
from apms_tools.framework.tool import Tool

_COMMON = ("threads", "force")
"""KNIME has its own log and progress bar."""


def input_ports(tool: Tool) -> list[Parameter]:
    """Each is optional, since the setting of the same name can name a file instead."""
    return [each for each in tool.inputs if "tsv" in each.formats]


def output_ports(tool: Tool) -> list[Parameter]:
    return [each for each in tool.outputs if each.formats[0] == "tsv"]


def view(tool: Tool) -> Parameter | None:
    return next((each for each in tool.outputs if each.formats[0] == "html"), None)


def settings(tool: Tool) -> dict[str, Parameter]:
    """By id. An output port's setting is a switch, so one that is required has none."""
    fixed = [each for each in output_ports(tool) if each.required]
    shown = [*(each for each in tool.parameters if each not in fixed), *(tool.by_name[name] for name in _COMMON)]
    return {each.name.replace(":", "_"): each for each in shown}


def default(tool: Tool, parameter: Parameter) -> Any:
    """As the dialog holds it. KNIME's number fields cannot be empty, so a number without a default is text."""
    if parameter.kind is Kind.OUTPUT:
        return parameter in output_ports(tool) or ""
    if parameter.is_list:
        return parameter.unset if parameter.choices else "\n".join(parameter.unset)
    return "" if parameter.default is None else parameter.default
