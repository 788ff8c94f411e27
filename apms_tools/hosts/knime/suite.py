"""What KNIME is told about a set of tools."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from apms_tools.framework.tool import Tool


@dataclass(frozen=True)
class Suite:
    name: str
    """As pip knows it."""
    title: str
    """The folder in the node repository: one word."""
    group: str
    """The start of every id, by which saved workflows find their nodes."""
    description: str
    package: str
    """Holds a module for each tool, with its ``TOOL``."""
    command: str
    """The executable that registers the suite with KNIME."""
    tools: Sequence[Tool]
    icon: bytes
    identifiers: Sequence[str]
    """Columns that leave a node as text, whatever they came as."""

    def register(self, version: str) -> dict[str, Any]:
        """What the extension files on users' disks call, each with the version that wrote it."""
        from apms_tools.hosts.knime import nodes  # which only KNIME's Python can import

        return nodes.register(self, version)

    @property
    def extension_id(self) -> str:
        return f"{self.group}.nodes"

    @property
    def plugin_id(self) -> str:
        return f"{self.group}.plugin"

    @property
    def feature_id(self) -> str:
        return f"{self.group}.feature"

    @property
    def python_variable(self) -> str:
        """The environment variable that tells the plugin's launchers which Python to use."""
        return f"{self.name.upper().replace('-', '_')}_PYTHON"

    @property
    def home(self) -> str:
        """The folder, in the user's home, that registers an installation with KNIME."""
        return f".{self.name}"
