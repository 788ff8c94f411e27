"""The one way in for every table: text, gzipped text or Parquet, told apart by content."""

import csv
import gzip
import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.errors import CorruptInputError
from apms_tools.files import check_readable
from apms_tools.formats.table import Table, header_key


def read_table(path: Path, *, expect: Sequence[str] = (), headers: Sequence[str] = ()) -> Table:
    """Read a table.

    ``expect`` are headers of which the table has at least one: they locate the header row.
    ``headers`` name the columns of a format that may come without a header row. They are used when no row
    holds an expected header; the file may have fewer columns than that, but not more.
    """
    check_readable(path)
    content = path.read_bytes()
    if content.startswith(b"PAR1"):
        import pyarrow as pa
        import pyarrow.compute as pc
        import pyarrow.parquet as pq

        stored = pq.read_table(pa.BufferReader(content))
        cells = {name: pc.cast(stored[name], pa.string()).fill_null("") for name in stored.column_names}
        return Table(path, pa.table(cells).to_pandas(), np.arange(len(stored)) + 2)
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    reader = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter="\t")
    rows = dict([(reader.line_num, [cell.strip() for cell in row]) for row in reader if any(row)])  # noqa: C404
    first_line, first = next(iter(rows.items()))
    if headers and not set(map(header_key, expect)) & set(map(header_key, first)):
        names = list(headers[: len(first)])
    else:
        names = rows.pop(first_line)
    for line, row in rows.items():
        if len(row) != len(names):
            raise CorruptInputError(f"{path}, line {line} has {len(row)} cells, not {len(names)}.")
    return Table(path, pd.DataFrame(list(rows.values()), columns=names, dtype="str"), np.array(list(rows), int))
