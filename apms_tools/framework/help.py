"""The help text, laid out as a TOPP tool's."""

import shutil
import textwrap
from collections.abc import Iterable

from apms_tools import __version__
from apms_tools.framework.command_line import ACTIONS
from apms_tools.framework.parameters import COMMON, Kind, Parameter, as_text
from apms_tools.framework.tool import Tool

_PLACEHOLDERS = {Kind.INPUT: "file", Kind.OUTPUT: "file", Kind.INT: "number", Kind.DOUBLE: "value"}
_COLUMN = 32


def help_text(tool: Tool, *, advanced: bool) -> str:
    width = max(70, min(shutil.get_terminal_size().columns, 120))

    def rows(parameters: Iterable[Parameter]) -> list[str]:
        shown = (each for each in parameters if advanced or not each.advanced)
        return [_row(usage(each), explanation(each), width) for each in shown]

    lines = [f"{tool.name} -- {tool.summary}", f"Version: {__version__}"]
    for citation in tool.citations:
        lines.append(textwrap.fill(f"To cite: {citation.text} doi:{citation.doi}", width))
    lines += ["", *(textwrap.fill(paragraph, width) for paragraph in tool.manual.split("\n"))]
    lines += ["", "Usage:", f"  {tool.name} <options>", ""]
    lines += ["Options (mandatory options marked with '*'):", *rows(tool.parameters), ""]
    lines += ["Common TOPP options:", *rows((*ACTIONS, *COMMON))]
    lines += [_row("--help", "Show the options", width), _row("--helphelp", "Show advanced ones too", width)]
    return "\n".join(lines) + "\n"


def usage(parameter: Parameter) -> str:
    """``-in <files>*``."""
    if parameter.kind is Kind.FLAG:
        return f"-{parameter.name}"
    placeholder = _PLACEHOLDERS.get(parameter.kind, "choice" if parameter.choices else "text")
    return f"-{parameter.name} <{placeholder}{'s' * parameter.is_list}>{'*' * parameter.required}"


def explanation(parameter: Parameter) -> str:
    """The description, then the default and what is allowed."""
    default = parameter.unset if parameter.is_list else [parameter.default]
    facts = {
        "default": [] if parameter.kind is Kind.FLAG else default,
        "valid": parameter.choices,
        "valid formats": parameter.formats,
        "min": [parameter.minimum],
        "max": [parameter.maximum],
    }
    stated = [
        f"{label}: " + ", ".join(f"'{as_text(value)}'" for value in values)
        for label, values in facts.items()
        if values and values[0] is not None
    ]
    return parameter.description + (f" ({'; '.join(stated)})" if stated else "")


def _row(left: str, right: str, width: int) -> str:
    first = f"  {left} ".ljust(_COLUMN)
    return textwrap.fill(right, width, initial_indent=first, subsequent_indent=" " * _COLUMN)
