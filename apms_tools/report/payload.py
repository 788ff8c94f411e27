"""Numbers and names on their way into the page."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Data = dict[str, Any]
"""What JSON can hold."""


def rounded(values: ArrayLike, digits: int = 4) -> list[Any]:
    """To significant digits, as short as JSON can write them; None for NaN. Whole numbers below 10^5 stay exact."""
    array = np.asarray(values, dtype=np.float64)
    if array.ndim > 1:
        return [rounded(row, digits) for row in array]
    return [_short(value, digits) for value in array.tolist()]


def _short(value: float, digits: int) -> float | None:
    if value.is_integer() and abs(value) < 1e5:
        return int(value)
    if not np.isfinite(value):
        return None
    value = float(f"{value:.{digits}g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
