"""The columns that arrange a study: ``batch``, ``reference``, and those that -split_by and -batch_column name."""

import pandas as pd

from apms_tools.errors import ParameterError
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import header_key
from apms_tools.messages import listed, log, suggestion
from apms_tools.study.conditions import split_baits, with_references
from apms_tools.study.design import COMPARISON_COLUMNS

_COMPUTED = ("input_order", "size_factor")


def arranged(runs: pd.DataFrame, options: ReadOptions, origin: str) -> pd.DataFrame:
    """A design's rows or a study's runs, with the options applied. An option whose column is not here is passed over.

    Applying them again changes nothing.
    """
    runs = runs.rename(columns={found: name for name in COMPARISON_COLUMNS if (found := find_column(runs, name))})
    if column := find_column(runs, options.batch_column):
        if "batch" in runs and ((runs["batch"] != "") & (runs["batch"] != runs[column])).any():
            log.info(f"{origin}: '{column}' takes the place of the column 'batch', as -batch_column asks.")
        runs = runs.assign(batch=runs[column])
    if column := find_column(runs, options.split_by):
        runs = split_baits(runs, column, origin)
    return with_references(runs, origin) if "reference" in runs else runs


def require_columns(runs: pd.DataFrame, options: ReadOptions) -> None:
    """Refuse an option that names no column."""
    known = runs.columns.drop(list(_COMPUTED), errors="ignore")
    for option, name in (("split_by", options.split_by), ("batch_column", options.batch_column)):
        if name and not find_column(runs, name):
            hint = suggestion(name, known) or " If it is a long table's, give the option to the step that reads that."
            raise ParameterError(
                f"-{option}: the design has no column '{name}'.{hint} The columns are {listed(known, most=30)}."
            )


def find_column(runs: pd.DataFrame, name: str | None) -> str | None:
    """However it is spelled; also as SDRF heads it, and as it is renamed to pass into a study table."""
    if not name:
        return None
    columns = [column for column in runs.columns if column not in _COMPUTED]
    by_key = {header_key(column): column for column in reversed(columns)}
    spellings = (name, f"design_{name}", f"factor value[{name}]", f"characteristics[{name}]", f"comment[{name}]")
    return name if name in columns else next((by_key[key] for key in map(header_key, spellings) if key in by_key), None)
