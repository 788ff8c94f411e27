"""How the joint inclusion probability depends on the number of runs: the multiscale bootstrap."""

import numpy as np
import pandas as pd
from scipy import special

from apms_tools.arrays import Floats
from apms_tools.scoring.rocs.groups import Group
from apms_tools.scoring.rocs.reproducibility import joint_probability

FEWEST_RUNS = 3
_MOST_SCALES = 64
_RESAMPLE_RATIOS = np.arange(5, 15) / 10
_REPEATS = 128
_EDGE = 0.001


def stability_curve(group: Group, *, min_inclusion: float, seed: int) -> pd.DataFrame:
    """One row per number of runs k. Each repeat takes k of the runs, and resamples those at ten sizes."""
    rng = np.random.default_rng(seed)
    reached = group.scores >= group.selection.threshold
    reached_by_run = reached[reached.any(axis=1)].T.astype(np.float64)
    runs = len(group.runs)
    scales = np.arange(FEWEST_RUNS, runs + 1)
    if len(scales) > _MOST_SCALES:
        scales = np.unique(np.geomspace(FEWEST_RUNS, runs, _MOST_SCALES).round().astype(int))
    rows = []
    for k in scales.tolist():
        subsets = rng.random((_REPEATS, runs)).argsort(axis=1)[:, :k]
        sizes = np.floor(_RESAMPLE_RATIOS * k + 0.5).astype(int)
        joint = np.empty((_REPEATS, len(sizes)))
        for place, size in enumerate(sizes):
            times_drawn = np.zeros((_REPEATS, runs))
            np.put_along_axis(times_drawn, subsets, rng.multinomial(size, np.full(k, 1 / k), _REPEATS), axis=1)
            joint[:, place] = joint_probability(times_drawn @ reached_by_run / size, min_inclusion)
        rows.append((k, joint[:, sizes == k].mean(), *unbiased_probability(joint, sizes / k)))
    curve = pd.DataFrame(rows, columns=["runs", "bootstrap", "unbiased", "standard_error"])
    start = change_point(curve["unbiased"].to_numpy(), curve["standard_error"].to_numpy())
    return curve.assign(min_reliable_runs=scales[start])


def unbiased_probability(joint: Floats, r: Floats) -> tuple[float, float]:
    """Shimodaira's correction and its standard error, from repeats x resample sizes, which are r times the sample.

    With z(r) = -probit(mean at r) = v sqrt(r) + c / sqrt(r) by least squares with binomial weights, it is Phi(c - v).
    Means at 0 or 1 have no z; with fewer than three sizes left, the plain mean at r = 1 stands.
    """
    means = joint.mean(axis=0)
    usable = (means > _EDGE) & (means < 1 - _EDGE)
    if len(np.unique(r[usable])) < 3:
        plain = joint[:, r == 1].mean(axis=1)
        return float(plain.mean()), float(plain.std(ddof=1) / np.sqrt(len(plain)))
    probits, roots = special.ndtri(means[usable]), np.sqrt(r[usable])
    precision = np.exp(-(probits**2) / 2) / np.sqrt(means * (1 - means))[usable]
    weights = precision * (np.array([1.0, -1.0]) @ np.linalg.pinv(precision[:, None] * np.c_[roots, 1 / roots]))
    corrected = weights @ probits
    # The delta method: how far each repeat moves the result.
    influence = joint[:, usable] @ (weights * np.exp((probits**2 - corrected**2) / 2))
    return float(special.ndtr(corrected)), float(influence.std(ddof=1) / np.sqrt(len(joint)))


def change_point(values: Floats, errors: Floats) -> int:
    """Where the second of two levels, fitted by least squares, starts; 0 if the step is within 3 standard errors."""
    if len(values) < 2:
        return 0
    before = np.arange(1, len(values))
    after = len(values) - before
    sums = np.cumsum(values)[:-1]
    steps = np.abs(sums / before - (values.sum() - sums) / after)
    best = int(np.argmax(steps**2 * before * after))
    error = np.sqrt(np.mean(errors**2) * (1 / before[best] + 1 / after[best]))
    return best + 1 if steps[best] > max(3 * error, _EDGE) else 0
