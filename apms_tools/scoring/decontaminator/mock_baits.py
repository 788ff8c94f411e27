"""Step 4: the FDR, from controls that are held out and scored as if they were a bait's runs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Floats, Ints

Scorer = Callable[[Ints, Floats], Floats]
"""Takes preys and their values, preys x one bait's runs. Larger is stronger."""

_MOST_FOLDS = 30


class Fold(NamedTuple):
    controls: Ints
    mocks: list[Ints]
    """The runs of each mock bait that is scored against those controls."""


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


def false_discovery_rates(scores: Floats, nulls: Sequence[tuple[Floats, float]]) -> Floats:
    """The least FDR(t) over the thresholds t that a score passes, at most 1.

    FDR(t) = #{mock scores >= t} x (baits / mock baits) / #{scores >= t}. ``nulls`` holds the sorted mock
    scores and that factor for each number of replicates; their numerators add up.
    """
    thresholds, tie, sizes = np.unique(scores, return_inverse=True, return_counts=True)
    expected = sum(factor * (len(mock) - np.searchsorted(mock, thresholds)) for mock, factor in nulls)
    rates: Floats = np.minimum.accumulate(np.minimum(expected / np.cumsum(sizes[::-1])[::-1], 1.0))[tie]
    return rates


def _groups(controls: Ints, size: int) -> list[Ints]:
    """The last group is filled up with the first controls."""
    return list(np.resize(controls, (-(-len(controls) // size), size)))
