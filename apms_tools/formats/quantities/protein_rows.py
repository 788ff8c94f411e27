"""What the tables of all search engines share: how a row names its protein, and which rows are no preys."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools
from apms_tools.errors import EmptyInputError
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, numeric_share
from apms_tools.identifications.vocabulary import named_contaminant, named_decoy
from apms_tools.messages import counted, log

PREY_HEADERS = (
    *("prey", "idPrey", "prey name", "prey id", "Majority protein IDs", "Protein.Group", "PG.ProteinGroups"),
    *("PG.ProteinAccessions", "accession", "accessions", "accession number", "protein accession", "PROTID"),
    *("protein id", "protein ids", "uniprot", "uniprot id", "protein", "proteins"),
)
GENE_HEADERS = ("gene", "genes", "gene name", "gene names", "gene symbol", "PG.Genes", "prey gene", "GENEID")
LENGTH_HEADERS = ("length", "protein length", "sequence length", "prey length", "lenPrey", "PROTLEN", "# AAs")

_FLAGS = {
    "decoy": (("Reverse", "Decoy"), named_decoy),
    "site-only identification": (("Only identified by site",), None),
    "contaminant": (("Potential contaminant", "Contaminant"), named_contaminant),
}
FLAG_HEADERS = tuple(header for headers, _ in _FLAGS.values() for header in headers)


def prey_column(table: Table, options: ReadOptions) -> str:
    """The user's, else one with a usual header, else the first column of text."""
    if options.prey_column:
        return table.require(options.prey_column, remedy="Correct -prey_column.")
    texts = (str(name) for name, cells in table.cells.items() if numeric_share(cells) < 0.5)
    return table.find(*PREY_HEADERS) or next(texts, table.cells.columns[0])


def without_flagged(table: Table, prey: str, options: ReadOptions) -> Table:
    """Without totals, decoys, site-only identifications and contaminants. A row counts as the first that it is."""
    if not len(table):
        raise EmptyInputError(f"{table.path} has a header but no rows. Check the step that wrote it.")
    names = table.cells[prey].str.lower()
    if (totals := names.isin(["total", "totals", "sum", "grand total"]).to_numpy()).any():
        log.warning(f"{table.path}, line {table.lines[totals][0]} is taken for a row of totals, and skipped.")
        table = table.where(~totals)
    dropped, counts = np.zeros(len(table), bool), []
    for kind, (headers, is_named) in _FLAGS.items():
        flagged = np.zeros(len(table), bool)
        if column := table.find(*headers):
            flagged |= table.cells[column].str.lower().isin(["+", "true", "yes", "x", "1"]).to_numpy()
        if is_named:
            # An engine that flags its contaminants has judged the groups itself.
            flagged |= marked(table.cells[prey], is_named, any_member=kind == "contaminant" and not column)
        if (flagged & ~dropped).any() and not (kind == "contaminant" and options.keep_contaminants):
            counts.append(counted(int((flagged & ~dropped).sum()), kind))
            dropped |= flagged
    if not counts:
        return table
    hint = " To keep the contaminants, add -keep_contaminants." if "contaminant" in counts[-1] else ""
    log.info(f"{table.path}: of {counted(len(table), 'row')}, dropped {', '.join(counts)}.{hint}")
    return table.where(~dropped)


def marked(preys: pd.Series, is_named: Callable[[str, bool], bool], *, any_member: bool = False) -> Bools:
    """The groups whose first member, or any, is named so."""
    groups = pd.Series(preys.unique(), dtype="str")
    # Every mark has one of these signs, and most names have none.
    groups = groups[groups.str.contains("[_#-]")]
    members = slice(None if any_member else 1)
    found = [each for each in groups.tolist() if any(is_named(name.strip(), True) for name in each.split(";")[members])]
    return preys.isin(found).to_numpy()


def described_preys(table: Table, prey: str) -> pd.DataFrame:
    """Each row's ``prey``, with ``gene`` and ``length`` where the table has them."""
    preys = pd.DataFrame({"prey": table.names(prey)})
    if gene := table.find(*GENE_HEADERS):
        preys["gene"] = table.cells[gene]
    # A group's lengths, as in "393;341", are of no one protein.
    if (length := table.find(*LENGTH_HEADERS)) and not table.cells[length].str.contains(";", regex=False).any():
        preys["length"] = table.quantities(length)
    return preys
