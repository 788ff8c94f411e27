"""DataFrames as inputs. They are saved and read back, so that they mean just what a file of the same cells does."""

import logging
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from apms_tools.errors import ApmsError, CorruptInputError, EmptyInputError
from apms_tools.formats.tables.table_writing import write_table
from apms_tools.messages import listed, log

Input = str | os.PathLike[str] | pd.DataFrame


@contextmanager
def as_files() -> Iterator[Callable[[Input, str], Path]]:
    """Yields a function from an input and its name to a path. Messages in the block call a DataFrame by that name."""
    with tempfile.TemporaryDirectory(prefix="apms-") as folder:

        def path_of(given: Input, name: str) -> Path:
            if not isinstance(given, pd.DataFrame):
                return Path(given)
            write_table(_flat(given, name), saved := Path(folder, "frame.parquet"))
            return saved.rename(Path(folder, name))

        def without_folder(record: logging.LogRecord) -> bool:
            record.msg = str(record.msg).replace(folder + os.sep, "")
            return True

        log.addFilter(without_folder)
        try:
            yield path_of
        except ApmsError as error:
            error.args = (str(error).replace(folder + os.sep, ""),)
            raise
        finally:
            log.removeFilter(without_folder)


def _flat(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """One row of headers, and the index as the first columns unless it only numbers the rows."""
    if frame.empty:
        raise EmptyInputError(f"{name} is empty. Give a DataFrame with rows and columns.")
    headers = [
        "_".join(str(part) for part in each if part != "") if isinstance(each, tuple) else str(each)
        for each in frame.columns
    ]
    if len(twice := pd.Index(headers)[pd.Index(headers).duplicated()]):
        raise CorruptInputError(f"{name} has several columns {listed(twice.unique())}. Rename or remove all but one.")
    frame = frame.set_axis(headers, axis="columns")
    only_numbers = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    if not only_numbers and not set(frame.index.names) & set(headers):
        unnamed = "run" if "design" in name else "prey"
        frame = frame.rename_axis(unnamed) if frame.index.names == [None] and unnamed not in headers else frame
        frame = frame.reset_index()
    # Cells of mixed types, and categories, become text; what is missing stays so.
    return frame.astype({column: "str" for column, kind in frame.dtypes.items() if kind.kind == "O"})
