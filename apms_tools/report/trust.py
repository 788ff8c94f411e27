"""Whether to trust it: each run's quality, and the null check."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.errors import ApmsError
from apms_tools.evaluation.null_check import nearest_design, null_check
from apms_tools.evaluation.trials import has_failed
from apms_tools.messages import counted
from apms_tools.pipeline import Plan
from apms_tools.quality import runs as per_run
from apms_tools.quality.warnings import Finding
from apms_tools.report.names import told_apart
from apms_tools.report.payload import Data, rounded
from apms_tools.report.results import Result
from apms_tools.study import Study

_MOST_RUNS_COMPARED = 100
_MOST_SPLITS = 40


def runs(study: Study, findings: Sequence[Finding], baits: Ints) -> Data:
    """``baits`` is their order. The runs stand bait by bait, and then come the controls."""
    own, rank = per_run.recovery(study)
    places = np.where(study.is_control, 2 * len(baits), np.argsort(baits)[study.bait_of_run])
    for place, bait in reversed(list(enumerate(baits.tolist()))):
        places[study.control_runs(bait)] = len(baits) + place
    order = np.lexsort((per_run.replicate_groups(study), places))
    components, compared = per_run.principal_components(study), _compared_runs(study, findings, order)
    batch = study.runs.get("batch", pd.Series("", study.runs.index))
    batch_of_run, batches = pd.factorize(batch, sort=True)
    logs = per_run.with_logs(study).matrix(study.preys_in(compared), compared, "logged")
    kinds = {run: finding.kind for finding in reversed(findings) for run in finding.runs}
    return {
        "names": study.runs["run"].tolist(),
        "labels": told_apart(study.runs["run"].tolist()),
        "bait": study.bait_of_run.tolist(),
        "batch": batch_of_run.tolist(),
        "batches": [name or "none" for name in batches] if len(batches) > 1 else [],
        "order": order.tolist(),
        "warning": [kinds.get(run, "") for run in range(len(study.runs))],
        "total": rounded(per_run.totals(study), 6),
        "preys": per_run.detected(study).tolist(),
        "correlation": rounded(per_run.replicate_correlations(study).round(2)),
        "own": rounded(np.where(study.is_control, np.nan, own)),
        "ownRank": rounded(np.where(own > 0, rank, np.nan)),
        "components": rounded(components.coordinates.T.round(2)),
        "explained": rounded(components.explained.round(3)),
        "compared": compared.tolist(),
        "correlations": rounded(per_run.correlations(logs).round(2)),
    }


def _compared_runs(study: Study, findings: Sequence[Finding], order: Ints) -> Ints:
    """The runs of the figures that cannot hold all: baits with a warning go first, then some controls."""
    groups = per_run.replicate_groups(study)
    doubted = np.isin(groups, groups[[run for finding in findings for run in finding.runs]]) & ~study.is_control
    some_controls = study.is_control & (np.cumsum(study.is_control) <= _MOST_RUNS_COMPARED // 5)
    chosen = np.argsort(~(doubted | some_controls)[order], kind="stable")[:_MOST_RUNS_COMPARED]
    return order[np.sort(chosen)]


def null_outcome(main: Result, plan: Plan | None, *, seed: int, threads: int) -> Data:
    """``sentence``; and where the check could be run, the ``calls`` of each split and whether it ``failed``."""
    study = main.study
    if main.is_comparison:
        return _not_run("it concerns the scores of baits against controls, and none were given")
    if (design := nearest_design(study)) is None:
        return _not_run("it needs four control runs of one group")
    if main.known_method and not main.known_method.needs_controls:
        return _not_run(f"{main.title} compares baits with each other, and does not use the controls")
    if plan is None or main.alpha is None:
        return _not_run("the tables do not record enough to repeat the analysis. APMSPipeline -out_report runs it")
    as_bait, as_controls = design
    sizes = {"bait_runs": as_bait, "control_runs": as_controls, "splits": _MOST_SPLITS}
    if plan.method == "decontaminator":  # which fits its model many times for each split
        sizes["splits"] //= 4
    try:
        splits = null_check(study, plan, **sizes, seed=seed, threads=threads)
    except ApmsError as error:
        return _not_run(f"the analysis cannot be repeated on the controls alone ({str(error).split('. ')[0]})")
    splits = splits.sort_values("calls", ascending=False, kind="stable")
    calls = splits["calls"].to_numpy()
    wrong = int(np.count_nonzero(calls))
    return {
        "calls": calls.tolist(),
        "posing": splits["bait_runs"].tolist(),
        "failed": has_failed(splits, main.alpha),
        "sentence": f"When {counted(as_bait, 'control run')} posed as a bait against {as_controls} of the others, "
        f"{main.title} called something in {wrong} of {counted(len(calls), 'split')}"
        + (f" (at most {counted(int(calls.max()), 'prey')})" if wrong else "")
        + f"; the cutoff allows for that in {100 * main.alpha:g}% of them.",
    }


def _not_run(reason: str) -> Data:
    return {"sentence": f"The null check was not run: {reason}."}
