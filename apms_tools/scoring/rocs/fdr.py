"""The Monte-Carlo FDR: mock baits, made of some of the controls' runs or preys, go through the whole procedure."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, count_reaching, ratio
from apms_tools.parallel import map_threads
from apms_tools.scoring.relabelling import labellings
from apms_tools.scoring.rocs.groups import Group
from apms_tools.scoring.rocs.reproducibility import confidence_score, select_runs

_Draw = tuple[int, Floats, Ints]
"""The number of preys, their distinct positive scores, and how often each occurs."""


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


def draw_runs(
    controls: Group, detected: Bools, runs: int, *, min_inclusion: float, draws: int, seed: int, threads: int
) -> MockBaits:
    """``draws`` different choices of ``runs`` controls, or all that there are, each against the other controls.

    ``detected`` is preys x controls. As with a real bait, only the preys that come back can be called.
    """
    by_run, detected = controls.scores.T.copy(), detected.T.copy()
    # Sorting once, and counting at each draw, is several times quicker than sorting at each.
    levels, level_of, all_ties = np.unique(by_run, return_inverse=True, return_counts=True)
    level_of = level_of.reshape(by_run.shape)

    def draw(is_mock: Bools) -> _Draw:
        ties = np.bincount(level_of[is_mock].ravel(), minlength=len(levels))
        mock = select_runs(by_run[is_mock].T, min_inclusion, (levels, ties))
        others = select_runs(by_run[~is_mock].T, min_inclusion, (levels, all_ties - ties))
        scores = confidence_score(mock.shares, others.shares)[mock.comes_back]
        return _tallied(int(detected[is_mock].any(axis=0).sum()), scores)

    choices = labellings(runs, len(controls.runs), draws - 1, np.random.default_rng(seed))
    return _pooled(map_threads(draw, list(choices), threads=threads, label="Mock baits"))


def draw_preys(controls: Group, preys: int, *, min_inclusion: float, draws: int, seed: int, threads: int) -> MockBaits:
    """The paper's: ``draws`` samples of ``preys`` of the controls' preys, in all their runs, against the controls."""
    rng, size = np.random.default_rng(seed), min(preys, len(controls.preys))

    def draw(sample: Ints) -> _Draw:
        mock = select_runs(controls.scores[sample], min_inclusion)
        return _tallied(size, confidence_score(mock.shares, controls.selection.shares[sample]))

    samples = [rng.choice(len(controls.preys), size, replace=False) for _ in range(draws)]
    return _pooled(map_threads(draw, samples, threads=threads, label="Mock baits"))


def _tallied(preys: int, scores: Floats) -> _Draw:
    return preys, *np.unique(scores[scores > 0], return_counts=True)


def _pooled(draws: Iterable[_Draw]) -> MockBaits:
    preys, distinct, ties = zip(*draws, strict=True)
    scores = np.concatenate(distinct)
    order = np.argsort(scores, kind="stable")
    of_draw = np.repeat(np.arange(len(preys)), [len(each) for each in distinct])
    return MockBaits(np.array(preys), scores[order], of_draw[order], np.concatenate(ties)[order])


def weakest_calls(scores: Floats, cutoffs: Floats) -> Floats:
    """The lowest score that reaches each cutoff, or inf. Cutoffs that call the same pairs thus have the same FDR."""
    ascending = np.append(np.sort(scores), np.inf)
    return ascending[np.searchsorted(ascending, cutoffs)]


def fdr_at(scores: Floats, cutoffs: Floats, mocks: MockBaits, bait_preys: int) -> Floats:
    """Mean mock calls / real calls, at most 1; and 1 where nothing is called."""
    calls = count_reaching(scores, cutoffs)
    return np.where(calls > 0, np.minimum(ratio(mocks.mean_calls(cutoffs, bait_preys), calls), 1), 1.0)


def pair_fdr(scores: Floats, mocks: MockBaits, bait_preys: int) -> Floats:
    """The lowest FDR of any positive cutoff that calls the pair; 1 if none does."""
    cutoffs, place = np.unique(scores, return_inverse=True)
    fdr: Floats = np.minimum.accumulate(np.where(cutoffs > 0, fdr_at(scores, cutoffs, mocks, bait_preys), 1.0))[place]
    return fdr
