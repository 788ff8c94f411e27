"""Multiple-testing adjustments. Each takes one family's values, and returns them adjusted in the same order."""

from collections.abc import Callable

import numpy as np

from apms_tools.arrays import Floats, Ints


def bonferroni(p: Floats) -> Floats:
    """m p."""
    return np.minimum(len(p) * p, 1.0)


def holm(p: Floats) -> Floats:
    """The running maximum of (m - i + 1) p_(i), from the smallest p upwards."""
    order = np.argsort(p)
    return _restored(np.maximum.accumulate(np.arange(len(p), 0, -1) * p[order]), order)


def benjamini_hochberg(p: Floats, *, tests: float | None = None) -> Floats:
    """The running minimum of m p_(i) / i, from the largest p downwards. ``tests`` is m, if not len(p)."""
    order = np.argsort(p)[::-1]
    m = len(p) if tests is None else tests
    return _restored(np.minimum.accumulate(m * p[order] / np.arange(len(p), 0, -1)), order)


def benjamini_yekutieli(p: Floats) -> Floats:
    """Benjamini-Hochberg times 1 + 1/2 + ... + 1/m, which holds under any dependence."""
    return benjamini_hochberg(p, tests=len(p) * float(np.sum(1 / np.arange(1, len(p) + 1))))


def storey(p: Floats) -> Floats:
    """Benjamini-Hochberg times the share of nulls, (1 + #{p > 0.5}) / (0.5 m), at most 1.

    The added 1 is Storey, Taylor and Siegmund's (2004), and keeps a short list from getting a share of 0.
    """
    return benjamini_hochberg(p, tests=min(len(p), (1 + int(np.sum(p > 0.5))) / 0.5))


def in_family(adjust: Callable[[Floats], Floats], p: Floats, tests: int) -> Floats:
    """Adjust a family of so many tests. Those that are not listed have p = 1; if more are listed, so have the rest."""
    below_one = p < 1
    adjusted = np.ones(len(p))
    adjusted[below_one] = adjust(np.append(p[below_one], np.ones(max(tests - below_one.sum(), 0))))[: below_one.sum()]
    return adjusted


def bayesian_fdr(probability: Floats) -> Floats:
    """The mean of 1 - probability over all entries at least as probable as this one."""
    errors, tie, sizes = np.unique(1 - probability, return_inverse=True, return_counts=True)
    fdr: Floats = (np.cumsum(errors * sizes) / np.cumsum(sizes))[tie]
    return fdr


def exceedances(observed: Floats, relabelled: Floats) -> Ints:
    """For each prey, the relabellings in which it or a weaker prey reaches its observed score.

    Preys with equal observed scores count as weaker than each other, so their order cannot matter.
    """
    order = np.argsort(observed)
    ascending = observed[order]
    rounding = 1e-9 * np.maximum(np.abs(ascending), min(1.0, np.abs(ascending).max(initial=0)))
    last_of_tie = np.searchsorted(ascending, ascending + rounding, side="right") - 1
    running_maximum = np.maximum.accumulate(relabelled[order], axis=0)
    counts = np.empty(len(order), np.int64)
    counts[order] = (running_maximum[last_of_tie] >= (ascending - rounding)[:, None]).sum(axis=1)
    return counts


def westfall_young(observed: Floats, counts: Ints, relabellings: int) -> Floats:
    """(exceedances + 1) / (B + 1), made monotone from the strongest prey downwards."""
    order = np.lexsort((-counts, -observed))
    return _restored(np.maximum.accumulate((counts[order] + 1) / (relabellings + 1)), order)


def _restored(values: Floats, order: Ints) -> Floats:
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum(values, 1.0)
    return adjusted
