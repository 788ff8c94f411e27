"""What a bait and a prey have in common in the Gene Ontology."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from scipy import sparse

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.study.names import bait_labels, lookup_names, prey_labels

Marks: TypeAlias = "sparse.csr_array[np.bool_]"
ASPECTS = ("molecular_function", "biological_process", "cellular_component")


@dataclass(frozen=True, eq=False)
class Annotations:
    """Pairs come as ``study_pairs`` gives them."""

    names: pd.DataFrame
    """Each upper-cased ``name`` and the ``protein`` that goes by it."""
    terms: Marks
    """Proteins x terms: those annotated, and all their ancestors."""
    aspects: pd.Series
    """Of each term."""

    def resnik(self, pairs: pd.DataFrame, aspect: str) -> Floats:
        """The highest -ln(share of the aspect's proteins that have the term) among the terms that both have.

        That is the similarity of their most similar terms. NaN where either has no term of the aspect.
        """
        in_aspect = (self.aspects == aspect).to_numpy()
        proteins = np.count_nonzero(self.terms @ in_aspect)
        content = np.log(max(proteins, 1) / np.maximum(self.terms.sum(axis=0), 1))
        return self._best_shared(pairs, in_aspect, content)

    def share_specific_term(self, pairs: pd.DataFrame, specificity: float) -> Bools:
        """Whether both have a term that less than this share of the pairs' annotated proteins have."""
        held = self._terms_of(pd.Index(prey_labels(pairs).unique()))
        specific = held.sum(axis=0) < specificity * np.count_nonzero(held.sum(axis=1))
        return self._best_shared(pairs, specific, np.ones(len(specific))) > 0

    def _best_shared(self, pairs: pd.DataFrame, eligible: Bools, weights: Floats) -> Floats:
        """The largest weight of an eligible term that both have; NaN where either has no eligible term."""
        (baits, bait_names), (preys, prey_names) = pd.factorize(bait_labels(pairs)), pd.factorize(prey_labels(pairs))
        columns = np.flatnonzero(eligible)
        of_baits, of_preys = self._terms_of(bait_names)[:, columns], self._terms_of(prey_names)[:, columns]
        best = np.full(len(pairs), np.nan)
        for rows in pd.Series(baits).groupby(baits).indices.values():
            own = of_baits[baits[rows[:1]]].indices
            if len(own):
                best[rows] = (of_preys[preys[rows]][:, own].toarray() * weights[columns[own]]).max(axis=1)
        return np.where(of_preys.sum(axis=1)[preys] > 0, best, np.nan)

    def _terms_of(self, labels: pd.Index) -> Marks:
        return marks_by_label(labels, self.names, self.terms)


def marks_by_label(labels: pd.Series | pd.Index, names: pd.DataFrame, of_proteins: Marks) -> Marks:
    """The proteins' rows, for each label. A label that names several proteins has the marks of all."""
    found = lookup_names(labels).merge(names)
    joined: Marks = marks(found[["row", "protein"]].to_numpy(), len(labels), of_proteins.shape[0]) @ of_proteins
    return joined


def marks(places: Ints, height: int, width: int) -> Marks:
    """A matrix that is true at each (row, column)."""
    return sparse.csr_array((np.ones(len(places), bool), (places[:, 0], places[:, 1])), (height, width))


def median_interval(values: Floats, c: float) -> tuple[Floats, Floats]:
    """median -+ (c / 1.08) IQR / sqrt(n) along the last axis (McGill, Tukey and Larsen 1978)."""
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75], axis=-1)
    margin = c / 1.08 * (upper - lower) / np.sqrt(values.shape[-1])
    return median - margin, median + margin
