"""A node for each tool. The only module that imports KNIME's API, which exists only inside KNIME."""

from collections.abc import Sequence
from typing import Any

import knime.extension as knext  # type: ignore[import-not-found]

from apms_tools.errors import ParameterError
from apms_tools.framework.parameters import Kind, Parameter
from apms_tools.framework.tool import Tool
from apms_tools.hosts.knime import call, layout
from apms_tools.hosts.knime.extension import ICON
from apms_tools.hosts.knime.suite import Suite

_PORTS_HELP = (
    "An input is a table or a file: add its port with the plus on the node's left side, or name the file in "
    "the dialog. A relative path starts in the workflow's data area."
)


class _Node:
    tool: Tool
    identifiers: Sequence[str]

    def configure(self, _context: Any, *_schemas: Any) -> None:
        """The columns depend on the data, so none are announced."""
        try:
            call.options(self.tool, self._settings())
        except ParameterError as error:
            raise knext.InvalidParametersError(str(error)) from None

    def execute(self, context: Any, *inputs: Any) -> list[Any]:
        ports = {
            each.name: [table.to_pyarrow() for table in (given if each.is_list else [given]) if table is not None]
            for each, given in zip(layout.input_ports(self.tool), inputs, strict=True)
        }
        tables, page = call.execute(self.tool, self._settings(), ports, context, self.identifiers)
        # Not from_pandas: with pandas 3 it makes RowIDs of a type that KNIME then refuses.
        return [*map(knext.Table.from_pyarrow, tables), *([] if page is None else [knext.view_html(page)])]

    def _settings(self) -> dict[str, Any]:
        return {each.name: getattr(self, key) for key, each in layout.settings(self.tool).items()}


def register(suite: Suite, version: str) -> dict[str, Any]:
    """Announce the nodes to KNIME, and return their factories by id.

    ``version`` is the one in the extension's knime.yml, which an upgrade by pip leaves behind. KNIME saves settings
    under that version, and has no schema for a later one's, so the nodes are offered as they were then.
    """
    root = knext.category("/community", suite.group, f"{suite.title} (tables)", suite.description, ICON)
    categories = {
        name: knext.category(root, name.lower().replace(" ", "_"), name, name, ICON)
        for name in sorted({tool.category for tool in suite.tools})
    }
    return {
        tool.name: knext.node(tool.name, _node_type(tool), ICON, categories[tool.category], id=tool.name)(
            _node_class(tool.as_of(version), suite)
        )
        for tool in suite.tools
    }


def _node_type(tool: Tool) -> Any:
    if not tool.inputs:
        return knext.NodeType.SOURCE
    return knext.NodeType.MANIPULATOR if layout.output_ports(tool) else knext.NodeType.VISUALIZER


def _node_class(tool: Tool, suite: Suite) -> Any:
    citations = [f"{each.text} doi:{each.doi}" for each in tool.citations]
    members = {
        "__doc__": "\n\n".join([tool.summary, tool.manual, _PORTS_HELP, *citations]),
        "tool": tool,
        "identifiers": suite.identifiers,
        **{key: _field(tool, each) for key, each in layout.settings(tool).items()},
    }
    node = type(tool.name, (_Node,), members)
    # As decorators, each puts its port before those that the class has.
    for each in reversed(layout.input_ports(tool)):
        if each.is_list:
            node = knext.input_table_group(each.name, each.description)(node)
        else:
            node = knext.input_table(each.name, each.description, optional=True)(node)
    for each in reversed(layout.output_ports(tool)):
        node = knext.output_table(each.name, each.description)(node)
    view = layout.view(tool)
    return knext.output_view("Report", view.description)(node) if view else node


def _field(tool: Tool, parameter: Parameter) -> Any:
    """Labelled as on the command line, since the tool's messages use those names."""
    default = layout.default(tool, parameter)
    make, hint, more = knext.StringParameter, "", {"default_value": default}
    if isinstance(default, bool):
        make, hint = knext.BoolParameter, "Untick to leave the port empty, and save the work." * parameter.is_file
        if parameter.is_file and parameter.since_version:
            # A node that was saved without this port must not begin to do, and perhaps fail at, its work.
            more["default_value"] = lambda saved: not parameter.is_newer_than(str(saved))
    elif parameter.is_file:
        # KNIME's own check would refuse patterns, relative paths and files that are yet to be written.
        make, more = knext.LocalPathParameter, {"validator": lambda _: None}
        hint = f"Formats: {', '.join(parameter.formats)}."
        hint += " Separate several files by semicolons; a * stands for any text." * parameter.is_list
    elif isinstance(default, list):
        make = knext.EnumSetParameter
        more["enum"] = knext.EnumParameterOptions("Choices", {each: (each, each) for each in parameter.choices})
    elif parameter.is_list:
        make, hint = knext.MultilineStringParameter, "One on each line."
    elif parameter.choices:
        more["enum"] = list(parameter.choices)
    elif not isinstance(default, str):
        make = knext.IntParameter if parameter.kind is Kind.INT else knext.DoubleParameter
        more |= {"min_value": parameter.minimum, "max_value": parameter.maximum}
    markdown = f"{parameter.description}. {hint}".strip().replace("*", r"\*")
    return make(parameter.name, markdown, since_version=parameter.since_version, is_advanced=parameter.advanced, **more)
