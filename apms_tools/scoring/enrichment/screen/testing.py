"""Each bait of a study against the unrelated ones."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats, Ints, count_reaching, ratio
from apms_tools.scoring.enrichment.comparison import DF_PER_BAIT_RUN, Test
from apms_tools.scoring.enrichment.contrasts import LEAST_DETECTIONS
from apms_tools.scoring.enrichment.distributions import t_upper_tail
from apms_tools.scoring.enrichment.evidence import Source, sources
from apms_tools.scoring.enrichment.layouts import batch_numbers
from apms_tools.scoring.enrichment.screen.background import (
    Heights,
    Lead,
    lead_in_batches,
    of_related,
    prior_of,
    specificity,
)
from apms_tools.scoring.enrichment.screen.heights import heights_of_rows
from apms_tools.scoring.enrichment.screen.relations import (
    FEWEST_PROTEINS,
    protein_numbers,
    related_baits,
)
from apms_tools.scoring.enrichment.variances import Prior
from apms_tools.study import Study
from apms_tools.study.interactions import own_preys

_MOCK_BAITS = 200
_MARGIN = 2.0
"""Mock baits are dealt from different baits' runs, and so lack what true replicates share by accident."""


@dataclass(frozen=True, eq=False)
class _Dealing:
    """The runs as dealt out to baits: the real ones, or mock ones. Baits without any detection have no number."""

    baits: Ints
    preys: Ints
    runs: Ints
    """Each bait's number of runs."""
    detections: Ints
    heights: list[Heights]
    """For each quantity."""
    level: Floats
    """The mean of the first quantity at equal depth, in units of the detection limit."""

    @cached_property
    def is_repeated(self) -> Bools:
        repeated: Bools = self.detections >= np.minimum(self.runs, LEAST_DETECTIONS)[self.baits]
        return repeated


