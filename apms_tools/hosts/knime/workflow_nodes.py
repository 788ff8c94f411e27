"""The kinds of node in a saved workflow: our own by either route, and those that handle files."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from apms_tools import __version__
from apms_tools.framework.parameters import as_text
from apms_tools.framework.tool import Tool
from apms_tools.hosts.knime import layout
from apms_tools.hosts.knime.suite import Suite
from apms_tools.hosts.knime.workflow import KNIME_VERSION, Config, Node, Origin, Port

_PYTHON = Origin(
    "KNIME Python Extension Development (Labs)",
    "org.knime.python3.nodes",
    "org.knime.features.python3.nodes",
    KNIME_VERSION,
)
_GKN = "com.genericworkflownodes.knime"
_FILE_NODES = Origin("Generic Workflow Nodes for KNIME", _GKN, f"{_GKN}.feature", "1.2.0")
_LOOP_PORTS = ("first", "second", "third", "fourth")
_NO_FILTER = {
    "filter_files_extension": False,
    "files_extension_expression": "",
    "files_extension_case_sensitive": False,
    "filter_files_name": False,
    "files_name_expression": "*",
    "files_name_case_sensitive": False,
    "files_name_filter_type": "WILDCARD",
    "include_hidden_files": False,
    "include_special_files": True,
    "filter_folders_name": False,
    "folders_name_expression": "*",
    "folders_name_case_sensitive": False,
    "folders_name_filter_type": "WILDCARD",
    "include_hidden_folders": False,
    "follow_links": True,
}


def table_node(suite: Suite, tool: Tool, note: str, given: Mapping[str, Any]) -> Node:
    """A node of the Python extension. ``given`` has a ``Port``, a list of them, or a setting's value."""
    sources = {each.name: _ports(given.get(each.name)) for each in layout.input_ports(tool)}
    values = {key: layout.default(tool, each) for key, each in layout.settings(tool).items()}
    values |= {key: value for key, value in given.items() if not sources.get(key)}
    table = {"object_class": "org.knime.core.node.BufferedDataTable"}
    outputs = [each.name for each in layout.output_ports(tool)]
    return Node(
        tool.name,
        note,
        "org.knime.python3.nodes.extension.ExtensionNodeSetFactory$DynamicExtensionNodeFactory",
        _PYTHON,
        {"json-type_Internals": "OBJECT", **values, "extension_version_Internals": __version__},
        # An optional port that was not added has no number.
        dict(enumerate(chain(*sources.values()), 1)),
        outputs,
        {"extension_id": suite.extension_id, "node_id": tool.name},
        {name: {f"port_{number}": table for number in range(len(ports))} for name, ports in sources.items()}
        | {f"Output {name} # {number}": {} for number, name in enumerate(outputs)},
    )


def _ports(given: object) -> list[Port]:
    return [each for each in (given if isinstance(given, list) else [given]) if isinstance(each, Port)]


def file_node(suite: Suite, tool: Tool, note: str, given: Mapping[str, Any]) -> Node:
    """A node of the plugin. ``given`` has ports for inputs, base names for the wanted outputs, and values."""
    return generated_node(
        Origin(suite.title, suite.plugin_id, suite.feature_id, __version__),
        tool.name,
        note,
        {name: given.get(name, each.unset) for name, each in tool.by_name.items() if not each.is_file},
        {number: given[each.name] for number, each in enumerate(tool.inputs, 1) if each.name in given},
        {each.name: given.get(each.name) for each in tool.outputs},
    )


def generated_node(
    origin: Origin, name: str, note: str, values: Config, inputs: Mapping[int, Port], outputs: Mapping[str, str | None]
) -> Node:
    """A node made from a CTD. An output has a base name, "" for that of the input, or None if it is off."""
    model: dict[str, Any] = {f"{name}.version": origin.version}
    for key, value in values.items():
        text = "".join(f"{each}@@@__@@@" for each in value) if isinstance(value, list) else as_text(value)
        model[f"{name}.1.{key.replace(':', '.')}"] = text
    for number, base in enumerate(outputs.values()):
        port = {"active": base is not None, "outtype": 0, "linkedinput": 0, "custombasename": base or ""}
        model |= {f"GENERIC_KNIME_NODES_{key}#{number}": value for key, value in port.items()}
    factory = f"{origin.bundle}.knime.nodes.{name}.{name}NodeFactory"
    return Node(name, note, factory, origin, model, inputs, list(outputs))


def imported(path: str, note: str, *, folder: bool = False) -> Port:
    """A file in the data area, or all those in a folder of it."""
    mode = {
        "filter_mode": "FILES_IN_FOLDERS" if folder else "FILE",
        "include_subfolders": False,
        "filter_options": _NO_FILTER,
    }
    model = {
        **_modelled("file_chooser", "SMID_ReaderFileChooser", {**_chooser(path), "filter_mode": mode}),
        **_modelled("FILE_EXTENSION", "SMN_string_disact", ""),
        "FILE_EXTENSION_BOOL": False,
    }
    factory = f"{_GKN}.nodes.io.nioimporter.MimeFileNioImporterNodeFactory"
    groups: Config = {"File System Connection": {}, "loaded files": {}}
    return Node("File Importer", note, factory, _FILE_NODES, model, {}, ["files"], port_groups=groups)["files"]


def exporter(files: Port, folder: str) -> Node:
    """Copies the files into a folder of the data area."""
    chooser = {**_chooser(folder), "create_missing_folders": True, "if_path_exists": "overwrite"}
    model = _modelled("folder_selection", "SMID_WriterFileChooser", chooser)
    factory = f"{_GKN}.nodes.io.nioexporter.FileExporterNodeFactory"
    groups: Config = {"File System Connection": {}, "URI File Port": {}}
    return Node("File Exporter", f"To data/{folder}", factory, _FILE_NODES, model, {1: files}, [], port_groups=groups)


def loop_start(files: Port) -> Port:
    model = _modelled("recycle_1st_port", "SMID_boolean", False)
    factory = f"{_GKN}.nodes.flow.listzip.ListZipLoopStartNodeFactory"
    return Node("ZipLoopStart", "One file at a time", factory, _FILE_NODES, model, {1: files}, _LOOP_PORTS)["first"]


def loop_end(file: Port) -> Port:
    factory = f"{_GKN}.nodes.flow.listzip.ListZipLoopEndNodeFactory"
    return Node("ZipLoopEnd", "All files again", factory, _FILE_NODES, {}, {1: file}, _LOOP_PORTS)["first"]


def _chooser(path: str) -> Config:
    area = "knime.workflow.data"
    return {
        "file_system_chooser__Internals": {
            "has_fs_port": False,
            "overwritten_by_variable": False,
            "convenience_fs_category": "RELATIVE",
            "relative_to": area,
            "mountpoint": "LOCAL",
            "connected_fs": True,
        },
        "path": {"location_present": True, "file_system_type": "RELATIVE", "file_system_specifier": area, "path": path},
        "filter_mode_Internals": {"SettingsModelID": "SMID_FilterMode", "EnabledStatus": True},
    }


def _modelled(key: str, model: str, value: Any) -> Config:
    return {f"{key}_Internals": {"SettingsModelID": model, "EnabledStatus": True}, key: value}
