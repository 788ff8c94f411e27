"""Size factors that level the bait's own protein, or listed proteins, over the runs that hold them.

Both take each run's ``depth``, a size factor within its bait or its controls, for the runs that do not.
"""

from collections.abc import Sequence

import numpy as np

from apms_tools.arrays import Floats, Ints, ratio
from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import listed, log
from apms_tools.study import Study
from apms_tools.study.interactions import own_preys
from apms_tools.study.listed_proteins import preys_called

_TRACE = 0.25


def by_bait(study: Study, depth: Floats) -> Floats:
    """The protein's value over its median. Baits of one protein, such as a mutant and its wild type, share that."""
    own, anchored = own_preys(study), np.zeros(len(study.runs))
    own_of_run = np.append(own, -1)[study.bait_of_run]
    for protein in np.unique(own[own >= 0]):
        runs = np.flatnonzero(own_of_run == protein)
        anchored[runs] = _over_median(study.matrix(np.array([protein]), runs)[0])
    if not anchored.any():
        raise IncompatibleDataError(
            f"No run has its bait's own protein, so there is nothing to scale to. The baits are {listed(study.baits)}. "
            "Give their genes or accessions in the design's column bait_protein, or use the method tmm."
        )
    if study.is_control.any():
        log.info("Controls have no bait, so they are scaled among themselves by tmm.")
    return _completed(study, anchored, depth, "The bait's own protein is", np.flatnonzero(~study.is_control))


def by_proteins(study: Study, depth: Floats, names: Sequence[str]) -> tuple[Floats, bool]:
    """The proteins' sum over its median; and whether baits and controls were scaled to one another.

    A missing intensity is no 0, so the sum is divided by the share that the run's detected proteins usually have of it.
    """
    runs = np.arange(len(study.runs))
    values = study.matrix(preys_called(study, names), runs)
    levels = values.sum(axis=0)
    if study.measure != "count":
        usual = np.array([np.median(row[row > 0]) for row in values])
        levels = ratio(levels, usual @ (values > 0) / usual.sum())
    controls, baits = levels[study.is_control], levels[~study.is_control]
    # Partners of the bait: to raise their traces in the controls to the bait's level would hide every interactor.
    if apart := bool(len(controls) and len(baits) and np.median(controls) < _TRACE * np.median(baits)):
        log.info("The controls hold little of the listed proteins, so they are scaled among themselves by tmm.")
        levels[study.is_control], runs = 0, runs[~study.is_control]
    return _completed(study, _over_median(levels), depth, "The listed proteins are", runs), not apart


def _over_median(levels: Floats) -> Floats:
    """0 stays 0."""
    return levels / np.median(levels[levels > 0]) if levels.any() else levels


def _completed(study: Study, anchored: Floats, depth: Floats, subject: str, expected: Ints) -> Floats:
    """A run without a factor gets its depth, times what its replicates' factors are to theirs."""
    factors = anchored.copy()
    for bait in np.unique(study.bait_of_run[anchored == 0]):
        runs = study.bait_of_run == bait
        known, lacking = runs & (anchored > 0), runs & (anchored == 0)
        factors[lacking] = depth[lacking] * (np.median(anchored[known] / depth[known]) if known.any() else 1)
    if len(without := expected[(anchored[expected] == 0) & ~study.is_empty[expected]]):
        log.warning(
            f"{subject} not detected in {listed(study.runs['run'].iloc[without])}. "
            "Such a run is scaled to its replicates by tmm instead; check that its pull-down worked."
        )
    return np.where(study.is_empty, 1.0, factors)
