"""Only the name that the extension file of 0.1.0 imports. The nodes are in ``apms_tools.hosts.knime``."""
