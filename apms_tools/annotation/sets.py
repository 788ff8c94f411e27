"""Which complexes or other sets of proteins are common among a bait's calls."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from apms_tools.annotation.ontology import Marks, marks
from apms_tools.annotation.overlap import overlap_p_value
from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.study.names import lookup_names

_FEWEST_MEMBERS = 2
_ALIKE, _WITHIN = 0.5, 0.75


@dataclass(frozen=True, eq=False)
class ProteinSets:
    titles: pd.DataFrame
    """``set`` and ``set_id``."""
    names: pd.DataFrame
    """Each upper-cased ``name`` and the ``protein`` that goes by it."""
    members: Marks
    """Proteins x sets."""

    @classmethod
    def of(cls, sets: pd.DataFrame) -> "ProteinSets":
        """From ``set``, ``set_id`` and a label of the ``members``. Each name stands for a protein."""
        listed = lookup_names(sets["members"])
        proteins, names = pd.factorize(listed["name"])
        members = marks(np.column_stack([proteins, listed["row"]]), len(names), len(sets))
        return cls(sets[["set", "set_id"]], pd.DataFrame({"name": names, "protein": np.arange(len(names))}), members)


def overlaps(members: Marks, background: Bools, called: Bools) -> pd.DataFrame:
    """Fisher's one-sided exact test of each set that has two or more members in the background.

    ``members`` is sets x proteins, and the index of the result is the set. With N proteins in the background,
    n of them called, K ``detected`` in the set and k of those ``found`` among the calls:

        p_value = P(X >= k), X ~ Hypergeometric(N, K, n)        fold_enrichment = (k / n) / (K / N)
    """
    detected, found = members @ background.astype(np.int64), members @ called.astype(np.int64)
    tested = np.flatnonzero(detected >= _FEWEST_MEMBERS)
    detected, found, size, calls = detected[tested], found[tested], int(background.sum()), int(called.sum())
    (distinct_found, distinct_detected), place = np.unique([found, detected], axis=1, return_inverse=True)
    columns = {
        "found": found,
        "detected": detected,
        "fold_enrichment": found * size / (max(calls, 1) * detected),
        "p_value": overlap_p_value(distinct_found, size, distinct_detected, calls)[place.ravel()],
    }
    return pd.DataFrame(columns, tested)


def first_equals(members: Marks) -> Ints:
    """For each row, the first that has the same marks."""
    first: dict[bytes, int] = {}
    rows = np.split(members.sorted_indices().indices, members.indptr[1:-1])[: members.shape[0]]
    return np.array([first.setdefault(row.tobytes(), place) for place, row in enumerate(rows)], np.intp)


def leaders(found: Bools, enrichment: Floats) -> Ints:
    """For each set, best first, the one that it is folded into, or itself. ``found`` is sets x called proteins.

    A set says the same as a better one if they share half of all that is found in either. It also does if three
    quarters of its own lie within the better one, unless that is a far broader set, with under half its enrichment.
    One protein in common is too little.
    """
    sizes, leader = found.sum(axis=1), np.arange(len(found))
    free, by_protein = sizes >= _FEWEST_MEMBERS, np.ascontiguousarray(found.T)
    for best in np.flatnonzero(free):
        if not free[best]:
            continue
        shared = by_protein[found[best]].sum(axis=0)
        alike = shared >= _ALIKE * (sizes + sizes[best] - shared)
        within = (shared >= _WITHIN * sizes) & (2 * enrichment[best] >= enrichment)
        folded = free & (alike | within)
        leader[folded], free[folded] = best, False
    return leader
