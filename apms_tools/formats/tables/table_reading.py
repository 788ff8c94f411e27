"""The one way in for every table: text, compressed text, Parquet or xlsx, told apart by content."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from apms_tools.arrays import Ints
from apms_tools.errors import CorruptInputError
from apms_tools.formats.streams import check_cells, count_byte, line_at, open_input, read_bytes, to_utf8
from apms_tools.formats.tables.delimited import SPACES, Layout, Row, find_layout, padding_of, split_rows
from apms_tools.formats.tables.headers import joined_headers
from apms_tools.formats.tables.table import Table, Values, header_key, numeric_share
from apms_tools.messages import counted, log

PARQUET, ZIP = b"PAR1", b"PK\x03\x04"
_START_BYTES = 2**21
_ROW_NAMES = re.compile(r"X(\.\d)?|\.\.\.\d|Unnamed: 0(\.\d)?")
"""What R and pandas call a nameless first column when they read it back."""


def read_table(
    path: Path,
    *,
    expect: Sequence[str] = (),
    headers: Sequence[str] = (),
    keep_row_numbers: bool = False,
    values: Values | None = None,
) -> Table:
    """Read a table.

    ``expect`` are headers of which the table has at least one: they locate the header row.
    ``headers`` name the columns of a format that may come without a header row. They are used when no row
    holds an expected header; the file may have fewer columns than that, but not more.
    A first column of row numbers goes, unless ``keep_row_numbers``.
    """
    if first_bytes(path) == PARQUET:
        names, stored = _parquet_table(path)
        return stored if keep_row_numbers else _without_row_numbers(stored, names, expect, by_place=False)
    content = read_bytes(path)
    is_sheet, content = content.startswith(ZIP), _as_text(content, path, expect, values)
    layout = find_layout(content, path, expect, headers)
    _refuse_swallowing(path, layout.sample[0])
    names, body = header_of(layout, content), layout.sample[1:]
    if values and not headers:
        names, body = joined_headers(names, layout.titles, body)
    if by_place := bool(headers) and not layout.has_expected:
        # R adds a header of its own making along with its row numbers.
        first, *numbers = (row.cells[0].isdigit() for row in layout.sample)
        numbered = not (names[0] or first) and set(numbers) == {True}
        body = body if numbered else layout.sample
        names = ([""] * numbered + list(headers))[: max(row.span for row in body)]
        if lost := [row for row in layout.titles if not row.cells[0].startswith(("#", "sep="))]:
            log.warning(f"{path}, line {lost[0].line} is taken for a title, and skipped: '{lost[0].cells[0][:80]}'.")
    if not body:
        return table_of_rows(path, names, [])
    last_line = line_at(content, len(content) - 1 - content.endswith(b"\r\n"))
    check_cells(path, (last_line - body[0].line + 1) * len(names))
    table = parsed_rows(path, names, content, layout.separator, body[0], last_line, set(names))
    table = _annotated(replace(table, separator=layout.separator, stores_numbers=is_sheet), names, layout)
    return table if keep_row_numbers else _without_row_numbers(table, names, expect, by_place=by_place)


def peek_text(path: Path, expect: Sequence[str] = (), size: int = 2**14, values: Values | None = None) -> bytes:
    """The start of a text file or sheet as UTF-8; nothing for Parquet."""
    with open_input(path) as stream:
        content = stream.read(size)
    if content.startswith(PARQUET):
        return b""
    return _as_text(read_bytes(path) if content.startswith(ZIP) else content, path, expect, values, partial=True)


def read_start(path: Path, expect: Sequence[str], values: Values | None = None) -> Table:
    """A table's first rows, unchecked, to tell its format by. The first is taken for a header."""
    if not (content := peek_text(path, expect, _START_BYTES, values)):
        return _parquet_table(path, only_start=True)[1]
    layout = find_layout(content, path, expect, ())
    names, body = header_of(layout, content), layout.sample[1:]
    if values:
        names, body = joined_headers(names, layout.titles, body)
    return _annotated(table_of_rows(path, names, [_resized(row, len(names)) for row in body]), names, layout)


def read_rows(path: Path, expect: Sequence[str], values: Values | None = None) -> list[Row]:
    """Every row, for the formats that hold more than one table."""
    content = _as_text(read_bytes(path), path, expect, values)
    return list(split_rows(content, find_layout(content, path, expect, ()).separator, path))


