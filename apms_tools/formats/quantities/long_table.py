"""Any table with a row per run and prey. It may name each run's bait, and its role.

idRun  idBait  idPrey  countPrey
70380  p53     MDM2    12
"""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import pandas as pd

from apms_tools.errors import ApmsError
from apms_tools.formats.designs.design_table import BAIT_HEADERS, RUN_HEADERS, roles_in
from apms_tools.formats.quantities import protein_rows, repeats
from apms_tools.formats.quantities.families import run_columns
from apms_tools.formats.quantities.flags import Sieve
from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.opening import expected_headers, open_table
from apms_tools.formats.quantities.run_notes import asked_columns, notes_of
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table
from apms_tools.messages import listed, log
from apms_tools.study.detections import Detections

SOURCE_HEADERS = (
    *RUN_HEADERS,
    "R.FileName",
    "raw file",
    "file name",
    "file",
    "AP name",
    "experiment id",
    "replicate name",
)
_SUBDIVISIONS = ("replicate", "channel", "isotope label type")
VALUE_HEADERS = {
    "count": ("count", "counts", "countPrey", "spectral count", "spectral counts", "spectra", "spec", "spc"),
    "intensity": ("intensity", "LFQ intensity", "PG.Quantity", "PG.MaxLFQ", "abundance", "area"),
    "score": ("score", "protein score"),
    None: ("value", "quantity"),
}


def read_long_table(path: Path, options: ReadOptions) -> Detections:
    table = open_table(path, options, expected_headers(options))
    prey, bait = protein_rows.prey_column(table, options), table.find(*BAIT_HEADERS)
    # Without a column of runs, each bait has one.
    run_headers = [options.run_column] if options.run_column else [*SOURCE_HEADERS, *BAIT_HEADERS]
    run = table.require(*run_headers, remedy="Name the column of runs with -run_column.")
    value, stated = _value_column(table, run, prey, options)
    log.info(
        f"{path}: the column '{run}' names the runs, '{prey}' names the preys, and '{value}' holds the values."
        + _other_values(table, value, options)
    )
    protein_rows.require_rows(table)
    baits = table.names(bait) if bait else None
    asked = asked_columns(table, options)
    described, table = table, _with_replicates(table, run, prey, asked.values())
    notes = _notes(described, table.names(run), asked)

    sources, runs = table.names(run).unique().tolist(), None
    if baits is not None:
        runs = pd.DataFrame({"run": table.cells[run], "bait": baits})
        runs = (runs.assign(role=roles_in(table, role)) if (role := table.find("role")) else runs).drop_duplicates()
    sieve = Sieve(table, options)
    table = sieve.sifted(table, prey)
    sieve.report(path, prey)
    peptides = protein_rows.peptide_column(table)
    if not (peptides and table.cells.duplicated([run, prey]).any()):
        peptides = None
        repeats.check_repeats(
            table, [run, prey], options, "Keep one row for each run and protein, or correct -run_column."
        )
    values = read_values(table, value, base_of(table, [value], options))
    measure = settle_measure(path, values, table.lines, options, stated)
    rows = protein_rows.described_preys(table, prey, of_peptides=bool(peptides))
    rows = rows.assign(source=table.cells[run], value=values)
    if peptides:
        rows = repeats.summed_peptides(table, rows.assign(peptide=table.cells[peptides]), measure, options)
    rows = repeats.merged_repeats(table, rows, options)
    return Detections(str(path), measure, sources, rows, runs, contaminants=sorted(sieve.contaminants), notes=notes)


def _notes(table: Table, runs: pd.Series, asked: dict[str, str]) -> dict[str, dict[str, str]]:
    """The columns that are asked for; and those that arrange a design, if they do describe the runs."""
    notes = notes_of(table.path, table.cells[list(asked.values())].set_axis(list(asked), axis=1).set_axis(runs))
    for name in ("condition", "batch", "bait_protein", "control_group"):
        with suppress(ApmsError):
            if (found := table.find(name)) and found not in asked.values():
                notes |= notes_of(table.path, table.cells[found].to_frame(name).set_axis(runs))
    return notes


def _with_replicates(table: Table, run: str, prey: str, asked: Iterable[str]) -> Table:
    """CompPASS's input names a run by its experiment and its replicate, and a labelled one needs its channel."""
    for name in map(table.find, (*asked, *_SUBDIVISIONS)):
        if name and name not in (run, prey) and table.cells.groupby([run, prey])[name].nunique().max() > 1:
            log.info(f"{table.path}: each '{name}' of a '{run}' is a run.")
            table = table.with_cells(run, table.names(run) + "_" + table.cells[name])
    return table


def _other_values(table: Table, used: str, options: ReadOptions) -> str:
    others = [found for headers in VALUE_HEADERS.values() if (found := table.find(*headers)) and found != used]
    is_guess = not (options.value_columns or options.quantity)
    return f" To use {listed(others)} instead, name it with -quantity." if others and is_guess else ""


def _value_column(table: Table, run: str, prey: str, options: ReadOptions) -> tuple[str, str | None]:
    """The column, and the measure that its header states."""
    remedy = "Name the one column of values with -value_columns."
    if named := " ".join(options.value_columns) or options.quantity:
        return table.require(named, remedy=remedy), None
    is_logged = options.logged not in ("auto", "no")  # as counts seldom are
    for measure, headers in sorted(VALUE_HEADERS.items(), key=lambda item: is_logged and item[0] in ("count", "score")):
        if options.measure in ("auto", measure or options.measure) and (found := table.find(*headers)):
            return found, measure
    numeric = [name for name in run_columns(table, table.cells.columns.drop(prey)) if name != run]
    if len(numeric) == 1:
        return numeric[0], None
    return table.require("value" if options.measure == "auto" else options.measure, remedy=remedy), None
