r"""DIA-NN's report.pg_matrix.tsv.

Protein.Group  Protein.Names  Genes  First.Protein.Description  D:\data\ip_1.raw
Q00987         MDM2_HUMAN     MDM2   E3 ligase Mdm2             73366.8
"""

from pathlib import Path

from apms_tools.formats.quantities.matrix import matrix_detections, run_columns
from apms_tools.formats.quantities.protein_rows import prey_column
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.study.detections import Detections

_ANNOTATIONS = (
    *("Protein.Group", "Protein.Ids", "Protein.Names", "Genes", "First.Protein.Description"),
    *("N.Sequences", "N.Proteotypic.Sequences"),
)


def read_protein_matrix(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=_ANNOTATIONS)
    prey, annotations = prey_column(table, options), set(map(table.find, _ANNOTATIONS))
    columns = {name: name for name in run_columns(table, prey) if name not in annotations}
    return matrix_detections(table, prey, columns, options, "intensity")
