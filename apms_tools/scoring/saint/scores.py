"""From a fit to the scores table, and to the scores under relabelled runs."""

from typing import Any

import numpy as np
import pandas as pd

from apms_tools.arrays import Bools, Floats
from apms_tools.error_rates.null import Null
from apms_tools.messages import counted, log
from apms_tools.scoring.relabelling import relabelled_null
from apms_tools.scoring.saint.fitting import Fit, blanked, fit
from apms_tools.scoring.table import scores_table
from apms_tools.study import Contrast, Study


def score(study: Study, **options: Any) -> pd.DataFrame:
    """``score`` and ``probability`` are SaintScore, and ``fdr`` is BFDR. The options are those of ``fit``."""
    return scores_of(fit(study, **options))


def null(study: Study, *, permutations: int = 1000, seed: int = 1, threads: int = 1, **options: Any) -> Null:
    """The scores under relabellings. Takes ``score``'s options too."""
    return null_of(fit(study, threads=threads, **options), permutations=permutations, seed=seed, threads=threads)


def scores_of(fitted: Fit) -> pd.DataFrame:
    columns = fitted.results()
    preys = [bait.preys for bait in fitted.baits]
    baits = np.repeat(np.arange(len(preys)), [len(each) for each in preys])
    log.info(f"Scored {counted(len(baits), 'pair')}; the prior log odds are {fitted.log_odds:.2f}.")
    columns["probability"] = columns["score"]
    return scores_table(fitted.study, "saint", baits, np.concatenate(preys), columns)


def null_of(fitted: Fit, *, permutations: int, seed: int, threads: int) -> Null:
    """What belongs to one prey is estimated afresh; what the whole study shares, such as the prior, stays fixed."""

    def rescore(contrast: Contrast, labellings: Bools) -> Floats:
        bait = fitted.baits[contrast.bait]
        values, detected = contrast.matrix(fitted.study.quantity), contrast.matrix() > 0
        in_bait = blanked(values, contrast.preys, bait.own)
        real = in_bait[:, contrast.is_bait]
        scores = np.zeros((len(labellings), len(values)))
        for row, marks in zip(scores, labellings, strict=True):
            seen = detected[:, marks].any(axis=1)
            preys = contrast.preys[seen]
            evidence = bait.model.evidence(preys, in_bait[:, marks][seen], values[seen][:, ~marks], real[seen])
            row[seen] = fitted.columns(preys, evidence)["score"]
        return scores.T

    return relabelled_null(fitted.study, rescore, permutations=permutations, seed=seed, threads=threads)
