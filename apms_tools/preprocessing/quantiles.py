"""Quantile normalisation: every run gets the median of the runs' sorted values."""

from collections.abc import Sequence

import numpy as np

from apms_tools.arrays import Floats


def equalize_quantiles(runs: Sequence[Floats]) -> list[Floats]:
    """For each run's values above 0. Ties share the mean of their targets; what is undetected stays so."""
    descending = np.zeros((len(runs), max(map(len, runs))))
    for row, values in zip(descending, runs, strict=True):
        row[: len(values)] = np.sort(values)[::-1]
    targets = np.median(descending, axis=0)
    normalized = []
    for values in runs:
        _, tie, sizes = np.unique(-values, return_inverse=True, return_counts=True)
        normalized.append((np.add.reduceat(targets[: len(values)], np.cumsum(sizes) - sizes) / sizes)[tie])
    return normalized


def equalize_quantiles_by_row_order(matrix: Floats) -> Floats:
    """apmsWAPP's form, on preys x runs: ties, zeros among them, are broken by the order of the rows."""
    order = np.argsort(matrix, axis=0, kind="stable")
    targets = np.median(np.take_along_axis(matrix, order, axis=0), axis=1)
    normalized = np.empty_like(matrix)
    np.put_along_axis(normalized, order, targets[:, None], axis=0)
    return normalized
