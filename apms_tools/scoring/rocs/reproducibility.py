"""From one group's identification scores to its reproducible runs: equations 1 to 5 of Dazard et al. (2012).

``scores`` is preys x runs, and -inf where a prey is absent or below the score threshold.
"""

import math
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, count_reaching, ratio

Tally = tuple[Floats, Ints]
"""Ascending scores and how often each occurs, for a caller that knows them already."""

_SPLINE_POINTS = 2000
_SPLINE_PIECES = 8
_FEWEST_PREYS_LEFT = 0.1


class IndexCurve(NamedTuple):
    thresholds: Floats
    preys: Ints
    indices: Floats

    @property
    def peak(self) -> int:
        """The position of RIT: the first maximum among the thresholds that leave a tenth of the preys."""
        return int(np.argmax(np.where(self.preys >= _FEWEST_PREYS_LEFT * self.preys[0], self.indices, 0)))


class Selection(NamedTuple):
    threshold: float
    """RIT."""
    reproducibility_index: float
    min_inclusion: float
    """The one asked for, or the higher one that leaves most of the sound runs."""
    indicators: Bools
    joint_probability: float
    failed: Bools
    reproducible: Bools
    shares: Floats
    """Each prey's share of the reproducible runs."""

    @property
    def comes_back(self) -> Bools:
        """The preys in two reproducible runs or more; or in the only one."""
        runs = int(self.reproducible.sum())
        return np.rint(self.shares * runs) >= min(runs, 2)


def median_spline_threshold(scores: Floats, probabilities: Floats) -> float:
    """MST: the lowest score at which the median regression of probability on a cubic B-spline reaches 0.5.

    -inf if it starts there, and inf if it never does. Large inputs are thinned evenly along the score.
    """
    from scipy.interpolate import BSpline
    from scipy.optimize import linprog

    order = np.lexsort((probabilities, scores))
    order = order[np.linspace(0, len(order) - 1, min(len(order), _SPLINE_POINTS)).round().astype(int)]
    x, y = scores[order], probabilities[order]
    if x[0] == x[-1]:
        return -np.inf if np.median(y) >= 0.5 else np.inf
    breaks = np.unique(np.quantile(x, np.linspace(0, 1, _SPLINE_PIECES + 1)))
    basis = BSpline.design_matrix(x, np.pad(breaks, 3, mode="edge"), 3).toarray()
    # The dual of least absolute deviations; its multipliers are the coefficients.
    dual = linprog(-y, A_eq=basis.T, b_eq=np.zeros(basis.shape[1]), bounds=(-1, 1))
    reached = basis @ -np.asarray(dual["eqlin"].marginals) >= 0.5 - 1e-9
    return -np.inf if reached[0] else float(x[reached].min(initial=np.inf))


def index_curve(scores: Floats, tally: Tally | None = None) -> IndexCurve:
    """RI(s) = detections that reach s / (K x preys that reach s in some run), at every score s that occurs."""
    levels, ties = tally or np.unique(scores, return_counts=True)
    occurs = (ties > 0) & (levels > -np.inf)
    thresholds, detections = levels[occurs], np.cumsum(ties[occurs][::-1])[::-1]
    preys = count_reaching(scores.max(axis=1), thresholds)
    return IndexCurve(thresholds, preys, detections / (scores.shape[1] * preys))


def indicator_preys(shares: Floats, min_inclusion: float) -> Bools:
    """The preys that reach RIT in at least this share of the runs, and in at least one."""
    return (shares >= min_inclusion - 1e-12) & (shares > 0)


def joint_probability(shares: Floats, min_inclusion: float) -> Floats:
    """The product of the indicator preys' shares, along the last axis."""
    product: Floats = np.prod(shares, axis=-1, where=indicator_preys(shares, min_inclusion))
    return product


def select_runs(scores: Floats, min_inclusion: float, tally: Tally | None = None) -> Selection:
    """Keep the runs in which every indicator prey reaches RIT.

    ``min_inclusion`` stands if it keeps over half of the sound runs, as the paper's does in Table 2. Otherwise the
    indicator preys are too many for a missing one to mean much, and it rises until three quarters stay.
    Raising never readmits a failed run.
    """
    curve = index_curve(scores, tally)
    threshold = index = np.nan
    if len(curve.thresholds):
        threshold, index = curve.thresholds[curve.peak], curve.indices[curve.peak]
    reached = scores >= threshold
    shares = reached.mean(axis=1)
    failed = _failed_runs(reached, shares, min_inclusion)
    sound = int(np.sum(~failed))
    enough = sound // 2 + 1
    while True:
        indicators = indicator_preys(shares, min_inclusion)
        reproducible = reached[indicators].all(axis=0) & ~failed
        if reproducible.sum() >= enough:
            break
        enough = math.ceil(0.75 * sound)
        min_inclusion = float(shares[shares > shares[indicators].min()].min(initial=1.0))
    joint = float(joint_probability(shares, min_inclusion))
    seen = (scores[:, reproducible] > -np.inf).mean(axis=1)
    return Selection(threshold, index, min_inclusion, indicators, joint, failed, reproducible, seen)


def _failed_runs(reached: Bools, shares: Floats, min_inclusion: float) -> Bools:
    """Those with under half as many indicator preys as the best run.

    Unless all runs are to stay, a prey that just one of three or more lacks counts too: otherwise a failed run of
    three would choose the preys that it is judged by.
    """
    runs = reached.shape[1]
    if runs > 2 and min_inclusion < 1:
        min_inclusion = min(min_inclusion, 1 - 1 / runs)
    held = reached[indicator_preys(shares, min_inclusion)].sum(axis=0)
    failed: Bools = held < held.max() / 2
    return failed


def confidence_score(bait_shares: Floats, control_shares: Floats) -> Floats:
    """b (b - c) / (b + c), rounded so that equal fractions tie."""
    return np.round(bait_shares * ratio(bait_shares - control_shares, bait_shares + control_shares), 12) + 0.0
