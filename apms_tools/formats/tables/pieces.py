"""Reading a table of any size, some rows at a time."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from apms_tools.formats.streams import count_byte, line_blocks, to_utf8
from apms_tools.formats.tables.delimited import SPACES, Row, find_layout
from apms_tools.formats.tables.headers import joined_headers
from apms_tools.formats.tables.table import Table, Values
from apms_tools.formats.tables.table_reading import (
    PARQUET,
    ZIP,
    first_bytes,
    header_of,
    parsed_rows,
    read_table,
    trimmed,
)

_PIECE_BYTES = 2**24


def read_pieces(
    path: Path, expect: Sequence[str], values: Values, texts: Sequence[str], numbers: Sequence[str]
) -> Iterator[Table]:
    """A table of any size, some rows at a time, with at least these columns as ``read_start`` spells them."""
    is_parquet = first_bytes(path) == PARQUET
    pieces = (
        _parquet_pieces(path, texts, numbers) if is_parquet else _text_pieces(path, expect, values, {*texts, *numbers})
    )
    # Arrow parses the next piece while the caller works on this one.
    with ThreadPoolExecutor(1) as parser:
        coming = parser.submit(next, pieces, None)
        while (piece := coming.result()) is not None:
            coming = parser.submit(next, pieces, None)
            yield piece


def _text_pieces(path: Path, expect: Sequence[str], values: Values, wanted: set[str]) -> Iterator[Table]:
    blocks = line_blocks(path, _PIECE_BYTES)
    first = b"" if first_bytes(path) == ZIP else next(blocks)
    if len(first) < _PIECE_BYTES or not first.endswith(b"\n"):  # small, a sheet, or with old Macs' line ends
        yield read_table(path, expect=expect, values=values)
        return
    first = to_utf8(first, path)
    layout = find_layout(first, path, expect, ())
    names, body = joined_headers(header_of(layout, first), layout.titles, layout.sample[1:])
    line = body[0].line
    for block in chain([first[body[0].start :]], blocks):
        last_line = line + count_byte(block, b"\n") - block.endswith(b"\n")
        text = block if block.isascii() and b"\0" not in block else to_utf8(block, path)
        table = parsed_rows(path, names, text, layout.separator, Row(line, 0, []), last_line, wanted)
        yield replace(table, separator=layout.separator)
        line = last_line + 1


def _parquet_pieces(path: Path, texts: Sequence[str], numbers: Sequence[str]) -> Iterator[Table]:
    from apms_tools.formats.tables.parquet import column_pieces

    line = 2
    for piece in column_pieces(path, texts, numbers):
        cells = pd.DataFrame(
            {
                name: column.to_numpy() if column.type == pa.float64() else pd.array(trimmed(column, SPACES), "str")
                for name, column in piece.items()
            }
        )
        yield Table(path, cells, np.arange(line, line + len(cells)), stores_numbers=True)
        line += len(cells)
