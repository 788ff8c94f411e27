"""Design files: ours, with a header, and SAINT's bait file, without one.

run      bait   role     bait_protein
ip_1     FLAG   bait     P04637
ctrl_1   GFP    control
"""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from apms_tools.errors import EmptyInputError
from apms_tools.formats.table import Table
from apms_tools.formats.table_reading import read_table
from apms_tools.study.design import RUN_COLUMNS, Design
from apms_tools.study.matching import run_name

_ROLES = {"bait": "bait", "t": "bait", "control": "control", "c": "control"}


def read_design(path: Path) -> Design:
    table = read_table(path, expect=("run", "role"), headers=("run", "bait", "role"))
    table = table.with_headers((*RUN_COLUMNS, "file"))
    if not len(table):
        raise EmptyInputError(f"{path} lists no runs. Add a row for each.")
    table.refuse_duplicates(
        ["run", "file"] if "file" in table.cells else ["run"],
        "Replicates need a name each; fractions of one run need a 'file' each.",
    )
    return Design.of(str(path), run_cells(table))


def run_cells(table: Table) -> pd.DataFrame:
    """The table's cells, with ``run``, ``bait`` and ``role`` checked. A control need not name a bait."""
    table.names("run")
    roles = table.cells[table.require("role", remedy="Add it, with 'bait' or 'control' for each run.")]
    roles = roles.str.lower().map(_ROLES)
    table.refuse(roles.isna().to_numpy(), "role", "is no role. Write 'bait' or 'control' (or T or C).")
    unnamed = table.cells[table.require("bait")] == ""
    table.refuse((unnamed & (roles == "bait")).to_numpy(), "bait", "is empty. Name the run's bait.")
    return table.cells.assign(role=roles, bait=table.cells["bait"].mask(unnamed, "control"))


def design_template(sources: Sequence[str]) -> pd.DataFrame:
    """A row for each run found, with ``bait`` and ``role`` left for the user."""
    files = pd.Series(sorted(sources), dtype="str")
    runs = files.map(run_name)
    # Files that share a name would be taken for fractions of one run.
    runs = runs.mask(runs.duplicated(keep=False), files)
    return pd.DataFrame({"run": runs, **dict.fromkeys(RUN_COLUMNS[1:], ""), "file": files})


def design_frame(runs: pd.DataFrame) -> pd.DataFrame:
    """A study's runs as a design for that study's own table."""
    return runs[[name for name in RUN_COLUMNS if (runs[name] != "").any()]]
