"""A workflow as KNIME saves it: a zip of XML files, each a tree of typed entries."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lxml import etree

from apms_tools.framework.param_xml import serialized
from apms_tools.framework.parameters import as_text
from apms_tools.hosts.knime.containers import zipped

KNIME_VERSION = "5.4.0"
"""Python nodes with optional ports need this or a later one."""

Config = Mapping[str, Any]

_CONFIG = "http://www.knime.org/2008/09/XMLConfig"
_METADATA = "http://www.knime.org/core/node/workflow/metadata/v1.0"
_TYPES = {bool: "xboolean", int: "xint", float: "xdouble", str: "xstring", type(None): "xstring"}
_NO_DATE = "1980-01-01"
_STEP = 160
_WHITE = 0xFFFFFF


class Origin(NamedTuple):
    """Where a node comes from, so that KNIME can say what to install."""

    name: str
    bundle: str
    feature: str
    version: str


class Port(NamedTuple):
    node: "Node"
    number: int
    """From 1, since 0 carries the flow variables."""


@dataclass(frozen=True, eq=False)
class Node:
    name: str
    note: str
    factory: str
    origin: Origin
    model: Config
    inputs: Mapping[int, Port]
    outputs: Sequence[str]
    factory_settings: Config = field(default_factory=dict)
    port_groups: Config | None = None

    def __getitem__(self, output: str) -> Port:
        return Port(self, self.outputs.index(output) + 1)


def workflow_archive(name: str, description: str, ends: Sequence[Node], data: Mapping[str, bytes]) -> bytes:
    """The ``.knwf`` of these nodes and all that lead to them, with ``data`` in its data area."""
    columns: dict[Node, int] = {}
    for node in ends:
        _place(node, columns)
    ids = {node: number for number, node in enumerate(columns, 1)}
    files, listed = {}, {}
    filled: Counter[int] = Counter()
    for node, column in columns.items():
        filled[column] += 1
        x, y = _STEP * column, _STEP * filled[column]
        path = f"{node.name} (#{ids[node]})/settings.xml"
        files[path] = _document("settings.xml", _settings(node, x, y))
        listed[f"node_{ids[node]}"] = {
            "id": ids[node],
            "node_settings_file": path,
            "node_is_meta": False,
            "node_type": "NativeNode",
            "ui_classname": "org.knime.core.node.workflow.NodeUIInformation",
            "ui_settings": {"extrainfo.node.bounds": [x, y, 100, 80]},
        }
    connections = [
        {"sourceID": ids[source.node], "destID": ids[node], "sourcePort": source.number, "destPort": port}
        for node in ids
        for port, source in node.inputs.items()
    ]
    files["workflow.knime"] = _document("workflow.knime", _workflow(listed, connections))
    files["workflow-metadata.xml"] = _metadata(description)
    files |= {f"data/{path}": content for path, content in data.items()}
    return zipped({f"{name}/{path}": content for path, content in files.items()})


def _place(node: Node, columns: dict[Node, int]) -> int:
    """A node stands right of all its sources."""
    if node not in columns:
        columns[node] = 1 + max((_place(source.node, columns) for source in node.inputs.values()), default=0)
    return columns[node]


def _workflow(nodes: Config, connections: Sequence[Config]) -> Config:
    return {
        "created_by": KNIME_VERSION,
        "created_by_nightly": False,
        "version": "5.1.0",
        "name": None,
        "authorInformation": {
            "authored-by": "",
            "authored-when": f"{_NO_DATE} 00:00:00 +0000",
            "lastEdited-by": None,
            "lastEdited-when": None,
        },
        "customDescription": None,
        "state": "IDLE",
        "workflow_credentials": {},
        "nodes": nodes,
        "connections": {f"connection_{number}": each for number, each in enumerate(connections)},
        "workflow_editor_settings": {
            "workflow.editor.snapToGrid": True,
            "workflow.editor.ShowGrid": False,
            "workflow.editor.gridX": 20,
            "workflow.editor.gridY": 20,
            "workflow.editor.zoomLevel": 1.0,
            "workflow.editor.curvedConnections": True,
            "workflow.editor.connectionWidth": 2,
        },
    }


def _settings(node: Node, x: int, y: int) -> Config:
    origin = node.origin
    provenance = {
        f"node-{part}-{key}": value
        for part, symbol in (("bundle", origin.bundle), ("feature", f"{origin.feature}.feature.group"))
        for key, value in {
            "name": origin.name,
            "symbolic-name": symbol,
            "vendor": None,
            "version": origin.version,
        }.items()
    }
    return {
        "node_file": "settings.xml",
        "flow_stack": {},
        "internal_node_subsettings": {"memory_policy": "CacheSmallInMemory"},
        "model": node.model,
        "nodeAnnotation": {
            "text": node.note,
            "contentType": "text/plain",
            "bgcolor": _WHITE,
            "x-coordinate": x - 20,
            "y-coordinate": y + 80,
            "width": 140,
            "height": 15,
            "alignment": "CENTER",
            "borderSize": 0,
            "borderColor": _WHITE,
            "defFontSize": 10,
            "annotation-version": 20151123,
            "styles": {},
        },
        "customDescription": None,
        "state": "IDLE",
        "factory": node.factory,
        "node-name": node.name,
        **provenance,
        "factory_settings": node.factory_settings,
        **({} if node.port_groups is None else {"node_creation_config": node.port_groups}),
        "name": node.name,
        "hasContent": False,
        "isInactive": False,
        "ports": {f"port_{n}": {"index": n, "port_dir_location": None} for n in range(1, len(node.outputs) + 1)},
        "filestores": {"file_store_location": None, "file_store_id": None},
    }


def _metadata(description: str) -> bytes:
    root = etree.Element("workflow-metadata", {"content-type": "text/plain", "xmlns": _METADATA})
    date = f"{_NO_DATE}T00:00:00.000+00:00"
    for tag, text in {"created": date, "last-modified": date, "description": description}.items():
        etree.SubElement(root, tag).text = text
    return serialized(root)


def _document(name: str, content: Config) -> bytes:
    root = etree.Element("config", xmlns=_CONFIG, key=name)
    _fill(root, content)
    return serialized(root)


def _fill(config: etree._Element, content: Config) -> None:
    for key, value in content.items():
        if isinstance(value, list):
            value = {"array-size": len(value), **{str(number): each for number, each in enumerate(value)}}
        if isinstance(value, Mapping):
            _fill(etree.SubElement(config, "config", key=key), value)
            continue
        entry = etree.SubElement(config, "entry", key=key, type=_TYPES[type(value)])
        if value is None:
            entry.set("isnull", "true")
        entry.set("value", as_text(value).replace("\n", "%%00010"))
