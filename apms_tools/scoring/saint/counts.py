"""The model for spectral counts: two generalised Poisson distributions, set by the controls' moments."""

import math
from dataclasses import dataclass

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.scoring.saint.evidence import Evidence, largest

_SMALLEST_MEAN = 0.1
_PLAIN_DISPERSION = 0.1
_TRUE_FOLD = 5
# scipy.special would take longer to import than a small study takes to score.
_LOG_FACTORIALS = np.array([math.lgamma(y + 1) for y in range(256)])


def log_factorial(y: Floats) -> Floats:
    """Of whole numbers: from a table, and beyond it by Stirling's series, which is exact to rounding there."""
    result: Floats = _LOG_FACTORIALS[np.minimum(y, len(_LOG_FACTORIALS) - 1).astype(np.intp)]
    beyond = y >= len(_LOG_FACTORIALS)
    n = y[beyond]
    result[beyond] = n * np.log(n) - n + np.log(2 * np.pi * n) / 2 + 1 / (12 * n) - 1 / (360 * n**3)
    return result


def log_density(y: Floats, mean: Floats, k: Floats | float) -> Floats:
    """g(y; m, k) = log a + (y - 1) log(a + k y) - (a + k y) - log y!, with a = m (1 - k) and y cut to whole."""
    y, a = np.floor(y), mean * (1 - k)
    density: Floats = np.log(a) + (y - 1) * np.log(a + k * y) - (a + k * y) - log_factorial(y)
    return density


@dataclass(frozen=True)
class CountModel:
    max_controls: int

    def scaled(self, values: Floats) -> Floats:
        return np.floor(values)

    def evidence(self, preys: Ints, bait: Floats, controls: Floats, real_bait: Floats) -> Evidence:
        """D = g(min(y, 5e); 5e, 0.1) - g(max(y, e); e, k).

        e and v are the mean and the sample variance of the largest control counts, e at least 0.1.
        k = 1 - sqrt(e / v) if v > e, else 0.1.
        """
        y, controls = self.scaled(bait), self.scaled(controls)
        used = largest(controls, self.max_controls)
        mean = used.mean(axis=1, keepdims=True)
        e = np.maximum(mean, _SMALLEST_MEAN)
        # Small counts often have v = e, and rounding then decides. Summed in this order, it falls as in SAINTexpress.
        v = np.cumsum((used - mean) ** 2, axis=1)[:, -1:] / max(used.shape[1] - 1, 1)
        k = np.where(v > e, 1 - np.sqrt(e / np.maximum(v, e)), _PLAIN_DISPERSION)
        true = log_density(np.minimum(y, _TRUE_FOLD * e), _TRUE_FOLD * e, _PLAIN_DISPERSION)
        false = log_density(np.maximum(y, e), e, k)
        possible = y > np.maximum(controls.mean(axis=1, keepdims=True), 1)
        return Evidence(true - false, y > 0, possible, y > 2 * e, y, y.mean(axis=1) / e[:, 0])
