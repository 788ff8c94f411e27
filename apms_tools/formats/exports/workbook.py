"""An Excel workbook. Text is stored as text, so ``SEPT2`` is no date and ``=1+1`` no formula."""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter  # type: ignore[import-untyped]

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.designs.design_table import design_frame
from apms_tools.formats.exports.matrix_writing import by_prey
from apms_tools.messages import log
from apms_tools.study import Study

Row = Iterable[tuple[int, Any]]
"""The cells that hold something, each with its column."""
_MOST_ROWS, _MOST_COLUMNS = 2**20 - 1, 2**14
_NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)


def write_workbook(study: Study, scores: pd.DataFrame, path: Path) -> None:
    if len(study.runs) + 2 > _MOST_COLUMNS:
        raise IncompatibleDataError(f"Excel has too few columns for {len(study.runs):,} runs. Use -out_matrix.")
    # Packed in memory: XlsxWriter would wrap a full disk's error in its own, and leave its archive open.
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"constant_memory": True, "use_zip64": True}) as book:
        book.set_properties({"created": _NO_DATE})
        if len(scores):
            if "significant" in scores:
                _add_table(book, "Interactors", scores[scores["significant"]])
            _add_table(book, "Scores", scores)
        for title, column in (("Raw values", "value"), ("Normalized values", "normalized")):
            if column in study.rows:
                _add_sheets(book, title, ["prey", "gene", *study.runs["run"]], _matrix_rows(study, column))
        _add_table(book, "Design", design_frame(study.runs))
    path.write_bytes(packed.getbuffer())


def _matrix_rows(study: Study, column: str) -> Iterator[Row]:
    """A prey that was not detected leaves its cell empty."""
    values = by_prey(study, column)
    values.eliminate_zeros()
    for prey, names in enumerate(study.preys[["prey", "gene"]].itertuples(index=False)):
        cells = slice(values.indptr[prey], values.indptr[prey + 1])
        yield [*enumerate(names), *zip((values.indices[cells] + 2).tolist(), values.data[cells].tolist(), strict=True)]


def _add_table(book: Any, title: str, table: pd.DataFrame) -> None:
    _add_sheets(book, title, list(table.columns), map(enumerate, table.itertuples(index=False)))


def _add_sheets(book: Any, title: str, headers: Sequence[str], rows: Iterator[Row]) -> None:
    """One sheet, and further ones for the rows that Excel cannot fit on it."""
    bold, text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
    waiting = list(islice(rows, 1))
    for number in count(1):
        sheet = book.add_worksheet(title if number == 1 else f"{title} {number}")
        sheet.freeze_panes(1, 0)
        for column, header in enumerate(headers):
            sheet.set_column(column, column, min(max(len(header) + 4, 12), 40))
            _write(sheet, 0, column, header, bold)
        line = 0
        for line, row in enumerate(chain(waiting, islice(rows, _MOST_ROWS - 1)), 1):
            for column, cell in row:
                _write(sheet, line, column, cell, text)
        sheet.autofilter(0, 0, line, len(headers) - 1)
        if not (waiting := list(islice(rows, 1))):
            return
        log.warning(f"The sheet '{sheet.name}' is full, and continues on '{title} {number + 1}'.")


def _write(sheet: Any, line: int, column: int, cell: Any, text_style: Any) -> None:
    if isinstance(cell, bool):
        sheet.write_boolean(line, column, cell)
    elif not isinstance(cell, str):
        if math.isfinite(cell):
            sheet.write_number(line, column, cell)
    elif cell.startswith("<r>"):
        # XlsxWriter would take this for XML of its own making. In pieces, it is escaped.
        sheet.write_rich_string(line, column, "<", "r", cell[2:], text_style)
    elif cell:
        sheet.write_string(line, column, cell, text_style)
