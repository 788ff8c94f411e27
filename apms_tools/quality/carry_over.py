"""Traces of one bait's pull-down in other runs. The order of acquisition is not known, so content alone must tell.

A bait is traced by its own protein and by its markers: the strongest preys of its runs' signatures that the
controls lack, or hold little of.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Bools, Floats, Ints, ratio
from apms_tools.quality.runs import finds_own_protein, replicate_groups, totals, unit
from apms_tools.quality.signatures import Signatures, largest
from apms_tools.study import Study
from apms_tools.study.interactions import own_preys

_MARKERS = 10
_CARRIED_MARKERS = 8
_CARRIED_MARKERS_WITH_BAIT = 5
_CARRIED_UNITS = 10
_FOLD = 4
"""How many times more than its replicates, or the controls, a run must hold."""
_MARKER_FOLD = 20
"""How many times more than the controls a bait must hold of a marker that most of them have."""
_LEAST_SHARE, _LARGEST_SHARE = 0.001, 0.3
"""Of a bait's own level: less does no harm, and more is no trace."""


class Trace(NamedTuple):
    source: int
    """The bait that it comes from."""
    runs: tuple[int, ...]
    markers: int
    """How many show it; 0 where only the bait's own protein does."""
    of_markers: int
    share: float
    """Of the level in the source's own runs."""
    whole_bait: bool = False
    """It is in a bait's runs as a whole, and not in one run more than in its replicates."""


class _Levels(NamedTuple):
    """A row for each of some preys."""

    raw: Floats
    in_runs: Floats
    """Here and below, every run is scaled to the median total."""
    in_groups: Floats
    """The means of each group of replicates, the baits first."""
    in_controls: Floats
    """One column."""


def traces(study: Study, signature: Signatures) -> Iterator[Trace]:
    tracer = _Tracer(study, signature)
    for source in range(len(study.baits)):
        yield from tracer.traces_of(source)


