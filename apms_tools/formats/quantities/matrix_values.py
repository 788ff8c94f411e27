"""From the chosen columns and rows of a matrix to its detections."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.quantities import further, protein_rows, repeats
from apms_tools.formats.quantities.families import Family
from apms_tools.formats.quantities.filled_in import filled_in, tell_of_filled_in, warn_if_drawn
from apms_tools.formats.quantities.flags import cells_like
from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.prey_details import per_molecule, prey_details
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.study.detections import Detections
from apms_tools.study.quantities import BY_MATCHING, INTENSITY, PEPTIDES, QUANTITIES

_RUN_HEADER = re.compile(r".*(run|file|sample|experiment|replicate|channel|short)(name|id)?")


def detections_of(
    table: Table, prey: str, family: Family, others: Sequence[tuple[str, Family]], options: ReadOptions
) -> Detections:
    repeated = not table.cells[prey].is_unique
    peptides = protein_rows.peptide_column(table) if repeated else None
    preys = protein_rows.described_preys(table, prey, of_peptides=bool(peptides))
    of_study = len(family.columns) > 1 and not peptides
    preys = preys.assign(**prey_details(table, set(family.columns.values()), of_study=of_study))
    if repeated and not options.value_columns:
        _refuse_hidden_runs(table, family)
    if peptides:
        preys["peptide"] = table.cells[peptides]
    elif repeated:
        remedy = "Keep one row, or name a column of unique identifiers with -prey_column."
        repeats.check_repeats(table, [prey], options, remedy)
    place, run, value = _cells(table, family, options)
    is_filled = filled_in(value, run, _measure_if_known(family, options))
    measure = settle_measure(table.path, value[~is_filled], table.lines[place[~is_filled]], options, family.measure)
    place, run, value = _as_measured(table, family, (place, run, value), is_filled, options, measure)
    single = _rows(preys, family, place, run).assign(value=value)
    rows = repeats.summed_peptides(table, single, measure, options) if peptides else single
    rows = repeats.merged_repeats(table, rows, options)
    counts_peptides = peptides and not options.names_a_quantity and not family.labelled
    if counts_peptides and not repeats.repeats_protein(single, measure, options):
        rows = _with_further(table, preys, family, rows, others, options, repeats.counted_peptides(single))
    elif others:
        rows = _with_further(table, preys, family, rows, others, options)
    if measure == "intensity":
        rows = rows.assign(**per_molecule(family.headings))
    headers = {header: run for run, header in family.columns.items() if header not in family.columns}
    return Detections(str(table.path), measure, list(family.columns), rows, headers=headers)


def _cells(table: Table, family: Family, options: ReadOptions) -> tuple[Ints, Ints, Floats]:
    """The row, the run and the value of each cell above 0, row by row."""
    base = None if family.marks else base_of(table, list(family.columns.values()), options, family.logged)
    places, values = [], []
    for name in family.columns.values():
        column = cells_like(table.cells[name], family.marks) if family.marks else read_values(table, name, base)
        places.append(np.flatnonzero(column))
        values.append(column[places[-1]].astype(float))
    place, run = np.concatenate(places), np.repeat(np.arange(len(places)), [len(each) for each in places])
    order = np.argsort(place, kind="stable")
    return place[order], run[order], np.concatenate(values)[order]


def _measure_if_known(family: Family, options: ReadOptions) -> str | None:
    return family.measure or (None if options.measure == "auto" else options.measure)


def _as_measured(
    table: Table, family: Family, cells: tuple[Ints, Ints, Floats], is_filled: Bools, options: ReadOptions, measure: str
) -> tuple[Ints, Ints, Floats]:
    """The cells without those that fill gaps."""
    place, run, value = cells
    tell_of_filled_in(table.path, family.label, value[is_filled], len(value), options)
    if is_filled.any():
        return cells if options.keep_filled_in else (place[~is_filled], run[~is_filled], value[~is_filled])
    if measure == "intensity" and len(value) == len(table) * len(family.columns):
        warn_if_drawn(table.path, value.reshape(len(table), len(family.columns)))
    return cells


def _rows(preys: pd.DataFrame, family: Family, place: Ints, run: Ints) -> pd.DataFrame:
    sources = pd.array(list(family.columns), dtype="str")
    return preys.iloc[place].reset_index(drop=True).assign(source=sources.take(run))


def _with_further(
    table: Table,
    preys: pd.DataFrame,
    family: Family,
    rows: pd.DataFrame,
    others: Sequence[tuple[str, Family]],
    options: ReadOptions,
    peptides: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The rows with the further quantities. Those without a ``value`` come last, so the preys keep their order."""
    distinct = preys.drop_duplicates("prey").drop(columns="peptide", errors="ignore")
    names, sources = pd.Index(distinct["prey"]), pd.Index(list(family.columns), dtype="str")

    def places_of(some: pd.DataFrame) -> tuple[Ints, Ints]:
        return _positions_of(some["prey"], names), _positions_of(some["source"], sources)

    def dense(places: tuple[Ints, Ints], values: Floats | pd.Series) -> Floats:
        matrix = np.zeros((len(names), len(sources)))
        matrix[places] = values
        return matrix

    own = places_of(rows)
    value, found, labels = dense(own, rows["value"]), {}, []
    marks: dict[str, float] = {}
    if peptides is not None and further.says_more(
        PEPTIDES, counts := dense(places_of(peptides), peptides["value"]), value, {}
    ):
        found[PEPTIDES], labels = counts, [further.COUNTED]
    as_written = replace(options, logged="auto" if options.logged == "auto" else "no")
    for column, other in others:
        if column in found or (column == BY_MATCHING and len(distinct) < len(preys)):
            continue
        with further.left_out_if_faulty(other.label):
            place, run, values = _cells(table, other, as_written)
            if not other.logged:
                further.check_values(table.path, column, values, options)
            if column in QUANTITIES:
                measure = QUANTITIES[column].measure
                is_filled = filled_in(values, run, measure)
                place, run, values = _as_measured(table, other, (place, run, values), is_filled, options, measure)
            if len(distinct) < len(preys):
                merged = _rows(preys, other, place, run).assign(value=values)
                merged = repeats.one_row_each(merged, QUANTITIES[column].measure, options)
                (place, run), values = places_of(merged), merged["value"].to_numpy()
            if further.says_more(column, matrix := dense((place, run), values), value, found):
                found[column] = matrix
                labels.append(other.label)
                marks |= per_molecule(other.headings) if column == INTENSITY else {}
    further.tell_of(table.path, labels)
    is_seen = np.any([matrix > 0 for column, matrix in found.items() if column in QUANTITIES] or [value > 0], axis=0)
    place, run = np.nonzero(is_seen & (value == 0))
    rows = pd.concat([rows, _rows(distinct, family, place, run).assign(value=0.0)], ignore_index=True)
    place, run = np.concatenate([own[0], place]), np.concatenate([own[1], run])
    return rows.assign(**{column: matrix[place, run] for column, matrix in found.items()}, **marks)


def _positions_of(cells: pd.Series, names: pd.Index) -> Ints:
    return np.asarray(pc.index_in(pa.array(cells), pa.array(names)), np.int64)


def _refuse_hidden_runs(table: Table, family: Family) -> None:
    """Adding up the rows of a long table would pool its runs."""
    for name in table.cells.columns.difference(list(family.columns.values()), sort=False):
        if _RUN_HEADER.fullmatch(header_key(name)) and 1 < table.cells[name].nunique() < len(table):
            raise IncompatibleDataError(
                f"{table.path} has several rows for a protein, and its column '{name}' seems to name their runs. "
                "Give that column as -run_column and the one of values as -value_columns."
            )
