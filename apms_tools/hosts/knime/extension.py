"""The folder that KNIME loads as a Python extension, and the configuration that points KNIME to it."""

import json
from pathlib import Path

from apms_tools import __version__
from apms_tools.hosts.knime.plugin import PYTHON_NOTE
from apms_tools.hosts.knime.suite import Suite

ICON = "icon.png"
CONFIG = "config.yml"


def extension_files(suite: Suite, entry: str) -> dict[str, bytes]:
    """``entry`` is the source of the module that KNIME imports."""
    group, _, name = suite.extension_id.rpartition(".")
    module = f"{group}_{name}"
    about = {
        "name": name,
        "group_id": group,
        "description": suite.description,
        "version": __version__,
        "extension_module": module,
    }
    return {"knime.yml": _yaml(about).encode(), f"{module}.py": entry.encode(), ICON: suite.icon}


def registration_files(suite: Suite, entry: str, folder: Path, python: str) -> dict[str, bytes]:
    """What ``folder`` must hold for the nodes of both routes to run in this ``python``."""
    settings = _yaml({"src": str(folder / "extension"), "python_executable": python}, indent="  ")
    return {
        **{f"extension/{name}": content for name, content in extension_files(suite, entry).items()},
        CONFIG: f"{suite.extension_id}:\n{settings}".encode(),
        PYTHON_NOTE: f"{python}\n".encode(),
    }


def _yaml(values: dict[str, str], indent: str = "") -> str:
    # A JSON string is a YAML string.
    return "".join(f"{indent}{key}: {json.dumps(value, ensure_ascii=False)}\n" for key, value in values.items())
