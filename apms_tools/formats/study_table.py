"""The study table: one row per prey and run.

run    bait  role  bait_protein  prey    gene  length  measure  value
ip_1   p53   bait  TP53          Q00987  MDM2  491     count    12
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools import notices
from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.formats import notice_column
from apms_tools.formats.designs.design_table import run_cells
from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.protein_rows import require_rows
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, Values
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.formats.tables.table_writing import write_pieces
from apms_tools.messages import listed, log
from apms_tools.study import Study
from apms_tools.study.assembly import build_study
from apms_tools.study.design import RUN_COLUMNS, Design
from apms_tools.study.quantities import (
    BY_MATCHING,
    DESCRIPTION,
    FURTHER_COLUMNS,
    OBSERVABLE_PEPTIDES,
    PER_MOLECULE,
    PREY_COLUMNS,
    PREY_PEPTIDES,
)
from apms_tools.study.study import MEASURES, is_detected

STEP_COLUMNS = ("normalization", "normalization_scope", "filter")
COLUMNS = (
    *(*RUN_COLUMNS, "file", "prey", "gene", "length", "measure", "value"),
    *("peptide_score", "peptide_probability", "normalized", "size_factor", "kept", "drop_reason"),
    *(*STEP_COLUMNS, *FURTHER_COLUMNS, *PREY_COLUMNS),
)
RESERVED = ("input_order", "run_index", "prey_index", "source")
"""What a study calls its own columns in memory."""
_ROWS_AT_ONCE = 200_000


def read_study_table(path: Path, options: ReadOptions | None = None) -> Study:
    """Only ``run``, ``bait``, ``role``, ``prey`` and ``value`` are needed."""
    table = read_table(
        path, expect=("measure", "prey"), values=Values(options.sheet if options else None)
    ).with_headers((*COLUMNS, notice_column.COLUMN))
    require_rows(table)
    _remember_notices(table, options or ReadOptions())
    table = replace(table, cells=table.cells.drop(columns=notice_column.COLUMN, errors="ignore"))
    table.refuse_duplicates(["run", "prey"], "Keep one row, or rename the run of a replicate.")
    run_codes, _ = pd.factorize(table.names("run"))
    # Codes are given in order of appearance, so a run starts where their running maximum rises.
    first_rows = np.flatnonzero(np.diff(np.maximum.accumulate(run_codes), prepend=-1))
    first_of_run = first_rows[run_codes]

    if reserved := table.cells.columns.intersection(list(RESERVED)).tolist():
        table = replace(table, cells=table.cells.rename(columns={name: f"{name}_input" for name in reserved}))
        log.warning(f"{path}: the table's own {listed(reserved)} is kept with the ending '_input'.")
    unknown = [name for name in table.cells.columns if name not in COLUMNS]
    about_runs = [name for name in unknown if not _differs(table, name, first_of_run).any()]
    described = [name for name in (*RUN_COLUMNS, "file", "size_factor") if name in table.cells]
    for name in described:
        table.refuse(_differs(table, name, first_of_run), name, "differs from the run's first row. Make them agree.")
    firsts = replace(table, cells=table.cells[described + about_runs].iloc[first_rows], lines=table.lines[first_rows])
    runs = Design.of(str(path), run_cells(firsts)).runs()
    if "size_factor" in runs:
        runs["size_factor"] = _size_factors(firsts)[runs["input_order"]]
        runs = runs.dropna(axis="columns", how="all")

    rows = _detection_columns(table, options or ReadOptions()).assign(
        run_index=np.argsort(runs["input_order"].to_numpy())[run_codes]
    )
    rows = rows.join(table.cells[[name for name in unknown if name not in about_runs]])
    steps = {name: cell for name in STEP_COLUMNS if name in table.cells and (cell := _constant(table, name))}
    return build_study(_measure(table, rows["value"].to_numpy(), options or ReadOptions()), runs, rows, steps)


def write_study_table(study: Study, path: Path, *, input_order: bool = False) -> None:
    """Sorted by run and prey; or with ``input_order``, so that preys first appear as they did in the input.

    It takes along what the running tool was told of the study.
    """
    pieces = _pieces(study, input_order)
    if told := [each for each in notices.recorded() if each.step in notice_column.OF_STUDY]:
        pieces = chain([notice_column.with_notices(next(pieces), told)], map(notice_column.blank, pieces))
    write_pieces(pieces, path)


def study_frame(study: Study) -> pd.DataFrame:
    return pd.concat(_pieces(study, input_order=False), ignore_index=True)


def _remember_notices(table: Table, options: ReadOptions) -> None:
    """That there were no controls no longer holds once they are named."""
    stored = notice_column.notices_in(table.cells)
    notices.remember(each for each in stored if not (options.control_baits and each.kind == "no_controls"))


def _pieces(study: Study, input_order: bool) -> Iterator[pd.DataFrame]:
    rows = _with_stand_ins(study)
    preys = study.preys if len(study.preys) else pd.DataFrame({"prey": [""], "gene": "", "length": np.nan})
    if input_order and len(study.preys):
        rows = rows.iloc[np.argsort(preys["input_order"].to_numpy()[rows["prey_index"]], kind="stable")]
    unused = [name for name in ("control_group", "file") if name in study.runs and (study.runs[name] == "").all()]
    runs = study.runs.drop(columns=["input_order", *unused])
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        part = rows.iloc[start : start + _ROWS_AT_ONCE]
        sides = (
            runs.iloc[part["run_index"]],
            preys[preys.columns.intersection(study.prey_columns)].iloc[part["prey_index"]],
            part.drop(columns=["run_index", "prey_index"]),
        )
        columns = {str(name): cells.array for side in sides for name, cells in side.items()}
        piece = pd.DataFrame(columns).assign(measure=study.measure, **study.steps)
        yield piece[[name for name in COLUMNS if name in piece] + sorted(set(piece.columns) - set(COLUMNS))]


def _with_stand_ins(study: Study) -> pd.DataFrame:
    """The rows, and a zero-valued one for each run that has none."""
    empty = np.flatnonzero(np.bincount(study.run_index, minlength=len(study.runs)) == 0)
    if not len(empty):
        return study.rows
    zeros = {name: 0.0 for name in ("value", "normalized", *FURTHER_COLUMNS) if name in study.rows}
    stand_ins = pd.DataFrame({"run_index": empty, "prey_index": 0, **zeros})
    return pd.concat([study.rows, stand_ins], ignore_index=True).sort_values("run_index", kind="stable")


def _detection_columns(table: Table, options: ReadOptions) -> pd.DataFrame:
    rows = pd.DataFrame({"prey": table.cells[table.require("prey")]})
    base = _base(table, options)
    rows["value"] = read_values(table, "value", base) if base else table.numbers("value", missing=0.0, minimum=0)
    for name in FURTHER_COLUMNS:
        if name in table.cells:
            rows[name] = table.numbers(name, missing=0.0, minimum=0, maximum=1 if name == BY_MATCHING else np.inf)
    table.refuse((rows["prey"] == "").to_numpy() & is_detected(rows), "prey", "is empty. Name the prey.")
    limits = {"length": (0, np.inf), "peptide_score": (-np.inf, np.inf), "peptide_probability": (0, 1)}
    limits |= dict.fromkeys((PREY_PEPTIDES, OBSERVABLE_PEPTIDES), (0, np.inf)) | {PER_MOLECULE: (0, 1)}
    for name, (minimum, maximum) in limits.items():
        if name in table.cells:
            rows[name] = table.numbers(name, minimum=minimum, maximum=maximum)
    if "normalized" in table.cells:
        rows["normalized"] = table.numbers("normalized", missing=None, minimum=0)
    if "kept" in table.cells:
        rows["kept"] = table.booleans("kept")
    return rows.join(table.cells[[name for name in ("gene", DESCRIPTION, "drop_reason") if name in table.cells]])


def _base(table: Table, options: ReadOptions) -> str | None:
    """-logged may be meant for the raw files beside it, so it counts only if the values can be logged intensities."""
    if options.logged in ("auto", "no"):
        return None
    is_other = "measure" in table.cells and _constant(table, "measure").lower() != "intensity"
    base = None if is_other else base_of(table, ["value"], ReadOptions(), options.logged)
    if base is None:
        log.warning(f"-logged has no effect on {table.path}: it is a study whose values are no logged intensities.")
    return base


def _size_factors(runs: Table) -> Floats:
    factors = runs.numbers("size_factor")
    if not np.isnan(factors).all():
        runs.refuse(~(factors > 0), "size_factor", "must be above 0, as in the other runs. Run APMSNormalize again.")
    return factors


def _measure(table: Table, values: Floats, options: ReadOptions) -> str:
    if "measure" not in table.cells:
        return settle_measure(table.path, values, table.lines, options)
    measure = _constant(table, "measure").lower()
    if measure not in MEASURES:
        table.refuse(np.arange(len(table)) == 0, "measure", "is not one of count, intensity and score.")
    if measure == "intensity":
        # Logarithms get only a warning here, so that an import which was forced can go on.
        settle_measure(table.path, values, table.lines, ReadOptions(logged=options.logged, force=True), measure)
    return measure


def _constant(table: Table, column: str) -> str:
    cells = table.cells[column]
    first: str = cells.iloc[0]
    if (cells != first).any():
        faulty = (cells.str.lower() != first.lower()).to_numpy()
        table.refuse(faulty, column, f"differs from '{first}' above. A study has only one.")
    return first


def _differs(table: Table, column: str, first_of_run: Ints) -> Bools:
    codes, cells = pd.factorize(table.cells[column])
    if column == "role":
        codes = pd.factorize(cells.str.lower().str[:1].str.replace("t", "b"))[0][codes]
    differs: Bools = codes != codes[first_of_run]
    return differs
