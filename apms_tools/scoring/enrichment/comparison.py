"""What the models for counts and for intensities have in common: two sides, batches, and the result."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints

_DF_PER_BAIT_RUN = 2


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns of a matrix of preys x runs. The test asks whether the bait's side is above the other."""

    is_bait: Bools
    batch: Ints | None = None
    """Numbered from 0."""

    @property
    def sides(self) -> tuple[Bools, Bools]:
        return self.is_bait, ~self.is_bait

    @cached_property
    def in_batch(self) -> Floats:
        """Runs x batches, of 0 and 1. Without batches it has no columns."""
        if self.batch is None:
            return np.zeros((len(self.is_bait), 0))
        return np.equal.outer(self.batch, np.unique(self.batch)).astype(np.float64)

    @property
    def most_df(self) -> int:
        """Quiet controls say little of how far a bait's few runs can stray, however many there are."""
        return _DF_PER_BAIT_RUN * int(self.is_bait.sum())

    def control_weight(self, bait_df: Ints, control_df: Ints) -> Floats:
        """What the controls' variation counts for, so that a prey has no more than ``most_df``."""
        weight: Floats = np.minimum((self.most_df - bait_df) / np.maximum(control_df, 1), 1)
        return weight

    def of_runs(self, runs: Bools) -> "Layout":
        return Layout(self.is_bait[runs], None if self.batch is None else self.batch[runs])

    def swapped(self) -> "Layout":
        return replace(self, is_bait=~self.is_bait)


class Test(NamedTuple):
    """A value for each prey."""

    log2_fold_change: Floats
    standard_error: Floats
    statistic: Floats
    p_value: Floats
    dispersion: Floats
    ranking_statistic: Floats
    """The statistic without some of the caution that the error rate needs."""

    def of_preys(self, wanted: Bools | Ints) -> "Test":
        return Test(*(values[wanted] for values in self))

    def no_better_than(self, absent: "Test") -> "Test":
        """A detection in the controls must not make a prey more significant than it would be without any."""
        return self._replace(
            statistic=np.minimum(self.statistic, absent.statistic),
            p_value=np.maximum(self.p_value, absent.p_value),
            ranking_statistic=np.minimum(self.ranking_statistic, absent.ranking_statistic),
        )
