"""What ROCS found on the way, as tidy tables. ``group`` is a bait's name, or names a set of controls."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from apms_tools.arrays import positions_in
from apms_tools.messages import counted, listed, log
from apms_tools.parallel import map_threads
from apms_tools.scoring.rocs.analysis import Result
from apms_tools.scoring.rocs.groups import Group
from apms_tools.scoring.rocs.reproducibility import index_curve, indicator_preys, joint_probability
from apms_tools.scoring.rocs.stability import FEWEST_RUNS, stability_curve
from apms_tools.study import Study

_MOST_POINTS = 200


def reproducibility_curves(groups: Sequence[Group]) -> pd.DataFrame:
    """The paper's Figure 2, for groups of two runs or more; ``chosen`` marks RIT. Long curves are thinned."""
    rows = []
    for group in _replicated(groups):
        curve = index_curve(group.scores)
        peak, spaced = curve.peak, np.linspace(0, len(curve.thresholds) - 1, _MOST_POINTS).round().astype(int)
        rows += [(group.name, group.role, *(each[i] for each in curve), i == peak) for i in np.union1d(spaced, peak)]
    return pd.DataFrame(rows, columns=["group", "role", "threshold", "preys", "reproducibility_index", "chosen"])


def inclusion_curves(groups: Sequence[Group]) -> pd.DataFrame:
    """The paper's Table 2, for groups of two runs or more: what each ``min_inclusion`` would give."""
    rows = []
    for group in _replicated(groups):
        reached = group.scores >= group.selection.threshold
        shares = reached.mean(axis=1)
        for least in np.arange(20, -1, -1) / 20:
            held = reached[indicator_preys(shares, least)]
            joint = float(joint_probability(shares, least))
            rows.append((group.name, group.role, least, len(held), held.all(axis=0).sum(), joint))
    columns = ["group", "role", "min_inclusion", "indicator_preys", "reproducible_runs", "joint_probability"]
    return pd.DataFrame(rows, columns=columns)


def stability_curves(
    groups: Sequence[Group], *, min_inclusion: float = 0.75, seed: int = 1, threads: int = 1
) -> pd.DataFrame:
    """The paper's Figure 9, for groups of four runs or more."""

    def of_group(group: Group) -> pd.DataFrame:
        return stability_curve(group, min_inclusion=min_inclusion, seed=seed).assign(group=group.name, role=group.role)

    columns = ["group", "role", "runs", "bootstrap", "unbiased", "standard_error", "min_reliable_runs"]
    large = [group for group in _replicated(groups) if len(group.runs) > FEWEST_RUNS]
    curves = list(map_threads(of_group, large, threads=threads, label="Stability"))
    return pd.concat(curves, ignore_index=True)[columns] if curves else pd.DataFrame(columns=columns)


def report_specific(scores: pd.DataFrame) -> None:
    """The rate is read from the table, so that the message and the column ``fdr`` cannot disagree."""
    rates = scores["fdr"][scores["specific"]]
    worst = f"; their highest 'fdr' is {rates.max():.3g}" if len(rates) else ""
    log.info(
        f"ROCS's own cutoffs mark {counted(len(rates), 'bait-prey pair')} as 'specific'{worst}. "
        "To call pairs at a rate of your choice, use FDRAdjust."
    )


def report_stability(curves: pd.DataFrame) -> None:
    if curves.empty:
        log.warning(f"The stability table is empty: it takes {FEWEST_RUNS + 1} runs of one bait, or of the controls.")
    for runs, groups in curves.groupby("min_reliable_runs")["group"]:
        log.info(f"The smallest reliable number of replicates is {runs} for {listed(groups.unique())}.")


def run_table(study: Study, groups: Sequence[Group]) -> pd.DataFrame:
    """One row per run and group, with the thresholds that it was judged by."""
    rows = []
    run_names, prey_names = study.runs["run"].to_numpy(), study.preys["prey"].to_numpy()
    for group in groups:
        chosen, replicated = group.selection, len(group.runs) > 1
        indicators = prey_names[group.preys[chosen.indicators]]
        for place, run in enumerate(group.runs):
            lacked = indicators[group.scores[chosen.indicators, place] < chosen.threshold]
            reason = f"lacks {len(lacked)} of {counted(len(indicators), 'indicator prey')}: {listed(lacked)}"
            if chosen.failed[place]:
                reason = "failed: holds under half as many indicator preys as the best run"
            rows.append(
                {
                    "run": run_names[run],
                    "group": group.name,
                    "role": group.role,
                    "preys": np.sum(group.scores[:, place] > -np.inf),
                    "reproducible": chosen.reproducible[place],
                    "failed": chosen.failed[place],
                    "drop_reason": "" if chosen.reproducible[place] else reason,
                    "score_threshold": group.score_threshold if group.score_threshold > -np.inf else np.nan,
                    "index_threshold": chosen.threshold,
                    "reproducibility_index": chosen.reproducibility_index if replicated else np.nan,
                    "min_inclusion": chosen.min_inclusion,
                    "indicator_preys": len(indicators),
                    "joint_probability": chosen.joint_probability if replicated else np.nan,
                }
            )
    return pd.DataFrame(rows)


def stage_table(study: Study, result: Result) -> pd.DataFrame:
    """The paper's Table 1, with the mean of the preys' shares of the runs, and their CV: sd / mean."""
    rows = []
    for group, specific in zip(result.groups, result.specific, strict=False):
        shares, runs_left = group.selection.shares, group.selection.reproducible.sum()
        stages = {
            "N": (len(group.runs), (study.matrix(group.preys, group.runs) > 0).mean(axis=1)),
            "R": (runs_left, shares[shares > 0]),
            "S": (runs_left, shares[positions_in(group.preys, specific)]),
        }
        for stage, (runs, of_preys) in stages.items():
            measurable = runs > 1 and len(of_preys) > 1
            spread = (of_preys.mean(), of_preys.std(ddof=1) / of_preys.mean()) if measurable else (np.nan, np.nan)
            rows.append((group.name, stage, runs, len(of_preys), *spread))
    return pd.DataFrame(rows, columns=["bait", "stage", "runs", "preys", "mean_inclusion", "cv"])


def _replicated(groups: Sequence[Group]) -> Iterable[Group]:
    return (group for group in groups if len(group.runs) > 1 and len(group.preys))
