"""An Excel workbook of a study and its scores."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.designs.design_table import design_frame
from apms_tools.formats.exports.matrix_writing import by_prey
from apms_tools.formats.tables.workbook_writing import MOST_COLUMNS, Row, add_sheets, new_workbook
from apms_tools.study import Study
from apms_tools.study.interactions import holds_differences


def write_workbook(study: Study, scores: pd.DataFrame, path: Path) -> None:
    if len(study.runs) + 2 > MOST_COLUMNS:
        raise IncompatibleDataError(f"Excel has too few columns for {len(study.runs):,} runs. Use -out_matrix.")
    with new_workbook(path) as book:
        if len(scores):
            if "significant" in scores:
                _add_table(
                    book, "Changes" if holds_differences(scores) else "Interactors", scores[scores["significant"]]
                )
            _add_table(book, "Scores", scores)
        for title, column in (("Raw values", "value"), ("Normalized values", "normalized")):
            if column in study.rows:
                add_sheets(book, title, ["prey", "gene", *study.runs["run"]], _matrix_rows(study, column))
        _add_table(book, "Design", design_frame(study.runs))


def _matrix_rows(study: Study, column: str) -> Iterator[Row]:
    """A prey that was not detected leaves its cell empty."""
    values = by_prey(study, column)
    values.eliminate_zeros()
    for prey, names in enumerate(study.preys[["prey", "gene"]].itertuples(index=False)):
        cells = slice(values.indptr[prey], values.indptr[prey + 1])
        yield [*enumerate(names), *zip((values.indices[cells] + 2).tolist(), values.data[cells].tolist(), strict=True)]


def _add_table(book: Any, title: str, table: pd.DataFrame) -> None:
    add_sheets(book, title, list(table.columns), map(enumerate, table.itertuples(index=False)))
