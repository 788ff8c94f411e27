"""Any table with a row per run and prey. It may name each run's bait, and its role.

idRun  idBait  idPrey  countPrey
70380  p53     MDM2    12
"""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats
from apms_tools.errors import ApmsError
from apms_tools.formats.designs.design_table import BAIT_HEADERS, RUN_HEADERS, roles_in
from apms_tools.formats.quantities import further, protein_rows, repeats
from apms_tools.formats.quantities.families import run_columns
from apms_tools.formats.quantities.filled_in import filled_in, tell_of_filled_in
from apms_tools.formats.quantities.flags import Sieve
from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.opening import expected_headers, open_table
from apms_tools.formats.quantities.prey_details import per_molecule, prey_details
from apms_tools.formats.quantities.run_notes import asked_columns, notes_of
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table
from apms_tools.messages import listed, log
from apms_tools.study.detections import Detections
from apms_tools.study.quantities import PEPTIDES, QUANTITIES, QUANTITY_OF_VALUE
from apms_tools.study.study import without_gaps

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
_PEPTIDES_HEADERS = ("peptides", "peptide count", "number of peptides", "unique peptides")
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
    is_filled = _filled_in(table, run, values, stated or (None if options.measure == "auto" else options.measure))
    measure = settle_measure(path, np.where(is_filled, 0, values), table.lines, options, stated)
    single = protein_rows.described_preys(table, prey, of_peptides=bool(peptides))
    single = single.assign(**prey_details(table, {value}, of_study=False), source=table.cells[run])
    single["value"] = _as_measured(table, value, values, is_filled, options)
    if peptides:
        single["peptide"] = table.cells[peptides]
    rows = repeats.summed_peptides(table, single, measure, options) if peptides else single
    rows = repeats.merged_repeats(table, rows, options)
    if measure in QUANTITY_OF_VALUE and not options.names_a_quantity:
        is_plex = described.cells[run].nunique() < len(sources) and bool(table.find(*_SUBDIVISIONS[1:]))
        rows = _with_further(table, run, value, single, rows, measure, options, is_plex=is_plex)
    if measure == "intensity":
        rows = rows.assign(**per_molecule([value]))
    return Detections(str(path), measure, sources, rows, runs, contaminants=sorted(sieve.contaminants), notes=notes)


def _filled_in(table: Table, run: str, values: Floats, measure: str | None) -> Bools:
    is_filled = values > 0
    is_filled[is_filled] = filled_in(values[is_filled], pd.factorize(table.cells[run])[0][is_filled], measure)
    return is_filled


def _as_measured(table: Table, column: str, values: Floats, is_filled: Bools, options: ReadOptions) -> Floats:
    tell_of_filled_in(table.path, column, values[is_filled], int(np.count_nonzero(values)), options)
    return values if options.keep_filled_in else np.where(is_filled, 0.0, values)


def _with_further(
    table: Table,
    run: str,
    value: str,
    single: pd.DataFrame,
    rows: pd.DataFrame,
    measure: str,
    options: ReadOptions,
    *,
    is_plex: bool,
) -> pd.DataFrame:
    """``single`` has the table's own rows, and ``rows`` each run and prey once."""
    labels = []
    wanted = {column: VALUE_HEADERS[each] for each, column in QUANTITY_OF_VALUE.items() if each != measure}
    if "peptide" not in single:
        wanted[PEPTIDES] = _PEPTIDES_HEADERS
    elif not (is_plex or repeats.repeats_protein(single, measure, options)):
        rows, labels = _joined(rows, single, PEPTIDES, repeats.counted_peptides(single)), [further.COUNTED]
    for column, headers in wanted.items():
        kind = QUANTITIES[column].measure
        if (is_plex and kind == "count") or (kind == "intensity" and options.logged not in ("auto", "no")):
            continue
        with further.left_out_if_faulty(headers[0]):
            if not (name := table.find(*headers)) or name == value:
                continue
            values = read_values(table, name, None)
            further.check_values(table.path, column, values, options)
            own = single.assign(value=_as_measured(table, name, values, _filled_in(table, run, values, kind), options))
            own = repeats.one_row_each(own, kind, options)
            if not (kind == "count" and _is_of_study(own)):
                rows = _joined(rows, single, column, own)
                labels += [name] if column in rows else []
    further.tell_of(table.path, [label for label in labels if label != further.COUNTED or PEPTIDES in rows])
    return rows


def _is_of_study(rows: pd.DataFrame) -> bool:
    """A column that gives each protein one number, in however many runs."""
    return not rows["prey"].is_unique and rows.drop_duplicates(["prey", "value"])["prey"].is_unique


def _joined(rows: pd.DataFrame, single: pd.DataFrame, column: str, own: pd.DataFrame) -> pd.DataFrame:
    """With the ``value`` of ``own`` as a column, if that says more. Rows that only it has come last."""
    keys = ["source", "prey"]
    if len(own) == len(rows) == len(single):
        joined = rows.assign(**{column: own["value"].to_numpy()})
    else:
        more = single.merge(own[keys]).drop(columns="peptide", errors="ignore").assign(value=0.0)
        joined = pd.concat([rows, more]).drop_duplicates(keys)
        joined = joined.merge(own[[*keys, "value"]].rename(columns={"value": column}), how="left", on=keys)
        joined = without_gaps(joined)
    return joined if further.says_more(column, joined[column].to_numpy(), joined["value"].to_numpy(), {}) else rows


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
