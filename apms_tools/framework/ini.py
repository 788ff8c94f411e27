"""Reading an ini file, with root ``<PARAMETERS>`` (OpenMS) or ``<tool>`` (KNIME)."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from apms_tools import __version__
from apms_tools.errors import CorruptInputError, ParameterError
from apms_tools.files import check_readable
from apms_tools.framework.tool import Tool
from apms_tools.messages import log, suggestion


def read_ini(path: Path, tool: Tool, instance: int = 1) -> dict[str, Any]:
    """The values that the file sets for this tool. Types and limits are ours, not the file's."""
    items = list(_items(_parameters_element(path), ""))
    own = f"{tool.name}:{instance}:"
    if not any(key.startswith((own, "common:")) for key, _, _ in items):
        log.warning(f"{path} has no section '{own}', so none of its settings are used. Is it another tool's ini?")
    for key, words, _ in items:
        if key == f"{tool.name}:version" and words not in ([], [__version__]):
            log.warning(f"{path} was written by version {words[0]}, and this is {__version__}. Its settings are used.")

    parameters = tool.by_name
    values = {}
    for prefix in ("common:", f"common:{tool.name}:", own):
        for key, words, element in items:
            if not key.startswith(prefix):
                continue
            name, place = key.removeprefix(prefix), f"{path}, line {element.sourceline}"
            if name not in parameters:
                if prefix == "common:":  # shared with other tools, whose parameters we cannot know
                    continue
                hint = suggestion(name, parameters)
                raise ParameterError(f"{place}: {tool.name} has no option '{name}'.{hint}")
            if words or (parameters[name].is_list and element.tag == "ITEMLIST"):
                try:
                    values[name] = parameters[name].parse(words)
                except ParameterError as error:
                    raise ParameterError(f"{place}: {error}") from error
    return values


def _parameters_element(path: Path) -> etree._Element:
    check_readable(path)
    remedy = "You can make a new ini file with -write_ini."
    try:
        with path.open("rb") as stream:
            root = etree.parse(stream, etree.XMLParser(resolve_entities=False, no_network=True)).getroot()
    except (etree.XMLSyntaxError, OSError) as error:
        raise CorruptInputError(
            f"{path} is not an ini file, or is damaged: its XML is not well-formed ({error}). {remedy}"
        ) from error
    if root.getroottree().docinfo.internalDTD is not None:
        raise CorruptInputError(f"{path} declares a document type, which no ini file does. {remedy}")
    found = root if root.tag == "PARAMETERS" else root.find("PARAMETERS")
    if found is None:
        raise CorruptInputError(f"{path} is not an ini file: it has no PARAMETERS element. {remedy}")
    return found


def _items(node: etree._Element, prefix: str) -> Iterator[tuple[str, list[str], etree._Element]]:
    for child in node.iterchildren("NODE", "ITEM", "ITEMLIST"):
        key = prefix + child.get("name", "")
        if child.tag == "NODE":
            yield from _items(child, f"{key}:")
        else:
            holders = child.findall("LISTITEM") if child.tag == "ITEMLIST" else [child]
            yield key, [word for holder in holders if (word := holder.get("value"))], child