def table_of_rows(path: Path, names: Sequence[str], rows: Iterable[Row], *, unended: int = 0) -> Table:
    """The rows under these headers. ``unended`` is the number of a last line that has no line break."""
    chunks: list[list[Any]] = [[] for _ in names]
    lines: list[int] = []
    fitted = _fitted(path, rows, len(names), unended)
    while batch := list(islice(fitted, 1 + 500_000 // len(names))):
        lines += [row.line for row in batch]
        given = [
            pa.array(cells, pa.large_string()) for cells in zip_longest(*(row.cells for row in batch), fillvalue="")
        ]
        # The columns that all these rows stop short of share one array, or a small file could fill the memory.
        for column, cells in zip_longest(chunks, given, fillvalue=pa.array([""] * len(batch), pa.large_string())):
            column.append(cells)
    return _table(path, names, [pa.chunked_array(each, pa.large_string()) for each in chunks], np.array(lines, int))


def first_bytes(path: Path) -> bytes:
    with open_input(path) as stream:
        return stream.read(4)


def _annotated(table: Table, names: Sequence[str], layout: Layout) -> Table:
    rows = {name: dict(zip(names, cells, strict=False)) for name, cells in layout.annotations.items()}
    main = tuple(name for name, letter in rows.get("Type", {}).items() if letter == "E")
    groupings = {name.removeprefix("C:"): cells for name, cells in rows.items() if name.startswith("C:")}
    return replace(table, main=main, groupings=groupings)


def parsed_rows(
    path: Path, names: Sequence[str], content: bytes, separator: str, first: Row, last_line: int, wanted: set[str]
) -> Table:
    table = _regular_table(path, names, content, separator, first, last_line, wanted)
    if table is None:
        rows = split_rows(content, separator, path, first.start, first.line)
        table = table_of_rows(path, names, rows, unended=0 if content.endswith((b"\n", b"\r")) else last_line)
    if content[-1:].isdigit() and names[-1] in table.cells and _seems_cut(table.cells[names[-1]]):
        log.warning(f"{path} ends in a number that is shorter than all above it. Check that line {last_line} is whole.")
    return table


def _seems_cut(cells: pd.Series) -> bool:
    """Many programs write no last line break, so that alone shows nothing."""
    digits = cells[cells.str.match("[0-9.,]*[1-9]")].str.replace("[.,][0-9]*$", "", regex=True).str.len()
    return len(digits) > 1 and digits.index[-1] == cells.index[-1] and digits.iloc[-1] < digits.iloc[:-1].min()


def _as_text(
    content: bytes, path: Path, expect: Sequence[str], values: Values | None, *, partial: bool = False
) -> bytes:
    if content.startswith(ZIP):
        from apms_tools.formats.tables.spreadsheet import sheet_as_text

        return sheet_as_text(content, path, expect, values, only_start=partial)
    return to_utf8(content, path, partial=partial)


def header_of(layout: Layout, content: bytes) -> list[str]:
    """The first row, and an empty name before it where R has written row names without one."""
    header, *body = layout.sample
    row_names = (
        all(len(row.cells) == len(header.cells) + 1 for row in body)
        and any(row.cells[-1] for row in body)
        and len({row.cells[0] for row in body}) == len(body)
        # Unquoted decimal commas would look the same.
        and (layout.separator != "," or content.startswith(b'"', header.start))
    )
    return [""] * row_names + header.cells


def _without_row_numbers(table: Table, names: Sequence[str], expect: Sequence[str], *, by_place: bool) -> Table:
    """R's and pandas's. Where no other column could name the rows, the numbers are identifiers, and stay."""
    for name in names[: table.cells.shape[1] - 1]:
        if name and not _ROW_NAMES.fullmatch(name):
            break
        first, rest = table.cells.iloc[:, 0], table.cells.iloc[:, 1:]
        if first.name in names and not name:
            continue  # it was empty, and has gone
        if not first.str.fullmatch("[0-9]{1,9}").all() or (name and not _counts_up(first)):
            break
        expected = by_place or not set(map(header_key, expect)).isdisjoint(map(header_key, rest.columns))
        if expected or any(numeric_share(cells) < 0.5 for _, cells in rest.items()):
            table = replace(table, cells=rest)
    return table


def _counts_up(cells: pd.Series) -> bool:
    """A run may be called X too."""
    return len(cells) > 2 and bool(np.all(np.diff(cells.astype(int)) > 0))


def _refuse_swallowing(path: Path, row: Row) -> None:
    if row.swallows_to:
        raise CorruptInputError(
            f"{path}: a quotation mark opens in line {row.line} and closes in line {row.swallows_to}, "
            "which makes one cell of several rows. Remove both marks."
        )


def _regular_table(
    path: Path, names: Sequence[str], content: bytes, separator: str, first: Row, last_line: int, wanted: set[str]
) -> Table | None:
    """By Arrow's fast parser, if every line is one row of the right width, a comment or blank."""
    if separator == " " or (b'"' in content and (count_byte(content, b'"') % 2 or _pads_quotes(content, separator))):
        return None
    skipped: list[int] = []

    def on_odd_row(row: Any) -> str:
        skipped.append(row.number - 1)
        return "skip" if row.text.startswith("#") or not row.text.strip(SPACES + separator) else "error"

    places = [str(place) for place in range(len(names))]
    kept = {place: name for place, name in zip(places, names, strict=True) if name in wanted}
    try:
        parsed = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[first.start :]),
            pyarrow.csv.ReadOptions(column_names=places, use_threads=False, block_size=2**22),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                ignore_empty_lines=False,
                newlines_in_values=b'"' in content,
                invalid_row_handler=on_odd_row,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(kept, pa.large_string()), include_columns=list(kept), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    lines = np.delete(np.arange(first.line, last_line + 1), skipped)
    if len(parsed) != len(lines):
        return None
    columns = [trimmed(column, padding_of(separator)) for column in parsed.columns]
    return _table(path, list(kept.values()), columns, lines)


def _pads_quotes(content: bytes, separator: str) -> bool:
    """Arrow would take the quotation marks after such a space for text."""
    return b' "' in content and any(before + b' "' in content for before in (separator.encode(), b" ", b"\n"))


def _fitted(path: Path, rows: Iterable[Row], width: int, unended: int) -> Iterator[Row]:
    """Rows of at most this width. A row may stop early only in a file that never spells out an empty last cell."""
    short: list[Row] = []
    spelled_out = False
    for row in rows:
        _refuse_swallowing(path, row)
        if row.cells[0].startswith("#") and len(row.cells) != width:
            continue
        if len(row.cells) > width and row.span > width:
            raise CorruptInputError(
                f"{path}, line {row.line} has {row.span} cells, not {width}. "
                "Remove the surplus, or put quotation marks around a cell that holds the separator."
            )
        if row.line == unended and (row.cells[-1].startswith('"') or (len(row.cells) < width and not short)):
            raise CorruptInputError(f"{path} is cut off in line {row.line}. Copy or export it again.")
        if len(row.cells) < width and not short:
            short.append(row)
        spelled_out |= len(row.cells) == width and not row.cells[-1]
        if short and (spelled_out or len(row.cells) == 1 < width - 1):
            faulty = short[0] if spelled_out else row
            raise CorruptInputError(
                f"{path}, line {faulty.line} has {counted(len(faulty.cells), 'cell')}, not {width}. "
                "Complete the row with the same separator as the others, or remove it."
            )
        yield row if len(row.cells) <= width else _resized(row, width)
    if short:
        log.warning(f"{path}, line {short[0].line} has fewer than {width} cells. Those lacking are taken as empty.")


def _resized(row: Row, width: int) -> Row:
    return row._replace(cells=row.cells[:width] + [""] * (width - len(row.cells)))


def _parquet_table(path: Path, *, only_start: bool = False) -> tuple[list[str], Table]:
    from apms_tools.formats.tables.parquet import columns_as_text

    names, columns, size = columns_as_text(path, only_start=only_start)
    table = _table(path, names, [trimmed(column, SPACES) for column in columns], np.arange(size) + 2)
    return names, replace(table, stores_numbers=True)


def _table(path: Path, names: Sequence[str], columns: list[Any], lines: Ints) -> Table:
    """Empty rows, comments and nameless empty columns go, and every other column gets a name of its own."""
    empty = np.ones(len(lines), bool)
    for column in columns[1:]:
        if empty.any():
            empty &= _is_empty(column)
    if columns and empty.any():
        empty &= _is_empty(columns[0]) | pc.starts_with(columns[0], "#").to_numpy()
    named: dict[str, Any] = {}
    given = Counter(names)
    for place, (header, column) in enumerate(zip(names, columns, strict=True), 1):
        if header or not _is_empty(column).all():
            name = header or f"column_{place}"
            while name in named or (name != header and name in given):
                name = f"{name}_{place}"
            named[name] = pd.array(column.filter(~empty) if empty.any() else column, dtype="str")
    if not named:
        raise CorruptInputError(f"{path} has no columns. Check the step that wrote it.")
    repeated = frozenset(name for name, times in given.items() if name and times > 1)
    return Table(path, pd.DataFrame(named, copy=False), lines[~empty], repeated)


def _is_empty(column: Any) -> Any:
    return pc.binary_length(column).to_numpy() == 0


def trimmed(column: Any, padding: str) -> Any:
    """Most columns hold nothing but visible ASCII, which their raw bytes show at little cost."""
    raw = (np.frombuffer(chunk.buffers()[2] or b"", np.int8) for chunk in column.chunks)
    return pc.utf8_trim(column, padding) if any(each.min(initial=127) <= ord(" ") for each in raw) else column
