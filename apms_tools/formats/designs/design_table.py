"""Design files: ours, with a header; SAINT's bait file, without one; OpenMS's; and SDRF.

run      bait   role     bait_protein
ip_1     FLAG   bait     P04637
ctrl_1   GFP    control
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from apms_tools.errors import EmptyInputError, IncompatibleDataError, ParameterError
from apms_tools.formats.designs import openms_design, sdrf
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.formats.tables.table_reading import read_start, read_table
from apms_tools.messages import listed, log, suggestion
from apms_tools.study.design import RUN_COLUMNS, Design
from apms_tools.study.matching import run_name

RUN_HEADERS = (
    *("run", "run name", "run id", "idRun", "IP name", "sample", "samples", "sample name"),
    *("experiment name", "experiment", "IP"),
)
BAIT_HEADERS = ("bait", "bait name", "idBait")

_HEADERS = {
    "run": RUN_HEADERS,
    "bait": (*BAIT_HEADERS, "group", "groups", "condition", "MSstats_Condition"),
    "role": ("role", "T/C"),
    "bait_protein": ("bait_protein", "bait id"),
    "control_group": ("control_group",),
    "file": ("file", "file name", "raw file"),
}
_EXPECTED = (*RUN_HEADERS, "role", "T/C", *_HEADERS["file"], sdrf.FILE_HEADER, openms_design.FILE_HEADER)
_ROLES = {"bait": "bait", "t": "bait", "test": "bait", "control": "control", "c": "control", "ctrl": "control"}


def read_design(path: Path, control_baits: Sequence[str] = ()) -> Design:
    start = read_start(path, _EXPECTED)
    if start.find(openms_design.FILE_HEADER):
        table = openms_design.openms_runs(path)
    elif start.find(sdrf.FILE_HEADER):
        table = sdrf.sdrf_runs(read_table(path, expect=[sdrf.FILE_HEADER]))
    elif not _like_bait_file(start) and start.find(*_EXPECTED):
        table = read_table(path, expect=_EXPECTED)
    else:
        table = read_table(path, headers=("run", "bait", "role"))
    if not len(table):
        raise EmptyInputError(f"{path} lists no runs. Add a row for each.")
    table = _under_our_headers(table)
    table.refuse_duplicates(
        ["run", "file"] if "file" in table.cells else ["run"],
        "Replicates need a name each; fractions of one run need a 'file' each.",
    )
    if "role" not in table.cells:
        baits = table.names("bait")
        if not control_baits:
            raise IncompatibleDataError(
                f"{path} has no column 'role'. Add it, with 'bait' or 'control' for each run; or say with "
                f"-control_baits which of these are controls (or none): {listed(baits.unique(), most=30)}."
            )
        table = table.with_cells("role", "bait")
    runs = with_controls(run_cells(table), control_baits, str(path))
    baits = runs["bait"][runs["role"] == "bait"].drop_duplicates()
    if len(alike := baits[baits.str.normalize("NFKC").map(header_key).duplicated(keep=False)]):
        log.warning(f"{path}: {listed(alike)} count as different baits. If they are one, spell them alike.")
    return Design.of(str(path), runs)


def run_cells(table: Table) -> pd.DataFrame:
    """The table's cells, with ``run``, ``bait`` and ``role`` checked. A control need not name a bait."""
    table.names("run")
    roles = roles_in(table, table.require("role", remedy="Add it, with 'bait' or 'control' for each run."))
    unnamed = table.cells[table.require("bait", remedy="Add it, with each run's bait.")] == ""
    table.refuse((unnamed & (roles == "bait")).to_numpy(), "bait", "is empty. Name the run's bait.")
    return table.cells.assign(role=roles, bait=table.cells["bait"].mask(unnamed, "control"))


def roles_in(table: Table, column: str) -> pd.Series:
    roles = table.cells[column].str.lower().map(_ROLES)
    table.refuse(roles.isna().to_numpy(), column, "is no role. Write 'bait' or 'control' (or T or C).")
    return roles


def with_controls(runs: pd.DataFrame, control_baits: Sequence[str], origin: str) -> pd.DataFrame:
    """The runs of these baits become controls."""
    baits = runs["bait"].str.lower()
    for name in control_baits:
        if name.lower() != "none" and not (baits == name.lower()).any():
            raise ParameterError(
                f"-control_baits: {origin} has no bait '{name}'.{suggestion(name, runs['bait'])} "
                f"Its baits are {listed(runs['bait'].unique(), most=30)}."
            )
    return runs.assign(role=runs["role"].mask(baits.isin([name.lower() for name in control_baits]), "control"))


def design_template(sources: Sequence[str]) -> pd.DataFrame:
    """A row for each run found, with ``bait`` and ``role`` left for the user."""
    files = pd.Series(sorted(sources), dtype="str")
    return pd.DataFrame({"run": _short_names(files), **dict.fromkeys(RUN_COLUMNS[1:], ""), "file": files})


def design_frame(runs: pd.DataFrame) -> pd.DataFrame:
    """A study's runs as a design for that study's own table."""
    return runs[[name for name in RUN_COLUMNS if (runs[name] != "").any()]]


def _like_bait_file(start: Table) -> bool:
    """Its third column holds roles from the first row on, so a first run called 'IP' is no header."""
    return start.cells.shape[1] == 3 and all(
        cell.lower() in _ROLES for cell in [start.cells.columns[2], *start.cells.iloc[:1, 2]]
    )


def _under_our_headers(table: Table) -> Table:
    renamed = {found: name for name, headers in _HEADERS.items() if (found := table.find(*headers))}
    # 'Type' is a role only where it holds roles.
    if "role" not in renamed.values() and (kind := table.find("type")) and table.cells[kind].iloc[0].lower() in _ROLES:
        renamed[kind] = "role"
    table = replace(table, cells=table.cells.rename(columns=renamed))
    if "file" in table.cells and "run" not in table.cells:
        return table.with_cells("run", _short_names(table.names("file")))
    if "file" not in table.cells and table.names("run").str.contains(r"\\|^/").all():
        return table.with_cells("file", table.cells["run"]).with_cells("run", _short_names(table.cells["run"]))
    return table


def _short_names(files: pd.Series) -> pd.Series:
    """Files that share a name keep their folders, or they would be taken for fractions of one run."""
    runs = files.map(run_name).astype("str")
    return runs.mask(runs.duplicated(keep=False) | (runs == ""), files)
