"""The scores of every detected pair. k is the number of baits, and n a bait's number of runs."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints, ratio


class Pairs(NamedTuple):
    """Detections grouped by bait and prey, and sorted by both."""

    baits: Ints
    preys: Ints
    replicates: Ints
    """n, for each pair."""
    k: int
    pair: Ints
    """For each detection."""
    values: Floats

    @classmethod
    def of(cls, baits: Ints, preys: Ints, values: Floats, replicates: Ints) -> "Pairs":
        width = int(preys.max(initial=0)) + 1
        keys, pair = np.unique(baits.astype(np.int64) * width + preys, return_inverse=True)
        baits, preys = np.divmod(keys, width)
        return cls(baits, preys, replicates[baits], len(replicates), pair, values)

    def over_runs(self, values: Floats | None) -> Floats:
        """Each pair's sum of its detections' values; without values, their number."""
        return np.bincount(self.pair, values).astype(np.float64, copy=False)

    def over_baits(self, values: Floats | None) -> Floats:
        """For each pair, the sum over all pairs with its prey; without values, their number."""
        return np.bincount(self.preys, values).astype(np.float64, copy=False)[self.preys]


def comppass(pairs: Pairs, least_w: Floats) -> dict[str, Floats]:
    """Z = (x - mean) / sd, S = sqrt(x k/f), D = sqrt(x (k/f)^p) and WD = sqrt(x (w k/f)^p), w = max(1, sd / mean).

    x is the pair's mean over the n runs, p its number of detections, and f the number of baits with the prey.
    The prey's mean and sd (divisor k - 1) are those of x over all k baits. ``least_w`` stands for the 1, by prey.
    """
    k, f, p = pairs.k, pairs.over_baits(None), pairs.over_runs(None)
    x = pairs.over_runs(pairs.values) / pairs.replicates
    mean = pairs.over_baits(x) / k
    sd = np.sqrt((pairs.over_baits((x - mean) ** 2) + (k - f) * mean**2) / (k - 1))
    # Rounding must not give a Z to a prey that is the same with every bait.
    sd[sd < 1e-12 * mean] = 0
    w = np.maximum(least_w[pairs.preys], sd / mean)
    return {
        "score": np.sqrt(x) * (w * k / f) ** (p / 2),
        "z": ratio(x - mean, sd),
        "s": np.sqrt(x * k / f),
        "d": np.sqrt(x) * (k / f) ** (p / 2),
        "w": w,
    }


def entropy(pairs: Pairs) -> Floats:
    """In bits, of q_r = (x_r + 1/n) / (sum of x + 1) over the n runs."""
    n, total = pairs.replicates, pairs.over_runs(pairs.values) + 1
    q, absent = (pairs.values + 1 / n[pairs.pair]) / total[pairs.pair], 1 / n / total
    bits: Floats = pairs.over_runs(q * np.log2(1 / q)) + (n - pairs.over_runs(None)) * absent * np.log2(1 / absent)
    return bits


def mist(pairs: Pairs) -> dict[str, Floats]:
    """MiST = 0.30853 R + 0.00596 A + 0.68551 S, from values that are shares of their run.

    A is their mean over the n runs, R their entropy divided by log n (0 for one run), and S = A / its sum over baits.
    """
    total = pairs.over_runs(pairs.values)
    q = pairs.values / total[pairs.pair]
    reproducibility = ratio(pairs.over_runs(q * np.log(1 / q)), np.log(pairs.replicates))
    abundance = total / pairs.replicates
    specificity = abundance / pairs.over_baits(abundance)
    return {
        "score": 0.30853 * reproducibility + 0.00596 * abundance + 0.68551 * specificity,
        "abundance": abundance,
        "reproducibility": reproducibility,
        "specificity": specificity,
    }
