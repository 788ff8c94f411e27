"""How much preys vary, learnt from all of them together."""

import math
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints, ratio

_PREYS_PER_BIN, _MOST_BINS = 100, 8


class Prior(NamedTuple):
    """The typical variance at each of some levels, and the degrees of freedom: how closely preys keep to it."""

    levels: Floats
    variances: Floats
    df: float

    def at(self, level: Floats) -> Floats:
        return np.exp(np.interp(level, self.levels, np.log(self.variances)))


def fit_prior(residual: Floats, df: Ints, level: Floats, prior_dfs: Floats, *, smallest: float) -> Prior:
    """residual / df is taken as typical x F(df, prior df). Every ``df`` is above 0.

    Both are fitted by maximum likelihood, the typical value in bins of level, and no less than ``smallest``.
    """
    if not len(df):
        return Prior(np.zeros(1), np.full(1, smallest), float(prior_dfs[-1]))
    edges = np.quantile(level, np.linspace(0, 1, min(len(df) // _PREYS_PER_BIN, _MOST_BINS) + 1)[1:-1])
    _, bin_of = np.unique(np.searchsorted(edges, level), return_inverse=True)
    member = (bin_of[:, None] == np.arange(bin_of.max() + 1)).astype(np.float64)

    d = prior_dfs[:, None]
    typical = np.tile(np.maximum((residual @ member) / (df @ member), smallest), (len(d), 1))
    for _ in range(7):  # Newton's method in log(typical), for all prior dfs at once
        share = residual / (residual + (d * typical)[:, bin_of])
        pull = (df + d) * share
        step = ratio((pull - df) @ member, (pull * (1 - share)) @ member)
        typical = np.maximum(typical * np.exp(np.clip(step, -1, 1)), smallest)
    scale = (d * typical)[:, bin_of]
    with_df = list(enumerate(np.bincount(df)))
    constant = [sum(n * (math.lgamma((k + d0) / 2) - math.lgamma(d0 / 2)) for k, n in with_df) for d0 in prior_dfs]
    best = np.argmax(constant + (d * np.log(scale) - (df + d) * np.log(residual + scale)).sum(axis=1) / 2)
    return Prior((level @ member) / member.sum(axis=0), typical[best], float(prior_dfs[best]))
