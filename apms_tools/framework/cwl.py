"""A tool as a CWL 1.2 descriptor. It holds no JavaScript, so an engine needs no Node to run it."""

from collections.abc import Mapping
from typing import Any

import yaml

from apms_tools import __version__
from apms_tools.framework.parameters import Kind, Parameter
from apms_tools.framework.tool import Tool

_TYPES = {Kind.INPUT: "File", Kind.OUTPUT: "string", Kind.FLAG: "boolean"}


def cwl_yaml(tool: Tool) -> bytes:
    """An output option takes the name to write, and the file comes back as ``<option>_file``."""
    inputs = {
        identifier(each): input_field(each) | {"inputBinding": {"prefix": f"-{each.name}"}}
        for each in (*tool.parameters, tool.by_name["force"], tool.by_name["debug"])
    }
    outputs = {}
    for each in tool.outputs:
        name = identifier(each)
        inputs[name]["doc"] = f"The name for {name}_file, ending in .{' or .'.join(each.formats)}"
        if each.required:
            inputs[name]["default"] = f"{tool.name}_{name}.{each.formats[0]}"
        outputs[f"{name}_file"] = {
            "type": "File" if each.required else "File?",
            "doc": each.description,
            "outputBinding": {"glob": f"$(inputs.{name})"},
        }
    threads = {"type": "int", "doc": "Cores to ask the engine for. No result depends on it", "default": 1}
    return document(
        "CommandLineTool",
        {
            "label": f"{tool.name} {__version__}",
            "doc": f"{tool.summary} {tool.manual}",
            "baseCommand": tool.name,
            "arguments": ["-threads", "$(runtime.cores)"],
            "hints": {"ResourceRequirement": {"coresMin": "$(inputs.threads)"}},
            "inputs": inputs | {"threads": threads},
            "outputs": outputs,
        },
    )


def identifier(parameter: Parameter) -> str:
    """A colon would make it a URI. OpenMS's own descriptors write a section the same way."""
    return parameter.name.replace(":", "__")


def input_field(parameter: Parameter) -> dict[str, Any]:
    """The parameter as an input of a tool or a workflow."""
    kind: Any = _TYPES.get(parameter.kind, parameter.kind.value)
    if parameter.choices:
        kind = {"type": "enum", "symbols": list(parameter.choices)}
    if parameter.is_list and parameter.is_file:
        # A scatter hands over one file, and only JavaScript could make a list of it.
        kind = ["File", "File[]"]
    elif parameter.is_list:
        kind = {"type": "array", "items": kind} if parameter.choices else f"{kind}[]"
    if parameter.unset not in (None, []):
        return {"type": kind, "doc": parameter.description, "default": parameter.unset}
    if not parameter.required:
        kind = ["null", *(kind if isinstance(kind, list) else [kind])]
    return {"type": kind, "doc": parameter.description}


def document(kind: str, fields: Mapping[str, Any]) -> bytes:
    whole = {"cwlVersion": "v1.2", "class": kind, **fields}
    return yaml.safe_dump(whole, sort_keys=False, width=116).encode("ascii")
