"""Tools as KNIME nodes, by two routes: a Python extension (tables) and a Generic KNIME Nodes plugin (files)."""
