"""The table of readers, and telling the formats apart by content."""

import re
from collections.abc import Callable
from pathlib import Path

from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.designs.design_table import BAIT_HEADERS
from apms_tools.formats.quantities import diann, fragpipe, maxquant, saint_files, scaffold
from apms_tools.formats.quantities.long_table import SOURCE_HEADERS, VALUE_HEADERS, read_long_table
from apms_tools.formats.quantities.matrix import run_columns
from apms_tools.formats.quantities.protein_rows import GENE_HEADERS, PREY_HEADERS, prey_column
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key, numeric_share
from apms_tools.formats.tables.table_reading import peek_text, read_start
from apms_tools.study.detections import Detections

STUDY = "study table"
IDENTIFICATIONS = "identifications"
SAINT = "SAINT interaction file"
LONG = "long table"
MATRIX = "matrix"
TABLE_READERS: dict[str, Callable[[Path, ReadOptions], Detections]] = {
    SAINT: saint_files.read_interactions,
    LONG: read_long_table,
    "MaxQuant": maxquant.read_protein_groups,
    "FragPipe": fragpipe.read_combined_protein,
    "REPRINT": fragpipe.read_reprint,
    "DIA-NN": diann.read_protein_matrix,
    "Scaffold": scaffold.read_samples_report,
}

_SIGNATURES = {
    "MaxQuant": (("Majority protein IDs", "Protein IDs"), r"(ms/?mscount|lfqintensity|intensity).+"),
    "FragPipe": (("Entry Name", "Combined Spectral Count", "Indistinguishable Proteins"), r".+spectralcount"),
    "REPRINT": (("PROTID",), r".+(spc|int|numspecstot)"),
    "DIA-NN": (("Protein.Group",), r"firstproteindescription"),
}
"""One of the headers, and another whose key matches the pattern."""


def recognise(path: Path, options: ReadOptions | None = None) -> str:
    options = options or ReadOptions()
    if kind := _by_first_lines(path):
        return kind
    named = [name for name in (options.prey_column, options.run_column) if name]
    start = read_start(path, (*PREY_HEADERS, *named, "evidence_version"))
    headers = set(map(header_key, start.cells.columns))

    def has(*names: str) -> bool:
        return not headers.isdisjoint(map(header_key, names))

    if has("evidence_version"):
        return IDENTIFICATIONS
    if has("measure") or (has("role") and has("prey") and has("value")):
        return STUDY
    if has("mean_bait", "SaintScore"):
        raise IncompatibleDataError(f"{path} is a table of scores. Give the study that was scored.")
    if has("role") and not has(*PREY_HEADERS, *named):
        raise IncompatibleDataError(f"{path} is a design: it names no preys. Give it as -design.")
    if options.run_column or (has(*PREY_HEADERS, *named) and _has_runs_in_rows(start, options)):
        return LONG
    for kind, (names, pattern) in _SIGNATURES.items():
        if has(*names) and any(re.fullmatch(pattern, header) for header in headers) and not options.value_columns:
            return kind
    return SAINT if not has(*PREY_HEADERS, *GENE_HEADERS, *named) and _like_interactions(start) else MATRIX


def _by_first_lines(path: Path) -> str | None:
    start = peek_text(path).lstrip()
    if re.match(rb"<[?!A-Za-z_]|MTD\s", start) or re.search(rb"(?i)MTD\W+mzTab-|\bP[RS]H\t(accession|sequence)", start):
        return IDENTIFICATIONS
    if start.startswith(b">"):
        raise IncompatibleDataError(f"{path} is a FASTA file. Give it as -preys.")
    return "Scaffold" if re.search(rb"(?i)samples report created on|identified proteins \(\d", start) else None


def _has_runs_in_rows(start: Table, options: ReadOptions) -> bool:
    """A matrix may have an annotation called 'sample', or a run called so or 'IP'."""
    if len(options.value_columns) > 1 or "*" in "".join(options.value_columns):
        return False
    if not (column := start.find(*SOURCE_HEADERS, *BAIT_HEADERS)):
        return False
    cells = start.cells[column]
    is_numeric = len(start) and numeric_share(cells) >= 0.5
    if is_numeric and header_key(column) in ("ip", "bait"):
        return False
    values = [header for headers in VALUE_HEADERS.values() for header in headers]
    if start.find(*options.value_columns, *values):
        return True
    # Runs that are numbered come in blocks, or share their preys.
    if is_numeric and (cells != cells.shift()).mean() > 0.2 and start.cells[prey_column(start, options)].is_unique:
        return False
    return len(run_columns(start, column)) < 2


def _like_interactions(start: Table) -> bool:
    """Four columns, and a first row that is data: it ends in a number, or its run or bait comes again."""
    first = start.cells.columns
    if len(first) != 4:
        return False
    # A matrix whose runs are numbered has values where the baits would be, and no name twice before them.
    if len(start) and start.cells[first[0]].is_unique and numeric_share(start.cells[first[1]]) >= 0.5:
        return bool((start.cells[first[0]] == first[0]).any())
    again = any((start.cells[name] == name).any() for name in first[:2])
    return again or numeric_share(first[-1:].to_series()) == 1
