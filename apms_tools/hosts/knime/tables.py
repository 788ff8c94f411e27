"""Between the Arrow tables on KNIME's ports and the files that a tool reads and writes."""

from collections.abc import Mapping
from contextlib import suppress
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
            columns[name] = pa.array([None if cell is None else str(cell) for cell in column.to_pylist()], pa.string())
    pq.write_table(pa.table(columns), path)
    return types


def read_port(path: Path, types: Mapping[str, Any]) -> Any:
    """A tool passes on as text the columns that it does not know. Those in ``types`` get their type back."""
    table = pq.read_table(path) if path.suffix == ".parquet" else pa.table(read_table(path).cells)
    return pa.table({name: _typed(table[name], types.get(name)) for name in table.column_names}).combine_chunks()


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
