"""The one way out for every table: tab-separated UTF-8, or by the name's ending gzipped or Parquet."""

import gzip
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_CELLS_AT_ONCE = 500_000
_SAMPLE = 2000


def write_table(table: pd.DataFrame, path: Path) -> None:
    write_pieces([table], path)


def write_pieces(pieces: Iterable[pd.DataFrame], path: Path) -> None:
    """Write one or more pieces with the same columns as one table, without holding them all."""
    batches = (batch for piece in pieces for batch in _batches(piece))
    first = next(batches)
    with ExitStack() as stack:
        stream: Any = stack.enter_context(path.open("wb"))
        if path.suffix.lower() == ".parquet":
            import pyarrow.parquet as pq

            writer = stack.enter_context(pq.ParquetWriter(stream, first.schema))
            for batch in chain([first], batches):
                writer.write_table(batch)
            return
        if path.suffix.lower() == ".gz":
            # No name and no time in the header: the same table gives the same bytes.
            stream = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
        stream.write(text_lines([pa.array([name]) for name in first.column_names]))
        for batch in chain([first], batches):
            stream.write(text_lines([column.combine_chunks() for column in batch.columns]))


def text_lines(columns: list[Any]) -> bytes:
    """Arrow arrays as tab-separated lines. A number gets the fewest digits that read back as itself."""
    if not len(columns[0]):
        return b""
    cells = list(map(_as_text, columns))
    lines = pc.binary_join_element_wise(*cells, "\t")
    if b'"' in (text := _joined(lines)) and pc.any(broken := pc.match_substring_regex(lines, "[\r\n]")).as_py():
        # A row of several lines has all its cells quoted, which tells it from rows between two stray marks.
        quoted = (pc.replace_substring_regex(each, '^([^"]*)$', r'"\1"') for each in cells)
        return _joined(pc.if_else(broken, pc.binary_join_element_wise(*quoted, "\t"), lines))
    return text


def _joined(lines: Any) -> bytes:
    return bytes(pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")[0].as_buffer()) + b"\n"


def _batches(piece: pd.DataFrame) -> Iterator[Any]:
    step = max(1, _CELLS_AT_ONCE // piece.shape[1])
    for start in range(0, max(len(piece), 1), step):
        part = piece.iloc[start : start + step]
        yield pa.table({str(name): pa.array(column, from_pandas=True) for name, column in part.items()})


def _as_text(column: Any) -> Any:
    # What comes from small counts repeats itself, and finding the repeats is quicker than spelling each out.
    if pa.types.is_floating(column.type) and len(column) > _SAMPLE and len(column[:_SAMPLE].unique()) < _SAMPLE / 2:
        encoded = column.dictionary_encode()
        return pc.cast(encoded.dictionary, pa.string()).take(encoded.indices).fill_null("")
    text = pc.cast(column, pa.string())
    if not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)) and _needs_quotes(text):
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        text = pc.if_else(pc.match_substring_regex(text, '["\t\r\n]'), quoted, text)
    return text.fill_null("")


def _needs_quotes(text: Any) -> bool:
    """A look at the raw bytes, far quicker than one at each cell. It may say yes needlessly."""
    raw = np.frombuffer(text.buffers()[2] or b"", np.uint8)
    return bool(np.any((raw < 32) | (raw == ord('"'))))
