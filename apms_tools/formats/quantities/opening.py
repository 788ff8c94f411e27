"""Opening a table of quantities, in a way that all their readers share."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from apms_tools.formats.quantities.protein_rows import PREY_HEADERS
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, Values
from apms_tools.formats.tables.table_reading import read_start, read_table

_PERSEUS_TYPE = re.compile("^[CNTM]: ")
_FILE_ENDINGS = re.compile(r"(?i)(\.(tsv|csv|txt|tab|tabular|xlsx|parquet|gz|bz2))+$")
_STANDARD_NAME = re.compile(
    r"(?i)(db\.)?proteins?|proteinGroups|peptides?|ion|default.protein.report|all\w*proteingroups"
)


def expected_headers(options: ReadOptions, declared: Sequence[str] = ()) -> list[str]:
    """Those by which the header row is found."""
    return [options.prey_column] if options.prey_column else [*declared, *PREY_HEADERS, "protein name"]


def open_start(path: Path, options: ReadOptions, expect: Sequence[str]) -> Table:
    return _without_types(read_start(path, expect, Values(options.sheet)), options)


def open_table(path: Path, options: ReadOptions, expect: Sequence[str]) -> Table:
    return _without_types(read_table(path, expect=expect, values=Values(options.sheet)), options)


def run_of_file(path: Path) -> str:
    """The name of a table's only run: the file's, or its folder's where the program calls every file alike."""
    name = _FILE_ENDINGS.sub("", path.name)
    return (path.absolute().parent.name if _STANDARD_NAME.fullmatch(name) else "") or name or path.name


def _without_types(table: Table, options: ReadOptions) -> Table:
    """Perseus exports its main columns as they are, and the others as ``C: Reverse`` or ``T: Gene names``."""
    names = list(table.cells.columns)
    typed = [name for name in names if _PERSEUS_TYPE.match(name)]
    if not any(name.startswith("T") for name in typed):
        return table
    # A name that the user has typed stays, and so does one that its type tells from another.
    starts = tuple(
        filter(None, (options.prey_column, options.run_column, *(each.split("*")[0] for each in options.value_columns)))
    )
    bare = {name[3:]: name for name in reversed(typed) if not name.startswith(starts) and name[3:] not in names}
    cells = table.cells.rename(columns={name: short for short, name in bare.items()})
    return replace(table, cells=cells, main=tuple(name for name in names if name not in typed))
