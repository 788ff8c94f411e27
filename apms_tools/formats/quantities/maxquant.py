"""MaxQuant's proteinGroups.txt.

Majority protein IDs  Gene names  Sequence length  LFQ intensity ip_1  MS/MS count ip_1  Reverse
Q00987;Q00987-11      MDM2        491              15948000            12
"""

from pathlib import Path

from apms_tools.formats.quantities.matrix import block_detections
from apms_tools.formats.quantities.protein_rows import prey_column
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.study.detections import Detections

# R and Perseus turn the spaces of these headers into dots and underscores.
_BLOCKS = (
    ("count", "MS/MS count", r"MS.MS[ ._]+count[ ._](.+)"),
    ("intensity", "LFQ intensity", r"LFQ[ ._]+intensity[ ._](.+)"),
    ("intensity", "Intensity", r"Intensity[ ._](.+)"),
)


def read_protein_groups(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=("Majority protein IDs", "Protein IDs"))
    prey = prey_column(table, options)
    # MaxQuant leaves the majority empty for some rows that it flags.
    if everyone := table.find("Protein IDs"):
        table = table.with_cells(prey, table.cells[prey].mask(table.cells[prey] == "", table.cells[everyone]))
    return block_detections(table, prey, _BLOCKS, options)
