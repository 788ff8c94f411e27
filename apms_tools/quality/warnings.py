"""Runs that look failed, copied, mislabelled, swapped or carried over, each in a plain sentence."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apms_tools.arrays import Ints
from apms_tools.messages import counted, listed
from apms_tools.quality import runs as per_run
from apms_tools.quality import signatures
from apms_tools.study import Study
from apms_tools.study.interactions import own_preys

_ALIKE = 0.6
"""The cosine from which two signatures count as the same pull-down."""
_FAINT = 0.6
_CARRIED_MARKERS = 8
_CARRIED_MARKERS_WITH_BAIT = 5
_CARRIED_UNITS = 10
_FEWEST_PREYS_IN_COPY = 30


class Finding(NamedTuple):
    kind: str
    runs: tuple[int, ...]
    sentence: str


def findings(study: Study) -> list[Finding]:
    """The gravest kinds first. A run is explained once, by the first rule that it meets."""
    alike = signatures.likeness(study)
    # A run that resembles another bait's is the likeliest to be mislabelled.
    without_bait = sorted(_without_bait(study, alike), key=lambda each: -alike.to_stranger[list(each.runs)].max())
    rules = (_failed(study, empty=True), _copies(study, alike), without_bait, _swapped(study, alike))
    found: list[Finding] = []
    explained: set[int] = set()
    for rule in (*rules, _failed(study, empty=False), _carried_over(study)):
        for finding in rule:
            if not explained.issuperset(finding.runs):
                explained.update(finding.runs)
                found.append(finding)
    return found


def design_notes(study: Study) -> Iterator[str]:
    """What the design cannot show, through no fault of any run."""
    if not study.is_control.any():
        yield "There are no control runs, so a prey can only be compared with the other baits' runs."
    elif few := [name for bait, name in enumerate(study.baits) if len(study.control_runs(bait)) < 3]:
        yield f"Fewer than three controls serve {listed(few, most=5)}, so rare contaminants will pass as interactors."
    if single := [name for name, runs in zip(study.baits, study.replicates, strict=True) if runs == 1]:
        yield f"With a single run, nothing shows how reproducible the results are for {listed(single, most=5)}."
    if len(absent := _absent_baits(study)) * 2 > len(study.baits):
        yield (
            f"The bait's own protein is not found for {listed((study.baits[bait] for bait in absent), most=5)}. "
            "That is expected if it is cleaved off or was removed from the table; if not, give its accession or "
            "gene in the design's column bait_protein."
        )


def _failed(study: Study, *, empty: bool) -> Iterator[Finding]:
    preys, totals = per_run.detected(study), per_run.totals(study)
    for role, peers in (("control", study.is_control), ("bait", ~study.is_control)):
        if not peers.any():
            continue
        usual_preys, usual_total = np.median(preys[peers]), np.median(totals[peers])
        shallow = preys == 0 if empty else (preys < usual_preys / 4) | (totals < usual_total / 10)
        for run in np.flatnonzero(peers & shallow).tolist():
            evidence = (
                "nothing was detected in it"
                if empty
                else f"it has {counted(int(preys[run]), 'prey')} where the median {role} run has {usual_preys:,.0f}, "
                f"and {totals[run] / usual_total:.0%} of that run's signal"
            )
            yield Finding("failed", (run,), f"Run {_named(study, run)} may have failed: {evidence}.")


def _copies(study: Study, alike: signatures.Likeness) -> Iterator[Finding]:
    for run, other in sorted({(min(pair), max(pair)) for pair in enumerate(alike.nearest.tolist())}):
        equal, preys = signatures.equal_values(study, run, other) if run != other else (0, 0)
        if preys >= _FEWEST_PREYS_IN_COPY and equal >= 0.9 * preys:
            yield Finding(
                "copy",
                (run, other),
                f"Runs {_named(study, run)} and {_named(study, other)} look like one file given twice: "
                f"{equal:,} of their {preys:,} preys have exactly the same value.",
            )


def _without_bait(study: Study, alike: signatures.Likeness) -> Iterator[Finding]:
    own, rank = per_run.recovery(study)
    preys = per_run.detected(study)
    recovered = (own > 0) & (rank <= (preys + 1) / 2)
    highest = np.zeros(len(study.preys) + 1)
    np.maximum.at(highest, study.prey_index, study.column("value"))
    usually_seen = len(_absent_baits(study)) * 2 <= len(study.baits)
    for bait, (name, protein) in enumerate(zip(study.baits, own_preys(study), strict=True)):
        runs = study.bait_runs(bait)
        best = runs[own[runs].argmax()]
        if recovered[runs].any():
            for run in runs[own[runs] == 0]:
                yield Finding(
                    "mislabelled",
                    (run,),
                    f"Run {_named(study, run)} may be mislabelled or have failed: it lacks the bait's own protein, "
                    f"which its replicate '{study.runs['run'].iloc[best]}' has{_resemblance(study, alike, run)}.",
                )
        elif usually_seen and (own[best] == 0 or own[best] < highest[protein]):
            evidence = (
                "its own protein was not detected with it"
                if own[best] == 0
                else f"its own protein ranks only {rank[best]:,} of {preys[best]:,} and is higher in another run"
            )
            yield Finding(
                "mislabelled",
                tuple(runs),
                f"Bait '{name}' may be mislabelled or not expressed: {evidence}{_resemblance(study, alike, best)}.",
            )


def _swapped(study: Study, alike: signatures.Likeness) -> Iterator[Finding]:
    own, rank = per_run.recovery(study)
    for run in np.flatnonzero(~np.isnan(alike.to_replicate)).tolist():
        runs = np.array([run]) if study.is_control[run] else study.bait_runs(int(study.bait_of_run[run]))
        # Of replicates that disagree, the one with the most of the bait is the one to believe.
        if own[run] > 0 and rank[run] == rank[runs][own[runs] > 0].min():
            continue
        if alike.to_stranger[run] >= max(_ALIKE, 2 * alike.to_replicate[run]):
            faint = study.is_control[run] and alike.strength[run] < _FAINT * alike.strength[alike.stranger[run]]
            kind, verdict = ("carry-over", "hold carry-over") if faint else ("swapped", "be swapped")
            evidence = f"it is unlike its replicates{_resemblance(study, alike, run)}"
            yield Finding(kind, (run,), f"Run {_named(study, run)} may {verdict}: {evidence}.")
        elif alike.to_replicate[runs].max() >= max(_ALIKE, 3 * alike.to_replicate[run]):
            evidence = "it lacks the preys that its replicates share"
            yield Finding("swapped", (run,), f"Run {_named(study, run)} may be swapped or have failed: {evidence}.")


def _carried_over(study: Study) -> Iterator[Finding]:
    source, markers = signatures.foreign_markers(study)
    owner, value = signatures.foreign_bait_proteins(study)
    by_markers = markers >= np.where(owner == source, _CARRIED_MARKERS_WITH_BAIT, _CARRIED_MARKERS)
    groups = per_run.replicate_groups(study)
    # A true partner can be missing from one replicate, but seldom from two.
    by_protein = (value >= _CARRIED_UNITS * per_run.unit(study)) & (np.bincount(groups)[groups] > 2)
    for run in np.flatnonzero(by_markers | by_protein).tolist():
        bait, evidence = (
            (source[run], f"{markers[run]} of that bait's {signatures.MARKERS} most telling preys")
            if by_markers[run]
            else (owner[run], f"that bait's own protein ({study.measure} {value[run]:.3g})")
        )
        yield Finding(
            "carry-over",
            (run,),
            f"Run {_named(study, run)} may hold carry-over from '{study.baits[bait]}': it has {evidence}, "
            "which its replicates lack.",
        )


def _absent_baits(study: Study) -> Ints:
    own, _ = per_run.recovery(study)
    return np.flatnonzero(np.bincount(study.bait_of_run + 1, own, len(study.baits) + 1)[1:] == 0)


def _resemblance(study: Study, alike: signatures.Likeness, run: int) -> str:
    if alike.to_stranger[run] < _ALIKE:
        return ""
    return f", and its preys resemble those of run {_named(study, alike.stranger[run])}"


def _named(study: Study, run: int) -> str:
    row = study.runs.iloc[run]
    return f"'{row['run']}' ({'control' if study.is_control[run] else 'bait ' + row['bait']})"