@dataclass(frozen=True, eq=False)
class Screen:
    """Its arrays follow ``Study.pairs``."""

    study: Study

    def test(self, threshold: float = 0.0) -> Test:
        """The quantities' statistics are averaged. The other columns are those of the most exact one."""
        real = self._real
        t, lead = self._statistic(real, self._related[0], threshold)
        df = np.minimum(lead.df, DF_PER_BAIT_RUN * real.runs[real.baits] + self._priors[0].df)
        change = real.heights[0].mean - lead.background
        p, is_above = np.ones(len(t)), (t > 0) & real.is_repeated & (change > threshold)
        p[is_above] = t_upper_tail(t[is_above], df[is_above])
        return Test(change, lead.standard_error, t, p, lead.variance)

    def chance_in_mock_baits(self, statistic: Floats, threshold: float = 0.0) -> Floats:
        """The share of the pairs of mock baits that reach each statistic. Strays meet in those as in real ones.

        Baits of two runs are held against mock baits of two, and larger ones against larger ones. It is 0 for one run.
        """
        real = self._real
        sizes = [size for size in (2, 3) if (np.minimum(real.runs, 3) == size).any()]
        reached, pairs = np.zeros(len(statistic)), np.zeros(len(statistic))
        for mock in self._mocks() if sizes else ():
            t = self._statistic(mock, None, threshold)[0]
            for size in sizes:
                theirs, own = ((np.minimum(each.runs, 3) == size)[each.baits] for each in (mock, real))
                own &= statistic > 0
                reached[own] += count_reaching(t[theirs & mock.is_repeated & (t > 0)], statistic[own])
                pairs[own] += theirs.sum()
        return np.minimum(ratio(1 + _MARGIN * reached, pairs), 1)

    @property
    def height(self) -> Floats:
        height: Floats = np.mean([each.mean for each in self._real.heights], axis=0)
        return height

    @property
    def detections(self) -> Ints:
        return self._real.detections

    def specificity(self) -> Floats:
        """The lead over the plain mean of the unrelated baits, none of which is set aside."""
        real, heights = self._real, self._real.heights[0]
        level = real.level
        total, others = heights.over_preys(level)[heights.preys] - level, np.full(len(level), heights.bait_count - 1.0)
        for own, count, (theirs,) in of_related(heights, self._related[0], [level]):
            total[own] -= theirs
            others[own] -= count
        elsewhere = np.maximum(total, 0) / others
        return specificity(level, elsewhere, others, real.runs[real.baits], is_count=self.sources[0].is_count)

    @property
    def has_unrelated_baits(self) -> bool:
        """Whether most baits have enough of them."""
        return 2 * len(self.entangled) < len(self._working)

    @property
    def entangled(self) -> list[str]:
        """The baits that are related to nearly all others."""
        return [self.study.baits[bait] for bait in self._working[self._related[1]]]

    @cached_property
    def sources(self) -> list[Source]:
        """Those that every bait has."""
        shared = [each for each in sources(self.study) if self._runs_with(each, self._bait_of_run).all()]
        return shared or [each for each in sources(self.study) if each.column == "value"]

    @cached_property
    def batches(self) -> list[Ints]:
        """The baits whose runs were made in the same batches, where they are enough to be each other's background."""
        if (numbers := batch_numbers(self.study)) is None:
            return []
        runs = np.flatnonzero(self._bait_of_run >= 0)
        of_bait = pd.Series(numbers[runs]).groupby(self._bait_of_run[runs]).agg(lambda own: str(sorted(set(own))))
        groups = [np.asarray(baits) for baits in of_bait.groupby(of_bait.to_numpy()).indices.values()]
        return [
            each for each in groups if len(each) < len(of_bait) and len(set(self._proteins[each])) >= FEWEST_PROTEINS
        ]

    @cached_property
    def _working(self) -> Ints:
        return np.unique(self.study.bait_of_run[~self.study.is_empty & ~self.study.is_control])

    @cached_property
    def _bait_of_run(self) -> Ints:
        """Among the working baits; -1 for a control, and for a run that detected nothing."""
        is_used = ~self.study.is_empty & ~self.study.is_control
        return np.where(is_used, np.searchsorted(self._working, self.study.bait_of_run), -1)

    @cached_property
    def _proteins(self) -> Ints:
        return protein_numbers(self.study)[self._working]

    @cached_property
    def _rows(self) -> Ints:
        return np.flatnonzero(self.study.is_detected & (self._bait_of_run >= 0)[self.study.run_index])

    @cached_property
    def _row_heights(self) -> list[Floats]:
        runs = np.flatnonzero(self._bait_of_run >= 0)
        return [heights_of_rows(self.study, each, runs)[self._rows] for each in self.sources]

    @cached_property
    def _real(self) -> _Dealing:
        return self._dealt(self._bait_of_run)

    @cached_property
    def _priors(self) -> list[Prior]:
        return [prior_of(each) for each in self._real.heights]

    @cached_property
    def _related(self) -> tuple[list[Ints], Ints]:
        return related_baits(
            self._real.heights[0], self._priors[0], self._proteins, own_preys(self.study)[self._working]
        )

    def _runs_with(self, source: Source, bait_of_run: Ints) -> Floats:
        holds = self.study.runs_with(source.column)
        return np.bincount(bait_of_run + 1, holds, len(self._working) + 1)[1:].astype(np.float64)

    def _dealt(self, bait_of_run: Ints) -> _Dealing:
        study, rows = self.study, self._rows
        keys = study.pair_keys(bait_of_run[study.run_index[rows]], study.prey_index[rows])
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        baits, preys = (each.astype(np.int32) for each in np.divmod(keys[starts], len(study.preys)))
        heights = []
        for source, of_rows in zip(self.sources, self._row_heights, strict=True):
            values, runs = of_rows[order], np.maximum(self._runs_with(source, bait_of_run), 1)[baits]
            total, highest = np.add.reduceat(values, starts), np.maximum.reduceat(values, starts)
            steady = np.where(runs > 1, ratio(total - highest, runs - 1), total)
            heights.append(Heights(baits, preys, total / runs, steady, len(self._working), len(study.preys)))
        replicates = np.bincount(bait_of_run + 1)[1:]
        level = np.add.reduceat(np.exp2(self._row_heights[0][order]) - 1, starts) / replicates[baits]
        return _Dealing(baits, preys, replicates, np.diff(starts, append=len(keys)), heights, level)

    def _mocks(self) -> Iterator[_Dealing]:
        """The baits are put in a random ring, batch by batch, and each passes its k-th run on by k places."""
        rng, real, count = np.random.default_rng(1), self._bait_of_run, len(self._working)
        batch = np.full(count, -1)
        for number, baits in enumerate(self.batches):
            batch[baits] = number
        runs = pd.DataFrame({"run": np.flatnonzero(real >= 0), "bait": real[real >= 0]})
        runs = runs.assign(k=runs.groupby("bait").cumcount(), batch=batch[runs["bait"]])
        rings = [(int(ring["k"].iloc[0]), ring["run"].to_numpy()) for _, ring in runs.groupby(["k", "batch"])]
        for _ in range(math.ceil(_MOCK_BAITS / count)):
            place, dealt = rng.permutation(count), real.copy()
            for k, ring in rings:
                in_order = ring[np.argsort(place[real[ring]])]
                dealt[in_order] = np.roll(real[in_order], k)
            yield self._dealt(dealt)

    def _statistic(self, dealing: _Dealing, related: list[Ints] | None, threshold: float) -> tuple[Floats, Lead]:
        leads = [
            lead_in_batches(heights, prior, self.batches, related)
            for heights, prior in zip(dealing.heights, self._priors, strict=True)
        ]
        t = sum(lead.statistic(each, threshold) for lead, each in zip(leads, dealing.heights, strict=True))
        return np.asarray(t) / len(leads), leads[0]
