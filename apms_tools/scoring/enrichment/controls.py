"""Each bait of a study against its controls."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats, Ints
from apms_tools.parallel import map_threads
from apms_tools.progress import progress
from apms_tools.scoring.enrichment.comparison import Layout, Test
from apms_tools.scoring.enrichment.contrasts import LEAST_DETECTIONS, Enrichment, Measured, enrichment_of
from apms_tools.scoring.enrichment.evidence import Source, sources
from apms_tools.scoring.enrichment.layouts import batch_numbers, layout_of
from apms_tools.scoring.enrichment.unlike_runs import Kinds, OddRun, control_kinds
from apms_tools.study import Study
from apms_tools.study.quantities import BY_MATCHING, SPECTRA

_COLUMNS = (*Test._fields, "fdr", "family_size", "replicates_detected", "height", "lead")
FEWEST_BAITS_FOR_PROCESSES = 200
"""A bait's arrays are so small that threads only wait for each other. A process takes a second to start."""


class Sides(NamedTuple):
    """All that the test of one bait needs."""

    quantities: dict[str, Measured]
    layout: Layout
    kinds: Ints | None
    runs: Ints
    preys: Ints
    listed: Bools
    """The preys that the bait's runs have, in any quantity."""


class Outcome(NamedTuple):
    """What there is to tell of one bait."""

    evidence: tuple[str, ...] = ()
    common_preys: int = 0
    odd: OddRun | None = None
    """With its position in the study."""


@dataclass(frozen=True, eq=False)
class Controlled:
    study: Study
    threshold: float = 0.0
    least_detections: int = LEAST_DETECTIONS

    def test_all(self, sizes: Ints, threads: int) -> tuple[dict[str, Floats], list[Outcome]]:
        """The columns of all pairs, of which each bait has ``sizes``, whatever a filter has kept; and each outcome."""
        columns, outcomes = {name: np.empty(sizes.sum()) for name in _COLUMNS}, []
        for end, size, (table, outcome) in zip(np.cumsum(sizes), sizes, self._tests(threads), strict=True):
            for column, values in zip(columns.values(), table, strict=True):
                column[end - size : end] = values
            outcomes.append(outcome)
        return columns, outcomes

    def _tests(self, threads: int) -> Iterator[tuple[list[Floats], Outcome]]:
        baits, work = range(len(self.study.baits)), partial(_tested, self.threshold, self.least_detections)
        if threads <= 1 or len(baits) < FEWEST_BAITS_FOR_PROCESSES:
            yield from map_threads(lambda bait: work(self.sides(bait)), baits, threads=threads, label="Enrichment")
            return
        from apms_tools.processes import in_processes

        with in_processes(work, baits, threads, prepare=self.sides, crashed=_crashed) as results:
            yield from progress(results, "Enrichment", len(baits))

    def calls(self, bait: int, fdr: float, *, without: int | None = None) -> set[int]:
        """The preys that are called, not counting the bait's own."""
        sides = self.sides(bait, without=without)
        result = enrichment(sides, self.threshold, self.least_detections)
        called = sides.preys[sides.listed][result.fdr <= fdr]
        return set(called[~self.study.is_bait_protein(np.full(len(called), bait), called)].tolist())

    def sides(self, bait: int, *, without: int | None = None) -> Sides:
        """``without`` is a run of the bait to leave out."""
        own, controls = self.study.bait_runs(bait), self.study.control_runs(bait)
        own = own if without is None else own[own != without]
        runs, layout = np.concatenate([own, controls]), layout_of(own, controls, self.batches)
        preys = self.study.preys_in(runs)
        with_bait = [source for source in self._sources if self._holds[source][own].any()]
        # A quantity is evidence where both sides have it, unless the controls have nothing at all.
        used = [source for source in with_bait if self._holds[source][controls].any()] or with_bait
        values = {source.name: self.study.matrix(preys, runs, source.column) for source in with_bait}
        matched = self._matched(preys, runs, values.get(SPECTRA))
        quantities = {
            name: Measured(values[name], is_count, None if is_count else matched) for name, _, is_count in used
        }
        listed = np.any([each[:, layout.is_bait].any(axis=1) for each in values.values()], axis=0)
        kinds = self.kinds[self.study.control_sets[0][bait]]
        return Sides(quantities, layout, None if kinds is None else kinds.numbers, runs, preys, listed)

    @cached_property
    def batches(self) -> Ints | None:
        return batch_numbers(self.study)

    @cached_property
    def kinds(self) -> list[Kinds | None]:
        """For each set of controls. Where it spans several batches, those already explain how its runs differ."""
        kinds = []
        for runs in self.study.control_sets[1]:
            held = [source for source in self._sources if self._holds[source][runs].all()] or self._sources
            y = self.study.matrix(self.study.preys_in(runs), runs, held[0].column)
            names = pd.factorize(self.study.runs["bait"].iloc[runs], sort=True)[0]
            in_one_batch = self.batches is None or len(set(self.batches[runs])) == 1
            kinds.append(control_kinds(y, names, is_count=held[0].is_count, by_values=in_one_batch))
        return kinds

    @cached_property
    def _sources(self) -> list[Source]:
        return sources(self.study)

    @cached_property
    def _holds(self) -> dict[Source, Bools]:
        return {each: self.study.runs_with(each.column) for each in self._sources}

    def _matched(self, preys: Ints, runs: Ints, spectra: Floats | None) -> Bools | None:
        if spectra is not None:
            lacking: Bools = (spectra == 0) & spectra.any(axis=0)
            return lacking
        return self.study.matrix(preys, runs, BY_MATCHING) > 0 if BY_MATCHING in self.study.further_columns else None


def enrichment(
    sides: Sides, threshold: float = 0.0, least_detections: int = LEAST_DETECTIONS, *, of_all_preys: bool = False
) -> Enrichment:
    quantities, listed = list(sides.quantities.values()), sides.listed | of_all_preys
    return enrichment_of(
        quantities, sides.layout, listed, kinds=sides.kinds, threshold=threshold, least_detections=least_detections
    )


def _crashed(_bait: int, status: int) -> Exception:
    return MemoryError(f"A process that scored baits ended with status {status}. Use fewer -threads.")


def _tested(threshold: float, least_detections: int, sides: Sides) -> tuple[list[Floats], Outcome]:
    if not sides.quantities:
        return [np.zeros(0)] * len(_COLUMNS), Outcome()
    result = enrichment(sides, threshold, least_detections)
    # Preys seen in the controls alone were tests too, though they get no row.
    tests = np.full(len(result.height), float(result.family_size))
    columns = [*result.test, result.fdr, tests, result.replicates_detected * 1.0, result.height, result.lead]
    odd = result.odd and result.odd._replace(run=int(sides.runs[result.odd.run]))
    return columns, Outcome(tuple(sides.quantities), result.common_preys, odd)
