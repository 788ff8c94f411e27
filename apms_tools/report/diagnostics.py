"""The inner workings of the steps and methods that were used. Each figure offers a list of cases."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from apms_tools.arrays import Ints
from apms_tools.errors import ApmsError
from apms_tools.formats.interactions import labels
from apms_tools.messages import log
from apms_tools.pipeline import Options, Plan
from apms_tools.preprocessing.filtering import judge_bait
from apms_tools.report.payload import Data, rounded
from apms_tools.report.results import Result, recorded_filter
from apms_tools.study import Study

MOST_BAITS = 30
_BINS = 40
_POINTS = 200


def diagnostics(results: Sequence[Result], plan: Plan | None, runs: Ints) -> Data:
    """Only the figures that apply. ``runs`` are those to show the normalisation of."""
    study = results[0].study
    figures: Data = {"normalization": _normalization(study, runs), "spread": _spreads(study)}
    for name, draw in (("decontaminator", _posteriors),):
        if result := next((each for each in results if each.method == name), None):
            try:
                figures[name] = draw(result, plan.scoring if plan and result is results[0] else {})
            except ApmsError as error:
                log.warning(f"The report has no diagnostics of {result.title}: {error}")
    return {name: figure for name, figure in figures.items() if figure}


def _normalization(study: Study, runs: Ints) -> Data | None:
    """The 5th, 25th, 50th, 75th and 95th percentile of each run's detections, before and after."""
    if "normalized" not in study.rows:
        return None
    rows = study.rows.iloc[study.rows_of(runs)]
    by_run = rows[rows["value"] > 0].groupby("run_index")
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    return {
        name: [rounded(by_run[column].quantile(level).reindex(runs), 3) for level in levels]
        for name, column in (("before", "value"), ("after", "normalized"))
    }


def _spreads(study: Study) -> list[Data]:
    """Histograms of log10 spread, for the preys that passed the biological filter."""
    options = recorded_filter(study)
    cases = []
    for bait, name in enumerate(study.baits[:MOST_BAITS] if options else ()):
        verdict = judge_bait(study, bait, **(options or {}))
        spreads, kept = (each[~verdict.higher_in_controls] for each in (verdict.spreads, verdict.reasons == 0))
        # A cutoff that does not give the study's own marks is not the one that was used.
        repeated = np.array_equal(verdict.preys[verdict.reasons == 0], study.contrast(bait).preys)
        if verdict.cutoff is None or not spreads.any() or not repeated:
            continue
        logs = np.log10(np.maximum([verdict.cutoff, *spreads], spreads[spreads > 0].min()))
        edges = np.histogram_bin_edges(logs, _BINS)
        cases.append(
            {
                "label": name,
                "x": rounded((edges[1:] + edges[:-1]) / 2),
                "kept": np.histogram(logs[1:][kept], edges)[0].tolist(),
                "dropped": np.histogram(logs[1:][~kept], edges)[0].tolist(),
                "cutoff": rounded([verdict.cutoff, logs[0]]),
            }
        )
    return cases


def _posteriors(result: Result, options: Options) -> list[Data]:
    """For each bait its best pair, its weakest significant one, and its most abundant contaminant."""
    from apms_tools.scoring.decontaminator import posteriors

    scores = result.scores.assign(called=result.significant)
    scores = scores[~scores["is_bait_protein"] & (result.pairs[0] < MOST_BAITS)]
    examples = {
        "best": scores.groupby("bait").head(1),
        "weakest significant": scores[scores["called"]].groupby("bait").tail(1),
        "abundant, not significant": scores[~scores["called"]]
        .sort_values("mean_bait", kind="stable")
        .groupby("bait")
        .tail(1),
    }
    pairs = pd.concat([rows.assign(kind=kind) for kind, rows in examples.items()])
    pairs = pairs.drop_duplicates(["bait", "prey"]).sort_values("bait", kind="stable")
    curves = posteriors(result.study, list(zip(pairs["bait"], pairs["prey"], strict=True)), **options)
    cases = []
    for (_, curve), label, kind in zip(
        curves.groupby(["bait", "prey"], sort=False), labels(pairs), pairs["kind"], strict=True
    ):
        both = curve[["control_posterior", "bait_posterior"]].to_numpy()
        end = min(len(both), int(np.flatnonzero((both > 1e-3 * both.max(axis=0)).any(axis=1)).max(initial=0)) + 5)
        cases.append(
            {
                "label": f"{curve['bait'].iloc[0]}: {label} ({kind})",
                "x": rounded(curve["value"].iloc[:end]),
                "curves": rounded(both[:end].T.round(5), 3),
            }
        )
    return cases
