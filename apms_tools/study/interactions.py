"""The rows of a table of scores, as baits and preys of their study."""

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.study.study import Study


def locate(study: Study, scores: pd.DataFrame) -> tuple[Ints, Ints]:
    """Each row's bait and prey as positions in the study; -1 for one that is not there."""
    baits = pd.Index(study.baits, dtype="str").get_indexer(pd.Index(scores["bait"]))
    return baits, pd.Index(study.preys["prey"]).get_indexer(pd.Index(scores["prey"]))


def interactions(scores: pd.DataFrame) -> pd.DataFrame:
    """The significant rows, or all if nothing says which those are. A bait with itself is no interaction."""
    return scores[(scores.get("significant", True) & ~scores["is_bait_protein"]).to_numpy(dtype=bool)]


def holds_differences(scores: pd.DataFrame) -> bool:
    """Whether a significant row is a change between two baits, and so need not be an interaction."""
    return "reference" in scores and "change" in scores


def own_preys(study: Study) -> Ints:
    """Each bait's own protein among the preys, or -1. Of several that match, the most abundant."""
    baits, preys = study.bait_proteins
    abundance = np.bincount(study.prey_index, study.column("value"), len(study.preys))
    order = np.lexsort((-abundance[preys], baits))
    found, first = np.unique(baits[order], return_index=True)
    own = np.full(len(study.baits), -1)
    own[found] = preys[order][first]
    return own
