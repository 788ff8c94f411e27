"""How well a ranking recovers the pairs that are known, or true in a simulation."""

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats
from apms_tools.study import Study

PAIR = ["bait", "prey"]


def average_precision(scores: Floats | pd.Series, known: Bools | pd.Series) -> float:
    """The mean, over the known pairs, of the precision of the list down to their score; NaN without any.

    Tied scores are one block, and missing scores the last.
    """
    curve = recovery_curve(scores, known)
    gained = np.diff(curve["known"], prepend=0)
    return float(np.sum(gained * curve["known"] / curve["list_size"]) / gained.sum()) if gained.any() else np.nan


def recovery_curve(scores: Floats | pd.Series, known: Bools | pd.Series) -> pd.DataFrame:
    """For each ``score``, best first: the ``list_size`` down to it, and how many of those pairs are ``known``."""
    negated, block, sizes = np.unique(-np.asarray(scores, np.float64), return_inverse=True, return_counts=True)
    hits = np.bincount(block[np.asarray(known, bool)], minlength=len(sizes))
    return pd.DataFrame({"score": -negated, "list_size": np.cumsum(sizes), "known": np.cumsum(hits)})


def mark_known(scores: pd.DataFrame, known: pd.DataFrame, study: Study | None = None) -> pd.DataFrame:
    """The rows that count, with the column ``known``: those detected with the bait, except the bait's own.

    The first two columns of ``known`` hold the partners' gene names or accessions, in any order and case.
    With a study, its detected pairs are the rows, and a pair that the table lacks has no score.
    """
    pairs = detected_pairs(scores)
    if study is not None:
        scored = scores.drop(columns=["gene", "is_bait_protein"], errors="ignore")
        pairs = study_pairs(study).merge(scored, on=PAIR, how="left")
        if "significant" in pairs:
            pairs["significant"] = pairs["significant"].eq(True)
    marked = pairs.assign(known=is_known(pairs, known))
    return marked[~marked["is_bait_protein"]].reset_index(drop=True)


def study_pairs(study: Study) -> pd.DataFrame:
    """``bait``, ``bait_protein``, ``prey``, ``gene`` and ``is_bait_protein`` of every detected pair."""
    baits, preys = study.pairs(kept_only=False)
    bait_rows = study.runs[~study.is_control].drop_duplicates("bait").sort_values("bait")
    sides = (bait_rows[["bait", "bait_protein"]].iloc[baits], study.preys[["prey", "gene"]].iloc[preys])
    pairs = pd.concat([side.reset_index(drop=True) for side in sides], axis="columns")
    return pairs.assign(is_bait_protein=study.is_bait_protein(baits, preys))


def detected_pairs(scores: pd.DataFrame, runs: pd.DataFrame | None = None) -> pd.DataFrame:
    """A table's detected rows, with the columns of ``study_pairs``. ``runs`` are a design's.

    Without a design, a bait's protein is that of its flagged row, or else the bait's name.
    """
    pairs = scores.reset_index(drop=True)
    pairs = pairs.assign(gene=pairs.get("gene", ""), is_bait_protein=pairs.get("is_bait_protein", False))
    own = pairs[pairs["is_bait_protein"]].sort_values("prey").drop_duplicates("bait").set_index("bait")
    proteins = own["prey"] + ";" + own["gene"]
    if runs is not None:
        baits = runs[runs["role"] == "bait"].drop_duplicates("bait").set_index("bait")
        proteins = baits["bait_protein"].combine_first(proteins)
    pairs["bait_protein"] = pairs["bait"].map(proteins).fillna(pairs["bait"]).astype("str")
    named = prey_names(pairs).merge(protein_names(pairs["bait_protein"]))
    pairs["is_bait_protein"] |= pairs.index.isin(named["row"])
    return pairs[pairs["mean_bait"] != 0].reset_index(drop=True) if "mean_bait" in pairs else pairs


def is_known(pairs: pd.DataFrame, known: pd.DataFrame) -> Bools:
    """Whether any name of the pair's bait is listed with any name of its prey."""
    first, second = (known.iloc[:, side].str.upper() for side in (0, 1))
    listed = pd.DataFrame({"name": pd.concat([first, second]), "partner": pd.concat([second, first])})
    partners = bait_names(pairs).merge(listed)[["bait", "partner"]].drop_duplicates()
    preys = prey_names(pairs)
    preys["bait"] = pairs["bait"].array.take(preys["row"].to_numpy())
    found = preys.merge(partners.rename(columns={"partner": "name"}))
    return np.isin(np.arange(len(pairs)), found["row"])


def bait_names(pairs: pd.DataFrame) -> pd.DataFrame:
    """``bait`` and ``name``: its ``bait_protein``, and the accession and gene of its own row."""
    baits, own = pairs.drop_duplicates("bait"), pairs[pairs["is_bait_protein"]]
    sources = ((baits, protein_names(baits["bait_protein"])), (own, prey_names(own)))
    named = [names.assign(bait=rows["bait"].array.take(names["row"].to_numpy())) for rows, names in sources]
    return pd.concat(named)[["bait", "name"]].drop_duplicates()


def prey_names(pairs: pd.DataFrame) -> pd.DataFrame:
    return protein_names(pairs["prey"] + ";" + pairs["gene"])


def protein_names(labels: pd.Series) -> pd.DataFrame:
    """``row`` and upper-cased ``name``, for each name in labels such as ``sp|P04637|P53_HUMAN;TP53``."""
    codes, distinct = pd.factorize(labels.astype("str"))
    names = pd.Series(distinct).str.upper().str.split(r"[;|]", regex=True).explode().astype("str").str.strip()
    names = names[~names.isin(["", "SP", "TR", "GI", "REF"])]
    by_label = pd.DataFrame({"label": names.index, "name": names.array}).drop_duplicates()
    return pd.DataFrame({"row": np.arange(len(codes)), "label": codes}).merge(by_label)[["row", "name"]]
