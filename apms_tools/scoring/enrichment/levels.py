"""Putting the intensities of all runs on one scale. Values are log2, and NaN where missing."""

import numpy as np

from apms_tools.arrays import Floats
from apms_tools.scoring.enrichment.comparison import Layout

SD_PER_MAD = 1.4826


def log_levels(y: Floats) -> Floats:
    return np.log2(y, out=np.full(y.shape, np.nan), where=y > 0)


def row_means(x: Floats) -> Floats:
    """Of the values that are there; NaN for a row without any."""
    seen, ones = np.isfinite(x), np.ones(x.shape[1])
    sizes = seen @ ones
    means: Floats = np.divide(np.where(seen, x, 0) @ ones, sizes, out=np.full(len(x), np.nan), where=sizes > 0)
    return means


def column_quantiles(x: Floats, share: float) -> Floats:
    """Of the values that are there; NaN for a column without any. Much faster than numpy's nanquantile."""
    if not len(x):
        return np.full(x.shape[1], np.nan)
    ordered, place = np.sort(x, axis=0), share * np.maximum(np.isfinite(x).sum(axis=0) - 1, 0)
    below, above = (ordered[rounded(place).astype(int), np.arange(x.shape[1])] for rounded in (np.floor, np.ceil))
    quantiles: Floats = below + (above - below) * (place % 1)
    return quantiles


def aligned(y: Floats, layout: Layout) -> Floats:
    return log_levels(y) - run_offsets(y, layout)


def run_offsets(y: Floats, layout: Layout) -> Floats:
    """Runs are centred within each side, and the sides are put together at the commonest difference.

    That is the background's, even where most preys are enriched, since those are enriched by different amounts.
    Sides that share no prey are taken to be equally sensitive.
    """
    x, offsets = log_levels(y), np.zeros(y.shape[1])
    for side in layout.sides:
        offsets[side] = _replicate_offsets(x[:, side])
    bait, other = ((x - offsets)[:, side] for side in layout.sides)
    difference = row_means(bait) - row_means(other)
    shared = np.isfinite(difference)
    if shared.any():
        # A prey that is often missed is seen only when it happens to be high.
        weights = (np.isfinite(bait).mean(axis=1) * np.isfinite(other).mean(axis=1))[shared] ** 2
        noise = np.concatenate([_residuals(bait), _residuals(other)])
        noise = noise if len(noise) else difference[shared] - np.median(difference[shared])
        offsets[layout.is_bait] += densest(difference[shared], weights, SD_PER_MAD * float(np.median(np.abs(noise))))
    elif np.isfinite(bait).any() and np.isfinite(other).any():
        offsets[layout.is_bait] += np.nanmin(bait) - np.nanmin(other)
    return offsets


def _replicate_offsets(x: Floats) -> Floats:
    """Each run's median distance from the mean of the preys that at least half of the runs have."""
    offsets = np.nan_to_num(column_quantiles(x, 0.5))
    common = x[np.isfinite(x).sum(axis=1) >= max(2, x.shape[1] / 2)]
    for _ in range(3):
        moved = common - offsets
        offsets += np.nan_to_num(column_quantiles(moved - row_means(moved)[:, None], 0.5))
    return offsets


def densest(values: Floats, weights: Floats, bandwidth: float) -> float:
    """The highest peak of the Gaussian kernel density, by mean shift from the best of some quantiles."""
    bandwidth = max(bandwidth, 1e-3)
    starts = np.quantile(values, np.linspace(0.02, 0.98, 49), method="lower")
    peak = starts[np.argmax(np.exp(-0.5 * ((values - starts[:, None]) / bandwidth) ** 2) @ weights)]
    for _ in range(15):
        pull = weights * np.exp(-0.5 * ((values - peak) / bandwidth) ** 2)
        peak = pull @ values / pull.sum()
    return float(peak)


def _residuals(x: Floats) -> Floats:
    replicated = x[np.isfinite(x).sum(axis=1) > 1]
    residuals: Floats = (replicated - row_means(replicated)[:, None])[np.isfinite(replicated)]
    return residuals
