"""FragPipe's combined_protein.tsv, and its reprint.spc.tsv and reprint.int.tsv.

Protein               Protein ID  Gene  ip_1 Spectral Count  ip_1 MaxLFQ Intensity
sp|Q00987|MDM2_HUMAN  Q00987      MDM2  12                   1.5948E7

PROTID  GENEID  PROTLEN  ip_1_SPC
na      na      na       ip
Q00987  MDM2    491      12
"""

from pathlib import Path

from apms_tools.formats.quantities.matrix import block_detections
from apms_tools.formats.quantities.protein_rows import prey_column, without_flagged
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table_reading import read_table
from apms_tools.study.detections import Detections

_RUN = r"(?!combined |summarized )(.+?)(?<! unique)(?<! total)(?<! maxlfq)"
_COMBINED_BLOCKS = (
    ("count", "Spectral Count", _RUN + "(?: razor)? spectral count"),
    ("intensity", "MaxLFQ Intensity", _RUN + " maxlfq(?: razor)? intensity"),
    ("intensity", "Intensity", _RUN + "(?: razor)? intensity"),
)
_REPRINT_BLOCKS = (("count", "_SPC", "(.+)_(?:SPC|NUMSPECSTOT)"), ("intensity", "_INT", "(.+)_INT"))


def read_combined_protein(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=("Protein ID", "Protein"))
    prey = prey_column(table, options)
    # Only the whole name shows a contaminant, whose accession may be that of another row.
    if whole := table.find("Protein"):
        table = without_flagged(table, whole, options)
        unfit = (table.cells[prey] == "") | (table.cells[prey].duplicated(keep=False) & (prey != options.prey_column))
        table = table.with_cells(prey, table.cells[prey].mask(unfit, table.cells[whole]))
    # R turns the spaces of the headers into dots or underscores.
    gap = " " if any(" " in name for name in table.cells.columns) else "[._]"
    blocks = [(measure, label, pattern.replace(" ", gap)) for measure, label, pattern in _COMBINED_BLOCKS]
    return block_detections(table, prey, blocks, options)


def read_reprint(path: Path, options: ReadOptions) -> Detections:
    table = read_table(path, expect=("PROTID",))
    second_header = (table.cells[table.require("PROTID")].str.lower() == "na").to_numpy()
    table = table.where(~second_header)
    return block_detections(table, prey_column(table, options), _REPRINT_BLOCKS, options)
