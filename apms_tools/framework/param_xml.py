"""Writing OpenMS's parameter XML: an ini file, and the CTD descriptor that wraps the same tree."""

from collections.abc import Mapping
from typing import Any

from lxml import etree

from apms_tools import __version__
from apms_tools.framework.parameters import Kind, Parameter, as_text, text, version_numbers
from apms_tools.framework.tool import Tool

_VERSION = text("version", "Version of the tool that wrote this file", advanced=True)


def ini_xml(tool: Tool, values: Mapping[str, Any]) -> bytes:
    return serialized(parameter_tree(tool, values))


def ctd_xml(tool: Tool) -> bytes:
    root = etree.Element(
        "tool", ctdVersion="1.7", version=__version__, name=tool.name, docurl="", category=tool.category
    )
    etree.SubElement(root, "description").text = tool.summary
    etree.SubElement(root, "manual").text = tool.manual
    if tool.citations:
        citations = etree.SubElement(root, "citations")
        for citation in tool.citations:
            etree.SubElement(citations, "citation", doi=citation.doi, url="")
    root.append(parameter_tree(tool, {}))
    return serialized(root)


def parameter_tree(tool: Tool, values: Mapping[str, Any]) -> etree._Element:
    root = etree.Element("PARAMETERS", version="1.7.0")
    top = etree.SubElement(root, "NODE", name=tool.name, description=tool.summary)
    _add_item(top, _VERSION, __version__)
    instance = etree.SubElement(top, "NODE", name="1", description=f"Instance '1' section for '{tool.name}'")
    for parameter in sorted(tool.by_name.values(), key=_port_release):
        node = instance
        for section in parameter.name.split(":")[:-1]:
            found = node.find(f"NODE[@name='{section}']")
            if found is None:
                found = etree.SubElement(node, "NODE", name=section, description="")
            elif _port_release(parameter):
                node.append(found)
            node = found
        _add_item(node, parameter, values.get(parameter.name, parameter.unset))
    return root


def serialized(root: etree._Element) -> bytes:
    return etree.tostring(root, pretty_print=True, xml_declaration=True, encoding="UTF-8")


def _port_release(parameter: Parameter) -> tuple[int, ...]:
    """Generic KNIME Nodes numbers ports as they stand in the file, so an added one goes last, with its section."""
    return version_numbers(parameter.since_version) if parameter.is_file else ()


def _add_item(node: etree._Element, parameter: Parameter, value: Any) -> None:
    item = etree.SubElement(node, "ITEMLIST" if parameter.is_list else "ITEM")
    item.set("name", parameter.name.rpartition(":")[2])
    if parameter.is_list:
        for each in value:
            etree.SubElement(item, "LISTITEM", value=as_text(each))
    else:
        item.set("value", as_text(value))
    # OpenMS reads an empty number as 0, so one that may stay unset is declared as text.
    optional_number = parameter.kind in (Kind.INT, Kind.DOUBLE) and parameter.default is None
    item.set("type", Kind.STRING if optional_number else parameter.kind)
    item.set("description", parameter.description)
    item.set("required", as_text(parameter.required))
    item.set("advanced", as_text(parameter.advanced))
    if parameter.choices:
        item.set("restrictions", ",".join(parameter.choices))
    elif (parameter.minimum, parameter.maximum) != (None, None) and not optional_number:
        item.set("restrictions", f"{as_text(parameter.minimum)}:{as_text(parameter.maximum)}")
    if parameter.formats:
        item.set("supported_formats", ",".join(f"*.{ending}" for ending in parameter.formats))
