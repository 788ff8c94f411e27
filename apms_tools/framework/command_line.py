"""OpenMS's command line: one dash, lists separated by spaces, flags without a value."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from apms_tools.errors import ParameterError
from apms_tools.framework.parameters import Kind, Parameter, integer, text
from apms_tools.messages import listed, log, suggestion

ACTIONS = (
    text("ini", "Read parameters from this ini file; the command line wins over it"),
    integer("instance", "The section of the ini file to use", 1, minimum=1, advanced=True),
    text("write_ini", "Write the default parameters to this ini file, merged with -ini if given"),
    text("write_ctd", "Write the tool's CTD descriptor into this folder", advanced=True),
    text("write_cwl", "Write the tool's CWL descriptor into this folder", advanced=True),
)
"""Options of the command line alone: no ini or descriptor holds them."""

_OPTION = re.compile(r"--?[A-Za-z]")


def parse_command_line(words: Sequence[str], parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    """The values that the words give. An empty word, as in an ini, gives none."""
    known = {**parameters, **{each.name: each for each in ACTIONS}}
    values: dict[str, Any] = {}
    for option, given in _grouped(words):
        parameter = known.get(option[1:])
        if parameter is None:
            hint = suggestion("-" + option.lstrip("-"), (f"-{name}" for name in known))
            raise ParameterError(f"Unknown option '{option}'.{hint} --helphelp lists them all.")
        if parameter.name in values:
            log.warning(f"{option} is given more than once; the last one counts.")
        if parameter.kind is Kind.FLAG:
            if given:
                raise ParameterError(f"{option} is a flag and takes no value. Remove {listed(given)}.")
            values[parameter.name] = True
        elif not given and not parameter.is_list:
            raise ParameterError(f"{option} needs a value.")
        elif (filled := [word for word in given if word]) or parameter.is_list:
            values[parameter.name] = parameter.parse(filled)
    return values


def _grouped(words: Sequence[str]) -> list[tuple[str, list[str]]]:
    groups: list[tuple[str, list[str]]] = []
    for word in words:
        if _OPTION.match(word):
            groups.append((word, []))
        elif groups:
            groups[-1][1].append(word)
        else:
            raise ParameterError(f"'{word}' follows no option. Put one, such as -in, before it.")
    return groups
