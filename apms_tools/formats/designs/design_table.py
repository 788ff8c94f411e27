"""Design files: ours, with a header; SAINT's bait file, without one; OpenMS's; SDRF; and FragPipe's manifest.

run      bait   role     bait_protein
ip_1     FLAG   bait     P04637
ctrl_1   GFP    control
"""

import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from apms_tools.errors import EmptyInputError, IncompatibleDataError
from apms_tools.formats.designs import fragpipe_manifest, openms_design, sdrf
from apms_tools.formats.designs.arrangement import arranged
from apms_tools.formats.designs.doubts import REPLICATE, warn_of_headers
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.formats.tables.table_reading import read_start, read_table
from apms_tools.messages import listed, log
from apms_tools.study.design import COMPARISON_COLUMNS, RUN_COLUMNS, Design, filled_in
from apms_tools.study.matching import short_names
from apms_tools.study.selection import with_controls

_PLAIN_RUN_HEADERS = ("run", "run name", "run id", "idRun")
RUN_HEADERS = (
    *(*_PLAIN_RUN_HEADERS, "IP name", "sample", "samples", "sample name", "sample id"),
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
_LAST_RUN_HEADERS = ("name", "label")
"""They name the runs only in a design that has no other column to do so. DEP's has 'label'."""
_EXPECTED = (
    *RUN_HEADERS,
    *_LAST_RUN_HEADERS,
    "role",
    "T/C",
    *_HEADERS["file"],
    sdrf.FILE_HEADER,
    openms_design.FILE_HEADER,
)
_ROLES = {"bait": "bait", "t": "bait", "test": "bait", "control": "control", "c": "control", "ctrl": "control"}


def read_design(path: Path, options: ReadOptions | None = None) -> Design:
    options = options or ReadOptions()
    table, prefers_runs = (
        fragpipe_manifest.manifest_runs(path) if fragpipe_manifest.is_manifest(path) else (_design_table(path), False)
    )
    if not len(table):
        raise EmptyInputError(f"{path} lists no runs. Add a row for each.")
    table = _under_our_headers(table, options)
    table.refuse_duplicates(
        ["run", "file"] if "file" in table.cells else ["run"],
        "Replicates need a name each; fractions of one run need a 'file' each.",
    )
    if "role" not in table.cells or (table.cells["role"] == "").all():
        baits = table.names("bait")
        if not options.control_baits:
            raise IncompatibleDataError(
                f"{path} gives no roles. Write 'bait' or 'control' for each run in a column 'role'; or say with "
                f"-control_baits which of these are controls (or none): {listed(baits.unique(), most=30)}."
            )
        table = table.with_cells("role", "bait")
    runs = arranged(with_controls(run_cells(table), options.control_baits, str(path)), options, str(path))
    baits = runs["bait"][runs["role"] == "bait"].drop_duplicates()
    if len(alike := baits[baits.str.normalize("NFKC").map(header_key).duplicated(keep=False)]):
        log.warning(f"{path}: {listed(alike)} count as different baits. If they are one, spell them alike.")
    return replace(Design.of(str(path), filled_in(runs)), prefers_runs=prefers_runs)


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


def design_frame(runs: pd.DataFrame) -> pd.DataFrame:
    """A study's runs as a design for that study's own table."""
    return runs[[name for name in (*RUN_COLUMNS, *COMPARISON_COLUMNS) if name in runs and (runs[name] != "").any()]]


def _design_table(path: Path) -> Table:
    start = read_start(path, _EXPECTED)
    if start.find(openms_design.FILE_HEADER):
        return openms_design.openms_runs(path)
    if start.find(sdrf.FILE_HEADER):
        return sdrf.sdrf_runs(read_table(path, expect=[sdrf.FILE_HEADER]))
    if not _like_bait_file(start) and start.find(*_EXPECTED):
        return read_table(path, expect=_EXPECTED)
    return _bait_file(path)


def _is_role(cell: str) -> bool:
    """Of a first row that was taken for a header, in which a cell that comes twice gains a number."""
    return re.sub(r"_\d+$", "", cell.lower()) in _ROLES


def _like_bait_file(start: Table) -> bool:
    """Its third column holds roles from the first row on, so a first run called 'IP' is no header."""
    return start.cells.shape[1] == 3 and all(
        _is_role(cell) for cell in [start.cells.columns[2], *start.cells.iloc[:1, 2]]
    )


def _bait_file(path: Path) -> Table:
    first = read_start(path, ()).cells.columns
    if len(first) > 2 and not any(map(_is_role, first[2:])) and first[0] != "column_1":
        raise IncompatibleDataError(
            f"{path} begins with {listed(first)}. Head a design's columns 'run', 'bait' and 'role'; "
            "only SAINT's bait file, whose third column holds T or C, needs no header."
        )
    return read_table(path, headers=("run", "bait", "role"))


def _refuse_merged_replicates(table: Table, run: str) -> None:
    """A 'sample' or 'experiment' may mean a condition, whose replicates must not be added up as fractions."""
    for column in filter(lambda name: REPLICATE.fullmatch(header_key(name)), table.cells.columns):
        pairs = table.cells.loc[table.cells[column] != "", [run, column]].drop_duplicates()
        if len(merged := pairs[run][pairs[run].duplicated()].unique()):
            raise IncompatibleDataError(
                f"{table.path}: the files of {run} {listed(merged)} differ in '{column}', but would be added up as one "
                "run. Add a column 'run', with a name for each replicate; only files to be added up share one."
            )


def _under_our_headers(table: Table, options: ReadOptions) -> Table:
    renamed = {found: name for name, headers in _HEADERS.items() if (found := table.find(*headers))}
    # 'Type' is a role only where it holds roles.
    if "role" not in renamed.values() and (kind := table.find("type")) and table.cells[kind].iloc[0].lower() in _ROLES:
        renamed[kind] = "role"
    warn_of_headers([renamed.get(name, name) for name in table.cells.columns], str(table.path))
    run = table.find(*RUN_HEADERS)
    if not table.find(*_HEADERS["file"]):
        remedy = "Give that header to the column that names the runs."
        renamed[table.require(*RUN_HEADERS, *_LAST_RUN_HEADERS, remedy=remedy)] = "run"
    elif run and not table.find(*_PLAIN_RUN_HEADERS):
        _refuse_merged_replicates(table, run)
    # A column such as 'condition' may name the baits. If an option names it too, it must be there down the chain.
    asked = set(map(table.find, options.named_columns))
    kept = [found for found, name in renamed.items() if found in asked and header_key(found) != header_key(name)]
    table = replace(table, cells=table.cells.rename(columns=renamed).join(table.cells[kept]))
    if "file" in table.cells and "run" not in table.cells:
        return table.with_cells("run", short_names(table.names("file")))
    if "file" not in table.cells and table.names("run").str.contains(r"\\|^/").all():
        return table.with_cells("file", table.cells["run"]).with_cells("run", short_names(table.cells["run"]))
    return table
