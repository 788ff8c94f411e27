"""SAINTexpress's file of known partners: a header, then a group and its preys, separated by spaces.

GOID        EntrezGeneID
GO:0031011  ACTR5 ACTR8 INO80
"""

from pathlib import Path

from apms_tools.formats.tables.table_reading import read_table


def read_known_groups(path: Path) -> list[list[str]]:
    """A header row is read as a group that holds no prey of the study, so it may be there or not."""
    table = read_table(path, headers=("group", "preys"))
    column = table.require("preys", remedy="A row is a group's name, a tab, and its preys separated by spaces.")
    return [cell.split() for cell in table.cells[column].tolist()]
