"""What KNIME imports. The nodes come from the installed apms-tools."""

from apms_tools.framework.knime.nodes import register
from apms_tools_cli.hosts.knime import SUITE

NODES = register(SUITE)
