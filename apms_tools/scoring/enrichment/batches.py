"""Two means, where the runs of a batch share an effect that differs from prey to prey.

The effects are random, with 1 / ``shrinkage`` times the variance of a run. So they cost no degrees of freedom,
and batches that make no difference do no harm.
"""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.scoring.enrichment.comparison import Layout

_SHRINKAGES = (np.inf, *2.0 ** np.arange(3, -8, -1))


class Means(NamedTuple):
    difference: Floats
    variance: Floats
    """Of the difference, in units of a run's variance."""
    residual: Floats
    df: Ints
    information: Floats
    """The determinant of the two means' information matrix."""


def fit_means(x: Floats, used: Bools, layout: Layout, shrinkage: float) -> Means:
    """Generalised least squares on the ``used`` cells. A side that has none gets a mean of 0.

    The inverse covariance of a batch's n cells is I - J / (n + shrinkage), with J a matrix of ones.
    """
    x, weights = np.where(used, x, 0), used.astype(np.float64)
    in_side = np.column_stack(layout.sides).astype(np.float64)
    sizes, (bait_sum, other_sum), squares = weights @ in_side, (x @ in_side).T, np.einsum("ij,ij->i", x, x)
    (bait, other), mixed = np.maximum(sizes, 1).T, np.zeros(len(x))
    if np.isfinite(shrinkage):
        in_bait, in_other = (weights @ (layout.in_batch * side[:, None]) for side in layout.sides)
        sums, share = x @ layout.in_batch, 1 / (in_bait + in_other + shrinkage)

        def shared(first: Floats, second: Floats) -> Floats:
            total: Floats = np.einsum("ij,ij,ij->i", share, first, second)
            return total

        bait, other = bait - shared(in_bait, in_bait), other - shared(in_other, in_other)
        bait_sum, other_sum = bait_sum - shared(in_bait, sums), other_sum - shared(in_other, sums)
        mixed, squares = -shared(in_bait, in_other), squares - shared(sums, sums)
    information = bait * other - mixed**2
    bait_mean = (other * bait_sum - mixed * other_sum) / information
    other_mean = (bait * other_sum - mixed * bait_sum) / information
    residual = np.maximum(squares - bait_mean * bait_sum - other_mean * other_sum, 0)
    df = np.maximum(sizes - 1, 0).sum(axis=1).astype(np.int64)
    return Means(bait_mean - other_mean, (bait + other + 2 * mixed) / information, residual, df, information)


def fit_shrinkage(x: Floats, layout: Layout) -> float:
    """By restricted maximum likelihood, each prey with a variance of its own. Infinite if batches do not matter.

    ``x`` holds logarithms, and only its rows without NaN count.
    """
    if layout.batch is None or len(layout.batch) < 4 or not len(x := x[np.isfinite(x).all(axis=1)]):
        return np.inf

    def cost(shrinkage: float) -> float:
        means = fit_means(x, np.isfinite(x), layout, shrinkage)
        spread = np.log1p(layout.in_batch.sum(axis=0) / shrinkage).sum()
        return float(np.mean(means.df * np.log(means.residual + 1e-9) + np.log(means.information)) + spread)

    return float(min(_SHRINKAGES, key=cost))
