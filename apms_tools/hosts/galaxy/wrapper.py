"""A tool as a Galaxy wrapper with its tests, and the macros that a suite's wrappers share."""

import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lxml import etree

from apms_tools import __version__
from apms_tools.framework.param_xml import serialized
from apms_tools.framework.parameters import Parameter, as_text
from apms_tools.framework.tool import Tool
from apms_tools.hosts.galaxy.command import LINK_INPUTS, command_lines, file_name, ini_lines
from apms_tools.hosts.galaxy.form import SELECTION, datatypes, field, form, is_free_text, optional_outputs, place

_SUFFIX = "0"
VERSION = f"{__version__}+galaxy{_SUFFIX}"

# A single tick may arrive as a string, in which "out" would be found within "out_design".
_TICKED = f"[{SELECTION}] if isinstance({SELECTION}, str) else {SELECTION} or []"
_INPUT_HELP = (
    "An input that takes several datasets also takes a list collection. "
    "Wherever the tool goes by the name of a file, it sees the element's identifier."
)


@dataclass(frozen=True)
class Suite:
    package: str
    """Its name in conda."""
    topics: Sequence[str]
    """From the EDAM ontology."""
    shared: Sequence[Parameter]
    """Each becomes a macro."""

    def tool_id(self, tool: Tool) -> str:
        return f"{self.package.replace('-', '_')}_{tool.name.lower()}"


@dataclass(frozen=True)
class Example:
    """A call, which becomes a test."""

    options: Mapping[str, Any]
    """A file is a name in test-data."""
    expected: Mapping[str, Sequence[str]]
    """For each output to write, regular expressions that must be found in it."""


def wrapper_xml(tool: Tool, suite: Suite, examples: Sequence[Example]) -> bytes:
    root = etree.Element("tool", id=suite.tool_id(tool), name=tool.name)
    root.attrib.update({"version": "@TOOL_VERSION@+galaxy@VERSION_SUFFIX@", "profile": "@PROFILE@"})
    _add(root, "description", tool.summary[0].lower() + tool.summary[1:].removesuffix("."))
    _add(_add(root, "macros"), "import", "macros.xml")
    _add(root, "expand", macro="topics")
    _add(root, "expand", macro="requirements")
    _add(root, "version_command", etree.CDATA(f"{tool.name} --version"))
    _add(root, "command", _block(command_lines(tool)), detect_errors="exit_code")
    if ini := ini_lines(tool):
        _add(_add(root, "configfiles"), "configfile", _block(ini), name="texts")
    root.append(form(tool, suite.shared))
    _add_outputs(_add(root, "outputs"), tool)
    tests = _add(root, "tests")
    for example in examples:
        _add_test(tests, tool, example)
    _add(root, "help", _block(_help_lines(tool)))
    citations = _add(root, "expand", macro="citations")
    for citation in tool.citations:
        _add(citations, "citation", citation.doi, type="doi")
    return _laid_out(root)


def macros_xml(suite: Suite) -> bytes:
    root = etree.Element("macros")
    _add(root, "token", __version__, name="@TOOL_VERSION@")
    _add(root, "token", _SUFFIX, name="@VERSION_SUFFIX@")
    _add(root, "token", "25.0", name="@PROFILE@")
    _add(root, "token", _block(LINK_INPUTS.split("\n")), name="@LINK_INPUTS@")
    topics = _add(_add(root, "xml", name="topics"), "edam_topics")
    for topic in suite.topics:
        _add(topics, "edam_topic", topic)
    requirements = _add(_add(root, "xml", name="requirements"), "requirements")
    _add(requirements, "requirement", suite.package, type="package", version="@TOOL_VERSION@")
    citations = _add(_add(root, "xml", name="citations"), "citations")
    _add(citations, "yield")
    software = f"@misc{{{suite.package}, title = {{{suite.package}}}, note = {{Version @TOOL_VERSION@}}}}"
    _add(citations, "citation", software, type="bibtex")
    for each in suite.shared:
        _add(root, "xml", name=each.name).append(field(each))
    return _laid_out(root)


def _add_outputs(outputs: etree._Element, tool: Tool) -> None:
    for each in tool.outputs:
        label = "${tool.name}" + " on ${on_string}" * bool(tool.inputs)
        label += "" if each.name == "out" else f": {each.name.removeprefix('out_')}"
        datatype = "tabular" if "tsv" in each.formats else datatypes(each)[0]
        data = _add(outputs, "data", name=each.name, format=datatype, from_work_dir=file_name(each), label=label)
        if not each.required:
            _add(data, "filter", f"'{each.name}' in ({_TICKED})")


def _add_test(tests: etree._Element, tool: Tool, example: Example) -> None:
    test = _add(tests, "test", expect_num_outputs=str(len(example.expected)))
    sections = {"": test}
    for name, value in example.options.items():
        parameter = tool.by_name[name]
        section, own_name = place(parameter)
        if section not in sections:
            sections[section] = _add(test, "section", name=section)
        text = ("\n" if is_free_text(parameter) else ",").join(value) if parameter.is_list else as_text(value)
        _add(sections[section], "param", name=own_name, value=text)
    if ticked := [each.name for each in optional_outputs(tool) if each.name in example.expected]:
        _add(test, "param", name=SELECTION, value=",".join(ticked))
    for name, patterns in example.expected.items():
        contents = _add(_add(test, "output", name=name), "assert_contents")
        for pattern in patterns:
            _add(contents, "has_text_matching", expression=pattern)


def _help_lines(tool: Tool) -> list[str]:
    def listing(files: Iterable[Parameter]) -> list[str]:
        return [
            f"- ``-{each.name}``{' (optional)' * (not each.required)}: {_plain(each.description)}." for each in files
        ]

    lines = ["**What it does**", ""]
    for paragraph in (tool.summary, *tool.manual.split("\n")):
        marked = re.sub(r"(?<![\w-])-[a-z][\w:]*\w", r"``\g<0>``", _plain(paragraph))
        lines += [*textwrap.wrap(marked, 110, break_on_hyphens=False), ""]
    if tool.inputs:
        lines += ["**Inputs**", "", *listing(tool.inputs), ""]
    if any(each.is_list for each in tool.inputs):
        lines += [*textwrap.wrap(_INPUT_HELP, 110), ""]
    return [*lines, "**Outputs**", "", *listing(tool.outputs)]


def _plain(text: str) -> str:
    """As reStructuredText."""
    return re.sub(r"[*`|\\]", r"\\\g<0>", text)


def _block(lines: Iterable[str]) -> etree.CDATA:
    return etree.CDATA("\n" + "\n".join(lines) + "\n")


def _add(parent: etree._Element, tag: str, content: Any = None, /, **attributes: str) -> etree._Element:
    child = etree.SubElement(parent, tag, attributes)
    child.text = content
    return child


def _laid_out(root: etree._Element) -> bytes:
    etree.indent(root, space="    ")
    return serialized(root)
