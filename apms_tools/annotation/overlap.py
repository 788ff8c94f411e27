"""Whether two lists share more than chance would have them."""

import numpy as np

from apms_tools.arrays import Floats, Ints


def overlap_p_value(overlap: Ints | int, pairs: int, first: Ints | int, second: int) -> Floats:
    """The chance that random lists of these two sizes share at least as many of the pairs: the hypergeometric tail."""
    from scipy.stats import hypergeom

    return np.asarray(hypergeom.sf(overlap - 1, pairs, first, second), np.float64)
