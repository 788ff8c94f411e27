"""Runs that hold another's proteins: look-alikes, copies and carry-over.

Every pull-down is mostly background, so runs are compared by their signature, the preys that stand out of it.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from apms_tools.arrays import Bools, Floats, Ints, ratio
from apms_tools.quality.runs import replicate_groups, totals
from apms_tools.study import Study
from apms_tools.study.interactions import own_preys

_SIGNATURE_SIZE = 30
MARKERS = 10
_RUNS_AT_ONCE = 200


class Likeness(NamedTuple):
    """For each run, cosines between signatures."""

    nearest: Ints
    """The most similar other run."""
    stranger: Ints
    """The most similar run that is no replicate."""
    to_stranger: Floats
    to_replicate: Floats
    """To the most similar replicate; NaN without one."""
    strength: Floats
    """The length of the run's signature. A hundredth of the protein gives a tenth of it."""


def signatures(study: Study) -> "sparse.csr_array":
    """Runs x preys: a run's largest excesses of sqrt(value / total) over its mean in the controls.

    Without controls, the mean is over all runs.
    """
    roots = np.sqrt(ratio(study.column("value"), totals(study)[study.run_index]))
    reference = study.is_control if study.is_control.any() else np.ones(len(study.runs), bool)
    background = np.bincount(study.prey_index, roots * reference[study.run_index], len(study.preys)) / reference.sum()
    excess = np.maximum(roots - background[study.prey_index], 0)
    rows = _largest(study.run_index, excess, _SIGNATURE_SIZE)
    shape = len(study.runs), len(study.preys)
    return sparse.csr_array((excess[rows], (study.run_index[rows], study.prey_index[rows])), shape=shape)


def likeness(study: Study) -> Likeness:
    signature, groups = signatures(study), replicate_groups(study)
    lengths, parts = np.sqrt(signature.power(2).sum(axis=1)), []
    for start in range(0, len(groups), _RUNS_AT_ONCE):
        runs = np.arange(start, min(start + _RUNS_AT_ONCE, len(groups)))
        cosines = ratio((signature[runs] @ signature.T).toarray(), lengths[runs, None] * lengths)
        cosines[runs - start, runs] = -1
        same = groups[runs, None] == groups
        strangers, replicates = np.where(same, -1, cosines), np.where(same, cosines, -1).max(axis=1)
        replicates[replicates < 0] = np.nan
        parts.append(
            (cosines.argmax(axis=1), strangers.argmax(axis=1), strangers.max(axis=1), replicates, lengths[runs])
        )
    return Likeness(*map(np.concatenate, zip(*parts, strict=True)))


def equal_values(study: Study, run: int, other: int) -> tuple[int, int]:
    """How many preys have exactly the same value in both runs, and how many either detects."""
    runs = np.array([run, other])
    one, two = study.matrix(study.preys_in(runs), runs).T
    return int((one == two).sum()), len(one)


def foreign_bait_proteins(study: Study) -> tuple[Ints, Floats]:
    """For each run, the other bait whose own protein is highest in it while no replicate has any; and that value."""
    own = own_preys(study)
    bait_of_prey = np.full(len(study.preys), -1)
    bait_of_prey[own[own >= 0]] = np.flatnonzero(own >= 0)
    foreign = study.prey_index != np.append(own, -1)[study.bait_of_run[study.run_index]]
    values = study.column("value") * (_in_no_replicate(study) & foreign & (bait_of_prey[study.prey_index] >= 0))
    rows = _largest(study.run_index, values, 1)
    source, value = np.full(len(study.runs), -1), np.zeros(len(study.runs))
    source[study.run_index[rows]], value[study.run_index[rows]] = bait_of_prey[study.prey_index[rows]], values[rows]
    return source, value


def foreign_markers(study: Study) -> tuple[Ints, Ints]:
    """For each run, the other bait of whose markers it has most while no replicate has them; and their number.

    A bait's markers are the ``MARKERS`` strongest preys of its runs' signatures that most controls lack.
    """
    in_controls = study.prey_index[study.is_control[study.run_index] & (study.column("value") > 0)]
    rare = 2 * np.bincount(in_controls, minlength=len(study.preys)) <= study.is_control.sum()
    bait_runs, runs = np.flatnonzero(~study.is_control), len(study.runs)
    summed = (_marks(study.bait_of_run[bait_runs], bait_runs, (len(study.baits), runs)) @ signatures(study)).tocoo()
    summed.sum_duplicates()
    top = _largest(summed.row, summed.data * rare[summed.col], MARKERS)
    markers = _marks(summed.col[top], summed.row[top], (len(study.preys), len(study.baits)))

    alone = _in_no_replicate(study)
    shared = (_marks(study.run_index[alone], study.prey_index[alone], (runs, len(study.preys))) @ markers).tocoo()
    best = _largest(shared.row, shared.data * (shared.col != study.bait_of_run[shared.row]), 1)
    source, number = np.full(runs, -1), np.zeros(runs, int)
    source[shared.row[best]], number[shared.row[best]] = shared.col[best], shared.data[best]
    return source, number


def _in_no_replicate(study: Study) -> Bools:
    """The detections that none of the run's replicates shares; none for a run without any."""
    groups, seen = replicate_groups(study), study.column("value") > 0
    keys = np.where(seen, study.pair_keys(groups[study.run_index], study.prey_index), -1)
    replicated = np.bincount(groups)[groups] > 1
    alone: Bools = seen & replicated[study.run_index] & ~pd.Index(keys).duplicated(keep=False)
    return alone


def _marks(rows: Ints, columns: Ints, shape: tuple[int, int]) -> "sparse.csr_array":
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)


def _largest(groups: Ints, values: Floats, most: int) -> Ints:
    """The positions of each group's largest positive values."""
    order = np.lexsort((-values, groups))
    rank = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return order[(rank < most) & (values[order] > 0)]
