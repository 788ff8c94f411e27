"""Scaffold's samples report: the search's settings, a matrix, and a last line that shows it is whole.

My study, Samples report created on 12/08/2015
My study  Displaying:Total Spectrum Count
#  Identified Proteins (1)  Accession Number  Molecular Weight  ip_1
1  E3 ligase Mdm2 GN=MDM2   MDM2_HUMAN (+1)   55 kDa            12
END OF FILE
"""

import re
from dataclasses import replace
from pathlib import Path

from apms_tools.errors import CorruptInputError, IncompatibleDataError
from apms_tools.formats.quantities.engine import OTHER_COLUMNS, Engine, Quantity
from apms_tools.formats.quantities.matrix import matrix_detections
from apms_tools.formats.quantities.prey_details import per_molecule
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.delimited import Row
from apms_tools.formats.tables.table import Values, header_key
from apms_tools.formats.tables.table_reading import read_rows, table_of_rows
from apms_tools.messages import counted, log
from apms_tools.study.detections import Detections

_ACCESSION = "Accession Number"
_TITLE = re.compile("(?i)samples report")
_ANNOTATION = re.compile(
    r"(?i)visible|starred|alternate id|protein grouping|quantitative (var|prof)|.*(p-value|fold ch)"
)


def read_samples_report(path: Path, options: ReadOptions) -> Detections:
    rows = read_rows(path, (_ACCESSION,), Values(options.sheet))
    header = next((n for n, row in enumerate(rows) if header_key(_ACCESSION) in map(header_key, row.cells)), None)
    end = next((n for n, row in enumerate(rows) if header_key(row.cells[0]) == "endoffile"), None)
    if end is None and header is not None and not any(_TITLE.search(" ".join(row.cells)) for row in rows[:header]):
        log.warning(f"{path} lacks Scaffold's first and last lines. Check that its table is whole.")
        end = len(rows)
    if header is None or end is None or end < header:
        lacking = "its last line, 'END OF FILE'" if end is None else f"the column '{_ACCESSION}'"
        raise CorruptInputError(f"{path} is a Scaffold report that is cut off: it lacks {lacking}. Export it again.")
    table = table_of_rows(path, rows[header].cells, rows[header + 1 : end]).with_headers([_ACCESSION])
    table = replace(table, cells=table.cells[[name for name in table.cells.columns if not _ANNOTATION.match(name)]])

    # A cluster's row, numbered 7, adds up its members' rows, numbered 7.1 and 7.2.
    numbers = table.cells[table.find("#") or table.cells.columns[0]].str.replace(",", ".")
    clusters = numbers.isin(numbers.str.extract(r"^(\d+)\.\d+$")[0].dropna()).to_numpy()
    if clusters.any():
        log.info(f"{path}: the proteins of {counted(int(clusters.sum()), 'cluster')} are read singly, not as sums.")
        table = table.where(~clusters)
    table = table.with_cells(
        _ACCESSION, table.cells[_ACCESSION].str.replace(r"( \(\+\d+\)| \[\d+\])+$", "", regex=True)
    )
    for name in table.cells.columns:
        if header_key(name).startswith("identifiedproteins"):
            table = table.with_cells("gene", table.cells[name].str.extract(r"\bGN=(\S+)")[0].fillna(""))
    shown = _displayed(rows[:header])
    quantity = Quantity("", _measure(path, shown, options), OTHER_COLUMNS)
    found = matrix_detections(table, Engine("Scaffold", prey=[_ACCESSION], quantities=[quantity]), options)
    return replace(found, rows=found.rows.assign(**per_molecule([shown]))) if found.measure == "intensity" else found


def _displayed(preamble: list[Row]) -> str:
    cells = (cell.lower() for row in preamble for cell in row.cells)
    return next((cell.partition(":")[2].strip() for cell in cells if cell.startswith("displaying:")), "")


def _measure(path: Path, shown: str, options: ReadOptions) -> str | None:
    if "intensit" in shown or "ibaq" in shown:
        return "intensity"
    if "spectr" in shown and "percent" not in shown:
        return "count"
    if shown and options.measure == "auto":
        raise IncompatibleDataError(
            f"{path} shows '{shown}'. Export it with Total Spectrum Count displayed, or say with -measure what it is."
        )
    return None


ENGINES = (
    Engine("Scaffold", opening=rb"(?i)samples report created on|identified proteins \(\d", read=read_samples_report),
)
