"""Which measure a table's values are, and whether they are logarithms already."""

from pathlib import Path

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.errors import IncompatibleDataError
from apms_tools.formats.request import ReadOptions
from apms_tools.messages import log
from apms_tools.study.study import MEASURE_NAMES

_LARGEST_COUNT, _LARGEST_MEDIAN_COUNT = 100_000, 1000
_LARGEST_MEDIAN_SHARED_COUNT = 50
_LARGEST_LOGARITHM = 45


def settle_measure(path: Path, values: Floats, lines: Ints, options: ReadOptions, stated: str | None = None) -> str:
    """The measure that the file has ``stated``, else the user's, else the one that the values look like."""
    if stated and options.measure not in ("auto", stated):
        raise IncompatibleDataError(
            f"{path} holds the measure '{stated}', not '{options.measure}'. Leave out -measure, or give another file."
        )
    measure, detected = stated or options.measure, values[values > 0]
    if not len(detected):
        log.warning(f"{path} has no value above 0.")
        return "count" if measure == "auto" else measure
    if measure != "score" and _like_logarithms(detected):
        first = np.argmax(values > 0)
        message = (
            f"{path}, line {lines[first]}: {values[first]:g} and the other values, all between {detected.min():g} and "
            f"{detected.max():g}, look like logged intensities. The tools need them unlogged, as 2^x or 10^x."
        )
        if measure != "count" and not options.force and np.any(detected % 1):
            raise IncompatibleDataError(f"{message} If they are no logarithms, give -measure and -force.")
        log.warning(message)
    return _guess(path, detected) if measure == "auto" else measure


def _like_logarithms(values: Floats) -> bool:
    """Raw quantities have many small values and a few large ones. Logarithms lie close together, away from 0."""
    if values.max() > _LARGEST_LOGARITHM:
        return False
    if np.mean(values % 1 > 0) > 0.5:
        return bool(np.quantile(values, 0.25) >= max(3, values.max() / 5))
    return len(values) >= 100 and values.min() >= 10


def _guess(path: Path, values: Floats) -> str:
    median, whole = np.median(values), not np.any(values % 1)
    small = values.max() < _LARGEST_COUNT and median <= _LARGEST_MEDIAN_COUNT
    measure = "count" if small and (whole or 1 <= median <= _LARGEST_MEDIAN_SHARED_COUNT) else "intensity"
    if small and not whole:
        log.warning(
            f"{path}: the values are small (median {median:g}) but not whole, and are taken for "
            f"{MEASURE_NAMES[measure]}. Say which they are with -measure count, intensity or score."
        )
    else:
        log.info(
            f"{path}: the values look like {MEASURE_NAMES[measure]}. If they are not, say what they are with -measure."
        )
    return measure
