r"""DIA-NN's report.pg_matrix.tsv.

Protein.Group  Protein.Names  Genes  First.Protein.Description  D:\data\ip_1.raw
Q00987         MDM2_HUMAN     MDM2   E3 ligase Mdm2             73366.8
"""

from pathlib import Path

from apms_tools.formats.matrix import matrix_detections
from apms_tools.formats.protein_rows import prey_column
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.table_reading import read_table
from apms_tools.study.detections import Detections

_ANNOTATIONS = (
    *("Protein.Group", "Protein.Ids", "Protein.Names", "Genes", "First.Protein.Description"),
    *("N.Sequences", "N.Proteotypic.Sequences"),
)


def read_protein_matrix(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=_ANNOTATIONS)
    last = max(table.cells.columns.tolist().index(found) for found in map(table.find, _ANNOTATIONS) if found)
    columns = {name: name for name in table.cells.columns[last + 1 :]}
    return matrix_detections(table, prey_column(table, options), columns, options, "intensity")
