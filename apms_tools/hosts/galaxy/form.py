"""A tool's parameters as the fields of a Galaxy form."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from lxml import etree

from apms_tools.framework.parameters import Kind, Parameter, as_text
from apms_tools.framework.tool import Tool

SELECTION = "extra_outputs"
"""The field in which optional outputs are ticked."""

_DATATYPES = {
    "tsv": ("tabular", "tsv"),
    "gmt": ("tabular", "txt"),
    "mzTab": ("mztab", "mztab2"),
    "graphml": ("xml",),
    **dict.fromkeys(("lst", "mitab", "gaf"), ("txt",)),  # Galaxy's gaf is a format of graph alignments
    **dict.fromkeys(("fasta", "fa"), ("fasta", "fasta.gz")),
    **dict.fromkeys(("gz", "bz2", "tsv.gz"), ()),  # Galaxy unpacks these itself
}
"""Any other ending is, in lower case, the name of a datatype."""


def datatypes(parameter: Parameter) -> list[str]:
    names = (name for ending in parameter.formats for name in _DATATYPES.get(ending, (ending.lower(),)))
    return list(dict.fromkeys(names))


def form_parameters(tool: Tool) -> list[Parameter]:
    """Those with a field of their own."""
    return [*(each for each in tool.parameters if each.kind is not Kind.OUTPUT), tool.by_name["force"]]


def optional_outputs(tool: Tool) -> list[Parameter]:
    return [each for each in tool.outputs if not each.required]


def is_free_text(parameter: Parameter) -> bool:
    return parameter.kind is Kind.STRING and not parameter.choices


def place(parameter: Parameter) -> tuple[str, str]:
    """The section of the form, empty for none, and the field's name. Tests confuse two fields of one name."""
    section, colon, _ = parameter.name.partition(":")
    return section if colon else "advanced" * parameter.advanced, parameter.name.replace(":", "_")


def form(tool: Tool, macros: Collection[Parameter]) -> etree._Element:
    inputs = etree.Element("inputs")
    sections = {"": inputs}
    for each in sorted(form_parameters(tool), key=lambda each: place(each)[0] == "advanced"):
        section = place(each)[0]
        if section not in sections:
            title = "Advanced options" if section == "advanced" else f"Options of {section}"
            sections[section] = etree.Element("section", name=section, title=title)
        sections[section].append(etree.Element("expand", macro=each.name) if each in macros else field(each))
    if optional := optional_outputs(tool):
        inputs.append(_selection(optional, needs_one=optional == tool.outputs))
    inputs.extend(list(sections.values())[1:])
    return inputs


def field(parameter: Parameter) -> etree._Element:
    param = etree.Element("param", {"name": place(parameter)[1]} if ":" in parameter.name else {})
    param.set("argument", f"-{parameter.name}")
    for name, value in _attributes(parameter).items():
        param.set(name, as_text(value))
    label, *explained = re.split(r"(?<=\w)\. ", parameter.description, maxsplit=1)
    param.set("label", label)
    if is_free_text(parameter):
        explained += ["One on each line"] * parameter.is_list
        # The text reaches the tool escaped in an ini file, and never a shell. So no letter need be replaced.
        etree.SubElement(param, "sanitizer", sanitize="false")
        validator = etree.SubElement(param, "validator", type="regex", message="Remove the control characters")
        validator.text = r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$"
    if explained:
        param.set("help", ". ".join(explained))
    chosen = parameter.unset if parameter.is_list else [parameter.default]
    for choice in parameter.choices:
        _add_option(param, choice, choice, selected=choice in chosen)
    return param


def default_state(tool: Tool, connected: Collection[str]) -> dict[str, Any]:
    """The untouched form, as a workflow's step stores it. Galaxy warns of every field that a step leaves out."""
    state: dict[str, Any] = {}
    for each in form_parameters(tool):
        section, name = place(each)
        if each.name not in connected:
            (state.setdefault(section, {}) if section else state)[name] = _default(each)
    return state


def _default(parameter: Parameter) -> Any:
    if parameter.is_file:
        return None
    return "\n".join(parameter.unset) if parameter.is_list and is_free_text(parameter) else parameter.unset


def _attributes(parameter: Parameter) -> dict[str, object]:
    several = {"multiple": True} if parameter.is_list else {}
    if parameter.kind is Kind.INPUT:
        return {"type": "data", "format": ",".join(datatypes(parameter)), **several, "optional": not parameter.required}
    if parameter.kind is Kind.FLAG:
        return {"type": "boolean", "truevalue": f"-{parameter.name}", "falsevalue": "", "checked": False}
    if parameter.choices:
        return {"type": "select", **several, "optional": False}
    if is_free_text(parameter):
        area = {"area": True} if parameter.is_list else {}
        return {"type": "text", **area, "value": _default(parameter), "optional": True}
    limits = {"min": parameter.minimum, "max": parameter.maximum}
    return {
        "type": "integer" if parameter.kind is Kind.INT else "float",
        "value": parameter.default,
        **{name: limit for name, limit in limits.items() if limit is not None},
        "optional": parameter.default is None,
    }


def _selection(outputs: Sequence[Parameter], *, needs_one: bool) -> etree._Element:
    param = etree.Element("param", name=SELECTION, type="select", multiple="true", optional=as_text(not needs_one))
    param.set("label", "Outputs" if needs_one else "Further outputs")
    for each in outputs:
        _add_option(param, each.name, each.description, selected=needs_one and each is outputs[0])
    return param


def _add_option(param: etree._Element, value: str, label: str, *, selected: bool) -> None:
    etree.SubElement(param, "option", {"value": value} | ({"selected": "true"} if selected else {})).text = label
