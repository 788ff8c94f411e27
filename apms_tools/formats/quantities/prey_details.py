"""What a table says of a protein as a whole: its name in words, its peptides, and the number that iBAQ divides by."""

import re
from collections.abc import Collection
from contextlib import suppress

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats
from apms_tools.errors import CorruptInputError
from apms_tools.formats.tables.table import Table
from apms_tools.study.quantities import DESCRIPTION, OBSERVABLE_PEPTIDES, PER_MOLECULE, PREY_PEPTIDES

_DESCRIPTION_HEADERS = (
    *("description", "protein description", "protein descriptions", "First.Protein.Description", "prot_desc"),
    *("PG.ProteinDescriptions", "Master Protein Descriptions", "Protein names", "Protein name", "Protein Full Name"),
    *("Fasta headers", "PG.FastaHeaders"),
)
_PEPTIDES_HEADERS = (
    *("Razor + unique peptides", "Razor...unique.peptides", "Combined Total Peptides", "N.Sequences", "Peptides"),
    *("Number of Peptides", "X..Peptides", "X.Peptides", "Peptide count", "n_peptides", "Total Peptides"),
    *("PG.NrOfStrippedSequencesIdentified (Experiment-wide)", "PG.NrOfStrippedSequencesIdentified..Experiment.wide."),
    "Unique peptides",
)
_IDENTIFIER = r"^>\S*\s*|^\S+\|\S*\s*"
_TAGS = r"\s*(\b(OS|OX|GN|PE|SV)=|;>|;(sp|tr)\|).*"
_PER_MOLECULE = re.compile(r"(?i)(?<![a-z])(r?ibaq|d?nsaf|empai|top[ _]?3(?![a-z\d]))")


def description_columns(table: Table) -> list[str]:
    """Not those of names such as ``MDM2_HUMAN``, which have the same headers."""
    found = dict.fromkeys(filter(None, (_find(table, header) for header in _DESCRIPTION_HEADERS)))
    return [name for name in found if "description" in name.lower() or _has_words(table.cells[name])]


def descriptions(table: Table, columns: list[str]) -> pd.Series:
    """From the first of the columns that has one for the row."""
    texts = in_words(table.cells[columns[0]])
    for name in columns[1:]:
        if (lacking := texts == "").any():
            texts = texts.mask(lacking, in_words(table.cells[name][lacking]))
    return texts


def in_words(texts: pd.Series) -> pd.Series:
    """Of a FASTA header, the part between the identifier and the tags."""
    texts = texts.str.replace(_IDENTIFIER, "", regex=True).str.replace(_TAGS, "", regex=True).str.strip(" ;")
    return texts.mask(texts.isin(["NA", "NaN", "nan"]), "")


def prey_details(table: Table, runs: set[str], *, of_study: bool) -> dict[str, pd.Series | Floats]:
    """For each row. ``runs`` are headers; peptides are those of the study only in a table ``of_study``."""
    details: dict[str, pd.Series | Floats] = {}
    if columns := description_columns(table):
        details[DESCRIPTION] = descriptions(table, columns)
    counts = (_counts(table, header) for header in _PEPTIDES_HEADERS if of_study and _find(table, header) not in runs)
    if (peptides := next((each for each in counts if each is not None), None)) is not None:
        details[PREY_PEPTIDES] = peptides
    if (observable := _observable_peptides(table)) is not None:
        details[OBSERVABLE_PEPTIDES] = np.where(observable > 0, observable, np.nan)
    return details


def per_molecule(headers: Collection[str]) -> dict[str, float]:
    """The column that marks the intensities under these headers, if they allow for a protein's size already."""
    return {PER_MOLECULE: 1.0} if headers and all(map(_PER_MOLECULE.search, headers)) else {}


def _observable_peptides(table: Table) -> Floats | None:
    """MaxQuant states them, or else shows them as Intensity / iBAQ."""
    if (stated := _counts(table, "iBAQ peptides")) is not None:
        return stated
    pairs = [
        (summed, name)
        for name in table.cells.columns
        if name.lower().startswith("ibaq") and (summed := _find(table, "Intensity" + name[len("ibaq") :]))
    ]
    ratios = np.full(len(table), np.nan)
    with suppress(CorruptInputError), np.errstate(divide="ignore", invalid="ignore"):
        for summed, ibaq in sorted(pairs, key=lambda pair: len(pair[1])):
            ratio = table.numbers(summed) / table.numbers(ibaq)
            ratios = np.where(np.isfinite(ratios), ratios, ratio)
            if ibaq.lower() == "ibaq":  # the totals have every protein
                break
        ratios[~np.isfinite(ratios)] = np.nan
        # Logarithms or rescaled values give no whole numbers.
        if len(known := ratios[ratios > 0]) and np.median(np.abs(known / np.maximum(known.round(), 1) - 1)) < 1e-3:
            return ratios.round()
    return None


def _counts(table: Table, header: str) -> Floats | None:
    with suppress(CorruptInputError):
        if name := table.find(header):
            values = table.numbers(name, minimum=0)
            if np.any(values > 0) and not np.any(values % 1 > 0):
                return values
    return None


def _find(table: Table, header: str) -> str | None:
    with suppress(CorruptInputError):  # the header stands twice
        return table.find(header)
    return None


def _has_words(cells: pd.Series) -> bool:
    start = cells.head(200)
    return bool(start[start != ""].str.contains(" ", regex=False).mean() > 0.3)
