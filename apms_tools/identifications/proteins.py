"""Identified proteins with their scores, and finding them in other lists."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.study.names import protein_names


@dataclass(frozen=True, eq=False)
class Proteins:
    names: list[str]
    """Sorted, each once."""
    scores: Floats
    """NaN for a protein that has none."""
    is_decoy: Bools
    score_type: str = "probability"
    higher_is_better: bool = True

    @classmethod
    def of(cls, hits: pd.DataFrame, score_type: str = "probability", *, higher_is_better: bool = True) -> "Proteins":
        """From ``protein``, ``score`` and ``is_decoy``. Of a protein's several hits the best stands."""
        best = hits.groupby("protein").agg({"score": "max" if higher_is_better else "min", "is_decoy": "max"})
        scores, is_decoy = best["score"].to_numpy(np.float64), best["is_decoy"].to_numpy(bool)
        return cls(best.index.tolist(), scores, is_decoy, score_type, higher_is_better)

    @property
    def probabilities(self) -> Floats | None:
        """The scores as probabilities of being present, if they are these or their complement."""
        named = re.search(r"probab|\bpep\b", self.score_type, re.IGNORECASE)
        if not named or np.any((self.scores < 0) | (self.scores > 1)):
            return None
        return self.scores if self.higher_is_better else 1 - self.scores

    @property
    def strength(self) -> Floats:
        """S, larger being better: the probability, the score, or -log10 of a q-value or E-value."""
        if (probabilities := self.probabilities) is not None:
            return probabilities
        if self.higher_is_better or np.any(self.scores < 0):
            return self.scores if self.higher_is_better else -self.scores
        # A q-value of 0 counts as half the least other one.
        return -np.log10(np.maximum(self.scores, float(self.scores[self.scores > 0].min(initial=1)) / 2))


def find(names: list[str] | pd.Index, among: list[str] | pd.Index) -> Ints:
    """Each name's position among the others, which are distinct, or -1. The whole name is tried first.

    Then come its parts: ``sp|P04637|P53_HUMAN`` matches ``P04637``, either way round and whatever the case.
    A part that several of the others share matches none.
    """
    wanted, others = pd.Index(names, dtype="str"), pd.Index(among, dtype="str")
    parts = protein_names(others).drop_duplicates("name", keep=False).rename(columns={"row": "position"})
    by_part = protein_names(wanted).merge(parts).groupby("row")["position"].min()
    whole = others.get_indexer(wanted)
    return np.where(whole >= 0, whole, by_part.reindex(range(len(wanted)), fill_value=-1).to_numpy(np.intp))
