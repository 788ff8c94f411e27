"""Controls against controls: nothing is there to find, so every call is false."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from apms_tools.errors import IncompatibleDataError
from apms_tools.messages import counted, listed, log
from apms_tools.methods import METHODS
from apms_tools.parallel import map_threads
from apms_tools.pipeline import Plan, analyse
from apms_tools.progress import showing
from apms_tools.study import Study
from apms_tools.study.design import groups_in

_FEWEST_A_SIDE = 2

Split = tuple[tuple[int, ...], tuple[int, ...]]
"""The runs that play the bait, and those that play its controls."""


def null_check(
    study: Study,
    plan: Plan,
    *,
    bait_runs: int = 0,
    control_runs: int = 0,
    splits: int = 200,
    seed: int = 1,
    threads: int = 1,
) -> pd.DataFrame:
    """One row per split: ``method``, ``adjustment``, ``split``, ``bait_runs``, ``control_runs``, ``calls``.

    The chain starts from the raw values. No split comes twice, so few controls give fewer than were asked for.
    The splits depend on the seed and not on the plan. A number of runs left at 0 is that of ``nearest_design``.
    """
    if not (method := METHODS[plan.scoring.get("method", plan.method)]).needs_controls:
        raise IncompatibleDataError(f"{method.title} does not use controls, so the null check does not apply to it.")
    if not (bait_runs and control_runs):
        nearest = nearest_design(study, bait_runs=bait_runs, control_runs=control_runs)
        bait_runs, control_runs = nearest or (bait_runs or _FEWEST_A_SIDE, control_runs or _FEWEST_A_SIDE)
    ways = math.comb(bait_runs + control_runs, bait_runs)
    if plan.adjustment.get("method") == "westfall_young" and 1 / ways > plan.adjustment.get("alpha", 0.05):
        raise IncompatibleDataError(
            f"Westfall-Young can call nothing with {bait_runs} runs against {control_runs}. Use more of either."
        )
    pools = _pools(study, bait_runs + control_runs)
    drawn = draw_splits(pools, bait_runs, control_runs, splits, np.random.default_rng(seed))
    controls = study.with_runs(np.flatnonzero(study.is_control)).unprocessed()
    names = controls.runs["run"].to_numpy()

    def analyse_split(split: Split) -> tuple[str, str, str, int]:
        with showing(None):
            scores = analyse(mock_study(controls, split), plan).scores
        as_bait, as_controls = (";".join(names[list(side)]) for side in split)
        return scores["adjustment"].max() if len(scores) else "", as_bait, as_controls, scores["significant"].sum()

    with _silence():
        rows = list(map_threads(analyse_split, drawn, threads=threads, label=f"Null check of {plan.method}"))
    table = pd.DataFrame(rows, columns=["adjustment", "bait_runs", "control_runs", "calls"])
    table = table.assign(method=plan.method, adjustment=table["adjustment"].max(), split=table.index + 1)
    return table[["method", "adjustment", "split", "bait_runs", "control_runs", "calls"]]


def nearest_design(study: Study, *, bait_runs: int = 0, control_runs: int = 0) -> tuple[int, int] | None:
    """The numbers of bait runs and of controls nearest to the study's own that its controls can supply.

    Those that are given stand. None if the controls cannot supply two of each.
    """
    available = max(map(len, _groups(study).values()))
    if available < 2 * _FEWEST_A_SIDE:
        return None
    typical_runs, typical_controls = 3, available
    if study.baits:
        typical_runs = int(np.median(study.replicates))
        typical_controls = int(np.median([len(study.control_runs(bait)) for bait in range(len(study.baits))]))
    bait_runs = bait_runs or max(min(typical_runs, available - (control_runs or available // 2)), 1)
    return bait_runs, control_runs or max(min(typical_controls, available - bait_runs), 1)


def draw_splits(
    pools: list[list[int]], bait_runs: int, control_runs: int, most: int, rng: np.random.Generator
) -> list[Split]:
    """Every split within a pool, or ``most`` different ones from pools picked in proportion to their size."""
    sizes = np.array([len(pool) for pool in pools])
    # Pools may overlap, so only this many splits in all prove that enough different ones can be drawn.
    if sum(math.comb(n, bait_runs) * math.comb(n - bait_runs, control_runs) for n in sizes.tolist()) <= most * len(
        pools
    ):
        every = sorted(
            {
                (as_bait, as_controls)
                for pool in pools
                for as_bait in combinations(pool, bait_runs)
                for as_controls in combinations(sorted(set(pool) - set(as_bait)), control_runs)
            }
        )
        return [every[place] for place in np.sort(rng.permutation(len(every))[:most])]
    drawn: dict[Split, None] = {}
    while len(drawn) < most:
        pool = pools[rng.choice(len(pools), p=sizes / sizes.sum())]
        runs = rng.choice(pool, bait_runs + control_runs, replace=False).tolist()
        drawn[tuple(sorted(runs[:bait_runs])), tuple(sorted(runs[bait_runs:]))] = None
    return list(drawn)


def mock_study(controls: Study, split: Split) -> Study:
    """The split's runs, of which the first side is now a bait without a protein of its own."""
    chosen = np.sort(np.concatenate(split))
    study, is_bait = controls.with_runs(chosen), np.isin(chosen, split[0])
    labels = {"bait": np.where(is_bait, "mock", "control"), "role": np.where(is_bait, "bait", "control")}
    return replace(study, runs=study.runs.assign(**labels, bait_protein="", control_group=""))


def _groups(study: Study) -> dict[str, list[int]]:
    """Each control group, as positions among the controls. A control without a group is in all."""
    served = [groups_in(cell) for cell in study.runs["control_group"][study.is_control]]
    return {
        name: [run for run, own in enumerate(served) if name in own or not own]
        for name in sorted(frozenset[str]().union(*served)) or [""]
    }


def _pools(study: Study, needed: int) -> list[list[int]]:
    """The groups that are large enough."""
    groups = _groups(study)
    small = [name for name, runs in groups.items() if len(runs) < needed]
    if len(small) == len(groups):
        raise IncompatibleDataError(
            f"The null check needs {needed} control runs of one control group, but the study has "
            f"{max(map(len, groups.values()), default=0)}. Lower -bait_runs and -control_runs, or add controls."
        )
    if small:
        log.warning(f"Left out of the null check, with fewer than {counted(needed, 'control')}: {listed(small)}.")
    return [runs for runs in groups.values() if len(runs) >= needed]


@contextmanager
def _silence() -> Iterator[None]:
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was_disabled
