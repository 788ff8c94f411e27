"""How well a ranking recovers the pairs that are known, or true in a simulation."""

import numpy as np
import pandas as pd

from apms_tools.annotation.known import records_of_pairs
from apms_tools.arrays import Bools, Floats
from apms_tools.study import Study
from apms_tools.study.names import bait_labels, prey_labels, protein_names, study_pairs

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

    With a study, its detected pairs are the rows, and a pair that the table lacks has no score.
    """
    pairs = listed_pairs(scores) if study is None else study_pairs(study)
    marked = pairs.assign(known=is_known(pairs, known))
    return with_scores(marked[~marked["is_bait_protein"]], scores)


def with_scores(pairs: pd.DataFrame, scores: pd.DataFrame) -> pd.DataFrame:
    """The pairs with the table's other columns. One that it lacks is not ``significant``."""
    joined = pairs.merge(scores[PAIR + [name for name in scores if name not in pairs]], on=PAIR, how="left")
    return joined.assign(significant=joined["significant"].eq(True)) if "significant" in joined else joined


def listed_pairs(scores: pd.DataFrame, runs: pd.DataFrame | None = None) -> pd.DataFrame:
    """What ``study_pairs`` gives, from the detected rows of one or more tables. ``runs`` are a design's.

    Without a design, a bait's protein is that of its flagged row, or else the bait's name.
    """
    rows = scores.reindex(columns=[*PAIR, "gene", "is_bait_protein", "mean_bait"])
    rows["gene"] = rows["gene"].astype("str").fillna("")
    rows["is_bait_protein"] = rows["is_bait_protein"].eq(True).groupby([rows["bait"], rows["prey"]]).transform("any")
    own = rows[rows["is_bait_protein"]]
    proteins = prey_labels(own).groupby(own["bait"]).max()
    if runs is not None:
        proteins = runs[runs["role"] == "bait"].groupby("bait")["bait_protein"].first().combine_first(proteins)
    pairs = rows[rows["mean_bait"] != 0].sort_values([*PAIR, "gene"]).drop_duplicates(PAIR, keep="last")
    pairs = pairs.drop(columns="mean_bait").reset_index(drop=True)
    pairs["bait_protein"] = pairs["bait"].map(proteins).astype("str").fillna(pairs["bait"])
    named = protein_names(prey_labels(pairs)).merge(protein_names(pairs["bait_protein"]))
    return pairs.assign(is_bait_protein=pairs["is_bait_protein"] | pairs.index.isin(named["row"]))


def is_known(pairs: pd.DataFrame, known: pd.DataFrame) -> Bools:
    """Whether a name of the pair's bait is listed with a name of its prey.

    The two columns of ``known`` hold the partners' genes or accessions, in any order and case, several joined by ``;``.
    """
    return np.isin(np.arange(len(pairs)), records_of_pairs(bait_labels(pairs), prey_labels(pairs), known)["row"])
