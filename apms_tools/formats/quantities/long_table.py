"""Any table with a row per run and prey. It may name each run's bait, and its role.

idRun  idBait  idPrey  countPrey
70380  p53     MDM2    12
"""

from pathlib import Path

import pandas as pd

from apms_tools.formats.designs.design_table import BAIT_HEADERS, RUN_HEADERS, roles_in
from apms_tools.formats.quantities import protein_rows
from apms_tools.formats.quantities.matrix import run_columns
from apms_tools.formats.quantities.measures import settle_measure
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.messages import log
from apms_tools.study.detections import Detections

SOURCE_HEADERS = (*RUN_HEADERS, "R.FileName", "raw file", "file name", "file")
VALUE_HEADERS = {
    "count": ("count", "counts", "countPrey", "spectral count", "spectral counts", "spectra", "spec", "spc"),
    "intensity": ("intensity", "LFQ intensity", "PG.Quantity", "PG.MaxLFQ", "abundance", "area"),
    "score": ("score", "protein score"),
    None: ("value", "quantity"),
}


def read_long_table(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=[options.prey_column] if options.prey_column else protein_rows.PREY_HEADERS)
    prey, bait = protein_rows.prey_column(table, options), table.find(*BAIT_HEADERS)
    # Without a column of runs, each bait has one.
    run_headers = [options.run_column] if options.run_column else [*SOURCE_HEADERS, *BAIT_HEADERS]
    run = table.require(*run_headers, remedy="Name the column of runs with -run_column.")
    value, stated = _value_column(table, run, prey, options)
    log.info(f"{path}: the column '{run}' names the runs, '{prey}' names the preys, and '{value}' holds the values.")

    sources, runs = table.names(run).unique().tolist(), None
    if bait:
        runs = pd.DataFrame({"run": table.cells[run], "bait": table.names(bait)})
        runs = (runs.assign(role=roles_in(table, role)) if (role := table.find("role")) else runs).drop_duplicates()
    table = protein_rows.without_flagged(table, prey, options)
    rows = protein_rows.described_preys(table, prey)
    table.refuse_duplicates([run, prey], "Keep one row for each run and protein, or correct -run_column.")
    values = table.quantities(value, missing=0.0)
    measure = settle_measure(path, values, table.lines, options, stated)
    return Detections(str(path), measure, sources, rows.assign(source=table.cells[run], value=values), runs)


def _value_column(table: Table, run: str, prey: str, options: ReadOptions) -> tuple[str, str | None]:
    """The column, and the measure that its header states."""
    remedy = "Name the one column of values with -value_columns."
    if options.value_columns:
        return table.require(" ".join(options.value_columns), remedy=remedy), None
    for measure, headers in VALUE_HEADERS.items():
        if options.measure in ("auto", measure or options.measure) and (found := table.find(*headers)):
            return found, measure
    numeric = [name for name in run_columns(table, prey) if name != run]
    if len(numeric) == 1:
        return numeric[0], None
    return table.require("value" if options.measure == "auto" else options.measure, remedy=remedy), None
