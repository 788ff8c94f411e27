"""A Parquet file's columns as text, which is how every table is read."""

from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from apms_tools.errors import CorruptInputError
from apms_tools.formats.streams import check_cells, check_size


def columns_as_text(content: bytes, path: Path, *, only_start: bool) -> tuple[list[str], list[Any], int]:
    """The headers, the columns as Arrow strings, and the number of rows."""
    try:
        about = pq.read_metadata(pa.BufferReader(content))
        check_cells(path, about.num_rows * about.num_columns)
        check_size(path, sum(about.row_group(number).total_byte_size for number in range(about.num_row_groups)))
        # A text that repeats is stored once. It stays so until the size of all its copies is known.
        file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=range(about.num_columns))
        batches = list(islice(file.iter_batches(100 if only_start else 2**20, use_threads=False), only_start or None))
        check_size(path, sum(_spelled_out(column) for batch in batches for column in batch.columns))
        stored = pa.Table.from_batches(batches, file.schema_arrow)
        stored.validate(full=True)
        # pandas stores the row numbers of a filtered table last; text has them first, without a name.
        if stored.column_names[-1:] == ["__index_level_0__"] and pa.types.is_integer(stored.schema.types[-1]):
            stored = stored.add_column(0, "", stored.columns[-1]).remove_column(stored.num_columns)
        columns = [pc.cast(column, pa.large_string()).fill_null("") for column in stored.columns]
        return [name.strip() for name in stored.column_names], columns, len(stored)
    except pa.ArrowNotImplementedError as error:
        raise CorruptInputError(f"{path} has a column of lists or records. Save it as a flat table.") from error
    except (pa.ArrowException, OSError, ValueError) as error:
        raise CorruptInputError(f"{path} is a Parquet file that is cut off or damaged. Copy it again.") from error


def _spelled_out(column: Any) -> int:
    if not pa.types.is_dictionary(column.type):
        return 0
    return pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0
