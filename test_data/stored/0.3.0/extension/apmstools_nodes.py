"""What KNIME imports. The nodes come from the installed apms-tools."""

from apms_tools_cli.hosts.knime import SUITE

NODES = SUITE.register("0.3.0")
