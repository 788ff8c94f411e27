"""Step 4: the FDR, from controls that are held out and scored as if they were a bait's runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints
from apms_tools.parallel import map_threads
from apms_tools.study import Study

Scorer = Callable[[Ints, Floats], Floats]
"""Takes preys and their values, preys x one bait's runs. Larger is stronger."""

_MOST_FOLDS = 30
_YARDSTICK_PAIRS = 1000


class Fold(NamedTuple):
    controls: Ints
    mocks: list[Ints]
    """The runs of each mock bait that is scored against those controls."""


class MockScores(NamedTuple):
    scores: Floats
    """Sorted."""
    baits: int


class Yardstick(NamedTuple):
    """Real pairs, spread evenly over the ranking, with their values and the scores that all controls give them."""

    preys: Ints
    values: Floats
    scores: Floats

    def convert(self, scores: Floats, scorer: Scorer, runs: int) -> Floats:
        """From the scale of a fold, with its controls and its mock baits' ``runs``, by rank among the real pairs.

        That is why the paper scores the baits again in each fold: fewer controls give other scores. So do fewer
        runs, and the real pairs are cut to as many. They take turns, so that every run is used.
        """
        if not len(self.preys):
            return scores
        turns = (np.arange(len(self.preys))[:, None] + np.arange(runs)) % self.values.shape[1]
        values = np.take_along_axis(self.values, np.sort(turns, axis=1), axis=1)
        again = scorer(self.preys, values)
        # A prey that those runs lack would not have been scored, so it ranks last.
        again = np.where(values.any(axis=1), again, again.min())
        return np.interp(scores, np.sort(again), np.sort(self.scores), left=-np.inf)


@dataclass(frozen=True)
class Scoring:
    """One method, applied alike to baits and to mock baits."""

    study: Study
    column: str
    fit: Callable[[Ints, Ints], Scorer]
    """Takes the controls, and the preys that will be asked for."""
    threads: int

    def of_pairs(self, controls: Ints, baits: Ints, preys: Ints) -> Floats:
        scorer = self.fit(controls, preys)

        def score_bait(bait: int) -> Floats:
            found = preys[slice(*np.searchsorted(baits, [bait, bait + 1]))]
            return scorer(found, self._values(bait, found))

        parts = map_threads(score_bait, np.unique(baits).tolist(), threads=self.threads, label="Baits")
        return np.concatenate([np.empty(0), *parts])

    def yardstick(self, baits: Ints, preys: Ints, scores: Floats, runs: int) -> Yardstick:
        """From the pairs of baits that have this many runs."""
        ranks = np.linspace(0, len(scores) - 1, min(len(scores), _YARDSTICK_PAIRS)).round().astype(np.intp)
        chosen = np.sort(np.argsort(scores, kind="stable")[ranks])
        baits, preys = baits[chosen], preys[chosen]
        values = [self._values(bait, preys[baits == bait]) for bait in np.unique(baits)]
        return Yardstick(preys, np.concatenate([np.empty((0, runs)), *values]), scores[chosen])

    def of_mock_baits(self, plan: list[Fold], yardstick: Yardstick) -> MockScores:
        def score_fold(fold: Fold) -> Floats:
            found = [self.study.preys_in(mock) for mock in fold.mocks]
            scorer = self.fit(fold.controls, np.concatenate([*found, yardstick.preys]))
            scores = [
                scorer(preys, self.study.matrix(preys, mock, self.column))
                for preys, mock in zip(found, fold.mocks, strict=True)
            ]
            return yardstick.convert(np.concatenate(scores), scorer, len(fold.mocks[0]))

        parts = map_threads(score_fold, plan, threads=self.threads, label="Held-out controls")
        return MockScores(np.sort(np.concatenate([*parts])), sum(len(fold.mocks) for fold in plan))

    def _values(self, bait: int, preys: Ints) -> Floats:
        return self.study.matrix(preys, self.study.bait_runs(bait), self.column)


def folds(controls: Ints, replicates: int, *, spare: int) -> list[Fold]:
    """Each mock bait is as many neighbouring controls as the bait has runs, but ``spare`` controls always remain.

    Beyond 30 mock baits, several are held out together, which keeps the time linear in the controls.
    """
    mocks = _groups(controls, min(replicates, len(controls) - spare))
    together = [mocks[start::_MOST_FOLDS] for start in range(min(len(mocks), _MOST_FOLDS))]
    return [Fold(np.setdiff1d(controls, np.concatenate(held)), held) for held in together]


def matched_folds(controls: Ints, replicates: int) -> list[Fold]:
    """For baits with a single control: each mock bait is matched with the control that follows it."""
    mocks = _groups(controls, min(replicates, len(controls) - 1))
    following = [(np.searchsorted(controls, mock[-1:]) + 1) % len(controls) for mock in mocks]
    return [Fold(controls[place], [mock]) for place, mock in zip(following, mocks, strict=True)]


def false_discovery_rates(scores: Floats, nulls: Sequence[tuple[MockScores, int]]) -> Floats:
    """The least FDR(t) over the thresholds t that a score passes, at most 1.

    FDR(t) = (#{mock scores >= t} + 1) x (baits / mock baits) / #{scores >= t}. Without the 1, a pair that beats
    every mock bait would get 0, and by chance alone one bait beats three of them every fourth time.

    ``nulls`` holds, for each number of replicates, the mock scores and how many baits have it. Their numerators
    add up, and the 1 is added once, where it weighs most.
    """
    thresholds, tie, sizes = np.unique(scores, return_inverse=True, return_counts=True)
    expected = sum(n / mock.baits * (len(mock.scores) - np.searchsorted(mock.scores, thresholds)) for mock, n in nulls)
    added = max(n / mock.baits for mock, n in nulls)
    rates: Floats = np.minimum.accumulate(np.minimum((expected + added) / np.cumsum(sizes[::-1])[::-1], 1.0))[tie]
    return rates


def _groups(controls: Ints, size: int) -> list[Ints]:
    """The last group is filled up with the first controls."""
    return list(np.resize(controls, (-(-len(controls) // size), size)))
