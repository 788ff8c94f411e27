"""MSpresso's table of mRNA abundances.

protein  mrna
YAL001C  0.97
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.knowledge.protein_tables import PROTEIN_HEADERS
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.messages import listed, log
from apms_tools.mspresso.model import combined_abundance


def read_mrna(path: Path, columns: Sequence[str] = ()) -> pd.Series:
    """Abundance by protein, which the first column names unless one is called so. No columns means all of numbers."""
    table = read_table(path, expect=PROTEIN_HEADERS)
    headers = table.cells.columns
    if not table.find(*PROTEIN_HEADERS) and len(headers) == 2 and _mostly_numbers(pd.Series(headers[1:])):
        table = read_table(path, headers=("protein", "mrna"))
    key = table.find(*PROTEIN_HEADERS) or table.cells.columns[0]
    columns = columns or [name for name in table.cells.columns.drop(key) if _mostly_numbers(table.cells[name])]
    if not columns:
        raise IncompatibleDataError(f"{path} has no abundances. Give a row for each protein: its name, then a number.")
    table.refuse_duplicates([key], "Give each protein one row.")
    values = np.column_stack([table.numbers(name, missing=0.0) for name in columns])
    for name, column in zip(columns, values.T, strict=True):
        table.refuse(column < 0, name, "is negative. Give abundances, not their logarithms.")
    if len(columns) > 1:
        log.info(f"The mRNA abundance is the mean of {listed(columns)}; -mrna_columns chooses others.")
    return pd.Series(combined_abundance(values), index=table.names(key))


def _mostly_numbers(cells: pd.Series) -> bool:
    """Mostly, so that a mistyped cell is reported and does not lose its column."""
    filled = cells[~cells.str.lower().isin(["", "na", "nan"])]
    return bool(2 * pd.to_numeric(filled.str.replace(",", "."), errors="coerce").notna().sum() > len(filled))
