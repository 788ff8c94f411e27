"""SAINT's interaction and prey files, neither of which has a header. Its bait file is a design.

inter.txt:  ip_1  p53  Q00987  12        prey.txt:  Q00987  491  MDM2
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from apms_tools.formats.request import ReadOptions
from apms_tools.formats.table_reading import read_table
from apms_tools.formats.table_writing import text_lines
from apms_tools.messages import log
from apms_tools.study import Study
from apms_tools.study.detections import Detections

_LARGEST_PLAUSIBLE_COUNT = 100_000


def read_interactions(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, headers=("run", "bait", "prey", "value"))
    table.refuse_duplicates(["run", "prey"], "Keep one row, or rename the run of a replicate.")
    values = table.numbers("value", missing=None, minimum=0)
    rows = pd.DataFrame({"source": table.names("run"), "prey": table.names("prey"), "value": values})
    measure = options.measure
    if measure == "auto":
        like_counts = np.all(values == np.round(values)) and values.max() < _LARGEST_PLAUSIBLE_COUNT
        measure = "count" if like_counts else "intensity"
        log.info(f"{path}: the values look like the measure '{measure}'; -measure says otherwise.")
    return Detections(str(path), measure, rows["source"].unique().tolist(), rows)


def read_prey_file(path: Path) -> pd.DataFrame:
    """``prey``, ``gene`` and ``length``. With only the first two columns, a prey is its own gene."""
    table = read_table(path, headers=("prey", "length", "gene"))
    table.refuse_duplicates(["prey"], "Keep one row for each prey.")
    preys = table.names("prey")
    return pd.DataFrame(
        {"prey": preys, "gene": table.cells.get("gene", preys), "length": table.numbers("length", minimum=0)}
    )


def write_interactions(study: Study, path: Path) -> None:
    rows = study.rows[study.column(study.quantity) > 0]
    runs, preys = study.runs.iloc[rows["run_index"]], study.preys.iloc[rows["prey_index"]]
    _write(path, runs["run"], runs["bait"], preys["prey"], rows[study.quantity])


def write_bait_file(study: Study, path: Path) -> None:
    runs = study.runs
    _write(path, runs["run"], runs["bait"], runs["role"].map({"bait": "T", "control": "C"}))


def write_prey_file(study: Study, path: Path) -> None:
    preys = study.preys
    _write(path, preys["prey"], preys["length"], preys["gene"].mask(preys["gene"] == "", preys["prey"]))


def _write(path: Path, *columns: pd.Series) -> None:
    table = pa.table([pa.array(column, from_pandas=True) for column in columns], names=["_"] * len(columns))
    path.write_bytes(text_lines([column.combine_chunks() for column in table.columns]))