class _Tracer:
    def __init__(self, study: Study, signature: Signatures) -> None:
        self._study, self._own, self._unit = study, own_preys(study), unit(study)
        self._groups = np.unique(replicate_groups(study), return_inverse=True)[1]
        self._sizes = np.bincount(self._groups)
        self._values, depth = study.column("value"), totals(study)
        self._scale = ratio(float(np.median(depth)), depth)
        self._has_protein = finds_own_protein(study)
        self._markers = self._find_markers(signature)
        wanted = np.zeros(len(study.preys) + 1, bool)
        wanted[np.concatenate([self._own, *self._markers])] = True
        rows = np.flatnonzero(wanted[study.prey_index])
        self._rows = rows[np.argsort(study.prey_index[rows], kind="stable")]
        self._starts = np.searchsorted(study.prey_index[self._rows], np.arange(len(study.preys) + 1))
        leaders = [
            np.append(each, -1)[:1] if own < 0 else np.array([own])
            for own, each in zip(self._own, self._markers, strict=True)
        ]
        self._comes_with = np.array([self._in_baits(self._levels(leader))[0] for leader in leaders])
        """Baits x baits: the first's own protein, or for want of that its first marker, comes with the second."""

    def traces_of(self, source: int) -> Iterator[Trace]:
        """The first row of the levels is the bait's own protein, and the others are its markers."""
        own = self._own[source]
        levels = self._levels(np.append(own, self._markers[source]))
        # Baits of one protein, such as a mutant and its wild type, rightly share everything.
        foreign = np.where(own >= 0, self._own != own, np.arange(len(self._own)) != source)
        yield from self._in_single_runs(source, levels, np.append(foreign, True)[self._study.bait_of_run])
        if self._study.is_control.any():
            # Partners pull each other down.
            yield from self._in_whole_baits(source, levels, foreign & ~self._comes_with[:, source])

    def _in_single_runs(self, source: int, levels: _Levels, suspects: Bools) -> Iterator[Trace]:
        is_control, sizes = self._study.is_control, self._sizes[self._groups]
        raw_of_others, of_others = (self._of_replicates(each) for each in (levels.raw, levels.in_runs))
        alone = (levels.raw > 0) & (raw_of_others == 0)
        # Neither a deeper run nor the scaling of a shallow one may be all there is to it.
        higher = (levels.raw > _FOLD * raw_of_others) & (levels.in_runs > _FOLD * of_others)
        higher = alone | (higher & (is_control | (levels.in_runs > _FOLD * levels.in_controls)))
        lacked, raised = alone[1:].sum(axis=0), higher[1:].sum(axis=0)
        if self._has_protein[source]:  # then the bait, as its most abundant protein, must have come along
            by_markers = (higher[0] & (raised >= _CARRIED_MARKERS)) | (
                alone[0] & (lacked >= _CARRIED_MARKERS_WITH_BAIT)
            )
        else:
            by_markers = np.where(sizes > 2, raised, lacked) >= _CARRIED_MARKERS
        # A true partner can be missing from one replicate, but seldom from two. Controls often have a little of a bait.
        by_protein = np.where(is_control, alone[0], higher[0]) & (sizes > 2)
        by_protein &= levels.raw[0] >= _CARRIED_UNITS * self._unit
        for run in np.flatnonzero((by_markers | by_protein) & suspects & (sizes > 1)).tolist():
            rows = 1 + np.flatnonzero(higher[1:, run]) if by_markers[run] else np.array([0])
            share = float(np.median(ratio(levels.in_runs[rows, run], levels.in_groups[rows, source])))
            if share >= _LEAST_SHARE and (share <= _LARGEST_SHARE or alone[rows, run].all()):
                yield Trace(source, (run,), len(rows) * bool(by_markers[run]), len(alone) - 1, share)

    def _in_whole_baits(self, source: int, levels: _Levels, suspects: Bools) -> Iterator[Trace]:
        shares = ratio(levels.in_groups[:, : len(suspects)], levels.in_groups[:, [source]])
        faint = self._in_baits(levels) & (shares >= _LEAST_SHARE) & (shares <= _LARGEST_SHARE)
        has_protein = self._has_protein[source]
        suspects = suspects & (faint[0] if has_protein else faint[1:].sum(axis=0) >= _CARRIED_MARKERS)
        for bait in np.flatnonzero(suspects).tolist():
            of_markers = shares[1:, bait][faint[1:, bait]]
            share = float(shares[0, bait] if has_protein else np.median(of_markers))
            # Carry-over thins everything alike, whereas a shared complex comes without the rest.
            alike = int(((of_markers > share / _FOLD) & (of_markers < share * _FOLD)).sum())
            lacking = int((shares[1:, bait] < share / _FOLD).sum())
            # Fewer will do if both baits' own proteins are there to show that they are no partners.
            fewer = has_protein and self._has_protein[bait] and lacking <= 1
            is_copy = alike >= (_CARRIED_MARKERS_WITH_BAIT if fewer else _CARRIED_MARKERS)
            runs = self._study.bait_runs(bait)
            shown = (levels.in_runs[:, runs] > _FOLD * levels.in_controls)[faint[:, bait]].mean(axis=0) > 0.3
            if (is_copy or has_protein) and shown.sum() >= min(len(runs), 2):
                yield Trace(source, tuple(runs.tolist()), alike * is_copy, len(shares) - 1, share, whole_bait=True)

    def _levels(self, preys: Ints) -> _Levels:
        """A prey of -1 is nowhere."""
        study, raw = self._study, np.zeros((len(preys), len(self._groups)))
        for place, prey in enumerate(preys.tolist()):
            rows = self._rows[self._starts[prey] : self._starts[prey + 1]]
            raw[place, study.run_index[rows]] = self._values[rows]
        in_runs = raw * self._scale
        in_controls = ratio(in_runs[:, study.is_control].sum(axis=1, keepdims=True), int(study.is_control.sum()))
        return _Levels(raw, in_runs, self._group_sums(in_runs) / self._sizes, in_controls)

    def _group_sums(self, values: Floats) -> Floats:
        return np.array([np.bincount(self._groups, row) for row in values])

    def _of_replicates(self, values: Floats) -> Floats:
        """For each run, the mean of the others of its group."""
        return ratio(self._group_sums(values)[:, self._groups] - values, self._sizes[self._groups] - 1)

    def _in_baits(self, levels: _Levels) -> Bools:
        return levels.in_groups[:, : len(self._own)] > _FOLD * levels.in_controls

    def _find_markers(self, signature: Signatures) -> list[Ints]:
        study, size = self._study, len(self._study.preys)
        controls = np.flatnonzero(study.is_control)
        rows = study.rows_of(controls)
        rare = 2 * np.bincount(study.prey_index[rows], self._values[rows] > 0, size) <= len(controls)
        background, bait_of_entry = self._means(controls), study.bait_of_run[signature.runs]
        markers = []
        for bait in range(len(study.baits)):
            telling = rare | (self._means(study.bait_runs(bait)) > _MARKER_FOLD * background)
            own = bait_of_entry == bait
            strength = np.bincount(signature.preys[own], signature.weights[own], size)
            markers.append(largest(np.where(telling, strength, 0.0), _MARKERS))
        return markers

    def _means(self, runs: Ints) -> Floats:
        study, rows = self._study, self._study.rows_of(runs)
        scaled = self._values[rows] * self._scale[study.run_index[rows]]
        return ratio(np.bincount(study.prey_index[rows], scaled, len(study.preys)), len(runs))
