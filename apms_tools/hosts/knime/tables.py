"""Between the Arrow tables on KNIME's ports and the files that a tool reads and writes."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from apms_tools.formats.tables.table_reading import read_table

EMPTY = pa.table({"<RowID>": pa.array([], pa.string())})
_PLAIN = (pa.int32(), pa.int64(), pa.float64(), pa.bool_())


def write_port(table: Any, path: Path) -> dict[str, Any]:
    """Write all but the RowIDs, and return the types of the columns that hold numbers or booleans."""
    columns = {name: table[name] for name in table.column_names[1:]}
    types = {name: column.type for name, column in columns.items() if column.type in _PLAIN}
    for name, column in columns.items():
        if name not in types and column.type != pa.string():  # KNIME's own types, such as dates and paths
            cells = (cell for chunk in column.chunks for cell in _cells(chunk))
            columns[name] = pa.array([None if cell is None else _text(cell) for cell in cells], pa.string())
    pq.write_table(pa.table(columns), path)
    return types


def read_port(path: Path, types: Mapping[str, Any]) -> Any:
    """A tool passes on as text the columns that it does not know. Those in ``types`` get their type back."""
    table = pq.read_table(path) if path.suffix == ".parquet" else pa.table(read_table(path).cells)
    table = pa.table({name: _typed(table[name], types.get(name)) for name in table.column_names})
    # Without rows, a column may have no chunk at all, which KNIME refuses.
    return table.combine_chunks() if len(table) else table.schema.empty_table()


def _text(cell: Any) -> str:
    if isinstance(cell, list):
        return str([each if isinstance(each, str | int | float | None) else _text(each) for each in cell])
    if isinstance(cell, str | bytes | int | float | dict | date | time | timedelta):
        return str(cell)
    # A path; or else an image or the like, whose own text would be its address in memory.
    return str(getattr(cell, "path", f"<{type(cell).__name__}>"))


def _cells(array: Any) -> list[Any]:
    """In place of ``to_pylist``, which calls KNIME's types in a way that they refuse up to KNIME 5.5.0."""
    kind = array.type
    if isinstance(kind, pa.BaseExtensionType):
        cells = _cells(array.storage)
        if kind.extension_name.startswith("knime.struct_dict_encoded"):
            # Pairs of a key and a value, which only the key's first pair holds.
            values: dict[int, Any] = {}
            cells = [None if pair is None else values.setdefault(pair["0"], pair["1"]) for pair in cells]
        return [kind.decode(cell) for cell in cells] if hasattr(kind, "decode") else cells
    if pa.types.is_struct(kind):
        rows = zip(array.is_valid().to_pylist(), *map(_cells, array.flatten()), strict=True)
        return [dict(zip(kind.names, row, strict=True)) if is_valid else None for is_valid, *row in rows]
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        items = iter(_cells(array.flatten()))
        return [None if size is None else list(islice(items, size)) for size in array.value_lengths().to_pylist()]
    return list(array.to_pylist())


def _typed(column: Any, earlier: Any) -> Any:
    if column.type in _PLAIN:
        return column
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return column.cast(pa.int64() if pa.types.is_integer(column.type) else pa.float64())
    text = column.cast(pa.string())  # KNIME refuses large_string
    text = pc.if_else(pc.equal(text, ""), None, text)
    with suppress(pa.ArrowInvalid):
        return text.cast(earlier or pa.string())
    return text
