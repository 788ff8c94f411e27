"""The CRAPome's tables: the matrix of its controls, or its answer to a list of proteins.

Gene  RefSeq     UniProt    CC1  CC2        User Input  Mapped Gene Symbol  Num of Expt. (found/total)  Ave SC
TP53  NP_000537  P53_HUMAN  0    3          P04637      TP53                52 / 716                    3.1
"""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from apms_tools.arrays import ratio
from apms_tools.errors import EmptyInputError
from apms_tools.formats.tables.table import Table, header_key
from apms_tools.formats.tables.table_reading import peek_text, read_table
from apms_tools.messages import counted, log
from apms_tools.study.names import joined_labels

_FOUND = "Num of Expt. (found/total)"
_NAMES = ("Gene", "GENEID", "Gene Symbol", "RefSeq", "REFSEQ_ID", "UniProt", "UNIPROT_ID", "SGD", "PROTID")
_QUERIED = ("User Input", "Mapped Gene Symbol")
_CONTROL = re.compile(r"cc\d+(numspecstot|spc)?")
"""A control's header, as ``header_key`` gives it."""


def is_crapome(path: Path) -> bool:
    start = peek_text(path, (*_NAMES, _FOUND)).decode(errors="replace")
    rows = (set(map(header_key, re.split('[\t,;"]', line))) for line in start.splitlines())
    names = set(map(header_key, _NAMES))
    return any(header_key(_FOUND) in row or (row & names and any(map(_CONTROL.fullmatch, row))) for row in rows)


def read_crapome(path: Path) -> tuple[pd.DataFrame, bool]:
    """Each protein's ``label``, ``frequency`` and ``level``; and whether a protein that is not listed was never seen.

    The level is the mean count in the controls that have the protein, as the CRAPome's own 'Ave SC' is.
    """
    table = read_table(path, expect=(*_NAMES, _FOUND))
    if not len(table):
        raise EmptyInputError(f"{path} has a header but no proteins. Download it again.")
    if table.find(_FOUND):
        return _answer(table), False
    controls = [name for name in table.cells.columns if _CONTROL.fullmatch(header_key(name))]
    # In the layout of REPRINT, a second row of headers names each run's bait.
    table = table.where((table.cells.iloc[:, 0].str.lower() != "na").to_numpy())
    found, total = np.zeros(len(table)), np.zeros(len(table))
    for name in controls:
        counts = table.quantities(name, missing=0.0)
        found, total = found + (counts > 0), total + counts
    log.info(f"Read {counted(len(table), 'protein')} in {counted(len(controls), 'control')} from {path} (CRAPome).")
    labels = _labels(table, _NAMES)
    return pd.DataFrame({"label": labels, "frequency": found / len(controls), "level": ratio(total, found)}), True


def _answer(table: Table) -> pd.DataFrame:
    """A name that the CRAPome does not know has no numbers."""
    cells = table.cells[table.require(_FOUND)]
    table = table.where(cells.str.contains(r"\d").to_numpy())
    parts = table.cells[table.require(_FOUND)].str.extract(r"^(\d+) */ *([1-9]\d*)$").astype(np.float64)
    table.refuse((~(parts[0] <= parts[1])).to_numpy(), _FOUND, "is not as in '52 / 716'. Download the file again.")
    log.info(f"Read the frequencies of {counted(len(table), 'protein')} from {table.path} (a query of the CRAPome).")
    level = table.quantities("Ave SC") if table.find("Ave SC") else np.nan
    return pd.DataFrame({"label": _labels(table, _QUERIED), "frequency": parts[0] / parts[1], "level": level})


def _labels(table: Table, headers: tuple[str, ...]) -> pd.Series:
    table.require(*headers)
    return joined_labels([table.cells[column] for column in filter(None, map(table.find, headers))])
