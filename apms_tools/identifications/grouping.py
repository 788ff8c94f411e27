"""Protein groups, and the group for which each peptide counts (Nesvizhskii and Aebersold 2005; Cox and Mann 2008)."""

import numpy as np
import pandas as pd

from apms_tools.arrays import Floats


def group_proteins(matches: pd.DataFrame) -> pd.Series:
    """Each protein's group, from the distinct pairs of ``peptide`` (a number) and ``protein``.

    Proteins with the same peptides are one group, whose name is their accessions, sorted and joined by ``;``.
    """
    proteins, names = pd.factorize(matches["protein"], sort=True)
    order = np.lexsort((matches["peptide"], proteins))
    peptides = np.split(matches["peptide"].to_numpy()[order], np.cumsum(np.bincount(proteins)))[:-1]
    members: dict[bytes, list[str]] = {}
    for name, own in zip(names.tolist(), peptides, strict=True):
        members.setdefault(own.tobytes(), []).append(name)
    groups = {name: joined for group in members.values() for joined in [";".join(group)] for name in group}
    return pd.Series(list(groups.values()), index=pd.Index(list(groups), dtype="str"), dtype="str")


def assign_peptides(matches: pd.DataFrame, spectra: Floats, *, unique_only: bool) -> pd.DataFrame:
    """The pairs that count, of the distinct pairs of ``peptide`` and ``prey``. ``spectra`` is by peptide.

    A peptide goes to the prey that has the most peptides; then the most of its own; then the most spectra; then the
    first name. A prey that gets none is explained by the others. With ``unique_only``, a peptide of several of the
    remaining preys counts for none.
    """
    peptides = matches["peptide"].to_numpy()
    preys, _ = pd.factorize(matches["prey"], sort=True)
    is_own = np.bincount(peptides)[peptides] == 1
    support = [np.bincount(preys, weights)[preys] for weights in (spectra[peptides], is_own, None)]
    order = np.lexsort((preys, *(-each for each in support), peptides))
    winners = order[np.diff(peptides[order], prepend=-1) > 0]
    if unique_only:
        claims = np.bincount(peptides, np.isin(preys, preys[winners]))
        winners = winners[claims[peptides[winners]] == 1]
    return matches.iloc[winners]
