"""What a study can hold of a detection and of a prey, beside ``value``."""

from typing import NamedTuple


class Quantity(NamedTuple):
    title: str
    """As in a message."""
    measure: str
    merged_by: str
    """How the fractions of a run are put together."""


INTENSITY, SUMMED_INTENSITY = "protein_intensity", "summed_intensity"
SPECTRA, PEPTIDES = "spectral_count", "peptide_count"
QUANTITIES = {
    INTENSITY: Quantity("intensities", "intensity", "sum"),
    SUMMED_INTENSITY: Quantity("summed intensities", "intensity", "sum"),
    SPECTRA: Quantity("spectral counts", "count", "sum"),
    PEPTIDES: Quantity("peptide counts", "count", "max"),
}
"""Columns of numbers, never logged and never NaN, in which 0 means "not detected".

``protein_intensity`` is what ``-measure intensity`` would take, and ``spectral_count`` what ``-measure count`` would.
``summed_intensity`` is the plain sum of the peptides, where the file has that as well as a better one, such as LFQ.
"""
QUANTITY_OF_VALUE = {"intensity": INTENSITY, "count": SPECTRA}
"""By measure: the one that ``value`` holds, and that therefore has no column of its own."""

BY_MATCHING = "by_matching"
"""1 where the file says that a detection was only matched between runs, and else 0."""
FURTHER_COLUMNS = (*QUANTITIES, BY_MATCHING)

DESCRIPTION, PREY_PEPTIDES, OBSERVABLE_PEPTIDES = "prey_description", "prey_peptides", "prey_observable_peptides"
PER_MOLECULE = "prey_intensity_per_molecule"
PREY_COLUMNS = (DESCRIPTION, PREY_PEPTIDES, OBSERVABLE_PEPTIDES, PER_MOLECULE)
"""The protein's name in words, its peptides in the whole study, the number that iBAQ divides by, and 1 if its
``protein_intensity`` allows for its size already.

A study has each only if its input gave it. For a single prey, "" or NaN means unknown.
"""
