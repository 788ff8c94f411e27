"""The study cut to stage R or S, for another scorer."""

from dataclasses import replace

import numpy as np
import pandas as pd

from apms_tools.messages import log
from apms_tools.scoring.rocs.analysis import Result
from apms_tools.scoring.rocs.groups import score_column
from apms_tools.study import Study


def cleaned_study(study: Study, result: Result, stage: str = "R") -> Study:
    """R: each bait's reproducible runs, without detections below the score threshold. S: only specific pairs kept.

    As in the paper, the next scorer gets the controls whether or not they are reproducible; only failed ones go.
    """
    stays, thresholds = np.ones(len(study.runs), bool), np.full(len(study.runs), -np.inf)
    for group in result.groups:
        stays[group.runs] &= group.selection.reproducible if group.role == "bait" else ~group.selection.failed
        thresholds[group.runs] = np.maximum(thresholds[group.runs], group.score_threshold)
    if stage == "S":
        study = _marked(study, result)
    weak = (study.column("value") > 0) & (study.column(score_column(study)) < thresholds[study.run_index])
    log.info(
        f"The study of stage {stage} holds {stays.sum():,} of {len(stays):,} runs: the baits' reproducible ones, "
        "and the controls that have not failed."
    )
    return study.with_rows(study.rows[stays[study.run_index] & ~weak], runs=np.flatnonzero(stays))


def _marked(study: Study, result: Result) -> Study:
    baits = np.repeat(np.arange(len(study.baits)), [len(preys) for preys in result.specific])
    specific = study.pair_of_row(baits, np.concatenate(result.specific)) >= 0
    in_control = study.is_control[study.run_index]
    earlier = study.rows.get("drop_reason", pd.Series("", index=study.rows.index)).fillna("")
    reasons = earlier.mask((earlier == "") & ~specific & ~in_control, "not_specific")
    rows = study.rows.assign(kept=pd.arrays.BooleanArray(specific, in_control), drop_reason=reasons)
    # "biological" is the mark of a filter that knows the controls, which Westfall-Young must be warned of.
    applied = ", ".join(filter(None, [study.steps.get("filter"), "biological (ROCS stage S)"]))
    return replace(study, rows=rows, steps={**study.steps, "filter": applied})
