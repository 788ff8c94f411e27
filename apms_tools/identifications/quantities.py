"""From the evidence of all the runs to each prey's values in each."""

import numpy as np
import pandas as pd

from apms_tools.identifications.evidence import Evidence
from apms_tools.identifications.grouping import assign_peptides, group_proteins
from apms_tools.identifications.vocabulary import named_contaminant
from apms_tools.messages import counted, log

_BEST = {"peptide_score": "max", "peptide_probability": "max"}


def quantify(evidence: Evidence, measure: str, *, shared_peptides: str, keep_contaminants: bool) -> pd.DataFrame:
    """``run``, ``prey``, ``value``, the best peptide's scores, ``gene`` and ``length``."""
    rows, members = _credit(evidence.peptides, shared_peptides)
    preys = _describe(members, evidence.proteins)
    if not keep_contaminants:
        flagged = rows["contaminant"] | rows["prey"].isin(preys.index[preys["contaminant"]])
        if flagged.any():
            spectra, names = int(rows["spectra"][flagged].sum()), counted(rows["prey"][flagged].nunique(), "protein")
            log.info(
                f"Dropped {spectra:,} spectra of {names} flagged as contaminants. To keep them, add -keep_contaminants."
            )
            rows = rows[~flagged]
    # Sorted values add up to the same bits in whatever order the files came.
    rows = rows.sort_values("intensity") if measure == "intensity" else rows
    totals = rows.groupby(["run", "prey"]).agg({"spectra": "sum", "intensity": "sum", **_BEST})
    totals = totals.reset_index().astype({"prey": "str"})
    totals["value"] = np.nan if measure == "score" else totals["spectra" if measure == "count" else "intensity"]
    if len(evidence.quantities):
        given = _by_prey(evidence.quantities, members, measure).merge(totals["prey"].drop_duplicates(), on="prey")
        # A score needs a peptide in that very run. An intensity may have been matched from another.
        totals = totals.merge(given, on=["run", "prey"], how="left" if measure == "score" else "outer")
        totals["value"] = totals["given"].fillna(totals["value"])
    return totals.loc[totals["value"] > 0, ["run", "prey", "value", *_BEST]].join(preys[["gene", "length"]], on="prey")


def _by_prey(quantities: pd.DataFrame, members: pd.DataFrame, measure: str) -> pd.DataFrame:
    """The largest value that is ``given`` in the file itself to any protein of the prey, by ``run`` and ``prey``."""
    given = quantities.merge(members, on="protein", how="left")
    if unsupported := given["protein"][given["prey"].isna()].nunique():
        log.info(
            f"Dropped the {measure} of {counted(unsupported, 'protein')} to which no accepted peptide is assigned."
        )
    return given.groupby(["run", "prey"], as_index=False).agg(given=("value", "max"))


def _credit(peptides: pd.DataFrame, shared_peptides: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The peptides' rows with the ``prey`` that they count for, as a category, and each ``protein`` of those preys."""
    lists, distinct = pd.factorize(peptides["proteins"])
    listed = pd.Series(distinct, dtype="str").str.split(";").explode().astype("str").astype("category")
    rows = peptides.drop(columns=["peptide", "proteins"])
    if shared_peptides == "all":
        members = pd.DataFrame(dict.fromkeys(["protein", "prey"], listed.cat.categories))
        return rows.assign(list=lists).join(listed.rename("prey"), on="list"), members

    numbers, _ = pd.factorize(peptides["peptide"])
    # Files may disagree on a peptide's proteins, since some list only those that they report.
    matches = pd.DataFrame({"peptide": numbers, "list": lists}).drop_duplicates()
    matches = matches.join(listed.rename("protein"), on="list")[["peptide", "protein"]].drop_duplicates()
    groups = group_proteins(matches).astype("category").rename("prey")
    pairs = matches.join(groups, on="protein")[["peptide", "prey"]].drop_duplicates()
    spectra = np.bincount(numbers, peptides["spectra"]).astype(np.float64)
    assigned = assign_peptides(pairs, spectra, unique_only=shared_peptides == "unique").set_index("peptide")["prey"]
    if shared := int(spectra.sum() - spectra[assigned.index].sum()):
        log.info(f"Dropped {shared:,} spectra of peptides that several protein groups share.")
    members = groups[groups.isin(assigned.unique())].astype("str").rename_axis("protein").reset_index()
    return rows.assign(prey=assigned.reindex(numbers).array).dropna(subset="prey"), members


def _describe(members: pd.DataFrame, proteins: pd.DataFrame) -> pd.DataFrame:
    """By prey: the genes of its proteins, the length of the first that has one, and whether any is a contaminant."""
    known = members.merge(proteins.drop_duplicates(), on="protein", how="left").sort_values(
        ["protein", "length", "gene"]
    )
    flagged = known["contaminant"].eq(True) | known["protein"].map(named_contaminant).astype(bool)
    preys = known.assign(contaminant=flagged).groupby("prey").agg({"length": "first", "contaminant": "any"})
    genes = known.loc[known["gene"].fillna("") != "", ["prey", "gene"]].drop_duplicates()
    joined = (genes["gene"] + ";").groupby(genes["prey"]).sum().str.removesuffix(";")
    return preys.assign(gene=joined.reindex(preys.index, fill_value=""))
