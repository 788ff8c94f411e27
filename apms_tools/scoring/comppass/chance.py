"""Studies in which no prey prefers a bait, and the FDR that their scores imply."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints, ratio


class Rows(NamedTuple):
    """Detections in bait runs."""

    runs: Ints
    preys: Ints
    values: Floats


def dispersion(rows: Rows) -> float:
    """How many times the counts' variance exceeds Poisson's, going by the preys in at least half of the runs.

    It is the median of their Pearson statistics, sum (y - m)^2 / m / (runs - 1), where m = the prey's total x the
    run's share of all spectra.
    """
    totals, depths = np.bincount(rows.preys, rows.values), np.bincount(rows.runs, rows.values)
    runs = np.count_nonzero(depths)
    expected = totals[rows.preys] * depths[rows.runs] / totals.sum()
    pearson = (np.bincount(rows.preys, rows.values**2 / expected) - totals) / max(runs - 1, 1)
    seen = np.bincount(rows.preys)
    return max(float(np.median(pearson[seen >= min(runs / 2, seen.max())])), 1.0)


def redraw(totals: Ints, depths: Floats, excess: float, rng: np.random.Generator) -> Rows:
    """Deal each prey's T spectra out to the runs: Dirichlet-multinomial, with about ``excess`` times the variance.

    Spectrum j = 0, 1, ... starts a new clump with probability a / (a + j), a = T / (excess - 1), and each clump
    goes to a run in proportion to its depth. The cost thus follows the spectra, not preys x runs.
    """
    preys = np.repeat(np.arange(len(totals)), totals)
    j = np.arange(len(preys)) - (np.cumsum(totals) - totals)[preys]
    starts = np.flatnonzero(rng.random(len(preys)) * (1 + j * (excess - 1) / totals[preys]) < 1)
    runs = rng.choice(len(depths), len(starts), p=depths / depths.sum())
    keys, row = np.unique(preys[starts] * len(depths) + runs, return_inverse=True)
    sizes = np.bincount(row, np.diff(starts, append=len(preys))).astype(np.float64)
    return Rows(keys % len(depths), keys // len(depths), sizes)


def reaching(thresholds: Floats, scores: Floats) -> Ints:
    """How many scores reach each of the sorted thresholds, to within rounding."""
    return len(scores) - np.searchsorted(np.sort(scores), thresholds * (1 - 1e-9))


def false_discovery_rate(thresholds: Floats, by_chance: Floats) -> Floats:
    """For sorted scores: the pairs that reach a score by chance over those that do, at its best for a lower score."""
    return np.minimum.accumulate(np.minimum(ratio(by_chance, reaching(thresholds, thresholds)), 1))
