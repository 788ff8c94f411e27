"""One bait against its controls: a moderated quasi-likelihood test.

y is preys x runs and s the runs' depths. A count has mean m = s x rate and variance
dispersion x (m + alpha m^2). alpha is shared by all preys; each prey's dispersion is its own, shrunk towards
that of preys at its level. The test asks whether the bait's rate is above the controls'.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from apms_tools.arrays import Bools, Floats, Ints, ratio

LARGEST_ALPHA = 0.25
"""Variation beyond 50% is left to the dispersions: a larger alpha would explain away absence from controls."""
PRIOR_DFS = np.array([2.0, 3.0, 4.0, 6.0])
"""No more than 6: real dispersions have a heavier tail than the bulk of them suggests."""
_ABUNDANT = 3
_PREYS_PER_BIN, _MOST_BINS = 100, 6


class Test(NamedTuple):
    statistic: Floats
    p_value: Floats
    dispersion: Floats


def enrichment_test(y: Floats, s: Floats, is_bait: Bools, *, zeros_are_measured: bool = True) -> Test:
    """t = +-sqrt((deviance with one rate - deviance with two) / dispersion), on runs - 2 + prior df.

    A count of 0 is a measurement. A missing intensity may be a mere dropout, so a side without any adds no df.
    """
    groups = [(y[:, side], s[side]) for side in (is_bait, ~is_bait)]
    # A group that never saw the prey says nothing of its variation, and adds no degrees of freedom.
    df = np.sum([(len(depths) - 1) * counts.any(axis=1) for counts, depths in groups], axis=0)
    level = ratio(np.sum([(len(depths) - 1) * counts.mean(axis=1) for counts, depths in groups], axis=0), len(s) - 2)
    alpha = common_alpha(np.sum([_pearson(*group) for group in groups], axis=0), df, level)

    (bait_rate, bait_deviance), (control_rate, control_deviance) = (fit(*group, alpha) for group in groups)
    residual = bait_deviance + control_deviance
    gain = np.maximum(fit(y, s, alpha)[1] - residual, 0)

    prior, prior_df = dispersion_prior(residual, df, level, informative=(df > 0) & (y.sum(axis=1) > 1))
    dispersion = np.maximum((residual + prior_df * prior) / (df + prior_df), 1)
    t = np.sign(bait_rate - control_rate) * np.sqrt(gain / dispersion)
    return Test(t, special.stdtr((len(s) - 2 if zeros_are_measured else df) + prior_df, -t), dispersion)


def deviance(y: Floats, mean: Floats, alpha: float) -> Floats:
    """2 (y log(y/m) - (y + 1/alpha) log((1 + alpha y) / (1 + alpha m))), cell by cell."""
    spread = np.log1p(alpha * (y - mean) / (1 + alpha * mean))
    return np.maximum(2 * (special.xlogy(y, ratio(y, mean)) - (y + 1 / alpha) * spread), 0)


def fit(y: Floats, s: Floats, alpha: float) -> tuple[Floats, Floats]:
    """Each prey's rate, which solves sum((y - m) / (1 + alpha m)) = 0, and the deviance that it leaves."""
    rate = y.sum(axis=1) / s.sum()
    for _ in range(4):
        weights = 1 / (1 + alpha * np.outer(rate, s))
        rate = (weights * y).sum(axis=1) / (weights @ s)
    return rate, deviance(y, np.outer(rate, s), alpha).sum(axis=1)


def common_alpha(pearson: Floats, df: Ints, level: Floats) -> float:
    """The median over abundant preys of (Pearson's X^2 / its median under Poisson - 1) / level."""
    abundant = (level >= _ABUNDANT) & (df > 0)
    if not abundant.any():
        return LARGEST_ALPHA
    medians = special.chdtri(np.arange(1, df.max() + 1), 0.5)[df[abundant] - 1]
    return float(np.clip(np.median((pearson[abundant] / medians - 1) / level[abundant]), 1e-6, LARGEST_ALPHA))


def dispersion_prior(residual: Floats, df: Ints, level: Floats, informative: Bools) -> tuple[Floats, float]:
    """The typical dispersion at each prey's level, and the prior df: how closely preys keep to it.

    residual / df is taken as typical x F(df, prior df). Both are fitted by maximum likelihood, the typical
    value in bins of level and interpolated between them.
    """
    if not informative.any():
        return np.ones(len(df)), float(PRIOR_DFS[-1])
    position = np.log(level + 0.05)
    x, k, at = residual[informative], df[informative], position[informative]
    edges = np.quantile(at, np.linspace(0, 1, min(len(at) // _PREYS_PER_BIN, _MOST_BINS) + 1)[1:-1])
    _, bin_of = np.unique(np.searchsorted(edges, at), return_inverse=True)
    member = (bin_of[:, None] == np.arange(bin_of.max() + 1)).astype(np.float64)

    d = PRIOR_DFS[:, None]
    typical = np.tile(np.maximum((x @ member) / (k @ member), 0.1), (len(d), 1))
    for _ in range(6):  # Newton's method in log(typical), for all prior dfs at once
        share = x / (x + d * typical[:, bin_of])
        step = ratio(((k + d) * share - k) @ member, ((k + d) * share * (1 - share)) @ member)
        typical = np.maximum(typical * np.exp(np.clip(step, -1, 1)), 0.1)
    scale = d * typical[:, bin_of]
    constant = (special.gammaln((np.arange(k.max() + 1) + d) / 2) - special.gammaln(d / 2)) @ np.bincount(k)
    best = np.argmax(constant + (d * np.log(scale) - (k + d) * np.log(x + scale)).sum(axis=1) / 2)
    centres = (at @ member) / member.sum(axis=0)
    return np.exp(np.interp(position, centres, np.log(typical[best]))), float(PRIOR_DFS[best])


def _pearson(y: Floats, s: Floats) -> Floats:
    mean = np.outer(y.sum(axis=1) / s.sum(), s)
    statistic: Floats = ratio((y - mean) ** 2, mean).sum(axis=1)
    return statistic
