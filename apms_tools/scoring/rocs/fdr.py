"""The Monte-Carlo FDR: some control runs play the bait, and go through the procedure against the others."""

from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, count_reaching, ratio
from apms_tools.parallel import map_threads
from apms_tools.scoring.relabelling import labellings
from apms_tools.scoring.rocs.groups import Group
from apms_tools.scoring.rocs.reproducibility import confidence_score, select_runs


class MockBaits(NamedTuple):
    preys: Ints
    """How many each draw has detected."""
    scores: Floats
    """The positive confidence scores of all draws, ascending, each once per draw."""
    draws: Ints
    ties: Ints

    def mean_calls(self, cutoffs: Floats, bait_preys: int) -> Floats:
        """Calls per draw. A draw with more preys than the bait is cut to that number: its calls count pro rata."""
        kept_share = np.minimum(ratio(bait_preys, self.preys), 1)
        from_top = np.cumsum((self.ties * kept_share[self.draws])[::-1])[::-1]
        calls: Floats = np.append(from_top, 0.0)[np.searchsorted(self.scores, cutoffs)]
        return calls / len(self.preys)


def draw_mock_baits(
    controls: Group, detected: Bools, runs: int, *, min_inclusion: float, draws: int, seed: int, threads: int
) -> MockBaits:
    """``draws`` different choices of ``runs`` controls, or all that there are. ``detected`` is preys x controls."""
    by_run, detected = controls.scores.T.copy(), detected.T.copy()
    # Sorting once, and counting at each draw, is several times quicker than sorting at each.
    levels, level_of, all_ties = np.unique(by_run, return_inverse=True, return_counts=True)
    level_of = level_of.reshape(by_run.shape)

    def draw(is_mock: Bools) -> tuple[int, Floats, Ints]:
        ties = np.bincount(level_of[is_mock].ravel(), minlength=len(levels))
        mock = select_runs(by_run[is_mock].T, min_inclusion, (levels, ties))
        others = select_runs(by_run[~is_mock].T, min_inclusion, (levels, all_ties - ties))
        scores = confidence_score(mock.shares, others.shares)
        return int(detected[is_mock].any(axis=0).sum()), *np.unique(scores[scores > 0], return_counts=True)

    choices = labellings(runs, len(controls.runs), draws - 1, np.random.default_rng(seed))
    preys, distinct, ties = zip(*map_threads(draw, list(choices), threads=threads, label="Mock baits"), strict=True)
    scores = np.concatenate(distinct)
    order = np.argsort(scores, kind="stable")
    of_draw = np.repeat(np.arange(len(preys)), [len(each) for each in distinct])
    return MockBaits(np.array(preys), scores[order], of_draw[order], np.concatenate(ties)[order])


def fdr_at(scores: Floats, cutoffs: Floats, mocks: MockBaits, bait_preys: int) -> Floats:
    """Mean mock calls / real calls, at most 1; and 1 where nothing is called."""
    calls = count_reaching(scores, cutoffs)
    return np.where(calls > 0, np.minimum(ratio(mocks.mean_calls(cutoffs, bait_preys), calls), 1), 1.0)


def pair_fdr(scores: Floats, mocks: MockBaits, bait_preys: int) -> Floats:
    """The lowest FDR of any positive cutoff that calls the pair; 1 if none does."""
    cutoffs, place = np.unique(scores, return_inverse=True)
    fdr: Floats = np.minimum.accumulate(np.where(cutoffs > 0, fdr_at(scores, cutoffs, mocks, bait_preys), 1.0))[place]
    return fdr
