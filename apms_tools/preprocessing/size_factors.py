"""Size factors of one group of runs (Fischer et al. 2014). A run is divided by its factor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, average_ranks


class Run(NamedTuple):
    """The detections of one run: at least one, all above 0, the preys sorted."""

    preys: Ints
    values: Floats


def sum_total(runs: Sequence[Run]) -> Floats:
    """Each run's total, over the median total."""
    return _over_median(_totals(runs))


def upper_quartile(runs: Sequence[Run], n_preys: int) -> Floats:
    """Each run's 75th percentile, over their median. One of 0 counts as 1 there, and keeps the factor 1."""
    quartiles = upper_quartiles(runs, n_preys)
    return np.where(quartiles > 0, _over_median(np.where(quartiles > 0, quartiles, 1.0)), 1.0)


def upper_quartiles(runs: Sequence[Run], n_preys: int) -> Floats:
    """75th percentiles over all preys, the undetected ones counting as 0."""
    return np.array([np.quantile(np.pad(run.values, (n_preys - len(run.values), 0)), 0.75) for run in runs])


def deseq(runs: Sequence[Run]) -> Floats | None:
    """exp(median of log(value / the prey's geometric mean)), over the preys in every run. None without any."""
    everywhere = np.bincount(np.concatenate([run.preys for run in runs])) == len(runs)
    if not everywhere.any():
        return None
    logs = np.log(np.column_stack([run.values[everywhere[run.preys]] for run in runs]))
    factors: Floats = np.exp(np.median(logs - logs.mean(axis=1, keepdims=True), axis=0))
    return factors


def tmm(runs: Sequence[Run]) -> Floats:
    """total x 2^m over the median of those, m being the trimmed mean of M against a reference run."""
    totals = _totals(runs)
    seen = np.count_nonzero(np.bincount(np.concatenate([run.preys for run in runs])))
    shares = upper_quartiles(runs, int(seen)) / totals
    if np.median(shares) > 0:
        reference = runs[int(np.argmin(np.abs(shares - shares.mean())))]
    else:
        reference = max(runs, key=lambda run: np.sqrt(run.values).sum())
    return _over_median(totals * 2.0 ** np.array([trimmed_mean_of_m(run, reference) for run in runs]))


def trimmed_mean_of_m(run: Run, reference: Run) -> float:
    """The mean of M weighted by 1/v, without the outer 30% of M and the outer 5% of A at each end.

    M = log2((y/N) / (r/R)), A = log2((y/N) (r/R)) / 2 and v = (N-y)/(Ny) + (R-r)/(Rr), over the preys in
    both runs, whose values are y and r and whose totals are N and R.
    """
    _, here, there = np.intersect1d(run.preys, reference.preys, assume_unique=True, return_indices=True)
    y, total = run.values[here], run.values.sum()
    r, reference_total = reference.values[there], reference.values.sum()
    m = np.log2((y / total) / (r / reference_total))
    a = (np.log2(y / total) + np.log2(r / reference_total)) / 2
    v = (total - y) / total / y + (reference_total - r) / reference_total / r
    inner = _inner(m, 0.3) & _inner(a, 0.05)
    if not inner.any() or np.all(np.abs(m) < 1e-6):
        return 0.0
    return float(np.average(m[inner], weights=1 / v[inner]))


def _inner(values: Floats, trim: float) -> Bools:
    lowest = np.floor(trim * len(values)) + 1
    ranks = average_ranks(values)
    inner: Bools = (ranks >= lowest) & (ranks <= len(values) + 1 - lowest)
    return inner


def _totals(runs: Sequence[Run]) -> Floats:
    return np.array([run.values.sum() for run in runs])


def _over_median(sizes: Floats) -> Floats:
    return sizes / float(np.median(sizes))
