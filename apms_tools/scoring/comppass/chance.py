"""Studies in which no prey prefers a bait."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints


class Rows(NamedTuple):
    """Detections in bait runs."""

    runs: Ints
    preys: Ints
    values: Floats

    def where(self, wanted: Bools) -> "Rows":
        return Rows(self.runs[wanted], self.preys[wanted], self.values[wanted])


def shuffle(bait_of_run: Ints, rng: np.random.Generator) -> Ints:
    """Deal whole runs out to the baits like cards, which parts real replicates. Controls stay controls."""
    runs = rng.permutation(np.flatnonzero(bait_of_run >= 0))
    turns = rng.permutation(int(bait_of_run.max()) + 1)[bait_of_run[runs]]
    runs, turns = runs[np.argsort(turns, kind="stable")], np.sort(turns)
    replicate = np.arange(len(runs)) - np.searchsorted(turns, turns)
    shuffled = bait_of_run.copy()
    shuffled[runs] = bait_of_run[runs[np.argsort(replicate, kind="stable")]]
    return shuffled


def dispersion(rows: Rows) -> Floats:
    """How many times each prey's variance exceeds Poisson's: sum (y - m)^2 / m / (runs - 1).

    m is the prey's total x the run's share of all spectra. No prey gets less than the median of those in at least
    half of the runs. The rarer ones get that median, because in them a partner would pass for variance.
    """
    totals, depths = np.bincount(rows.preys, rows.values), np.bincount(rows.runs, rows.values)
    runs = int(np.count_nonzero(depths))
    expected = totals[rows.preys] * depths[rows.runs] / totals.sum()
    pearson = (np.bincount(rows.preys, rows.values**2 / expected) - totals) / max(runs - 1, 1)
    seen = np.bincount(rows.preys)
    common = seen >= min(runs / 2, seen.max())
    excess: Floats = np.maximum(np.where(common, pearson, 1.0), max(np.median(pearson[common]), 1.0))
    return excess


def redraw(totals: Ints, depths: Floats, excess: Floats, rng: np.random.Generator) -> Rows:
    """Deal each prey's T spectra out to the runs: Dirichlet-multinomial, with about ``excess`` times the variance.

    Spectrum j = 0, 1, ... starts a new clump with probability a / (a + j), a = T / (excess - 1), and each clump
    goes to a run in proportion to its depth. The cost thus follows the spectra, not preys x runs.
    """
    preys = np.repeat(np.arange(len(totals)), totals)
    j = np.arange(len(preys)) - (np.cumsum(totals) - totals)[preys]
    starts = np.flatnonzero(rng.random(len(preys)) * (1 + j * (excess[preys] - 1) / totals[preys]) < 1)
    runs = rng.choice(len(depths), len(starts), p=depths / depths.sum())
    keys, row = np.unique(preys[starts] * len(depths) + runs, return_inverse=True)
    sizes = np.bincount(row, np.diff(starts, append=len(preys))).astype(np.float64)
    return Rows(keys % len(depths), keys // len(depths), sizes)
