"""The two distributions that the tests need. Importing scipy's takes as long as scoring a whole study."""

import math
from statistics import NormalDist

import numpy as np
from numpy.polynomial.legendre import leggauss

from apms_tools.arrays import Floats, Ints

_NODES, _WEIGHTS = leggauss(24)


def t_upper_tail(t: Floats, df: Floats) -> Floats:
    """For t > 0, the integral of sin^(df - 1) from 0 to arctan(sqrt(df) / t), over that from 0 to pi."""
    half_angle = np.arctan2(np.sqrt(df), np.abs(t)) / 2
    integral = half_angle * (np.sin(np.outer(half_angle, _NODES + 1)) ** (df[:, None] - 1) @ _WEIGHTS)
    distinct, which = np.unique(df, return_inverse=True)
    whole = np.sqrt(np.pi) * np.exp([math.lgamma(each / 2) - math.lgamma((each + 1) / 2) for each in distinct])
    tail: Floats = integral / whole[which]
    return np.where(t > 0, tail, np.maximum(1 - tail, 0.5))


def chi_square_quantile(share: float, df: Ints) -> Floats:
    """By Wilson and Hilferty's approximation, which from the median to 0.999 is within 4%."""
    spread = 2 / (9 * df)
    quantiles: Floats = df * (1 - spread + NormalDist().inv_cdf(share) * np.sqrt(spread)) ** 3
    return quantiles
