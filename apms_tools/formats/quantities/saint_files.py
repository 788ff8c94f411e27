"""SAINT's interaction and prey files, neither of which has a header. Its bait file is a design.

inter.txt:  ip_1  p53  Q00987  12        prey.txt:  Q00987  491  MDM2
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from apms_tools.formats.quantities.measures import base_of, read_values, settle_measure
from apms_tools.formats.quantities.protein_rows import GENE_HEADERS, LENGTH_HEADERS, PREY_HEADERS
from apms_tools.formats.quantities.repeats import check_repeats, merged_repeats
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Values, numeric_share
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.formats.tables.table_writing import text_lines
from apms_tools.messages import log
from apms_tools.study import Study
from apms_tools.study.detections import Detections
from apms_tools.study.names import labels


def read_interactions(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, headers=("run", "bait", "prey", "value"), values=Values(options.sheet))
    if _has_bait_first(table.cells):
        log.warning(f"{path}: the first two columns look swapped, and are read as bait and run, as CRAPome has them.")
        table = replace(table, cells=table.cells.rename(columns={"run": "bait", "bait": "run"}))
    check_repeats(table, ["run", "prey"], options, "Keep one row, or rename the run of a replicate.")
    values = read_values(table, "value", base_of(table, ["value"], options), missing=None)
    rows = pd.DataFrame({"source": table.names("run"), "prey": table.names("prey"), "value": values})
    runs = table.cells[["run", "bait"]].drop_duplicates()
    measure = settle_measure(path, values, table.lines, options)
    return Detections(str(path), measure, runs["run"].unique().tolist(), merged_repeats(table, rows, options), runs)


def _has_bait_first(cells: pd.DataFrame) -> bool:
    """A bait may have several runs, but a run has only one bait."""
    if "bait" not in cells:
        return False
    pairs = cells[["run", "bait"]].drop_duplicates()
    return pairs["bait"].is_unique and not pairs["run"].is_unique and not cells.duplicated(["bait", "prey"]).any()


def read_prey_file(path: Path) -> pd.DataFrame:
    """``prey``, ``gene`` and ``length``. Of two columns the second is either; without a gene, a prey is its own."""
    table = read_table(path, expect=(*PREY_HEADERS, *LENGTH_HEADERS), headers=("prey", "length", "gene"))
    prey = table.find(*PREY_HEADERS) or table.cells.columns[0]
    gene, length = table.find(*GENE_HEADERS), table.find(*LENGTH_HEADERS)
    if length and not gene and numeric_share(table.cells[length]) < 0.5:
        gene, length = length, None
    if not gene:
        table.require(*LENGTH_HEADERS, remedy="A prey file has the columns prey, length and gene.")
    table = table.where(~table.cells.duplicated().to_numpy())
    table.refuse_duplicates([prey], "Keep one row for each prey.")
    lengths = table.quantities(length) if length else np.nan
    return pd.DataFrame({"prey": table.names(prey), "gene": table.cells[gene or prey], "length": lengths})


def write_interactions(study: Study, path: Path) -> None:
    """An empty run gets a row of 0, or the bait file would list a run that the data lacks."""
    rows = study.rows[study.column(study.quantity) > 0]
    if len(study.preys) and len(empty := np.setdiff1d(np.arange(len(study.runs)), rows["run_index"].unique())):
        zeros = pd.DataFrame({"run_index": empty, "prey_index": 0, study.quantity: 0.0})
        rows = pd.concat([rows, zeros]).sort_values("run_index", kind="stable")
    runs, preys = study.runs.iloc[rows["run_index"]], study.preys.iloc[rows["prey_index"]]
    _write(path, runs["run"], runs["bait"], preys["prey"], rows[study.quantity])


def write_bait_file(study: Study, path: Path) -> None:
    runs = study.runs
    _write(path, runs["run"], runs["bait"], runs["role"].map({"bait": "T", "control": "C"}))


def write_prey_file(study: Study, path: Path) -> None:
    preys = study.preys
    _write(path, preys["prey"], preys["length"], labels(preys))


def _write(path: Path, *columns: pd.Series) -> None:
    table = pa.table([pa.array(column, from_pandas=True) for column in columns], names=["_"] * len(columns))
    path.write_bytes(text_lines([column.combine_chunks() for column in table.columns]))
