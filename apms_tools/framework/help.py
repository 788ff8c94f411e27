"""The help text, laid out as a TOPP tool's."""

import shutil
import textwrap
from collections.abc import Iterable, Sequence

from apms_tools import __version__
from apms_tools.framework.command_line import ACTIONS
from apms_tools.framework.parameters import COMMON, Kind, Parameter, as_text
from apms_tools.framework.tool import Tool

_PLACEHOLDERS = {Kind.INPUT: "file", Kind.OUTPUT: "file", Kind.INT: "number", Kind.DOUBLE: "number"}
_QUESTIONS = {
    "-h, --help": "Show the usual options.",
    "--helphelp": "Show the advanced options too.",
    "--version": "Show the version.",
}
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
    lines += ["Options (those marked with * must be given):", *rows(tool.parameters), ""]
    lines += ["Options that every tool has:", *rows((*ACTIONS, *COMMON))]
    lines += [_row(option, meaning, width) for option, meaning in _QUESTIONS.items()]
    return "\n".join(lines) + "\n"


def usage(parameter: Parameter) -> str:
    """``-in <files>*``."""
    if parameter.kind is Kind.FLAG:
        return f"-{parameter.name}"
    placeholder = _PLACEHOLDERS.get(parameter.kind, "choice" if parameter.choices else "text")
    return f"-{parameter.name} <{placeholder}{'s' * parameter.is_list}>{'*' * parameter.required}"


def explanation(parameter: Parameter) -> str:
    """The description, then what is allowed and the default, as sentences."""
    sentences = [parameter.description, _allowed(parameter)]
    if parameter.kind is not Kind.FLAG and parameter.unset not in (None, []):
        default = " ".join(parameter.unset) if parameter.is_list else as_text(parameter.default)
        sentences.append(f"The default is {default}")
    return " ".join(f"{each}." for each in sentences if each)


def _allowed(parameter: Parameter) -> str:
    if parameter.choices:
        return f"Choose {'one or more of ' * parameter.is_list}{_either(parameter.choices)}"
    if parameter.formats:
        return f"The format is {_either(parameter.formats)}"
    limits = {"at least": parameter.minimum, "at most": parameter.maximum}
    stated = [f"{words} {limit:g}" for words, limit in limits.items() if limit is not None]
    return f"It must be {' and '.join(stated)}" if stated else ""


def _either(words: Sequence[str]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _row(left: str, right: str, width: int) -> str:
    first = f"  {left} ".ljust(_COLUMN)
    return textwrap.fill(right, width, initial_indent=first, subsequent_indent=" " * _COLUMN)
