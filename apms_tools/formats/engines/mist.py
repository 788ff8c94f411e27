"""MiST's two inputs: Protein Prospector's long table, and a matrix with three rows of headers.

a      b         c       IP                ip_1
a      b         c       Bait              p53
Preys  PepAtlas  Length  PreyType/BaitCov  p53
Q00987 1         491     N                 12
"""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from apms_tools.errors import CorruptInputError
from apms_tools.formats.quantities.engine import OTHER_COLUMNS, Engine, Quantity
from apms_tools.formats.quantities.matrix import matrix_detections
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Values
from apms_tools.formats.tables.table_reading import read_rows, table_of_rows
from apms_tools.study.detections import Detections

_ANNOTATIONS = ["prey", "PepAtlas", "length", "PreyType"]
_MATRIX = Engine("MiST", quantities=[Quantity("", None, OTHER_COLUMNS, after=_ANNOTATIONS[-1])])


def read_mist_matrix(path: Path, options: ReadOptions) -> Detections:
    rows, first = read_rows(path, (), Values(options.sheet)), len(_ANNOTATIONS)
    third = next(
        (n for n, row in enumerate(rows) if "".join(row.cells[3:4]).lower().startswith(("preytype", "baitsim"))), 0
    )
    if third < 2 or rows[third - 2].span != rows[third - 1].span:
        raise CorruptInputError(f"{path} is a MiST matrix whose first two rows do not name each run and its bait.")
    runs, baits = (row.cells[first : row.span] for row in rows[third - 2 : third])
    detections = matrix_detections(table_of_rows(path, _ANNOTATIONS + runs, rows[third + 1 :]), _MATRIX, options)
    return replace(detections, runs=pd.DataFrame({"run": runs, "bait": baits}))


ENGINES = (
    Engine("MiST's matrix", opening=rb"(?i)\bLength\W+(PreyType|BaitSims)", read=read_mist_matrix),
    Engine(
        "MiST's input",
        signature=["ms_uniprot_ac"],
        prey=["ms_uniprot_ac"],
        quantities=[
            Quantity(label, "count") for label in ("ms_num_unique_peptide", "ms_unique_pep", "ms_spectral_counts")
        ],
        run=["id"],
    ),
)
