"""The two distributions that the tests need."""

import numpy as np
from scipy import special

from apms_tools.arrays import Floats, Ints


def t_upper_tail(t: Floats, df: Floats) -> Floats:
    return special.stdtr(df, -t)


def chi_square_quantile(share: float, df: Ints) -> Floats:
    return special.chdtri(np.arange(1, df.max() + 1), 1 - share)[df - 1]
