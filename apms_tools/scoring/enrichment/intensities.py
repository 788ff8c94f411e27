"""Intensities of one bait against its controls: a moderated t test, in which a missing value is evidence.

x is preys x runs, in log2 units on one scale, and NaN where missing. Nothing is drawn at random.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, ratio
from apms_tools.scoring.enrichment.batches import fit_means, fit_shrinkage
from apms_tools.scoring.enrichment.comparison import Layout, Test
from apms_tools.scoring.enrichment.detection import Detection, chance_of_pattern, measured_cells
from apms_tools.scoring.enrichment.distributions import t_upper_tail
from apms_tools.scoring.enrichment.levels import row_means
from apms_tools.scoring.enrichment.variances import Prior, fit_prior

PRIOR_DFS = np.array([2.0, 3.0, 4.0, 6.0, 10.0])
DOUBT = 0.4
"""The standard error of a side without any value, in widths of the detection curve."""
LEAST_BIAS, MOST_BIAS = 0.05, 0.2
"""Bounds on the error that replicates share, and so cannot show. Beyond 15%, the controls' lead is real."""
_SMALLEST_VARIANCE = 1e-4
_FEW_PREYS = 20


class Completed(NamedTuple):
    values: Floats
    """A missing value stands at its run's limit, or at the side's mean if that is lower."""
    measured: Bools
    missing_variance: Floats
    """What the missing values add to the variance of the difference."""


class Residuals(NamedTuple):
    squares: Floats
    df: Ints
    level: Floats


@dataclass(frozen=True)
class _Model:
    """What is learnt from all preys, so that each can be tested as it is and as if the controls lacked it."""

    layout: Layout
    limits: Floats
    """Of each run, or of each cell."""
    width: float
    shrinkage: float
    yields: Floats | None = None

    def completed(self, x: Floats) -> Completed:
        seen, measured = np.isfinite(x), measured_cells(x, self.layout)
        values, variance = x.copy(), np.zeros(len(x))
        for side in self.layout.sides:
            mean, limits, counted = row_means(x[:, side])[:, None], self.limits[..., side], measured[:, side]
            runs = counted.sum(axis=1)
            # Where all runs together would detect it about once.
            pooled = -self.width * np.log((counted * np.exp(-limits / self.width)).sum(axis=1, keepdims=True))
            standing = np.where(np.isnan(mean), pooled, np.minimum(mean, limits))
            values[:, side] = np.where(seen[:, side], x[:, side], standing)
            missing = counted & ~seen[:, side]
            gaps = np.nan_to_num(mean - standing) * missing
            spread = (gaps**2).sum(axis=1) / runs - (gaps.sum(axis=1) / runs) ** 2
            # The controls' gaps show how their level varies; the bait's are themselves a sample of that.
            variance += spread / (np.maximum(runs - 1, 1) if side is self.layout.is_bait else runs)
            variance += (DOUBT * self.width * missing.sum(axis=1) / runs) ** 2
        return Completed(values, measured, variance)

    def residuals(self, x: Floats, difference: Floats, runs: Bools | bool = True) -> Residuals:
        if self.yields is not None:
            x = x - _yield_terms(difference) @ self.yields
        means = fit_means(x, np.isfinite(x) & runs, self.layout, self.shrinkage)
        return Residuals(means.residual, means.df, np.nan_to_num(row_means(x)))


def enrichment_test(
    x: Floats, layout: Layout, detection: Detection, *, threshold: float = 0.0, offsets: Floats | None = None
) -> Test:
    """t = (difference - threshold) / its standard error, on the prey's and the prior's degrees of freedom.

    ``offsets`` are what each cell is expected to be off by. Without them, the yields of the bait's runs are fitted.
    """
    x, limits = (x, detection.limits) if offsets is None else (x - offsets, detection.limits - offsets)
    model = _Model(layout, limits, detection.width, fit_shrinkage(x, layout))
    completed = model.completed(x)
    means = fit_means(completed.values, completed.measured, layout, model.shrinkage)
    if offsets is None:
        model = replace(model, yields=fit_yields(x, means.difference, layout))
    residuals = model.residuals(x, means.difference)
    prior = _prior(residuals, means.difference)
    complete = np.isfinite(x).all(axis=1)
    bias = shared_error(means.difference[complete], (prior.at(residuals.level) * means.variance)[complete])

    def test(x: Floats) -> Test:
        completed = model.completed(x)
        means = fit_means(completed.values, completed.measured, layout, model.shrinkage)
        both, bait = (model.residuals(x, means.difference, runs) for runs in (True, layout.is_bait))
        weight = layout.control_weight(bait.df, both.df - bait.df)
        df: Floats = prior.df + weight * (both.df - bait.df) + bait.df
        variance = (bait.squares + weight * (both.squares - bait.squares) + prior.df * prior.at(both.level)) / df
        error = np.sqrt(variance * means.variance + completed.missing_variance + bias**2)
        t = (means.difference - threshold) / error
        return Test(means.difference, error, t, t_upper_tail(t, df), variance, t)

    absent = test(np.where(layout.is_bait, x, np.nan))
    return test(x).no_better_than(absent._replace(p_value=np.maximum(absent.p_value, chance_of_pattern(x, layout))))


def fit_yields(x: Floats, difference: Floats, layout: Layout) -> Floats | None:
    """A run that recovers more bait has more of every partner. That is no noise of any one prey.

    Each bait run's residuals are regressed on the share of a prey's signal that the bait accounts for.
    """
    bait = x[:, layout.is_bait]
    complete = np.isfinite(bait).all(axis=1)
    if complete.sum() < _FEW_PREYS:
        return None
    yields = np.zeros((2, x.shape[1]))
    residuals = (bait - bait.mean(axis=1, keepdims=True))[complete]
    yields[:, layout.is_bait] = np.linalg.lstsq(_yield_terms(difference[complete]), residuals, rcond=1e-6)[0]
    return yields


def shared_error(difference: Floats, variance: Floats) -> float:
    """How much further the preys that are lower with the bait lie from 0 than their replicates explain."""
    lower = difference < 0
    if lower.sum() < _FEW_PREYS / 2:
        return MOST_BIAS
    # The lowest tenth of a normal distribution begins at 1.28 standard deviations.
    excess = (np.quantile(difference[lower], 0.2) / 1.28) ** 2 - np.median(variance[lower])
    return float(np.clip(np.sqrt(max(excess, 0)) * 1.2, LEAST_BIAS, MOST_BIAS))


def _yield_terms(difference: Floats) -> Floats:
    return np.column_stack([np.ones(len(difference)), 1 - np.exp2(-np.maximum(difference, 0))])


def _prior(residuals: Residuals, difference: Floats) -> Prior:
    squares, df, level = residuals
    if not df.any():  # One run on each side: their differences are all that there is.
        squares, df = difference**2 / 2, df + 1
    # Equal values are copies, or were filled in by another program.
    varies = ratio(squares, df) > 1e-9
    return fit_prior(squares[varies], df[varies], level[varies], PRIOR_DFS, smallest=_SMALLEST_VARIANCE)
