"""Runs that look alike.

Every pull-down is mostly background, so runs are compared by their signature, the preys that stand out of it.
"""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints, ratio
from apms_tools.quality.runs import replicate_groups, totals
from apms_tools.study import Study

_SIGNATURE_SIZE = 30


class Signatures(NamedTuple):
    """The entries of a sparse matrix of runs x preys, sorted by run."""

    runs: Ints
    preys: Ints
    weights: Floats


class Likeness(NamedTuple):
    """For each run, cosines between signatures."""

    nearest: Ints
    """The most similar other run."""
    stranger: Ints
    """The most similar run that is no replicate."""
    to_stranger: Floats
    to_strangers_replicate: Floats
    """To the most similar of the stranger's replicates; ``to_stranger`` if it has fewer than two."""
    to_replicate: Floats
    """To the most similar replicate; NaN without one."""
    strength: Floats
    """The length of the run's signature. A hundredth of the protein gives a tenth of it."""


def signatures(study: Study) -> Signatures:
    """A run's largest excesses of sqrt(value / total) over its mean in the controls.

    Without controls, the mean is over all runs.
    """
    roots = np.sqrt(ratio(study.column("value"), totals(study)[study.run_index]))
    reference = study.is_control if study.is_control.any() else np.ones(len(study.runs), bool)
    background = np.bincount(study.prey_index, roots * reference[study.run_index], len(study.preys)) / reference.sum()
    excess = roots - background[study.prey_index]
    starts = np.searchsorted(study.run_index, np.arange(len(study.runs)))
    parts = zip(starts, np.split(excess, starts[1:]), strict=True)
    rows = np.concatenate([start + largest(part, _SIGNATURE_SIZE) for start, part in parts])
    return Signatures(study.run_index[rows], study.prey_index[rows], excess[rows])


def likeness(study: Study, signature: Signatures) -> Likeness:
    groups = replicate_groups(study)
    lengths = np.sqrt(np.bincount(signature.runs, signature.weights**2, len(groups)))
    weights = signature.weights / lengths[signature.runs]
    by_prey = np.argsort(signature.preys, kind="stable")
    preys, firsts = np.unique(signature.preys[by_prey], return_index=True)
    sharing = dict(zip(preys.tolist(), np.split(by_prey, firsts)[1:], strict=True))
    starts, found = np.searchsorted(signature.runs, np.arange(len(groups) + 1)), []
    for run in range(len(groups)):
        own = np.arange(starts[run], starts[run + 1])
        shared = [sharing[prey] for prey in signature.preys[own].tolist()]
        others = np.concatenate([own[:0], *shared])
        products = np.repeat(weights[own], list(map(len, shared))) * weights[others]
        cosines = np.bincount(signature.runs[others], products, len(groups)).astype(np.float64)
        cosines[run] = -1
        strangers = np.where(groups == groups[run], -1, cosines)
        stranger = strangers.argmax()
        its_group = np.sort(strangers[groups == groups[stranger]])
        replicate = cosines[groups == groups[run]].max()
        second = its_group[-2 if len(its_group) > 2 else -1]
        found.append((cosines.argmax(), stranger, its_group[-1], second, replicate if replicate >= 0 else np.nan))
    nearest, stranger_of, to_stranger, to_second, to_replicate = map(np.array, zip(*found, strict=True))
    return Likeness(nearest, stranger_of, to_stranger, to_second, to_replicate, lengths)


def equal_values(study: Study, run: int, other: int) -> tuple[int, int]:
    """How many preys have exactly the same value in both runs, and how many either detects."""
    one, two = (study.rows_of(np.array([each])) for each in (run, other))
    values, first = study.column("value"), np.zeros(len(study.preys))
    first[study.prey_index[one]] = values[one]
    paired, seen = first[study.prey_index[two]], values[two] > 0
    return int((seen & (paired == values[two])).sum()), int((first > 0).sum() + (seen & (paired == 0)).sum())


def largest(values: Floats, most: int) -> Ints:
    """The positions of the largest positive values, largest first. Of equal ones, the earlier."""
    least = np.partition(values, -most)[-most] if len(values) > most else 0
    candidates = np.flatnonzero((values >= least) & (values > 0))
    return candidates[np.argsort(-values[candidates], kind="stable")[:most]]
