"""Running several methods and adjustments on one study, leaving out those that cannot work."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product

import pandas as pd

from apms_tools.errors import ApmsError, IncompatibleDataError, ParameterError
from apms_tools.evaluation.findings import Finding
from apms_tools.messages import counted, log
from apms_tools.methods import METHODS
from apms_tools.pipeline import Plan, default_plan


def named_plans(
    methods: Sequence[str], adjustments: Sequence[str], *, alpha: float, seed: int, force: bool = False
) -> dict[str, Plan]:
    """Every method with every adjustment, as ``tspm`` or ``tspm westfall_young``."""
    plans = {}
    for method, adjustment in product(methods, adjustments):
        plan = default_plan(method, adjustment=adjustment, alpha=alpha)
        forced = {"force": True} if force and METHODS[method].can_be_forced else {}
        name = method if adjustment == "auto" else f"{method} {adjustment}"
        plans[name] = replace(plan, scoring={**plan.scoring, **forced}, relabelling={"seed": seed})
    return plans


def try_plans(
    plans: Mapping[str, Plan], trial: Callable[[Plan], pd.DataFrame], what: str, *, essential: bool
) -> dict[str, pd.DataFrame]:
    """The results of the plans that work. If none does and the trial is ``essential``, the first failure is raised."""
    results: dict[str, pd.DataFrame] = {}
    failures: dict[str, ApmsError] = {}
    for name, plan in plans.items():
        try:
            results[name] = trial(plan)
        except (IncompatibleDataError, ParameterError) as error:
            failures[name] = error
    if failures and essential and not results:
        raise next(iter(failures.values()))
    for name, failure in failures.items():
        log.warning(f"No {what} of {name}: {failure}")
    return results


def has_failed(splits: pd.DataFrame, alpha: float) -> bool:
    """Whether more splits have a call than alpha allows, by more than two standard deviations of chance."""
    expected = alpha * len(splits)
    return bool((splits["calls"] > 0).sum() > max(1, expected + 2 * math.sqrt(expected)))


def null_finding(method: str, splits: pd.DataFrame, alpha: float) -> Finding:
    """With nothing to find, any error rate of alpha allows calls in a share alpha of the splits."""
    calls = splits["calls"]
    failed, share = int((calls > 0).sum()), float((calls > 0).mean())
    numbers = {"splits": len(calls), "splits_with_calls": failed, "share": share, "mean_calls": calls.mean()}
    as_bait, as_controls = (splits[side].iloc[0].count(";") + 1 for side in ("bait_runs", "control_runs"))
    sentence = (
        f"{method}: with controls against controls ({as_bait} against {as_controls}), {failed:,} of "
        f"{counted(len(calls), 'split')} ({share:.1%}) give a false call, where the cutoff allows {alpha * 100:g}%. "
        f"A split gives {calls.mean():.1f} on average."
    )
    return Finding(method, "null_check", numbers, sentence)


def split_table(checks: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The results of ``null_check``, each under its name in the summary."""
    tables = [splits.assign(method=name) for name, splits in checks.items()]
    columns = ["method", "adjustment", "split", "bait_runs", "control_runs", "calls"]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
