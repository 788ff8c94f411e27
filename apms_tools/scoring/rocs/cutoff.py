"""The automatic cutoff of the confidence score."""

import numpy as np

from apms_tools.annotation.ontology import median_interval
from apms_tools.arrays import Floats, count_reaching

_NOTCH = 1.386
"""The paper's c for two groups of like size and spread."""


def cutoff_grid(max_cutoff: float) -> Floats:
    """0.01, 0.02, ..., ``max_cutoff``."""
    return np.arange(1, int(max_cutoff * 100 + 1e-9) + 1) / 100


def similarity_distance(scores: Floats, similarities: Floats, cutoffs: Floats, *, draws: int, seed: int) -> Floats:
    """d at each cutoff, from each annotated prey's score and similarity to the bait; NaN where none is called.

    d is the lower bound of the called preys' median, less the mean upper bound of as many preys drawn from all.
    """
    sizes = count_reaching(scores, cutoffs)
    by_score = similarities[np.argsort(-scores)]
    shuffled = np.random.default_rng(seed).permuted(np.tile(similarities, (draws, 1)), axis=1)
    distance = np.full(len(cutoffs), np.nan)
    for size in np.unique(sizes[sizes > 0]):
        lower, _ = median_interval(by_score[:size], _NOTCH)
        _, upper = median_interval(shuffled[:, :size], _NOTCH)
        distance[sizes == size] = np.round(lower - upper.mean(), 12)
    return distance


def best_cutoff(fdr: Floats, distance: Floats) -> int:
    """The position of the lowest FDR, among the cutoffs with d > 0 if any. Ties go to the larger d, then the first."""
    coherent = distance > 0
    return int(np.lexsort((-np.where(coherent, distance, 0), np.round(fdr, 12), ~coherent))[0])
