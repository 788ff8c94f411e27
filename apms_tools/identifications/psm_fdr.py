"""The false discovery rate of peptide-spectrum matches, by target-decoy competition (Elias and Gygi 2007)."""

import numpy as np

from apms_tools.arrays import Bools, Floats


def q_values(scores: Floats, is_decoy: Bools) -> Floats:
    """q(s) = min over t <= s of decoys(score >= t) / targets(score >= t), at most 1. Larger scores are better."""
    _, level = np.unique(-scores, return_inverse=True)
    decoys = np.cumsum(np.bincount(level, weights=is_decoy))
    targets = np.cumsum(np.bincount(level, weights=~is_decoy))
    rates = np.minimum(decoys / np.maximum(targets, 1), 1)
    smallest: Floats = np.minimum.accumulate(rates[::-1])[::-1]
    return smallest[level]
