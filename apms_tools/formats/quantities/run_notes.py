"""What a long table's further columns say of each run, such as its condition."""

from pathlib import Path

import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table
from apms_tools.messages import listed


def asked_columns(table: Table, options: ReadOptions) -> dict[str, str]:
    """The header of each column that an option names, under the name that was typed."""
    return {name: found for name in options.named_columns if (found := table.find(name))}


def notes_of(path: Path, cells: pd.DataFrame) -> dict[str, dict[str, str]]:
    """By column and run. ``cells`` has the runs' names as its index, and a run need fill only one of its rows."""
    notes = {}
    for name, column in cells.items():
        pairs = pd.DataFrame({"run": column.index, "cell": column.array}).drop_duplicates()
        pairs = pairs[pairs["cell"] != ""]
        if len(torn := pairs["run"][pairs["run"].duplicated()]):
            raise IncompatibleDataError(
                f"{path}: the rows of the run '{torn.iloc[0]}' differ in '{name}' "
                f"({listed(pairs['cell'][pairs['run'] == torn.iloc[0]], most=4)}), so that column does not describe "
                "the runs. Name another column, or correct -run_column."
            )
        if len(pairs):
            notes[str(name)] = dict(zip(pairs["run"], pairs["cell"], strict=True))
    return notes
