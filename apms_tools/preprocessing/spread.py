"""The spread of each prey over the runs, and where to cut it (Fischer et al. 2014)."""

import math

import numpy as np

from apms_tools.arrays import Bools, Floats


def variance(matrix: Floats) -> Floats:
    """Of each row, with divisor n - 1. Sorted first, so that rows with equal values tie exactly."""
    spreads: Floats = np.sort(matrix, axis=1).var(axis=1, ddof=1)
    return spreads


def interquartile_range(matrix: Floats) -> Floats:
    """Of each row: the order statistics ceil(0.75 n) minus floor(0.25 n), counted from 1."""
    ordered, n = np.sort(matrix, axis=1), matrix.shape[1]
    return ordered[:, math.ceil(0.75 * n) - 1] - ordered[:, math.floor(0.25 * n) - 1]


def shorth(spreads: Floats) -> float:
    """The mean of the shortest interval that holds half the values; of equally short ones, the first."""
    ordered, width = np.sort(spreads), round(len(spreads) / 2)
    if width == 0:
        return float(ordered[0])
    start = int(np.argmin(ordered[width:] - ordered[:-width]))
    return float(ordered[start : start + width].mean())


def exceeds(spreads: Floats, cutoff: Floats | float) -> Bools:
    """spread > cutoff, where a difference of mere rounding is none."""
    return spreads > cutoff * (1 + 1e-12)


def lowered_cutoff(spreads: Floats, quantile: float, min_preys: int) -> float | None:
    """The first of quantile, quantile - 0.05, ... that leaves ``min_preys``. None if none does."""
    for step in range(math.floor(quantile / 0.05 + 1e-9) + 1):
        cutoff = float(np.quantile(spreads, max(quantile - 0.05 * step, 0.0)))
        if exceeds(spreads, cutoff).sum() >= min_preys:
            return cutoff
    return None
