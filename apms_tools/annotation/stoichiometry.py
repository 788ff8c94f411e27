"""How much of a prey there is for each molecule of the bait.

    stoichiometry = excess(prey) / excess(bait's own protein)
    excess = sum over the bait's runs of amount / size * (1 - 2^-log2_fold_change)

The last factor is the share of the amount that the controls do not explain. It is 1 for a prey that no control has,
and never below 0. With summed intensities as the amount and observable peptides as the size, this is the ratio of
iBAQ values above the background.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats, Ints, positions_in
from apms_tools.study import Study
from apms_tools.study.interactions import holds_differences, locate, own_preys
from apms_tools.study.quantities import (
    INTENSITY,
    OBSERVABLE_PEPTIDES,
    PER_MOLECULE,
    PREY_PEPTIDES,
    QUANTITIES,
    SPECTRA,
    SUMMED_INTENSITY,
)

COLUMN = "stoichiometry"
_AMOUNTS = (SUMMED_INTENSITY, INTENSITY, SPECTRA)
_SIZES = {
    OBSERVABLE_PEPTIDES: "the protein's number of observable peptides, as in iBAQ",
    "length": "the protein's length, in place of iBAQ's number of observable peptides",
    PREY_PEPTIDES: "the protein's number of identified peptides, in place of iBAQ's number of observable ones",
}
"""Both the best first."""


class Basis(NamedTuple):
    column: str
    """Of the study's rows."""
    size: str | None
    """Of its preys."""
    words: str


def basis_of(study: Study) -> Basis | None:
    """The nearest to iBAQ that the study allows. Search scores are no amounts."""
    if INTENSITY in study.quantities and PER_MOLECULE in study.preys and (study.preys[PER_MOLECULE] > 0).any():
        words = "the input's intensities, which allow for the proteins' sizes already, as iBAQ does"
        return Basis(study.quantities[INTENSITY], None, words)
    name = next((each for each in _AMOUNTS if each in study.quantities), None)
    if name is None:
        return None
    size = next((each for each in _SIZES if each in study.preys and (study.preys[each] > 0).mean() > 0.5), None)
    how = f"divided by {_SIZES[size]}" if size else "with no allowance for the proteins' sizes, which the input lacks"
    return Basis(study.quantities[name], size, f"the {QUANTITIES[name].title}, {how}")


def with_stoichiometry(study: Study, scores: pd.DataFrame) -> pd.DataFrame:
    """The table gains the column unless it has it, holds differences, or no bait's own protein was measured."""
    if COLUMN in scores or holds_differences(scores) or not len(scores) or basis_of(study) is None:
        return scores
    change = scores["log2_fold_change"].to_numpy(dtype=np.float64)
    return scores.assign(**stoichiometry_column(study, *locate(study, scores), change))


def stoichiometry_column(study: Study, baits: Ints, preys: Ints, log2_fold_change: Floats) -> dict[str, Floats]:
    """Empty if no pair has a value."""
    if (basis := basis_of(study)) is None:
        return {}
    ratios = _ratios(study, baits, preys, log2_fold_change, basis)
    return {} if np.isnan(ratios).all() else {COLUMN: ratios}


def _ratios(study: Study, baits: Ints, preys: Ints, log2_fold_change: Floats, basis: Basis) -> Floats:
    """For pairs in any order. NaN where the prey's amount or size is unknown, or the bait's protein has no excess."""
    keys = study.pair_keys(baits, preys)
    order = np.argsort(keys)
    amounts = np.zeros(len(keys))
    of_row = study.pair_of_row(baits[order], preys[order])
    amounts[order] = np.bincount(of_row + 1, study.column(basis.column), len(keys) + 1)[1:]
    sizes = study.preys[basis.size].to_numpy(dtype=np.float64)[preys] if basis.size else np.ones(len(keys))
    share = np.where(_has_background(study, baits, preys, basis.column), -np.expm1(-np.log(2) * log2_fold_change), 1)
    excess = _over(np.where(amounts > 0, amounts, np.nan) * np.maximum(share, 0), sizes)
    own = own_preys(study)
    own_rows = np.append(order, -1)[positions_in(keys[order], study.pair_keys(np.arange(len(own)), own))]
    of_baits = np.where((own >= 0) & (own_rows >= 0), excess[own_rows], np.nan)
    return _over(excess, of_baits[baits])


def _has_background(study: Study, baits: Ints, preys: Ints, column: str) -> Bools:
    """Without controls, the fold change is against the other baits."""
    found = np.ones(len(preys), bool)
    set_of_bait, sets = study.control_sets
    for number, controls in enumerate(sets):
        if len(controls):
            rows, served = study.rows_of(controls), set_of_bait[baits] == number
            sums = np.bincount(study.prey_index[rows], study.column(column)[rows], len(study.preys))
            found[served] = sums[preys[served]] > 0
    return found


def _over(numerators: Floats, denominators: Floats) -> Floats:
    return numerators / np.where(denominators > 0, denominators, np.nan)
