"""Putting runs on one footing: any measure as counts, and each run's depth."""

import numpy as np

from apms_tools.arrays import Floats

_DETECTION_QUANTILE = 0.1
_TRIM = 0.2
_SHALLOWEST = 0.05


def in_detection_units(values: Floats) -> Floats:
    """One run's intensities or scores over a value that it barely detects.

    A missing value is then a count of 0, a faint one is about 1, and a run that sees less is shallower,
    however its values were scaled.
    """
    return values / np.quantile(values, _DETECTION_QUANTILE) if len(values) else values


def depths(common: Floats) -> Floats:
    """From the counts of the preys that bait and control runs have in common: preys x runs.

    A run's depth is its total over the expected total, without the fifth of these preys that is most above
    expectation, where a bait's partners are, nor the fifth most below. The geometric mean of depths is 1.
    """
    s = _centred(common.sum(axis=0) + 1)
    for _ in range(4 if len(common) else 0):
        typical = np.sqrt(common / s).mean(axis=1, keepdims=True) ** 2
        expected = typical * s
        # About equally variable at any abundance, so that the trimming favours no level.
        residual = (np.sqrt(common + 0.375) - np.sqrt(expected + 0.375)) / np.sqrt(1 + 0.1 * expected)
        lowest = np.quantile(residual, _TRIM, axis=0, method="lower")
        inner = (residual >= lowest) & (residual <= np.quantile(residual, 1 - _TRIM, axis=0, method="higher"))
        s = _centred(((common * inner).sum(axis=0) + 1) / ((typical * inner).sum(axis=0) + 1))
    return s


def _centred(sizes: Floats) -> Floats:
    # The floor keeps a stray spectrum in a failed run from looking hugely enriched.
    logs = np.log(np.maximum(sizes, _SHALLOWEST * np.median(sizes)))
    centred: Floats = np.exp(logs - logs.mean())
    return centred
