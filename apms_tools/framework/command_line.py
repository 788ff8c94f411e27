"""OpenMS's command line: one dash, lists separated by spaces, flags without a value. GNU's spelling is taken too."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from apms_tools.errors import ParameterError
from apms_tools.framework.parameters import Kind, Parameter, input_file, integer, output_file, text
from apms_tools.framework.suggestions import option_hint
from apms_tools.messages import listed, log

ACTIONS = (
    input_file("ini", "Read options from this file. Those on the command line take precedence", ("ini",)),
    integer("instance", "Which numbered section of the ini file to read", 1, minimum=1, advanced=True),
    output_file("write_ini", "Write every option to this file, with its default or its value in -ini", ("ini",)),
    text("write_ctd", "Describe the tool for KNIME and OpenMS, in a CTD file in this folder", advanced=True),
    text("write_cwl", "Describe the tool for workflow engines, in a CWL file in this folder", advanced=True),
)
"""Options of the command line alone: no ini or descriptor holds them."""

HELP = frozenset({"-h", "--h", "-?", "-help", "--help", "--usage"})
FULL_HELP = frozenset({"-helphelp", "--helphelp"})
VERSION = frozenset({"-V", "-version", "--version"})

_OPTION = re.compile(r"--?[A-Za-z]")
_LONG_DASHES = "\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}"
"""What a word processor makes of the dashes in a protocol."""


def parse_command_line(words: Sequence[str], parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    """The values that the words give. An empty word, as in an ini, gives none."""
    known = {**parameters, **{each.name: each for each in ACTIONS}}
    values: dict[str, Any] = {}
    for option, given in _grouped(words, known):
        parameter = known.get(_name(option))
        if parameter is None:
            hint = option_hint(option, {name: each.choices for name, each in known.items()})
            raise ParameterError(f"This tool has no option '{option}'.{hint} To see all its options, use --helphelp.")
        if parameter.name in values:
            log.warning(f"{option} is given more than once, and only the last one is used.")
        if parameter.kind is Kind.FLAG:
            if given:
                raise ParameterError(
                    f"{option} is a switch and takes no value, but is followed by {listed(given)}. "
                    "Write it alone to turn it on, or leave it out."
                )
            values[parameter.name] = True
        elif not given and not parameter.is_list:
            raise ParameterError(f"{option} needs a value after it. {parameter.description}.")
        elif (filled := [word for word in given if word]) or parameter.is_list:
            values[parameter.name] = parameter.parse(filled)
    return values


def _name(option: str) -> str:
    return option.lstrip("-" + _LONG_DASHES).replace("-", "_")


def _grouped(words: Sequence[str], known: Collection[str]) -> list[tuple[str, list[str]]]:
    groups: list[tuple[str, list[str]]] = []
    for word in words:
        option, equals, value = word.partition("=")
        if _OPTION.match(word) or (word.startswith(tuple(_LONG_DASHES)) and _name(option) in known):
            groups.append((option, [value] if equals else []))
        elif groups:
            groups[-1][1].append(word)
        else:
            raise ParameterError(
                f"'{word}' follows no option. Every file or value needs one before it, such as -in for an input. "
                "To see the options, use --help."
            )
    return groups
