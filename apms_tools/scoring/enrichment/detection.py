"""What a missing intensity says: how faint a prey each run still detects, and how often preys come and go."""

from math import comb
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, ratio
from apms_tools.scoring.enrichment.comparison import Layout
from apms_tools.scoring.enrichment.levels import column_quantiles, row_means

_FAINTEST = 0.01
"""A quantile of a run's values."""
_NARROWEST, _WIDEST = 0.25, 2.0
"""A flatter curve would be no detection limit, but dropouts, which ``chance_of_pattern`` allows for."""
_ENOUGH_PREYS = 2000


class Detection(NamedTuple):
    """A run detects a prey of level x with the probability logistic((x - limit) / width)."""

    faintest: Floats
    limits: Floats
    width: float


def measured_cells(x: Floats, layout: Layout) -> Bools:
    """A batch that has both sides, and the prey in neither, says nothing of it: TMT plexes miss preys whole."""
    in_batch = layout.in_batch
    is_mixed = np.all([side @ in_batch > 0 for side in layout.sides], axis=0)
    measured = (is_mixed & (np.isfinite(x) @ in_batch == 0)) @ in_batch.T == 0
    keeps_both = np.all([measured @ side for side in layout.sides], axis=0)
    cells: Bools = measured | ~keeps_both[:, None]
    return cells


def fit_detection(x: Floats, layout: Layout) -> Detection:
    """Each run is judged by its replicates alone, since the two sides really differ."""
    faintest, highest = column_quantiles(x, _FAINTEST), column_quantiles(x, 0.75)
    # A run without any value is as sensitive as the least sensitive other one.
    faintest = np.where(np.isnan(faintest), np.nanmax(faintest), faintest)
    x = x[:: len(x) // _ENOUGH_PREYS + 1]
    seen, level, used = np.isfinite(x), np.zeros(x.shape), measured_cells(x, layout)
    for side in layout.sides:
        values = np.where(seen[:, side], x[:, side], 0)
        others = seen[:, side].sum(axis=1, keepdims=True) - seen[:, side]
        level[:, side] = ratio(values.sum(axis=1, keepdims=True) - values, others)
        used[:, side] &= others > 0
    return Detection(faintest, *_fit_curve(seen, level, used, faintest, np.fmax(highest, faintest)))


def chance_of_pattern(x: Floats, layout: Layout) -> Floats:
    """The share of all preys that chance would put in k runs of the bait, at this level or above, and in no control.

    Preys come and go for reasons other than their level. Those seen in k runs of both sides show how often:
    every choice of k runs is as likely as any other.
    """
    seen, bait_runs, control_runs = np.isfinite(x), *(int(side.sum()) for side in layout.sides)
    with_bait, with_controls = (seen[:, side].sum(axis=1) for side in layout.sides)
    is_mixed = (with_bait > 0) & (with_controls > 0) & (measured_cells(x, layout) & ~seen).any(axis=1)
    level, bait_level, chance = row_means(x), row_means(x[:, layout.is_bait]), np.zeros(len(x))
    for k in range(2, bait_runs + 1):
        mixed_choices = comb(bait_runs + control_runs, k) - comb(bait_runs, k) - comb(control_runs, k)
        mixed = _count_as_bright(level[is_mixed & (with_bait + with_controls == k)], bait_level[with_bait == k])
        chance[with_bait == k] = mixed * (comb(bait_runs, k) / mixed_choices) / len(x)
    return chance


def _count_as_bright(levels: Floats, wanted: Floats) -> Floats:
    """A fainter prey counts in proportion to its intensity, because so few cannot show how bright the next will be."""
    levels = np.sort(levels)
    fainter = np.searchsorted(levels, wanted)
    counts: Floats = len(levels) - fainter + np.append(0, np.cumsum(np.exp2(levels)))[fainter] / np.exp2(wanted)
    return counts


def _fit_curve(seen: Bools, level: Floats, used: Bools, lowest: Floats, highest: Floats) -> tuple[Floats, float]:
    """Logistic regression, with a midpoint for each run between its bounds, and one slope."""
    limits, slope = lowest, 1.0

    def score_and_information() -> tuple[Floats, Floats]:
        probability = 0.5 + 0.5 * np.tanh(slope * (level - limits) / 2)
        return used * (seen - probability), used * probability * (1 - probability)

    for _ in range(10):
        score, information = score_and_information()
        step = ratio(score.sum(axis=0), slope * information.sum(axis=0))
        limits = np.clip(limits - np.clip(step, -1, 1), lowest, highest)
        score, information = score_and_information()
        step = ratio((score * (level - limits)).sum(), (information * (level - limits) ** 2).sum())
        slope = float(np.clip(slope + step, max(1 / _WIDEST, slope / 2), min(1 / _NARROWEST, 2 * slope)))
    return limits, 1 / slope
