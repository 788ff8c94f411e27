"""The Z-score, MScore and MRatio. x is a prey's mean over the bait's runs, and c that over its controls."""

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.scoring.decontaminator.mock_baits import Scorer
from apms_tools.study import Study


def comparison_scorer(study: Study, method: str, controls: Ints, _preys: Ints) -> Scorer:
    """zscore is (x - c) / sd; mscore is x if x > 5 c, else 0; mratio is x / (1 + c)."""
    rows = study.rows_of(controls)
    prey, value = study.prey_index[rows], study.column(study.quantity)[rows]
    mean = np.bincount(prey, value, len(study.preys)) / len(controls)
    deviation = _deviation(prey, value, mean, len(controls)) if method == "zscore" else None

    def score(preys: Ints, values: Floats) -> Floats:
        x: Floats = values.mean(axis=1)
        c: Floats = mean[preys]
        if deviation is not None:
            return (x - c) / deviation[preys]
        return np.where(x > 5 * c, x, 0.0) if method == "mscore" else x / (1 + c)

    return score


def _deviation(prey: Ints, value: Floats, mean: Floats, runs: int) -> Floats:
    """The standard deviation, zeros included: at least that of a prey seen once, at the controls' lowest value."""
    absent = runs - np.bincount(prey, minlength=len(mean))
    squares = np.bincount(prey, (value - mean[prey]) ** 2, len(mean)) + absent * mean**2
    lowest = value[value > 0].min() if value.any() else 1.0
    deviation: Floats = np.maximum(np.sqrt(squares / (runs - 1)), lowest / np.sqrt(runs))
    return deviation
